"""A straight wire and the current on it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.checks import Array


@dataclass(frozen=True)
class Series:
    """A current that is known as a Legendre series over a wire, and so needs no fitting."""

    length: float
    terms: tuple[complex, ...]
    loop: complex = (
        0  # a further uniform current, which other wires carry round a closed loop
    )

    def __call__(self, s: Array) -> Array:
        return legendre.legval(2 * s / self.length - 1, self.terms) + self.loop


@dataclass(frozen=True)
class Wire:
    """A straight filament of current.

    Its charge follows from the current: it lies wherever the current changes, and at an
    end where current neither dies away nor passes on to another wire.

    >>> whip = Wire((0, 0, 0), (0, 0, 2), current=lambda s: 1 - s / 2)
    >>> whip.current_at([0, 1, 2]).real
    array([1. , 0.5, 0. ])

    Attributes:
        start: One end (x, y, z), m.
        end: The other end (x, y, z), m.
        current: Peak current flowing from `start` to `end`, A. It is a number, or a function of
            metres from `start`, which it gets as plain numbers. The function may have kinks and
            steps, and need not accept arrays.
        radius: Radius of the metal, m. It says where the metal is, and does not change the
            fields.
    """

    start: Any
    end: Any
    current: complex | Callable[[Any], Any] = 1.0
    radius: float = 0.0

    def __post_init__(self) -> None:
        for name in ("start", "end"):
            object.__setattr__(self, name, checks.point(name, getattr(self, name)))
        if self.start == self.end:
            raise ValueError(
                f"length must be positive, but start and end are both {self.end}"
            )
        object.__setattr__(self, "radius", checks.one("radius", self.radius, "m"))
        if self.radius < 0:
            raise ValueError(f"radius must not be negative, got {self.radius}")
        if not callable(self.current):
            current = checks.one("current", self.current, "A", complex)
            object.__setattr__(self, "current", current)

    @property
    def length(self) -> float:
        """Length, m."""
        return math.dist(self.start, self.end)

    def current_at(self, s: ArrayLike) -> Array:
        """The peak current in A at `s` metres from `start`, in the shape of `s`."""
        s = checks.finite("s", s, "m")
        values: Any = self.current
        if callable(self.current):
            try:
                values = self.current(s.copy())
            except (TypeError, ValueError):  # written for one number at a time
                values = np.frompyfunc(self.current, 1, 1)(s)
        values = checks.finite("current", values, "A", complex)
        if values.shape not in ((), s.shape):
            raise ValueError(f"current must give one value a position, got {values.shape}")
        return np.broadcast_to(values, s.shape)
