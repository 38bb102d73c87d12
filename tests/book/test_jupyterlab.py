import re

from playwright.sync_api import expect

from _tools.labserver import run_all, serve
from reading import (
    RAW_TEX,
    assert_each_control_changes_the_picture,
    serious_findings,
    visit,
)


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

        widget = chapter.locator(".hz-is-explorer")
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
