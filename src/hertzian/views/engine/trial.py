"""The check on a function that the reader writes: it says which case fails, and why."""

import copy
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from hertzian.physics.checks import Array
from hertzian.translation.words import Label, phrase, shown
from hertzian.views.engine.answer import TOLERANCE, out_by, usual_slips
from hertzian.views.engine.browser import Bundle, building_site

Function = Callable[..., Any]
LEAST_ENTRY = 0.01  # a smaller entry is judged as if it were this fraction of the greatest


def _call(function: Function, arguments: Sequence[Any]) -> Any:
    """Arrays and lists are copied, so a function that changes them cannot spoil the case."""
    mutable = (np.ndarray, list, dict)
    with np.errstate(all="ignore"):
        return function(
            *(copy.deepcopy(x) if isinstance(x, mutable) else x for x in arguments)
        )


def _unwritten(value: Any) -> bool:
    if isinstance(value, tuple) and value:
        return all(part is Ellipsis for part in value)
    return value is None or value is Ellipsis


def _numbers(value: Any) -> Array | None:
    """The value as an array, if it is one of numbers."""
    try:
        array = np.asarray(value)
        is_text = array.dtype.kind in "US"
        return None if is_text else array.astype(complex)
    except (TypeError, ValueError, OverflowError):
        return None


def _misses(given: Array, right: Array, tolerance: float) -> Array:
    """For each entry, whether it is wrong. NaN is."""
    scale = np.maximum(abs(right), LEAST_ENTRY * abs(right).max(initial=0))
    allowed = tolerance * scale if scale.any() else 1e-12  # where all should be zero
    with np.errstate(all="ignore"):
        return np.asarray(~(abs(given - right) <= allowed))


def _same(given: Array, value: Any, tolerance: float) -> bool:
    """Whether two results agree, and are not finite in the same places."""
    other = np.asarray(value, complex)
    finite = np.isfinite(other)
    if not np.array_equal(finite, np.isfinite(given)):
        return False
    return not _misses(given[finite], other[finite], tolerance).any()


def _written(array: Array) -> str:
    real = (abs(array.imag) <= 1e-12 * abs(array)).all()
    formatter: Any = {"all": "{:.4g}".format}
    return np.array2string(
        array.real if real else array, separator=", ", formatter=formatter
    )


def _shape(array: Array) -> str:
    return (
        phrase("an array of shape {shape}", shape=array.shape)
        if array.ndim
        else phrase("one number")
    )


class Trial:
    """A reader's function, tried on several cases.

    Args:
        exercise: The exercise's number.
        attempt: The reader's function. Until it is written, it returns None or `...`.
        right: A function that takes the same arguments, and finds the answer another way.
        cases: The arguments of each case, under words that finish the sentence "it fails ...".
        slips: Wrong functions peculiar to this exercise, each with what to tell the reader.
        tolerance: The fraction by which each number in a result may miss.
    """

    def __init__(
        self,
        exercise: str,
        attempt: Function,
        right: Function,
        cases: Mapping[str, Sequence[Any]],
        slips: Mapping[Function, str] | None = None,
        tolerance: float = TOLERANCE,
    ) -> None:
        self.exercise, self.attempt, self.right = exercise, attempt, right
        self.cases, self.slips, self.tolerance = cases, slips or {}, tolerance

    def verdict(self, attempt: Function) -> str:
        """What the reader is told about `attempt`."""
        for words, arguments in self.cases.items():
            try:
                given = _call(attempt, arguments)
            except Exception as error:
                why = phrase(
                    "It stops with {error}", error=f"{type(error).__name__}: {error}"
                )
            else:
                if _unwritten(given) and words == next(iter(self.cases)):
                    advice = phrase(
                        "Write the function in the cell above, and run both cells again."
                    )
                    return advice + f" {phrase('It must end in `return`.')}" * (
                        given is None
                    )
                why = self._fault(given, arguments)
            if why:
                return phrase("Not yet: it fails {case}.", case=shown(words)) + f"\n{why}"
        return phrase("Right, in all {count} cases.", count=len(self.cases))

    def labels(self) -> Iterator[Label]:
        yield from ((words, f"{self.exercise}, after “it fails”") for words in self.cases)
        yield from ((why, f"{self.exercise}, why it fails") for why in self.slips.values())

    def _fault(self, value: Any, arguments: Sequence[Any]) -> str:
        given, right = _numbers(value), np.asarray(_call(self.right, arguments), complex)
        found, why = repr(value)[:60], ""
        if given is not None and not _unwritten(value):
            if given.shape == right.shape:
                return self._miss(given, right, arguments)
            found, why = _shape(given), next(self._own_slips(given, arguments), "")
        if why:
            return phrase(
                "It should give {right}, and gives {given}: {why}",
                right=_shape(right),
                given=found,
                why=why,
            )
        return phrase(
            "It should give {right}, and gives {given}.", right=_shape(right), given=found
        )

    def _miss(self, given: Array, right: Array, arguments: Sequence[Any]) -> str:
        misses = _misses(given, right, self.tolerance)
        if not misses.any():
            return ""
        why = next(
            self._reasons(given, right, arguments),
            phrase("that is no usual slip. Try the hint."),
        )
        if given.size <= 6:
            return phrase(
                "It gives {given} in place of {right}: {why}",
                given=_written(given),
                right=_written(right),
                why=why,
            )
        first = tuple(np.argwhere(misses)[0].tolist())
        wrong, meant = _written(given[*first, ...]), _written(right[*first, ...])
        return phrase(
            "Its entry {index} is {given} in place of {right}: {why}",
            index=list(first),
            given=wrong,
            right=meant,
            why=why,
        )

    def _own_slips(self, given: Array, arguments: Sequence[Any]) -> Iterator[str]:
        for slip, why in self.slips.items():
            if _same(given, _call(slip, arguments), self.tolerance):
                yield shown(why)

    def _reasons(
        self, given: Array, right: Array, arguments: Sequence[Any]
    ) -> Iterator[str]:
        """The slips that would give what the reader's function gave, the likeliest first."""
        gives = partial(_same, given, tolerance=self.tolerance)
        yield from self._own_slips(given, arguments)
        if not np.isfinite(given).all():
            yield phrase("look for a division by zero, or the root of a negative number.")
            return
        yield from (why for factor, why in usual_slips() if gives(right * factor))
        if gives(right.conj()):
            yield phrase("that is the conjugate. This book uses exp(+jωt).")
        if gives(abs(right)):
            yield phrase("that is the magnitude alone.")
        if given.any() and right.any():
            decades = round(np.log10(abs(given).max()) - np.log10(abs(right).max()))
            if abs(decades) < 300 and gives(right * 10.0**decades):
                factor = f"10^{abs(decades)}" if abs(decades) > 3 else 10 ** abs(decades)
                yield out_by(factor, decades > 0, phrase("Check the prefix of each unit."))

    def __repr__(self) -> str:
        return self.verdict(self.attempt)

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        if building_site():
            note = phrase(
                "In the notebook, this cell tries your function, and says where it fails."
            )
            return {"text/html": f'<p class="hz-trial">{note}</p>'}, {}
        return {}, {}
