"""The stream function of the dipole's electric field, whose contours are its field lines."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.checks import Array


class StreamTerms(NamedTuple):
    """The radial factor of the stream function, split by the term of E_θ that it gives."""

    radiation: Array
    induction: Array
    static: Array


def stream_terms(x: ArrayLike) -> StreamTerms:
    """Equation (4.8) at x = kr. The three parts add up to (1 − j/x) exp(−jx)."""
    from scipy.special import exp1

    x = checks.positive("x", x, "")
    wave, tail = np.exp(-1j * x), exp1(1j * x)
    return StreamTerms(radiation=wave, induction=tail, static=-1j * wave / x - tail)


def polar_terms(x: Array) -> StreamTerms:
    """The three terms in the bracket of (27). The first two are the bracket of (29)."""
    return StreamTerms(radiation=1j / x, induction=1 / x**2, static=-1j / x**3)


def radial_terms(x: Array) -> StreamTerms:
    """What Gauss's law adds to twice the bracket of (28) for each of `polar_terms`, by (4.7)."""
    return StreamTerms(*(2 * term * np.exp(1j * x) / x**2 for term in stream_terms(x)))
