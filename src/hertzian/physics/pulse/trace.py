"""Read the record that an oscilloscope saved as text."""

import os
import re
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hertzian.physics import checks, text
from hertzian.physics.checks import Array
from hertzian.physics.pulse import header, samples, table
from hertzian.physics.pulse.table import Table

SIZE_LIMIT = 1_000_000_000  # bytes
OVER_RANGE = 1e30  # instruments write 9.9e37 for a sample that was off the screen
TIME = r"(?i)(?<![a-z])(time|seconds?)(?![a-z])"


class Trace(NamedTuple):
    """One channel of a record.

    >>> trace = read_trace(example_trace())
    >>> trace.t.shape, trace.values.shape
    ((2500,), (2500,))

    Attributes:
        t: The times, shaped (n,), s.
        values: The samples, shaped (n,), in V or A. Multiply volts by your probe's A/V.
    """

    t: Array
    values: Array


def read_trace(
    path: str | os.PathLike[str],
    channel: int | str | None = None,
    *,
    step: float | None = None,
) -> Trace:
    """Read an oscilloscope's CSV or text export, of up to 20 million samples and 1 GB.

    >>> t, volts = read_trace(example_trace())
    >>> print(len(t), f"{t[1] - t[0]:.1e} s")
    2500 2.0e-10 s

    Args:
        path: The file. Its layout, separator, decimal mark and encoding are found from it.
        channel: A channel's name, such as "CH2", or its number. By default, the first.
        step: The time between samples, s, in place of any that the file gives.

    Returns:
        The times in s and the samples in V or A, each shaped (n,).

    Raises:
        ValueError: The layout is ambiguous, there is no time step, a time is repeated, a
            sample is missing or off the screen, or the file is too large.

    Warns:
        AccuracyWarning: The times are uneven, or the record looks clipped.
    """
    step = step if step is None else checks.one_positive("step", step, "s")
    try:
        found = table.read(text.decode(_contents(Path(path))))
        start, stated = header.timing(found)
        times, channels = _columns(found, step or stated)
        row = _channel(found, channels, channel)
        values = _values(found, row)
        if times and not step:  # the nearest to its left, if each channel has its own
            own = max([times[0], *(i for i in times if i < row)])
            t = found.numbers[own] * _seconds(found, own, stated)
        else:
            t = start + (step or stated or 0) * np.arange(len(values))
        if fault := samples.disorder(t):
            raise ValueError(fault)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    for doubt in filter(None, [samples.unevenness(t), samples.clipping(values)]):
        warnings.warn(f"{path}: {doubt}", checks.AccuracyWarning, stacklevel=2)
    return Trace(t, values)


def example_trace() -> Path:
    """The path of a made-up record of a converter's hot loop, at 1 A a volt.

    >>> example_trace().name
    'hot-loop.csv'
    """
    return Path(__file__).with_name("hot-loop.csv")


def _contents(path: Path) -> bytes:
    if path.stat().st_size <= SIZE_LIMIT:
        data = path.read_bytes()
        if max(data.count(b"\n"), data.count(b"\r")) <= samples.MOST + 1000:
            return data
    raise ValueError(
        f"the file is over the limit of {samples.MOST:,} samples or {SIZE_LIMIT // 10**9} GB; "
        "save only the part round the pulse"
    )


def _columns(found: Table, step: float | None) -> tuple[list[int], list[int]]:
    """Which rows of numbers are times, and which are channels."""
    rows = found.numbers
    labels = [" ".join(header.name(found, column)) for column in found.columns]
    if rows.shape[1] < 2:
        raise ValueError("the file holds only one sample")
    if not found.points and len(rows) > 1 and np.mean(np.diff(rows[0]) == 0) > 0.5:
        raise ValueError(
            "the layout is ambiguous: commas seem to be both separators and decimal marks; "
            "save it with semicolons, or with decimal points"
        )
    if len(rows) == 1 and 0 < rows.shape[1] - rows[0, 0] < 10 and rows[0, 0] % 1 == 0:
        raise ValueError(
            "the layout is ambiguous: the first numbers may be a header; delete it"
        )

    def is_time(i: int) -> bool:
        steps = np.diff(rows[i])
        rising = np.mean(steps < 0) < 0.01 and np.mean(steps > 0) > 0.4
        even = not (step and samples.unevenness(rows[i]))  # a channel can rise too
        # Some instruments write the times again beside each channel.
        placed = i == others[0] or found.columns[0] >= table.BESIDE
        likely = placed or header.scale(labels[i], header.SECONDS)
        return bool(re.search(TIME, labels[i]) or (likely and rising and even))

    unit = header.unit_over(found, found.columns[0], header.SECONDS)
    counted = len(rows) > 1 and not unit and bool(np.all(np.diff(rows[0]) == 1))
    others = list(range(int(counted), len(rows)))
    times = [i for i in others if is_time(i)][: len(others) - 1]
    if not times and not (step and step > 0):
        what = (
            "the first column counts samples" if counted else "no column is a rising time"
        )
        raise ValueError(
            f"{what}, and the header has no time step in a known unit; give step=, in seconds"
        )
    copies = [i for i in others if any(np.array_equal(rows[i], rows[j]) for j in times)]
    return times, [i for i in others if i not in copies]


def _seconds(found: Table, row: int, step: float | None) -> float:
    """The unit of a column of times."""
    times, column = found.numbers[row], found.columns[row]
    if not np.isfinite(times).all():
        raise ValueError(
            f"the time of sample {np.isfinite(times).argmin() + 1} is not a number"
        )
    setting = header.words(found, "(horizontal|h|x)units?")
    if unit := header.unit_over(found, column, header.SECONDS) or header.scale(
        setting, header.SECONDS
    ):
        return unit
    label = " ".join(header.name(found, column))
    if other := re.search(r"[(\[](.+?)[)\]]|Hz", f"{label} {setting}"):
        raise ValueError(f"the times are in {other[0]}, which is not a known unit of time")
    typical = np.ptp(times) / (len(times) - 1)
    if np.all(times % 1 == 0) or (step and typical > 500 * step):
        raise ValueError(
            f"the layout is ambiguous: the times go up by {typical:g}, in no stated unit; "
            "write the unit over their column, as in 'Time (ns)'"
        )
    return 1.0


def _channel(found: Table, channels: list[int], wanted: int | str | None) -> int:
    labels = {i: header.name(found, found.columns[i]) for i in channels}
    names = {
        i: header.words(found, "tracename", found.columns[i]) or "".join(label[-1:])
        for i, label in labels.items()
    }
    numbered = {
        i: re.match(r"(?i)(?:c|ch|channel|) ?(\d+)(\b|m?[VA]$)", name)
        for i, name in names.items()
    }
    if wanted is None:
        chosen = channels[:1]
    elif isinstance(wanted, str):
        pattern = rf"(?i)(channel )?{re.escape(wanted.strip())}($|[ (\[_/]|(?<=\d)m?[VA]$)"
        chosen = [i for i in channels if re.match(pattern, names[i])]
    elif any(numbered.values()):  # so 2 is CH2, wherever it stands
        chosen = [i for i, match in numbered.items() if match and int(match[1]) == wanted]
    else:
        chosen = [i for place, i in enumerate(channels, 1) if place == wanted]
    if len(chosen) != 1:
        there = ", ".join(
            repr(name or place) for place, name in enumerate(names.values(), 1)
        )
        raise ValueError(f"channel must be one of {there}; got {wanted!r}")
    return chosen[0]


def _values(found: Table, i: int) -> Array:
    """One channel, in volts or amperes."""
    values = found.numbers[i]
    if header.words(found, "mode").lower() == "fast":  # GW Instek's
        raise ValueError(
            "the samples are the converter's counts; save in Detail mode, not Fast"
        )
    if (bad := ~(abs(values) < OVER_RANGE)).any():
        what = (
            "missing" if np.isnan(values[bad.argmax()]) else "clipped, being off the screen"
        )
        raise ValueError(
            f"sample {bad.argmax() + 1} is {what}; {bad.sum()} such are in the record"
        )
    setting = header.words(
        found, "(vertical|v|y)?units?", found.columns[i] * (found.columns[0] < table.BESIDE)
    )
    unit = header.unit_over(found, found.columns[i], header.SIGNAL)
    return values * (unit or header.scale(setting, header.SIGNAL) or 1)
