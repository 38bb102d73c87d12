"""Cut wires into panels on each of which the current is a polynomial.

Gauss quadrature converges quickly only on smooth integrands. So every kink and step of the
current is found once, here, and becomes the edge of a panel.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from hertzian.physics.checks import Array
from hertzian.physics.wire import Series, Wire

EPS = float(np.finfo(float).eps)
MIRROR = np.array([1, 1, -1])  # in the floor
DEGREE = 13
SURVEY = 4096  # least samples an antenna: a feature of the current that fits between two is missed
FIT_LEVELS = (1e-13, 1e-9, 1e-6, 1e-3, np.inf)  # tried in turn, for a noisy current

gauss = cache(legendre.leggauss)
NODES = gauss(DEGREE + 1)[0]
FIT = np.linalg.inv(legendre.legvander(NODES, DEGREE))
PROBES = np.linspace(-1, 1, 17)


class Panels(NamedTuple):
    """Straight pieces of wire, one in each row."""

    origin: Array  # the start of the wire that the panel is cut from
    direction: Array
    low: Array  # the panel's ends, in metres from the origin
    high: Array
    series: Array  # Legendre coefficients of the current
    misfit: Array  # the most by which the series misses the current, A
    loop: Array  # a further uniform current, which other panels carry round a closed loop

    def take(self, rows: slice | Array) -> "Panels":
        return Panels(*(column[rows] for column in self))

    def at(self, t: Array) -> Array:
        """The points at `t`, which runs from −1 to 1 along each panel: (panels, t, 3)."""
        s = (self.high + self.low)[:, None] / 2 + (self.high - self.low)[:, None] / 2 * t
        return self.origin[:, None] + s[..., None] * self.direction[:, None]

    @property
    def ends(self) -> Array:
        """The two ends of each panel: (panels, 2, 3)."""
        return self.at(np.array([-1.0, 1.0]))

    def elements(self, order: int) -> tuple[Array, Array, Array]:
        """Positions, moments and loop moments of `order` Gauss elements on each panel.

        Terms of the series that so few elements cannot carry are left out, not aliased.
        """
        t, weights = gauss(order)
        series = self.series[:, :order]
        current = series @ legendre.legvander(t, series.shape[1] - 1).T
        steps = (weights * (self.high - self.low)[:, None] / 2)[..., None]
        steps = steps * self.direction[:, None]
        moments, loops = current[..., None] * steps, self.loop[:, None, None] * steps
        return self.at(t).reshape(-1, 3), moments.reshape(-1, 3), loops.reshape(-1, 3)

    def images(self, strength: complex = 1) -> "Panels":
        """The images in a perfect conductor at z = 0, mirrored and reversed, times `strength`."""
        return self._replace(
            origin=self.origin * MIRROR,
            direction=self.direction * MIRROR,
            series=-strength * self.series,
            loop=-strength * self.loop,
        )

    def with_images(self, strength: complex = 1) -> "Panels":
        return Panels(*map(np.concatenate, zip(self, self.images(strength), strict=True)))


def clusters(points: Array, gap: float) -> Array:
    """Number the groups that the points fall into, when cut at each `gap` along an axis."""
    order = points.argsort(axis=0)
    steps = np.diff(np.sort(points, axis=0), axis=0, prepend=-np.inf) > gap
    slabs = np.take_along_axis(steps.cumsum(axis=0), order.argsort(axis=0), axis=0)
    return np.unique(slabs @ (len(points) + 1) ** np.arange(3), return_inverse=True)[1]


def cut(wires: Sequence[Wire], longest: float) -> Panels:
    """Panels no longer than `longest` that cover the wires."""
    rows: list[tuple[object, ...]] = []
    spacing = min(sum(wire.length for wire in wires) / SURVEY, longest / 256)
    for wire in wires:
        direction = np.subtract(wire.end, wire.start) / wire.length
        known = wire.current
        if isinstance(known, Series) and known.length == wire.length <= longest:
            series = np.array(known.terms + (0,) * (DEGREE + 1 - len(known.terms)))
            rows.append((wire.start, direction, 0.0, wire.length, series, 0.0, known.loop))
            continue
        tries = (_pieces(wire, longest, spacing, level) for level in FIT_LEVELS)
        rows += [
            (wire.start, direction, *piece, 0.0) for piece in next(filter(None, tries))
        ]
    return Panels(*(np.array(column) for column in zip(*rows, strict=True)))


def _pieces(
    wire: Wire, longest: float, spacing: float, level: float
) -> list[tuple[float, float, Array, float]]:
    """Walk along the wire, taking the longest piece that fits. Empty if that stalls."""
    length = wire.length
    count = int(np.ceil(length / longest))
    if not callable(wire.current):
        edges, series = np.linspace(0, length, count + 1), np.zeros(DEGREE + 1, complex)
        series[0] = wire.current
        return [(a, b, series, 0.0) for a, b in zip(edges[:-1], edges[1:], strict=True)]

    grain = 4 * EPS * length  # positions closer than this cannot be told apart
    samples = max(32, round(length / spacing))
    survey = (np.arange(samples) + 0.5) * length / samples
    surveyed = wire.current_at(survey)
    allowed = level * max(float(abs(surveyed).max()), np.finfo(float).tiny)

    def fit(low: float, high: float) -> tuple[float, float, Array, float] | None:
        middle, half = (high + low) / 2, (high - low) / 2
        probes = PROBES * max(0, 1 - grain / half)
        values = wire.current_at(middle + half * np.r_[NODES, probes])
        mean = values[: DEGREE + 1].mean()
        series = FIT @ (values[: DEGREE + 1] - mean)
        series[0] += mean
        inside = slice(*np.searchsorted(survey, [low + grain, high - grain]))
        t = np.r_[probes, (survey[inside] - middle) / half]
        known = np.r_[values[DEGREE + 1 :], surveyed[inside]]
        fitted = legendre.legvander(t, DEGREE) @ np.c_[series.real, series.imag]
        misfit = float(abs(fitted @ [1, 1j] - known).max())
        blur = float(abs(values - mean).max()) * 4 * grain / half  # from rounding positions
        if half <= 4 * grain:
            return low, high, np.r_[mean, np.zeros(DEGREE)], 0.0
        return (low, high, series, misfit) if misfit <= allowed + blur else None

    pieces: list[tuple[float, float, Array, float]] = []
    low, step = 0.0, length / count
    while low < length:
        if len(pieces) > 100 + (5000 + count) * low / length:
            return []
        high = length if low + 1.001 * step >= length else low + step
        piece, good = fit(low, high), low
        if piece is None:
            while piece is None or high - good > grain:
                middle = (good + high) / 2
                if trial := fit(low, middle):
                    piece, good = trial, middle
                else:
                    high = middle
        pieces.append(piece)
        low = piece[1]
    return pieces
