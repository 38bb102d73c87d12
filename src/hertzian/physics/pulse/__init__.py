"""The fields of a current that was recorded, and the reader of its file."""

from hertzian.physics.pulse.source import Peaks, Pulse
from hertzian.physics.pulse.trace import Trace, example_trace, read_trace

__all__ = ["Peaks", "Pulse", "Trace", "example_trace", "read_trace"]
