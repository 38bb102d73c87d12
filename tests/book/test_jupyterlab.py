import hashlib
import os
import re
import subprocess
import sys

import nbformat
from nbformat.v4 import new_code_cell, new_notebook, new_output
from playwright.sync_api import expect

from _tools.labserver import connected, run_all, serve
from hertzian.views.engine.browser import WIDGET_VIEW
from reading import (
    RAW_TEX,
    assert_each_control_changes_the_picture,
    cells,
    ready,
    serious_findings,
    visit,
)

KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}


def test_the_book_opens_at_its_preface_and_a_chapter_comes_alive(browser, tmp_path):
    size = {"width": 1280, "height": 900}
    with (
        serve(tmp_path) as (url, token),
        visit(browser, f"{url}?token={token}", url, viewport=size) as page,
    ):
        expect(page.get_by_role("heading", name="Preface")).to_be_visible(timeout=90_000)
        page.get_by_role("link", name="1", exact=True).click()
        expect(page.get_by_role("heading", name="1. The source")).to_be_visible(
            timeout=30_000
        )
        run_all(page)
        chapter = page.get_by_role("tabpanel", name="01-source-model")
        expect(chapter.locator(".hz-answer")).to_have_count(4, timeout=60_000)
        assert not chapter.locator(
            "[data-mime-type='application/vnd.jupyter.stderr']"
        ).count()

        for widget in chapter.locator(".hz-is-explorer").all():
            assert_each_control_changes_the_picture(widget)
        widget.get_by_role("slider", name="Distance").press("ArrowUp")
        expect(widget.locator("output").first).to_have_text("63°")

        box = chapter.locator(".hz-answer").first
        box.get_by_role("textbox").press_sequentially("11.7\n")
        expect(box).to_contain_text("peak and another RMS")
        assert "16.6" not in chapter.inner_text()  # the solutions are folded

        text = "\n".join(chapter.locator(".jp-MarkdownOutput").all_inner_texts())
        assert not re.findall(RAW_TEX, text)
        notebook = chapter.locator(".jp-WindowedPanel-outer")
        assert notebook.evaluate("(n) => n.scrollWidth - n.clientWidth") == 0
        assert serious_findings(page, ".hz-live") == []


def test_a_chapter_run_and_saved_reopens_with_its_pictures(browser, tmp_path):
    """It is the second server that matters: the first one's kernel still has the widgets."""
    name, size = "04-fields.ipynb", {"width": 1280, "height": 900}
    today, tomorrow = tmp_path / "today", tmp_path / "tomorrow"
    with (
        serve(today) as (url, token),
        visit(browser, f"{url}lab/tree/{name}?token={token}", url, viewport=size) as page,
    ):
        # An exercise's cell, run before any other, says what to do and keeps its answer.
        connected(page)
        first = next(
            i
            for i, c in enumerate(cells(name[:-6]))
            if "solution" in c.metadata.get("tags", [])
        )
        page.evaluate(f"jupyterapp.shell.currentWidget.content.activeCellIndex = {first}")
        page.evaluate("jupyterapp.commands.execute('notebook:run-cell')")
        cell = page.locator(".jp-Cell.jp-mod-active:visible")
        expect(cell).to_contain_text("This cell needs the ones above it", timeout=60_000)
        assert "Answer" not in cell.inner_text()

        run_all(page)
        expect(page.locator(".hz-answer")).to_have_count(answers(name), timeout=90_000)
        for widget in page.locator(".hz-is-explorer").all():
            assert_each_control_changes_the_picture(widget)
        slider = page.locator(".hz-is-explorer input[type=range]").first
        slider.press("End")
        before = settings(page)
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")

        # The kernel outlives the page, and so do its widgets.
        page.reload()
        expect(page.locator(".hz-answer")).to_have_count(answers(name), timeout=90_000)
        assert settings(page) == before
        expect(
            page.locator(".jp-OutputArea-output > img[alt*='field lines']")
        ).to_have_count(0)

    saved = nbformat.read(today / "book" / name, 4)
    outputs = [out for cell in saved.cells for out in cell.get("outputs", [])]
    pictures = [out for out in outputs if "image/png" in out.get("data", {})]
    assert sum(WIDGET_VIEW in out.data for out in pictures) == len(before) > 1
    saved.cells[0].source += "\n\nA reader's remark."
    (tomorrow / "book").mkdir(parents=True)
    nbformat.write(saved, tomorrow / "book" / name)
    # Jupyter tries the widgets of a trusted notebook only, as is one that the reader has run.
    sign(tomorrow, name)
    with (
        serve(tomorrow) as (url, token),
        visit(browser, f"{url}lab/tree/{name}?token={token}", url, viewport=size) as page,
    ):
        connected(page)
        chapter = page.get_by_role("tabpanel", name=name)
        expect(chapter.locator(".jp-OutputArea img")).to_have_count(len(pictures))
        expect(chapter.get_by_text("checks your answer")).to_have_count(answers(name))
        assert page.evaluate(
            "jupyterapp.shell.currentWidget.content.model.cells.get(1).trusted"
        )
        assert not re.search("Error displaying|Loading widget", chapter.inner_text())
        run_all(page)
        expect(page.locator(".hz-is-explorer")).to_have_count(len(before), timeout=90_000)


def test_a_notebook_that_is_not_the_books_is_left_alone(browser, tmp_path):
    """Its widget looks just like one of ours, and its kernel has gone."""
    (ours,) = (
        c.outputs[0]
        for c in cells("01-source-model")
        if c.source.startswith("# Figure 1\n")
    )
    view = {"version_major": 2, "version_minor": 0, "model_id": "gone"}
    output = new_output(
        "display_data", ours.data | {WIDGET_VIEW: view}, metadata=ours.metadata
    )
    theirs = new_notebook(
        cells=[new_code_cell("show()", outputs=[output])], metadata=KERNEL
    )
    (tmp_path / "book").mkdir()
    nbformat.write(theirs, tmp_path / "book" / "theirs.ipynb")
    with serve(tmp_path) as (url, token), browser.new_page() as page:
        api, key = f"{url}api/contents/theirs.ipynb", {"Authorization": f"token {token}"}
        assert page.request.post(f"{api}/trust", headers=key).ok
        model = page.request.get(f"{api}?hash=1", headers=key).json()
        stored = (tmp_path / "book" / "theirs.ipynb").read_bytes()
        assert model["hash"] == hashlib.sha256(stored).hexdigest()
        assert page.request.put(api, headers=key, data=model).ok
        saved = nbformat.read(tmp_path / "book" / "theirs.ipynb", 4)
        assert saved.cells[0].outputs == [output]
        page.goto(f"{url}lab/tree/theirs.ipynb?token={token}")
        expect(page.get_by_text("model not found")).to_be_visible(timeout=90_000)
    assert "hertzian." not in (tmp_path / "log").read_text(errors="replace")


def settings(page):
    return [
        ready(widget).evaluate(
            "(w) => [...w.querySelectorAll('input, output')].map((e) => e.value)"
        )
        for widget in page.locator(".hz-is-explorer").all()
    ]


def sign(folder, name):
    env = os.environ | {
        x: str(folder / x) for x in ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR")
    }
    command = [sys.executable, "-m", "jupyter", "trust", folder / "book" / name]
    subprocess.run(command, env=env, check=True)


def answers(name):
    return sum("Answer(" in cell.source for cell in cells(name[:-6]))
