"""What chapter 12 says and does not show."""

import numpy as np
import pytest

from hertzian import EPS0, C, Disc, Electrodes, Rod, Sphere, Toroid, solve
from hertzian.views import plates
from prose_numbers import quotes
from reading import run

FLOATING, EARTHED = plates.DRIVES


def test_the_rim_adds_about_a_third_to_the_moment_of_close_plates():
    moment = plates.stored("moment")[60, 2, FLOATING][0]
    assert moment / (EPS0 * np.pi * 0.3**2) == pytest.approx(4 / 3, abs=0.05)


def test_what_the_widget_is_said_to_show():
    moment, valid = plates.stored("moment"), plates.stored("valid")
    assert (
        moment[60, 2, FLOATING] < moment[60, 5, FLOATING] < 1.15 * moment[60, 2, FLOATING]
    )
    assert moment[60, 5, EARTHED] > 3 * moment[60, 5, FLOATING]
    assert min(plates.GAPS, key=lambda gap: valid[40, gap, FLOATING][0]) == 40
    assert valid[40, 40, FLOATING] < 4 * 0.44


# A shape with its underside at a height; its diameter is 1 m.
SHAPES = [
    lambda z: Toroid(1, 0.002, z + 0.001),
    lambda z: Toroid(1, 0.45, z + 0.225),
    lambda z: Disc(1, 0.01, z + 0.005),
    lambda z: Sphere(1, z + 0.5),
    lambda z: Rod(1, 30, z + 15),
]


@quotes("12-electrodes", "stand nine times the", "from nine times the")
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("height", [0.002, 100])
def test_nine_times_the_largest_dimension_is_enough(shape, height):
    still = Electrodes(1e-3, 1, shape(height), ground=True)
    rho, z = still.outlines[0].T
    fastest = Electrodes(C / (35.01 * still.size), 1, shape(height), ground=True)
    for e in (Electrodes(fastest.frequency / 100, 1, still.live, ground=True), fastest):
        assert e.valid_beyond(0.01) < 9 * 2 * max(rho.max(), z.max())


def test_thin_rings_need_nearly_all_of_it_and_unequal_electrodes_need_more():
    assert Electrodes(50, 1, SHAPES[0](0.002), ground=True).valid_beyond(0.01) > 8.6
    unequal = Electrodes(50, 1, Sphere(0.2, 0.2), Disc(1, 0.02, -0.2))
    assert unequal.valid_beyond(0.01) > 20
    assert unequal.valid_beyond(0.001) / unequal.valid_beyond(0.01) == pytest.approx(
        10, rel=0.1
    )


@quotes("12-electrodes", "six times greater")
def test_the_press():
    names = run("12-electrodes").names
    assert round(names["press"].moment / names["floating"].moment) == 6
    rise = abs(names["solved"].current((0, 0, 0))) / (names["omega"] * names["leftover"])
    assert 2 < names["rise"] < rise < 3
    assert names["for_h"].reach == pytest.approx(10.8, rel=0.02)  # by finite volumes


def test_the_shipped_plates_are_what_the_library_gives():
    case = 10, 40, plates.DRIVES[0]
    for name, row in plates.solve(*case).items():
        stored = plates.stored(name)[case][: np.size(row)]
        np.testing.assert_allclose(stored, np.ravel(row), rtol=3e-3)


def test_the_law_gives_the_discs_distance_and_the_workbench_the_same_press():
    names = run("12-electrodes").names
    assert names["by_law"] == pytest.approx(names["discs"].valid_beyond(0.01), rel=0.01)
    checked = solve(27.12e6, names["parts"], ground=True)
    assert checked.current() == pytest.approx(names["solved"].current(), rel=1e-3)
