"""Argument checks. Each returns the argument as an array, or raises an error that names it."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


class AccuracyWarning(UserWarning):
    """A result is less accurate than was asked for, or than its source claims."""


def numbers(name: str, value: ArrayLike, kind: type = float) -> Array:
    """Copy `value` into an array of `kind`, which is float or complex."""
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} must be a number or a regular array of numbers") from None
    if array.dtype.kind not in ("iufc" if kind is complex else "iuf"):
        what = "a number" if kind is complex else "a real number"
        raise ValueError(f"{name} must be {what} or an array of them, got {value!r:.60}")
    return array.astype(kind)


def require(name: str, array: Array, good: Array, what: str) -> Array:
    """Return `array` if `good` holds throughout; otherwise report the first offender."""
    if not good.all():
        raise ValueError(f"{name} must be {what}, got {array[~good].flat[0]}")
    return array


def finite(name: str, value: ArrayLike, kind: type = float) -> Array:
    array = numbers(name, value, kind)
    return require(name, array, np.isfinite(array), "finite")


def positive(name: str, value: ArrayLike) -> Array:
    array = numbers(name, value)
    return require(name, array, np.isfinite(array) & (array > 0), "positive and finite")


def one_positive(name: str, value: float) -> float:
    array = positive(name, value)
    if array.ndim:
        raise ValueError(f"{name} must be a single number, got shape {array.shape}")
    return float(array)


def fraction(name: str, value: float) -> float:
    value = one_positive(name, value)
    if value >= 1:
        raise ValueError(f"{name} must be a fraction below 1 (0.01 is 1 %), got {value}")
    return value


def distance(r: ArrayLike) -> Array:
    """Distances from the origin. NaN passes, so that a caller can mask part of a grid."""
    array = numbers("distance r", r)
    good = ~(array < 0) & ~np.isinf(array)
    return require("distance r", array, good, "finite and not negative")


def angle(theta: ArrayLike) -> Array:
    array = numbers("angle theta", theta)
    return require("angle theta", array, ~np.isinf(array), "finite")


def vectors(name: str, value: ArrayLike, kind: type = float) -> Array:
    """Finite Cartesian vectors, shaped (..., 3)."""
    array = finite(name, value, kind)
    if array.shape == (0,):
        return array.reshape(0, 3)
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name} must have shape (..., 3), got {array.shape}")
    return array
