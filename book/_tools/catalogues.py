"""The Japanese catalogues, and the command that refreshes them.

    python book/_tools/catalogues.py [--wait] [CATALOGUE ...]

It brings each catalogue into step with the English, and lists the entries that need work. An
entry whose English has changed keeps its old translation, marked fuzzy, which no reader sees.
"""

import argparse
import io
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from babel.messages import Catalog, Message
from babel.messages.pofile import write_po

from _tools import english
from _tools.fidelity import faults
from hertzian.translation.words import CATALOGUES, current, read

WAITING = "waiting"  # a flag by which CI lets an entry stay untranslated
WAS = "was: "
HEADER = "# Model-translated from the English, which governs. See docs/japanese.md.\n"
PREAMBLE = r"""msgid ""
msgstr ""
"Language: ja\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=utf-8\n"
"Content-Transfer-Encoding: 8bit\n"

"""


def merged(catalogue: Catalog, entries: Mapping[str, str]) -> Catalog:
    """The catalogue with just these entries, each under its remark for the translator."""
    before = {one.id: one for one in catalogue if one.id}
    template = Catalog("ja")
    for text, remark in entries.items():
        template.add(text, auto_comments=[remark] if remark else [])
    catalogue.update(template)
    for one in filter(lambda message: message.id, catalogue):
        old = before.get(one.previous_id[0] if one.previous_id else one.id)
        if old and old.id != one.id:  # a mark of waiting is not handed on
            one.flags = {"fuzzy"} if one.string else set()
        if old and one.fuzzy:
            was = [line for line in old.auto_comments if line.startswith(WAS)]
            one.auto_comments += was or [WAS + " ".join(str(old.id).split())]
        if current(one):
            one.flags.discard(WAITING)
    return catalogue


def text_of(catalogue: Catalog) -> str:
    for one in catalogue:
        one.flags &= {"fuzzy", WAITING}  # Babel takes "1 % from" for a format
    write_po(
        buffer := io.BytesIO(), catalogue, 10**6, omit_header=True, ignore_obsolete=True
    )
    return HEADER + PREAMBLE + buffer.getvalue().decode().rstrip() + "\n"


def troubles(message: Message) -> Iterator[str]:
    if current(message):
        yield from faults(str(message.id), str(message.string))
    else:
        state = "stale" if message.string else "missing"
        yield WAITING if WAITING in message.flags else state


def failures(catalogue: Catalog, entries: Mapping[str, str]) -> list[str]:
    """What CI refuses: each entry that is unfaithful, or untranslated and not waiting."""
    found = [f"not in the catalogue: {text}" for text in entries if text not in catalogue]
    for one in filter(lambda message: message.id, catalogue):
        why = troubles(one) if one.id in entries else ["no longer in the English"]
        found += [f"{trouble}: {one.id}" for trouble in why if trouble != WAITING]
    return found


def refresh(path: Path, entries: Mapping[str, str], wait: bool = False) -> list[str]:
    """Rewrite one catalogue. Returns a line for each thing that needs work in it."""
    catalogue = merged(read(path), entries)
    for one in catalogue:
        if wait and one.id and not current(one):
            one.flags.add(WAITING)
    path.write_text(text_of(catalogue), encoding="utf-8", newline="\n")
    return [
        f"{path.name}:{one.lineno}: {trouble}: {' '.join(str(one.id).split())[:60]}"
        for one in read(path)
        if one.id
        for trouble in troubles(one)
    ]


def main(words: list[str]) -> None:
    from hertzian.cli.console import say

    parser = argparse.ArgumentParser(description=__doc__.split("\n\n")[-1])
    parser.add_argument("catalogue", nargs="*", help="such as 06-boundary; by default, all")
    parser.add_argument(
        "--wait",
        action="store_true",
        help="mark what is untranslated as waiting, so CI passes",
    )
    options = parser.parse_args(words)
    names = [Path(name).stem for name in options.catalogue] or english.names()
    if unknown := [name for name in names if name not in english.names()]:
        parser.error(
            f"no catalogue is called {unknown[0]}; try {', '.join(english.names())}"
        )
    work = []
    for name in names:
        try:
            work += refresh(CATALOGUES / f"{name}.po", english.entries(name), options.wait)
        except ValueError as error:
            raise SystemExit(f"{name}.po was left as it is: {error}") from None
    say(
        "\n".join(
            [*work, f"{len(work)} to do, in {CATALOGUES}" if work else "Nothing to do."]
        )
    )


if __name__ == "__main__":
    main(sys.argv[1:])
