import os
import subprocess
import sys

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright

from _tools.pairs import BOOK
from _tools.pdf import BROWSERS
from shell import program

# The modules of `pytest -m quick`, less their tests that need NEC.
QUICK = {"chapters", "check", "checks", "dipole", "docs", "electrodes", "elements", "loop"}
QUICK |= {"nec_listing", "released", "validity", "views"}


def pytest_itemcollected(item):
    if item.path.stem.removeprefix("test_") in QUICK and "nec2c" not in item.fixturenames:
        item.add_marker("quick")


def pytest_configure():
    # The workers already fill the cores, and threads that wait on each other slow them all.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Dozens of kernels start, and each would otherwise compile Matplotlib and SymPy afresh.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.fixture(scope="session")
def nec2c():
    return program("nec2c")


@pytest.fixture(scope="module")
def browser():
    path = program(*BROWSERS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture(scope="session")
def site(tmp_path_factory, worker_id):
    """The online edition, built once for all the workers."""
    base = tmp_path_factory.getbasetemp()
    folder = base if worker_id == "master" else base.parent
    out = folder / "www" / "sub" / "path"
    with FileLock(folder / "site.lock"):
        if not (folder / "built").exists():
            command = [sys.executable, "-m", "sphinx", "-W", "-q", "-j", "2", BOOK, out]
            done = subprocess.run(command, capture_output=True, text=True)
            assert done.returncode == 0, done.stderr
            (folder / "built").touch()
    return out
