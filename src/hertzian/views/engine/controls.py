"""What the reader moves. A control is also a signal: its own value."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from hertzian.physics.checks import Array
from hertzian.translation.words import Label, phrase, shown
from hertzian.views.engine.readout import show, with_unit
from hertzian.views.engine.signals import (
    Signal,
    Spec,
    State,
    Value,
    as_signal,
    maximum,
    minimum,
    pack,
    single,
)

Span = tuple[float, float]


def slug(text: str) -> str:
    """The name by which a link knows a control or a choice."""
    plain = unicodedata.normalize("NFKC", text).lower()
    return "-".join(re.findall("[a-z0-9]+", plain) or re.findall(r"\w+", plain))


class Control(Signal):
    """A form element. Its position is a number from `ends[0]` to `ends[1]`."""

    kind = ""

    def __init__(self, label: str, unit: str, start: float, ends: Span) -> None:
        if not ends[0] <= start <= ends[1]:
            raise ValueError(f"start of {label!r} must be within {ends}, got {start}")
        self.label, self.unit, self.start, self.ends = label, unit, start, ends

    def text(self, position: float) -> str:
        return with_unit(f"{position:g}", self.unit)

    def ignored(self, state: State) -> bool:
        return False

    def labels(self) -> Iterator[Label]:
        yield from [(self.label, "control"), (self.unit, "unit")]

    def compute(self, state: State) -> Array:
        return np.array([state[self.label]], float)

    def spec(self) -> Spec:
        return {"op": "control", "label": self.label}

    def form(self) -> Spec:
        shared = {"label": self.label, "unit": self.unit, "ends": self.ends}
        return {"kind": self.kind, "key": slug(self.label), **shared}


class Discrete(Control):
    """A control with a list of values, over which a `Table` can be computed."""

    def __init__(self, label: str, unit: str, values: Sequence[Any], start: int) -> None:
        super().__init__(label, unit, start, (0, len(values) - 1))
        self.values = values

    def numbers(self) -> Array:
        return single(self.values)

    def compute(self, state: State) -> Array:
        return self.numbers()[[int(state[self.label])]].astype(float)

    def spec(self) -> Spec:
        shape = (len(self.values), 1)
        return {"op": "table", "by": [self.label], "shape": shape, **pack(self.numbers())}

    def form(self) -> Spec:
        return super().form() | {"texts": [self.text(i) for i in range(len(self.values))]}


class Slider(Discrete):
    """A slider that stops at each of `values`, and opens at the one nearest `start`."""

    kind = "slider"

    def __init__(
        self, label: str, values: Iterable[Any], start: float, unit: str = ""
    ) -> None:
        values = list(values)
        if len(values) < 2:
            raise ValueError(f"values of {label!r} must hold at least two stops")
        super().__init__(label, unit, values, int(abs(np.array(values) - start).argmin()))

    def text(self, position: float) -> str:
        number = show(float(self.values[int(position)]))
        plain = "." in number and "e" not in number
        return with_unit(number.rstrip("0").rstrip(".") if plain else number, self.unit)

    def form(self) -> Spec:
        return super().form() | {"stops": [float(f"{value:.6g}") for value in self.values]}


class Toggle(Discrete):
    """A check box, worth 1 when ticked and 0 when not."""

    kind = "toggle"

    def __init__(self, label: str, start: bool = True) -> None:
        super().__init__(label, "", [False, True], int(start))

    def text(self, position: float) -> str:
        return phrase("on") if position else phrase("off")

    def form(self) -> Spec:
        return super().form() | {"stops": ["off", "on"]}


class Choice(Discrete):
    """A list to pick from. A `Table` gets the option's text; as a signal it is its index."""

    kind = "choice"

    def __init__(self, label: str, options: Iterable[str], start: str = "") -> None:
        options = list(options)
        if len({slug(option) for option in options}) < max(2, len(options)):
            raise ValueError(f"options of {label!r} must be two or more different words")
        super().__init__(label, "", options, options.index(start or options[0]))

    def numbers(self) -> Array:
        return single(np.arange(len(self.values)))

    def text(self, position: float) -> str:
        return shown(self.values[int(position)])

    def labels(self) -> Iterator[Label]:
        yield from super().labels()
        yield from ((option, f"option of “{self.label}”") for option in self.values)

    def is_(self, option: str) -> Signal:
        """1 while `option` is picked, and 0 otherwise."""
        return abs(self - self.values.index(option)) < 0.5

    def form(self) -> Spec:
        return super().form() | {"stops": [slug(option) for option in self.values]}


class Number(Control):
    """A box for any number from `low` to `high`. It can scale a signal or feed a `Lookup`.

    `also` holds other units that may be typed, each with its worth in the box's own. With
    `only`, a choice and some of its options, the box is disabled while another is picked.
    """

    kind = "number"

    def __init__(
        self,
        label: str,
        start: float,
        low: float,
        high: float,
        unit: str,
        whole: bool = False,
        also: Mapping[str, float] | None = None,
        only: tuple[Choice, Sequence[str]] | None = None,
    ) -> None:
        super().__init__(label, unit, start, (low, high))
        self.whole, self.also = whole, also or {}
        self.only: tuple[str, list[int]] | None = None
        if only:
            self.only = only[0].label, [only[0].values.index(option) for option in only[1]]

    def ignored(self, state: State) -> bool:
        return self.only is not None and state[self.only[0]] not in self.only[1]

    def labels(self) -> Iterator[Label]:
        yield from super().labels()
        yield from ((unit, "unit") for unit in self.also)

    def form(self) -> Spec:
        own = {"whole": self.whole, "also": self.also, "only": self.only}
        return super().form() | own | {"start": self.start}


class Timer(Control):
    """A time that runs from `low` to `high` in `seconds` and repeats, with pause and scrub."""

    kind = "clock"

    def __init__(
        self,
        label: str,
        start: float,
        low: float,
        high: float,
        unit: str,
        seconds: float = 6,
    ) -> None:
        super().__init__(label, unit, start, (low, high))
        self.seconds = seconds
        self.step = 10.0 ** np.floor(np.log10((high - low) / 100))

    def form(self) -> Spec:
        return super().form() | {"seconds": self.seconds, "step": self.step}


class Clock(Timer):
    """The phase ωt in degrees."""

    def __init__(self, start: float = 40) -> None:
        super().__init__("Time ωt", start, 0, 360, "°", seconds=4.8)

    def real(self, phasor: Value) -> Signal:
        """What a meter would read now: Re(phasor · exp(jωt))."""
        return as_signal(phasor).turned(self)


class Coordinate(Control):
    """One of a probe's two coordinates. It has no form element: the panel moves it."""

    kind = "coordinate"

    def text(self, position: float) -> str:
        return with_unit(show(position), self.unit)

    def labels(self) -> Iterator[Label]:
        yield from ()


class Probe:
    """A point that the reader drags within `x` and `y`, and within `r` of the origin.

    `x`, `y` and `r` are signals, and so is `theta`: degrees from the upward axis, from −180 to
    180, positive on the right.
    """

    def __init__(
        self,
        label: str,
        start: Span,
        x: Span,
        y: Span,
        r: Span | None = None,
        unit: str = "",
    ) -> None:
        self.label = label
        self.controls = across, up = (
            Coordinate(f"{label} across", unit, start[0], x),
            Coordinate(f"{label} up", unit, start[1], y),
        )
        place = up + 1j * across
        self.x: Signal = across
        self.y: Signal = up
        self.r, self.theta = abs(place), place.angle
        if r:
            self.r = minimum(maximum(self.r, r[0]), r[1])
            self.x, self.y = self.r.turned(self.theta - 90), self.r.turned(self.theta)
