"""What chapter 9 claims, where no cell prints it."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import optimize

from hertzian import Antenna, C, Wire, element_fields
from reading import run

K = 2 * np.pi
CURRENTS = {
    "uniform": lambda h, z: 1 + 0 * z,
    "sine": lambda h, z: np.sin(K * (h - abs(z))),
}


@pytest.fixture(scope="module")
def ch():
    return SimpleNamespace(**run("09-long-antennas").names)


def bound(count, spacings):
    """Equation (9.7) of the appendix, where spacings = d/Δ."""
    ripple = 300 * count**2 * np.exp(-2 * np.pi * spacings)
    return ripple + 1 / (4 * spacings**2) + 2 / count**2


def errors(kind, length, count, spacings):
    """The sum's worst error in E or B at each clearance: along the wire, and round its tip."""
    h, step, current = length / 2, length / count, CURRENTS[kind]
    d, turn = step * np.asarray(spacings)[:, None], np.linspace(0, np.pi / 2 - 1e-3, 6)
    heights = np.r_[np.linspace(0, h, 6), step * np.array([0.25, 0.5, 1]) % h]
    rho = np.c_[d + 0 * heights, d * np.cos(turn)]
    points = np.stack([rho, 0 * rho, np.c_[heights + 0 * d, h + d * np.sin(turn)]], axis=-1)
    wire = Wire((0, 0, -h), (0, 0, h), lambda s: current(h, s - h))
    exact = np.array(Antenna(C, [wire]).fields(points, tolerance=1e-4))
    z, up = step * (np.arange(count) + 0.5) - h, [0, 0, 1]
    summed = element_fields(C, np.outer(z, up), np.outer(step * current(h, z), up), points)
    miss = np.linalg.norm(summed - exact, axis=-1) / np.linalg.norm(exact, axis=-1)
    return miss.max(axis=(0, 2))


@pytest.mark.parametrize("kind", CURRENTS)
def test_the_clearance_rule_bounds_the_error_and_is_not_slack(kind):
    ratios = []
    for length in (0.001, 0.2, 0.5):
        for count in (5, 6, 11, 30, 101, 1000):
            spacings = np.array([2, 2.5, 3, 3.5, 4, 6, 10, 30, 30 * count, 3000 * count])
            spacings = spacings[bound(count, spacings) < 0.1]
            ratios += [*errors(kind, length, count, spacings) / bound(count, spacings)]
    assert 0.45 < max(ratios) <= 1


@pytest.mark.parametrize(("count", "spacings"), [(10, 2.3), (1000, 3.6), (100_000, 5.1)])
def test_the_rule_covers_the_length_at_which_the_true_field_nearly_vanishes(
    count, spacings
):
    def exact(length):
        wire = Wire((0, 0, -length / 2), (0, 0, length / 2))
        return Antenna(C, [wire]).fields([spacings * length / count, 0, 0], 1e-5).e

    length = optimize.minimize_scalar(lambda l: l * abs(exact(l)[2]), bounds=(0.08, 0.3)).x
    z, up = length * ((np.arange(count) + 0.5) / count - 0.5), [0, 0, 1]
    moments = np.outer(np.full(count, length / count), up)
    summed = element_fields(
        C, np.outer(z, up), moments, [spacings * length / count, 0, 0]
    ).e
    miss = np.linalg.norm(summed - exact(length)) / np.linalg.norm(exact(length))
    assert 10 * count**2 * np.exp(-K * spacings) < miss < bound(count, spacings) < 0.1


def test_six_spacings_give_one_percent_from_30_to_100_000_elements():
    assert bound(np.geomspace(30, 1e5), 6).max() < 0.01
    for kind, length, count in [
        ("uniform", 0.001, 100_000),
        ("sine", 0.5, 100_000),
        ("sine", 0.001, 31),
    ]:
        assert errors(kind, length, count, [6]) < 0.01


def test_the_ripple_dies_more_than_500_times_for_each_spacing():
    found = errors("sine", 0.5, 3000, [1, 2, 3])
    assert (found[:-1] / found[1:] > 500).all()


def test_the_rule_fails_in_a_null_and_for_a_small_loop():
    assert errors("sine", 1, 101, [1e4]) > 10 * bound(101, 1e4)
    corners = 1e-4 * np.array([[1, 1, 0], [-1, 1, 0], [-1, -1, 0], [1, -1, 0]])
    sides = corners - np.roll(corners, 1, axis=0)
    places = corners - (np.arange(25)[:, None, None] + 0.5) / 25 * sides
    point = [1e-4 + 6 * 8e-6, 1e-4, 0]
    summed = element_fields(C, places, np.broadcast_to(sides / 25, places.shape), point).e
    loop = Antenna(C, [Wire(corners[i - 1], corners[i]) for i in range(4)])
    exact = loop.fields(point, tolerance=1e-3).e
    assert np.linalg.norm(summed - exact) > np.linalg.norm(exact)


def test_fifty_elements_fail_at_one_spacing_and_not_at_two(ch):
    points = ch.beside(np.array([0.01, 0.02]))
    one, two = ch.error(ch.plain_sum(0.5, 50, points), 0.5, points)
    assert one > 1
    assert two < 0.01


def test_the_field_runs_along_the_contours_of_the_stream_function(ch):
    rho, z = np.random.default_rng(0).uniform(0.02, 2, (2, 40))
    for length in (0.5, 1.25, 3):
        e = ch.dipole(length).fields(ch.beside(rho, z)).e
        across = ch.stream(length, rho + 1e-6, z) - ch.stream(length, rho - 1e-6, z)
        up = ch.stream(length, rho, z + 1e-6) - ch.stream(length, rho, z - 1e-6)
        scale = ch.ETA / (4 * np.pi * K * rho * 2e-6)
        np.testing.assert_allclose(e[:, ::2], np.c_[-up * scale, across * scale], atol=1e-3)


def test_the_charge_on_the_wire_is_what_its_field_shows(ch):
    for index, length in enumerate(ch.size.values):
        inner = (ch.place != 0) & (abs(ch.place) < 0.5)
        e = ch.closed_form(length, ch.beside(1e-6, length * ch.place[inner]))
        drawn = ch.charge.value({"Length l": index})[inner]
        np.testing.assert_allclose(drawn, 2 * np.pi * 1e-6 * e[:, 0] / ch.ETA, atol=1e-4)


def test_directivity_broadside_peaks_at_a_wavelength_and_a_quarter(ch):
    lengths = np.arange(1, 25) / 8
    broadside = [ch.directivity(ch.dipole(length), np.pi / 2) for length in lengths]
    assert lengths[np.argmax(broadside)] == 1.25
