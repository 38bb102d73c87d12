"""A Sphinx extension: with `-D pdf=1`, print the whole book as one PDF, and link to it."""

import io
import logging
import shutil
import tempfile
from pathlib import Path
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import Fit
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from _tools import node as npm
from _tools.volume import Entry, Volume
from hertzian.translation.words import phrase

TOOLS = Path(__file__).parent
NAME = "hertzian.pdf"
PLACE = "<!-- pdf -->"
BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "chrome", "msedge"),
    # Windows and macOS keep theirs off the PATH.
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
TYPEFACES = {
    "source-serif-4": ("400", "400-italic", "600", "600-italic"),
    "source-sans-3": ("400", "400-italic", "600"),
    "source-code-pro": ("400", "400-italic", "600"),
    "noto-serif-jp": ("japanese-400",),
    "noto-sans-jp": ("japanese-400", "japanese-600"),
}


def link() -> str:
    return f'<a href="{NAME}">{phrase("The whole book as PDF")}</a>'


def find_browser(given: str) -> str:
    if path := next(filter(None, map(shutil.which, [given] if given else BROWSERS)), None):
        return path
    raise ExtensionError(
        f"the PDF needs Chromium or Chrome 131 or later, and {given or 'none'} was "
        f"{'not ' if given else ''}found; give its path with -D pdf_browser=PATH"
    )


def stylesheets() -> list[Path]:
    fonts = npm.modules() / "@fontsource"
    return [
        *(fonts / name / f"{cut}.css" for name, cuts in TYPEFACES.items() for cut in cuts),
        npm.modules() / "katex" / "dist" / "katex.min.css",
        TOOLS / "volume.css",
    ]


def typeset(html: str, browser: str) -> PdfReader:
    """Print until the page numbers in the text are those of the pages."""
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        Path(folder, "book.html").write_text(html, encoding="utf-8")
        chromium = playwright.chromium.launch(
            executable_path=browser, args=["--disable-gpu", "--font-render-hinting=none"]
        )
        if int(chromium.version.split(".")[0]) < 131:
            raise ExtensionError(f"{browser} cannot number pages; use version 131 or later")
        page = chromium.new_page()
        page.emulate_media(media="print")
        page.goto(Path(folder, "book.html").as_uri(), timeout=300_000)
        page.add_script_tag(path=TOOLS / "volume.js")
        if faults := page.evaluate("volume.prepare()"):
            raise ExtensionError(f"the PDF was not made: {'; '.join(faults)}")
        for _ in range(4):
            printed = page.pdf(prefer_css_page_size=True, print_background=True)
            pdf = PdfReader(io.BytesIO(printed))
            pages = {
                name.lstrip("/"): pdf.get_destination_page_number(place) + 1
                for name, place in pdf.named_destinations.items()
            }
            if not page.evaluate("(pages) => volume.number(pages)", pages):
                return pdf
    raise ExtensionError("the PDF's page numbers did not settle")


def print_book(site: Path, author: str, browser: str) -> Path:
    volume = Volume(site, author)
    pdf = typeset(volume.html(stylesheets()), browser)
    # Cloning gives some inline objects a number, and pypdf then warns that there are too many.
    logging.getLogger("pypdf._writer").setLevel(logging.ERROR)
    writer, places = PdfWriter(clone_from=pdf), pdf.named_destinations

    def bookmark(entries: list[Entry], parent: Any = None) -> None:
        for entry in entries:
            place = places[f"/{entry.anchor}"]
            page, fit = pdf.get_destination_page_number(place), Fit.xyz(top=place.top)
            opened = entry.kind == "part"
            item = writer.add_outline_item(
                title=entry.title, page_number=page, parent=parent, fit=fit, is_open=opened
            )
            bookmark(entry.children, item)

    writer.add_outline_item(title=phrase("Contents"), page_number=1)
    bookmark(volume.contents)
    writer.add_metadata({"/Title": volume.title, "/Author": author})
    writer.page_mode = "/UseOutlines"
    writer.write(site / f".{NAME}")
    (site / f".{NAME}").replace(site / NAME)
    for page in site.glob("*.html"):  # only now, so that no link is ever dead
        html = page.read_text(encoding="utf-8")
        page.write_text(html.replace(PLACE, link()), encoding="utf-8")
    return site / NAME


def start(app: Sphinx) -> None:
    """Fail before the long build. An earlier PDF would no longer match the pages, so it goes."""
    if app.config.pdf:
        find_browser(app.config.pdf_browser)
    if (old := Path(app.outdir, NAME)).exists():
        for page in old.parent.glob("*.html"):
            html = page.read_text(encoding="utf-8")
            page.write_text(html.replace(link(), PLACE), encoding="utf-8")
        old.unlink()


def finish(app: Sphinx, error: Exception | None) -> None:
    if app.config.pdf and not error:
        browser = find_browser(app.config.pdf_browser)
        print(f"The PDF is {print_book(Path(app.outdir), app.config.author, browser)}")


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("pdf", False, "")
    app.add_config_value("pdf_browser", "", "")
    app.connect("builder-inited", start)
    app.connect("build-finished", finish, priority=900)
    return {"parallel_read_safe": True}
