"""The reader's language, and labels and messages in it."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from babel.messages import Catalog, Message

LANGUAGES = ("en", "ja")
VARIABLE = "HERTZIAN_LANG"
MARKER = ".hertzian-language"  # in a reader's copy, so that any editor's kernel finds it
CATALOGUES = Path(__file__).with_name("ja")
Label = tuple[str, str]  # words that a reader sees, and what they are, for the translator
UNTRANSLATED = "〔未訳〕"  # follows English whose translation is missing or out of date


def language_of(folder: Path) -> str:
    """The language of the reader's copy that `folder` is in. English if it is in none."""
    for place in [folder, *folder.parents]:
        try:
            named = (place / MARKER).read_text(encoding="utf-8-sig", errors="replace")
        except OSError:
            continue
        return named.strip() if named.strip() in LANGUAGES else "en"
    return "en"


def language() -> str:
    if named := os.environ.get(VARIABLE):
        if named not in LANGUAGES:
            raise ValueError(f"{VARIABLE} must be {' or '.join(LANGUAGES)}, got {named!r}")
        return named
    try:
        return language_of(Path.cwd())
    except OSError:  # the working folder has been deleted
        return "en"


@contextmanager
def speaking(named: str) -> Iterator[None]:
    """Within this, the language is `named`, for this process and those that it starts."""
    before, os.environ[VARIABLE] = os.environ.get(VARIABLE), named
    try:
        yield
    finally:
        del os.environ[VARIABLE]
        if before is not None:
            os.environ[VARIABLE] = before


def read(path: Path) -> "Catalog":
    from babel.messages import Catalog
    from babel.messages.pofile import PoFileError, read_po

    if not path.exists():
        return Catalog("ja")
    try:
        with path.open("rb") as file:
            return read_po(file, "ja", abort_invalid=True)
    except (PoFileError, UnicodeError) as error:
        raise ValueError(f"{path} is not a gettext catalogue: {error}") from None


def current(message: "Message") -> bool:
    """Whether an entry has a translation of its present English."""
    return bool(message.string) and not message.fuzzy


@cache
def japanese(name: str) -> Mapping[str, str]:
    """One catalogue's entries. A missing or stale translation is empty."""
    entries = (message for message in read(CATALOGUES / f"{name}.po") if message.id)
    return {str(one.id): str(one.string) if current(one) else "" for one in entries}


def _from(catalogue: str, text: str) -> str:
    if not text or language() == "en":
        return text
    return japanese(catalogue).get(text, text) or text + UNTRANSLATED


def phrase(message: str, /, **values: object) -> str:
    """One of our own messages, with `values` in its {placeholders}.

    Write the message in the call, as one literal: that is where the catalogue finds it.
    """
    return _from("messages", message).format(**values)


def phrases(messages: Iterable[str]) -> dict[str, str]:
    """Those of the messages that read otherwise in the reader's language, for a script."""
    return {one: text for one in messages if (text := _from("messages", one)) != one}


def shown(label: str) -> str:
    """A figure's label or a widget's, as the reader sees it. A reader's own stay as they are."""
    return _from("labels", label)
