"""Add up, along the wires, what a floor of soil reflects beyond their image."""

from collections.abc import Callable

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.integration import lattice, quadrature
from hertzian.physics.integration.merging import levels
from hertzian.physics.integration.panels import Panels
from hertzian.physics.soil.table import FARTHEST, Table

PAIRS = 4096  # point-element pairs at a time


class Reflection:
    """`images` are the wires' images in a metal floor."""

    def __init__(self, k: float, epsilon: complex, images: Panels) -> None:
        self.k, self.epsilon, self.levels = k, epsilon, levels(images, np.pi / k)
        self.ends = images.ends.reshape(-1, 3)
        self.table: Table | None = None

    def reaches(self, points: Array) -> Array:
        """kR from each point to the farthest corner of the images' box."""
        low, high = self.ends.min(axis=0), self.ends.max(axis=0)
        return self.k * np.linalg.norm(np.maximum(points - low, high - points), axis=1)

    def __call__(self, points: Array, rough: bool) -> Array:
        """E and B, shaped (2, points, 3). With `rough`, they are good to about 1e-3."""
        fields, left = np.zeros((2, len(points), 3), complex), np.ones(len(points), bool)
        if not len(points):
            return fields
        table, k = self._table(self.reaches(points).max()), self.k

        def element(k: float, moment: Array, separation: Array, loop: Array) -> Array:
            return table.fields(k, moment + loop, separation, rough)

        served = lattice.serving(k, self.levels[0], points, [1e-5])
        for counts, far in served if rough else []:
            elements = lattice.gathered(counts[0], *self.levels[0].elements(8))
            fields[:, far & left] = _summed(element, k, points[far & left], elements)
            left &= ~far
        for panels in self.levels:
            waves = int(np.ceil(k * (panels.high - panels.low).max()))
            order, waiting = waves + (2 if rough else 5), np.flatnonzero(left)
            elements = panels.elements(order)
            for rows in np.array_split(
                waiting, len(waiting) * len(panels.low) // 10**5 + 1
            ):
                near, gap = quadrature.survey(panels, points[rows])
                ready = gap.all(axis=1) if panels is self.levels[-1] else ~near.any(axis=1)
                rows, near = rows[ready], near[ready]
                found = _summed(
                    element, k, points[rows], elements, near.repeat(order, axis=1)
                )
                quadrature.add_graded(
                    found, k, panels, points[rows], near, order + 1, element
                )
                fields[:, rows], left[rows] = found, False
        return fields

    def _table(self, reach: float) -> Table:
        if self.table is None or self.table.reach < min(reach, FARTHEST):
            panels = self.levels[-1]
            lowest = max(-self.k * self.ends[:, 2].max(), 0)
            finest = 1e-4 * self.k * (panels.high - panels.low).min()
            self.table = Table(self.epsilon, lowest, finest, min(4 * reach, FARTHEST))
        return self.table


def _summed(
    element: Callable[[float, Array, Array, Array], Array],
    k: float,
    points: Array,
    elements: tuple[Array, Array, Array],
    omit: Array | None = None,
) -> Array:
    """At each point, the sum over the elements, without the pairs in `omit`."""
    positions, moments, loops = elements
    total, step = np.zeros((2, len(points), 3), complex), PAIRS // len(positions) + 1
    for rows in (slice(i, i + step) for i in range(0, len(points), step)):
        each = element(k, moments, points[rows, None] - positions, loops)
        if omit is not None and omit[rows].any():
            each[:, omit[rows]] = 0
        total[:, rows] = each.sum(axis=2)
    return total
