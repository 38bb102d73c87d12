"""The errors of the short potentials, against their static forms and plain quadrature."""

import numpy as np
import pytest
from scipy.integrate import quad

from hertzian import Dipole
from hertzian.physics.rays import a_error, psi_error, retarded

SLOW, R = Dipole(frequency=1, length=1, current=2j), np.array([0.8, 2, 10])


def test_a_ray_is_late_and_weak_by_its_length():
    rod = Dipole(13.56e6, 0.5)
    found = retarded(rod, 3, np.pi / 2, z=4)
    assert found == pytest.approx(np.exp(-5j * rod.wavenumber) / 5)


def test_static_errors_have_their_closed_forms():
    assert psi_error(SLOW, R, 0) == pytest.approx(-1 / (2 * R) ** 2)
    assert a_error(SLOW, R, np.pi / 2) == pytest.approx(
        1 / (2 * R * np.arcsinh(0.5 / R)) - 1
    )


def test_far_off_both_miss_only_the_factor_sin_b_over_b():
    rod, theta = Dipole(100e6, 1), np.radians([0, 30, 60, 150])
    b = rod.wavenumber * rod.length / 2 * np.cos(theta)
    for error in (psi_error, a_error):
        assert error(rod, 1e5, theta) == pytest.approx(b / np.sin(b) - 1, abs=1e-4)


@pytest.mark.parametrize("theta", [0, 0.7, np.pi / 2])
def test_the_integral_holds_at_the_edge_of_its_range(theta):
    rod = Dipole(299e6, 1)
    exact = quad(lambda z: retarded(rod, 0.8, theta, z), -0.5, 0.5, complex_func=True)[0]
    short = retarded(rod, 0.8, theta, 0)
    assert a_error(rod, 0.8, theta) == pytest.approx(short / exact - 1, rel=1e-7)
