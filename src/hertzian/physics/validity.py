"""The point-source formulas measured against the finite source that they stand for."""

import math
from collections.abc import Callable, Sequence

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


def compare(approximate: Sequence[Array], exact: Sequence[Array]) -> Errors:
    """The errors of two sets of r, θ and φ components, taken in the order of `Fields`."""
    miss, right = Fields(*map(np.subtract, approximate, exact)), Fields(*exact)
    return Errors(miss.e_norm / right.e_norm, abs(miss.b_phi) / abs(right.b_phi))


def last_crossing(
    error: Callable[[Array, Array], Errors],
    k: float,
    length: float,
    tolerance: float,
    pattern: Callable[[float], float] = math.sin,
) -> float:
    """`search` at every angle. Far out, the formulas lack pattern(b)/b, with b = k length/2."""
    b = k * length / 2
    if b >= math.pi or b / pattern(b) - 1 >= tolerance:  # the residual error, (8.6)
        return math.inf
    return search(
        lambda r: np.max(error(r[:, None], ANGLES), (0, 2)), k, length / 2, tolerance
    )


def search(
    worst: Callable[[Array], Array], k: float, size: float, tolerance: float
) -> float:
    """The last distance at which the error `worst(r)` falls to `tolerance`, or `math.inf`.

    The source reaches to r = `size`, where the error is taken to be too large. The error is
    not monotonic in r, so this scans every distance before it narrows down.
    """
    if tolerance < EXACT:
        raise ValueError(f"tolerance must be at least {EXACT:g}, got {tolerance:g}")

    def bracket(near: float, far: float, count: int) -> tuple[float, float]:
        r = np.geomspace(near, far, count)
        last = np.flatnonzero(np.r_[True, worst(r[1:]) > tolerance])[-1]
        return r[last], r[last + 1] if last + 1 < count else math.inf

    near, far = size, 1e4 * max(1 / k, 2 * size)
    near, far = bracket(near, far, round(40 * math.log10(far / near)))
    while 1 + 1e-6 < far / near < math.inf:
        near, closer = bracket(near, far, 9)
        far = min(closer, far)
    return float(far)


def spread(rho: Array, z: Array, charges: Array) -> Array:
    """The Λ of (12.8), in m², for rings of charge that have opposite twins at −z."""
    return np.sum(charges * z * (z**2 / 6 - rho**2 / 4)) / np.sum(charges * z)
