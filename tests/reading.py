"""Read the book as the tests do: run a chapter in this process, or open a page in a browser."""

import contextlib
import io
from functools import cache
from types import SimpleNamespace

import jupytext
import matplotlib as mpl
from playwright.sync_api import expect

from _tools.english import execute
from _tools.node import modules
from _tools.pairs import BOOK, chapters
from hertzian import Solution, draw

CHAPTERS = [path.stem for path in chapters()]
LESSONS = [name for name in CHAPTERS if 0 < int(name[:2]) < 80]
PAGES = ["index", *CHAPTERS, "reference", "search"]

MOVE = """(input, position) => {
  if (input.type === "checkbox") input.checked = Boolean(position);
  else input.value = position;
  for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
}"""
PHONE = {"width": 390, "height": 844}
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
PIXELS = """(widget) => [...widget.querySelectorAll("canvas")].map((canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return new Int32Array(data.buffer).reduce((hash, pixel) => (Math.imul(hash, 31) + pixel) | 0, 0);
}).join()"""
DEAD = f"""(widget) => [...widget.querySelectorAll("input, select, .hz-grip")].filter((input) => {{
  if (input.disabled) return false;
  const look = () => ({PIXELS})(widget) + widget.querySelector(".hz-readouts").innerText
    + widget.querySelector(".hz-notice").innerText;
  const press = (key) =>
    input.dispatchEvent(new KeyboardEvent("keydown", {{ key, shiftKey: true }}));
  const [before, start] = [look(), input.type === "checkbox" ? Number(input.checked) : input.value];
  const others = {{
    checkbox: [1 - start], text: [start * 3 || 1, start / 3 || 0.01],
    button: ["ArrowUp", "ArrowLeft"],
    range: [input.min, input.max, (Number(input.min) + 2 * input.max) / 3],
    "select-one": [...Array(input.length ?? 0).keys()],
  }}[input.type];
  const move = input.type === "button" ? press : (to) => ({MOVE})(input, to);
  const alive = others.some((to) => (move(to), look() !== before));
  if (input.type !== "button") move(start);
  return !alive;
}}).map((input) => input.ariaLabel ?? input.parentNode.innerText)"""
SERIOUS = """async ([where, options]) => {
  const { violations } = await axe.run(where, { resultTypes: ["violations"], ...options });
  return violations.filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`);
}"""
# Two characters that are drawn alike are both the box of a missing glyph.
BOXES = """(node) => {
  const [one, other] = [..."電界"].map((character) => {
    const pen = document.createElement("canvas").getContext("2d");
    pen.font = `20px ${node ? getComputedStyle(node).fontFamily : "sans-serif"}`;
    pen.fillText(character, 0, 20);
    return pen.canvas.toDataURL();
  });
  return one === other;
}"""
RAW_TEX = r"\$|\\[a-zA-Z]{2,}|\\\(|\\\["


@cache
def cells(chapter):
    return jupytext.read(BOOK / f"{chapter}.ipynb").cells


def prose(chapter):
    return "\n\n".join(
        cell.source for cell in cells(chapter) if cell.cell_type == "markdown"
    )


@cache
def run(chapter):
    """A chapter's names, and for each cell that shows something, its index and that."""
    names, shown = {"__name__": "chapter", "display": print}, {}
    with mpl.rc_context(), contextlib.redirect_stdout(io.StringIO()):
        for index, cell in enumerate(cells(chapter)):
            if cell.cell_type == "code":
                shown[index] = execute(cell.source, chapter, names)
    shown = {index: value for index, value in shown.items() if value is not None}
    return SimpleNamespace(names=names, shown=shown)


@cache
def views(chapter):
    """What each cell shows. A solution shows its drawing."""
    values = run(chapter).shown.items()
    return {i: draw(one) if isinstance(one, Solution) else one for i, one in values}


def shown(chapter, kind):
    return [view for view in views(chapter).values() if isinstance(view, kind)]


@contextlib.contextmanager
def visit(browser, url, home, **options):
    """A page that must log no error, and ask for nothing outside `home`."""
    context = browser.new_context(**{"reduced_motion": "reduce", **options})
    page, faults = context.new_page(), []
    page.on(
        "console", lambda m: m.type == "error" and faults.append(f"{m.text} {m.location}")
    )
    page.on("pageerror", lambda error: faults.append(str(error)))
    inside = (home, "data:", "blob:")
    page.on(
        "request", lambda r: r.url.startswith(inside) or faults.append(f"asked for {r.url}")
    )
    try:
        page.goto(url)
        yield page
    finally:
        context.close()
    assert not faults, faults


def serious_findings(page, where, **options):
    """What axe-core rates as serious or critical in the part of the page that `where` picks."""
    if not page.evaluate("'axe' in window"):
        page.evaluate((modules() / "axe-core" / "axe.min.js").read_text(encoding="utf-8"))
    return page.evaluate(SERIOUS, [where, options])


def settle(page):
    """Wait for a page's first load. On a busy machine the network idles before the first frame."""
    # The first frame asks for the fonts, and the second for the tables in view.
    for _ in range(2):
        page.evaluate(
            "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
        )
        page.evaluate("document.fonts.ready.then(() => {})")
    page.wait_for_load_state("networkidle")


def ready(widget):
    """Scroll to a widget, and wait for its tables."""
    widget.evaluate("(w) => w.scrollIntoView({ block: 'center', behavior: 'instant' })")
    expect(widget).not_to_have_attribute("aria-busy", "true", timeout=30_000)
    return widget


def assert_each_control_changes_the_picture(widget):
    """Or, in a calculator, what is read out."""
    assert ready(widget).locator("input, select, .hz-grip").count()
    assert widget.evaluate(DEAD) == []
