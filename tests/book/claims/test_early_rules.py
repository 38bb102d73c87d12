"""The rules of thumb of chapters 0 to 7: the worst case in each range, and what lies outside.

Lengths are in wavelengths wherever the frequency is C.
"""

import re
import subprocess

import numpy as np
import pytest
from scipy import integrate, optimize, special

from hertzian import EPS0, ETA, MU0, Antenna, C, Dipole, Wire, element_fields
from hertzian.physics.stream import stream_terms
from prose_numbers import quotes
from reference import sinusoidal

K, BROADSIDE = 2 * np.pi, np.pi / 2
UNIT = Dipole(C / K, 1e-4)  # r is kr
ROD = Dipole(13.56e6, 0.5)
SHORT = np.geomspace(1e-4, 1 / 15, 7)[
    :, None, None
]  # the lengths that the rules allow for 1 %


def size(vectors):
    return np.linalg.norm(vectors, axis=-1)


def rod(length, shape=np.ones_like, height=0.0, **options):
    """A wire along z, whose current is `shape` of a position from −1 to 1."""
    ends = (0, 0, height - length / 2), (0, 0, height + length / 2)
    return Antenna(C, [Wire(*ends, lambda s: shape(2 * s / length - 1))], **options)


def square_loop(side):
    corners = side / 2 * np.array([[1, 1, 0], [-1, 1, 0], [-1, -1, 0], [1, -1, 0]])
    return Antenna(C, [Wire(corners[i - 1], corners[i]) for i in range(4)])


def balanced_pair(points):
    """Two opposite elements along z, side by side in x."""
    return element_fields(C, [[1e-4, 0, 0], [-1e-4, 0, 0]], [[0, 0, 1], [0, 0, -1]], points)


def error_with_effective_length(length, shape, r):
    """The worst error of (27)–(29), in E or B, at any angle and any of the distances."""
    theta, r = np.radians(np.linspace(0.01, 179.99, 19)), np.reshape(r, (-1, 1))
    outward = np.stack([np.sin(theta), 0 * theta, np.cos(theta)], -1)
    down = np.stack([np.cos(theta), 0 * theta, -np.sin(theta)], -1)
    exact = rod(length, shape).fields(r[..., None] * outward, 1e-5)
    effective = length * shape((np.arange(2000) + 0.5) / 1000 - 1).mean()
    f = Dipole(C, effective).fields(r, theta)
    e = f.e_r[..., None] * outward + f.e_theta[..., None] * down
    electric = size(e - exact.e) / size(exact.e)
    return max(electric.max(), abs(f.b_phi / exact.b[..., 1] - 1).max())


@pytest.fixture
def fed_rod(nec2c, tmp_path):
    """nec2c's input impedance and effective length for a centre-fed rod 1 m long."""

    def solve(megahertz, thickness, segments=21):
        wire = f"GW 1 {segments} 0 0 -.5 0 0 .5 {thickness / 2}\nGE 0\n"
        drive = f"FR 0 1 0 0 {megahertz} 0\nEX 0 1 {segments // 2 + 1} 0 1 0\n"
        (tmp_path / "m.nec").write_text(f"CE\n{wire}{drive}XQ\nEN\n")
        subprocess.run([nec2c, "-i", "m.nec", "-o", "m.out"], cwd=tmp_path, check=True)
        listing = (tmp_path / "m.out").read_text()
        feed = re.search(r"INPUT PARAMETERS.*\n.*\n.*\n(.*)", listing)[1].split()
        table = listing.split("CURRENTS AND LOCATION")[1].split("POWER BUDGET")[0]
        rows = [row.split() for row in table.splitlines() if re.match(r" +\d+ +1 ", row)]
        current = np.array([complex(float(row[6]), float(row[7])) for row in rows])
        return complex(*map(float, feed[6:8])), abs(current.mean() / current[segments // 2])

    return solve


# The preface and chapter 1


def test_the_formulas_overstate_beside_the_rod_and_understate_off_its_ends():
    r = np.geomspace(0.26, 2, 20)[:, None]
    ratio = (
        ROD.fields(r, [0, BROADSIDE]).e_norm / ROD.exact_fields(r, [0, BROADSIDE]).e_norm
    )
    assert ratio[:, 0].max() < 1 < ratio[:, 1].min()


@pytest.mark.parametrize("tolerance", [0.1, 0.01, 0.001])
def test_the_rules_hold_with_the_whole_length_for_a_current_that_falls_from_the_centre(
    tolerance,
):
    # Any such current is a sum of centred uniform ones, so those are the extremes.
    shapes = [
        np.ones_like,
        lambda u: 1 - abs(u),
        lambda u: 1 - u**8,
        lambda u: 1.5 - abs(u),
    ]
    shapes += [lambda u: 0.1 + (abs(u) < 0.2)]
    away = np.geomspace(1, 300, 9) / np.sqrt(2 * tolerance)
    worst = max(
        error_with_effective_length(length, shape, length * away)
        for length in 0.7 * np.sqrt(tolerance) * np.array([0.01, 0.3, 1])
        for shape in shapes
    )
    assert 0.95 * tolerance < worst <= tolerance


def test_the_rules_fail_with_the_effective_length_or_a_feed_off_the_centre():
    bare = error_with_effective_length(1e-3, lambda u: 1 - abs(u), 7.1 * 0.5e-3)
    off = error_with_effective_length(
        1e-3, lambda u: np.interp(u, [-1, -0.5, 1], [0, 1, 0]), 7.1e-3
    )
    assert (bare, off) == pytest.approx((0.02, 0.04), rel=0.02)


def test_a_mast_on_a_floor_is_half_of_a_rod_twice_as_long():
    mast, point = rod(0.02, height=0.01, ground=True), [0.03, 0, 0.04]
    np.testing.assert_allclose(mast.fields(point).e, rod(0.04).fields(point).e, rtol=1e-5)
    assert mast.radiated_power() == pytest.approx(2 * Dipole(C, 0.02).power, rel=0.01)


def test_a_bare_rod_has_half_the_moment_to_within_a_tenth(fed_rod):
    lengths = [
        fed_rod(megahertz, thickness, segments)[1]
        for megahertz in (1.5, 10, 29.98)
        for thickness in (1e-2, 1e-3, 1e-5)
        for segments in (11, 21, 41)  # the feed gap is one segment
    ]
    assert 0.45 <= min(lengths) < max(lengths) <= 0.55


# Chapters 2 and 3


def retarded(kl, r, theta, z):
    """exp(−jkR)/R from a point at height z, with lengths in units of l."""
    distance = np.hypot(r * np.sin(theta), r * np.cos(theta) - z)
    return np.exp(-1j * kl * distance) / distance


ANGLES = np.radians(np.linspace(0, 89.99, 46))


@pytest.mark.parametrize("kl", [0.02, 0.1, 0.6])
def test_far_away_both_potentials_are_left_with_the_residual_error(kl):
    d, r, theta = Dipole(kl * C / K, 1), 1e6, ANGLES[:35]
    both = retarded(kl, r, theta, 0.5) - retarded(kl, r, theta, -0.5)
    nodes = zip(*np.polynomial.legendre.leggauss(12), strict=True)
    along = sum(weight / 2 * retarded(kl, r, theta, z / 2) for z, weight in nodes)
    psi = d.potentials(r, theta).psi / (d.charge * both / (4 * np.pi * EPS0))
    a = d.potentials(r, 0).a_r * 4 * np.pi / MU0 / along
    for ratio in (psi, a):
        np.testing.assert_allclose(
            abs(ratio) - 1, (kl * np.cos(theta)) ** 2 / 24, rtol=0.02
        )


def test_the_longest_rod_of_exercise_2_4_is_ten_times_worse_at_two_lengths():
    kl = np.sqrt(24 * 0.005)
    exact = retarded(kl, 2, 0, 0.5) - retarded(kl, 2, 0, -0.5)
    error = abs(retarded(kl, 2, 0, 0) * (1j * kl + 1 / 2) / exact - 1)
    assert error == pytest.approx(0.05, rel=0.1)


def test_a_centre_fed_wire_has_nearly_its_strongest_beam_where_a_uniform_one_has_a_null():
    theta = np.radians(np.arange(1, 91))
    e = size(sinusoidal(2, 1e4 * np.sin(theta), 1e4 * np.cos(theta))[0])
    assert e[59] > 0.95 * e.max()


# Chapter 4


def test_the_formulas_are_within_1_percent_in_their_range():
    r = SHORT * np.geomspace(7.1, 1e4, 20)[:, None]
    assert 0.009 < np.max(Dipole(C, SHORT).error(r, ANGLES[::5])) < 0.01


def test_the_loops_that_escape_break_free_in_the_last_tenth_of_a_period():
    x = np.linspace(0.01, 3, 3000)

    def waist(degrees):  # the level of the line that is pinching off on the equator
        stream = (sum(stream_terms(x)) * np.exp(1j * np.radians(degrees))).real
        return stream[np.flatnonzero(np.diff(stream) > 0)[0]]

    # Far out the stream function swings between ±1, so only lower levels escape.
    assert waist(144) > 1 > waist(150)
    assert 0 < waist(179.9) < 0.1


def test_the_axis_has_the_strongest_field_inside_the_distance_of_exercise_4_2():
    e = UNIT.fields(np.r_[np.geomspace(1e-3, 2.35, 50), 2.36][:, None], ANGLES).e_norm
    assert e.argmax(axis=1).tolist() == [0] * 50 + [len(ANGLES) - 1]


def test_a_return_wire_cancels_nearly_all_of_the_field_of_exercise_4_3():
    go, back = Wire((0, 0, -0.25), (0, 0, 0.25)), Wire((0.01, 0, 0.25), (0.01, 0, -0.25))
    assert size(Antenna(50, [go, back]).fields([2, 0, 0], 1e-3).h) < 0.02 * 9.95e-3


# Chapter 5


def test_the_cone_has_a_half_angle_of_two_over_x():
    def excess(theta, x):
        f = UNIT.fields(x, theta)
        return abs(f.e_r) - abs(f.e_theta)

    for x in np.geomspace(10, 1e4, 12):
        assert 2 / x == pytest.approx(optimize.brentq(excess, 0, 1, args=(x,)), rel=0.01)


def test_the_far_field_is_a_plane_wave_away_from_the_axis():
    d, r = Dipole(C, SHORT), np.geomspace(10, 1e3, 12)[:, None] / K
    theta = np.radians(np.linspace(45, 90, 10))
    f, far = d.exact_fields(r, theta), d.far_fields(r, theta)
    ratios = [f.e_norm / (ETA * f.h_phi), far.e_norm / f.e_norm, far.b_phi / f.b_phi]
    assert 0.01 < abs(np.abs(ratios) - 1).max() < 0.02
    assert abs(np.angle(f.e_theta / f.h_phi, deg=True)).max() < 1


def test_over_a_floor_the_ratio_is_not_eta_and_the_field_can_double():
    lead = Antenna(100e6, [Wire((0, -0.05, 1.5), (0, 0.05, 1.5))], ground=True)
    z = np.linspace(0.01, 12, 200)
    f = lead.fields(np.c_[10 + 0 * z, 0 * z, z], 1e-3)
    ratio = size(f.e) / size(f.h) / ETA
    assert ratio.min() < 0.1
    upright = Antenna(100e6, [Wire((0, 0, 0.1), (0, 0, 0.2))], ground=True)
    assert size(upright.fields([10, 0, 0]).e) == pytest.approx(2 * 0.628, rel=0.01)


@quotes("05-far-field", "gives 197 Ω, and the truth is 73 Ω")
def test_the_radiation_resistance_is_within_1_percent_up_to_a_tenth_of_a_wavelength():
    for length in np.linspace(0.001, 0.1, 6):
        true = 2 * rod(length).radiated_power()
        assert 789 * length**2 == pytest.approx(true, rel=0.01)
    half_wave = rod(0.5, lambda u: np.cos(np.pi * u / 2))
    assert (round(789 * 0.5**2), round(2 * half_wave.radiated_power())) == (197, 73)


def test_a_real_bare_rod_has_a_little_less_resistance_than_exercise_5_2(fed_rod):
    impedance, _ = fed_rod(13.56 / 2, 0.008)  # the 0.5 m rod, at twice the scale
    assert impedance.real / 0.101 == pytest.approx(0.96, abs=0.01)


# Chapter 6


def test_a_balanced_pairs_near_field_reaches_farther_than_a_dipoles():
    x = np.array([1e-2, 2e-2, 1, 1e3])
    e = size(balanced_pair(np.c_[x / K, 0 * x, 0 * x]).e)
    assert e[0] / e[1] == pytest.approx(2**4, rel=0.02)
    assert (e * x)[2] > 2 * (e * x)[3]  # for a dipole the two are equal


def sources(extent):
    """Places of equal elements along z, in the plane x = 0, no two more than `extent` apart."""
    line = np.linspace(-0.5, 0.5, 41)
    y, z = np.reshape(np.meshgrid(line, line), (2, -1))
    disc, turn = np.hypot(y, z) <= 0.5, np.linspace(0, 2 * np.pi, 24, endpoint=False)
    for across, up in [
        (0 * line, line),
        (line, 0 * line),
        ([0, 0], [-0.5, 0.5]),
        ([-0.5, 0.5], [0, 0]),
        *(([0] * (n + 4), [-0.5, 0.5] * 2 + [0] * n) for n in range(1, 6)),
        ([0, 0, 0, 0, 0], [-0.5, 0.5, 0.5, 0.5, 0.5]),
        (np.cos(turn) / 2, np.sin(turn) / 2),
        (y[disc], z[disc]),
        (y / np.sqrt(2), z / np.sqrt(2)),
    ]:
        yield extent * np.c_[np.zeros(len(up)), across, up]


def test_beyond_all_three_distances_the_broadside_amplitude_is_within_3_percent():
    worst = 0
    for extent in np.r_[np.geomspace(0.01, 100, 13), 1 / np.pi, 2.5]:
        r = max(10 / K, 2 * extent**2, 5 * extent) * np.array([1, 1.3, 2, 5])
        for places in sources(extent):
            moments = np.tile([0, 0, 1 / len(places)], (len(places), 1))
            f = element_fields(C, places, moments, np.c_[r, 0 * r, 0 * r])
            far = Dipole(C, 1).far_fields(r, BROADSIDE).e_norm
            worst = max(worst, abs(far / [size(f.e), ETA * size(f.h)] - 1).max())
    assert 0.025 < worst < 0.03


def test_at_the_fraunhofer_distance_a_dishs_first_null_is_partly_filled():
    extent, rho = 40, np.sqrt((np.arange(200) + 0.5) / 200)  # the dish of exercise 6.2
    pattern = special.j0(np.outer([0, special.jn_zeros(1, 1)[0]], rho))
    r, edge = 2 * extent**2, extent / 2
    peak, null = abs(np.mean(pattern * np.exp(-1j * K * (edge * rho) ** 2 / (2 * r)), 1))
    assert peak > 0.99
    assert null > 0.03


def test_a_10_cm_antenna_at_30_mhz_is_within_1_percent_beyond_ten_radians():
    d = Dipole(30e6, 0.1)
    r = np.geomspace(10, 1e4, 20) / d.wavenumber
    far, exact = d.far_fields(r, BROADSIDE), d.exact_fields(r, BROADSIDE)
    assert abs(far.e_norm / exact.e_norm - 1).max() < 0.01


# Chapter 7


@quotes("07-phase-and-energy", "\\ge 7.1\\,l$")
def test_the_lag_and_the_impedance_hold_in_their_range():
    r = SHORT * np.geomspace(7.1, 1e3, 25)[:, None]
    f = Dipole(C, SHORT).exact_fields(r, np.radians(np.linspace(0.01, 90, 10)))
    z, x = np.broadcast_arrays(f.e_theta / f.h_phi, K * r)
    assert 1 < np.degrees(abs(np.angle(z) + np.arctan(x**-3.0))).max() < 2
    assert 2 / 3 < abs(z[..., -1]).min() / ETA < 0.69


def test_close_in_the_impedance_is_eta_over_kr_to_10_percent():
    x = np.geomspace(1e-3, 0.3, 12)[:, None]
    d = Dipole(C, x / K / np.array([7.1, 10, 100])[:, None, None])
    f = d.exact_fields(x / K, np.radians(np.linspace(0.01, 90, 10)))
    assert 0.08 < abs(ETA / x / abs(f.e_theta / f.h_phi) - 1).max() < 0.1


def test_a_loop_leads_and_has_a_low_impedance_and_so_has_a_half_wave_dipoles_feed():
    x = np.array([0.05, 0.3, 1, 3])
    f = square_loop(1e-4).fields(np.c_[x / K, 0 * x, 0 * x], 1e-4)
    z = f.e[:, 1] / f.h[:, 2]
    np.testing.assert_allclose(np.angle(z), np.arctan(x**-3), rtol=1e-2)
    np.testing.assert_allclose(abs(z[:2]), ETA * x[:2], rtol=0.1)
    e, b = sinusoidal(0.5, np.array(0.02), np.array(0.0))
    assert size(b) / MU0 > 10 * size(e) / ETA


def test_the_reactive_power_is_within_1_percent_in_its_range():
    cos, weights = np.polynomial.legendre.leggauss(12)
    r = SHORT * np.geomspace(7.1, 300, 8)[:, None]
    f = Dipole(C, SHORT).exact_fields(r, np.arccos(cos))
    power = np.pi * r[..., 0] ** 2 * ((f.e_theta * f.h_phi.conj()) @ weights)
    np.testing.assert_allclose(power.real / power.real[:, -1:], 1, rtol=1e-3)
    np.testing.assert_allclose(-power.imag / power.real, (K * r[..., 0]) ** -3, rtol=0.01)


def test_a_balanced_pair_has_far_more_reactive_power():
    cos, weights = np.polynomial.legendre.leggauss(8)
    phi, sin, x = np.arange(8)[:, None] * np.pi / 4, np.sqrt(1 - cos**2), 0.3
    outward = np.stack(np.broadcast_arrays(sin * np.cos(phi), sin * np.sin(phi), cos), -1)
    f = balanced_pair(x / K * outward)
    power = np.sum(np.cross(f.e, f.h.conj()) * outward, axis=(0, 2)) @ weights
    assert abs(power.imag / power.real) > 10 / x**3


@pytest.mark.parametrize("ka", [0.0853, 0.5, 1])
def test_chus_limit_is_the_electric_energy_that_does_not_travel(ka):
    cos, weights = np.polynomial.legendre.leggauss(4)

    def stored(r):
        full, far = UNIT.fields(r, np.arccos(cos)), UNIT.far_fields(r, np.arccos(cos))
        return 2 * np.pi * r**2 * weights @ (full.e_norm**2 - far.e_norm**2) * EPS0 / 4

    quality = 2 * UNIT.omega * integrate.quad(stored, ka, 1e4, epsabs=0, points=[2, 50])[0]
    assert quality / UNIT.power == pytest.approx(1 / ka**3 + 1 / ka, rel=1e-3)


def test_no_rod_comes_near_chus_limit(fed_rod):
    for megahertz in (3, 8.14, 30, 90):
        for thickness in (0.02, 0.001):
            low, z, high = (fed_rod(megahertz * f, thickness)[0] for f in (0.99, 1, 1.01))
            quality = ((high - low).imag / 0.02 + abs(z.imag)) / (2 * z.real)
            ka = np.pi * megahertz * 1e6 / C
            assert quality > 5 * (1 / ka**3 + 1 / ka)
