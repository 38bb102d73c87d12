"""What chapter 11 claims, where no cell prints it."""

import numpy as np
import pytest
from scipy import integrate, special

from hertzian import EPS0
from prose_numbers import quotes
from reading import run


@pytest.fixture(scope="module")
def names():
    return run("11-small-scales").names


def whole(function, low, high):
    return integrate.quad(function, low, high, complex_func=True, limit=200)[0]


@pytest.mark.parametrize(("k", "rho", "z"), [(1, 0, 0.3), (2.5, 0.7, 0.4), (0.3, 9, 5)])
def test_sommerfelds_identity_holds_as_printed(k, rho, z):
    def integrand(u):
        w = np.sqrt(1 - u**2) if u < 1 else -1j * np.sqrt(u**2 - 1)
        return -1j * k * u / w * special.j0(u * k * rho) * np.exp(-1j * w * k * z)

    total = sum(whole(integrand, *ends) for ends in [(0, 1), (1, 2), (2, np.inf)])
    r = np.hypot(rho, z)
    assert total == pytest.approx(np.exp(-1j * k * r) / r, rel=1e-7)


def test_close_in_the_evanescent_part_rules_and_the_travelling_part_stays_finite(names):
    """It is taken as the total less the travelling part, which is sound on the plane too."""
    ratios = []
    for r in np.geomspace(0.01, 0.5, 8):
        for theta in np.radians(np.linspace(0, 89.99, 31)):
            travelling, f = names["split"](r, theta)[0], names["d"].fields(r, theta)
            sizes = np.linalg.norm([[f.e_r, f.e_theta] - travelling, travelling], axis=1)
            assert sizes[1] <= names["unit"] * 2 / 3
            ratios.append(sizes[0] / sizes[1])
    assert min(ratios) > 10


def test_the_round_trip_at_an_imaginary_frequency_is_the_integrand_of_the_energy(names):
    """From (27) and (28) to (11.4), and through (11.5) to (11.6)."""

    def couplings(x):
        return np.array([2 * (1 + 1j * x), -(1 + 1j * x - x**2)]) * np.exp(-1j * x)

    d, x = names["d"], np.geomspace(0.1, 10, 7)
    fields = np.array([d.fields(x, 0).e_r, -d.fields(x, np.pi / 2).e_theta])
    assert fields * 4 * np.pi * EPS0 * x**3 / d.moment == pytest.approx(couplings(x))
    v = np.linspace(0, 5, 11)
    bracket = 3 + 6 * v + 5 * v**2 + 2 * v**3 + v**4
    assert [1, 2] @ couplings(-1j * v) ** 2 == pytest.approx(2 * np.exp(-2 * v) * bracket)


@quotes("11-small-scales", r"$R \le 0.4\,c/\omega_0$")
def test_each_law_overstates_the_energy_and_by_under_five_percent_in_its_range(names):
    for s in np.r_[np.geomspace(1e-3, 1e3, 61), 0.4, 11]:

        def integrand(v, s=s):
            bracket = 3 + 6 * v + 5 * v**2 + 2 * v**3 + v**4
            return np.exp(-2 * v) * bracket / (1 + (v / s) ** 2) ** 2 / (np.pi * s)

        energy = integrate.quad(integrand, 0, min(40, 1e3 * s), points=[min(s, 1)])[0]
        assert names["energy"](s) == pytest.approx(energy, rel=1e-5)
        assert 1 < 0.75 / energy < (1.05 if s <= 0.4 else np.inf)
        assert 1 < 23 / (4 * np.pi * s) / energy < (1.05 if s >= 11 else np.inf)
    assert [names["exponent"](s) for s in (1, 10)] == pytest.approx([6.2, 6.9], abs=0.01)


def test_a_fine_pattern_decays_over_its_period_over_two_pi():
    u = np.geomspace(6, 1e4, 200)
    assert abs(u / np.sqrt(u**2 - 1) - 1).max() < 0.02
