"""The usual functions, for signals. Each is built from the few operations that a browser has."""

from collections.abc import Iterable
from functools import reduce
from operator import add

import numpy as np

from hertzian.views.engine.signals import Signal, Value, as_signal


def cos(degrees: Value) -> Signal:
    return as_signal(1).turned(degrees)


def sin(degrees: Value) -> Signal:
    return as_signal(-1j).turned(degrees)


def arccos(x: Signal) -> Signal:
    """In degrees."""
    return (x + 1j * (1 - x * x) ** 0.5).angle


def lag(radians: Signal) -> Signal:
    """exp(−j · radians)."""
    degrees = radians * (180 / np.pi)
    return cos(degrees) - 1j * sin(degrees)


def ln(x: Signal) -> Signal:
    return x.log10() * np.log(10)


def total(terms: Iterable[Signal]) -> Signal:
    return reduce(add, terms)


def norm(*components: Signal) -> Signal:
    """The length of a vector whose components are real or complex."""
    return total(abs(part) ** 2 for part in components) ** 0.5
