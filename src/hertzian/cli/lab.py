"""Open the book in JupyterLab. In a checkout that is book/; otherwise the notebooks are first
copied into DIR (default: hertzian-book), where a file that exists is never replaced. Other
options go to JupyterLab."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
FIRST = "00-preface.ipynb"
DEFAULT_FOLDER = "hertzian-book"


def run(words: list[str]) -> int:
    folder, options = split(words)
    command = [sys.executable, "-m", "jupyterlab", str(prepare(folder) / FIRST)]
    # The file makes JupyterLab serve its folder; the URL makes every printed link open it.
    if not any("default_url" in option for option in options):
        command.append(f"--LabApp.default_url=/lab/tree/{FIRST}")
    if os.name == "posix":
        sys.stdout.flush()
        os.execv(sys.executable, command + options)
    try:
        return subprocess.call(command + options)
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


def prepare(folder: Path | None) -> Path:
    """The folder to open, with every notebook in it."""
    shipped = PACKAGE / "book"
    if not shipped.is_dir():
        shipped = PACKAGE.parents[1] / "book"
        folder = folder or shipped
    if not (shipped / FIRST).is_file():
        raise ValueError(f"the book is missing from {shipped}; install hertzian again")
    folder = (folder or Path(DEFAULT_FOLDER)).resolve()
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"DIR must be a folder, but {folder} is a file")
    folder.mkdir(parents=True, exist_ok=True)
    for notebook in sorted(shipped.glob("[0-9]*.ipynb")):
        if not os.path.lexists(target := folder / notebook.name):
            content = json.loads(notebook.read_bytes())
            content["metadata"].pop("jupytext", None)  # a reader needs no second file
            # Write, then rename: half a notebook must never pass for a reader's edit.
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                Path(scratch, "copy").write_text(json.dumps(content, indent=1) + "\n")
                Path(scratch, "copy").rename(target)
    return folder
