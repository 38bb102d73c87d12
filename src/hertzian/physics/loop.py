"""The circular loop with uniform current. Numbers in parentheses are the book's equations."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks, validity
from hertzian.physics.checks import Array
from hertzian.physics.constants import ETA
from hertzian.physics.dipole import Dipole, Parameter, quiet_nan
from hertzian.physics.results import Errors, Fields

NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)
ON_WIRE = 1e-12  # radii


class LoopPotentials(NamedTuple):
    """Retarded potentials of a loop: peak phasors, each shaped as r and theta broadcast.

    >>> print(f"{abs(Loop(85e3, 0.25).potentials(2, np.pi / 2).a_phi):.2e} V·s/m")
    4.91e-09 V·s/m

    Attributes:
        psi: Scalar potential ψ, V. It is zero.
        a_phi: Azimuthal component of the vector potential, V·s/m.
    """

    psi: Array
    a_phi: Array


class LoopFields(NamedTuple):
    """The fields of a loop round the z axis: peak phasors, each shaped as r and theta broadcast.

    >>> h_r, h_theta, e_phi = Loop(85e3, 0.25).fields(r=[2, 4], theta=0)
    >>> abs(1000 * h_r).round(2)
    array([3.91, 0.49])

    Attributes:
        h_r: Radial magnetic field, A/m.
        h_theta: Polar magnetic field, A/m.
        e_phi: Azimuthal electric field, V/m.
    """

    h_r: Array
    h_theta: Array
    e_phi: Array

    @property
    def h_norm(self) -> Array:
        """Length of the complex vector H, A/m. Over √2 it is the RMS field."""
        return np.hypot(abs(self.h_r), abs(self.h_theta))


@dataclass(frozen=True)
class Loop:
    """A uniform current round a circle in the plane z = 0, centred on the origin.

    The methods take `r` in metres and `theta` in radians, as `Dipole`'s do. These broadcast with
    the parameters, and each result has their common shape.

    A uniform current leaves no charge, so E is the induced field alone. Close to a real coil,
    the voltage across it usually makes a larger one. A real coil's current is uniform only well
    below its self-resonance.

    >>> coil = Loop(frequency=85e3, radius=0.25, current=50, turns=6)
    >>> coil.exact_fields(r=[0, 1], theta=0).h_norm.round(1)
    array([600. ,   8.6])

    Attributes:
        frequency: Frequency, Hz.
        radius: Radius a, m.
        current: Peak current I0 in each turn, A, anticlockwise seen from +z. It may be complex.
        turns: Number of turns N, all on the same circle.
    """

    frequency: Parameter
    radius: Parameter
    current: Parameter = 1.0
    turns: Parameter = 1

    def __post_init__(self) -> None:
        drive = Dipole(self.frequency, 1.0, self.current)
        checked = {
            "frequency": drive.frequency,
            "radius": checks.positive("radius", self.radius, "m"),
            "current": drive.current,
            "turns": checks.positive("turns", self.turns, ""),
        }
        for name, value in checked.items():
            object.__setattr__(
                self, name, value if np.ndim(value) else np.array(value).item()
            )

    omega: ClassVar[Parameter] = Dipole.omega
    wavenumber: ClassVar[Parameter] = Dipole.wavenumber
    wavelength: ClassVar[Parameter] = Dipole.wavelength
    power: ClassVar[Parameter] = Dipole.power

    @property
    def moment(self) -> Parameter:
        """Magnetic moment N I0 π a², in A·m²."""
        return self.turns * self.current * np.pi * self.radius**2

    @property
    def radiation_resistance(self) -> Parameter:
        """Radiation resistance (π/6) η N² (ka)⁴, in Ω. For ka ≤ 1 it is high by about (ka)²/5."""
        return np.pi / 6 * ETA * self.turns**2 * (self.wavenumber * self.radius) ** 4

    def potentials(self, r: ArrayLike, theta: ArrayLike) -> LoopPotentials:
        """The potentials (13.4) of a small loop at r (m) and theta (rad): A in V·s/m."""
        a_phi = self.fields(r, theta).e_phi * (1j / self.omega)
        return LoopPotentials(0 * a_phi, a_phi)

    def fields(self, r: ArrayLike, theta: ArrayLike) -> LoopFields:
        """The fields (13.5)–(13.7), which hold at any kr provided that a ≪ r and ka ≪ 1.

        They are peak phasors at r (m) and theta (rad): H in A/m, and E in V/m.
        """
        return _dual(self._twin.fields(r, theta))

    def far_fields(self, r: ArrayLike, theta: ArrayLike) -> LoopFields:
        """The far fields: only the terms of `fields` that fall as 1/r."""
        return _dual(self._twin.far_fields(r, theta))

    def exact_fields(self, r: ArrayLike, theta: ArrayLike) -> LoopFields:
        """As `fields`, with no approximation, to 1e-8. NaN on the wire."""
        ka = np.asarray(self.wavenumber * self.radius)
        checks.require("ka = 2π radius/λ", ka, ka <= 1000, "at most 1000")
        where = np.broadcast_arrays(
            ka, checks.distance(r) / self.radius, checks.angle(theta)
        )
        rows = np.reshape(where, (3, -1))
        blocks = np.array_split(rows, 1 + rows.shape[1] // 1024, axis=1)  # to fit the cache
        unit = np.hstack([_ring(*block) for block in blocks]).reshape(np.shape(where))
        return LoopFields(
            *(self.turns * self.current / self.radius * part for part in unit)
        )

    @quiet_nan
    def wave_impedance(self, r: ArrayLike) -> Array:
        """Z = −E_φ/H_θ in Ω, at r (m) and every angle. It is η² over the dipole's: (13.9)."""
        return ETA**2 / self._twin.wave_impedance(r)

    def error(self, r: ArrayLike, theta: ArrayLike) -> Errors:
        """The error of `fields` against `exact_fields`, measured as in `Dipole.error`."""
        return self._error(Loop.fields, r, validity.off_axis(theta))

    def far_error(self, r: ArrayLike, theta: ArrayLike) -> Errors:
        """The error of `far_fields` against `exact_fields`, measured as in `error`."""
        return self._error(Loop.far_fields, r, validity.off_axis(theta))

    def valid_beyond(self, tolerance: float = 0.01) -> Parameter:
        """The distance in metres beyond which `error` is within `tolerance` at every angle.

        `tolerance` is a fraction. The result is `math.inf` where the loop is too large for any
        distance to be enough.
        """
        from scipy.special import j1  # here, so that importing the library stays quick

        tolerance = checks.fraction("tolerance", tolerance)

        def search(frequency: float, radius: float) -> float:
            one = Loop(frequency, radius)
            return validity.last_crossing(
                one.error, one.wavenumber, 2 * radius, tolerance, lambda b: 2 * j1(b)
            )

        found = np.vectorize(search, otypes=[float])(self.frequency, self.radius)
        return found if found.ndim else float(found)

    def _error(
        self, formula: Callable[..., LoopFields], r: ArrayLike, theta: Array
    ) -> Errors:
        unit = Loop(self.frequency, self.radius)
        h, e = validity.compare(formula(unit, r, theta), unit.exact_fields(r, theta))
        return Errors(electric=e, magnetic=h)

    @property
    def _twin(self) -> Dipole:
        """The dipole whose current moment is jk times the loop's moment: equation (13.8)."""
        return Dipole(self.frequency, 1.0, 1j * self.wavenumber * self.moment)


def _dual(dipole: Fields) -> LoopFields:
    return LoopFields(dipole.e_r / ETA, dipole.e_theta / ETA, -ETA * dipole.h_phi)


@quiet_nan
def _ring(k: Array, r: Array, theta: Array) -> Array:
    """Fields of 1 A on a circle of radius 1 m, at a row of points.

    The potential (13.1) is integrated by parts, so that opposite sides of the loop add where
    they nearly cancelled: A_φ = (μ0 r sin θ/2π) ∫ g1 sin²φ dφ from 0 to π. H is its curl.
    With G = exp(−jkR)/R, g1 is −G'/R, and g2 is −g1'/R.
    """
    sin, cos = np.sin(theta), np.cos(theta)
    rho, dip = r * abs(sin), cos**2 / (1 + abs(sin))  # dip is 1 − |sin θ|
    gap = np.sqrt((r - 1) ** 2 + 2 * r * dip)  # from the wire
    # Putting φ = width sinh u spreads out the peak at the nearest part of the wire.
    width = np.where(gap > ON_WIRE, gap, np.nan) / np.fmax(np.sqrt(rho), gap / np.pi)
    span = np.arcsinh(np.pi / width)
    panels = np.ceil(span * (0.7 + 0.5 * k))
    sums = np.where(np.isnan(panels), np.nan, np.zeros((3, r.size), complex))
    for panel in range(int(np.fmax.reduce(panels, initial=0))):
        i = np.flatnonzero(panels > panel)
        step = span[i] / panels[i]
        u = step * (panel + (NODES[:, None] + 1) / 2)
        turn = 2 * np.sin(width[i] * np.sinh(u) / 2) ** 2  # 1 − cos φ
        weight = WEIGHTS[:, None] / 2 * step * width[i] * np.cosh(u) * turn * (2 - turn)
        far = np.sqrt(gap[i] ** 2 + 2 * rho[i] * turn)  # R
        detour = (1 - 2 * rho[i] * (1 - turn)) / (far + r[i])  # R − r, to full precision
        wave, y = weight / far**3 * np.exp(-1j * k[i] * detour), 1j * k[i] * far
        g1, g2 = wave * (1 + y), wave / far**2 * (3 + y * (3 + y))
        sums[:, i] += np.sum([g1, g2, g2 * turn], axis=1)
    g1, g2, turned = sums * np.exp(-1j * k * r) / (2 * np.pi)
    h_r = (2 * g1 + rho * (g2 - turned)) * cos
    h_theta = (r * (r - 1 + dip) * g2 + rho * turned - 2 * g1) * sin
    return np.array([h_r, h_theta, -1j * k * ETA * r * g1 * sin])
