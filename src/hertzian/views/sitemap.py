"""A keep-out region seen from the side, with the floor, the hardware and a person for scale."""

import numpy as np

from hertzian.views.engine.controls import Probe
from hertzian.views.engine.grids import Grid
from hertzian.views.engine.interpolation import Lookup
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import (
    Signal,
    Value,
    as_signal,
    join,
    maximum,
    minimum,
    outer,
    where,
)

TALL = 0.72  # the panel's height over its width
MARGIN = 1.06  # the map is computed this much beyond the region that it was told to expect
CELLS = Grid(np.linspace(0, 1, 45), np.linspace(0, 1, 71))
STATURE = 1.75  # m


def _person() -> tuple[np.ndarray, np.ndarray]:
    """An outline in metres, standing on the origin."""
    turn = np.radians(np.linspace(0, 160, 9))
    x = [0.05, 0.2, 0.24, 0.27, 0.21, 0.17, 0.16, 0.17, 0.13, 0.16, 0.04, 0.04, 0]
    z = [1.48, 1.43, 1.36, 0.82, 0.8, 1.24, 1.05, 0.88, 0.07, 0, 0, 0.4, 0.8]
    half = np.r_[0.09 * np.sin(turn), x], np.r_[STATURE - 0.12 * (1 - np.cos(turn)), z]
    return np.r_[half[0], -half[0][::-1]], np.r_[half[1], half[1][::-1]]


class SiteMap(Panel):
    """A side view in metres that scales itself to a region about the z axis.

    The region must lie within `reach` of the axis, and between the heights `bottom` and `top`.
    Where `floor` is 1 there is a floor at z = 0. Each may be a number or a signal.

    Compute each field at the signals `rho` and `z`, and pass it to `region`. Give the explorer
    `probe`, which is at `at`: a distance from the axis and a height. Call `finish` last.
    """

    def __init__(
        self, reach: Value, top: Value, bottom: Value = 0, floor: Value = 1
    ) -> None:
        super().__init__(("", -1, 1), ("", -TALL, TALL), equal=True)
        self.ax.set_axis_off()
        self.reach, self.floor = as_signal(reach), as_signal(floor)
        top, bottom = as_signal(top), as_signal(bottom)
        spare = (MARGIN - 1) * (top - bottom)
        high, low = top + spare, where(floor, maximum(bottom - spare, 0), bottom - spare)
        self._cells = MARGIN * self.reach, low, high - low
        self.rho = MARGIN * self.reach * outer(np.ones(len(CELLS.slow)), CELLS.fast)
        self.z = low + (high - low) * outer(CELLS.slow, np.ones(len(CELLS.fast)))

        self._feet = where(floor, 0, (top + bottom - STATURE) / 2)
        high, low = maximum(high, self._feet + STATURE), minimum(low, self._feet)
        self._span = maximum(MARGIN * self.reach + 0.75, (high - low) / (2 * TALL - 0.3))
        self._middle = low + (TALL - 0.17) * self._span
        self._middle = where(floor, self._middle, (high + low) / 2 - 0.02 * self._span)

        self.probe = Probe(
            "Probe", (-0.5, -0.1), (-0.96, 0.96), (-TALL + 0.17, TALL - 0.04)
        )
        self.at = abs(self.probe.x) * self._span, self._middle + self.probe.y * self._span

    def place(self, x: Value, z: Value) -> tuple[Signal, Signal]:
        """A position in metres, in the panel's own coordinates."""
        return as_signal(x) / self._span, (as_signal(z) - self._middle) / self._span

    def region(
        self,
        ratio: Signal,
        label: str,
        ink: str = "electric",
        style: str = "-",
        fill: float = 0.16,
    ) -> None:
        """Mark where `ratio`, a field divided by its limit at `rho` and `z`, is above 1 or NaN."""
        width, low, height = self._cells
        across, base = self.place(width, low)
        sides = [
            join(side * across, [0, 0], height / self._span, 0, base, 1) for side in (1, -1)
        ]
        decades = where(ratio.known, minimum(maximum(ratio, 1e-6), 1e6).log10(), 6)
        self.contours(
            CELLS, decades, [0], label, ink, style, 1.5, fill=fill, copies=join(*sides)
        )

    def shape(
        self,
        x: Value,
        z: Value,
        label: str = "",
        ink: str = "exact",
        style: str = "-",
        width: float = 1.8,
        fill: float = 0,
    ) -> None:
        """A line in metres, such as the hardware's outline. `fill` is its inside's opacity."""
        if fill:
            self.fill(*self.place(x, z), label, ink, opacity=fill)
        self.line(*self.place(x, z), "" if fill else label, ink, style, width)

    def finish(self, reach: Value | None = None, barrier: bool = True) -> None:
        """Draw the floor, the barrier, the person behind it, the scale and the probe.

        The barrier is at the map's own reach, or at `reach`. If the region is not all that
        a person must avoid, turn `barrier` off: the reach is then marked, with nobody there.
        """
        reach = self.reach if reach is None else as_signal(reach)
        edge, feet = self.place(reach, self._feet)
        level = where(self.floor, feet, np.nan)
        self.fill([-1, 1, 1, -1], level + [0, 0, -0.035, -0.035], ink="guide", opacity=0.35)
        self.line([-1, 1], level, ink="guide", width=1.2)
        line = where(self.floor, feet, -TALL + 0.15) * [1, 0, np.nan] + [0, TALL - 0.12, 0]
        posts, name = edge * [1, 1, 1, -1, -1, -1], "barrier" if barrier else "reach"
        self.line(posts, join(line, line), name, "guide", "--", 1.1)
        self.tag(edge, TALL - 0.07, Readout("", reach, "m", up=True))
        if barrier:
            x, z = _person()
            self.fill(
                *self.place(reach + 0.4 + x, self._feet + z), ink="guide", opacity=0.8
            )

        steps = np.outer(10.0 ** np.arange(-1, 9), [1, 2, 5]).ravel()
        grid = np.c_[steps[:-1], steps[1:] * 0.9999].ravel()
        bar = Lookup(np.repeat(steps[:-1], 2), (self._span / 2, grid))
        ends = bar / self._span * [0, 0, 0, 1, 1, 1] - 0.96
        self.line(ends, -TALL + 0.06 + np.array([-1, 1, 0, 0, 1, -1]) * 0.015, width=1.1)
        self.tag(bar / self._span - 0.8, -TALL + 0.06, Readout("", bar, "m"))
        self.handle(self.probe)
