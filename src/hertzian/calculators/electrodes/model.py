"""The static charge of the electrodes, read from the tables, and its retarded fields."""

from functools import cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from hertzian.calculators import resonance
from hertzian.calculators.electrodes import tables, waves
from hertzian.calculators.electrodes.tables import (
    DELAYED,
    EARTHED,
    FLOATING,
    KINDS,
    ORDERS,
    RANGES,
    STATIONS,
    Layout,
)
from hertzian.calculators.rays import Fan
from hertzian.physics.constants import EPS0, ETA, C
from hertzian.views.engine.controls import Choice
from hertzian.views.engine.functions import arccos, cos, norm, total
from hertzian.views.engine.signals import (
    Signal,
    as_signal,
    join,
    maximum,
    minimum,
    outer,
    where,
)

# Where each part of a table's entry starts.
CAPACITANCE, NET_CHARGE, POLES = 0, 1, 2
DELAYS, LEAD = POLES + ORDERS, POLES + ORDERS + DELAYED
ANGLES = np.linspace(0, np.pi, 31)  # of the rays, from the upward axis


@cache
def series(kind: str) -> Signal:
    """A family's table as Chebyshev coefficients."""
    with np.load(tables.FILE) as stored:
        table = stored[f"arr_{KINDS.index(kind)}"]
    if kind == EARTHED:  # a wide lower plate leaves very little net charge
        table[NET_CHARGE] = np.log10(table[NET_CHARGE])
    for n in table.shape[1:]:
        fit = np.linalg.inv(chebyshev.chebvander(chebyshev.chebpts1(n), n - 1))
        table = np.tensordot(table, fit, axes=(1, 1))
    return as_signal(np.rint(table.ravel() * 2**16) / 2**16 + 0.0)  # which gzips to a third


def entry(layout: Layout) -> Signal:
    """`tables.entry`, interpolated. Proportions out of range are taken at the nearest end."""
    polynomials, ranges = [], RANGES[layout.kind]
    for ratio, (low, high, count) in zip(layout.proportions, ranges, strict=True):
        part = as_signal(ratio / low).log10() / np.log10(high / low)
        u = minimum(maximum(2 * part - 1, -1), 1)
        polynomials.append(cos(np.arange(count) * arccos(u)))
    stations = 0 if layout.pair else len(STATIONS)  # a pair's leads hold no charge
    weights = outer(np.ones(LEAD + stations), reduce(outer, polynomials))
    row = (series(layout.kind) * weights).sum(int(np.prod([n for *_, n in ranges])))
    if layout.kind == EARTHED:
        row = join(row[CAPACITANCE], 10 ** row[NET_CHARGE], row[np.arange(POLES, LEAD)])
    return row if stations else join(row, np.zeros(len(STATIONS)))


def carrying(share: float) -> np.ndarray:
    """The moments at `STATIONS` that lift a unit charge to `share` of a unit height."""
    powers = np.arange(1, len(STATIONS) + 1)
    return share**powers / powers @ tables.TO_STATIONS


class Edge(NamedTuple):
    """Points on the outline of a region, from top to bottom."""

    rho: Signal
    z: Signal


class Hardware:
    """The family that `kind` picks, with the sizes of a `Layout`, in m, and ω in rad/s.

    The electrodes are multipoles about their middle. Their net charge is a point there, and the
    lead is a few charges and current elements. The fields hold from `clearance` outward.
    """

    def __init__(self, kind: Choice, sizes: list[Signal], omega: Signal) -> None:
        self.kind, self.sizes, self.omega, self.k = kind, sizes, omega, omega / C
        self.layouts = [Layout(name, *sizes) for name in KINDS]
        self.pair = kind.is_(EARTHED) | kind.is_(FLOATING)
        self.floor = ~kind.is_(FLOATING)
        self.width = maximum(sizes[0], self.pair * sizes[1])
        unit, self.radius, self.middle, self.depth = (
            self._pick([getattr(layout, name) for layout in self.layouts])
            for name in ("unit", "radius", "middle", "depth")
        )
        self.clearance = maximum(1.7 * self.radius, self.middle / 3)

        row = self._pick([entry(layout) for layout in self.layouts])
        self.capacitance = EPS0 * unit * 10 ** row[CAPACITANCE]
        self.poles = [unit * row[POLES + n] for n in range(ORDERS)]
        for n in range(DELAYED):
            self.poles[n] += unit * row[DELAYS + n] * (self.k * self.radius) ** 2
        self.net = self.floor * unit * row[NET_CHARGE]
        self.charges = [unit * row[LEAD + i] for i in range(len(STATIONS))]
        lifted = zip([self.net, *self.charges], [1, *STATIONS], strict=True)
        self.moments = self.middle * total(q * carrying(share) for q, share in lifted)

    def _pick(self, options: list[Signal]) -> Signal:
        picked = options[0]
        for name, option in zip(KINDS[1:], options[1:], strict=True):
            picked = where(self.kind.is_(name), option, picked)
        return picked

    @property
    def wavelengths(self) -> Signal:
        """The diagonal across the width and the height, with the image."""
        return norm(self.width, self.depth + 2 * self.middle) * self.k / (2 * np.pi)

    @property
    def rise(self) -> Signal:
        """By (10.2) and (10.6), the current exceeds its static value by at most about this."""
        upper, lower, *_ = self.sizes
        path = (upper + self.pair * lower) / 2 + self.depth + self.floor * self.sizes[4]
        strap = resonance.of_strap(self.omega, self.width, self.middle + self.depth / 2)
        return (
            resonance.of_leads(self.omega, path, self.capacitance)
            + resonance.of_standing_wave(self.omega, path)
            + self.kind.is_(EARTHED) * strap
        )

    def rms(self, rho: Signal, z: Signal) -> tuple[Signal, Signal]:
        """RMS E and H for 1 V peak. The image's field is the direct one at −z, reflected."""
        direct, image = self._direct(rho, z), self._direct(rho, -z)
        e_rho, e_z, h_phi = (
            part + self.floor * sign * mirrored
            for part, mirrored, sign in zip(direct, image, (-1, 1, 1), strict=True)
        )
        scale = 1 / (4 * np.pi * np.sqrt(2))
        return norm(e_rho, e_z) * scale, abs(h_phi) * (scale * self.k / ETA)

    def _direct(self, rho: Signal, z: Signal) -> list[Signal]:
        terms = [
            waves.multipoles(self.poles, self.radius, self.k, rho, z - self.middle),
            waves.point(self.net, 0, self.k, rho, z - self.middle),
        ]
        for i, share in enumerate(STATIONS):
            above = z - share * self.middle
            terms.append(waves.point(self.charges[i], self.moments[i], self.k, rho, above))
        return [total(component) for component in zip(*terms, strict=True)]

    def too_near(self, rho: Signal, z: Signal) -> Signal:
        """Whether a point is too near the electrodes or the lead for `rms`."""
        by_the_lead = self.floor & (z < self.middle) & (rho < self.middle / 3)
        return by_the_lead | (norm(rho, z - self.middle) < self.clearance)

    @property
    def fan(self) -> Fan:
        return Fan(len(ANGLES), steps=36, nearest=self.clearance, growth=1.3)

    def along_rays(self, distance: Signal, each: int = 1) -> Edge:
        """`each` points on every ray. One that meets the floor or nears the lead follows it."""
        angles = np.repeat(ANGLES, each)
        z = self.middle + distance * np.cos(angles)
        z = where(self.floor, maximum(z, 0), z)
        rho = maximum(distance * abs(np.sin(angles)), (z < self.middle) * self.middle / 3)
        return Edge(rho, z)

    def edges(self, volts: Signal, e_limit: Signal, h_limit: Signal) -> list[Signal]:
        """How far along each ray E, and H, is above its RMS limit, at a peak voltage."""
        fan = self.fan
        e, h = self.rms(*self.along_rays(fan.distances, fan.steps))
        return [fan.edge(e * (volts / e_limit)), fan.edge(h * (volts / h_limit))]
