"""`book/start.py` with the real uv, and `hertzian lab` with the real JupyterLab."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
import time
import zipfile

import pytest
from playwright.sync_api import expect

from _tools.labserver import run_all
from _tools.pairs import BOOK
from hertzian.cli import lab
from hertzian.cli.lab.copies import Copy
from shell import as_a_user

PROJECT = """
[project]
name = "small"
version = "1"
dependencies = ["hertzian"]
[dependency-groups]
dev = ["pytest"]
[tool.uv.sources]
hertzian = { path = "hertzian-1-py3-none-any.whl" }
pytest = { path = "pytest-1-py3-none-any.whl" }
"""


def wheel(folder, name):
    """A package whose command prints its environment and its arguments."""
    with zipfile.ZipFile(folder / f"{name}-1-py3-none-any.whl", "w") as archive:
        code = "import sys\ndef main(): print(ascii([sys.prefix, *sys.argv[1:]]))"
        archive.writestr(f"{name}.py", code)
        for file, text in {
            "METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n",
            "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
            "entry_points.txt": f"[console_scripts]\n{name} = {name}:main\n",
            "RECORD": "",
        }.items():
            archive.writestr(f"{name}-1.dist-info/{file}", text)


def reader(home):
    """The environment of someone who has set nothing up."""
    ours = ("UV_", "XDG_", "JUPYTER", "IPYTHON", "MPL", "VIRTUAL_ENV")
    env = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return env | {"HOME": str(home), "UV_OFFLINE": "1"}


@pytest.fixture
def clone(tmp_path):
    """The real start.py in a project of two tiny packages, so that no network is needed."""
    if not shutil.which("uv", path=path_to_uv()):
        pytest.skip("uv is not installed")
    root = tmp_path / "clone"
    (root / "book").mkdir(parents=True)
    shutil.copy(BOOK / "start.py", root / "book")
    (root / "pyproject.toml").write_text(PROJECT)
    for name in ("hertzian", "pytest", "extra"):
        wheel(root, name)
    uv(root, "lock", "--python", sys.executable)
    return root


def path_to_uv():
    return os.pathsep.join([os.path.dirname(os.getenv("UV", "")), os.environ["PATH"]])  # noqa: PTH120


def uv(root, *words):
    command = [shutil.which("uv", path=path_to_uv()), *words, "--quiet", "--no-cache"]
    subprocess.run(command, cwd=root, env=reader(root.parent / "home"), check=True)


def start(root, *words, user=()):
    command = [*user, sys.executable, root / "book" / "start.py", *words]
    env = reader(root.parent / "home") | {"PATH": path_to_uv()}
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.parametrize("move", [shutil.move, shutil.copytree], ids=["moved", "copied"])
def test_a_clone_works_in_its_new_place(clone, move):
    assert start(clone, "pytest") == [ascii([str(clone / ".venv")])]
    uv(clone, "pip", "install", "extra-1-py3-none-any.whl")
    new = clone.with_name("Jo's 本")
    move(clone, new, **({"symlinks": True} if move is shutil.copytree else {}))
    venv = str(new / ".venv")
    assert start(new, "--port=1")[1:] == [ascii([venv, "lab", "--own-copy", "--port=1"])]
    assert start(new, "pytest") == [ascii([venv])]  # and it is mended only once
    assert start(new, "python", "-c", "import extra; extra.main()") == [ascii([venv])]


def test_a_path_file_that_could_kill_python_is_dropped(clone):
    start(clone, "pytest")
    path = next(clone.glob(".venv/**/site-packages")) / "_hertzian.pth"
    path.write_bytes(b"/\xe3\x83\x89\xff/src")
    assert start(clone, "pytest") == [ascii([str(clone / ".venv")])]
    assert not path.exists()


def test_nothing_in_a_onedrive_folder_is_a_hard_link(clone):
    root = clone.rename(clone.with_name("OneDrive - Works"))
    start(root, "pytest")
    assert next(root.glob(".venv/**/hertzian.py")).stat().st_nlink == 1


def test_uv_works_with_a_read_only_home(clone):
    (clone.parent / "home").mkdir(mode=0o555)
    assert start(clone, "pytest", user=as_a_user()) == [ascii([str(clone / ".venv")])]
    assert not any((clone.parent / "home").iterdir())


@contextlib.contextmanager
def serve_with_a_read_only_home(folder):
    """Yields an address whose token is set in the home folder, which must still be read."""
    home, log = folder / "home", folder / "log"
    (home / ".jupyter").mkdir(parents=True)
    settings = {"IdentityProvider": {"token": "from-home"}}
    (home / ".jupyter" / "jupyter_server_config.json").write_text(json.dumps(settings))
    for locked in (home / ".jupyter", home):
        locked.chmod(0o555)
    command = [*as_a_user(), sys.executable, "-m", "hertzian", "lab", folder / "book"]
    command += ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser"]
    command += ["--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
    env = reader(home) | {"TMPDIR": str(folder)}
    with log.open("w") as file:
        server = subprocess.Popen(command, env=env, stdout=file, stderr=file)
    try:
        while "is running at" not in log.read_text():
            assert server.poll() is None, log.read_text()
            time.sleep(0.1)
        about = json.loads(next(folder.glob("*/*/jpserver-*.json")).read_text())
        yield f"{about['url']}?token=from-home"
    finally:
        server.terminate()
        server.wait(30)
    assert "Permission" not in log.read_text()


def test_with_a_read_only_home_news_comes_first_and_a_real_save_is_no_edit(
    browser, tmp_path
):
    folder = lab.prepare(tmp_path / "book")
    (folder / lab.FIRST).write_text("damaged")
    with serve_with_a_read_only_home(tmp_path) as url, browser.new_page() as page:
        page.goto(url)
        expect(page.get_by_role("heading", name="Updates")).to_be_visible(timeout=90_000)
        page.get_by_role("link", name="00-preface-newer.ipynb").click()
        expect(page.get_by_role("heading", name="Preface")).to_be_visible(timeout=30_000)
        before = Copy(folder / "00-preface-newer.ipynb")
        run_all(page)
        expect(page.locator(".hz-is-explorer").first).to_be_attached(timeout=60_000)
        for command in ("notebook:run-cell-and-insert-below", "docmanager:save"):
            page.evaluate(
                "(name) => jupyterapp.commands.execute(name).then(() => {})", command
            )
    after = Copy(before.path)
    assert len(after.notebook["cells"]) > len(before.notebook["cells"])
    assert b'"stderr"' not in after.content and b'"traceback"' not in after.content
    assert (after.obstacle(), after.stamp) == ("", before.stamp)
