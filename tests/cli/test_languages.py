"""A reader's copy in Japanese, and a change of its language."""

import os
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from playwright.sync_api import expect

from _tools.labserver import run_all, serve
from _tools.pairs import BOOK, METADATA
from hertzian.cli import lab, main
from hertzian.cli.lab import japanese
from hertzian.cli.lab.checkout import hashes
from hertzian.translation.words import MARKER
from reading import BOXES, cells, ready, visit
from shell import build_wheel

PREFACE, FIELDS = "00-preface.ipynb", "04-fields.ipynb"
SPEAK = "import os; print(os.environ['HERTZIAN_LANG'])"


def release(root, code=SPEAK):
    (root / "book").mkdir(parents=True, exist_ok=True)
    for name, text in {PREFACE: "# Preface", FIELDS: "## Exercises"}.items():
        cell = new_code_cell(code, outputs=[new_output("stream", text="en\n")])
        both = [new_markdown_cell(text), cell]
        for one, digest in zip(both, hashes({"cells": both}), strict=True):
            one.id = digest  # as in a release, or it would count as edited
        nbformat.write(new_notebook(cells=both, metadata=METADATA), root / "book" / name)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    monkeypatch.setattr(lab, "PACKAGE", tmp_path / "clone" / "src" / "hertzian")
    release(tmp_path / "clone")
    return tmp_path / "clone"


def seen(path):
    """A chapter's first words, and what its code printed."""
    first, *_, last = nbformat.read(path, 4).cells
    return first.source, last.outputs[0].text


def edit(path):
    path.write_text(
        path.read_text(encoding="utf-8").replace("import os", "import os, re"), "utf-8"
    )
    return path.read_bytes()


@pytest.mark.parametrize(
    ("line", "language", "rest"),
    [
        ("mine --port 8890", None, "mine --port 8890"),
        ("--lang ja mine", "ja", "mine"),
        ("--no-browser --lang=en", "en", "--no-browser"),
    ],
)
def test_the_language_is_picked_out_of_the_options(line, language, rest):
    assert lab.asked_language(line.split()) == (language, rest.split())


@pytest.mark.parametrize("line", ["--lang jp", "--lang", "--lang= ja"])
def test_an_unknown_language_gets_one_line(line, capsys):
    with pytest.raises(SystemExit):
        main(["lab", *line.split()])
    assert capsys.readouterr().err.startswith("hertzian lab: --lang must be en or ja, got")


def test_a_copy_stays_japanese_and_is_drawn_again_only_for_a_new_release(
    clone, monkeypatch
):
    folder = lab.prepare(None, language="ja")
    assert folder == clone / "hertzian-book"
    assert seen(folder / FIELDS) == ("## 演習", "ja\n")
    assert "英語版を正とする" in nbformat.read(folder / PREFACE, 4).cells[1].source
    before = {path: path.read_bytes() for path in folder.glob("*.ipynb")}
    with monkeypatch.context() as patch:
        patch.setattr(japanese, "_draw", None)
        lab.prepare(folder)
    assert {path: path.read_bytes() for path in folder.glob("*.ipynb")} == before

    mine = edit(folder / FIELDS)
    release(clone, f"{SPEAK}; print(2)")
    lab.prepare(folder)
    assert (folder / FIELDS).read_bytes() == mine
    assert seen(folder / "04-fields-newer.ipynb") == ("## 演習", "ja\n2\n")
    assert seen(folder / PREFACE) == ("# 序章", "ja\n2\n")
    news = nbformat.read(folder / "Updates.ipynb", 4).cells[0].source
    assert "編集されているため" in news and "](04-fields-newer.ipynb)" in news
    # The two chapters have the same code.
    assert len(list(folder.glob(".hertzian/ja/*"))) == 1


@pytest.mark.parametrize(("first", "then"), [("en", "ja"), ("ja", "en")])
def test_changing_language_overwrites_no_edit(clone, tmp_path, first, then):
    titles = {"en": ("# Preface", "## Exercises"), "ja": ("# 序章", "## 演習")}
    folder = lab.prepare(tmp_path / "mine", language=first)
    mine = edit(folder / FIELDS)
    lab.prepare(folder, language=then)
    assert seen(folder / PREFACE) == (titles[then][0], f"{then}\n")
    assert seen(folder / "04-fields-newer.ipynb") == (titles[then][1], f"{then}\n")
    other = edit(folder / "04-fields-newer.ipynb")
    lab.prepare(folder, language=first)
    assert seen(folder / PREFACE)[0] == titles[first][0]
    assert [path.read_bytes() for path in sorted(folder.glob("04*"))] == [other, mine]


def test_a_chapter_that_will_not_run_keeps_its_english_pictures(clone, tmp_path, capsys):
    release(clone, "1 / 0")
    folder = lab.prepare(tmp_path / "mine", language="ja")
    assert seen(folder / FIELDS) == ("## 演習", "en\n")
    assert (
        "図は英語のままである" in nbformat.read(folder / "Updates.ipynb", 4).cells[0].source
    )


def test_the_english_source_is_never_made_japanese(clone):
    with pytest.raises(ValueError, match="is the English source"):
        lab.prepare(clone / "book", language="ja")
    assert not (clone / "book" / MARKER).exists()


def test_a_wheel_opens_in_japanese_with_no_japanese_font(
    bare_browser, tmp_path, monkeypatch
):
    """Of its chapters only two are kept, since each is run to draw it."""
    name, installed = "82-electrode-calculator", tmp_path / "installed"
    with zipfile.ZipFile(build_wheel(BOOK.parent, tmp_path)) as wheel:
        wheel.extractall(installed)
    for path in installed.glob("hertzian/book/*.ipynb"):
        if path.stem not in ("00-preface", name):
            path.unlink()
    monkeypatch.setenv("PYTHONPATH", str(installed), prepend=os.pathsep)
    with (
        serve(tmp_path, "--lang", "ja") as (url, token),
        visit(bare_browser, f"{url}lab/tree/{name}.ipynb?token={token}", url) as page,
    ):
        assert len(list(tmp_path.glob("book/*.ipynb"))) == 2
        copy = nbformat.read(tmp_path / "book" / f"{name}.ipynb", 4)
        ours, theirs = (
            [c for c in all if c.cell_type == "code"] for all in (copy.cells, cells(name))
        )
        assert [(c.source, c.metadata) for c in ours] == [
            (c.source, c.metadata) for c in theirs
        ]
        drawn, english = ours[-1].outputs[0], theirs[-1].outputs[0]
        assert "電極" in drawn.metadata["image/png"]["alt"] and list(drawn.data) == list(
            english.data
        )
        assert drawn.data["image/png"] != english.data["image/png"]

        expect(page.get_by_role("heading", name="電極計算ツール")).to_be_visible(
            timeout=90_000
        )
        run_all(page)
        widget = page.locator(".hz-is-explorer")
        expect(widget).to_be_visible(timeout=60_000)
        ready(widget).get_by_role("textbox", name="周波数").fill("-1")
        expect(widget.locator(".hz-notice")).to_have_text(
            "「周波数」を訂正するまで結果は表示しない。"
        )
        page.evaluate("document.fonts.ready")
        for place in [".hz-notice", ".hz-live select", ".jp-MarkdownOutput p"]:
            assert not page.locator(place).first.evaluate(BOXES), place
