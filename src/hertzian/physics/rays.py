"""The dipole's potentials along the true rays, and the error of the note's short forms.

`r` is in metres and `theta` in radians, and they broadcast. An error is complex, and relative.
"""

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.checks import Array
from hertzian.physics.constants import EPS0, MU0
from hertzian.physics.dipole import Dipole


def retarded(dipole: Dipole, r: ArrayLike, theta: ArrayLike, z: float) -> Array:
    """exp(−jkR)/R in 1/m, where R is the distance from the point of the wire at height z."""
    r, theta = checks.distance(r), checks.angle(theta)
    distance = np.hypot(r * np.sin(theta), r * np.cos(theta) - z)
    return np.exp(-1j * dipole.wavenumber * distance) / distance


def psi_error(dipole: Dipole, r: ArrayLike, theta: ArrayLike) -> Array:
    """(13) against (5), which is ψ = Q0/4πε0 (exp(−jkr′)/r′ − exp(−jkr″)/r″)."""
    upper = retarded(dipole, r, theta, dipole.length / 2)
    lower = retarded(dipole, r, theta, -dipole.length / 2)
    exact = dipole.charge / (4 * np.pi * EPS0) * (upper - lower)
    return dipole.potentials(r, theta).psi / exact - 1


def a_error(dipole: Dipole, r: ArrayLike, theta: ArrayLike) -> Array:
    """(18) against (15), which is A_z = μ0 I0/4π ∫ exp(−jkr₁)/r₁ dz₁. For r > 0.8 l and l < λ."""
    heights, weights = np.multiply(np.polynomial.legendre.leggauss(12), dipole.length / 2)
    pieces = zip(heights, weights, strict=True)
    integral = sum(retarded(dipole, r, theta, z) * dz for z, dz in pieces)
    exact = MU0 * dipole.current / (4 * np.pi) * integral
    a_z = dipole.potentials(r, theta=0).a_r  # (18) is the same at every angle
    return a_z / exact - 1
