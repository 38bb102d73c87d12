import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest

from _tools.pairs import BOOK
from hertzian.cli import lab, main
from reading import CHAPTERS, cells
from shell import build_wheel


@pytest.mark.parametrize(
    ("line", "folder", "options"),
    [
        ("", None, ""),
        ("mine --no-browser", "mine", "--no-browser"),
        ("--no-browser mine", "mine", "--no-browser"),
        ("--port 8890", None, "--port 8890"),
        ("--port 8890 mine --ip=localhost", "mine", "--port 8890 --ip=localhost"),
    ],
)
def test_dir_is_told_apart_from_jupyterlabs_options(line, folder, options):
    assert lab.split(line.split()) == (folder and Path(folder), options.split())


def test_a_checkout_opens_its_own_book():
    assert lab.prepare(None) == BOOK


def test_a_checkouts_book_named_as_dir_is_left_alone():
    before = {path: path.stat().st_mtime for path in BOOK.glob("*.ipynb")}
    assert lab.prepare(BOOK) == BOOK
    assert {path: path.stat().st_mtime for path in BOOK.glob("*.ipynb")} == before


def test_a_readers_edits_are_kept_and_missing_chapters_restored(tmp_path):
    folder = lab.prepare(tmp_path / "my 本")
    (folder / lab.FIRST).write_text("mine")
    (folder / "04-fields.ipynb").unlink()
    lab.prepare(folder)
    assert (folder / lab.FIRST).read_text() == "mine"
    copy = nbformat.read(folder / "04-fields.ipynb", 4)
    assert (copy.cells, "jupytext" in copy.metadata) == (cells("04-fields"), False)
    assert {path.stem for path in folder.iterdir()} == {
        *CHAPTERS,
        "00-preface-newer",
        "Updates",
    }


@pytest.mark.parametrize("name", ["hertzian-book", "my 本"])
def test_inside_a_copy_it_opens_that_copy(tmp_path, monkeypatch, name):
    folder = lab.prepare(tmp_path / name)
    (folder / "models").mkdir()
    for place in (folder, folder / "models"):
        monkeypatch.chdir(place)
        assert lab.prepare(None) == folder
    (folder / lab.FIRST).rename(tmp_path / lab.FIRST)  # one stray chapter is no copy
    monkeypatch.chdir(tmp_path)
    assert lab.prepare(None) == BOOK


def test_a_dir_that_is_a_file_gets_one_line(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(SystemExit):
        main(["lab", str(tmp_path / "notes")])
    assert capsys.readouterr().err.startswith("hertzian lab: DIR must be a folder")
    assert (tmp_path / "notes").read_text() == "mine"


def test_a_clone_in_a_japanese_folder_is_found_in_any_code_page(tmp_path):
    root = tmp_path / "ドキュメント" / "Jo's"
    for name in ("src", "book/_tools"):
        shutil.copytree(
            BOOK.parent / name, root / name, ignore=shutil.ignore_patterns("node_*")
        )
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(BOOK.parent / name, root)
    with zipfile.ZipFile(build_wheel(root, tmp_path, "editable")) as wheel:
        wheel.extractall(tmp_path / "site")
    assert all(path.read_bytes().isascii() for path in tmp_path.glob("site/*.pth"))
    code = "import site, sys; site.addsitedir('site'); print(ascii(sys.path[-1]))"
    command = [sys.executable, "-X", "utf8", "-S", "-c", code]
    env = os.environ | {"LC_ALL": "C"}  # as on Windows: any name, but a narrow code page
    out = subprocess.check_output(command, cwd=tmp_path, env=env, text=True)
    assert out.strip() == ascii(str(root / "src"))


def test_a_wheel_carries_the_book_the_scripts_and_the_listings(tmp_path):
    with zipfile.ZipFile(build_wheel(BOOK.parent, tmp_path)) as wheel:
        wheel.extractall(tmp_path / "installed")
        names = wheel.namelist()
    assert not [name for name in names if "__pycache__" in name or "/etc/" in name]
    assert any(
        name.endswith("labextensions/hertzian-stills/static/stills.js") for name in names
    )
    code = (
        "import os, hertzian, hertzian.views; from hertzian.cli import lab; "
        "os.chdir(lab.prepare(None)); lab.prepare(None); "
        "print(hertzian.__file__, len(hertzian.read_nec(hertzian.example_listing('half-wave'))))"
    )
    env = os.environ | {"PYTHONPATH": str(tmp_path / "installed")}
    out = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, env=env, text=True
    )
    assert out.startswith(str(tmp_path / "installed"))
    assert (
        sorted(path.stem for path in (tmp_path / lab.DEFAULT_FOLDER).iterdir()) == CHAPTERS
    )
