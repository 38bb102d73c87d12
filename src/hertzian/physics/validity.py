"""The short-dipole formulas measured against the finite wire that they stand for."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import Array
from hertzian.physics.results import Errors, Fields
from hertzian.physics.wire import Wire

EXACT = 1e-8  # the accuracy of the exact fields
ANGLES = np.radians(np.arange(91))  # the other hemisphere is the mirror image
BESIDE_AXIS = 1e-30  # radians


def unit_current_fields(frequency: Array, length: Array, r: Array, theta: Array) -> Fields:
    """Fields of a uniform current of 1 A on the z axis. The arguments broadcast."""
    sources = np.broadcast(frequency, length)
    which = np.arange(sources.size).reshape(sources.shape)
    which, r, theta = np.broadcast_arrays(which, r, theta)
    which = np.where(np.isnan(r + theta), -1, which)
    out = np.full((3, *r.shape), complex(np.nan, np.nan))
    for index, (f, l) in enumerate(sources):
        here = which == index
        sin, cos = np.sin(theta[here]), np.cos(theta[here])
        points = r[here][:, None] * np.stack([sin, 0 * sin, cos], axis=-1)
        e, b = Antenna(f, [Wire((0, 0, -l / 2), (0, 0, l / 2))]).fields(points, EXACT)
        out[:, here] = e[:, 0] * sin + e[:, 2] * cos, e[:, 0] * cos - e[:, 2] * sin, b[:, 1]
    return Fields(*out)


def off_axis(theta: ArrayLike) -> Array:
    """Move θ = 0 just off the axis, where the ratio of two vanishing B fields is defined."""
    theta = checks.angle(theta)
    return np.where(abs(theta) < BESIDE_AXIS, BESIDE_AXIS, theta)


def compare(approximate: Fields, exact: Fields) -> Errors:
    miss = Fields(*(a - b for a, b in zip(approximate, exact, strict=True)))
    return Errors(miss.e_norm / exact.e_norm, abs(miss.b_phi) / abs(exact.b_phi))


def last_crossing(
    error: Callable[[Array, Array], Errors], k: float, length: float, tolerance: float
) -> float:
    """The last distance at which the error, at its worst angle, falls to `tolerance`.

    The error is not monotonic in r, so this scans every distance before it narrows down.
    """
    half = k * length / 2
    if half >= math.pi or half / math.sin(half) - 1 >= tolerance:  # the floor, (8.6)
        return math.inf
    if tolerance < EXACT:
        raise ValueError(f"tolerance must be at least {EXACT:g}, got {tolerance:g}")

    def bracket(near: float, far: float, count: int) -> tuple[float, float]:
        r = np.geomspace(near, far, count)
        worst = np.max(error(r[1:, None], ANGLES), axis=(0, 2))
        last = np.flatnonzero(np.r_[True, worst > tolerance])[-1]
        return r[last], r[last + 1] if last + 1 < count else math.inf

    # At the wire's end the exact field is infinite, so the error there is 100 %.
    near, far = length / 2, 1e4 * max(1 / k, length)
    near, far = bracket(near, far, round(40 * math.log10(far / near)))
    while 1 + 1e-6 < far / near < math.inf:
        near, closer = bracket(near, far, 9)
        far = min(closer, far)
    return float(far)
