"""The tools' pages, as a reader meets them."""

import re

import pytest
from playwright.sync_api import expect

from _tools.pairs import BOOK
from hertzian.views import Explorer, Number, Picture
from prose_numbers import quotes
from reading import CHAPTERS, ready, shown, visit

CALCULATORS = [name for name in CHAPTERS if name.endswith("calculator")]


@quotes("80-tools", "Python 3.11 or later")
def test_the_page_names_the_python_that_the_project_needs():
    project = (BOOK.parent / "pyproject.toml").read_text(encoding="utf-8")
    assert 'requires-python = ">=3.11"' in project


def test_the_calculators_use_the_same_units():
    forms = [shown(name, Explorer)[0] for name in CALCULATORS]
    units = {box.unit for form in forms for box in form.controls if isinstance(box, Number)}
    assert len(forms) == 3
    assert units == {"m", "MHz", "kV peak", "A peak", "V/m RMS", "A/m RMS", "pF", "°", ""}


@pytest.mark.parametrize("name", CALCULATORS)
def test_the_sketch_names_every_length_as_its_box_does(name):
    sketch, form = shown(name, Picture)[:2]
    drawn = {" ".join(text.get_text().split()) for text in sketch.panels[0].ax.texts}
    boxes = {box.label for box in form.controls if box.unit in ("m", "°")}
    assert {re.sub(", or 0$", "", label) for label in boxes} <= drawn


@quotes("80-tools", "such as `40 cm`, `85 kHz`, `40 A RMS` or `27 µT`")
def test_other_units_are_converted_and_echoed(browser, site):
    with visit(browser, (site / "83-coil-calculator.html").as_uri(), site.as_uri()) as page:
        widget = ready(page.locator(".hz-is-explorer"))
        for box, text, echo in [
            ("Outer diameter", "40 cm", "Read as 0.4 m."),
            ("Frequency", "85 kHz", "Read as 0.085 MHz."),
            ("Current", "40 A RMS", "Read as 56.5685 A peak."),
            ("Current", "40 A", "Read as 40 A peak."),
            ("Limit for H", "27 µT peak", "Give it in A/m RMS or µT RMS"),
            ("Limit for H", "27 uT", "Read as 21.4859 A/m RMS."),
            ("Limit for H", "0.1 mT", "Read as 79.5775 A/m RMS."),
            ("Limit for H", "27 µT", "Read as 21.4859 A/m RMS."),
        ]:
            widget.get_by_role("textbox", name=box).fill(text)
            expect(widget.locator(".hz-number", has_text=box)).to_contain_text(echo)
        form = shown("83-coil-calculator", Explorer)[0]
        typed = {"Outer diameter": 0.4, "Current": 40, "Limit for H": 21.4859}
        expect(widget.locator("output").first).to_have_text(
            form.texts(form.state | typed)[0]
        )


def test_the_answer_stands_out_and_an_ignored_box_is_disabled(browser, site):
    url = (site / "82-electrode-calculator.html").as_uri()
    with visit(browser, url, site.as_uri()) as page:
        widget = ready(page.locator(".hz-is-explorer"))
        sizes = widget.locator("output").evaluate_all(
            "(all) => all.map((one) => parseFloat(getComputedStyle(one).fontSize))"
        )
        assert sizes[0] >= 2 * max(sizes[1:])
        gap, lead = (
            widget.get_by_role("textbox", name=x) for x in ("Gap", "Lead diameter")
        )
        expect(lead).to_be_disabled()
        gap.fill("wide")
        expect(widget.locator("output").first).to_have_text("—")
        widget.get_by_role("combobox", name="Hardware").select_option("plate or ball")
        expect(gap).to_be_disabled()
        expect(lead).to_be_enabled()
        expect(widget.locator("output").first).to_contain_text(" m")
