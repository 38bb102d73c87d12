"""Energy in motion round the dipole, at x = kr and at the phase ωt of its current.

Power is in units of the mean radiated power, and energy in what is radiated in one radian.
"""

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.checks import Array


def swing(x: ArrayLike) -> Array:
    """The phasor, at 2ω, of the power through a sphere: P_out = 1 + Re(swing exp(2jωt)).

    Equation (7.6) starts its clock at a crest of H, where this is 1 − j/x³.
    """
    x = checks.positive("x", x, "")
    h = (1 / x**2 + 1j / x) * np.exp(-1j * x)  # (29)
    return (1 - 1j / x**3) * (h / abs(h)) ** 2


def enclosed(x: ArrayLike, phase: ArrayLike) -> Array:
    """The energy inside a sphere, apart from a constant. The arguments broadcast.

    It falls by what flows out, which is the integral of (7.6) over ωt. Its mean grows outward
    by the mean energy of (27)–(29) in a shell, which is 1 + 1/x² + 3/2x⁴.
    """
    x, phase = checks.positive("x", x, ""), np.asarray(phase)
    mean = x - 1 / x - 1 / (2 * x**3)
    gone = phase + (swing(x) * np.exp(2j * phase) / 2j).real
    return mean - gone
