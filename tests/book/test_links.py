"""A figure's controls in a link, and on paper. `data/links.json` is only ever added to."""

import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from _tools.addresses import CASES
from reading import CHAPTERS, ready, visit
from shell import program

RELEASED = json.loads(
    (Path(__file__).parents[1] / "data" / "links.json").read_text("utf-8")
)
NEW_UNITS = {("cm", 0.01): "m", ("kHz", 0.001): "MHz", ("A RMS", 1.41421): "A peak"}
PAGE = "10-design-study.html"


def linkable(site):
    """For each figure of each page, its controls' keys with the values that a link may give."""
    found = {}
    for chapter in CHAPTERS:
        html = (site / f"{chapter}.html").read_text(encoding="utf-8")
        for text in re.findall(r'"application/json">(\{"spec":.*?)</script>', html):
            if "tables" in (traits := json.loads(text)):
                controls = traits["spec"]["controls"]
                assert len({control["key"] for control in controls}) == len(controls)
                for one in controls:
                    span = (
                        {"stops": one["stops"]} if "stops" in one else {"ends": one["ends"]}
                    )
                    found[f"{chapter} {traits['figure']} {one['key']}"] = {
                        "unit": one["unit"]
                    } | span
    return found


def followed(name, then):
    """Where a released control now is, and its range in its present unit. None if it has gone."""
    _, number, key = name.split()
    if number not in CASES:
        return name, then
    rule = CASES[number]
    factor = rule["factors"].get(key, 1)
    if factor is None:
        return None
    if factor != 1:
        unit = NEW_UNITS[then["unit"], round(factor, 5)]
        then = {"unit": unit, "ends": [float(f"{x * factor:.12g}") for x in then["ends"]]}
    return f"{rule['page']} {rule['figure']} {key}", then


def test_every_link_that_could_be_made_still_has_its_meaning(site, tmp_path):
    today = linkable(site)
    for name, then in filter(None, (followed(*one) for one in RELEASED.items())):
        now = today[name]
        assert (now["unit"], now.keys()) == (then["unit"], then.keys()), name
        if "stops" in then:
            assert set(then["stops"]) <= set(now["stops"]), name
        else:
            assert now["ends"][0] <= then["ends"][0] <= then["ends"][1] <= now["ends"][1], (
                name
            )
    every = RELEASED | today
    lines = (f"{json.dumps(name)}: {json.dumps(one)}" for name, one in every.items())
    (tmp_path / "links.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    assert every == RELEASED, (
        f"there are new controls or stops; take {tmp_path / 'links.json'}"
    )


def signed(text):
    """A link's text with its checksum, which is FNV-1a in base 36."""
    code = 2166136261
    for letter in text:
        code = (code ^ ord(letter)) * 16777619 % 2**32
    return f"{text},{np.base_repr(code, 36).lower()}"


OLD_CASES = {
    "10-design-study": (
        "10.5,floor-and-drive:metal-single-electrode,also-present:nothing,width:2,height:0.1,"
        "path-vertically:0.1,path-horizontally:1,frequency:13.56,voltage:0.5,"
        "capacitance-or-0:28.7,current-or-0:0,limit-for-e:28,limit-for-h:0.073,"
        "probe-across:0.3,probe-up:0.1",
        [3, 0, 2, 0.1, 0.1, 1, 13.56, 0.5, 28.7, 0, 28, 0.073],
    ),
    "12-electrodes": (
        "12.5,hardware:toroid,live-diameter:50,lower-diameter:60,thickness:10,gap:5,"
        "clear-height:95,lead-diameter:2.2,voltage:50,frequency:0.1,limit-for-e:83,"
        "limit-for-h:21,allow-for-leads-and-floor:off,probe-across:-0.5,probe-up:-0.1",
        [3, 0.5, 0.6, 0.1, 0.05, 0.95, 0.022, 50, 0.1, 83, 21, 0, 0],
    ),
    "13-coils": (
        "13.6,frequency:6780,outer-diameter:0.2,length-of-winding:0,depth-of-winding:0,turns:1,"
        "layers:1,current:2,limit-for-h:0.073,height-of-centre:0.8,axis-from-upright:90,"
        "earth-lead-or-0:0,self-resonance:90000,floor:wood-or-none,in-or-by-the-coil:air,"
        "probe-across:-0.5,probe-up:-0.1",
        [1, 0, 0.2, 0, 0, 0.8, 1, 1, 90, 0, 6.78, 2 * 2**0.5, 90, 0.073],
    ),
}


@pytest.mark.parametrize("chapter", OLD_CASES)
def test_an_old_link_to_a_calculator_opens_its_page_with_the_settings(
    browser, site, chapter
):
    text, values = OLD_CASES[chapter]
    old, new = (site / f"{chapter}.html").as_uri(), CASES[text[:4]]["page"]
    with visit(
        browser, f"{old}?case={signed(text)}#figure-{text[:4]}", site.as_uri()
    ) as page:
        page.wait_for_url(f"**/{new}.html?case=*")
        widget = ready(page.locator(".hz-is-explorer"))
        expect(widget).to_contain_text("These settings came from the link.")
        found = widget.locator("input, select").evaluate_all(
            "(all) => all.map((x) => +x.value)"
        )
        assert found == pytest.approx(values)
        expect(widget.locator("output").first).to_contain_text(" m")

        page.goto(f"{old}?case={signed(text).replace(':0.', ':1.', 1)}")
        expect(page.get_by_role("alert").filter(has_text="damaged")).to_be_in_viewport()
        assert new in page.url


def figure(page, number):
    return ready(page.locator(f".cell:has(+ [id='figure-{number}']) .hz-live"))


@pytest.mark.parametrize("chapter", ["04-fields", "10-design-study", "84-bound-calculator"])
def test_a_copied_link_restores_every_kind_of_control(browser, site, chapter):
    seen = """(w) => [...w.querySelectorAll("input, select, output, .hz-grip")]
      .map((e) => [e.value, e.checked, e.style.left])"""
    with visit(browser, (site / f"{chapter}.html").as_uri(), site.as_uri()) as page:
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        for index, widget in enumerate(page.locator(".hz-is-explorer").all()):
            before = ready(widget).evaluate(seen)
            for field in widget.locator("input[type=range], .hz-grip").all():
                field.press("ArrowDown")
            for field in widget.locator("select").all()[:1]:
                field.select_option(index=1)
            for field in widget.locator("input[type=checkbox]").all()[:1]:
                field.click()
            for field in widget.locator("input[type=text]").all()[:1]:
                field.fill("0.625")
            widget.get_by_role("button", name="Copy link").click()
            expect(widget).to_contain_text("Copied.")
            link = page.evaluate("navigator.clipboard.readText()")
            after = widget.evaluate(seen)
            assert after != before
            assert not widget.evaluate("(w) => w.matches('.hz-blank')")
            with visit(browser, link, site.as_uri()) as other:
                restored = other.locator(".hz-is-explorer").nth(index)
                expect(restored).to_be_in_viewport()
                assert ready(restored).evaluate(seen) == after


def test_a_released_link_opens_and_a_damaged_one_says_so(browser, site):
    link = "10.2,voltage:2.5,capacitance:15,frequency:6.78,length-of-the-path:1,tv18gn"
    home = (site / PAGE).as_uri()
    with visit(browser, f"{home}?case={link}&utm_source=mail", site.as_uri()) as page:
        expect(figure(page, "10.2").locator("output").first).to_have_text("1.60 A")
        assert not page.locator(".hz-damaged").count()
        for damaged in [
            link[:-9],
            link.replace("15", "51"),
            "10.2",
            "",
            "99.1,a:1",
            "%E0%<b>",
        ]:
            page.goto(f"{home}?case={damaged}")
            expect(page.get_by_role("alert").filter(has_text="damaged")).to_be_in_viewport()
            expect(figure(page, "10.2").locator("output").first).to_have_text("3.47 A")


def test_a_figures_tables_load_only_as_it_comes_into_view_and_nothing_moves(browser, site):
    with visit(browser, (site / PAGE).as_uri(), site.as_uri()) as page:
        page.evaluate("document.fonts.ready")
        assert page.evaluate("Object.keys(hertzian.arrived)") == []
        heights = (
            "[...document.querySelectorAll('.cell_output')].map((c) => c.offsetHeight)"
        )
        before = page.evaluate(heights)
        widgets = [ready(widget) for widget in page.locator(".hz-is-explorer").all()]
        assert len(page.evaluate("Object.keys(hertzian.arrived)")) == len(widgets)
        assert page.evaluate(heights) == before


def test_a_calculator_prints_the_readers_numbers_dark_on_white(browser, site, tmp_path):
    with visit(browser, (site / PAGE).as_uri(), site.as_uri(), color_scheme="dark") as page:
        widget = figure(page, "10.2")
        widget.get_by_role("textbox", name="Capacitance").fill("12,34")
        expect(widget.locator("output").first).to_have_text("5.26 A")
        page.pdf(path=tmp_path / "page.pdf")
        page.emulate_media(media="print")
        expect(widget.locator("output").first).to_have_css("color", "rgb(0, 0, 0)")
        expect(widget.locator(".hz-panels")).to_have_css("filter", "none")
    text = subprocess.check_output(
        [program("pdftotext"), tmp_path / "page.pdf", "-"], text=True
    )
    assert "12,34" in text
    assert "5.26 A" in text
    assert "3.84 A" not in text
