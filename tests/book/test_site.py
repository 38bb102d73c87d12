"""The online edition, as a reader meets it in Chromium."""

import functools
import gzip
import http.server
import json
import re
import threading
import time
from urllib.parse import quote, unquote, urlsplit

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from _tools.addresses import MOVED
from _tools.pairs import BOOK
from _tools.search import passages
from reading import (
    CHAPTERS,
    OVERFLOW,
    PAGES,
    PHONE,
    PIXELS,
    RAW_TEX,
    assert_each_control_changes_the_picture,
    ready,
    serious_findings,
    settle,
    visit,
)

MISALIGNED = """[...document.querySelectorAll(".hz-panel")].filter(
  ({ children: [frame, canvas] }) =>
  getComputedStyle(frame).padding !== "0px" ||
  ["clientWidth", "clientHeight"].some((size) => Math.abs(frame[size] - canvas[size]) > 1)
).length"""
SHIFTS = """() => {
  const observer = new PerformanceObserver(() => {});
  observer.observe({ type: "layout-shift", buffered: true });
  return observer.takeRecords().map(({ value, sources }) =>
    `${value} ${sources.map(({ node }) => node?.outerHTML?.slice(0, 80) ?? node?.data)}`);
}"""
FETCHED = (
    """[location.href, ...performance.getEntriesByType("resource").map((r) => r.name)]"""
)


@pytest.fixture(scope="module")
def home(site):
    """The site served from a sub-path, as on GitHub Pages."""

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

        def do_GET(self):
            if self.path.endswith((".woff2", ".png")):
                time.sleep(0.15)  # late enough to move the text, if anything would
            super().do_GET()

    handler = functools.partial(Quiet, directory=site.parents[1])
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/sub/path/"
        server.shutdown()


def first_load(page, site, home):
    """The gzipped bytes of all that a page asks for before it is scrolled."""
    settle(page)
    paths = {urlsplit(url.removeprefix(home)).path for url in page.evaluate(FETCHED)}
    assert not [path for path in paths if "fontawesome.js" in path]
    return sum(len(gzip.compress((site / path).read_bytes(), 6)) for path in paths)


@pytest.mark.parametrize("name", ["00-preface", "04-fields", "10-design-study"])
def test_a_chapter_is_light_and_steady_on_a_phone(bare_browser, site, home, name):
    with visit(bare_browser, f"{home}{name}.html", home, viewport=PHONE) as page:
        assert first_load(page, site, home) <= 700_000
        assert page.evaluate(SHIFTS) == []
        page.locator("article h1").evaluate("(h) => h.after(h.cloneNode(true))")
        page.wait_for_function(f"({SHIFTS})().length")  # a shift would have been seen


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_light_steady_clean_accessible_and_alive(browser, site, home, name):
    with visit(browser, f"{home}{name}.html", home) as page:
        assert first_load(page, site, home) <= 700_000
        for widget in page.locator(".hz-is-explorer").all():
            ready(widget)
        assert page.evaluate(SHIFTS) == []
        assert not page.locator(
            "article section > details[open], .hz-still:visible"
        ).count()
        for widget in page.locator(".hz-is-explorer").all():
            assert_each_control_changes_the_picture(widget)
        page.evaluate(
            "document.querySelectorAll('section > details').forEach((d) => d.open = true)"
        )
        text = page.locator("main").inner_text()
        assert not re.findall(RAW_TEX, re.sub(r'r".*"', "", text))
        assert page.evaluate(OVERFLOW) == page.evaluate(MISALIGNED) == 0
        assert serious_findings(page, {"exclude": []}) == []

        page.set_viewport_size(PHONE)
        page.emulate_media(color_scheme="dark")
        expect(page.locator("html")).to_have_attribute("data-theme", "dark")
        page.wait_for_timeout(
            400
        )  # the theme fades between colours, and then marks wide tables
        assert page.evaluate(OVERFLOW) == page.evaluate(MISALIGNED) == 0
        looks = [
            "color-contrast",
            "scrollable-region-focusable",
            "link-in-text-block",
            "button-name",
        ]
        # Mathematics takes its colour from the text around it, and is slow to check twice.
        assert serious_findings(page, {"exclude": [".katex"]}, runOnly=looks) == []


def test_every_link_within_the_site_leads_somewhere(site):
    pages = {path.name: path.read_text(encoding="utf-8") for path in site.glob("*.html")}
    for name, html in pages.items():
        for link in map(
            urlsplit, re.findall(r'(?:href|src)="(?!data:|https?:)([^"]+)"', html)
        ):
            assert (site / unquote(link.path or name)).is_file(), (name, link)
            assert not link.fragment or f'id="{link.fragment}"' in pages[link.path or name]


def test_each_chapter_has_its_download_and_its_neighbours(site):
    for chapter, after in zip(CHAPTERS, [*CHAPTERS[1:], "reference"], strict=True):
        html = (site / f"{chapter}.html").read_text(encoding="utf-8")
        download = site / re.search(r'href="(_sources/[^"]+\.ipynb)"', html)[1]
        assert json.loads(download.read_bytes()) == json.loads(
            (BOOK / download.name).read_bytes()
        )
        assert re.search(rf'class="right-next"\s+href="{after}.html"', html)
        assert 'class="left-prev"' in html


def test_an_equation_number_leads_to_its_equation(browser, home):
    with visit(browser, f"{home}08-validity.html", home) as page:
        page.get_by_role("link", name="(27)").first.click()
        page.wait_for_url("**/04-fields.html#eq-27")
        expect(page.locator("#eq-27 .katex")).to_be_in_viewport()


def test_every_released_address_is_still_there(site):
    lost = []
    for line in (BOOK.parent / "tests" / "data" / "addresses.txt").read_text().splitlines():
        name, *fragments = line.split()
        assert (site / f"{name}.html").is_file()
        assert not name[0].isdigit() or (site / "_sources" / f"{name}.ipynb").is_file()
        html = (site / f"{MOVED.get(name, name)}.html").read_text(encoding="utf-8")
        lost += [f"{name}#{part}" for part in fragments if f'id="{part}"' not in html]
    assert not lost, "say in RENAMED, in book/_tools/addresses.py, where each has gone"


def test_the_appendixs_old_address_leads_to_the_same_place(browser, site):
    old = f"{site.as_uri()}/12-appendix.html#equation-index"
    with visit(browser, old, site.as_uri()) as page:
        page.wait_for_url("**/99-appendix.html#equation-index")
        expect(page.locator("#equation-index > h2")).to_be_in_viewport()
    with visit(browser, old, site.as_uri(), java_script_enabled=False) as page:
        page.wait_for_url("**/99-appendix.html")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("09-long-antennas.html#eq-9.7", "99-appendix.html#eq-9.7"),
        ("10-design-study.html#eq-10.5", "84-bound-calculator.html#eq-10.5"),
        ("13-coils.html#your-own-coil", "83-coil-calculator.html"),
    ],
)
def test_a_passage_that_left_its_page_is_followed(browser, site, old, new):
    with visit(browser, f"{site.as_uri()}/{old}", site.as_uri()) as page:
        page.wait_for_url(f"**/{new}")
        expect(page.locator(":target, article h1").last).to_be_in_viewport()
    options = {"java_script_enabled": False}
    with visit(browser, f"{site.as_uri()}/{old}", site.as_uri(), **options) as page:
        expect(page.locator(".hz-sent:visible a")).to_have_attribute("href", new)


def test_the_front_page_offers_three_ways_in_and_one_live_figure(browser, site):
    with visit(browser, (site / "index.html").as_uri(), site.as_uri()) as page:
        assert page.locator("article p").first.inner_text().count(". ") == 2
        expect(page.locator(".hz-is-explorer")).to_have_count(1)
        ways = ["Learn the derivation", "Check my hardware", "Run the notebooks"]
        expect(page.locator("article a:visible:not(.headerlink)")).to_have_text(ways)


def test_search_leads_to_the_place_even_from_a_folder(browser, site):
    numbered = [f"08-validity.html#{kind}-8.1" for kind in ("eq", "figure", "exercise")]
    with visit(browser, (site / "06-boundary.html").as_uri(), site.as_uri()) as page:
        page.keyboard.press("Control+k")
        page.keyboard.type("(27)\n")
        page.locator("ul.search a").first.click()
        expect(page.locator("#eq-27 .katex")).to_be_in_viewport()

        def search(query):
            page.goto(f"{site.as_uri()}/search.html?q={quote(query)}")
            expect(page.locator(".search-summary")).to_be_visible()
            return page.locator("ul.search a").evaluate_all(
                "(links) => links.map((a) => a.getAttribute('href'))"
            )

        page.set_viewport_size(PHONE)
        assert search("8.1")[:3] == numbered
        assert page.evaluate(OVERFLOW) == 0
        for query, first in {
            "(8.1)": numbered[0],
            "（８.１）": numbered[0],
            "fig. 8.1": numbered[1],
            "Exercise 8.1": numbered[2],
            "Figure 2": "02-scalar-potential.html#figure-2",
            "evanescent": "11-small-scales",
            "wave impedances": "07-phase-and-energy.html#the-wave-impedance",
            "Dipole.valid_beyond": "reference.html#hertzian.Dipole.valid_beyond",
            **dict.fromkeys(["電界", "ポテンシャル", "近傍"], "99-appendix"),
        }.items():
            assert search(query)[0].startswith(first), query
        assert search("13.5612") == search("<b>[(zzz") == search("*") == []
        assert search("13.56MHz")
        for query, where in [("13.56", ""), ("keep-out", ("10", "8"))]:
            assert search(query)[0].startswith(where)
            page.locator("ul.search a").first.click()
            expect(page.locator(":target")).to_contain_text(query, ignore_case=True)
            expect(page.locator(":target")).to_be_in_viewport()


def test_a_result_does_not_garble_a_number_or_give_away_a_solution():
    half = "<mfrac><mn>1</mn><mn>2</mn></mfrac><msup><mn>10</mn><mn>3</mn></msup>"
    html = f'<article><p id="p0">It is <math>{half}</math></p><details><p id="p1">42</p>'
    assert list(passages(html)) == [["text", "p0", "It is (1/2)10^3"]]


def test_every_icon_is_in_the_cut_font(browser, home):
    """A missing one would be drawn as the same box as a character that no font has."""
    missing = """async () => {
      const font = '900 20px "Font Awesome 7 Free"';
      await document.fonts.load(font);
      const draw = (text) => {
        const context = document.createElement("canvas").getContext("2d");
        context.font = font;
        context.fillText(text, 0, 20);
        return context.canvas.toDataURL();
      };
      const icons = [...document.querySelectorAll(".fas, .fa-solid")];
      const code = (icon) => getComputedStyle(icon, "::before").content[1];
      return [icons.length, icons.filter((i) => draw(code(i)) === draw("\\uf6be")).length];
    }"""
    with visit(browser, f"{home}06-boundary.html", home) as page:
        icons, absent = page.evaluate(missing)
        assert (icons > 10, absent) == (True, 0)


def test_the_animation_plays_pauses_and_rests_off_screen(browser, home):
    with visit(
        browser, f"{home}00-preface.html", home, reduced_motion="no-preference"
    ) as page:
        widget = page.locator(".hz-is-explorer")

        def moving():
            page.wait_for_timeout(300)
            before = widget.evaluate(PIXELS)
            page.wait_for_timeout(300)
            return widget.evaluate(PIXELS) != before

        assert moving()
        page.locator("#conventions").evaluate(
            "(s) => s.scrollIntoView({ behavior: 'instant' })"
        )
        assert not moving()
        widget.get_by_role("button", name="Pause").click()
        assert not moving()
        page.emulate_media(reduced_motion="reduce")
        page.reload()
        widget.scroll_into_view_if_needed()
        assert not moving()
        widget.get_by_role("button", name="Play").click()
        assert moving()


def test_a_slow_browser_gets_thinner_lines_until_the_animation_is_paused(browser, home):
    spy = """() => {
      const stroke = CanvasRenderingContext2D.prototype.stroke;
      CanvasRenderingContext2D.prototype.stroke = function (path) {
        window.stroked = this.lineWidth;
        for (const end = performance.now() + 10; performance.now() < end; );
        stroke.call(this, path);
      };
    }"""
    url = f"{home}00-preface.html"
    with visit(browser, url, home, reduced_motion="no-preference") as page:
        widget = ready(page.locator(".hz-is-explorer"))
        page.evaluate(spy)
        page.wait_for_function("window.stroked < 1")
        widget.get_by_role("button", name="Pause").click()
        assert page.evaluate("window.stroked") > 1


def test_controls_work_by_keyboard_and_by_touch(browser, home):
    with visit(
        browser, f"{home}06-boundary.html", home, has_touch=True, viewport=PHONE
    ) as page:
        slider = page.get_by_role("slider", name="Frequency")
        slider.press("ArrowRight")
        expect(slider).to_have_attribute("aria-valuetext", "50 MHz")
        radian = page.locator(".hz-readouts output").first
        expect(radian).to_have_text("0.954 m")
        slider.tap(position={"x": 2, "y": 16})
        expect(radian).to_have_text("47.7 m")


def test_the_still_stands_in_without_javascript(browser, home):
    with visit(browser, f"{home}04-fields.html", home, java_script_enabled=False) as page:
        expect(page.locator(".hz-still img").first).to_be_visible()
        expect(page.locator("#eq-27 .katex")).to_be_visible()
        assert not page.locator(".hz-live:visible").count()


@pytest.mark.parametrize("chosen", [False, True], ids=["by the system", "by the reader"])
def test_the_dark_theme_prints_as_the_light_one_does(browser, home, tmp_path, chosen):
    def printed(page):
        page.pdf(path=tmp_path / "page.pdf", page_ranges="1-3")
        pages = PdfReader(tmp_path / "page.pdf").pages
        steps = [step for one in pages for step in one.get_contents().operations]
        return {tuple(map(float, ink)) for ink, operator in steps if operator == b"rg"}

    with visit(browser, f"{home}06-boundary.html", home) as page:
        ready(page.locator(".hz-is-explorer").first)
        light = printed(page)
        if chosen:
            page.get_by_role("button", name="Color mode").click()
            page.get_by_role("button", name="Dark").click()
        else:
            page.emulate_media(color_scheme="dark")
        expect(page.locator("html")).to_have_attribute("data-theme", "dark")
        assert printed(page) == light
        assert min(map(max, light)) < 0.25
        expect(page.locator("html")).to_have_attribute("data-theme", "dark")
