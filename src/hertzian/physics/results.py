"""Results with named parts. Fields and potentials are complex peak phasors."""

from typing import NamedTuple

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.constants import MU0


class Potentials(NamedTuple):
    """Retarded potentials in the Lorenz gauge: peak phasors, shaped as r and theta broadcast.

    >>> abs(Dipole(13.56e6, 0.5).potentials(r=[1, 3], theta=0).psi).round(1)
    array([54.8,  7.7])

    Attributes:
        psi: Scalar potential ψ, V.
        a_r: Radial component of the vector potential, V·s/m.
        a_theta: Polar component of the vector potential, V·s/m.
    """

    psi: Array
    a_r: Array
    a_theta: Array


class Fields(NamedTuple):
    """The fields of a source along the z axis: peak phasors, shaped as r and theta broadcast.

    >>> fields = Dipole(13.56e6, 0.5).fields(r=[1, 3], theta=np.pi / 2)
    >>> (fields.e_norm / np.sqrt(2)).round(1)  # RMS
    array([35.9,  1.2])

    Attributes:
        e_r: Radial electric field, V/m.
        e_theta: Polar electric field, V/m.
        b_phi: Azimuthal magnetic flux density, T.
    """

    e_r: Array
    e_theta: Array
    b_phi: Array

    @property
    def h_phi(self) -> Array:
        """Azimuthal magnetic field B/μ0, A/m."""
        return self.b_phi / MU0

    @property
    def e_norm(self) -> Array:
        """Length of the complex vector E, V/m. Over √2 it is the RMS field."""
        return np.hypot(abs(self.e_r), abs(self.e_theta))


class CartesianFields(NamedTuple):
    """Field vectors as peak phasors. Each is shaped (..., 3), as the points were.

    >>> wire = Antenna(50, [Wire((0, 0, -100), (0, 0, 100), current=10)])
    >>> wire.fields([1, 0, 0]).h.real.round(2) + 0
    array([0.  , 1.59, 0.  ])

    Attributes:
        e: Electric field, V/m.
        b: Magnetic flux density, T.
    """

    e: Array
    b: Array

    @property
    def h(self) -> Array:
        """Magnetic field B/μ0, A/m."""
        return self.b / MU0


class Errors(NamedTuple):
    """Relative errors ‖approximate − exact‖ / ‖exact‖ of complex vectors: 0.01 is 1 %.

    Each is shaped as r and theta broadcast.

    >>> Dipole(13.56e6, 0.5).error(r=[1, 3], theta=np.pi / 2).electric.round(3)
    array([0.1  , 0.012])

    Attributes:
        electric: Error of E.
        magnetic: Error of B, and so of H.
    """

    electric: Array
    magnetic: Array
