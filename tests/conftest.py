import os
import shutil
import subprocess
import sys

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright

from _tools.pairs import BOOK


def pytest_configure():
    # The workers already fill the cores, and threads that wait on each other slow them all.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Dozens of kernels start, and each would otherwise compile Matplotlib and SymPy afresh.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def program(*names):
    """The path of an outside program. Without it a test skips, except in CI."""
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    if os.environ.get("CI"):
        pytest.fail(f"{names[0]} is not installed, and CI may not skip its tests")
    pytest.skip(f"{names[0]} is not installed")


@pytest.fixture(scope="session")
def nec2c():
    return program("nec2c")


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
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
