import math

import numpy as np
import pytest

from hertzian import EPS0, MU0, C, Dipole
from reference import assert_matches, rows

NEVER = math.inf
TABLE = {  # l/λ: the least r/l for 0.1, 1, 5 and 10 %
    0.0001: [22.357, 7.062, 3.142, 2.207],
    0.01: [19.024, 6.824, 3.119, 2.199],
    0.05: [NEVER, 5.752, 2.909, 2.130],
    0.1: [NEVER, NEVER, 2.590, 1.903],
    0.2: [NEVER, NEVER, NEVER, 1.935],
}


def test_exact_fields_match_the_reference():
    for row in rows("uniform"):
        assert_matches(
            row, *Dipole(row.frequency, row.length).exact_fields(row.r, row.theta), 1e-8
        )


def test_beside_a_slow_wire_are_the_fields_of_coulomb_and_of_biot_and_savart():
    d, r = Dipole(1, 1), np.array([1e-3, 0.1, 5])
    f, slant = d.exact_fields(r, np.pi / 2), np.hypot(r, 0.5)
    np.testing.assert_allclose(
        f.e_theta, d.charge / (4 * np.pi * EPS0 * slant**3), rtol=1e-8
    )
    np.testing.assert_allclose(f.b_phi, MU0 / (4 * np.pi * r * slant), rtol=1e-8)


def test_the_whole_wire_is_nan():
    e_r = Dipole(1e6, 1).exact_fields([0.2, 0.5, 0.6], [[0], [np.pi]]).e_r
    assert np.isnan(e_r).tolist() == [[True, True, False]] * 2


@pytest.mark.parametrize("size", TABLE)
def test_valid_beyond_matches_the_table(size):
    found = [Dipole(C, size).valid_beyond(t) / size for t in (0.001, 0.01, 0.05, 0.1)]
    assert found == pytest.approx(TABLE[size], rel=5e-4)


def test_one_percent_goes_out_of_reach_at_the_known_length():
    reachable, too_long, far_too_long = Dipole(C, [0.0776, 0.0778, 2.3]).valid_beyond()
    assert reachable < 10
    assert too_long == far_too_long == math.inf


@pytest.mark.parametrize("seed", range(4))
def test_the_error_meets_the_tolerance_from_valid_beyond_onward(seed):
    rng = np.random.default_rng(seed)
    tolerance = 10 ** rng.uniform(-4, -1)
    d = Dipole(C, rng.uniform(0.3, 0.75) * tolerance**0.5)
    r = d.valid_beyond(tolerance) * np.r_[0.995, np.geomspace(1.005, 1e4, 150)]
    worst = np.max(d.error(r[:, None], np.linspace(0, np.pi, 77)), axis=(0, 2))
    assert worst[0] > tolerance > worst[1:].max()


def test_the_error_has_its_two_limits_and_ignores_the_current():
    assert Dipole(1, 1, 0).error(100, 0) == pytest.approx([0.5e-4, 0.5e-4], rel=1e-3)
    floor = Dipole(C, 1 / (2 * np.pi)).error(1e4, [0, np.pi]).magnetic
    assert floor == pytest.approx([0.0429, 0.0429], abs=5e-5)


def test_the_far_error_is_one_over_kr_broadside_and_total_on_the_axis():
    d = Dipole(C, 1e-4)
    assert d.far_error(100 / d.wavenumber, [np.pi / 2, 0]).electric == pytest.approx(
        [0.01, 1], 1e-3
    )


@pytest.mark.parametrize("bad", [0, -0.1, 1, np.nan, "1%"])
def test_a_bad_tolerance_is_named(bad):
    with pytest.raises(ValueError, match="tolerance"):
        Dipole(1e6, 1).valid_beyond(bad)
