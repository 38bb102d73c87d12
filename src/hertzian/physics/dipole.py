"""The short dipole with uniform current. Numbers in parentheses are the book's equations."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks, validity
from hertzian.physics.checks import Array
from hertzian.physics.constants import ETA, MU0, C
from hertzian.physics.results import Errors, Fields, Potentials

Parameter = Any  # a number or an array of numbers
quiet_nan = np.errstate(invalid="ignore")  # NaN marks r = 0, and passes without a warning


@dataclass(frozen=True)
class Dipole:
    """A uniform current along the z axis, centred on the origin, with a charge at each end.

    The methods take a distance `r` from the centre in metres and an angle `theta` from
    the +z axis in radians. These broadcast with each other and with the three parameters,
    so a frequency sweep is one call. Each result has their common shape, and is NaN where
    r = 0. A property has the shape of the parameters.

    >>> rod = Dipole(frequency=13.56e6, length=0.5, current=1.0)
    >>> abs(rod.fields(r=[1, 3, 10], theta=np.pi / 2).e_theta).round(2)
    array([50.75,  1.75,  0.4 ])

    Raises:
        ValueError: A frequency or length is not positive and finite, the current is not
            finite, or a distance is negative.

    Attributes:
        frequency: Frequency, Hz.
        length: Length l from end to end, m.
        current: Peak current I0, A. It may be complex.
    """

    frequency: Parameter
    length: Parameter
    current: Parameter = 1.0

    def __post_init__(self) -> None:
        current = checks.finite("current", self.current, "A", complex)
        checked = {
            "frequency": checks.positive("frequency", self.frequency, "Hz"),
            "length": checks.positive("length", self.length, "m"),
            "current": current if current.imag.any() else current.real,
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value if value.ndim else value.item())

    @property
    def omega(self) -> Parameter:
        """Angular frequency ω, rad/s."""
        return 2 * np.pi * self.frequency

    @property
    def wavenumber(self) -> Parameter:
        """Wavenumber k = ω/c, rad/m."""
        return self.omega / C

    @property
    def wavelength(self) -> Parameter:
        """Wavelength λ, m."""
        return C / self.frequency

    @property
    def charge(self) -> Parameter:
        """Charge at the upper end, Q0 = −j I0/ω, in C, from (2)."""
        return -1j * self.current / self.omega

    @property
    def moment(self) -> Parameter:
        """Charge moment Q0 l, in C·m, from (3). The current moment I0 l is jω times it."""
        return self.charge * self.length

    @property
    def radiation_resistance(self) -> Parameter:
        """Radiation resistance (2π/3) η (l/λ)², in Ω, from (5.4). For l < λ/10.

        It exceeds the wire's by (kl)²/60: 0.7 % at λ/10, and 17 % at λ/2. A bare rod's
        current is not uniform, and gives about a quarter of it.
        """
        return 2 * np.pi / 3 * ETA * (self.length / self.wavelength) ** 2

    @property
    def power(self) -> Parameter:
        """Mean radiated power ½ R abs(I0)², in W, from (5.3). For l < λ/10, as R is."""
        return self.radiation_resistance * abs(self.current) ** 2 / 2

    @quiet_nan
    def potentials(self, r: ArrayLike, theta: ArrayLike) -> Potentials:
        """The potentials (13), (19) and (20) at r (m) and theta (rad): ψ in V, A in V·s/m."""
        x, theta = self._kr(r), checks.angle(theta)
        wave = self._wave(x) / self.wavenumber
        return Potentials(
            psi=ETA * wave * (1 / x - 1j / x**2) * np.cos(theta),
            a_r=MU0 * wave / x * np.cos(theta),
            a_theta=-MU0 * wave / x * np.sin(theta),
        )

    @quiet_nan
    def fields(self, r: ArrayLike, theta: ArrayLike) -> Fields:
        """The fields (27)–(29), which hold at any kr provided that l ≪ r and kl ≪ 1.

        They are peak phasors at r (m) and theta (rad): E in V/m, and B in T.
        With x = kr and W = I0 l k² exp(−jx)/4π::

            E_θ =  η W (1/x² + j (1/x − 1/x³)) sin θ
            E_r = 2η W (1/x² − j/x³) cos θ
            B_φ = μ0 W (1/x² + j/x) sin θ
        """
        x, theta = self._kr(r), checks.angle(theta)
        wave = self._wave(x)
        return Fields(
            e_theta=ETA * wave * (1 / x**2 + 1j * (1 / x - 1 / x**3)) * np.sin(theta),
            e_r=2 * ETA * wave * (1 / x**2 - 1j / x**3) * np.cos(theta),
            b_phi=MU0 * wave * (1 / x**2 + 1j / x) * np.sin(theta),
        )

    @quiet_nan
    def far_fields(self, r: ArrayLike, theta: ArrayLike) -> Fields:
        """The far fields (30)–(32): only the terms of `fields` that fall as 1/r."""
        x, theta = self._kr(r), checks.angle(theta)
        radiation = self._wave(x) * (1j / x) * np.sin(theta)
        return Fields(e_theta=ETA * radiation, e_r=0 * radiation, b_phi=MU0 * radiation)

    def exact_fields(self, r: ArrayLike, theta: ArrayLike) -> Fields:
        """As `fields`, with no approximation, to 1e-8. NaN on the wire."""
        r, theta = checks.distance(r), checks.angle(theta)
        unit = validity.unit_current_fields(self.frequency, self.length, r, theta)
        return Fields(*(self.current * component for component in unit))

    @quiet_nan
    def wave_impedance(self, r: ArrayLike) -> Array:
        """Z = E_θ/H_φ = η (x² − j/x)/(1 + x²) in Ω, at r (m) and every angle: equation (7.1)."""
        x = self._kr(r)
        return ETA * (x**2 - 1j / x) / (1 + x**2)

    def error(self, r: ArrayLike, theta: ArrayLike) -> Errors:
        """The error of `fields` against `exact_fields`, as fractions: equation (8.1).

        On the axis, where B vanishes, the magnetic error is its limit from beside the axis.
        """
        unit, theta = Dipole(self.frequency, self.length), validity.off_axis(theta)
        return validity.compare(unit.fields(r, theta), unit.exact_fields(r, theta))

    def far_error(self, r: ArrayLike, theta: ArrayLike) -> Errors:
        """The error of `far_fields` against `exact_fields`, measured as in `error`."""
        unit, theta = Dipole(self.frequency, self.length), validity.off_axis(theta)
        return validity.compare(unit.far_fields(r, theta), unit.exact_fields(r, theta))

    def valid_beyond(self, tolerance: float = 0.01) -> Parameter:
        """The distance in metres beyond which `error` is within `tolerance` at every angle.

        `tolerance` is a fraction. The result is `math.inf` where the dipole is too long for any
        distance to be enough.
        """
        tolerance = checks.fraction("tolerance", tolerance)

        def search(frequency: float, length: float) -> float:
            one = Dipole(frequency, length)
            return validity.last_crossing(one.error, one.wavenumber, length, tolerance)

        found = np.vectorize(search, otypes=[float])(self.frequency, self.length)
        return found if found.ndim else float(found)

    def _kr(self, r: ArrayLike) -> Array:
        r = checks.distance(r)
        return self.wavenumber * np.where(r > 0, r, np.nan)

    def _wave(self, x: Array) -> Array:
        moment = self.current * self.length
        return moment * self.wavenumber**2 * np.exp(-1j * x) / (4 * np.pi)
