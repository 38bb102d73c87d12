import subprocess
import sys

import numpy as np
import pytest
from scipy.constants import c, epsilon_0, mu_0

from hertzian import ETA, C, Dipole
from hertzian.physics.ripples import ripple
from hertzian.physics.stream import polar_terms, radial_terms, stream_terms
from reference import assert_matches, miss, rows

ROD = Dipole(13.56e6, 0.5)
METHODS = ["potentials", "fields", "far_fields", "exact_fields", "error", "far_error"]


@pytest.fixture(params=range(8))
def case(request):
    """A seeded dipole, and distances and angles around it."""
    rng = np.random.default_rng(request.param)
    frequency = 10 ** rng.uniform(3, 10)
    d = Dipole(
        frequency, c / frequency * 10 ** rng.uniform(-4, -1), complex(*rng.normal(size=2))
    )
    return d, 10 ** rng.uniform(-1.5, 2, 20) / d.wavenumber, rng.uniform(0.1, 3, 20)


def test_fields_match_the_reference():
    for row in rows("point"):
        assert_matches(
            row, *Dipole(row.frequency, row.length).fields(row.r, row.theta), 1e-9
        )


def test_charge_moment_power_and_resistance_have_their_known_values():
    d = Dipole(100e6, 0.005, current=2)
    assert d.charge == pytest.approx(-3.183099e-9j, rel=1e-6, abs=0)
    assert d.moment == pytest.approx(-1.591549e-11j, rel=1e-6, abs=0)
    assert d.power == pytest.approx(4.38953e-3, rel=1e-6)
    assert Dipole(c, 0.1).radiation_resistance == pytest.approx(7.89022, rel=1e-6)


def test_fields_follow_from_the_potentials(case):
    d, r, theta = case
    dr, dt = 1e-6 * np.minimum(r, 1 / d.wavenumber), 1e-6
    out, back = d.potentials(r + dr, theta), d.potentials(r - dr, theta)
    down, up = d.potentials(r, theta + dt), d.potentials(r, theta - dt)
    here, f = d.potentials(r, theta), d.fields(r, theta)
    e_r = -(out.psi - back.psi) / (2 * dr) - 1j * d.omega * here.a_r
    e_theta = -(down.psi - up.psi) / (2 * dt * r) - 1j * d.omega * here.a_theta
    b = ((r + dr) * out.a_theta - (r - dr) * back.a_theta) / dr - (down.a_r - up.a_r) / dt
    assert miss(np.c_[e_r, e_theta], np.c_[f.e_r, f.e_theta]) < 1e-6
    np.testing.assert_allclose(b / (2 * r), f.b_phi, rtol=1e-6)
    np.testing.assert_allclose(b / (2 * r * mu_0), f.h_phi, rtol=1e-6)


def test_a_model_at_another_scale_has_the_same_fields_over_the_scale(case):
    d, r, theta = case
    model = Dipole(d.frequency / 7, d.length * 7, 3j * d.current)
    np.testing.assert_allclose(
        model.fields(7 * r, theta), 3j / 7 * np.array(d.fields(r, theta))
    )


@pytest.mark.parametrize("method", ["fields", "exact_fields"])
def test_the_equator_is_a_mirror(case, method):
    d, r, theta = case
    above, below = (getattr(d, method)(r + d.length, a) for a in (theta, np.pi - theta))
    np.testing.assert_allclose(below, [-above.e_r, above.e_theta, above.b_phi], rtol=1e-7)


def test_the_same_power_crosses_every_sphere(case):
    d, r, _ = case
    cos, weights = np.polynomial.legendre.leggauss(6)
    f = d.fields(r[:, None], np.arccos(cos))
    power = np.pi * r**2 * ((f.e_theta * f.h_phi.conj()).real @ weights)
    np.testing.assert_allclose(power, d.power, rtol=1e-9)


def test_crests_move_outward_and_reach_the_speed_of_light(case):
    d, r, theta = case
    dr = 1e-3 * r.min()
    turn = np.angle(d.fields(r + dr, theta).b_phi / d.fields(r, theta).b_phi)
    speed = -d.omega * dr / turn  # a crest keeps ωt + phase constant
    np.testing.assert_allclose(speed, c * (1 + 1 / (d.wavenumber * r) ** 2), rtol=2e-3)


def test_the_limits_are_the_static_dipole_and_the_far_field():
    slow = Dipole(1, 0.01)
    assert slow.fields(2, 0).e_r == pytest.approx(
        2 * slow.moment / (4 * np.pi * epsilon_0 * 8)
    )
    full, far = ROD.fields(1e8, 1), ROD.far_fields(1e8, 1)
    np.testing.assert_allclose(far[1:], full[1:], rtol=1e-7)
    assert far.e_r == 0


def test_wave_impedance_is_e_over_h_and_has_its_landmarks(case):
    d, r, theta = case
    f = d.fields(r, theta)
    np.testing.assert_allclose(d.wave_impedance(r), f.e_theta / f.h_phi)
    z = d.wave_impedance(np.array([1, np.sqrt((1 + 3**0.5) / 2), 3.85502]) / d.wavenumber)
    np.testing.assert_allclose(abs(z[:2]) / ETA, [0.5**0.5, 0.681250], rtol=1e-6)
    np.testing.assert_allclose(np.angle(z[::2], deg=True), [-45, -1], rtol=1e-5)


def test_the_stream_function_is_the_flux_of_e_through_a_cap(case):
    d, r, _ = case
    t, weights = np.polynomial.legendre.leggauss(12)
    theta = (t + 1) / 2  # a cap of one radian
    flux = np.pi * r**2 * ((d.fields(r[:, None], theta).e_r * np.sin(theta)) @ weights)
    stream = sum(stream_terms(d.wavenumber * r)) * np.sin(1) ** 2
    np.testing.assert_allclose(ETA * d.current * d.length / 2 * stream, flux)


@pytest.mark.parametrize("name", ["frequency", "length"])
@pytest.mark.parametrize("bad", [0, -1, np.inf, np.nan, "1", None, 1j, True, [1, -1]])
def test_a_bad_parameter_is_named(name, bad):
    with pytest.raises(ValueError, match=name):
        Dipole(**{"frequency": 1e6, "length": 1, name: bad})


@pytest.mark.parametrize("method", METHODS)
def test_a_bad_point_is_named(method):
    for r, theta, name in [
        ([1, -1], 0, "distance r"),
        (np.inf, 0, "distance r"),
        (1, "x", "theta"),
    ]:
        with pytest.raises(ValueError, match=name):
            getattr(ROD, method)(r, theta)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", METHODS)
def test_the_origin_and_masked_points_are_nan_alone(method):
    for part in getattr(ROD, method)([[0], [1], [np.nan]], [0, 1]):
        assert np.isnan(part).tolist() == [[True, True], [False, False], [True, True]]


@pytest.mark.parametrize("method", METHODS)
def test_integers_lists_and_empty_arrays_work(method):
    call = getattr(Dipole(10**8, 1, 2), method)
    np.testing.assert_array_equal(call([2, 3], 1), call(np.array([2.0, 3.0]), 1.0))
    assert all(np.shape(part) == (0,) for part in call([], 1))
    assert all(np.shape(part) == () for part in call(2, 1))


@pytest.mark.parametrize("method", METHODS)
def test_parameters_broadcast_with_points(method):
    sweep = getattr(Dipole([[1e6], [3e7]], 0.5, 2), method)([1, 2, 4], 1)
    one = getattr(Dipole(3e7, 0.5, 2), method)([1, 2, 4], 1)
    np.testing.assert_allclose(np.array(sweep)[:, 1], one)


def test_importing_the_physics_loads_nothing_heavy():
    heavy = "{'matplotlib', 'ipywidgets', 'scipy', 'sympy', 'pint'}"
    code = f"import sys, hertzian; print({heavy} & set(sys.modules))"
    assert (
        subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
    )


def test_the_separate_terms_add_up_to_the_fields_and_a_fine_ripple_dies():
    x, d = np.geomspace(0.1, 30, 9), Dipole(C / (2 * np.pi), 1)
    f, common = d.fields(x, np.pi / 4), np.exp(-1j * x) / (4 * np.pi * np.sqrt(2))
    terms = polar_terms(x)
    assert ETA * common * sum(terms) == pytest.approx(f.e_theta)
    assert common * sum(terms[:2]) == pytest.approx(f.h_phi)
    assert ETA * common * sum(radial_terms(x)) == pytest.approx(f.e_r)
    assert abs(ripple(0.6, 0.3, 5)) == pytest.approx(1)
    assert abs(ripple(1.25, 0.3, 1 / (2 * np.pi * 0.75))) == pytest.approx(1 / np.e)
