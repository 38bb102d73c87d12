"""How near a structure may be to resonance. Each function gives an s, which is 1 there."""

import numpy as np

from hertzian.physics.constants import EPS0, C
from hertzian.views.engine.signals import Signal

PER_METRE = 1.6e-6  # H/m: a straight wire 2000 times as long as it is thick


def of_leads(omega: Signal, path: Signal, capacitance: Signal) -> Signal:
    """The s of (10.2): the leads' inductance against the capacitance."""
    return omega**2 * (PER_METRE * path) * capacitance


def of_standing_wave(omega: Signal, path: Signal) -> Signal:
    """The first term of s′ in (10.6): the current's growth away from the generator."""
    return (omega / C * path) ** 2 / 2


def of_strap(omega: Signal, width: Signal, height: Signal) -> Signal:
    """The second term of s′: an earthed plate's capacitance to the floor, across its strap."""
    return omega**2 * PER_METRE * EPS0 * (np.pi * width**2 / 4 + 4 * width * height)
