"""Fields of point current elements."""

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.constants import C
from hertzian.physics.integration.kernel import Kernel, one_element
from hertzian.physics.results import CartesianFields

__all__ = ["element_fields", "one_element"]


def element_fields(
    frequency: float, positions: ArrayLike, moments: ArrayLike, points: ArrayLike
) -> CartesianFields:
    """Sum the fields (27)–(29) of point current elements: equation (9.2).

    The sum stands for a wire only at some distance from it, and gives no warning closer in.
    For N ≤ 100,000 equal elements Δ apart on a straight wire of up to half a wavelength, the
    error at a distance d is at most 300 N² exp(−2πd/Δ) + (Δ/d)²/4 + 2/N², wherever that is
    below 0.1: equation (9.7). It does not cover the nulls of a longer wire, or closed loops.
    `Antenna` chooses the elements for you.

    >>> e, b = element_fields(13.56e6, [[0, 0, 0]], [[0, 0, 0.5]], points=[1, 0, 0])
    >>> abs(e).round(1)
    array([ 0. ,  0. , 50.7])

    Args:
        frequency: Frequency, Hz.
        positions: Where the elements are, shaped (n, 3), m.
        moments: Current times length of each, as complex vectors shaped (n, 3), A·m.
        points: Where the fields are wanted, shaped (..., 3), m.

    Returns:
        Peak E (V/m) and B (T), each shaped like `points`, with NaN on an element.
    """
    k = 2 * np.pi * checks.one_positive("frequency", frequency, "Hz") / C
    positions = checks.vectors("positions", positions, "m").reshape(-1, 3)
    moments = checks.vectors("moments", moments, "A*m", complex).reshape(-1, 3)
    if len(moments) != len(positions):
        raise ValueError(
            f"moments must have one row for each of the {len(positions)} positions, "
            f"got {len(moments)}"
        )
    points = checks.vectors("points", points, "m")
    fields = Kernel(k, positions, moments, 0 * moments)(points.reshape(-1, 3))
    return CartesianFields(*fields.reshape(2, *points.shape))
