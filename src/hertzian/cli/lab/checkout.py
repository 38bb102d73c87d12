"""Find what a reader did in a checkout's book/, and carry it over to their own folder.

book/ is only read. Edits are looked for wherever a refused `git pull` may have left them: in
the files, in a stash, or in a commit that is being merged or rebased.
"""

import hashlib
import itertools
import json
import os
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from hertzian.cli.lab import notebooks
from hertzian.cli.lab.copies import DEFAULT_FOLDER, Copy, names
from hertzian.cli.lab.notebooks import Notebook, fingerprint
from hertzian.translation.words import phrase

RECORD = ".hertzian-carried"  # so that a copy which the reader deletes does not come back
MADE = re.compile(r"(^|/)(\.|(_tools|_build|__pycache__|jupyter_execute)/)")  # by tools


@dataclass(frozen=True)
class Edit:
    """`content` belongs under `name`. `origin` is the fingerprint that it was edited from."""

    name: str
    content: Notebook | bytes
    source: str
    origin: str = ""


class Checkout:
    def __init__(self, book: Path) -> None:
        self.book = book
        tracked = self.git("ls-tree", "HEAD", ".")
        merging = self.git("rev-parse", "--verify", "--quiet", "MERGE_HEAD")
        self.release = None if not tracked else "MERGE_HEAD" if merging else "HEAD"
        self.dirty = self.changed(self.release) if self.release else []

    def git(self, *words: str, needed: bool = False) -> bytes:
        """What git prints. Nothing if it fails, or is not installed."""
        try:
            done = subprocess.run(["git", *words], cwd=self.book, capture_output=True)
        except OSError:
            return b""
        if done.returncode and needed:  # or an edit would pass for a release
            raise ValueError(f"git could not read {self.book}: {os.fsdecode(done.stderr)}")
        return b"" if done.returncode else done.stdout

    def files(self, *words: str) -> list[str]:
        listed = os.fsdecode(
            self.git(*words, "-z", "--", ".", ":(exclude)_tools", needed=True)
        )
        return sorted(set(listed.split("\0")) - {""})

    def changed(self, *revisions: str) -> list[str]:
        return self.files("diff", "--name-only", "--no-renames", "--relative", *revisions)

    def read(self, name: str, revision: str | None) -> bytes:
        if revision:
            return self.git("cat-file", "blob", f"{revision}:./{name}")
        return notebooks.contents(self.book / name)

    def published(self) -> dict[str, bytes]:
        """The chapters as they were released, whatever has been done to the files."""
        if not self.release:
            return {p.name: p.read_bytes() for p in sorted(self.book.glob("[0-9]*.ipynb"))}
        listed = os.fsdecode(self.git("ls-tree", "--name-only", "-z", self.release, "."))
        return {
            name: self.read(name, self.release if name in self.dirty else None)
            for name in listed.split("\0")
            if is_chapter(name)
        }

    def edits(self) -> Iterator[Edit]:
        if not self.release:
            yield from self.edits_without_git()
            return
        places: list[tuple[str, str | None, str]] = [(self.release, None, "book/")]
        if self.release == "MERGE_HEAD":
            base = self.git("merge-base", "HEAD", "MERGE_HEAD").decode().strip()
            places.append((base, "HEAD", "a commit of book/"))
        if self.git("rev-parse", "--verify", "--quiet", "REBASE_HEAD^"):
            places.append(("REBASE_HEAD^", "REBASE_HEAD", "a commit of book/"))
        stashes = self.git("stash", "list", "--format=%H").decode().split()
        for stash in stashes:  # its second parent is what had been staged
            places += [
                (f"{stash}^", x, "git's stash of book/") for x in (stash, f"{stash}^2")
            ]
        for base, revision, where in places:
            for name in self.changed(base, revision) if revision else self.dirty:
                chapter = Path(name).with_suffix(".ipynb").as_posix()
                content = self.read(name, revision)
                before = notebooks.parse(self.read(chapter, base))
                if before and is_chapter(chapter) and name.endswith((".md", ".ipynb")):
                    if after := edited(name, content, before):
                        yield Edit(chapter, after, where + name, fingerprint(before))
                elif content:
                    yield Edit(name, content, where + name)
        # The reader's own notebooks and data, which git does not track or which they committed.
        own = self.files("ls-files", "--others", "--exclude-standard")
        own += [
            n for n in self.files("ls-files") if n.endswith(".ipynb") and not is_chapter(n)
        ]
        for name in own:
            if content := self.read(name, None):
                yield Edit(name, content, f"book/{name}")
        for stash in stashes:
            yield from self.untracked_in(stash)

    def untracked_in(self, stash: str) -> Iterator[Edit]:
        """What `git stash -u` took from book/, and `git stash -a` from the copy itself."""
        for folder in (self.book.name, DEFAULT_FOLDER):
            tree = f"{stash}^3:../{folder}"
            listed = self.git("ls-tree", "-r", "-z", "--name-only", "--full-tree", tree)
            for name in filter(None, os.fsdecode(listed).split("\0")):
                if MADE.search(name):
                    continue
                content = self.git("cat-file", "blob", f"{tree}/{name}")
                notebook = notebooks.parse(content)
                ours = notebook and fingerprint(notebook) == notebooks.origin(
                    notebook, name
                )
                if ours and b'"jupytext"' not in content:  # unchanged, and not paired
                    continue
                yield Edit(name, content, f"git's stash of {folder}/{name}")

    def edits_without_git(self) -> Iterator[Edit]:
        """An unpacked archive has no history, but a released cell's id is its text's hash."""
        for name, content in self.published().items():
            if notebook := notebooks.parse(content):
                ids = [c.get("id", "")[:8] for c in notebook["cells"] if any(c["source"])]
                if hashes(notebook) != ids:
                    yield Edit(name, notebook, f"book/{name}")
                text = Path(name).with_suffix(".md").name
                after = edited(text, self.read(text, None), notebook)
                if after and hashes(after) != ids:
                    yield Edit(name, after, f"book/{text}", fingerprint(notebook))

    def advice(self) -> list[str]:
        if not self.dirty or self.release != "HEAD":
            return []
        reset = phrase("`git reset`, then ") if self.git("ls-files", "--unmerged") else ""
        return [
            phrase(
                "Files in book/ have changed, which can make `git pull` refuse. Your work in "
                "them is in your copy, so it is safe to run {reset}`git stash`, then pull.",
                reset=reset,
            )
        ]


def is_chapter(name: str) -> bool:
    return bool(re.fullmatch(r"\d[^/]*\.ipynb", name))


def hashes(notebook: Notebook) -> list[str]:
    sources = ("".join(cell["source"]) for cell in notebook["cells"])
    return [hashlib.sha256(source.encode()).hexdigest()[:8] for source in sources if source]


def edited(name: str, content: bytes, before: Notebook) -> Notebook | None:
    """The notebook that either file of a pair holds, if its cells differ from `before`."""
    if name.endswith(".ipynb"):
        after = notebooks.parse(content)
    elif (
        not content or b"\n<<<<<<< " in content
    ):  # each side of a conflict is read by itself
        after = None
    else:
        after = from_text(content.decode("utf-8-sig", errors="replace"), before)
    return after if after and fingerprint(after) != fingerprint(before) else None


def from_text(text: str, before: Notebook) -> Notebook:
    """With the outputs of the cells that are unchanged."""
    import jupytext
    import nbformat
    from jupytext.combine import combine_inputs_with_outputs

    outputs = nbformat.reads(json.dumps(before), 4)  # type: ignore[no-untyped-call]
    try:
        notebook = combine_inputs_with_outputs(jupytext.reads(text, "md"), outputs)
    except Exception:  # a broken header, with an error from whichever parser met it
        cell = {"cell_type": "raw", "id": "text", "metadata": {}, "source": text}
        return before | {"cells": [cell]}
    return json.loads(json.dumps(notebook))


def carry(edits: Iterator[Edit], folder: Path) -> list[str]:
    """Put each edit into `folder`, once, and over nothing of the reader's. Returns the news."""
    record, news = folder / RECORD, []
    for edit in edits:
        if isinstance(edit.content, bytes):
            notebook = notebooks.parse(edit.content)
            mark = (
                fingerprint(notebook)
                if notebook
                else hashlib.sha256(edit.content).hexdigest()
            )
        else:
            mark = fingerprint(edit.content)
        entry = notebooks.digest([edit.name, mark]).encode() + b"\n"
        if entry in (done := notebooks.contents(record)):
            continue
        parent = (folder / edit.name).parent
        parent.mkdir(parents=True, exist_ok=True)
        for name in itertools.chain([Path(edit.name).name], names(edit.name, "-from-book")):
            copy, content = Copy(parent / name), edit.content
            if not isinstance(content, bytes):
                content = notebooks.stamped(content, name, edit.origin)
            written = not copy.obstacle() and copy.write(content)
            if not written and mark != copy.cells and content != copy.content:
                continue
            place = copy.path.relative_to(folder).as_posix()
            news.append(
                phrase(
                    "Your work in {source} was carried over to {place}.",
                    source=edit.source,
                    place=place,
                )
            )
            break
        Copy(record).write(done + entry)
    return news
