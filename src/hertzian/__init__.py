"""Fields of the electric dipole and of wire antennas.

Units are SI and radians. Results are complex peak phasors with the time factor exp(+jωt).
"""

from hertzian import moved
from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import AccuracyWarning
from hertzian.physics.constants import EPS0, ETA, MU0, C
from hertzian.physics.dipole import Dipole
from hertzian.physics.electrodes import Disc, Electrodes, Rod, Sphere, Toroid
from hertzian.physics.elements import element_fields
from hertzian.physics.keepout import Extent, KeepOut, keep_out
from hertzian.physics.loop import Loop, LoopFields, LoopPotentials
from hertzian.physics.nec import example_listing, read_nec
from hertzian.physics.pulse import Peaks, Pulse, Trace, example_trace, read_trace
from hertzian.physics.results import CartesianFields, Errors, Fields, Potentials
from hertzian.physics.soil.medium import Soil
from hertzian.physics.solver.parts import Box, Feed, Lead, Load, helix
from hertzian.physics.wire import Wire
from hertzian.solving import Solution, draw, solve, survey

moved.forward()

__all__ = [
    "EPS0",
    "ETA",
    "MU0",
    "AccuracyWarning",
    "Antenna",
    "Box",
    "C",
    "CartesianFields",
    "Dipole",
    "Disc",
    "Electrodes",
    "Errors",
    "Extent",
    "Feed",
    "Fields",
    "KeepOut",
    "Lead",
    "Load",
    "Loop",
    "LoopFields",
    "LoopPotentials",
    "Peaks",
    "Potentials",
    "Pulse",
    "Rod",
    "Soil",
    "Solution",
    "Sphere",
    "Toroid",
    "Trace",
    "Wire",
    "draw",
    "element_fields",
    "example_listing",
    "example_trace",
    "helix",
    "keep_out",
    "read_nec",
    "read_trace",
    "solve",
    "survey",
]
