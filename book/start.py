"""Run a command in the project's locked environment, setting up whatever is missing.

    python book/start.py           opens your own copy of the book; options go on to JupyterLab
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
SPARE = ROOT / ".uv"
VENV = ROOT / os.environ.get("UV_PROJECT_ENVIRONMENT", ".venv")
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")


def writable(folder: Path) -> bool:
    """Whether files can be made in `folder`, which need not exist yet."""
    nearest = next(p for p in [folder, *folder.absolute().parents] if os.path.lexists(p))
    return os.access(nearest, os.W_OK | os.X_OK) and nearest.is_dir()


def find_uv() -> str:
    places = [str(SPARE / "bin"), str(SPARE / "Scripts"), os.environ.get("PATH", "")]
    path = os.pathsep.join(places)
    if not shutil.which("uv", path=path):
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--upgrade"]
        subprocess.call([*pip, "--no-cache-dir", "--target", str(SPARE), "uv>=0.8"])
    return shutil.which("uv", path=path) or sys.exit("pip could not install uv; see above")


def move_caches(uv: str) -> None:
    """What would go into a read-only home folder goes into `.uv/`."""
    cache = subprocess.run([uv, "cache", "dir"], capture_output=True, cwd=ROOT).stdout
    if not writable(Path(os.fsdecode(cache).strip())):
        os.environ["UV_CACHE_DIR"] = str(SPARE / "cache")
    if not writable(Path.home()):
        for name in ("npm_config_cache", "IPYTHONDIR", "MPLCONFIGDIR", "JUPYTER_DATA_DIR"):
            os.environ.setdefault(name, str(SPARE / name.lower()))


def mend_after_a_move(uv: str) -> None:
    """An environment's scripts hold its path, so in a moved or copied clone they run the wrong
    Python, or none. Installing again mends them, and keeps the packages that a reader added."""
    record, activate = VENV / "made-in", SCRIPTS / "activate"
    if not activate.exists():
        return
    here = os.fsencode(VENV)
    if record.exists() and record.read_bytes() == here:
        return
    if not record.exists() and b"VIRTUAL_ENV='" + here + b"'" in activate.read_bytes():
        return
    print("The clone has moved, so its environment is being installed again.", flush=True)
    record.write_bytes(b"")  # until it is done, so that an interruption starts it afresh
    groups = [] if shutil.which("pytest", path=SCRIPTS) else ["--no-dev"]
    for command in [
        ["sync", "--frozen", "--inexact", "--reinstall", *groups],
        ["venv", "--allow-existing", "--python", str(VENV), str(VENV)],
    ]:
        if subprocess.call([uv, *command, "--quiet", "--project", str(ROOT)]):
            sys.exit(f"uv could not mend {VENV}; delete that folder, and start again")
    record.write_bytes(here)


def drop_unreadable_path() -> None:
    """Python may die at start of a path file that is not ASCII, as an older install wrote it."""
    name = "site-packages/_hertzian.pth"
    for path in [*VENV.glob(f"Lib/{name}"), *VENV.glob(f"lib/*/{name}")]:
        if not path.read_bytes().isascii():
            path.unlink()


def main(words: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Hertzian needs Python 3.11 or later; this is " + sys.version.split()[0])
    if not words or words[0].startswith("-"):
        words = ["--no-dev", "hertzian", "lab", "--own-copy", *words]
    if not VENV.exists() and not writable(VENV):
        sys.exit(f"{ROOT} is read-only; copy it to a folder of your own, and start there")
    uv = find_uv()
    move_caches(uv)
    if os.name == "nt" or "onedrive" in str(ROOT).lower():  # there hard links can fail
        os.environ.setdefault("UV_LINK_MODE", "copy")
    drop_unreadable_path()
    mend_after_a_move(uv)
    python = [] if VENV.exists() else ["--python", sys.executable]
    command = [uv, "run", "--frozen", "--project", str(ROOT), *python, *words]
    if os.name == "posix":
        os.execv(command[0], command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:  # the console sent it to the command as well
        return 130


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except OSError as error:
        sys.exit(f"Hertzian could not be set up: {error}")
