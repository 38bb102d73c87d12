"""A smoke test of the site in Firefox, with real mouse and key events."""

import pytest

from firefox import launch, until
from reading import PIXELS
from shell import program

CENTRE = """((box) => [box.x + box.width / 2, box.y + box.height / 2])(
  control.getBoundingClientRect())"""
READOUTS = "[...widget.querySelectorAll('output')].map((output) => output.textContent)"
MALFORMED = """[["msub, msup, mfrac, mroot, mover, munder", 2], ["msubsup, munderover", 3]]
  .flatMap(([tags, parts]) => [...document.querySelectorAll(tags)]
    .filter((node) => node.childElementCount !== parts)).length"""
PICTURE = f"({PIXELS})(widget)"


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    with launch(
        program("firefox-esr", "firefox"), tmp_path_factory.mktemp("firefox")
    ) as tab:
        yield tab


@pytest.fixture
def find(firefox, site):
    """Opens a page at a control, which the scripts then know as `control`, in its `widget`."""

    def find(page, selector):
        firefox.goto((site / f"{page}.html").as_uri())
        # A probe's handle comes with its figure's tables, once that is in view.
        firefox.evaluate("document.querySelector('.hz-live').scrollIntoView()")
        found = f"Boolean(window.control = document.querySelector({selector!r}))"
        until(lambda: firefox.evaluate(found))
        firefox.evaluate("void (window.widget = control.closest('.hz-live'))")
        firefox.evaluate("control.scrollIntoView({ block: 'center', behavior: 'instant' })")
        until(lambda: not firefox.evaluate("widget.hasAttribute('aria-busy')"))
        firefox.evaluate("control.scrollIntoView({ block: 'center', behavior: 'instant' })")

    yield find
    # Firefox may lay out a formula that it has only half parsed, and log that it lacks a part.
    # So the parts are counted once the page is whole.
    assert firefox.evaluate(MALFORMED) == 0
    assert [
        one for one in firefox.errors if "Incorrect number of children" not in one
    ] == []


def test_the_animation_plays(firefox, find):
    find("00-preface", ".hz-clock button")
    still = firefox.evaluate(PICTURE)
    firefox.drag(*[firefox.evaluate(CENTRE)] * 2)
    until(lambda: firefox.evaluate(PICTURE) != still)


def test_a_probe_follows_a_drag_and_the_picture_and_readouts_follow_it(firefox, find):
    find("02-scalar-potential", ".hz-grip")
    picture, readouts, (x, y) = map(firefox.evaluate, (PICTURE, READOUTS, CENTRE))
    firefox.drag((x, y), (x - 25, y + 20))
    until(lambda: firefox.evaluate(PICTURE) != picture)
    assert firefox.evaluate(CENTRE) == pytest.approx([x - 25, y + 20], abs=2)
    assert firefox.evaluate(READOUTS) != readouts


def test_a_decimal_comma_is_read_as_a_point(firefox, find):
    find("84-bound-calculator", "input[aria-label^='Limit for E']")
    results = {}
    for typed in ("27,5", "275", "27.5"):
        firefox.evaluate("(control.focus(), control.select())")
        firefox.type(typed)
        assert firefox.evaluate("control.value") == typed
        results[typed] = firefox.evaluate(READOUTS)
    assert results["27,5"] == results["27.5"] != results["275"]


def test_search_finds_an_equation(firefox, site):
    firefox.goto(f"{site.as_uri()}/search.html?q=(27)")
    assert firefox.evaluate("document.querySelector('ul.search a').href").endswith("#eq-27")
