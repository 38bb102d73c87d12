"""The check on a function that the reader writes: it says which case fails, and why."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from hertzian.views.engine.answer import TOLERANCE, usual_slips
from hertzian.views.engine.browser import Bundle, building_site

Function = Callable[..., Any]


def _agree(given: Any, right: Any, tolerance: float) -> bool:
    given, right = np.asarray(given, complex), np.asarray(right, complex)
    if given.shape != right.shape:
        return False
    return bool(np.linalg.norm(given - right) <= tolerance * np.linalg.norm(right) + 1e-300)


def _written(value: Any) -> str:
    array = np.real_if_close(np.asarray(value))
    return np.array2string(array, separator=", ", formatter={"all": "{:.4g}".format})


class Trial:
    """A reader's function, tried on several cases.

    Args:
        exercise: The exercise's number.
        attempt: The reader's function. Until it is written, it returns None or `...`.
        right: A function that takes the same arguments, and finds the answer another way.
        cases: The arguments of each case, under a few words that say what it tries.
        slips: Wrong functions peculiar to this exercise, each with what to tell the reader.
        tolerance: The fraction by which a result may miss.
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
                given = attempt(*arguments)
                if given is None or given is Ellipsis:
                    return "Write the function in the cell above, and run both cells again."
                given = np.asarray(given, complex)
            except Exception as error:
                why = f"It stops with {type(error).__name__}: {error}"
            else:
                why = self._fault(given, arguments)
            if why:
                return f"Not yet: it fails {words}.\n{why}"
        return f"Right, in all {len(self.cases)} cases."

    def _fault(self, given: Any, arguments: Sequence[Any]) -> str:
        right = np.asarray(self.right(*arguments), complex)
        if _agree(given, right, self.tolerance):
            return ""
        if given.shape != right.shape:
            return f"It should give the shape {right.shape}, and gives {given.shape}."
        slips = [(wrong(*arguments), why) for wrong, why in self.slips.items()]
        slips += [(right * factor, why) for factor, why in usual_slips()]
        slips += [(right.conj(), "that is the conjugate. This book uses exp(+jωt).")]
        known = (why for value, why in slips if _agree(given, value, self.tolerance))
        why = next(known, "that is no usual slip. Try the hint.")
        return f"It gives {_written(given)} in place of {_written(right)}: {why}"

    def __repr__(self) -> str:
        return self.verdict(self.attempt)

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        if building_site():
            note = (
                "In the notebook, this cell tries your function, and says where it fails."
            )
            return {"text/html": f'<p class="hz-trial">{note}</p>'}, {}
        return {}, {}
