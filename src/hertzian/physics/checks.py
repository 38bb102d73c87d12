"""Argument checks. Each returns the argument in SI, or raises an error that names it.

A bare number is taken to be in `unit`, and a Pint quantity is converted to it.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


class AccuracyWarning(UserWarning):
    """A result is less accurate than was asked for, or than its source claims.

    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     region = keep_out(Loop(85e3, 0.25), e_limit=1)
    >>> caught[0].category.__name__
    'AccuracyWarning'
    """


@contextmanager
def collected() -> Iterator[list[str]]:
    """A list that holds the texts of the accuracy warnings, once the block has ended."""
    texts: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AccuracyWarning)
        yield texts
    texts += [str(one.message) for one in caught if one.category is AccuracyWarning]


def numbers(name: str, value: Any, unit: str, kind: type = float) -> Array:
    """Copy `value` into an array of `kind`, which is float or complex, in `unit`."""
    plain = _magnitudes(name, value, unit)
    try:
        array = np.asarray(plain)
    except ValueError:
        raise ValueError(f"{name} must be a number or a regular array of numbers") from None
    if array.dtype.kind not in ("iufc" if kind is complex else "iuf"):
        what = "a number" if kind is complex else "a real number"
        raise ValueError(f"{name} must be {what} or an array of them, got {value!r:.60}")
    return array.astype(kind)


def _magnitudes(name: str, value: Any, unit: str) -> Any:
    """`value` with each Pint quantity in it converted. NumPy would just drop the units."""
    if isinstance(value, float | int):
        return value
    if isinstance(value, list | tuple):
        return [_magnitudes(name, item, unit) for item in value]
    if hasattr(value, "m_as"):
        # Root units keep the radian, so they tell rpm from Hz, and degrees from percent.
        given, wanted = (type(value)(1, u).to_root_units() for u in (value.units, unit))
        decibels = not unit and type(value)(0, value.units).to_root_units().magnitude
        if given.units != wanted.units or decibels:
            what = f"in units of {unit}" if unit else "a pure number"
            raise ValueError(f"{name} must be {what}, got {value.units:D}")
        return value.m_as(unit)
    if isinstance(value, np.ndarray) and any(hasattr(value, a) for a in ("unit", "units")):
        raise ValueError(f"{name} has units that are not Pint's; give plain SI numbers")
    array = np.asarray(value)
    boxed = array.ndim and array.dtype == object  # as are a table's nullable columns
    return _magnitudes(name, array.tolist(), unit) if boxed else array


def require(name: str, array: Array, good: Array, what: str) -> Array:
    """Return `array` if `good` holds throughout; otherwise report the first offender."""
    if not good.all():
        raise ValueError(f"{name} must be {what}, got {array[~good].flat[0]}")
    return array


def finite(name: str, value: ArrayLike, unit: str, kind: type = float) -> Array:
    array = numbers(name, value, unit, kind)
    return require(name, array, np.isfinite(array), "finite")


def positive(name: str, value: ArrayLike, unit: str) -> Array:
    array = numbers(name, value, unit)
    return require(name, array, np.isfinite(array) & (array > 0), "positive and finite")


def one(name: str, value: ArrayLike, unit: str, kind: type = float) -> Any:
    """A single finite number. It is a float unless it has an imaginary part."""
    array = finite(name, value, unit, kind)
    if array.ndim:
        raise ValueError(f"{name} must be a single number, got shape {array.shape}")
    return array.item() if array.imag else array.real.item()


def one_positive(name: str, value: float, unit: str) -> float:
    return one(name, positive(name, value, unit), unit)


def boolean(name: str, value: object) -> bool:
    """True or False. 1 and 0 pass too, but "no" does not, which Python takes for true."""
    if not isinstance(value, int | np.integer | np.bool_) or value not in (0, 1):
        is_soil = hasattr(value, "permittivity")
        soil = "; only an Antenna takes a Soil, with currents from NEC" * is_soil
        raise ValueError(f"{name} must be True or False, got {value!r:.60}{soil}")
    return bool(value)


def fraction(name: str, value: float) -> float:
    value = one_positive(name, value, "")
    if value >= 1:
        raise ValueError(f"{name} must be a fraction below 1 (0.01 is 1 %), got {value}")
    return value


def distance(r: ArrayLike) -> Array:
    """Distances from the origin. NaN passes, so that a caller can mask part of a grid."""
    array = numbers("distance r", r, "m")
    good = ~(array < 0) & ~np.isinf(array)
    return require("distance r", array, good, "finite and not negative")


def angle(theta: ArrayLike) -> Array:
    array = numbers("angle theta", theta, "radian")
    return require("angle theta", array, ~np.isinf(array), "finite")


def point(name: str, value: ArrayLike) -> tuple[float, ...]:
    array = finite(name, value, "m")
    if array.shape != (3,):
        raise ValueError(f"{name} must be one point (x, y, z), got shape {array.shape}")
    return tuple(array.tolist())


def vectors(name: str, value: ArrayLike, unit: str, kind: type = float) -> Array:
    """Finite Cartesian vectors, shaped (..., 3)."""
    array = finite(name, value, unit, kind)
    if array.shape == (0,):
        return array.reshape(0, 3)
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name} must have shape (..., 3), got {array.shape}")
    return array
