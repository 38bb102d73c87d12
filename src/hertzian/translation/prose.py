"""Cut Markdown into the passages that a catalogue holds, and put their translations back."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

from hertzian.translation.words import UNTRANSLATED, japanese, phrase

Notebook = dict[str, Any]
MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin).use(front_matter_plugin)
SUMMARY = re.compile(r"(<details><summary>)(.*)(</summary>)")
CAPTION = ":caption: "
WORDS_IN_MATHS = re.compile(
    r"\\text\{[^{}]*(?:[A-Za-z]{4}|[a-z] [a-z]|[^\x00-\x7f])[^{}]*\}"
)
NO_WORDS = re.compile(r"\$[^$]*\$|`[^`]*`|\]\([^)]*\)")  # maths, code and a link's target


class Passage(NamedTuple):
    """`text` stands between `before` and `after`, on the lines from `start` up to `end`."""

    kind: str
    text: str
    start: int
    end: int
    before: str = ""
    after: str = ""

    def marked(self) -> str:
        """The English, saying that it is so."""
        if self.kind == "row":
            return f"{self.text.removesuffix('|')}{UNTRANSLATED} |"
        if self.kind == "equation":
            return self.text
        return f"{self.text} {UNTRANSLATED}"


def _blocks(markdown: str) -> Iterator[Passage]:
    lines = markdown.split("\n")
    tokens = MARKDOWN.parse(re.sub(r"(?m)^:::.*", "", markdown))  # MyST's containers
    for token, inside in zip(tokens, [*tokens[1:], None], strict=False):
        start, end = token.map or (0, 0)
        if token.type in ("paragraph_open", "heading_open") and inside:
            lead = lines[start].partition(inside.content.split("\n")[0].strip() or "\n")[0]
            text = re.sub(r"\s*\n\s*", " ", inside.content)
            kind = token.type.removesuffix("_open")
            yield Passage(kind, text, start, end, lead)
        elif token.type == "tr_open":
            yield Passage("row", lines[start].strip(), start, end)
        elif token.type == "math_block" and WORDS_IN_MATHS.search(token.content):
            yield Passage("equation", "\n".join(lines[start:end]), start, end)
        elif token.type == "html_block" and (fold := SUMMARY.fullmatch(lines[start])):
            yield Passage("fold", fold[2], start, start + 1, fold[1], fold[3])
        elif token.info == "{toctree}" and lines[start + 1].startswith(CAPTION):
            text = lines[start + 1].removeprefix(CAPTION)
            yield Passage("heading", text, start + 1, start + 2, CAPTION)


@cache
def passages(markdown: str) -> list[Passage]:
    """Each heading, paragraph, list item, table row, fold's title and equation that has words."""
    return [
        one
        for one in _blocks(markdown)
        if one.kind == "equation" or re.search("[A-Za-z]{2}|§", NO_WORDS.sub("", one.text))
    ]


def translated(markdown: str, catalogue: Mapping[str, str]) -> str:
    lines = markdown.split("\n")
    for one in reversed(passages(markdown)):
        text = catalogue.get(one.text) or one.marked()
        lines[one.start : one.end] = [one.before + text + one.after]
    return "\n".join(lines)


def provenance() -> str:
    """What a reader of the translation must know of it."""
    return phrase(
        "This edition was translated from the English by a language model, and has had no human "
        "review. Where the two differ, the English governs. Check a number against it before you "
        "rely on that number for safety. Code, and what it prints, stay in English."
    )


def in_japanese(notebook: Notebook, name: str) -> Notebook:
    """The chapter `name` with its prose translated. Its code cells are the same objects."""

    def cell_for(cell: dict[str, Any]) -> dict[str, Any]:
        if cell["cell_type"] != "markdown":
            return cell
        return cell | {"source": translated("".join(cell["source"]), japanese(name))}

    return notebook | {"cells": [cell_for(cell) for cell in notebook["cells"]]}
