"""The printed book's index: find where the chapters treat each term of `terms.txt`."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from itertools import count, groupby
from pathlib import Path
from typing import NamedTuple

from bs4 import NavigableString, Tag
from sphinx.errors import ExtensionError

from _tools.fidelity import JAPANESE
from hertzian.translation.words import language, phrase

ROWS = "あかさたなはまやらわ"  # the kana under which a Japanese index is grouped
UNREAD = ".cell, pre, code, .katex, [id*=appendix--] :is(table, li), [id^=reference--]"
ASIDES = ("--exercises", "--what-to-remember")  # sections in which only a definition counts
DEFINED, TITLE, HEADING, LEAD_IN, MENTION = range(
    4, -1, -1
)  # how a term stands in the text
OFTEN = 4  # mentions that make a chapter worth a page number
MOST = 4  # page numbers for a term


def listing() -> Path:
    return Path(__file__).with_name("terms.txt" if language() == "en" else "terms-ja.txt")


class Hit(NamedTuple):
    """One use of a term: in which piece of text, where in it, and how it stands there."""

    node: int
    offset: int
    rank: int
    section: str


class Place(NamedTuple):
    """Where one chapter treats a term."""

    chapter: str
    rank: int
    mentions: int
    anchor: str


@dataclass
class Term:
    label: str
    words: list[str]
    chapters: list[str] = field(default_factory=list)
    see: str = ""
    reading: str = ""
    code: bool = False
    children: list["Term"] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)

    @property
    def key(self) -> str:
        """Japanese is in the order of its sounds: in hiragana, and as if none were voiced."""
        sounds = unicodedata.normalize("NFD", self.reading or self.label)
        sounds = re.sub("[\u3099\u309aー]", "", sounds)
        sounds = re.sub("[ァ-ン]", lambda kana: chr(ord(kana[0]) - 0x60), sounds)
        return re.sub(r"[\W_]+", " ", sounds).casefold()

    @property
    def group(self) -> str:
        return max((row for row in ROWS if row <= self.key[0]), default=self.key[0].upper())

    @property
    def pattern(self) -> re.Pattern[str]:
        """Any of the words, or its plural, with spaces and hyphens alike."""
        either = "|".join(re.sub("[ -]", r"[\\s-]+", word) for word in self.words)
        either = either.replace("*", r"\w*").replace("'", "['’]")
        if JAPANESE.search(either):
            return re.compile(either)
        return re.compile(rf"\b(?:{either})(?:e?s)?\b", re.IGNORECASE)

    def worth(self, place: Place) -> tuple[bool, int, int]:
        """The chapter listed first; or the first definition; or the fullest treatment."""
        mentions = place.mentions * (place.rank != DEFINED)
        return place.chapter in self.chapters[:1], place.rank, mentions

    def chosen(self) -> list[tuple[str, bool]]:
        """The anchors that are worth looking up, in order, and whether each is the main one."""
        best, *rest = sorted(self.places, key=self.worth, reverse=True)
        often = 1 if self.chapters else OFTEN
        rest = [p for p in rest if p.rank > MENTION or p.mentions >= often][: MOST - 1]
        kept = (place for place in self.places if place is best or place in rest)
        marked = best.rank > MENTION or best.chapter in self.chapters[:1]
        return [(place.anchor, marked and place is best) for place in kept]

    def html(self) -> str:
        label = (
            f"<code>{self.label}</code>" if self.code else escape(self.label, quote=False)
        )
        parts = [label.replace("'", "’")]
        for anchor, main in self.chosen() if self.places else []:
            kind = "page main" if main else "page"
            parts.append(f'<a class="{kind}" href="#{anchor}" data-of="{anchor}">000</a>')
        line = ", ".join(parts)
        if self.see:
            line = phrase("{term}, <em>see</em> {other}", term=line, other=escape(self.see))
        below = "".join(
            child.html() for child in sorted(self.children, key=lambda t: t.key)
        )
        return f'<div class="term"><p>{line}</p>{below}</div>'


def read(lines: str) -> list[Term]:
    """The terms, from lines as `terms.txt` describes them."""
    terms: list[Term] = []
    for line in re.findall(r"^ *[^#\s].*", lines, re.MULTILINE):
        head, _, see = line.partition(" -> ")
        head, _, chapters = head.partition(" @ ")
        label, given, words = (part.strip() for part in head.partition("="))
        label, _, reading = label.removesuffix("]").partition(" [")
        sought = [] if see else words.split(" | ") if given else [label]
        term = Term(label, list(filter(None, sought)), chapters.split(), see, reading)
        (terms[-1].children if line.startswith(" ") else terms).append(term)
    return terms


def _prose(tag: Tag) -> Iterator[NavigableString]:
    for child in tag.children:
        if type(child) is NavigableString and child.strip():
            yield child
        elif isinstance(child, Tag) and not child.css.match(UNREAD):
            yield from _prose(child)


def _rank(node: NavigableString, found: re.Match[str]) -> int:
    if node.parent.name == "em" and found[0] == node.parent.get_text():
        return DEFINED
    if heading := node.find_parent(["h1", "h2", "h3"]):
        return TITLE if heading.name == "h1" else HEADING
    return LEAD_IN if node.parent.name == "strong" else MENTION


def _hits(term: Term, nodes: list[NavigableString], chapter: str) -> Iterator[Hit]:
    if term.chapters and chapter not in term.chapters:
        return
    pattern = term.pattern
    for i, node in enumerate(nodes):
        for found in pattern.finditer(node):
            rank, section = _rank(node, found), node.find_parent("section").get("id", "")
            if rank == DEFINED or not section.endswith(ASIDES):
                yield Hit(i, found.start(), rank, section)


class Index:
    def __init__(self, lines: str) -> None:
        self.terms, self.numbers = read(lines), count()

    def sought(self) -> Iterator[Term]:
        for term in self.terms:
            yield from (one for one in [term, *term.children] if one.words)

    def mark(self, article: Tag, chapter: str) -> None:
        """Put an anchor at this chapter's best place for each term, and list its library names."""
        nodes = list(_prose(article))
        cuts: dict[int, list[tuple[int, str]]] = {}
        for term in self.sought():
            if hits := list(_hits(term, nodes, chapter)):
                density = Counter(hit.section for hit in hits)
                best = max(hits, key=lambda hit: (hit.rank, density[hit.section]))
                anchor = f"term-{next(self.numbers)}"
                term.places.append(Place(chapter, best.rank, len(hits), anchor))
                cuts.setdefault(best.node, []).append((best.offset, anchor))
        for i, anchors in cuts.items():
            _anchor(nodes[i], anchors)
        for name in article.select("section > dl.py:not(.data) > dt[id]"):
            place = Place(chapter, DEFINED, 1, name["id"])
            label = name.select_one(".sig-name").get_text()
            self.terms.append(Term(label, [], code=True, places=[place]))

    def html(self, strict: bool = True) -> str:
        """A term that is nowhere is an error; or, if not `strict`, is listed with no page."""
        labels = {term.label for term in self.terms}
        lost = [" | ".join(term.words) for term in self.sought() if not term.places]
        lost += [term.see for term in self.terms if term.see and term.see not in labels]
        if lost and strict:
            raise ExtensionError(
                f"{listing().name} names what is nowhere: {'; '.join(lost)}"
            )
        letters = groupby(sorted(self.terms, key=lambda t: t.key), lambda t: t.group)
        return "".join(
            f"<h2>{letter}</h2>{''.join(term.html() for term in terms)}"
            for letter, terms in letters
        )


def _anchor(node: NavigableString, anchors: list[tuple[int, str]]) -> None:
    """Tie an empty mark to the word at each offset.

    The word's own box will not do: on a page's first line, it starts on the page before.
    """
    text, pieces, done = str(node), [], 0
    for start, shared in groupby(sorted(anchors), lambda pair: pair[0]):
        end = start + len(re.match(r"[A-Za-zÀ-ÿ\d_]+|.", text[start:])[0])
        word = Tag(name="span", attrs={"class": "unbroken"})
        word.extend([Tag(name="span", attrs={"class": "mark", "id": a}) for _, a in shared])
        word.append(text[start:end])
        pieces += [text[done:start], word]
        done = end
    node.replace_with(*pieces, text[done:])
