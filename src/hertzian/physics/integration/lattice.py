"""Stand a small lattice of elements in for many, as seen from well outside their box.

The field of an element is a smooth function of where in the box it is, so it is an interpolation
between elements at the lattice's nodes. Each element hands its moment to them in those shares.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.polynomial import chebyshev

from hertzian.physics.checks import Array
from hertzian.physics.integration.panels import Panels

CLEARANCES = (8, 3, 1)  # from which each lattice serves, in half lengths of the box
FEWEST = 100  # points that repay the making of one


def serving(
    k: float, panels: Panels, points: Array, errors: Sequence[float]
) -> Iterator[tuple[Array, Array]]:
    """Each lattice that is much smaller than `panels`, and which of the points it serves.

    It is given as the nodes along each axis, in a row for each of the `errors` aimed at.
    """
    if len(points) < FEWEST or panels.misfit.max() > 1e-7 * abs(panels.series).max():
        return
    ends = panels.ends.reshape(-1, 3)
    low, high = ends.min(axis=0), ends.max(axis=0)
    halves = (high - low) / 2
    gap = np.linalg.norm(np.maximum(low - points, points - high).clip(0), axis=1)
    for clearance in halves.max() * np.array(CLEARANCES):
        rate = np.arcsinh(clearance / np.maximum(halves, 1e-12 * clearance))
        counts = np.ceil(-np.log(errors)[:, None] / rate + 1.4 * k * halves)
        # A pass that had no more nodes along some axis could not show the last one's error there.
        counts[1:] = np.maximum(counts[1:], counts[:-1] + (halves > 1e-12 * clearance))
        small = counts.prod(axis=1).mean() < 1.5 * len(panels.low)
        if small and np.count_nonzero(gap > clearance) >= FEWEST:
            yield counts.astype(int), gap > clearance


def gathered(
    counts: Array, positions: Array, moments: Array, loops: Array
) -> tuple[Array, Array, Array]:
    """Positions, moments and loop moments on a lattice of Chebyshev nodes."""
    low, high = positions.min(axis=0), positions.max(axis=0)
    middle, halves = (low + high) / 2, (high - low) / 2
    inside = (positions - middle) / np.where(halves > 0, halves, 1)
    nodes = [chebyshev.chebpts1(count) for count in counts]
    x, y, z = (
        chebyshev.chebvander(at, len(t) - 1)
        @ np.linalg.inv(chebyshev.chebvander(t, len(t) - 1))
        for at, t in zip(inside.T, nodes, strict=True)
    )
    plan = (x[:, :, None] * y[:, None]).reshape(len(x), -1)
    both = np.c_[moments, loops].astype(complex).view(float)
    shares = np.stack([plan.T @ (both * column[:, None]) for column in z.T], axis=1)
    shares = shares.reshape(-1, 12).view(complex)
    places = np.stack(np.meshgrid(*nodes, indexing="ij"), axis=-1).reshape(-1, 3)
    return middle + halves * places, shares[:, :3], shares[:, 3:]
