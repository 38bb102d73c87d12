"""The dipole's energy, against Poynting's vector and the density of its fields."""

import numpy as np
import pytest

from hertzian import EPS0, MU0, C, Dipole
from hertzian.physics.energy import enclosed, swing

UNIT = Dipole(C / (2 * np.pi), 1e-3)  # r is kr
X, PHASE, STEP = np.geomspace(0.3, 20, 9)[:, None], np.linspace(0, 6, 7), 1e-5
COSINES, WEIGHTS = np.polynomial.legendre.leggauss(4)


def real_fields():
    fields = UNIT.fields(X[..., None], np.arccos(COSINES))
    return ((part * np.exp(1j * PHASE[:, None])).real for part in fields)


def over_the_sphere(values):
    return 2 * np.pi * X**2 * (values @ WEIGHTS) / UNIT.power


def test_the_power_is_poyntings_and_the_energy_inside_falls_by_it():
    _, e_theta, b_phi = real_fields()
    flow = over_the_sphere(e_theta * b_phi / MU0)
    assert 1 + (swing(X) * np.exp(2j * PHASE)).real == pytest.approx(flow)
    fall = (enclosed(X, PHASE - STEP) - enclosed(X, PHASE + STEP)) / (2 * STEP)
    assert fall == pytest.approx(flow, abs=1e-6)


def test_a_shell_holds_the_energy_of_its_fields_at_every_instant():
    e_r, e_theta, b_phi = real_fields()
    density = EPS0 * (e_r**2 + e_theta**2) / 2 + b_phi**2 / (2 * MU0)
    growth = (enclosed(X + STEP, PHASE) - enclosed(X - STEP, PHASE)) / (2 * STEP)
    assert growth == pytest.approx(UNIT.omega * over_the_sphere(density), abs=1e-5)


def test_the_centre_is_refused():
    with pytest.raises(ValueError, match="x must"):
        enclosed(0, 0)
