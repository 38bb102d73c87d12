"""Keep a reader's folder up to date, without touching anything that the reader wrote."""

import contextlib
import itertools
import os
import re
import stat
import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from urllib.parse import quote

from hertzian.cli.lab import notebooks
from hertzian.cli.lab.notebooks import Notebook, fingerprint
from hertzian.translation.words import phrase

DEFAULT_FOLDER = "hertzian-book"
FIRST = "00-preface.ipynb"
NOTICE = "Updates.ipynb"
CHAPTER = re.compile(r"\d\d-[\w-]+\.ipynb")


def names(name: str, suffix: str) -> Iterator[str]:
    """04-fields-newer.ipynb, 04-fields-newer-2.ipynb, and so on."""
    path = Path(name)
    yield f"{path.stem}{suffix}{path.suffix}"
    for count in itertools.count(2):
        yield f"{path.stem}{suffix}-{count}{path.suffix}"


class Copy:
    """One name in the reader's folder, and what stands there."""

    def __init__(self, path: Path) -> None:
        self.path, self.content = path, notebooks.contents(path)
        self.notebook = notebooks.parse(self.content)
        self.cells = self.notebook and fingerprint(self.notebook)
        self.origin = self.notebook and notebooks.origin(self.notebook, path.name)
        self.stamp = notebooks.stamp(self.notebook) if self.notebook else {}
        self.refusal = ""  # why the last write failed

    def obstacle(self, cells: str | None = None) -> str:
        """Why it may not be replaced by a notebook with these cells. Empty if it may."""
        if self.path.is_symlink():
            return phrase("is a symbolic link")
        if not self.path.exists():
            return ""
        if not self.notebook:
            return phrase("cannot be read as a notebook")
        if self.cells != self.origin and (self.cells != cells or self.origin == ""):
            return phrase("has your edits")
        if not self.path.stat().st_mode & stat.S_IWUSR:
            return phrase("is read-only")
        if notebooks.paired(self.path, self.notebook):
            return phrase("is paired with a text file")
        return ""

    def write(self, content: Notebook | bytes) -> bool:
        """False if the file has changed meanwhile, or if another program holds it."""
        try:
            return notebooks.write(self.path, content, before=self.content)
        except OSError as error:
            if not self.path.exists():  # so it is the folder that refuses
                raise
            self.refusal = phrase("could not be replaced ({why})", why=error.strerror)
            return False

    def take(self, notebook: Notebook) -> bool:
        """Hold this notebook, unless that would lose something. True if it now does."""
        new = notebooks.stamped(notebook, self.path.name, fingerprint(notebook))
        if self.obstacle(fingerprint(notebook)):
            return False
        # With the same stamp, the reader's own outputs stay.
        return self.stamp == notebooks.stamp(new) or self.write(new)


def beside(folder: Path, candidates: Iterator[str], notebook: Notebook) -> str:
    """Put the notebook under the first name that is free, or that holds it with edits."""
    copies = (Copy(folder / name) for name in candidates)
    cells = fingerprint(notebook)
    return next(c.path.name for c in copies if c.take(notebook) or c.origin == cells)


def around(place: Path, book: Collection[str]) -> Path | None:
    """The reader's copy that `place` is in, if there is one. One stray chapter is no copy."""
    for folder in [place, *place.parents]:
        present = [folder / name for name in book if os.path.lexists(folder / name)]
        if folder.name == DEFAULT_FOLDER and present:
            return folder
        if len(present) > len(book) / 2 and any(Copy(path).stamp for path in present):
            return folder
    return None


def old_names(folder: Path, book: Mapping[str, Notebook]) -> dict[str, str]:
    """Chapters that have changed their number: each old name in use, and the present one."""
    present = {name[3:]: name for name in book}
    used = set()
    for copy in map(Copy, folder.glob("*.ipynb")):
        if copy.obstacle():
            used |= {
                copy.path.name,
                *CHAPTER.findall(copy.content.decode(errors="replace")),
            }
    return {
        name: present[name[3:]]
        for name in sorted(used - book.keys())
        if name[3:] in present
        and (Copy(folder / name).origin or not (folder / name).exists())
    }


def update(
    folder: Path, book: Mapping[str, Notebook], news: Sequence[str] = ()
) -> list[str]:
    """Bring `folder` up to date. Returns what the reader must be told, which NOTICE holds too."""
    news, wanted = list(news), set(book)
    # An old name stays as a second copy for as long as one of the reader's files links to it.
    for name, chapter in ({name: name for name in book} | old_names(folder, book)).items():
        copy, cells = Copy(folder / name), fingerprint(book[chapter])
        wanted.add(name)
        if copy.stamp.get("edition") == notebooks.digest(book[chapter]["cells"]):
            continue
        if copy.take(book[chapter]):
            continue
        if copy.refusal or cells not in (copy.cells, copy.origin):
            newer = chapter
            if name == chapter or Copy(folder / chapter).origin != cells:
                newer = beside(folder, names(chapter, "-newer"), book[chapter])
            wanted.add(newer)
            why = copy.refusal or copy.obstacle() or phrase("was being saved")
            news.append(
                phrase(
                    "{name} {why}, so it was left as it is. The newer chapter is {newer}.",
                    name=name,
                    why=why,
                    newer=newer,
                )
            )
    if news:
        wanted.add(
            beside(folder, itertools.chain([NOTICE], names(NOTICE, "")), notice(news))
        )
    tidy(folder, wanted)
    return news


def notice(news: Sequence[str]) -> Notebook:
    def link(match: re.Match[str]) -> str:
        return f"[{match[0]}]({quote(match[0])})"

    items = "".join(
        "- " + re.sub(r"(?<!\S)[\w-]+\.ipynb", link, line) + "\n" for line in news
    )
    advice = phrase(
        "A newer chapter may correct a result, so check it before you rely on a number. To go back "
        "to the book's own chapter, rename your file: it is then left alone for good, and the "
        "chapter returns at the next start. This page goes away when it has nothing to tell."
    )
    title, onward = phrase("Updates to your copy"), phrase("Go to the preface")
    text = f"# {title}\n\n{items}\n{advice}\n\n[{onward}]({FIRST})"
    cell = {"cell_type": "markdown", "id": "news", "metadata": {}, "source": text}
    kernel = {
        "name": "python3",
        "display_name": "Python 3 (ipykernel)",
        "language": "python",
    }
    about = {"kernelspec": kernel}  # without it JupyterLab asks for one
    return {"cells": [cell], "metadata": about, "nbformat": 4, "nbformat_minor": 5}


def notice_in(folder: Path) -> str | None:
    """The name of the page of news, if there is one that the reader has not written in."""
    for copy in map(Copy, sorted(folder.glob(f"{Path(NOTICE).stem}*.ipynb"))):
        if copy.stamp.get("file") == copy.path.name and copy.cells == copy.origin:
            return copy.path.name
    return None


def tidy(folder: Path, wanted: set[str]) -> None:
    """Remove our own unchanged files that have no more use, and what an interruption left."""
    for path in folder.glob("*.ipynb"):
        if path.name not in wanted:
            copy = Copy(path)
            ours = copy.origin and copy.stamp.get("file", path.name) == path.name
            if ours and not copy.obstacle():
                remove(path)
    for path in folder.glob(f"{notebooks.SCRATCH}*"):
        if os.lstat(path).st_mtime < time.time() - 60:  # a younger one may be in use
            remove(path)


def remove(path: Path) -> None:
    with contextlib.suppress(OSError):  # another program holds it, so it goes next time
        path.unlink()
