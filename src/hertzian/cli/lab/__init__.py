"""Open the book in JupyterLab. The notebooks are copied into DIR (default: the copy that you are
in, or else hertzian-book), and those that you have not edited are kept up to date. In a checkout,
with no DIR, it opens book/ itself, for authors; with --own-copy it opens the checkout's
hertzian-book/, and carries over any edits made in book/. Other options go to JupyterLab."""

import os
import subprocess
import sys
from pathlib import Path

from hertzian.cli.console import say
from hertzian.cli.lab import copies, home, notebooks
from hertzian.cli.lab.checkout import Checkout, carry
from hertzian.cli.lab.copies import DEFAULT_FOLDER

PACKAGE = Path(__file__).resolve().parents[2]
FIRST = "00-preface.ipynb"
OWN_COPY = "--own-copy"


def run(words: list[str]) -> int:
    folder, options = split([word for word in words if word != OWN_COPY])
    folder = prepare(folder, own_copy=OWN_COPY in words)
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
    env = os.environ | home.stand_ins(folder)
    if os.name == "posix":
        os.execve(sys.executable, command + options, env)
    try:
        return subprocess.call(command + options, env=env)
    except KeyboardInterrupt:  # the console sent it to JupyterLab as well
        return 0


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


def prepare(folder: Path | None, own_copy: bool = False) -> Path:
    """The folder to open, with every notebook in it and up to date."""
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
        return folder
    book = {name: notebook for name in files if (notebook := notebooks.parse(files[name]))}
    if damaged := sorted(files.keys() - book.keys()):
        raise ValueError(f"{shipped / damaged[0]} is damaged; restore it, or install again")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        carried = carry(checkout.edits(), folder) if checkout else []
        news = copies.update(folder, book, carried) + (
            checkout.advice() if checkout else []
        )
    except OSError as error:
        trouble = f"{folder} cannot be written to ({error.strerror})"
        if not notebooks.contents(folder / FIRST):
            raise ValueError(f"{trouble}; name another folder as DIR") from None
        news = [
            f"{trouble}, so it may be out of date. The newer chapters are in {shipped}."
        ]
    for line in news:
        say(line)
    return folder
