"""The integrals of equation (15.5): what the current and charge on one segment do to another.

Each segment has two Gauss points, at which its current is given. Where two segments are near,
the part of G that goes as 1/R is taken again, in closed form along one of them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.integration.kernel import turn
from hertzian.physics.integration.panels import gauss
from hertzian.physics.solver.geometry import along, closest, copies, foot, neighbours, norm

GAUSS = (1 + gauss(2)[0]) / 2  # fractions of a segment
# Each Gauss point's share of the current at the fraction t is SHARES · (1, t).
SHARES = np.linalg.inv(np.vander(GAUSS, increasing=True).T)
# Segments are near if their centres are within this many times their two lengths.
NEAR = 1.3
BLOCK = 2**17  # pairs of points at a time


def matrix(
    k: float,
    ends: Array,
    radii: tuple[Array, Array],
    ground: bool,
    currents: Any,
    slopes: Any,
    report: Callable[[float], None],
) -> Array:
    """Z over jη/4π: k ∫∫ f·f′ G − ∫∫ (∇·f)(∇·f′) G / k, where G = exp(−jkR)/R.

    Args:
        k: The wavenumber.
        ends: Of each segment, shaped (n, 2, 3).
        radii: Of each segment, as its current and as its charge see it.
        ground: Whether to add the images in z = 0.
        currents: Sparse (2n, unknowns): each function f at the Gauss points.
        slopes: Sparse (n, unknowns): by how much each f grows along each segment.
        report: Is told the fraction done.
    """
    from scipy.spatial.distance import cdist

    points = along(ends[:, None], GAUSS).reshape(-1, 3)
    steps = (ends[:, 1] - ends[:, 0]).repeat(2, axis=0) / 2
    soft = radii[0].repeat(2) ** 2 / 2
    z = np.zeros((currents.shape[1],) * 2, complex)
    width = max(16, BLOCK // len(points) // 2)
    for first in range(0, len(ends), width):
        rows = slice(2 * first, 2 * (first + width))
        vector, scalar = 0, 0
        for sign, flip in copies(ground):
            square = cdist(points, points[rows] * flip, "sqeuclidean")
            g = _green(k, np.sqrt(square + soft[:, None] + soft[rows]))
            pairs = g[::2] + g[1::2]
            scalar += (pairs[:, ::2] + pairs[:, 1::2]) * (-sign / (4 * k))
            vector += g * (steps @ (sign * k * flip * steps[rows]).T)
        _add(z, currents[rows], _times(currents.T, vector))
        _add(z, slopes[first : first + width], _times(slopes.T, scalar))
        report(min(1, (first + width) / len(ends)))

    for sign, flip in copies(ground):
        vector, scalar = _near(ends, flip, radii)
        close = (
            k * currents.T @ vector @ currents - slopes.T @ scalar @ slopes / k
        ).tocoo()
        z[close.row, close.col] += sign * close.data

    # The constant −jk that `_green` left out. Charges add up to zero, so it acts only through
    # ∫f, which we find from the charges: round a loop it is then exactly zero.
    middles = ends.mean(axis=1)
    moments = slopes.T @ (middles * [0, 0, np.sqrt(2)] if ground else middles - middles[0])
    z.imag -= k**2 * moments @ moments.T
    return z


def _green(k: float, r: Array) -> Array:
    """exp(−jkR)/R + jk. Without the constant, the radiation of a small loop keeps its digits."""
    x = k * r
    g = turn(x)
    if x.max() < 0.1:
        x2 = x * x
        g.imag = x * x2 / 6 * (1 - x2 / 20 * (1 - x2 / 42 * (1 - x2 / 72)))
    else:
        g.imag += x
    g *= 1 / r
    return g


def _add(z: Array, functions: Any, fields: Array) -> None:
    """Add functions.T @ fields.T, of which few rows are not zero."""
    used = np.unique(functions.indices)
    for row, values in zip(used, _times(functions[:, used].T, fields.T), strict=True):
        z[row] += values  # in place, which z[used] would not be


def _times(real: Any, values: Any) -> Array:
    """A real sparse matrix times a complex array, without making the matrix complex too."""
    return (real @ np.ascontiguousarray(values, complex).view(float)).view(complex)


def _near(ends: Array, flip: Array, radii: tuple[Array, Array]) -> tuple[Any, Any]:
    """What the two Gauss points miss of 1/R between near segments, for current and for charge."""
    from scipy.sparse import coo_array

    spans, middles = ends[:, 1] - ends[:, 0], ends.mean(axis=1)
    i, j = neighbours(middles, middles * flip, *2 * [NEAR * norm(spans)])
    vector, scalar = np.zeros((len(i), 2, 2)), np.zeros(len(i))
    for first in range(0, len(i), 2000):
        m, n = i[(rows := slice(first, first + 2000))], j[rows]
        a, b = ends[m], ends[n] * flip
        soft = [(r[m] ** 2 + r[n] ** 2) / 2 for r in radii]
        apart = along(a[:, None, None], GAUSS[:, None]) - along(b[:, None, None], GAUSS)
        rough = 0.25 / np.sqrt(np.vecdot(apart, apart) + soft[0][:, None, None])
        exact = _static(a, b, soft[0])
        vector[rows] = (exact - rough) * np.vecdot(spans[m], spans[n] * flip)[:, None, None]
        differ = soft[0] != soft[1]
        exact[differ] = _static(a[differ], b[differ], soft[1][differ])
        scalar[rows] = (exact - rough).sum(axis=(1, 2))
    half = np.where(i == j, 0.5, 1)
    row, column = np.broadcast_arrays(
        2 * i[:, None, None] + [[0], [1]], 2 * j[:, None, None] + [0, 1]
    )
    entries = (vector * half[:, None, None]).ravel(), (row.ravel(), column.ravel())
    upper = coo_array(entries, (2 * len(ends),) * 2)
    charges = coo_array((scalar * half, (i, j)), (len(ends),) * 2)
    return upper + upper.T, charges + charges.T


def _static(a: Array, b: Array, soft: Array) -> Array:
    """The mean of 1/√(R² + soft) over both segments, shared out to their Gauss points."""
    s, t = closest(a, b)
    sharp = norm(along(a, s) - along(b, t)) < 0.6 * norm(a[:, 1] - a[:, 0])
    means, (x, w) = np.empty((len(a), 2, 2)), gauss(4)
    means[~sharp] = _outer(a[~sharp], b[~sharp], soft[~sharp], (1 + x) / 2, w / 2)
    # Along a, the integrand is sharp only beside b's ends and where b passes, so cut it there.
    a, b, (x, w) = a[sharp], b[sharp], gauss(8)
    cuts = np.sort(np.c_[0 * s[sharp], foot(a, b[:, 0]), foot(a, b[:, 1]), s[sharp]])
    widths = np.diff(cuts, append=1)[..., None]
    x, w = 0.5 + x * (3 - x**2) / 4, w * 0.75 * (1 - x**2)  # crowded toward each cut
    nodes = (cuts[..., None] + widths * x).reshape(-1, 32), (widths * w).reshape(-1, 32)
    means[sharp] = _outer(a, b, soft[sharp], *nodes)
    return means


def _outer(a: Array, b: Array, soft: Array, t: Array, weights: Array) -> Array:
    """The same by the nodes `t` along a, and in closed form along b."""
    length = norm(b[:, 1] - b[:, 0])[:, None]
    direction = (b[:, 1] - b[:, 0]) / length
    offsets = np.stack([a[:, 0] - b[:, 0], a[:, 1] - a[:, 0]])
    ahead = np.vecdot(offsets, direction)[..., None]
    aside = offsets - ahead * direction
    s = ahead[0] + t * ahead[1]
    aside2 = sum((aside[0, :, c, None] + t * aside[1, :, c, None]) ** 2 for c in range(3))
    rho = np.sqrt(rho2 := soft[:, None] + aside2)
    plain = np.arcsinh((length - s) / rho) + np.arcsinh(s / rho)  # ∫ ds′/R, equation (15.6)
    # ∫ s′ ds′/R.
    first = np.sqrt((length - s) ** 2 + rho2) - np.sqrt(s**2 + rho2) + s * plain
    inner = np.stack([plain / length, first / length**2], axis=-1)
    return SHARES @ (np.stack([weights, weights * t], axis=-2) @ inner) @ SHARES.T
