"""The boxes that the calculators share. A drive is a peak value, and a limit is RMS."""

import math
from collections.abc import Sequence

from hertzian.physics.constants import MU0
from hertzian.views.engine.controls import Choice, Number

ROOT_2 = math.sqrt(2)


def length(
    label: str,
    start: float,
    low: float = 1e-5,
    only: tuple[Choice, Sequence[str]] | None = None,
) -> Number:
    return Number(label, start, low, 200, "m", only=only)


def megahertz(start: float) -> Number:
    return Number("Frequency", start, 1e-5, 3000, "MHz")


def kilovolts(start: float) -> Number:
    return Number("Voltage", start, 0.001, 10_000, "kV peak", also={"kV RMS": ROOT_2})


def amperes(label: str, start: float, low: float) -> Number:
    return Number(label, start, low, 200_000, "A peak", also={"A RMS": ROOT_2})


def e_limit(start: float) -> Number:
    return Number("Limit for E", start, 1e-6, 1e6, "V/m RMS")


def h_limit(start: float) -> Number:
    return Number("Limit for H", start, 1e-9, 1e5, "A/m RMS", also={"µT RMS": 1e-6 / MU0})
