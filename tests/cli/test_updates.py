"""A reader's folder through several releases. The releases are made here, of small chapters."""

import functools
import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import jupytext.cli
import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from _tools.pairs import BOOK, METADATA
from hertzian.cli import lab
from hertzian.cli.lab import notebooks
from hertzian.cli.lab.copies import Copy
from reading import CHAPTERS, cells
from shell import as_a_user

FIRST_RELEASE = BOOK.parent / "tests" / "data" / "first-release"
SECOND_RELEASE = FIRST_RELEASE.with_name("second-release") / "12-electrodes.json"
PREFACE, FIELDS, NEWER = "00-preface.ipynb", "04-fields.ipynb", "04-fields-newer.ipynb"


@pytest.fixture
def clone(tmp_path, monkeypatch):
    monkeypatch.setattr(lab, "PACKAGE", tmp_path / "clone" / "src" / "hertzian")
    release(tmp_path / "clone", 1)
    return tmp_path / "clone"


@pytest.fixture
def mine(clone, tmp_path):
    return lab.prepare(tmp_path / "mine")


def release(root, number, appendix="12-appendix", printed="42\n"):
    (root / "book").mkdir(parents=True, exist_ok=True)
    for old in root.glob("book/*-appendix.*"):
        old.unlink()
    for name in ["00-preface", "04-fields", appendix]:
        text = new_markdown_cell(
            f"# {name[3:]} {number}\n\n[See]({appendix}.ipynb#symbols)"
        )
        code = new_code_cell("print(6 * 7)", outputs=[new_output("stream", text=printed)])
        for cell in (text, code):
            cell.id = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        notebook = new_notebook(cells=[text, code], metadata=METADATA)
        nbformat.write(notebook, root / "book" / f"{name}.ipynb")
        jupytext.write(notebook, root / "book" / f"{name}.md")


def edit(path, old="6 * 7", new="6 * 8"):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")
    return path.read_bytes()


def run_and_save(path):
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        cell.metadata |= {"editable": True, "slideshow": {"slide_type": ""}}
        cell.metadata["jupyter"] = {"source_hidden": False}
        if cell.cell_type == "code":
            cell.execution_count, cell.outputs = 99, [new_output("stream", text="ran\n")]
    notebook.cells.append(new_code_cell())
    notebook.metadata["language_info"]["version"] = "3.99"
    nbformat.write(notebook, path)


def text(path):
    return path.read_text(encoding="utf-8")


def listing(folder):
    return sorted(path.name for path in folder.iterdir() if path.name[0] != ".")


def snapshot(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_a_chapter_that_was_only_run_follows_every_release(clone, mine, capsys):
    for number in (2, 3):
        run_and_save(mine / FIELDS)
        assert "ran" in text(lab.prepare(mine) / FIELDS)  # no news, so the outputs stay
        release(clone, number)
        assert f"# fields {number}" in text(lab.prepare(mine) / FIELDS)
    release(clone, 3, printed="a corrected result\n")
    assert "a corrected result" in text(lab.prepare(mine) / FIELDS)
    assert listing(mine) == [PREFACE, FIELDS, "12-appendix.ipynb"]
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    "change",
    [
        lambda cells: cells.pop(),
        lambda cells: cells.reverse(),
        lambda cells: cells.append(new_markdown_cell("A note")),
        lambda cells: cells[1].update(source="print(6 *  7)"),
        lambda cells: cells[0].update(cell_type="raw"),
        lambda cells: cells[0].metadata.update(tags=["ask"]),
        lambda cells: cells[0].metadata.update(slideshow={"slide_type": "slide"}),
    ],
    ids=["deleted", "moved", "added", "typed", "retyped", "tagged", "made a slide"],
)
def test_an_edited_chapter_stays_and_the_newer_one_is_named(clone, mine, capsys, change):
    notebook = nbformat.read(mine / FIELDS, 4)
    change(notebook.cells)
    nbformat.write(notebook, mine / FIELDS)
    edited = (mine / FIELDS).read_bytes()
    assert len(listing(lab.prepare(mine))) == 3  # nothing is newer yet
    release(clone, 2)
    assert (lab.prepare(mine) / FIELDS).read_bytes() == edited
    assert "# fields 2" in text(mine / NEWER)
    assert NEWER in capsys.readouterr().out
    assert f"]({NEWER})" in text(mine / "Updates.ipynb")
    nbformat.validate(nbformat.read(mine / "Updates.ipynb", 4))


def test_the_newer_one_may_be_edited_too_and_renaming_ends_the_news(clone, mine):
    first = edit(mine / FIELDS)
    release(clone, 2)
    second = edit(lab.prepare(mine) / NEWER, new="6 * 9")
    assert len(listing(lab.prepare(mine))) == 5
    release(clone, 3)
    assert "# fields 3" in text(lab.prepare(mine) / "04-fields-newer-2.ipynb")
    (mine / FIELDS).rename(mine / "notes.ipynb")
    shutil.copy(mine / PREFACE, mine / "lecture.ipynb")
    assert "# fields 3" in text(lab.prepare(mine) / FIELDS)
    assert listing(mine) == [
        *[PREFACE, NEWER, FIELDS],
        *["12-appendix.ipynb", "lecture.ipynb", "notes.ipynb"],
    ]
    assert (snapshot(mine)["notes.ipynb"], snapshot(mine)[NEWER]) == (first, second)


def test_an_old_name_lasts_while_an_edited_chapter_links_to_it(clone, mine):
    edit(mine / FIELDS)
    release(clone, 2, appendix="99-appendix")
    assert "# appendix 2" in text(lab.prepare(mine) / "12-appendix.ipynb")
    (mine / FIELDS).unlink()
    assert listing(lab.prepare(mine)) == [PREFACE, FIELDS, "99-appendix.ipynb"]


def test_copies_from_the_first_release_are_known_without_a_stamp(tmp_path):
    for path in FIRST_RELEASE.iterdir():
        run_and_save(shutil.copy(path, tmp_path / f"{path.stem}.ipynb"))
    assert [Path(name).stem for name in listing(lab.prepare(tmp_path))] == CHAPTERS
    assert nbformat.read(tmp_path / PREFACE, 4).cells == cells("00-preface")


def test_an_edited_chapter_whose_number_has_changed_is_told_its_new_name(
    clone, mine, capsys
):
    old = shutil.copy(FIRST_RELEASE / "12-appendix.json", mine / "12-appendix.ipynb")
    edited = edit(old, "# Appendix", "# My appendix")
    release(clone, 2, appendix="99-appendix")
    lab.prepare(mine)
    assert old.read_bytes() == edited
    assert "The newer chapter is 99-appendix.ipynb." in capsys.readouterr().out


@pytest.mark.parametrize(
    "damage",
    [b"", b'{"cells": [', b"\xff\xfe\x00", b"[]", b'{"cells": [1], "metadata": {}}']
    + [b'{"cells": [], "metadata": {"hertzian": 3}}', b"[" * 100_000],
    ids=range(7),
)
def test_a_damaged_notebook_is_kept(mine, capsys, damage):
    (mine / FIELDS).write_bytes(damage)
    assert (lab.prepare(mine) / FIELDS).read_bytes() == damage
    assert "# fields 1" in text(mine / NEWER)
    assert f"{FIELDS} cannot be read" in capsys.readouterr().out


@pytest.mark.skipif(os.name != "posix", reason="links need a privilege on Windows")
def test_links_folders_and_protected_files_are_not_written_through(clone, mine, tmp_path):
    (mine / FIELDS).rename(tmp_path / "elsewhere")
    (mine / FIELDS).symlink_to(tmp_path / "elsewhere")
    (mine / NEWER).symlink_to(tmp_path / "nowhere")
    (mine / "04-fields-newer-2.ipynb").mkdir()
    (mine / PREFACE).chmod(0o444)
    release(clone, 2)
    lab.prepare(mine)
    assert (mine / FIELDS).is_symlink() and "# fields 1" in text(tmp_path / "elsewhere")
    assert not (tmp_path / "nowhere").exists()
    assert "# fields 2" in text(mine / "04-fields-newer-3.ipynb")
    assert "# preface 1" in text(mine / PREFACE)
    assert "# preface 2" in text(mine / "00-preface-newer.ipynb")


@pytest.mark.parametrize(
    ("way", "partner"),
    [
        ("--set-formats ipynb,py:percent", "04-fields.py"),
        ("--set-formats ipynb,md:myst", "04-fields.md"),
        ("--set-formats ipynb,.pct.py:percent", "04-fields.pct.py"),
        ("--set-formats ipynb,scripts//py:light", "scripts/04-fields.py"),
        ("--to Rmd", "04-fields.Rmd"),
        ("--sync", "text/04-fields.py"),
    ],
)
def test_any_pairing_protects_an_edit_in_the_text_file(clone, mine, capsys, way, partner):
    if way == "--sync":
        (mine / "jupytext.toml").write_text('formats = "ipynb,text//py:percent"')
    jupytext.cli.jupytext([*way.split(), str(mine / FIELDS)])
    before = (mine / FIELDS).read_bytes()
    edited = edit(mine / partner)
    release(clone, 2)
    lab.prepare(mine)
    assert ((mine / FIELDS).read_bytes(), (mine / partner).read_bytes()) == (before, edited)
    assert f"{FIELDS} is paired" in capsys.readouterr().out
    assert "# fields 2" in text(mine / NEWER) and "# preface 2" in text(mine / PREFACE)


@pytest.fixture
def lock(monkeypatch):
    """As Windows does for a file that another program has open."""
    locked = set()

    def refuse(real, *paths, **options):
        if Path(paths[-1]).name in locked:
            raise PermissionError(13, "Access is denied")
        return real(*paths, **options)

    for name in ("replace", "unlink"):
        monkeypatch.setattr(os, name, functools.partial(refuse, getattr(os, name)))
    return locked


def test_a_locked_chapter_is_named_and_the_rest_are_updated(clone, mine, lock, capsys):
    release(clone, 2, appendix="99-appendix")
    lock |= {PREFACE, "12-appendix.ipynb"}
    lab.prepare(mine)
    assert "# preface 1" in text(mine / PREFACE) and "# fields 2" in text(mine / FIELDS)
    assert f"{PREFACE} could not be replaced (Access is denied)" in capsys.readouterr().out
    assert "](00-preface-newer.ipynb)" in text(mine / "Updates.ipynb")
    lock.clear()
    assert "# preface 2" in text(lab.prepare(mine) / PREFACE)
    assert listing(mine) == [PREFACE, FIELDS, "99-appendix.ipynb"]


def prepare_in_a_shell(clone, folder, first="", user=()):
    code = (
        "import os, sys, pathlib; from hertzian.cli import lab\n"
        f"lab.PACKAGE = pathlib.Path(sys.argv[1], 'src', 'hertzian'); {first}\n"
        "lab.prepare(pathlib.Path(sys.argv[2]))"
    )
    command = [*user, sys.executable, "-c", code, clone, folder]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_read_only_folder_opens_and_says_where_the_newer_chapters_are(clone, mine):
    release(clone, 2)
    before = snapshot(mine)
    mine.chmod(0o555)
    done = prepare_in_a_shell(clone, mine, user=as_a_user())
    mine.chmod(0o755)
    assert (done.returncode, snapshot(mine)) == (0, before)
    assert f"The newer chapters are in {clone / 'book'}" in done.stdout


def test_being_killed_in_the_middle_of_a_write_loses_nothing(clone, mine):
    edit(mine / FIELDS)
    release(clone, 2)
    before = snapshot(mine)
    assert (
        prepare_in_a_shell(clone, mine, "os.fsync = lambda _: os._exit(9)").returncode == 9
    )
    (left,) = snapshot(mine).keys() - before.keys()
    assert snapshot(mine).items() > before.items()
    os.utime(mine / left, (0, 0))
    assert "# preface 2" in text(lab.prepare(mine) / PREFACE)
    assert left not in snapshot(mine) and snapshot(mine)[FIELDS] == before[FIELDS]


def test_a_save_during_the_update_wins(clone, mine, monkeypatch):
    release(clone, 2)
    monkeypatch.setattr(os, "fsync", lambda _: (mine / PREFACE).write_text("just saved"))
    assert text(lab.prepare(mine) / PREFACE) == "just saved"


def git(root, *words):
    me = ["-c", "user.name=Reader", "-c", "user.email=reader@example.org"]
    return subprocess.run(["git", *me, *words], cwd=root, capture_output=True).returncode


@pytest.fixture
def upstream(clone, tmp_path):
    """The repository of which `clone` is a clone, one release ahead of it."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    upstream = clone.rename(tmp_path / "upstream")
    for name in (".gitignore", ".gitattributes"):
        shutil.copy(BOOK.parent / name, upstream)
    for words in [["init"], ["add", "."], ["commit", "-m1"], ["clone", ".", clone]]:
        assert git(upstream, *words) == 0
    release(upstream, 2, appendix="99-appendix")
    assert git(upstream, "add", ".") == git(upstream, "commit", "-m2") == 0
    return upstream


def own_copy():
    return lab.prepare(None, own_copy=True)


def test_the_own_copy_shows_only_chapters_and_never_stops_a_pull(clone, upstream):
    assert listing(own_copy()) == [PREFACE, FIELDS, "12-appendix.ipynb"]
    run_and_save(own_copy() / FIELDS)
    assert subprocess.check_output(["git", "status", "--porcelain"], cwd=clone) == b""
    assert git(clone, "pull") == 0
    assert "# fields 2" in text(own_copy() / FIELDS)


@pytest.mark.parametrize("history", [True, False], ids=["a clone", "an archive"])
@pytest.mark.parametrize("files", [["ipynb"], ["md"], ["ipynb", "md"]], ids="+".join)
def test_an_edit_in_either_file_is_carried_over_once(clone, upstream, files, history):
    if not history:
        (clone / ".git").rename(clone / "unused")
    for suffix in files:
        edit(clone / "book" / f"04-fields.{suffix}", "# fields", "# my fields")
    run_and_save(clone / "book" / PREFACE)
    before = snapshot(clone / "book")
    copy = nbformat.read(own_copy() / FIELDS, 4)
    assert copy.cells[0].source.startswith("# my fields")
    assert copy.cells[1].outputs[0].text == "42\n" and "jupytext" not in copy.metadata
    assert snapshot(clone / "book") == before

    edited = edit(own_copy() / FIELDS)
    assert listing(own_copy()) == [PREFACE, FIELDS, "12-appendix.ipynb"]
    release(clone, 2)
    git(clone, "commit", "-am2")
    assert (own_copy() / FIELDS).read_bytes() == edited
    assert "# preface 2" in text(own_copy() / PREFACE)


def test_different_edits_and_the_readers_own_files_are_all_carried(clone, upstream):
    edit(own_copy() / FIELDS, new="'in the copy'")
    edit(clone / "book" / FIELDS, new="'in the notebook'")
    edit(clone / "book" / "04-fields.md", new="'in the text'")
    (clone / "book" / "models").mkdir()
    (clone / "book" / "models" / "mast.out").write_bytes(b"\xff data")
    folder = own_copy()
    found = [nbformat.read(p, 4).cells[1].source for p in folder.glob("04*")]
    assert sorted(found) == [f"print('in the {x}')" for x in ("copy", "notebook", "text")]
    assert (folder / "models" / "mast.out").read_bytes() == b"\xff data"
    (folder / "04-fields-from-book.ipynb").unlink()
    assert len(list(own_copy().glob("04*"))) == 2


@pytest.mark.parametrize(
    "way",
    [
        "stash; pull",
        "stash; pull; stash pop",
        "pull --rebase --autostash",
        "commit -ammine; pull --no-rebase",
        "commit -ammine; pull --rebase",
    ],
)
def test_however_a_refused_pull_is_got_past_the_edits_reach_the_copy(clone, upstream, way):
    run_and_save(clone / "book" / PREFACE)
    for suffix in ("ipynb", "md"):
        edit(clone / "book" / f"04-fields.{suffix}", "# fields", "# my fields")
    assert git(clone, "pull", "--ff-only") != 0
    for command in way.split(";"):
        git(clone, *command.split())
    folder = own_copy()
    assert "# my fields 1" in text(folder / FIELDS)
    assert "# fields 2" in text(folder / NEWER)
    assert "# preface 2" in text(folder / PREFACE)
    assert sorted(path.name for path in folder.glob("0*")) == [PREFACE, NEWER, FIELDS]


@pytest.mark.parametrize(
    "way",
    [
        "add .; start; stash; pull",
        "add .; stash; pull",
        "stash -u; pull",
        "stash --all; pull",
        "add .; commit -mmine; pull --no-rebase --no-edit",
    ],
)
def test_the_readers_own_notebook_is_never_left_in_a_stash(clone, upstream, way):
    mine = nbformat.writes(new_notebook(cells=[new_code_cell("rig = 1")]))
    (clone / "book" / "私の rig").mkdir()
    names = ["my-rig.ipynb", "私の rig/2.ipynb"]
    for name in names:
        (clone / "book" / name).write_text(mine)
    for command in way.split(";"):
        assert own_copy() if command == " start" else git(clone, *command.split()) == 0
    assert [text(own_copy() / name) for name in names] == [mine, mine]
    assert len(list(own_copy().glob("my-rig*"))) == 1


def test_a_copy_that_was_itself_stashed_comes_back(clone, upstream):
    edited = edit(own_copy() / FIELDS)
    (own_copy() / "notes.txt").write_text("mine")
    assert [git(clone, *words) for words in (["stash", "--all"], ["pull"])] == [0, 0]
    assert not (clone / "hertzian-book").exists()
    after = snapshot(own_copy())
    assert (after[FIELDS], after["notes.txt"]) == (edited, b"mine")
    assert b"# preface 2" in after[PREFACE] and b"# fields 2" in after[NEWER]


def test_an_edit_is_carried_past_a_locked_chapter(clone, upstream, lock):
    own_copy()
    edit(clone / "book" / FIELDS)
    lock.add(FIELDS)
    assert "6 * 8" in text(own_copy() / "04-fields-from-book.ipynb")


def test_the_advice_for_a_book_in_conflict_lets_the_next_pull_through(
    clone, upstream, capsys
):
    edit(clone / "book" / FIELDS, "# fields", "# my fields")
    git(clone, "pull", "--rebase", "--autostash")
    own_copy()
    assert "`git reset`, then `git stash`, then pull" in capsys.readouterr().out
    release(upstream, 3, appendix="99-appendix")
    assert git(upstream, "commit", "-am3") == 0
    assert [git(clone, word) for word in ("reset", "stash", "pull")] == [0, 0, 0]
    assert "# my fields 1" in text(own_copy() / FIELDS)
    assert "# fields 3" in text(own_copy() / NEWER)


def test_the_fingerprint_is_the_one_that_released_copies_carry():
    preface = json.loads((FIRST_RELEASE / "00-preface.json").read_bytes())
    assert notebooks.fingerprint(preface) == notebooks.UNSTAMPED[PREFACE]
    chapter = json.loads(SECOND_RELEASE.read_bytes())
    assert notebooks.fingerprint(chapter) == notebooks.stamp(chapter)["cells"]


def test_a_copy_from_the_second_release_is_updated_or_if_edited_kept(tmp_path):
    name = SECOND_RELEASE.with_suffix(".ipynb").name
    for folder in ("run", "edited"):
        (tmp_path / folder).mkdir()
        run_and_save(shutil.copy(SECOND_RELEASE, tmp_path / folder / name))
    edited = edit(tmp_path / "edited" / name, "A press welds", "My press welds")
    today = notebooks.fingerprint(json.loads((BOOK / name).read_bytes()))
    assert Copy(lab.prepare(tmp_path / "run") / name).cells == today
    assert (lab.prepare(tmp_path / "edited") / name).read_bytes() == edited
    assert today in {
        c for p in tmp_path.glob("edited/12-*") for c in (Copy(p).cells, Copy(p).origin)
    }
