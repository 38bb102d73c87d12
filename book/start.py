"""Run a command in the project's locked environment, setting up whatever is missing.

    python book/start.py           opens the book; options go on to JupyterLab
    python book/start.py pytest    runs any other command

It needs only Python 3.11+ and pip. If uv is not installed, it goes into `.uv/` in the
checkout, so the system's Python is never changed.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def find_uv() -> str:
    home = ROOT / ".uv"
    places = [str(home / "bin"), str(home / "Scripts"), os.environ.get("PATH", "")]
    path = os.pathsep.join(places)
    if not shutil.which("uv", path=path):
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--upgrade"]
        subprocess.call([*pip, "--target", str(home), "uv>=0.8"])
    return shutil.which("uv", path=path) or sys.exit("pip could not install uv; see above")


def main(words: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Hertzian needs Python 3.11 or later; this is " + sys.version.split()[0])
    if not words or words[0].startswith("-"):
        words = ["--no-dev", "hertzian", "lab", *words]
    python = [] if (ROOT / ".venv").exists() else ["--python", sys.executable]
    command = [find_uv(), "run", "--frozen", "--project", str(ROOT), *python, *words]
    if os.name == "posix":
        os.execv(command[0], command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:  # the console sent it to the command as well
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
