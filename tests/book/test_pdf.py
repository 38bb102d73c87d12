"""The printed book, read back by Poppler, which had no part in making it."""

import os
import re
import shutil
import subprocess
from collections import Counter
from functools import cache
from unittest import mock
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from sphinx.errors import ExtensionError

import hertzian
from _tools.equations import homes
from _tools.index import Index, listing
from _tools.pairs import BOOK
from _tools.pdf import BROWSERS, print_book
from _tools.volume import parse
from hertzian.translation.words import UNTRANSLATED, speaking
from reading import CHAPTERS, RAW_TEX, prose
from shell import program

MM = 72 / 25.4
RUNNING = "Run the notebooks yourself"


@pytest.fixture(scope="module")
def printed(site, tmp_path_factory, no_japanese_font):
    @cache
    def print_in(language):
        program("pdftotext")
        copy = tmp_path_factory.mktemp("pdf") / "site"
        source = site if language == "en" else site / language
        shutil.copytree(source, copy, ignore=shutil.ignore_patterns("ja", ".doctrees"))
        with speaking(language), mock.patch.dict(os.environ, no_japanese_font):
            return print_book(copy, "the author", program(*BROWSERS))

    return print_in


@pytest.fixture
def pdf(printed):
    return printed("en")


@cache
def opened(pdf):
    return PdfReader(pdf)


def poppler(pdf, *options):
    return subprocess.check_output(["pdftotext", *options, pdf, "-"], encoding="utf-8")


@pytest.fixture
def pages(pdf):
    return pages_of(pdf)


@cache
def pages_of(pdf):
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
    reader = opened(pdf)
    _, *marks = bookmarks(reader, reader.outline)
    contents = squeezed("".join(pages[number] for number in range(2, marks[0][1])))
    for title, number in marks:
        assert squeezed(title) in squeezed(pages[number]), title
        assert squeezed(f"{title}{number}") in contents, title
    titles = [squeezed(title) for title, _ in marks]
    for chapter in CHAPTERS:
        for heading in re.findall(r"^##? ([^$\n]+)$", prose(chapter), re.MULTILINE):
            assert squeezed(heading) in titles
    assert titles[-3:] == ["Hints", "Solutions", "Index"]
    assert "Hertzian" in pages[1]


def test_each_exercise_points_to_its_hint_and_its_solution_at_the_back(pdf, pages):
    reader = opened(pdf)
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


def index_lines(pdf):
    """Each line of the index that has page numbers, with them; and the pages that it links to."""
    reader = opened(pdf)
    first = dict(bookmarks(reader, reader.outline))["Index"]
    text = poppler(pdf, "-raw", "-f", str(first)).replace("’", "'")
    lines = re.findall(r"^(.+?)((?:, \d+)+)$", text, re.MULTILINE)
    links = [
        note.get_object() for page in reader.pages[first - 1 :] for note in page.annotations
    ]
    places = reader.named_destinations
    targets = [
        reader.get_destination_page_number(places[one["/Dest"]]) + 1 for one in links
    ]
    return [
        (label, [int(n) for n in cited.split(",")[1:]]) for label, cited in lines
    ], targets


def test_each_page_in_the_index_holds_its_term_and_is_linked(pdf):
    words = {name: [name] for name in hertzian.__all__ if callable(getattr(hertzian, name))}
    for term in Index(listing().read_text(encoding="utf-8")).sought():
        words.setdefault(term.label, []).extend(term.words)
    lines, targets = index_lines(pdf)
    above_the_foot = poppler(pdf, "-raw", "-W", "600", "-H", str(round(275 * MM)))
    bodies = [squeezed(text).lower() for text in above_the_foot.split("\f")]
    assert {label for label, _ in lines} == set(words) and len(lines) > 120
    assert Counter(targets) >= Counter(n for _, numbers in lines for n in numbers)
    for label, numbers in lines:
        assert numbers == sorted(set(numbers)), label
        for number in numbers:  # a phrase may run on to the next page
            body = bodies[number - 1] + bodies[number][:25]
            assert any(squeezed(w).lower() in body for w in words[label]), (label, number)


def test_the_index_leads_to_the_definition_and_passes_over_stray_mentions():
    index = Index("lobe\nside lobe -> lobe\nwave =\n  plane = plane wave @ 03 01")
    for chapter, html in {
        "01": "<h2>Plane waves</h2><p>A lobe.</p><pre>lobe lobe lobe lobe</pre>",
        "02": "<p>Lobes? A <em>lobe</em> is no plane wave.</p>",
        "03": "<h2>Lobes</h2><p>A plane-wave sum.</p>",
    }.items():
        before = (article := parse(f"<section>{html}</section>")).get_text()
        index.mark(article, chapter)
        assert article.get_text() == before
    chosen = {
        term.label: [(p.chapter, dict(term.chosen()).get(p.anchor)) for p in term.places]
        for term in index.sought()
    }
    assert chosen == {
        "lobe": [("01", None), ("02", True), ("03", False)],
        "plane": [("01", False), ("03", True)],
    }
    assert "side lobe, <em>see</em> lobe" in index.html()


@pytest.mark.parametrize("line", ["phlogiston", "heat -> phlogiston"])
def test_a_term_that_is_nowhere_stops_the_build(line):
    with pytest.raises(ExtensionError, match="nowhere: phlogiston"):
        Index(line).html()


def test_the_front_says_on_which_page_to_learn_to_run_the_notebooks(pages):
    number = re.search(rf"“{RUNNING}”, page (\d+)", " ".join(pages.values()))[1]
    assert RUNNING in pages[int(number)]


def test_every_equation_and_figure_is_printed_and_nothing_meant_for_a_screen(pdf, pages):
    text = " ".join(pages.values())
    assert [number for number in homes(BOOK) if f"({number})" not in text] == []
    for caption in re.findall(r"\*\*(Figure [\d.]+)", "".join(map(prose, CHAPTERS))):
        assert any(
            caption in pages[n] and "/XObject" in page["/Resources"]
            for n, page in enumerate(opened(pdf).pages, 1)
            if caption in pages[n]
        ), caption
    assert not re.findall(
        rf"{RAW_TEX}|Show the (?:set-up|figure)", re.sub(r'r".*?"', "", text)
    )
    assert "電界" in text


@pytest.mark.parametrize("language", ["en", "ja"])
def test_every_page_is_numbered_and_keeps_within_its_margins(printed, language):
    pdf = printed(language)
    boxes = re.sub(r"[\x00-\x08\x0b-\x1f]", "", poppler(pdf, "-bbox"))
    _, *sheets = ElementTree.fromstring(boxes).iterfind(".//{*}page")
    for number, words in enumerate(sheets, 2):
        foot = [word.text for word in words if float(word.get("yMin")) > 275 * MM]
        assert str(number) in foot and len(words) > len(foot)
        for word in words:
            assert float(word.get("xMin")) > 28 * MM, (number, word.text)
            assert float(word.get("xMax")) < 182 * MM, (number, word.text)


def test_the_japanese_book_is_whole_and_says_how_it_was_made(printed):
    pdf = printed("ja")
    pages = {number: squeezed(text) for number, text in pages_of(pdf).items()}
    assert all(
        words in pages[1]
        for words in ["言語モデル", "校閲は受けていない", "英語版を正とする"]
    )
    _, *marks = bookmarks(opened(pdf), opened(pdf).outline)
    assert (
        len(marks)
        == len(list(bookmarks(opened(printed("en")), opened(printed("en")).outline))) - 1
    )
    assert [title for title, _ in marks[-3:]] == ["ヒント", "解答", "索引"]
    assert [title for title, number in marks if squeezed(title) not in pages[number]] == []
    text = " ".join(pages_of(pdf).values())
    assert [number for number in homes(BOOK) if f"({number})" not in text] == []
    exercises = "".join(map(prose, CHAPTERS)).count("**Exercise ")
    assert (
        len(re.findall(r"ヒント\d+ページ解答\d+ページ", "".join(pages.values())))
        == exercises
    )


def test_the_japanese_book_embeds_its_fonts_and_lacks_no_glyph(printed):
    listed = subprocess.check_output(["pdffonts", printed("ja")], text=True).splitlines()[
        2:
    ]
    assert {line.split()[-5] for line in listed} == {"yes"}
    assert all(
        any(name in line for line in listed) for name in ["NotoSerifJP", "NotoSansJP"]
    )
    assert "\0" not in poppler(printed("ja"))  # a missing glyph stands for no character


def test_each_page_in_the_japanese_index_holds_its_term(printed):
    pages = pages_of(pdf := printed("ja"))
    with speaking("ja"):
        terms = list(Index(listing().read_text(encoding="utf-8")).sought())
    first = dict(bookmarks(opened(pdf), opened(pdf).outline))["索引"]
    lines = dict(
        re.findall(r"(?m)^(.+?)((?:, \d+)+)$", poppler(pdf, "-raw", "-f", str(first)))
    )
    lines = {squeezed(label): cited for label, cited in lines.items()}
    above_the_foot = poppler(pdf, "-raw", "-W", "600", "-H", str(round(275 * MM)))
    bodies = [squeezed(text).lower() for text in above_the_foot.split("\f")]
    waiting = UNTRANSLATED in "".join(pages.values())
    for term in terms:
        assert squeezed(term.label) in lines or waiting, term.label
        for number in map(int, re.findall(r"\d+", lines.get(squeezed(term.label), ""))):
            body = bodies[number - 1] + bodies[number][:25]
            assert any(squeezed(w).lower() in body for w in term.words), (
                term.label,
                number,
            )


def test_a_japanese_index_is_in_the_order_of_its_sounds():
    lines = "電界 [でんかい] =\nダイポール =\n遅延 [ちえん] =\n"
    lines += "NEC =\nアンテナ =\nばく露 [ばくろ] =\n波数 [はすう] ="
    assert parse(Index(lines).html()).get_text(" ").split() == (
        [
            "N",
            "NEC",
            "あ",
            "アンテナ",
            "た",
            "ダイポール",
            "遅延",
            "電界",
            "は",
            "ばく露",
            "波数",
        ]
    )
