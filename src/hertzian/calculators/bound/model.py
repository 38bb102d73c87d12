"""The bound (10.3)–(10.6), which the calculator's page derives."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hertzian.calculators import resonance
from hertzian.physics.checks import Array
from hertzian.physics.constants import C
from hertzian.physics.elements import element_fields
from hertzian.views.engine.interpolation import Lookup
from hertzian.views.engine.signals import Signal, Value, maximum, minimum, where

E, H = 0, 1
WALL, LID = 0, 1
KD = np.r_[1e-9, 1e-3, np.geomspace(0.02, 50, 70), 1e3, 1e7]
DISTANCES = np.geomspace(1e-3, 1e5, 1853)  # m, in steps of 1 %
MARGIN = 1.02  # 1 % for those steps, and 1 % for the tables


class Strongest(NamedTuple):
    """F_v, F_h and F_h′ at d = 1 m, RMS for 1 A·m peak. Each is shaped (KD, E or H, face).

    At another d, the first two go as 1/d² times a function of kd, and the slope as 1/d³.
    """

    upright: Array
    level: Array
    slope: Array


@cache
def strongest() -> Strongest:
    along = np.tan(np.radians(np.arange(0, 80, 2)))
    ways = [(1, 0), (0, 1)]  # end on to a level element, and broadside
    wall = [(x, y, t) for x, y in ways for t in along]
    lid = [(t * x, t * y, 1) for x, y in ways for t in along]

    def of(k: float, heights: list[float], moments: ArrayLike) -> Array:
        places = np.outer(heights, [0, 0, 1])
        f = element_fields(k * C / (2 * np.pi), places, moments, [wall, lid])
        return np.linalg.norm([f.e, f.h], axis=-1).max(axis=-1) / np.sqrt(2)

    steps = zip(KD, 1e-4 / (1 + KD), strict=True)
    return Strongest(
        np.array([of(k, [0], [(0, 0, 1)]) for k in KD]),
        np.array([of(k, [0], [(1, 0, 0)]) for k in KD]),
        np.array([of(k, [0, -dz], [(1, 0, 0), (-1, 0, 0)]) / dz for k, dz in steps]),
    )


@dataclass(frozen=True, eq=False)
class Bound:
    """Hardware in a cylinder. Units are SI, the drive is peak, and a flag is 1 or 0."""

    width: Signal
    height: Signal
    l_v: Signal
    l_h: Signal
    omega: Signal
    volts: Signal
    capacitance: Signal  # or 0
    amperes: Signal  # or 0
    floor: Signal
    metal: Signal
    strapped: Signal

    @cached_property
    def s(self) -> Signal:
        """Of (10.2). A current that is given stands for a capacitance."""
        apparent = maximum(self.capacitance, self.amperes / (self.omega * self.volts))
        return resonance.of_leads(self.omega, self.l_v + self.l_h, apparent)

    @cached_property
    def s_beyond(self) -> Signal:
        """The s′ of (10.6)."""
        wave = resonance.of_standing_wave(self.omega, self.l_v + self.l_h)
        return wave + self.strapped * resonance.of_strap(
            self.omega, self.width, self.height
        )

    @cached_property
    def current(self) -> Signal:
        charging = self.omega * self.capacitance * self.volts / (1 - self.s)  # (10.2)
        return maximum(self.amperes, charging) / (1 - self.s_beyond)  # (10.6)

    def field(self, which: int, face: int, d: Value) -> Signal:
        """The most RMS E or H at a distance d outside the wall or the lid."""
        f_v, f_h, slope = (
            Lookup(table[:, which, face], (self.omega / C * d, KD)) / d / d
            for table in strongest()
        )
        f_h = where(self.metal, minimum(f_h, self.height * slope / d), f_h)
        images = 1 + self.floor
        return images * self.current * (self.l_v * f_v + self.l_h * f_h)  # (10.4), (10.5)

    def clearance(self, which: int, face: int, limit: Signal) -> Signal:
        """The distance from the wall or the lid beyond which the bound is within `limit`."""
        too_strong = self.field(which, face, DISTANCES) > limit
        return MARGIN * where(too_strong, DISTANCES, DISTANCES[0]).max()

    def at(self, which: int, rho: Signal, z: Signal) -> Signal:
        """The lesser of the bounds for the wall and the lid. Inside the hardware it is NaN."""
        below = where(self.floor, 0, -z)
        gaps = rho - self.width / 2, maximum(z - self.height, below)
        each = [
            where(d > DISTANCES[0], self.field(which, face, d), np.inf)
            for face, d in zip((WALL, LID), gaps, strict=True)
        ]
        return where(maximum(*gaps) > DISTANCES[0], 1.01 * minimum(*each), np.nan)
