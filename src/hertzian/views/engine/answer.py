"""A box in which the reader checks a numeric answer without seeing the solution."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from hertzian.translation.words import Label, phrase, shown
from hertzian.views.engine.browser import Bundle, View, building_site, embed, vocabulary
from hertzian.views.engine.signals import Spec

TOLERANCE = 0.01
# Working to three digits leaves an error in each part of a phasor that is set by the whole.
# So a small part is judged as if it were this fraction of the magnitude.
LEAST_PART = 0.25


def _marked_right(given: complex, right: complex, tolerance: float) -> bool:
    miss, least = given - right, LEAST_PART * abs(right)
    parts = (miss.real, right.real), (miss.imag, right.imag)
    return all(abs(off) <= tolerance * max(abs(part), least) for off, part in parts)


def _rounds_to(value: complex, text: str) -> bool:
    digits = re.search(r"\.(\d+)", text)
    rounding = 0.501 * 10.0 ** -(len(digits[1]) if digits else 0)
    miss = value - complex(text.replace(" ", ""))
    return abs(miss.real) <= rounding and abs(miss.imag) <= rounding


def usual_slips() -> list[tuple[float, str]]:
    """Factors by which an answer is often out, each with what to tell the reader.

    Powers of ten are not listed, since any of them is recognized.
    """
    slips = [(-1.0, phrase("the magnitude is right and the sign is wrong."))]
    for factor, name, cause in [
        (2, "2", phrase("Look for a ½ in a mean of peak values, or a half-length.")),
        (math.sqrt(2), "√2", phrase("Is one of your values peak and another RMS?")),
        (2 * math.pi, "2π", phrase("Look for f in place of ω, or λ in place of λ/2π.")),
    ]:
        slips += [
            (factor, out_by(name, True, cause)),
            (1 / factor, out_by(name, False, cause)),
        ]
    return slips


def out_by(factor: object, large: bool, cause: str) -> str:
    if large:
        return phrase(
            "too large by a factor of {factor}. {cause}", factor=factor, cause=cause
        )
    return phrase("too small by a factor of {factor}. {cause}", factor=factor, cause=cause)


def keep_secret() -> None:
    """Keep this cell's code out of sight if it is run before the cells that it needs.

    The NameError's traceback would quote the code, and with it the answer.
    """
    from IPython import get_ipython

    shell = get_ipython()

    def explain(_shell: Any, _kind: Any, error: NameError, *_: Any, **__: Any) -> None:
        print(
            phrase(
                "This cell needs the ones above it ({error}). Choose Run → Run All Cells.",
                error=error,
            )
        )

    def restore(_result: Any) -> None:
        shell.set_custom_exc((), None)
        shell.events.unregister("post_run_cell", restore)

    if shell:
        shell.set_custom_exc((NameError,), explain)
        shell.events.register("post_run_cell", restore)


class Answer:
    """The answer to one exercise.

    Args:
        exercise: The exercise's number.
        value: The answer, computed.
        stated: The answer as the worked solution prints it. It must be `value`, rounded.
        unit: The unit in which the reader answers.
        slips: Wrong answers peculiar to this exercise, each with what to tell the reader.
        steps: Other numbers that the worked solution prints, each with its computed value.
        tolerance: The fraction by which the real part, and the imaginary part, may miss.
        accepts: Other answers that count as right, each with a remark for the reader.
    """

    def __init__(
        self,
        exercise: str,
        value: complex,
        stated: str,
        unit: str = "",
        slips: Mapping[complex, str] | None = None,
        steps: Mapping[str, complex] | None = None,
        *,
        tolerance: float = TOLERANCE,
        accepts: Mapping[complex, str] | None = None,
    ) -> None:
        if not 0 < tolerance < 1:
            raise ValueError(f"tolerance is a fraction between 0 and 1, not {tolerance}")
        self.tolerance, self.accepts = tolerance, accepts or {}
        self.exercise, self.value, self.stated = exercise, complex(value), stated
        self.unit, self.slips = unit, slips or {}
        for text, computed in [(stated, value), *(steps or {}).items()]:
            if not _rounds_to(computed, text):
                raise ValueError(
                    f"exercise {exercise} states {text}; its code gives {computed}"
                )
        if not abs(value - complex(stated.replace(" ", ""))) < tolerance * abs(self.value):
            raise ValueError(
                f"exercise {exercise} states {stated}: too few digits for {value}"
            )
        rights = [self.value, *self.accepts]
        if any(_marked_right(x, right, tolerance) for x in self.slips for right in rights):
            raise ValueError(f"exercise {exercise} has a slip that would be marked right")

    def replies(self) -> list[tuple[complex, str]]:
        """Answers that a reader might give, each with its reply. The right ones are first."""
        v = self.value
        slips = [(x, shown(why)) for x, why in self.slips.items()]
        if v.imag and v.real:
            slips += [
                (v.conjugate(), phrase("that is the conjugate. This book uses exp(+jωt)."))
            ]
            slips += [
                (abs(v), phrase("that is the magnitude. Give the phasor, as a + bj."))
            ]
        if self.unit == "°":
            slips += [
                (v * math.pi / 180, phrase("that is in radians. Give it in degrees."))
            ]
        if self.unit == "%":
            slips += [(v / 100, phrase("that is the fraction. Give it in percent."))]
        slips += [(v * factor, why) for factor, why in usual_slips()]
        rights = [(v, phrase("Right."))]
        for x, remark in self.accepts.items():
            right = phrase("Right.") if remark[:1].isupper() else phrase("Right:")
            rights += [(complex(x), f"{right} {shown(remark)}")]
        return [
            *rights,
            *((complex(x), phrase("Not yet: {why}", why=why)) for x, why in slips),
        ]

    def labels(self) -> Iterator[Label]:
        yield self.unit, "unit"
        yield from (
            (why, f"{self.exercise}, after “Not yet:”") for why in self.slips.values()
        )
        yield from (
            (why, f"{self.exercise}, after “Right”") for why in self.accepts.values()
        )

    def spec(self) -> Spec:
        return {
            "kind": "answer",
            "label": phrase("Your answer to {exercise}", exercise=self.exercise),
            **vocabulary([self.unit]),
            "unit": self.unit,
            "tolerance": self.tolerance,
            "leastPart": LEAST_PART,
            "accepted": 1 + len(self.accepts),
            "replies": [(x.real, x.imag, reply) for x, reply in self.replies()],
        }

    def __repr__(self) -> str:
        return phrase(
            "Run → Run All Cells gives a box here that checks your answer to {exercise}.",
            exercise=self.exercise,
        )

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        if building_site():
            return {"text/html": embed(self.spec(), {}, still="")}, {}
        return View(spec=self.spec()).bundle()
