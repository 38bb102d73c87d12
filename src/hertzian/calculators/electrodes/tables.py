"""The charge of four families of electrodes, tabulated against their proportions.

Run `python -m hertzian.calculators.electrodes` to write `tables.npz`, in about two minutes.

Each entry describes the static charge by few numbers: the logarithm of the capacitance; the
multipoles of the electrodes about their middle, and how the first few change with k²;
and the lead's charge, moved to `STATIONS`.
Sizes may be numbers or signals, since the calculator needs the same proportions.
"""

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, legendre
from scipy import special

from hertzian.physics.checks import Array
from hertzian.physics.constants import EPS0
from hertzian.physics.electrodes import Disc, Electrodes, Rod, Toroid, charge
from hertzian.physics.electrodes.fields import Flow

FILE = Path(__file__).with_suffix(".npz")
ORDERS = 9  # of multipoles, besides the net charge
DELAYED = 3  # of them have a correction in k²
STATIONS = (legendre.leggauss(6)[0] + 1) / 2  # fractions of the way from floor to middle
TO_STATIONS = np.linalg.inv(np.vander(STATIONS, increasing=True))
KINDS = "earthed plates", "floating plates", "plate or ball", "toroid"
EARTHED, FLOATING, DISC, TOROID = KINDS
# The least and greatest of each of `Layout.proportions`, and how many values are solved for.
RANGES = {
    EARTHED: [(0.0827, 21.4, 15), (0.008, 0.3, 5), (0.008, 2, 7), (0.05, 10, 8)],
    FLOATING: [(0.0827, 21.4, 15), (0.008, 0.3, 6), (0.008, 2, 8)],
    DISC: [(0.008, 1, 11), (0.02, 10, 10), (0.002, 0.28, 5)],
    TOROID: [(0.02, 0.35, 6), (0.02, 10, 10), (0.002, 0.28, 5)],
}


@dataclass(frozen=True)
class Layout:
    """The sizes of one of `KINDS`, in m. `height` is that of the lowest electrode's underside."""

    kind: str
    upper: Any
    lower: Any
    thickness: Any
    gap: Any
    height: Any
    lead: Any

    @classmethod
    def of(cls, kind: str, proportions: Array) -> "Layout":
        if kind in (DISC, TOROID):
            thickness, height, lead = proportions
            return cls(kind, 1, 0, thickness, 0, height, lead * height / (1 + height))
        spread, thickness, gap, height = [*proportions, 0][:4]
        root = np.exp(np.arcsinh(np.sinh(np.log(spread)) / 8) / 2)
        return cls(kind, 1 / root, root, thickness, gap, height, 0)

    @property
    def pair(self) -> bool:
        return self.kind in (EARTHED, FLOATING)

    @property
    def proportions(self) -> list[Any]:
        """Ratios in whose logarithms the charge is smooth."""
        if not self.pair:
            lead = self.lead / self.upper + self.lead / self.height
            return [self.thickness / self.upper, self.height / self.upper, lead]
        # The charge changes fastest when the plates are nearly equal, so stretch that part.
        mean = (self.upper * self.lower) ** 0.5
        excess = 4 * (self.lower / self.upper - self.upper / self.lower)
        ratios = [excess + (excess**2 + 1) ** 0.5, self.thickness / mean, self.gap / mean]
        return ratios + [self.height / mean] * (self.kind == EARTHED)

    @property
    def depth(self) -> Any:
        """From the electrodes' underside to their top."""
        return 2 * self.thickness + self.gap if self.pair else self.thickness

    @property
    def middle(self) -> Any:
        return 0 * self.depth if self.kind == FLOATING else self.height + self.depth / 2

    @property
    def radius(self) -> Any:
        """That of a sphere about the middle that holds the electrodes."""
        width = (self.upper**8 + self.lower**8) ** 0.125 if self.pair else self.upper
        return (width**2 + self.depth**2) ** 0.5 / 2

    @property
    def unit(self) -> Any:
        """A typical charge for 1 V, over ε0."""
        return self.radius * (1 if self.pair else 1 + self.radius / (3 * self.height))

    def electrodes(self, frequency: float = 50, voltage: float = 1) -> Electrodes:
        """The hardware that the calculator stands for."""
        t, z = self.thickness, self.middle
        if self.pair:
            off = (t + self.gap) / 2
            plates = Disc(self.upper, t, z + off), Disc(self.lower, t, z - off)
            return Electrodes(frequency, voltage, *plates, self.kind == EARTHED)
        body, top = (Disc, self.height) if self.kind == DISC else (Toroid, z)
        foot = 0.05 * self.height  # the generator's place
        live = [body(self.upper, t, z), Rod(self.lead, top - foot, (top + foot) / 2)]
        return Electrodes(frequency, voltage, live, ground=True)


def entry(layout: Layout) -> Array:
    e, size = layout.electrodes(), layout.radius
    panels, sigma, _ = charge.solve(e.shapes, 2 - layout.pair, e.ground)
    sigma, own = sigma / (EPS0 * layout.unit), (panels.body[:, 0] == 0) | layout.pair
    at, q, m = Flow(panels.take(own), sigma[own], False, 0).rings
    at, n = (at - 1j * layout.middle) / size, np.arange(ORDERS + 1)[:, None]
    harmonics = abs(at) ** n * special.eval_legendre(n, np.sin(np.angle(at)))
    # The terms in k² of the exact multipoles. The net charge comes in at the lowest place
    # on the axis, and the last term carries it there from the middle.
    inlet = (
        panels.take(own).at(np.array(-1))[panels.body[own] == layout.pair][0].imag
        - layout.middle
    ) / size
    spread = q * abs(at) ** 2 * (n + 3) / (4 * n + 6)
    delayed = np.sum(
        harmonics * ((at.conj() * m).real / size - spread), axis=1, keepdims=True
    )
    delayed = (delayed + q.sum() * inlet ** (n + 2) / (n + 2)) / (n + 1)
    row = [np.log10(e.capacitance / (EPS0 * layout.unit)), *harmonics @ q]
    row += [*delayed[1 : DELAYED + 1, 0]]
    if not layout.pair:
        _, z, q = (x[~own.repeat(sigma.shape[1])] for x in e.rings)
        shares = np.vander(z / layout.middle, len(STATIONS), True) @ TO_STATIONS
        row += [*q @ shares / (EPS0 * layout.unit)]
    return np.array(row)


def nodes(kind: str) -> list[Array]:
    """The proportions that are solved for: Chebyshev's points, in the logarithm."""
    return [a * (b / a) ** ((chebyshev.chebpts1(n) + 1) / 2) for a, b, n in RANGES[kind]]


def tabulate(kind: str) -> Array:
    """Entries along the first axis, and one further axis for each proportion."""
    rows = [entry(Layout.of(kind, np.array(p))) for p in itertools.product(*nodes(kind))]
    return np.transpose(rows).reshape(-1, *map(len, nodes(kind))).astype(np.float32)
