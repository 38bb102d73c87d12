"""The printed book, read back by Poppler, which had no part in making it."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from _tools.equations import homes
from _tools.pairs import BOOK
from _tools.pdf import BROWSERS, print_book
from reading import CHAPTERS, RAW_TEX, prose
from shell import program

MM = 72 / 25.4


@pytest.fixture(scope="module")
def pdf(site, tmp_path_factory):
    program("pdftotext")
    copy = shutil.copytree(site, tmp_path_factory.mktemp("pdf") / "site")
    return print_book(copy, "the author", program(*BROWSERS))


def poppler(pdf, *options):
    return subprocess.check_output(["pdftotext", *options, pdf, "-"], encoding="utf-8")


@pytest.fixture(scope="module")
def pages(pdf):
    """The text of each page, by its number."""
    texts = poppler(pdf, "-raw").replace("\u200b", "").split("\f")[:-1]
    return {number: " ".join(text.split()) for number, text in enumerate(texts, 1)}


def squeezed(text):
    return re.sub(r"\W", "", text)


def bookmarks(reader, items):
    for item in items:
        if isinstance(item, list):
            yield from bookmarks(reader, item)
        elif not item.get("/Count", 0) > 0:  # a part, which has no heading of its own
            yield item.title, reader.get_destination_page_number(item) + 1


def test_the_contents_and_the_bookmarks_give_the_page_of_every_heading(pdf, pages):
    reader = PdfReader(pdf)
    _, *marks = bookmarks(reader, reader.outline)
    contents = squeezed("".join(pages[number] for number in range(2, marks[0][1])))
    for title, number in marks:
        assert squeezed(title) in squeezed(pages[number]), title
        assert squeezed(f"{title}{number}") in contents, title
    titles = [squeezed(title) for title, _ in marks]
    for chapter in CHAPTERS:
        for heading in re.findall(r"^##? ([^$\n]+)$", prose(chapter), re.MULTILINE):
            assert squeezed(heading) in titles
    assert titles[-2:] == ["Hints", "Solutions"]
    assert "Hertzian" in pages[1]


def test_each_exercise_points_to_its_hint_and_its_solution_at_the_back(pdf, pages):
    reader = PdfReader(pdf)
    start = dict(bookmarks(reader, reader.outline))
    numbers = re.findall(r"\*\*Exercise ([\d.]+):", "".join(map(prose, CHAPTERS)))
    text = " ".join(pages.values())
    for number in numbers:
        pointers = rf"Exercise {number}:.*?Hint, page (\d+) ?Solution, page (\d+)"
        hint, solution = map(int, re.search(pointers, text).groups())
        assert start["Hints"] <= hint < start["Solutions"] <= solution
        assert number in pages[hint] and number in pages[solution]
    worked = "the Biot–Savart field of a short piece of wire"
    assert worked in " ".join(prose("04-fields").split())
    assert (
        min(n for n in pages if squeezed(worked) in squeezed(pages[n]))
        >= start["Solutions"]
    )


def test_every_equation_and_figure_is_printed_and_nothing_meant_for_a_screen(pdf, pages):
    text = " ".join(pages.values())
    assert [number for number in homes(BOOK) if f"({number})" not in text] == []
    for caption in re.findall(r"\*\*(Figure [\d.]+)", "".join(map(prose, CHAPTERS))):
        assert any(
            caption in pages[n] and "/XObject" in page["/Resources"]
            for n, page in enumerate(PdfReader(pdf).pages, 1)
            if caption in pages[n]
        ), caption
    assert not re.findall(
        rf"{RAW_TEX}|Show the (?:set-up|figure)", re.sub(r'r".*?"', "", text)
    )
    assert "電界" in text


def test_every_page_is_numbered_and_keeps_within_its_margins(pdf):
    boxes = re.sub(r"[\x00-\x08\x0b-\x1f]", "", poppler(pdf, "-bbox"))
    _, *sheets = ElementTree.fromstring(boxes).iterfind(".//{*}page")
    for number, words in enumerate(sheets, 2):
        foot = [word.text for word in words if float(word.get("yMin")) > 275 * MM]
        assert str(number) in foot and len(words) > len(foot)
        for word in words:
            assert float(word.get("xMin")) > 28 * MM, (number, word.text)
            assert float(word.get("xMax")) < 182 * MM, (number, word.text)
