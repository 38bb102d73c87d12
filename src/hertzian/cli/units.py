"""Read a quantity as an engineer types it. Pint knows the units; ambiguity is refused."""

import math
import re
import unicodedata
from functools import cache
from typing import Any

QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\W\d_]+|%|°|)")
EXAMPLES = {
    "Hz": "a frequency, such as 13.56MHz",
    "m": "a length, such as 50cm",
    "A": "a peak current, such as 200mA",
    "degree": "an angle, such as 90 or 1.2rad",
    "": "a tolerance, such as 1% or 0.01",
}
# Pint takes rpm for a frequency, and any pure number for an angle. These are what is meant.
ONLY = {"Hz": ("hertz",), "degree": ("degree", "radian"), "": ("percent", "ppm")}


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def parse(text: str, unit: str) -> float:
    """The value of `text` in `unit`, a key of EXAMPLES. A bare number is in that unit."""
    import pint

    wanted = f"give {EXAMPLES[unit]}"
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").strip()
    if "," in plain:
        raise ValueError(f"the comma in '{text}' is ambiguous; use a decimal point only")
    match = QUANTITY.fullmatch(plain)
    if not match or any(unicodedata.category(letter) == "No" for letter in text):
        raise ValueError(f"cannot read '{text}'; {wanted}")
    value, typed = float(match[1]), match[2]
    if typed:
        try:
            quantity = _registry().Quantity(value, _registry().Unit(typed))
            if not str(quantity.units).endswith(ONLY.get(unit, "")):
                raise pint.DimensionalityError(typed, unit)
            value = float(quantity.m_as(unit))
        except pint.DimensionalityError:
            raise ValueError(f"'{text}' has the wrong dimension; {wanted}") from None
        except (pint.PintError, ValueError):
            raise ValueError(
                f"the unit in '{text}' is unknown or ambiguous (capitals matter); {wanted}"
            ) from None
    if not math.isfinite(value):
        raise ValueError(f"'{text}' is too large")
    return value
