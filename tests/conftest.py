import os
import re
import subprocess
import sys
from functools import cache, partial
from pathlib import Path

import matplotlib as mpl
import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright
from xdist.scheduler import LoadScopeScheduling

from _tools.pairs import BOOK
from _tools.pdf import BROWSERS
from shell import program

# The modules of `pytest -m quick`, less their tests that need NEC.
QUICK = {"chapters", "check", "checks", "dipole", "docs", "electrodes", "elements", "loop"}
QUICK |= {"nec_listing", "released", "catalogues", "words", "validity", "views"}
# These call `reading.run`, whose results last only within a process, so they share a worker.
RUN_CHAPTERS = ("claims/", "test_exercises.py", "test_labels.py", "test_widgets.py")
# For each context Chromium would draw its own toolbar and menus, and start a spare process.
# That is more work than most of our pages are.
UNSEEN = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup"]
UNSEEN += ["InitialWebUI", "WebUIReloadButton", "PreloadTopChromeWebUI"]
UNSEEN += ["SpareRendererForSitePerProcess"]


def pytest_itemcollected(item):
    if item.path.stem.removeprefix("test_") in QUICK and "nec2c" not in item.fixturenames:
        item.add_marker("quick")


def batch(nodeid):
    """The name of the tests that go to one worker together: a module, as a rule."""
    module = nodeid.partition("::")[0]
    return (
        "chapters"
        if module.removeprefix("tests/book/").startswith(RUN_CHAPTERS)
        else module
    )


class Batches(LoadScopeScheduling):
    _split_scope = staticmethod(batch)


def pytest_xdist_make_scheduler(config, log):
    return Batches(config, log) if config.getvalue("dist") == "loadscope" else None


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Keep both workers busy to the end.

    One builds the site at once, while the other takes the tests that need not wait for it.
    The notebooks are short, apart from the workbench, and so even out the finish.
    """
    wait = {
        batch(one.nodeid) for one in items if "site" in getattr(one, "fixturenames", ())
    }

    def turn(item):
        if item.path.suffix == ".ipynb":
            return 3 if "workbench" in item.path.name else 4
        return 0 if item.path.name == "test_site.py" else 1 + (batch(item.nodeid) in wait)

    items.sort(key=turn)


def pytest_configure():
    # The workers already fill the cores, and threads that wait on each other slow them all.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Dozens of kernels start, and each would otherwise compile Matplotlib and SymPy afresh.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ.pop("HERTZIAN_LANG", None)
    # glibc would hand each large temporary array back to the system, and fault it in again.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**28))
    paths = [str(BOOK.parent / "tests" / "startup"), os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))


@pytest.fixture(scope="session")
def nec2c():
    return program("nec2c")


@cache
def switches(path):
    """Chromium heeds only the last --disable-features, so ours must repeat Playwright's."""
    with sync_playwright() as playwright:
        plain = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        line = plain.new_browser_cdp_session().send("SystemInfo.getInfo")["commandLine"]
    theirs = re.findall(r"--disable-features=([\w,]+)", line)
    return ["--disable-gpu", f"--disable-features={','.join(theirs + UNSEEN)}"]


@pytest.fixture(scope="module")
def launch():
    path = program(*BROWSERS)
    args = switches(path)
    with sync_playwright() as playwright:
        yield partial(playwright.chromium.launch, executable_path=path, args=args)


@pytest.fixture(scope="module")
def browser(launch):
    return launch()


@pytest.fixture(scope="session")
def no_japanese_font(tmp_path_factory):
    """An environment in which a browser on Linux has only Matplotlib's fonts."""
    folder, fonts = (
        tmp_path_factory.mktemp("fonts"),
        Path(mpl.get_data_path(), "fonts", "ttf"),
    )
    settings = f"<fontconfig><dir>{fonts}</dir><cachedir>{folder}</cachedir></fontconfig>"
    (folder / "fonts.conf").write_text(settings, encoding="utf-8")
    return {"FONTCONFIG_FILE": str(folder / "fonts.conf")}


@pytest.fixture(scope="module")
def bare_browser(launch, no_japanese_font):
    return launch(env=os.environ | no_japanese_font)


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
