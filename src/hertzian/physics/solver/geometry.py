"""Distances between points, straight pieces and solid bodies. Rows are taken one by one."""

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.integration.panels import MIRROR
from hertzian.physics.solver.parts import Body, Box


def copies(ground: bool) -> list[tuple[int, Array]]:
    """The metal, and its image if there is a floor: the current's sign, and the flip of space."""
    return [(1, np.ones(3)), (-1, MIRROR)][: 1 + ground]


def norm(vectors: Array) -> Array:
    return np.sqrt(np.vecdot(vectors, vectors))


def along(ends: Array, t: Array | float) -> Array:
    """The points a fraction `t` of the way along pieces shaped (..., 2, 3)."""
    return ends[..., 0, :] + np.asarray(t)[..., None] * (ends[..., 1, :] - ends[..., 0, :])


def foot(ends: Array, points: Array) -> Array:
    """The fraction of the way along each piece that is nearest to its point."""
    span = ends[..., 1, :] - ends[..., 0, :]
    return (np.vecdot(points - ends[..., 0, :], span) / np.vecdot(span, span)).clip(0, 1)


def closest(a: Array, b: Array) -> tuple[Array, Array]:
    """The fractions along two pieces at which they come nearest to each other."""
    u, v = a[:, 1] - a[:, 0], b[:, 1] - b[:, 0]
    across = u - v * (np.vecdot(u, v) / np.vecdot(v, v))[:, None]
    square = np.vecdot(across, across) + 1e-20 * np.vecdot(u, u)
    t = foot(b, along(a, (np.vecdot(b[:, 0] - a[:, 0], across) / square).clip(0, 1)))
    return foot(a, along(b, t)), t


def neighbours(a: Array, b: Array, reach_a: Array, reach_b: Array) -> tuple[Array, Array]:
    """The pairs i ≤ j of points a[i] and b[j] that are within the sum of their reaches."""
    from scipy.spatial.distance import cdist

    blocks = (slice(i, i + 256) for i in range(0, len(a), 256))
    near = np.vstack([cdist(a[i], b) < reach_a[i, None] + reach_b for i in blocks])
    i, j = np.nonzero(near)
    return i[i <= j], j[i <= j]


def bounds(body: Body) -> Array:
    """The least and the greatest x, y and z, shaped (2, 3)."""
    if isinstance(body, Box):
        return np.sort([body.corner, body.opposite], axis=0)
    half = np.array([body.diameter, body.diameter, body.thickness]) / 2
    return np.array([-half, half]) + [0, 0, body.z]


def clearance(body: Body, points: Array) -> Array:
    """The distance from the surface, negative in the metal."""
    if not isinstance(body, Box):
        return body.distance(np.hypot(points[..., 0], points[..., 1]) + 1j * points[..., 2])
    low, high = bounds(body)
    beyond = np.maximum(low - points, points - high)
    return norm(beyond.clip(0)) + beyond.max(axis=-1).clip(None, 0)


def onto(body: Body, point: Array) -> Array:
    """The point of the body that is nearest to one outside it."""
    if isinstance(body, Box):
        return point.clip(*bounds(body))
    plan = complex(*point[:2])
    core = body.nearest(at := np.array(abs(plan) + 1j * point[2]))
    at = core + (at - core) * body.rounding / max(abs(at - core), body.rounding)
    plan = at.real * np.exp(1j * np.angle(plan))
    return np.array([plan.real, plan.imag, at.imag])


def least_clearance(body: Body, ends: Array) -> Array:
    """The least `clearance` along each piece. Bodies are convex, so it has one minimum."""
    low, high = np.zeros(len(ends)), np.ones(len(ends))
    for _ in range(40):
        a, b = 0.55 * low + 0.45 * high, 0.45 * low + 0.55 * high
        left = clearance(body, along(ends, a)) < clearance(body, along(ends, b))
        low, high = np.where(left, low, a), np.where(left, b, high)
    return clearance(body, along(ends, low))


def gap(a: Body, b: Body) -> float:
    """The distance between two bodies. It is negative if they overlap."""
    if isinstance(a, Box) and isinstance(b, Box):
        beyond = np.maximum(bounds(a)[0] - bounds(b)[1], bounds(b)[0] - bounds(a)[1])
        return float(norm(beyond.clip(0)) + min(beyond.max(), 0))
    disc, other = (b, a) if isinstance(a, Box) else (a, b)
    assert not isinstance(disc, Box)
    nearest = np.array([0, 0, disc.z]).clip(*bounds(other))  # a disc is on the z axis
    return float(clearance(disc, nearest))
