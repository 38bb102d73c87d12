"""What a translation must keep of its English, and the glossary that it must follow."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

from hertzian.translation.prose import MARKDOWN, WORDS_IN_MATHS

GLOSSARY = Path(__file__).with_name("glossary.txt")
JAPANESE = re.compile("[ぁ-ヿ一-鿿]")
MATHS = re.compile(r"\$\$.+?\$\$|\$[^$]+\$", re.DOTALL)
CODE = re.compile(r"``.+?``|`[^`]+`")
TARGET = re.compile(r"\]\([^)]*\)|https?://[!-~]+")
PLACEHOLDER = re.compile(r"\{[^{}]*\}")
DIGITS = r"(?:(?<![\w)])[−-](?=\d))?\d+(?:[.,]\d+)*[⁻⁰¹²³⁴-⁹]*"
NUMBER = re.compile(DIGITS, re.ASCII)
UNITS = r"\s?[%°]|\s(?:dB|[pnµμmckMG]?(?:Hz|Ω|[VAS]/m|[mVAWFHTJCs]))(?![A-Za-z])"
QUANTITY = re.compile(rf"({DIGITS})({UNITS})", re.ASCII)
MENTION = re.compile(r"\(\d{1,2}(?:\.\d+)?\)")
# pages.py finds the first two at a paragraph's start, and volume.py finds the folds.
NUMBERED = {"Figure": "図", "Exercise": "演習"}
FOLDS = {"Hint": "ヒント", "Solution": "解答"}

COUNTS = [
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
]
KANJI = ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"]
# English spells out what Japanese writes in digits. Each word allows these to be added.
SPELLED = {word: str(n) for n, word in enumerate(COUNTS, 1)} | {
    "zero|nothing|none|vanish\\w*": "0",
    "an?|once|first|single|each|every|per|unit\\w*|linear\\w*|another": "1",
    "second|twice|double\\w*|both|pairs?|half|halves|squar\\w+|quadratic|binary": "1 2",
    "half": "0.5 1.5",
    "thirds?|cub\\w+|trebl\\w+|tripl\\w+": "1 3",
    "fourth|quarters?|quadrupl\\w+": "1 4",
    "fifths?": "1 5",
    "sixths?": "1 6",
    "sevenths?": "1 7",
    "eighths?": "1 8",
    "ninths?": "1 9",
    "tenths?|tens|decades?": "0.1 1 10",
    "twelfths?|dozen": "1 12",
    "thirteen": "13",
    "fourteen": "14",
    "fifteen": "15",
    "sixteen(?:th)?": "1 16",
    "twent(?:y|ieth)": "1 20",
    "thirt(?:y|ieth)": "1 30",
    "fort(?:y|ieth)": "1 40",
    "fift(?:y|ieth)": "1 50",
    "sixty": "60",
    "hundred(?:th)?s?": "1 100",
    "thousand(?:th)?s?": "1 1000",
    "million(?:th)?s?": "1 100",  # 100 万
}


def words_of(text: str) -> str:
    """What is left without the code, the mathematics, the links' targets and the placeholders."""
    for pattern in (CODE, MATHS, TARGET, PLACEHOLDER):
        text = pattern.sub(" ◦ ", text)
    return text


def _maths(text: str) -> list[str]:
    found = MATHS.findall(CODE.sub("", text))
    return [" ".join(WORDS_IN_MATHS.sub(r"\\text{…}", one).split()) for one in found]


def _markup(text: str) -> list[str]:
    """As it is parsed: beside Japanese punctuation, an asterisk may fail to be emphasis."""
    tokens = MARKDOWN.parseInline(text)[0].children or []
    marks = [t.type for t in tokens if t.type.endswith("_open") or t.type == "math_inline"]
    marks += [t.content for t in tokens if t.type == "html_inline"]
    return marks + [c for t in tokens if t.type == "text" for c in t.content if c in "*|\n"]


KEPT: dict[str, Callable[[str], Iterable[str]]] = {
    "mathematics": _maths,
    "code": CODE.findall,
    "links": TARGET.findall,
    "placeholders": lambda text: PLACEHOLDER.findall(MATHS.sub("", CODE.sub("", text))),
    "equation numbers": lambda text: MENTION.findall(words_of(text)),
    "signs": lambda text: re.findall("[<>≤≥≪≫≈±×√πλωθη]", words_of(text)),
    "markup": _markup,
}


def _numbers(english: str, japanese: str) -> Iterator[str]:
    english, japanese = words_of(english), words_of(japanese)
    for pattern in (QUANTITY, NUMBER):
        ours, theirs = (Counter(pattern.findall(text)) for text in (english, japanese))
        if lost := ours - theirs:
            yield f"numbers: lacks {', '.join(''.join(one) for one in lost)}"
            return
    spelled = [
        n for word, n in SPELLED.items() if re.search(rf"(?i)\b(?:{word})\b", english)
    ]
    if added := set(theirs - ours) - set(" ".join(spelled).split()) - set(ours):
        yield f"numbers: adds {', '.join(sorted(added))}"
    alone = r"(?i)(?<!ty-)\b{}\b(?! (?:hundred|thousand|million))"
    for n, (word, kanji) in enumerate(zip(COUNTS, KANJI, strict=True), 1):
        missing = str(n) not in theirs and kanji not in japanese
        if n > 2 and missing and re.search(alone.format(word), english):
            yield f"numbers: lacks {word}"


@cache
def glossary() -> tuple[dict[re.Pattern[str], list[str]], dict[str, str]]:
    """The terms, longest first, with their renderings; and what is banned, with the reason."""
    terms, banned = {}, {}
    for line in re.findall(r"(?m)^[^#\n].*", GLOSSARY.read_text(encoding="utf-8")):
        left, right = line.split(" = ")
        if line.startswith("!"):
            banned[left.removeprefix("! ").replace(" | ", "|")] = right
        else:
            terms |= dict.fromkeys(left.split(" | "), right.split(" | "))

    def pattern(term: str) -> re.Pattern[str]:
        return re.compile(rf"\b{term}s?\b".replace("*", r"\w*"), re.IGNORECASE)

    return {pattern(t): terms[t] for t in sorted(terms, key=len, reverse=True)}, banned


def _terms(english: str, japanese: str) -> Iterator[str]:
    terms, banned = glossary()
    english, japanese = words_of(english), words_of(japanese)
    english = re.sub(r'"[A-Z][^"]{35,}"|\*[A-Z][^*]{25,}\*', "", english)  # titles of works
    for pattern, renderings in terms.items():
        if found := pattern.search(english):
            english = pattern.sub("◦", english)
            if not any(word in japanese for word in renderings):
                yield f"glossary: “{found[0]}” is {' or '.join(renderings)}"
    for words, why in banned.items():
        if found := re.search(words, japanese):
            yield f"glossary: not {found[0]}; {why}"


def faults(english: str, japanese: str) -> Iterator[str]:
    """All that a machine can find wrong with one entry."""
    for name, find in KEPT.items():
        ours, theirs = Counter(find(english)), Counter(find(japanese))
        for verb, odd in [("lacks", ours - theirs), ("adds", theirs - ours)]:
            if odd:
                yield f"{name}: {verb} {', '.join(odd)}"
    yield from _numbers(english, japanese)
    yield from _terms(english, japanese)
    if "実効値" in japanese and not re.search("RMS|mean-square|実効値", english):
        yield "adds 実効値, where the English has no RMS"
    if FOLDS.get(english, japanese) != japanese:
        yield f"must be {FOLDS[english]}"
    if numbered := re.match(r"\*\*(Figure|Exercise) (\d+(?:\.\d+)?)", english):
        start = f"**{NUMBERED[numbered[1]]} {numbered[2]}"
        if not japanese.startswith(start):
            yield f"must start with {start}"
    wordy = len(re.findall(r"\b[a-z]{3,}\b", words_of(english))) > 5
    if wordy and not JAPANESE.search(japanese):
        yield "is not in Japanese"
