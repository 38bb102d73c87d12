"""A number shown beside a widget. `js/format.js` writes it the same way."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal

from hertzian.translation.words import Label, phrase, shown
from hertzian.views.engine.signals import Signal, Spec, State


def show(value: float, decimals: int | None = None) -> str:
    """Three significant digits, or a fixed number of decimals."""
    if decimals is not None:
        fixed = Decimal(value).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)
        return f"{fixed or abs(fixed):f}".replace("-", "−")
    if value == 0:
        return "0"
    rounded = Context(prec=3, rounding=ROUND_HALF_UP).create_decimal(value)
    power = rounded.adjusted()
    text = f"{rounded:.{max(0, 2 - power)}f}" if -4 <= power < 6 else f"{rounded:.2e}"
    return text.replace("+", "").replace("-", "−")


def round_up(value: float, decimals: int | None = None) -> float:
    """The least number that `show` prints in full and that is not below `value`."""
    exact = Decimal(f"{value:.5e}")  # a table's last digit must not turn 0.3 into 0.301
    place = exact.adjusted() - 2 if decimals is None else -decimals
    return float(exact.quantize(Decimal(1).scaleb(place), ROUND_CEILING))


def with_unit(number: str, unit: str) -> str:
    return number + unit if unit in ("", "°") else f"{number} {shown(unit)}"


@dataclass(frozen=True)
class Readout:
    """A labelled value. With `words`, it shows the text of the first limit not exceeded.

    `up` rounds upward, as befits a safe distance. `unknown` stands for NaN.
    """

    label: str
    signal: Signal
    unit: str = ""
    decimals: int | None = None
    words: Mapping[float, str] = field(default_factory=dict)
    up: bool = False
    unknown: str = "outside the table"

    def text(self, state: State) -> str:
        value = float(self.signal.value(state)[0])
        if math.isnan(value):
            return shown(self.unknown)
        for limit, words in self.words.items():
            if value <= limit:
                return shown(words)
        if math.isinf(value):
            return phrase("never")
        value = round_up(value, self.decimals) if self.up else value
        return with_unit(show(value, self.decimals), self.unit)

    def labels(self) -> Iterator[Label]:
        yield from [(self.label, "readout"), (self.unit, "unit")]
        for text in [*self.words.values(), self.unknown]:
            yield text, f"in place of a value of “{self.label}”"

    def spec(self) -> Spec:
        words = [(min(limit, 1e300), shown(text)) for limit, text in self.words.items()]
        return {
            "label": shown(self.label),
            "unit": shown(self.unit),
            "decimals": self.decimals,
            "words": words,
            "up": self.up,
            "unknown": shown(self.unknown),
        }
