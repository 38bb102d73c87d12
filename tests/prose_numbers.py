"""Tie each number in a chapter's prose to the cell, or the test, that stands behind it.

Checked are every decimal, every whole number from 11 up that has a unit, and multiples in
words from "three times" up. Powers of ten and multiples of 45° are not. A number is backed by

- a result (printed, read out under a figure, or an `Answer`'s `stated` or `steps`) that rounds
  to it, and has no other unit;
- an input (a literal in the code, apart from those that only draw) that equals it;
- or a test in `tests/book/claims/` that is marked `@quotes(chapter, phrase)`.

Its own section or exercise counts before the rest of the chapter, and the fewer its digits, the
more a source must share with it: the section, the unit, the words beside it. It fails if a value
that is one off in the last digit has as good a claim, and its section does not quote that too.

    python tests/prose_numbers.py [CHAPTER ...]
"""

import ast
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, cached_property
from itertools import chain, repeat
from pathlib import Path
from typing import Any

import nbformat

TESTS = Path(__file__).parent
BOOK = TESTS.parent / "book"

PREFIXES = {"p": -12, "n": -9, "µ": -6, "m": -3, "c": -2, "": 0, "k": 3, "M": 6, "G": 9}
BASES = "Hz|V/m|A/m|W/m²|S/m|rad/m|rad/s|A·m²?|C·m|V·s/m|var|rad|eV|m²|[mVAWFCHTJsΩ]"
UNIT = rf"(?:%|°|dB|λ|times\b|[pnµmckMG]?(?:{BASES})(?![\w/·]))"
DIGITS = r"(?<![\w.])(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?"
WORDS = ["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
WORDS += ["eleven", "twelve", "thirteen"]
NUMBER = re.compile(
    rf"(?P<digits>{DIGITS}|\b(?:{'|'.join(WORDS)})(?=\stimes\b))"
    rf"(?:e(?P<e>[-+]?\d+)|\s?[×]\s?10\^(?P<power>-?\d+))?(?:j?\s{{0,2}}(?P<unit>{UNIT}))?"
)
REFERENCES = re.compile(
    r"\(\d+(?:\.\d+)?\)|\\tag\{.*?\}|\]\(.*?\)|hertzian [a-z]+ .*"
    r"|(?:Figure|[Ee]xercise|Solution)s?\s\d+\.\d+(?:(?:,|\sand|\sto|,\sand)\s\d+\.\d+)*"
)
DRAWING = {"Panel", "Space", "Grid", "PolarGrid", "geomspace", "linspace", "set_xticks"}
DRAWING |= {"set_yticks", "text", "Trial", "assert_allclose"}
STYLING = {"width", "opacity", "alt", "lw", "rtol", "atol", "decimals"}
UNITS = {"frequency": "Hz", "current": "A", "voltage": "V", "power": "W"}
UNITS |= dict.fromkeys(["length", "radius", "diameter", "height"], "m")
ARGUMENTS = {"Dipole": ["Hz", "m", "A"], "radians": ["°"]}


def quotes(chapter: str, *phrases: str) -> Callable[[Any], Any]:
    """Mark a test as the one that backs the numbers in these phrases of a chapter."""
    return lambda test: test


@dataclass(frozen=True)
class Number:
    """A number in the prose, or in a cell. `unit` is None where a cell does not say it."""

    value: Decimal
    unit: str | None
    passage: int
    before: str = ""
    after: str = ""
    power: int = 0
    result: bool = False

    def __str__(self) -> str:
        return f"{self.value:f} {self.unit or ''}".strip()

    @cached_property
    def step(self) -> Decimal:
        return Decimal(1).scaleb(int(self.value.as_tuple().exponent))

    @property
    def checked(self) -> bool:
        return self.step < 1 or (self._measured and not self.round)

    @property
    def _measured(self) -> bool:
        least = 2 if self.unit == "times" else 10
        in_formula = self.before.endswith(("/", "^", "^-"))
        return bool(self.unit) and self.value >= least and not in_formula

    @property
    def round(self) -> bool:
        """Whether it is so round a measure that it needs nothing behind it."""
        plain = re.fullmatch("2|10+", str(self.value))
        angle = self.unit == "°" and self.value % 45 == 0
        return self.step == 1 and self._measured and bool(plain or angle)

    @property
    def figures(self) -> int:
        """How many of its digits are significant."""
        digits = f"{self.value:f}".replace(".", "").lstrip("0")
        return len(digits if self.step < 1 else digits.rstrip("0"))

    def neighbours(self) -> list["Number"]:
        """The same number, one up and one down in its last digit."""
        return [replace(self, value=self.value + way * self.step) for way in (1, -1)]


def _plain(text: str) -> str:
    """Markdown and TeX as they would be read aloud, on one line."""
    text = re.sub(r"```.*?```", " ", text, flags=re.DOTALL)
    text = REFERENCES.sub(" ", text)
    for tex, plain in [
        (r"\\[td]?frac\d\d|\\sqrt\d", " "),
        (r"\\(?:text|mathrm)\{(.*?)\}", r"\1"),
        (r"\\times", "×"),
        (r"\\Omega", "Ω"),
        (r"\\lambda", "λ"),
        (r"\^\\circ", "°"),
        (r"\\%", "%"),
        ("μ", "µ"),
        (r"\^\{(-?\d+)\}", r"^\1"),
        (r"\{,\}", ","),
        (r"\\([a-zA-Z]+)", r" \1 "),
        (r"\\[ ,;]|[$*]", " "),
        (r"\s+", " "),
    ]:
        text = re.sub(tex, plain, text)
    return text.strip()


def _read(text: str, passage: int) -> Iterator[Number]:
    for match in NUMBER.finditer(text):
        digits = match["digits"].replace(",", "")
        value = Decimal(WORDS.index(digits) + 2 if digits in WORDS else digits)
        before, after = text[: match.start()][-70:], text[match.end("digits") :][:70]
        power = int(match["e"] or match["power"] or 0)
        yield Number(value, match["unit"], passage, before, after, power)


def _in_code(node: ast.AST, passage: int, unit: str | None = None) -> Iterator[Number]:
    """The literals that state an input, and the strings that state an exercise's results."""
    children = [(child, unit) for child in ast.iter_child_nodes(node)]
    match node:
        case ast.JoinedStr() | ast.Slice():
            return
        case ast.keyword(arg=name) if name in STYLING:
            return
        case ast.keyword(arg=name) if name in UNITS:
            children = [(node.value, UNITS[name])]
        case ast.BinOp() | ast.Subscript():
            children = [(child, None) for child, _ in children]
        case ast.Call():
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
            if name in DRAWING:
                return
            texts = [getattr(one, "value", one) for one in node.args[1:] + node.keywords]
            texts = [str(getattr(one, "value", one)) for one in texts]
            own = next((text for text in texts if re.fullmatch(UNIT, text)), None)
            own = own if name in ("Slider", "Number") else None
            units = chain(ARGUMENTS.get(name, []), repeat(own))
            children = list(zip(node.args + node.keywords, units, strict=False))
            children = [(node.func, None), *children[name == "Answer" :]]
        case ast.Constant(value=str(text)) if re.fullmatch(r"[-+\d.ej ]+", text):
            yield from (replace(one, result=True) for one in _read(text, passage))
        case ast.Constant(value=value) if type(value) in (int, float, complex):
            yield Number(Decimal(repr(abs(value))), unit, passage)
    for child, its_unit in children:
        yield from _in_code(child, passage, its_unit)


def _in_cell(cell: Any, passage: int) -> Iterator[Number]:
    yield from _in_code(ast.parse(cell.source), passage)
    if "solution" in cell.metadata.get("tags", []):
        return
    for output in cell.outputs:
        text = output.get("text") or output.get("data", {}).get("text/plain", "")
        for line in REFERENCES.sub(" ", text).replace("μ", "µ").splitlines():
            yield from (replace(n, result=True) for n in _read(line, passage))


@cache
def _phrases() -> dict[str, list[str]]:
    """What the tests quote from each chapter."""
    found: dict[str, list[str]] = {}
    for path in sorted((TESTS / "book" / "claims").glob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "quotes":
                name, *phrases = map(ast.literal_eval, node.args)
                found.setdefault(name, []).extend(map(_plain, phrases))
    return found


@cache
def _split(unit: str | None) -> tuple[int, str | None]:
    """A unit's power of ten, and what is left of it."""
    if unit == "%":
        return -2, unit
    match = re.fullmatch(f"([pnµmckMG]?)({BASES})", unit or "")
    return (PREFIXES[match[1]], match[2]) if match else (0, unit)


def _gives(source: Number, number: Number) -> bool:
    """Whether an input equals the number, or a result rounds to it."""
    (shift, base), (own_shift, own_base) = _split(number.unit), _split(source.unit)
    if base and own_base:
        shifts = [own_shift - shift + source.power - number.power] * (base == own_base)
    elif source.result:
        shifts = [source.power, source.power - number.power]
    else:
        shifts = [0, -shift - number.power]
    if not source.result:
        padded = number.step < Decimal("0.1") and str(number.value).endswith("0")
        return not padded and any(source.value.scaleb(n) == number.value for n in shifts)
    return any(
        source.step.scaleb(n) <= number.step
        and abs(source.value.scaleb(n) - number.value) < number.step / 2
        for n in shifts
    )


def _backs(source: Number, number: Number) -> bool:
    """The fewer a number's digits, the more it must have in common with its source."""
    if not number.value or not _gives(source, number):
        return False
    near, same_unit = source.passage == number.passage, bool(source.unit and number.unit)
    if not source.result:
        scaled = source.value != number.value
        return near or same_unit or number.figures - scaled >= 2
    rounded = source.value != number.value
    signs = near + same_unit + (not rounded) + min(_shared(source, number), 2)
    return signs + number.figures >= (4 if rounded else 3)


def _shared(source: Number, number: Number) -> int:
    """How many of the words and numbers beside the two are the same."""

    def beside(one: Number) -> set[str]:
        words = r"\d+(?:\.\d+)?|[^\W\d]+"
        near = re.findall(words, one.before)[-4:] + re.findall(words, one.after)[:4]
        return {word.lower() for word in near} - {"the", "a", "of", "is", "and", "at"}

    return len(beside(source) & beside(number))


class Chapter:
    """The numbers in a chapter's prose, and all that could back them."""

    def __init__(self, cells: Sequence[Any], phrases: Sequence[str] = ()) -> None:
        self.stated: list[Number] = []
        self.sources: list[Number] = []
        self.titles, self.phrases, self.text = ["the opening"], phrases, ""
        for cell in cells:
            if cell.cell_type == "code":
                self.sources += _in_cell(cell, len(self.titles) - 1)
                continue
            for part in re.split(r"(?m)^(?=## |\*\*Exercise \d)", cell.source):
                if title := re.match(r"## (.*)|\*\*(Exercise [\d.]+)", part):
                    self.titles.append(title[1] or title[2])
                self.stated += _read(_plain(part), len(self.titles) - 1)
                self.text += _plain(part) + " "

    def _claim(self, source: Number, number: Number) -> tuple[int, int]:
        """How well a source answers for a number. The greater is the better."""
        same_unit = bool(number.unit and source.unit)
        near = source.passage == number.passage
        return near + same_unit + (near and source.result), _shared(source, number)

    def _rivals(self, source: Number, number: Number, best: tuple[int, int] | None) -> bool:
        """Whether a source has as good a claim to a number as the best that backs it."""
        claim = self._claim(source, number)
        if best is None:
            return claim[0] > 0 and (source.result or source.passage == number.passage)
        if source.result and source.passage == number.passage:
            return claim >= best
        return claim[0] > best[0]

    def _quoted(self, number: Number) -> list[Decimal]:
        """What the tests' phrases have in this number's place."""
        return [
            one.value
            for phrase in self.phrases
            for one in _read(phrase, 0)
            if _blank(number.before).endswith(_blank(one.before)[-40:])
            and _blank(number.after).startswith(_blank(one.after)[:40])
        ]

    def fault(self, number: Number, others: Sequence[Number]) -> str:
        """What is wrong with a number, given the rest of the prose. Empty if nothing is."""
        if quoted := self._quoted(number):
            return "" if number.value in quoted else f"its test quotes {quoted[0]}."
        backing = [source for source in self.sources if _backs(source, number)]
        best = max((self._claim(source, number) for source in backing), default=None)
        if best is None and not number.round:
            return (
                "no cell gives it. Correct it, print it with its unit, put it in the "
                "Answer's steps, or mark the test that checks it with @quotes."
            )
        if number.round and best and best[0]:
            return ""
        fellows = [
            one
            for one in others
            if (one.passage, one.step) == (number.passage, number.step)
        ]
        for neighbour in number.neighbours():
            rivals = [
                source
                for source in self.sources
                if _backs(source, neighbour)
                and self._rivals(source, number, best)
                and not any(_backs(source, one) for one in fellows)
            ]
            if rivals:
                return f"a cell gives {rivals[0]}. If that is another quantity, {SHARPEN}"
        return ""

    def _each(self) -> Iterator[tuple[Number, list[Number]]]:
        for i, number in enumerate(self.stated):
            if number.checked or number.round:
                yield number, self.stated[:i] + self.stated[i + 1 :]

    def _where(self, number: Number) -> str:
        words = f"{number.before[-30:]}[{number.value:f}]{number.after[:20]}"
        return f"{self.titles[number.passage]}: “{words}”"

    def faults(self) -> list[str]:
        """The numbers that nothing backs, and the tests' phrases that the prose has lost."""
        found = [(number, self.fault(number, others)) for number, others in self._each()]
        lost = [phrase for phrase in self.phrases if phrase not in self.text]
        return [f"{self._where(number)}: {why}" for number, why in found if why] + [
            f"a test @quotes “{phrase}”, which the prose does not say." for phrase in lost
        ]

    def escapes(self) -> list[str]:
        """The numbers that would still pass if their last digit were one off."""
        return [
            f"{self._where(number)} would also pass as {wrong}. To pin it, {SHARPEN}"
            for number, others in self._each()
            if number.checked and not self.fault(number, others)
            for wrong in number.neighbours()
            if not self.fault(wrong, others)
        ]


SHARPEN = (
    "give one more digit, print it in this section with its unit and the words that stand "
    "beside it here, or mark the test that checks it with @quotes."
)


def _blank(text: str) -> str:
    return re.sub(DIGITS, "#", text)


@cache
def read(chapter: str) -> Chapter:
    cells = nbformat.read(BOOK / f"{chapter}.ipynb", 4).cells
    return Chapter(cells, _phrases().get(chapter, []))


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]) if sys.argv[1:] else sorted(BOOK.glob("*.ipynb")):
        numbers = read(path.stem)
        print(f"{path.stem}: {sum(one.checked for one in numbers.stated)} numbers")
        for line in numbers.faults() + numbers.escapes():
            print(f"  {line}")
