"""A level floor of soil, concrete or water, and how it reflects a plane wave."""

import math
from dataclasses import dataclass

import numpy as np

from hertzian.physics import checks
from hertzian.physics.checks import Array
from hertzian.physics.constants import EPS0


@dataclass(frozen=True)
class Soil:
    """A uniform, non-magnetic material that fills z < 0. Give it to an `Antenna` as `ground`.

    >>> Soil(permittivity=13, conductivity=0.005).relative(14e6).real
    13.0

    Attributes:
        permittivity: Relative permittivity, 1 or more.
        conductivity: Conductivity, S/m.
    """

    permittivity: float
    conductivity: float

    def __post_init__(self) -> None:
        for name, unit, least in [("permittivity", "", 1), ("conductivity", "S/m", 0)]:
            vars(self)[name] = value = checks.one(name, getattr(self, name), unit)
            if value < least:
                relative = "; it is relative to that of air" * least
                raise ValueError(f"{name} must be {least} or more, got {value:g}{relative}")

    def relative(self, frequency: float) -> complex:
        """The complex relative permittivity at a frequency in Hz: equation (16.1)."""
        omega = 2 * math.pi * checks.one_positive("frequency", frequency, "Hz")
        return complex(self.permittivity, -self.conductivity / (omega * EPS0))


def upward(n: complex, u: Array) -> Array:
    """√(n² − u²) for a wave that dies away from the floor. Its cut runs straight down from n."""
    return np.exp(-0.25j * np.pi) * np.sqrt(-1j * (u - n)) * np.sqrt(u + n)


def image_strength(epsilon: complex) -> complex:
    """The limit of Γ_TM for ever finer waves: equation (16.5)."""
    return (epsilon - 1) / (epsilon + 1)


def beyond_the_image(epsilon: complex, w: Array, w1: Array) -> tuple[Array, Array]:
    """Γ_TE and Γ_TM of (16.3) and (16.4), less what the image gives. No large terms cancel."""
    te = 2 * w / (w + w1) - 2 / (epsilon + 1)
    return te, -2 * epsilon * image_strength(epsilon) / ((w + w1) * (epsilon * w + w1))
