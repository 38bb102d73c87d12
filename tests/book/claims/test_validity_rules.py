"""Chapter 8's rules of thumb, each at the worst place in its range; and its figures' readouts."""

from types import SimpleNamespace

import numpy as np
import pytest

from hertzian import Antenna, C, Dipole, Wire, element_fields
from hertzian.views import Explorer
from prose_numbers import quotes
from reading import run, shown

ANGLES = np.radians(np.linspace(0.01, 90, 31))
TOLERANCES = [0.1, 0.03, 0.01, 1e-3, 1e-5]


@pytest.fixture(scope="module")
def ch():
    return SimpleNamespace(**run("08-validity").names)


def worst(l, r):
    return np.max(Dipole(C, l).error(np.asarray(r)[:, None], ANGLES), axis=(0, -1))


def worst_for(wires, moment, radii):
    """The worst error of the formulas for any source, in a plane through its axis."""
    angles = np.radians(np.linspace(1, 179, 19))
    points = np.multiply.outer(radii, np.c_[np.sin(angles), 0 * angles, np.cos(angles)])
    exact = np.array(Antenna(C, wires).fields(points, 1e-6))
    miss = element_fields(C, [0, 0, 0], [0, 0, moment], points) - exact
    return (np.linalg.norm(miss, axis=-1) / np.linalg.norm(exact, axis=-1)).max()


def rod(l):
    """A triangular current with a moment of 1 A·m."""
    return [Wire((0, 0, -l / 2), (0, 0, l / 2), lambda s: 2 / l * (1 - abs(2 * s / l - 1)))]


def discs(l, width, spokes=12):
    """The same moment between two wheels of spokes, each with its charge on its rim."""
    parts = [Wire((0, 0, -l / 2), (0, 0, l / 2), 1 / l)]
    for rim in width / 2 * np.exp(2j * np.pi * np.arange(spokes) / spokes):
        for z in (l / 2, -l / 2):
            parts += [Wire((0, 0, z), (rim.real, rim.imag, z), np.sign(z) / (l * spokes))]
    return parts


@quotes("08-validity", r"and $kr \le 0.3$")
def test_the_near_limit_is_within_a_tenth():
    for away in (2, 3, 10, 100):
        r = np.array([0.001, 0.1, 0.3]) / (2 * np.pi)
        errors = np.array([worst(one / away, [one])[0] for one in r])
        assert abs(0.5 / away**2 / errors - 1).max() < 0.1


def test_the_residual_error_is_the_far_error_and_its_short_form_is_within_3_percent(ch):
    for kl in (0.01, 0.3, 1):
        far = worst(kl / (2 * np.pi), [1e4])[0]
        assert ch.residual(kl) == pytest.approx(far, rel=1e-3)
        assert kl**2 / 24 == pytest.approx(far, rel=0.03)


def test_the_error_law_holds_between_the_points_of_the_map(ch):
    rng = np.random.default_rng(0)
    for l in [*10 ** rng.uniform(-5, -1.2, 8), 0.077]:
        r = l * 10 ** rng.uniform(0.7, 5, 30)
        true, law = worst(l, r), ch.error_law(Dipole(C, l), r[:, None], ANGLES).max(axis=-1)
        assert abs(law / true - 1)[(true < 0.01) & (true > 1e-6)].max() < 0.02


def test_the_quick_sum_is_never_far_short():
    away = np.geomspace(1, 1e4, 50)
    for kl in (1e-3, 0.1, 0.3, 0.6, 0.8, 1):
        l = kl / (2 * np.pi)
        ratio = worst(l, l * away) / (0.5 / away**2 + kl**2 / 24)
        assert 0.45 < ratio.min() < ratio.max() < 1.035


@quotes("08-validity", "(8.7) is at most 0.2")
def test_the_far_field_laws_hold_where_they_are_said_to():
    x, theta = np.geomspace(5, 3000, 80), np.radians(np.linspace(0.3, 90, 120))[:, None]
    tiny, cot2 = Dipole(C / (2 * np.pi), 1e-6), np.tan(theta) ** -2
    phasor, amplitude = np.sqrt(1 + 4 * cot2) / x, abs(4 * cot2 - 1) / (2 * x**2)
    true = abs(tiny.far_fields(x, theta).e_norm / tiny.fields(x, theta).e_norm - 1)
    within = phasor <= 0.2
    assert abs(phasor / tiny.far_error(x, theta).electric - 1)[within].max() < 0.04
    assert (abs(amplitude - true) / phasor**4)[within].max() < 0.5


@pytest.mark.parametrize("e", TOLERANCES)
@quotes("08-validity", r"$l \le 0.7\sqrt\epsilon", r"for $\epsilon \le 0.1$")
def test_every_rule_of_thumb_holds_for_every_length_that_it_allows(e):
    farther = np.geomspace(1, 1e4, 40)
    for l in 0.7 * np.sqrt(e) * np.array([1e-3, 0.1, 0.4, 0.7, 1]):
        d = Dipole(C, l)
        assert worst(l, farther * l / np.sqrt(2 * e)).max() <= e
        r = farther * (1 + 1 / np.sqrt(2 * e)) / (2 * np.pi)
        far, exact = d.far_fields(r, np.pi / 2), d.exact_fields(r, np.pi / 2)
        assert abs(far.e_norm / exact.e_norm - 1).max() <= e
        assert abs(abs(far.b_phi / exact.b_phi) - 1).max() <= e
        assert np.max(d.far_error(farther[:9] * (1 + 1 / e) / (2 * np.pi), np.pi / 2)) <= e


@pytest.mark.parametrize("e", [0.1, 0.01, 0.001])
def test_the_rules_hold_for_other_thin_sources_at_their_physical_size(e):
    for l in 0.7 * np.sqrt(e) * np.array([0.01, 1]):
        radii = l / np.sqrt(2 * e) * np.geomspace(1, 300, 8)
        ends = (0, 0, -l / 2), (0, 0, l / 2)
        full = Wire(*ends, lambda s, l=l: (1 - (2 * s / l - 1) ** 8) * 9 / (8 * l))
        for wires in (rod(l), [full], discs(l, l / 10), discs(l, l / 2)):
            assert worst_for(wires, 1, radii) <= e


def test_the_rules_fail_for_an_effective_length():
    assert worst_for(rod(0.001), 1, [7.1 * 0.0005]) > 0.019


def test_the_stream_function_of_the_formulas_is_chapter_4s(ch):
    d, x = Dipole(C, 0.1), 2 * np.pi * 0.3
    expected = (1 - 1j / x) * np.exp(-1j * x) * np.sin(1.0) ** 2  # (4.5) and (4.6)
    assert ch.stream(d, d.fields(0.3, 1.0), 0.3, 1.0) == pytest.approx(expected)


def test_the_rules_fail_for_a_rod_that_is_fed_off_centre():
    current = Wire(
        (0, 0, -0.005), (0, 0, 0.005), lambda s: np.interp(s, [0, 0.001, 0.01], [0, 200, 0])
    )
    assert worst_for([current], 1, [0.071]) > 0.04


def test_the_map_agrees_with_the_librarys_search(ch):
    explorer = shown("08-validity", Explorer)[1]
    for i, j in [(0, 0), (0, 2), (2, 4), (2, 5), (4, 6)]:
        l, tolerance = ch.size.values[j], ch.tolerance.values[i] / 100
        read = explorer.readouts[0].signal.value({"Tolerance": i, "Length l": j})[0]
        assert read == pytest.approx(Dipole(C, l).valid_beyond(tolerance) / l, rel=0.005)


def test_the_edge_of_the_safe_region_is_where_the_error_meets_the_tolerance(ch):
    for percent in ch.tolerance.values:
        for point in ch.outline(percent)[[0, 15, 19, 22]]:
            error = worst(point.real, [point.real * point.imag])[0]
            assert 100 * error == pytest.approx(percent, rel=0.03)


def test_the_probe_reads_the_librarys_error(ch):
    rng, explorer = np.random.default_rng(0), shown("08-validity", Explorer)[0]
    for index, l in enumerate(ch.length.values):
        x, z = np.c_[rng.uniform(-0.5, 0.5, (2, 250)), [[0, 0.5, 0.2773], [0.5, 0, 0.3328]]]
        states = [
            explorer.state | {"Length l": index, "Probe across": a, "Probe up": b}
            for a, b in zip(x, z, strict=True)
        ]
        read = np.array([explorer.readouts[1].signal.value(state)[0] for state in states])
        r = np.hypot(x, z)
        true = 100 * Dipole(C, l).error(r, np.arctan2(abs(x), z)).electric
        assert np.isnan(read[r < 0.999 * l]).all()
        assert read[r >= l] == pytest.approx(true[r >= l], rel=0.007)
