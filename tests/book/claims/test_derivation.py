"""What the prose tells the reader to look for, where no cell prints it."""

import numpy as np
import pytest

from hertzian import C, Dipole
from hertzian.physics.stream import stream_terms
from hertzian.views import Explorer
from hertzian.views.energy import enclosed
from prose_numbers import quotes
from reading import run, shown

UNIT = Dipole(C / (2 * np.pi), 1e-4)  # r is kr


@quotes("04-fields", "Near 140° one of them", "is gone by 155°")
def test_a_small_loop_forms_near_140_degrees_and_dies_and_the_later_ones_escape():
    x = np.linspace(0.01, 3, 3000)

    def crossings(level, degrees):  # on the equator: one for a bound line, two for a loop
        stream = (sum(stream_terms(x)) * np.exp(1j * np.radians(degrees))).real
        return np.count_nonzero(np.diff(stream > level))

    assert [crossings(1.1, degrees) for degrees in (135, 145, 155)] == [1, 3, 1]
    assert [crossings(0.9, degrees) for degrees in (150, 156)] == [1, 3]
    assert abs(sum(stream_terms(1e4))) > 0.9


def test_dropping_the_denominator_helps_at_sixty_degrees():
    names, where = run("02-scalar-potential").names, (Dipole(C, 0.003), 0.015, np.pi / 3)
    six, seven = abs(np.array(names["psi_6_and_7"](*where)) / names["psi_5"](*where) - 1)
    assert seven < six


def test_the_cost_of_equal_strengths_is_as_chapter_3_states():
    d, r, theta = Dipole(C, 0.01), 0.2, 0.5
    b = d.wavenumber * d.length * np.cos(theta) / 2
    names = run("03-vector-potential").names
    ratio = (
        names["pieces"](d, r, theta, parallel=True).sum()
        / names["a_18"](d, r)
        * b
        / np.sin(b)
    )
    across = d.length * np.cos(theta)
    assert abs(ratio) - 1 == pytest.approx((across / r) ** 2 / 12, rel=0.01)
    assert np.angle(ratio) == pytest.approx(d.wavenumber * across**2 / (12 * r), rel=0.01)


def test_the_two_boundaries_pass_near_850_mhz():
    (explorer,) = shown("06-boundary", Explorer)
    state = explorer.state | {"Frequency f": explorer.controls[0].values.index(850)}
    radian, fraunhofer = (readout.signal.value(state) for readout in explorer.readouts)
    assert radian == pytest.approx(fraunhofer, rel=0.02)


@pytest.mark.parametrize(("degrees", "roundest"), [(50, 2), (20, 6)])
@quotes("07-phase-and-energy", "50°$ that is near $kr = 2$, and at 20° near $kr = 6$")
def test_the_ellipse_is_roundest_where_chapter_7_says(degrees, roundest):
    x = np.linspace(0.5, 10, 500)
    f = UNIT.fields(x, np.radians(degrees))
    area = abs((f.e_r * f.e_theta.conj()).imag) / f.e_norm**2
    assert round(x[area.argmax()]) == roundest


@quotes("07-phase-and-energy", "Within 20° of the axis")
def test_within_20_degrees_of_the_axis_the_ellipse_is_roundest_at_twice_the_cotangent():
    theta = np.radians(np.linspace(0.5, 20, 40))
    ratio = np.linspace(0.8, 1.2, 401)[:, None]
    f = UNIT.fields(ratio * 2 / np.tan(theta), theta)
    area = abs((f.e_r * f.e_theta.conj()).imag) / f.e_norm**2
    assert abs(1 / ratio[area.argmax(axis=0)] - 1).max() < 0.05


def test_the_ellipses_semi_major_axis_is_between_the_length_and_the_rms_field():
    x, theta = np.geomspace(0.1, 30, 60)[:, None], np.radians(np.arange(91))
    f, turning = UNIT.fields(x, theta), np.exp(1j * np.radians(np.arange(180)))
    now = np.hypot(*(np.multiply.outer(e, turning).real for e in (f.e_r, f.e_theta)))
    ratio = now.max(axis=-1) / f.e_norm
    assert (ratio.min(), ratio.max()) == pytest.approx((np.sqrt(0.5), 1), rel=0.01)


def test_in_figure_1_the_error_depends_more_on_distance_than_on_angle():
    r, theta = np.geomspace(0.4, 1.6, 12)[:, None], np.radians(np.arange(0, 91, 5))
    error = Dipole(13.56e6, 0.5).error(r, theta).electric
    assert 5 * (error.max(axis=1) / error.min(axis=1)).max() < (error[0] / error[-1]).min()


def test_in_figure_2_the_rays_miss_most_near_broadside_and_half_as_much_twice_as_far():
    r, theta = np.geomspace(0.4, 0.8, 5)[:, None], np.radians(np.arange(181))

    def miss(r):
        return abs(r * np.exp(1j * theta) - 0.25) - (r - 0.25 * np.cos(theta))

    assert abs(miss(r)[:, [0, -1]]).max() < 1e-12
    assert abs(miss(r).argmax(axis=1) - 90).max() < 20
    np.testing.assert_allclose(miss(2 * r).max(1) / miss(r).max(1), 0.5, rtol=0.01)


def test_the_shells_of_energy_fall_back_only_close_in_and_then_leave_at_the_speed_of_light():
    x, phase = np.geomspace(0.05, 60, 4000), np.radians(np.arange(181))
    energy = enclosed(x, phase[:, None])

    def track(start):  # over half a period
        return np.array(
            [np.interp(np.interp(start, x, energy[0]), row, x) for row in energy]
        )

    def fall(radii):
        return (1 - radii / np.maximum.accumulate(radii)).max()

    assert fall(track(0.2)) > 0.3
    assert track(0.2)[-1] > 0.2
    assert max(fall(track(start)) for start in np.linspace(1, 6, 30)) < 0.05
    assert track(30)[-1] - 30 == pytest.approx(np.pi, rel=0.01)


def test_a_bare_rod_has_half_the_residual_error_of_a_uniform_current():
    factor = run("03-vector-potential").names["from_the_pieces"]
    assert 1 - factor(0.2) / factor(0.0) == pytest.approx(0.2**2 / 6 / 2, rel=0.01)


def test_the_boundary_of_exercise_6_5_is_near_7_for_1_percent_and_inside_1_for_20():
    boundary = run("06-boundary").names["by_walking_in"]
    assert round(boundary(0.01)) == 7
    assert boundary(0.2) < 1
