import tracemalloc

import numpy as np
import pytest

from hertzian import C, element_fields
from hertzian.physics.elements import one_element
from reference import assert_matches, miss, rows


def test_an_element_pointing_anywhere_matches_the_reference():
    rng = np.random.default_rng(0)
    for row in rows("point"):
        if row.theta:
            along, across, _ = np.linalg.qr(rng.normal(size=(3, 3)))[0]
            sin, cos, place = np.sin(row.theta), np.cos(row.theta), rng.normal(size=3)
            outward, polar = sin * across + cos * along, cos * across - sin * along
            f = element_fields(
                row.frequency, [place], [row.length * along], place + row.r * outward
            )
            assert_matches(
                row, f.e @ outward, f.e @ polar, f.b @ np.cross(along, across), 1e-9
            )


@pytest.mark.parametrize(("spread", "offset"), [(0.3, 0), (1e-4, 0), (30, 0), (0.3, 1e4)])
def test_the_fast_sum_agrees_with_the_readable_formula(spread, offset):
    rng = np.random.default_rng(1)
    positions = offset + spread * rng.normal(size=(300, 3))
    moments = rng.normal(size=(300, 3)) + 1j * rng.normal(size=(300, 3))
    gaps = spread * 10 ** rng.uniform(-7, 2, (2100, 1)) * rng.normal(size=(2100, 3))
    points = positions[rng.integers(300, size=2100)] + gaps
    fast = element_fields(C, positions, moments, points)
    readable = one_element(2 * np.pi, moments, points[:, None] - positions)
    for ours, right in zip(fast, readable, strict=True):
        assert miss(ours, right.sum(axis=1)) < 1e-10


@pytest.mark.parametrize("count", [1, 3])
def test_a_point_on_an_element_is_nan_alone(count):
    positions = np.eye(3)[:count] * 0.1
    for field in element_fields(1e8, positions, positions, [positions[0], [1, 2, 3]]):
        assert np.isnan(field).tolist() == [[True] * 3, [False] * 3]


def test_results_are_shaped_like_the_points():
    for points, shape in [([1, 2, 3], (3,)), (np.ones((2, 4, 3)), (2, 4, 3)), ([], (0, 3))]:
        assert element_fields(1e8, [[0, 0, 0]], [[0, 0, 1]], points).h.shape == shape
    assert not element_fields(1e8, [], [], [1, 2, 3]).e.any()


@pytest.mark.parametrize(
    ("name", "bad"),
    [
        ("frequency", 0),
        ("frequency", [1e6, 2e6]),
        ("positions", [[0, 0]]),
        ("moments", np.ones((2, 3))),
        ("moments", [[np.nan, 0, 0]]),
        ("points", [[1, 2, 3], [1, 2]]),
        ("points", [np.inf, 0, 0]),
    ],
)
def test_a_bad_argument_is_named(name, bad):
    good = {
        "frequency": 1e8,
        "positions": [[0, 0, 0]],
        "moments": [[0, 0, 1]],
        "points": [1, 1, 1],
    }
    with pytest.raises(ValueError, match=name):
        element_fields(**good | {name: bad})


def test_memory_does_not_grow_with_points_times_elements():
    rng = np.random.default_rng(2)
    points, positions = rng.normal(size=(100_000, 3)), rng.normal(size=(100, 3))
    tracemalloc.start()
    f = element_fields(C, positions, positions, points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (
        peak - f.e.nbytes - f.b.nbytes < 20e6
    )  # all the pairs at once would be 160 MB an array
