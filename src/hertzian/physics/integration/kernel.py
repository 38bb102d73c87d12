"""Equation (9.1), summed over many elements and arranged for speed.

With lengths in units of 1/k, an element m at s gives at p, with R = p − s and x = |R|,

    E ∝ −j a m + j h m + j (a − 3h) (m·R) R / x²,        B ∝ h m × R,

where a = exp(−jx)/x and h = a (1/x² + j/x). The first term of E is −jωA. The others come
from the charges at the element's ends, and are left out for a current that flows in a loop.

Multiplying out R = p − s turns each sum over elements into a matrix product, done on blocks
that stay in the processor's cache. That costs digits where R is small beside s, so such
pairs are summed one by one.
"""

from typing import Any

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.constants import ETA, MU0
from hertzian.physics.integration.panels import clusters
from hertzian.physics.integration.threads import one_thread
from hertzian.physics.results import CartesianFields

GROUP = 1024  # elements in one group
APART = 1000  # element spacings of empty space that begin another group
PAIRS = 2**19  # point-element pairs given to a group at a time
BLOCK = 2**17  # bytes in one array of a block
CLOSE = 0.03  # R over s; beyond it the rounding error is below 1e-12
ROUGH = (1e-6, 100)  # the range of x in which single precision neither overflows nor drifts


@np.errstate(divide="ignore", invalid="ignore")
def one_element(
    k: float, moment: Array, separation: Array, loop: Array | float = 0.0
) -> CartesianFields:
    """Equation (9.1) as it is written. `loop` is a further moment that carries no charge."""
    r = np.linalg.norm(separation, axis=-1, keepdims=True)
    x, outward = k * r, separation / r
    wave = k**2 * np.exp(-1j * x) / (4 * np.pi)
    along = np.sum(moment * outward, axis=-1, keepdims=True) * outward
    across = moment - along
    radial = 2 * (1 / x**2 - 1j / x**3)
    polar = 1 / x**2 + 1j * (1 / x - 1 / x**3)
    return CartesianFields(
        e=ETA * wave * (radial * along - polar * across - 1j / x * loop),
        b=MU0 * wave * (1 / x**2 + 1j / x) * np.cross(moment + loop, outward),
    )


def add_rows(total: Array, rows: Array, fields: Array) -> None:
    """Add fields[:, i] to total[:, rows[i]]. The rows are sorted, and may repeat."""
    distinct, starts = np.unique(rows, return_index=True)
    total[:, distinct] += np.add.reduceat(fields, starts, axis=1)


class Kernel:
    """A set of elements, ready to be summed at any points."""

    def __init__(self, k: float, positions: Array, moments: Array, loops: Array) -> None:
        steps = np.linalg.norm(np.diff(positions, axis=0), axis=1)
        label = clusters(
            positions, APART * np.median(steps[steps > 0]) if steps.any() else 0
        )
        sites = (np.flatnonzero(label == index) for index in np.unique(label))
        self.parts = [
            site[i : i + GROUP] for site in sites for i in range(0, len(site), GROUP)
        ]
        self.groups = [Group(k, positions[i], moments[i], loops[i]) for i in self.parts]

    @one_thread()
    def __call__(self, points: Array, omit: Any = None, rough: bool = False) -> Array:
        """E and B shaped (2, points, 3), without the (point, element) pairs in `omit`.

        `rough` allows single precision, which is twice as fast.
        """
        total = np.zeros((2, len(points), 3), complex)
        for part, group in zip(self.parts, self.groups, strict=True):
            step = PAIRS // max(len(part), 256)
            for rows in (slice(i, i + step) for i in range(0, len(points), step)):
                skip = None if omit is None else omit[rows].take(part, axis=1)
                total[:, rows] += group(points[rows], skip, rough)
        return total


class Group:
    """As many elements as fit in the cache."""

    def __init__(self, k: float, positions: Array, moments: Array, loops: Array) -> None:
        self.k, self.positions, self.moments, self.loops = k, positions, moments, loops
        self.centre = np.median(positions, axis=0)
        self.unit = max(abs(moments).max(), abs(loops).max()) or 1.0
        s = k * (positions - self.centre)
        m, both = moments / self.unit, (moments + loops) / self.unit
        self.s2 = np.sum(s * s, axis=1)
        self.for_x2 = np.array([*(-2 * s.T), np.ones(len(s)), self.s2])
        self.tables = (
            np.vstack([m.T, -np.sum(m * s, axis=1)]),
            both,
            np.hstack([m, both, np.cross(both, s)]),
            np.c_[s, np.ones(len(s))],
        )

    def __call__(self, points: Array, omit: Array | None, rough: bool) -> Array:
        p = self.k * (points - self.centre)
        lifted = np.column_stack([p, np.einsum("ij,ij->i", p, p), np.ones(len(p))])
        size, reach = np.sqrt([self.s2.max(), lifted[:, 3].max()])
        rough = rough and ROUGH[0] < size * CLOSE and size + reach < ROUGH[1]
        real, kind = map(np.dtype, ("f4", "c8") if rough else ("f8", "c16"))
        limit = np.maximum(CLOSE**2 * self.s2, rough * ROUGH[0] ** 2)
        for_along, for_a, for_h, for_g = (t.astype(kind, order="C") for t in self.tables)
        linear = lifted[:, [0, 1, 2, 4]].astype(real)

        close = np.zeros((len(p), len(limit)), bool)
        a, h, g = (np.empty((len(p), columns), complex) for columns in (3, 9, 4))
        step = BLOCK // kind.itemsize // max(len(limit), 8)
        for rows in (slice(i, i + step) for i in range(0, len(p), step)):
            x2 = lifted[rows] @ self.for_x2
            skip = np.less_equal(x2, limit, out=close[rows])
            skip = skip if omit is None else skip | omit[rows]
            x2[skip] = 1
            x = np.sqrt(x2, dtype=real)
            u = 1 / x
            u[skip] = 0
            wave, u = turn(x), u.astype(kind)
            wave *= u
            a[rows] = wave @ for_a
            curl = (u + 1j) * u
            curl *= wave
            h[rows] = curl @ for_h
            curl *= -3  # from here on in place, as (a − 3h) (m·R)/x²
            curl += wave
            curl *= np.square(u, out=u)
            curl *= (linear[rows] @ for_along.view(real)).view(kind)
            g[rows] = curl @ for_g

        e = 1j * ETA * (h[:, :3] - a + g[:, 3:] * p - g[:, :3])
        b = MU0 * (np.cross(h[:, 3:6], p) - h[:, 6:])
        total = np.array([e, b]) * (self.unit * self.k**2 / (4 * np.pi))
        if close.any():
            point, i = np.nonzero(close if omit is None else close & ~omit)
            apart = points[point] - self.positions[i]
            fields = one_element(self.k, self.moments[i], apart, self.loops[i])
            add_rows(total, point, np.array(fields))
        return total


def turn(x: Array) -> Array:
    """exp(−jx), by the functions that NumPy computes fastest in each precision."""
    wave = np.empty(x.shape, np.result_type(x, 1j))
    if x.dtype == np.float32:
        wave.real, wave.imag = np.cos(x), np.sin(-x)
    else:
        tan = np.tan(x * -0.5)
        twice = 2 / (1 + tan * tan)
        wave.real, wave.imag = twice - 1, twice * tan
    return wave
