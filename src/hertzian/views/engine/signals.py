"""Values that depend on a widget's controls.

Python computes tables; a signal says how to select from them, interpolate, scale, add and
turn the phase. `js/signals.js` mirrors these few operations, so the browser needs no kernel
and holds no physics.
"""

from __future__ import annotations

import base64
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, Protocol, cast

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics.checks import Array

State = Mapping[str, float]  # each control's label, and its position
Spec = dict[str, Any]  # what is sent to the browser


class Signal:
    """A number or a row of numbers that may change when a control moves.

    Arithmetic works as in NumPy. A comparison is worth 1 or 0, and 0 where either side is NaN.
    """

    __array_ufunc__ = None  # so that array * signal comes to __rmul__
    __iter__ = None  # a row's length is not known until it is evaluated
    inputs: Sequence[Signal] = ()
    _last: tuple[State, Array] | None = None  # the positions that matter, and the row there

    def value(self, state: State) -> Array:
        """The row at `state`. It is kept until a control that it depends on moves."""
        return self._at(state)[1]

    def _at(self, state: State) -> tuple[State, Array]:
        if self._last is None or not self._last[0].items() <= state.items():
            with np.errstate(all="ignore"):
                row = self.compute(state)
            self._last = self._positions(state), row
        return self._last

    def _positions(self, state: State) -> State:
        """The part of `state` on which the row depends."""
        if (label := getattr(self, "label", None)) is not None:  # a control
            return {label: state[label]}
        positions: dict[str, float] = {}
        for one in self.inputs:
            positions.update(one._at(state)[0])
        return positions

    def compute(self, state: State) -> Array:
        raise NotImplementedError

    def spec(self) -> Spec:
        raise NotImplementedError

    def walk(self, seen: set[Signal] | None = None) -> Iterator[Signal]:
        """This signal and all that it depends on, once each, inputs first."""
        seen = set() if seen is None else seen
        if self not in seen:
            seen.add(self)
            for one in self.inputs:
                yield from one.walk(seen)
            yield self

    def __add__(self, other: Value) -> Signal:
        return Operation("add", self, other)

    def __mul__(self, other: Value) -> Signal:
        return Operation("multiply", self, other)

    def __pow__(self, exponent: Value) -> Signal:
        return Operation("power", self, exponent)

    def __rpow__(self, base: Value) -> Signal:
        return Operation("power", base, self)

    def __neg__(self) -> Signal:
        return self * -1

    def __sub__(self, other: Value) -> Signal:
        return self + -as_signal(other)

    def __rsub__(self, other: Value) -> Signal:
        return -self + other

    def __truediv__(self, other: Value) -> Signal:
        return self * as_signal(other) ** -1

    def __rtruediv__(self, other: Value) -> Signal:
        return self**-1 * other

    def __abs__(self) -> Signal:
        return Operation("abs", self)

    def __lt__(self, other: Value) -> Signal:
        return Operation("less", self, other)

    def __gt__(self, other: Value) -> Signal:
        return Operation("less", other, self)

    def __le__(self, other: Value) -> Signal:
        return Operation("atMost", self, other)

    def __ge__(self, other: Value) -> Signal:
        return Operation("atMost", other, self)

    def __invert__(self) -> Signal:
        return 1 - self

    def __or__(self, other: Value) -> Signal:
        return maximum(self, other)

    def __getitem__(self, index: Value) -> Signal:
        return Operation("take", self, index)

    __radd__, __rmul__, __and__ = __add__, __mul__, __mul__

    @property
    def real(self) -> Any:  # a Signal; Clock has a method of this name
        return Operation("real", self)

    @property
    def imag(self) -> Signal:
        return (self * -1j).real

    @property
    def angle(self) -> Signal:
        """The phase in degrees, from −180 to 180."""
        return Operation("angle", self)

    @property
    def known(self) -> Signal:
        """1 where this is a number, and 0 where it is NaN."""
        return abs(self) >= 0

    def conj(self) -> Signal:
        return self.real - 1j * self.imag

    def log10(self) -> Signal:
        return Operation("log10", self)

    def turned(self, degrees: Value) -> Signal:
        """Re(self · exp(j · degrees))."""
        return Operation("turn", self, degrees)

    def sum(self, every: int = 0) -> Signal:
        """The sum of the row, or of each run of `every` numbers in it."""
        return Operation("sum", self, every)

    def max(self, every: int = 0) -> Signal:
        return Operation("max", self, every)

    def min(self, every: int = 0) -> Signal:
        return -(-self).max(every)


Value = Signal | ArrayLike


def as_signal(value: Value) -> Signal:
    if isinstance(value, int | float | complex):
        return _constant(value)
    return value if isinstance(value, Signal) else Table(lambda: value)


@lru_cache(maxsize=1024, typed=True)
def _constant(number: complex) -> Signal:
    """Shared, so that it travels to the browser once."""
    return Table(lambda: number)


def single(values: ArrayLike) -> Array:
    """Round to the single precision in which tables travel, so that both sides agree."""
    array = np.asarray(values)
    return array.astype("<c8" if np.iscomplexobj(array) else "<f4")


def pack(array: ArrayLike) -> Spec:
    data = base64.b64encode(single(array).tobytes()).decode()
    return {"data": data, "complex": bool(np.iscomplexobj(array))}


class Stops(Protocol):
    """What a `Table` needs of a control."""

    label: str
    values: Sequence[Any]


class Table(Signal):
    """`function` of the controls' values, computed now for every combination of them."""

    def __init__(self, function: Callable[..., Any], *controls: Stops) -> None:
        self.controls, self.inputs = controls, cast(Sequence[Signal], controls)
        rows = [function(*row) for row in itertools.product(*(c.values for c in controls))]
        if len({np.shape(row) for row in rows}) > 1 or np.ndim(rows[0]) > 1:
            raise ValueError("function must return numbers, or rows that have one length")
        self.table = single(rows).reshape(*(len(c.values) for c in controls), -1)

    def compute(self, state: State) -> Array:
        row = self.table[tuple(int(state[c.label]) for c in self.controls)]
        return np.asarray(row * np.float64(1))

    def _positions(self, state: State) -> State:
        return {control.label: state[control.label] for control in self.controls}

    def spec(self) -> Spec:
        labels = [control.label for control in self.controls]
        return {"op": "table", "by": labels, "shape": self.table.shape, **pack(self.table)}


def _runs(row: Array, every: Array) -> Array:
    return row.reshape(-1, int(every[0]) or len(row))


class Operation(Signal):
    """Arithmetic on signals."""

    RULES: Mapping[str, Callable[..., Any]] = {
        "add": np.add,
        "multiply": np.multiply,
        "power": np.power,
        "turn": lambda phasor, degrees: (phasor * np.exp(1j * np.radians(degrees))).real,
        "abs": np.abs,
        "real": np.real,
        "angle": lambda row: np.angle(row + 0.0, deg=True),  # adding zero turns −0 into 0
        "log10": np.log10,
        "less": lambda a, b: 1.0 * (a < b),
        "atMost": lambda a, b: 1.0 * (a <= b),
        "maximum": np.maximum,
        "where": lambda test, yes, no: np.where(test > 0, yes, no),
        "take": lambda row, index: row[index.astype(int)],
        "join": lambda *rows: np.concatenate(rows),
        "outer": lambda slow, fast: np.outer(slow, fast).ravel(),
        "sum": lambda row, every: _runs(row, every).sum(axis=1),
        "max": lambda row, every: _runs(row, every).max(axis=1),
    }

    def __init__(self, op: str, *inputs: Value) -> None:
        self.op, self.inputs = op, tuple(map(as_signal, inputs))

    def __bool__(self) -> bool:
        if self.op in ("less", "atMost"):
            raise TypeError(
                "a signal is not known yet; use where, maximum, minimum, & or |"
            )
        return True

    def compute(self, state: State) -> Array:
        return self.RULES[self.op](*(one.value(state) for one in self.inputs))

    def spec(self) -> Spec:
        return {"op": self.op}


def where(test: Value, yes: Value, no: Value) -> Signal:
    return Operation("where", test, yes, no)


def maximum(first: Value, *others: Value) -> Signal:
    return Operation("maximum", first, maximum(*others)) if others else as_signal(first)


def minimum(*values: Value) -> Signal:
    return -maximum(*(-as_signal(value) for value in values))


def join(*values: Value) -> Signal:
    """One row made of several, end to end. A NaN among them breaks a line."""
    return Operation("join", *values)


def outer(slow: Value, fast: Value) -> Signal:
    """Every product of a number in `slow` and one in `fast`, as `np.outer(...).ravel()`."""
    return Operation("outer", slow, fast)
