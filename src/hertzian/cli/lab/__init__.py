"""Open the book in JupyterLab. The notebooks are copied into DIR (default: the copy that you are
in, or else hertzian-book), and those that you have not edited are kept up to date. In a checkout,
with no DIR, it opens book/ itself, for authors; with --own-copy it opens the checkout's
hertzian-book/, and carries over any edits made in book/. --lang ja makes the copy Japanese, until
--lang en. Other options go to JupyterLab."""

import os
import subprocess
import sys
from pathlib import Path

from hertzian.cli.console import say
from hertzian.cli.lab import copies, home, japanese, notebooks
from hertzian.cli.lab.checkout import Checkout, carry
from hertzian.cli.lab.copies import DEFAULT_FOLDER, FIRST
from hertzian.cli.lab.notebooks import Notebook
from hertzian.translation.words import (
    LANGUAGES,
    MARKER,
    VARIABLE,
    language_of,
    phrase,
    speaking,
)

PACKAGE = Path(__file__).resolve().parents[2]
OWN_COPY = "--own-copy"


def run(words: list[str]) -> int:
    language, words = asked_language(words)
    folder, options = split([word for word in words if word != OWN_COPY])
    folder = prepare(folder, OWN_COPY in words, language)
    # JupyterLab's log soon buries what was printed, so any news is also the first page.
    first = copies.notice_in(folder) or FIRST
    command = [sys.executable, "-m", "jupyterlab", str(folder / first)]
    if (folder / first).is_symlink() or not (folder / first).is_file():
        command[-1] = f"--ServerApp.root_dir={folder}"
    # The file makes JupyterLab serve its folder; the URL makes every printed link open it.
    if not any("default_url" in option for option in options):
        command.append(f"--LabApp.default_url=/lab/tree/{first}")
    if not home.writable(folder):  # there the news can only be printed, so keep it in view
        command.append("--ServerApp.log_level=WARN")
    env = os.environ | home.stand_ins(folder) | ({VARIABLE: language} if language else {})
    if language_of(folder) == "ja" and not any("extra_static" in one for one in options):
        from hertzian.views.engine.lettering import japanese_file

        # stills.js falls back on this font, in a browser that has no Japanese one.
        command.append(f"--ServerApp.extra_static_paths={japanese_file().parent}")
    if os.name == "posix":
        os.execve(sys.executable, command + options, env)
    try:
        return subprocess.call(command + options, env=env)
    except KeyboardInterrupt:  # the console sent it to JupyterLab as well
        return 0


def asked_language(words: list[str]) -> tuple[str | None, list[str]]:
    """What --lang names, and the other words."""
    language, others, rest = None, [], iter(words)
    for word in rest:
        option, joined, value = word.partition("=")
        if option != "--lang":
            others.append(word)
        elif (language := value if joined else next(rest, "")) not in LANGUAGES:
            raise ValueError(f"--lang must be {' or '.join(LANGUAGES)}, got {language!r}")
    return language, others


def split(words: list[str]) -> tuple[Path | None, list[str]]:
    """Pick DIR out of the words. A word that follows `--port` or its like is not DIR."""
    from jupyterlab.labapp import LabApp

    folders, options, wants_value = [], [], False
    for word in words:
        if word.startswith("-") or wants_value:
            options.append(word)
        else:
            folders.append(word)
        is_option = word.startswith("-") and "=" not in word
        wants_value = is_option and word.lstrip("-") not in LabApp.flags
    if len(folders) > 1:
        raise ValueError(f"DIR must be one folder, got {' and '.join(folders)}")
    return Path(folders[0]).expanduser() if folders else None, options


def prepare(
    folder: Path | None, own_copy: bool = False, language: str | None = None
) -> Path:
    """The folder to open, with every notebook in it and up to date.

    A copy keeps its language unless it is given another.
    """
    own_copy = own_copy or (language == "ja" and not folder)  # book/ is always English
    shipped, default, checkout = PACKAGE / "book", Path(DEFAULT_FOLDER), None
    if not shipped.is_dir():
        shipped = PACKAGE.parents[1] / "book"
        default = shipped.with_name(DEFAULT_FOLDER) if own_copy else shipped
        checkout = Checkout(shipped) if own_copy else None
    if checkout:
        files = checkout.published()
    else:
        files = {p.name: p.read_bytes() for p in sorted(shipped.glob("[0-9]*.ipynb"))}
    if FIRST not in files:
        raise ValueError(f"the book is missing from {shipped}; install hertzian again")
    if not folder and not checkout:
        folder = copies.around(Path.cwd(), files)
    folder = Path(os.path.realpath(folder or default))
    if os.path.lexists(folder) and not folder.is_dir():
        raise ValueError(f"DIR must be a folder, but {folder} is a file")
    if folder == shipped.resolve():
        if language == "ja":
            raise ValueError(f"{folder} is the English source; name another folder as DIR")
        return folder
    book = {name: notebook for name in files if (notebook := notebooks.parse(files[name]))}
    if damaged := sorted(files.keys() - book.keys()):
        raise ValueError(f"{shipped / damaged[0]} is damaged; restore it, or install again")
    language = language or (language_of(folder) if (folder / MARKER).exists() else "en")
    with speaking(language):
        try:
            news = _fill(folder, book, checkout, language)
        except OSError as error:
            why = error.strerror
            if not notebooks.contents(folder / FIRST) or language != language_of(folder):
                raise ValueError(
                    f"{folder} cannot be written to ({why}); name another folder as DIR"
                ) from None
            news = [
                phrase(
                    "{folder} cannot be written to ({why}), so it may be out of date. "
                    "The newer chapters are in {shipped}.",
                    folder=folder,
                    why=why,
                    shipped=shipped,
                )
            ]
    for line in news:
        say(line)
    return folder


def _fill(
    folder: Path, book: dict[str, Notebook], checkout: Checkout | None, language: str
) -> list[str]:
    """Returns the news."""
    folder.mkdir(parents=True, exist_ok=True)
    book, undrawn = japanese.edition(book, folder) if language == "ja" else (book, [])
    if language_of(folder) != language:
        copies.Copy(folder / MARKER).write(f"{language}\n".encode())
    carried = carry(checkout.edits(), folder) if checkout else []
    news = copies.update(folder, book, carried + undrawn)
    return news + (checkout.advice() if checkout else [])
