"""The plane waves of chapter 11. Lengths are in wavelengths."""

import numpy as np

from hertzian.physics.checks import Array


def ripple(u: float, along: Array, z: Array) -> Array:
    """The wave above a plane on which it has u periods in a wavelength."""
    w = np.sqrt(1 - u**2) if u < 1 else -1j * np.sqrt(u**2 - 1)  # (11.1)
    return np.exp(-2j * np.pi * (u * along + w * z))
