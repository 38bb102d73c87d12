"""The Japanese site, as a reader meets it in a Chromium that has no Japanese font."""

import gzip
import json
import re
import sys
from urllib.parse import quote, unquote, urlsplit

import pytest
from fontTools.ttLib import TTFont
from playwright.sync_api import expect

from _tools.fidelity import JAPANESE
from _tools.pairs import BOOK
from hertzian.translation.words import UNTRANSLATED, japanese
from hertzian.views.engine.lettering import WIDE
from reading import (
    BOXES,
    CHAPTERS,
    OVERFLOW,
    PAGES,
    PHONE,
    RAW_TEX,
    ready,
    serious_findings,
    settle,
    visit,
)

# The boxes that stand higher or lower than the one on their left.
ASKEW = """[...document.querySelectorAll(".hz-number + .hz-number")].filter((label) => {
  const [left, box] = [label.previousElementSibling, label].map(
    (one) => one.querySelector("input, select").getBoundingClientRect());
  return box.left > left.left && Math.abs(box.top - left.top) > 2;
}).map((label) => label.innerText)"""


def part(path, pattern):
    html = path.read_text(encoding="utf-8")
    return re.findall(
        pattern, html[html.find("<article") : html.find("</article>")], re.DOTALL
    )


def specs(path):
    found = part(path, r'<script type="application/json">(.*?)</script>')
    return [json.loads(text)["spec"] for text in found]


def shown_by(spec):
    """Every text of a widget, as its script will show it."""
    named = spec.get("words", {}).get("labels", {})
    if spec["kind"] == "answer":
        unit = named.get(spec["unit"], spec["unit"])
        return [spec["label"], unit, *(reply[2] for reply in spec["replies"])]
    texts = [spec["alt"], *(why for _, why in spec["refusals"] + spec["cautions"])]
    for one in spec["readouts"]:
        texts += [one["label"], one["unit"], one["unknown"], *(w for _, w in one["words"])]
    for one in spec["controls"]:
        if one["kind"] != "coordinate":
            texts += [named.get(x, x) for x in (one["label"], one["unit"])] + one.get(
                "texts", []
            )
    return texts


def test_both_editions_have_the_same_files(site):
    for pattern in ["*.html", "_sources/*"]:
        english, ours = ({p.name for p in f.glob(pattern)} for f in (site, site / "ja"))
        assert english == ours and len(english) > 20


@pytest.mark.parametrize("name", PAGES[:-1])
def test_a_page_has_its_twins_anchors_code_and_controls(site, name):
    english, ours = site / f"{name}.html", site / "ja" / f"{name}.html"
    assert '<html lang="en"' in english.read_text(encoding="utf-8")
    assert '<html lang="ja"' in ours.read_text(encoding="utf-8")
    code = r'<div class="cell_input.*?<pre>(.*?)</pre>'
    assert part(english, code) == part(ours, code)
    anchors = [part(page, r' id="([^"]+)"') for page in (english, ours)]
    notice = name == "index"  # the Japanese front page has one paragraph more
    assert anchors[0] == anchors[1][: -1 if notice else None]

    def keys(page):
        controls = [c for spec in specs(page) for c in spec.get("controls", [])]
        return [(c["key"], c["label"], c.get("stops"), c["unit"]) for c in controls]

    assert keys(english) == keys(ours)


@pytest.mark.parametrize("name", ["index", *CHAPTERS])
def test_no_english_is_left_in_a_widget_or_in_alt_text(site, name):
    page = site / "ja" / f"{name}.html"
    texts = [text for spec in specs(page) for text in shown_by(spec)]
    texts += part(page, r'role="img" aria-label="([^"]*)"') + part(
        page, r"<th>([^<]*)</th>"
    )
    assert texts or name in ("80-tools", "99-appendix")
    wordy = (text for text in texts if UNTRANSLATED not in text)
    wordy = (
        re.sub("keep_out|Python|NEC|exp|sin|cos|max|RFID|rad|kvar", "", text)
        for text in wordy
    )
    assert [text for text in wordy if re.search("[A-Za-z][a-z]{2}", text)] == []


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_light_fits_a_phone_and_brings_its_font(bare_browser, site, name):
    url = f"{site.as_uri()}/ja/{name}.html" + "?q=電界" * (name == "search")
    with visit(bare_browser, "about:blank", site.as_uri(), viewport=PHONE) as page:
        asked = set()
        page.on("request", lambda request: asked.add(urlsplit(request.url).path))
        page.goto(url)
        settle(page)
        files = [unquote(path).partition("/ja/")[2] for path in asked if "/ja/" in path]
        assert f"_static/fonts/{name}-400.woff" in files
        weight = sum(
            len(gzip.compress((site / "ja" / one).read_bytes(), 6)) for one in files
        )
        assert 200_000 < weight <= 800_000
        page.evaluate(
            "document.querySelectorAll('section > details').forEach((d) => d.open = true)"
        )
        assert page.evaluate(OVERFLOW) == 0
        assert page.evaluate(ASKEW) == []
        text = page.locator("body").inner_text()
        assert not re.findall(RAW_TEX, re.sub(r'r".*"', "", text))
        font = TTFont(site / "ja" / "_static" / "fonts" / f"{name}-400.woff").getBestCmap()
        assert {
            one for one in re.findall(f"[{WIDE}]", text) if ord(one) not in font
        } == set()
        assert (
            page.locator("h1")
            .last.evaluate("(h) => getComputedStyle(h).fontFamily")
            .startswith('"Hertzian JP"')
        )


def test_without_the_pages_own_font_there_would_be_boxes(bare_browser, site):
    with visit(
        bare_browser, f"{site.as_uri()}/ja/82-electrode-calculator.html", site.as_uri()
    ) as page:
        widget = ready(page.locator(".hz-is-explorer"))
        page.evaluate("document.fonts.ready")
        for part in ["select", "input", "output", ".hz-notice", "button"]:
            assert not widget.locator(part).first.evaluate(BOXES), part
        # Only on Linux can the system's fonts be taken away.
        assert page.evaluate(BOXES) or sys.platform != "linux"
        assert serious_findings(page, {"exclude": []}, preload=False) == []


def test_a_page_is_marked_untranslated_only_if_an_entry_waits(site):
    def waits(name):
        return "" in japanese(name).values()

    for name in PAGES[:-1]:
        marked = UNTRANSLATED in (site / "ja" / f"{name}.html").read_text(encoding="utf-8")
        assert waits("labels") or waits("messages") or marked <= waits(name), name


def test_the_front_page_says_how_the_edition_was_made(site):
    [notice] = part(site / "ja" / "index.html", r"hz-provenance.*?</div>")
    assert all(
        words in notice
        for words in ["言語モデル", "校閲は受けていない", "英語版を正とする"]
    )


def test_every_link_leads_somewhere_and_a_download_is_japanese(site):
    pages = {p.name: p.read_text(encoding="utf-8") for p in (site / "ja").glob("*.html")}
    for name, html in pages.items():
        for link in map(
            urlsplit, re.findall(r'(?:href|src)="(?!data:|https?:)([^"]+)"', html)
        ):
            assert (site / "ja" / unquote(link.path or name)).is_file(), (name, link)
            assert not link.fragment or f'id="{link.fragment}"' in pages[link.path or name]
    ours, theirs = (
        json.loads((folder / "06-boundary.ipynb").read_bytes())["cells"]
        for folder in (site / "ja" / "_sources", BOOK)
    )
    assert JAPANESE.search(ours[0]["source"]) and ours[1] == theirs[1]


def test_the_switch_keeps_the_place_and_every_figures_settings(browser, site):
    with visit(browser, f"{site.as_uri()}/08-validity.html", site.as_uri()) as page:
        sliders = page.locator(".hz-is-explorer:has(.hz-slider)")
        for widget in sliders.all():
            ready(widget).get_by_role("slider").first.press("End")
        page.locator("#where-this-holds").evaluate(
            "(s) => s.scrollIntoView({ behavior: 'instant' })"
        )

        def state():
            values = page.locator(".hz-live :is(input, select)")
            return values.evaluate_all(
                "(all) => all.map((one) => [one.value, one.checked])"
            )

        before = state()
        for name, folder in [("日本語", "/ja"), ("English", "")]:
            page.get_by_role("link", name=name, exact=True).click()
            page.wait_for_url(f"{site.as_uri()}{folder}/08-validity.html?*")
            expect(page.locator("#where-this-holds > h2")).to_be_in_viewport()
            assert state() == before and page.url.count("case=") == sliders.count() > 1
            assert not page.locator(".hz-damaged").count()


def test_a_link_and_a_refused_entry_mean_the_same_in_both_languages(browser, site):
    with visit(
        browser, f"{site.as_uri()}/ja/82-electrode-calculator.html", site.as_uri()
    ) as page:
        widget = ready(page.locator(".hz-is-explorer"))
        answer, opening = (
            widget.locator("output").first,
            widget.locator("output").first.inner_text(),
        )
        widget.get_by_role("combobox").first.select_option(label="トロイド")
        widget.get_by_role("textbox", name="厚さ").fill("8 cm")
        widget.get_by_role("button", name="リンクをコピー").click()
        distance = answer.inner_text()
        assert re.fullmatch(r"[\d.]+ m", distance) and distance != opening
        page.goto(page.url.replace("/ja/", "/"))
        expect(answer).to_have_text(distance)

        widget.get_by_role("textbox", name="Voltage").fill("five")
        page.get_by_role("link", name="日本語").click()
        expect(widget.locator(".hz-notice")).to_have_text(
            "「電圧」を訂正するまで結果は表示しない。"
        )
        widget.get_by_role("textbox", name="電圧").fill("5")
        expect(answer).to_have_text(distance)


def test_typing_through_an_input_method(browser, site):
    with visit(
        browser, f"{site.as_uri()}/ja/82-electrode-calculator.html", site.as_uri()
    ) as page:
        session = page.context.new_cdp_session(page)

        def compose(box, text):
            box.fill("")
            ends = {"selectionStart": len(text), "selectionEnd": len(text)}
            session.send("Input.imeSetComposition", {"text": text, **ends})

        widget = ready(page.locator(".hz-is-explorer"))
        box = widget.get_by_role("textbox", name="電圧")
        label = widget.locator("label", has=page.get_by_role("textbox", name="電圧"))
        for typed, read in [
            ("２。５", "2.5 kV（ピーク値） と解釈した。"),
            ("２　ｋＶ（実効値）", "2.82843 kV（ピーク値） と解釈した。"),
            ("２　ｋＡ", "単位は「kA」ではなく"),
        ]:
            compose(box, typed)
            expect(label).to_contain_text(read)  # while it is still being composed
            session.send("Input.insertText", {"text": typed})
            expect(box).to_have_value(typed)
            expect(label).to_contain_text(read)

        page.goto(f"{site.as_uri()}/ja/06-boundary.html")
        form = page.locator(".hz-answer").nth(2)
        compose(form.get_by_role("textbox"), "√（４÷２）")
        enter = {"type": "rawKeyDown", "key": "Enter", "windowsVirtualKeyCode": 229}
        session.send("Input.dispatchKeyEvent", enter)
        session.send("Input.insertText", {"text": "√（４÷２）"})
        expect(form.locator("output")).to_be_empty()  # that Enter only ended the word
        page.keyboard.press("Enter")
        expect(form.locator("output")).to_have_text("正解。")


def test_search_finds_japanese_from_a_folder(browser, site):
    home = f"{site.as_uri()}/ja"
    with visit(browser, f"{home}/index.html", home) as page:

        def search(query):
            page.goto(f"{home}/search.html?q={quote(query)}")
            expect(page.locator(".search-summary")).to_contain_text("見つか")
            return page.locator("ul.search a").evaluate_all(
                "(all) => all.map((a) => a.getAttribute('href'))"
            )

        for query, first in {
            "式（２７）": "04-fields.html#eq-27",
            "図8.1": "08-validity.html#figure-8.1",
            "演習 8.1": "08-validity.html#exercise-8.1",
            "波動インピーダンス": "07-phase-and-energy.html#the-wave-impedance",
            "エバネッセント": "11-small-scales",
            "表皮深さとは何か": "16-floors",
            "コンクリート床鏡像": "16-floors",
            "ﾓｰﾒﾝﾄ法": "15-currents",
            "SymPyで微分する": "04-fields",
        }.items():
            assert (search(query) or [""])[0].startswith(first), query
        assert search("近傍場") == search("近傍界") != []
        assert search("フェーザー") == search("フェーザ") != []
        assert search("燃素") == search("電子計算機") == search("アルミニウム") == []
        search("ばく露")
        expect(page.locator("ul.search mark").first).to_have_text("ばく露")
