"""Results with named parts. Fields and potentials are complex peak phasors."""

from typing import NamedTuple

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.constants import MU0


class Potentials(NamedTuple):
    """Retarded potentials in the Lorenz gauge."""

    psi: Array
    """Scalar potential ψ, V."""
    a_r: Array
    """Radial component of the vector potential, V·s/m."""
    a_theta: Array
    """Polar component of the vector potential, V·s/m."""


class Fields(NamedTuple):
    """The three field components that a source along the z axis has."""

    e_r: Array
    """Radial electric field, V/m."""
    e_theta: Array
    """Polar electric field, V/m."""
    b_phi: Array
    """Azimuthal magnetic flux density, T."""

    @property
    def h_phi(self) -> Array:
        """Azimuthal magnetic field B/μ0, A/m."""
        return self.b_phi / MU0

    @property
    def e_norm(self) -> Array:
        """Length of the complex vector E, V/m. Over √2 it is the RMS field."""
        return np.hypot(abs(self.e_r), abs(self.e_theta))


class CartesianFields(NamedTuple):
    """Field vectors, with x, y and z along the last axis."""

    e: Array
    """Electric field, V/m."""
    b: Array
    """Magnetic flux density, T."""

    @property
    def h(self) -> Array:
        """Magnetic field B/μ0, A/m."""
        return self.b / MU0


class Errors(NamedTuple):
    """Relative errors ‖approximate − exact‖ / ‖exact‖ of complex vectors: 0.01 is 1 %."""

    electric: Array
    """Error of E."""
    magnetic: Array
    """Error of B, and so of H."""
