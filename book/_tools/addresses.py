"""A Sphinx extension: old addresses that still work, and links to the book's repository."""

import json
import math
import os
import re
import shutil
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

from _tools.equations import homes
from hertzian.translation.words import language, phrase

MOVED = {"12-appendix": "99-appendix"}
# For each page, the anchors that were released and have gone, and the one that stands for each.
RENAMED = {
    "08-validity": {
        "the-card": "the-rules-of-thumb",
        "figure-8.4": "the-far-field-formulas",
    },
    "10-design-study": {
        "the-floor-matters-more": "the-floor-and-the-earth-strap-matter-more",
        "what-a-thin-wire-model-cannot-give": "where-this-holds",
    },
    "12-electrodes": {"a-toroid-and-its-lead": "the-field-on-the-metal"},
    "14-pulses": {
        "a-check-by-fourier-synthesis": "the-fields",
        "figure-14.4": "the-two-conditions-in-rise-times",
        "edges-of-other-shapes": "where-this-holds",
    },
}
# The same for those that are now on another page. An equation is followed without being listed.
SENT = {
    "10-design-study": {
        "your-own-hardware": "84-bound-calculator.html",
        "a-bound-for-other-shapes": "84-bound-calculator.html#how-it-is-found",
        "figure-10.5": "84-bound-calculator.html#figure-84.2",
        "figure-10.6": "84-bound-calculator.html#figure-84.1",
    },
    "12-electrodes": {
        "your-own-electrodes": "82-electrode-calculator.html",
        "figure-12.5": "82-electrode-calculator.html#figure-82.2",
    },
    "13-coils": {
        "your-own-coil": "83-coil-calculator.html",
        "figure-13.6": "83-coil-calculator.html#figure-83.2",
    },
}
# Figures that have moved, for the links that hold their settings. `factors` takes a value to
# its control's present unit, and is None for a control that has gone.
SIZES = [
    "live-diameter",
    "lower-diameter",
    "thickness",
    "gap",
    "clear-height",
    "lead-diameter",
]
CASES: dict[str, dict[str, Any]] = {
    "10.5": {"page": "84-bound-calculator", "figure": "84.2", "factors": {}},
    "12.5": {
        "page": "82-electrode-calculator",
        "figure": "82.2",
        "factors": dict.fromkeys(SIZES, 0.01) | {"allow-for-leads-and-floor": None},
    },
    "13.6": {
        "page": "83-coil-calculator",
        "figure": "83.2",
        "factors": {"frequency": 0.001, "self-resonance": 0.001, "current": math.sqrt(2)},
    },
}
FORWARD = """<!DOCTYPE html>
<html lang="{language}">
<meta charset="utf-8">
<title>{moved}</title>
<link rel="canonical" href="{new}.html">
<link rel="icon" href="_static/icon.svg">
<script>location.replace("{new}.html" + location.search + location.hash)</script>
<noscript><meta http-equiv="refresh" content="0; url={new}.html"></noscript>
<p><a href="{new}.html">{moved}</a></p>
</html>
"""


def forward(app: Sphinx, error: Exception | None) -> None:
    out = Path(app.outdir)
    for old, new in MOVED.items():
        if not error and new in app.env.found_docs:
            page = FORWARD.format(
                new=new, language=language(), moved=phrase("This page has moved")
            )
            (out / f"{old}.html").write_text(page, encoding="utf-8")
            shutil.copy(
                out / "_sources" / f"{new}.ipynb", out / "_sources" / f"{old}.ipynb"
            )


def keep_anchors(
    app: Sphinx, name: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    for old, new in RENAMED.get(name, {}).items():
        tag = re.compile(rf'<[^<>]* id="{re.escape(new)}"[^<>]*>')
        context["body"] = tag.sub(rf'\g<0><span id="{old}"></span>', context["body"])


def send_on(
    app: Sphinx, name: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    """Give a page what it needs to pass on a link to something that has left it."""

    def its_own(number: str) -> bool:
        return "." in number and name.startswith(f"{int(number.split('.')[0]):02}-")

    places = SENT.get(name, {}) | {
        f"eq-{number}": f"{home}.html#eq-{number}"
        for number, home in homes(Path(app.srcdir)).items()
        if its_own(number) and home != name
    }
    cases = {number: rule for number, rule in CASES.items() if its_own(number)}
    context["sent"], context["sent_json"] = places, json.dumps([places, cases])


def from_github_actions() -> str:
    server, name = os.getenv("GITHUB_SERVER_URL"), os.getenv("GITHUB_REPOSITORY")
    return f"{server}/{name}" if server and name else ""


def check_repository(app: Sphinx, config: Any) -> None:
    config.repository = config.repository.rstrip("/").removesuffix(".git")
    if config.repository and not re.fullmatch(
        r"https://[\w.-]+(:\d+)?/[\w.-]+/[\w.-]+", config.repository
    ):
        raise ConfigError("repository must have the form https://HOST/OWNER/NAME")


def links(repository: str, chapter: str, title: str) -> list[tuple[str, str]]:
    if not repository:
        return []
    place = phrase("In book/{chapter}.md:", chapter=chapter)
    report = {"title": phrase("A mistake in {title}", title=title), "body": f"{place}\n\n"}
    found = [(phrase("Report a mistake"), f"{repository}/issues/new?{urlencode(report)}")]
    if repository.startswith("https://github.com/"):
        source = f"gh/{repository.removeprefix('https://github.com/')}"
    else:
        source = f"git/{quote(repository, safe='')}"
    start = urlencode({"urlpath": f"lab/tree/book/{chapter}.ipynb"})
    return [
        (phrase("Run on Binder"), f"https://mybinder.org/v2/{source}/HEAD?{start}"),
        *found,
    ]


def offer_links(
    app: Sphinx, name: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    context["book_links"] = []
    if name[0].isdigit():
        title = app.env.titles[name].astext()
        context["book_links"] = links(app.config.repository, name, f"“{title}”")
    if name in ("index", "80-tools") and app.config.repository:
        context["book_links"].append(
            (phrase("The book’s repository"), app.config.repository)
        )


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("repository", from_github_actions(), "html")
    app.connect("config-inited", check_repository)
    app.connect("html-page-context", offer_links)
    app.connect("html-page-context", keep_anchors)
    app.connect("html-page-context", send_on)
    app.connect("build-finished", forward)
    return {"parallel_read_safe": True}
