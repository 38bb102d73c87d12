"""The book in Chromium: on the site, and in JupyterLab."""

import gzip
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit
from urllib.request import url2pathname

import jupytext
import numpy as np

from _tools.labserver import connected, run_all, serve
from _tools.pairs import BOOK, chapters
from reading import ready
from timing import Result

# Milliseconds from a slider's move to the frame after the one in which its picture changed.
REPAINT = """async (input, picture) => {
  const frame = () => new Promise(requestAnimationFrame);
  const shown = () => picture && document.querySelector(picture)?.src;
  const [times, typed] = [[], input.value];
  for (let move = 0; move < 7; move++) {
    await new Promise((done) => setTimeout(done, 60));
    const [before, start] = [shown(), performance.now()];
    if (picture) input.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    else {
      const [one, other] = input.type === "text" ? [typed, typed * 0.9] : [input.min, input.max];
      input.value = move % 2 ? other : one;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }
    do await frame(); while (picture && (!shown() || shown() === before));
    await frame();
    times.push(performance.now() - start);
  }
  return times;
}"""
# Frames a second in which a widget is repainted, while it plays or is dragged in a circle.
FRAME_RATE = """async (widget) => {
  const painted = new Set();
  let [frame, start] = [0, await new Promise(requestAnimationFrame)];
  for (const canvas of widget.querySelectorAll("canvas")) {
    const pen = canvas.getContext("2d");
    pen.clearRect = (...box) => {
      painted.add(frame);
      CanvasRenderingContext2D.prototype.clearRect.apply(pen, box);
    };
  }
  const target = widget.querySelector(".hz-grip, .hz-turned");
  const { x, y } = window.held ?? {};
  while ((frame = await new Promise(requestAnimationFrame)) < start + 2000) {
    const turn = frame / 150;
    const at = { clientX: x + 45 * Math.sin(turn), clientY: y + 45 * Math.cos(turn) };
    if (window.held) target.dispatchEvent(new PointerEvent("pointermove", { ...at, pointerId: 1 }));
  }
  return painted.size / ((frame - start) / 1000);
}"""
INTERACT = """
import matplotlib.pyplot as plt, numpy as np
from ipywidgets import interact
from hertzian import C, Dipole
x, z = np.meshgrid(*2 * [np.linspace(-1.25, 1.25, 200)])
field = Dipole(C, 0.01).fields(np.hypot(x, z), np.arctan2(x, z)).e_theta

@interact(phase=(0, 359, 5))
def draw(phase=0):
    plt.pcolormesh(x, z, (field * np.exp(1j * np.radians(phase))).real, vmin=-5, vmax=5)
    plt.show()
"""


def frame_rates(page, widget) -> Iterator[tuple[str, float]]:
    """An animation is left playing while it is dragged."""
    if widget.locator(".hz-clock").count():
        yield "playing", widget.evaluate(FRAME_RATE)
    for grip in widget.locator(".hz-grip, .hz-turned").all()[:1]:
        grip.hover()
        box = grip.bounding_box()
        held = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        page.mouse.down()
        page.evaluate("(at) => (window.held = at)", held)
        yield "dragged", widget.evaluate(FRAME_RATE)
        page.evaluate("window.held = null")
        page.mouse.up()


def on_the_site(browser, folder: Path) -> Iterator[Result]:
    build = [sys.executable, "-m", "sphinx", "-W", "-q", "-j", "2", BOOK, folder / "site"]
    subprocess.run(build, check=True, capture_output=True)
    weights, rates, repaints = {}, {}, {}
    for name in (path.stem for path in chapters()):
        page, urls = browser.new_page(viewport={"width": 1280, "height": 900}), set()
        page.on("request", lambda request, urls=urls: urls.add(request.url))
        page.goto((folder / "site" / f"{name}.html").as_uri(), wait_until="networkidle")
        files = {url2pathname(urlsplit(u).path) for u in urls if u.startswith("file:")}
        weights[name] = sum(len(gzip.compress(Path(f).read_bytes())) for f in files) / 1e6
        for index, widget in enumerate(page.locator(".hz-is-explorer").all(), 1):
            ready(widget)
            page.wait_for_timeout(500)
            for how, rate in frame_rates(page, widget):
                rates[f"{name}, widget {index}, {how}"] = rate
            for control in widget.locator(
                "input[type=range], input[type=text]:enabled"
            ).all():
                where = f"{name}, {control.get_attribute('aria-label')}"
                repaints[where] = median(control.evaluate(REPAINT))
        page.close()
    for what, found, worst, form, target in [
        ("heaviest first load", weights, max, "{:.2f} MB", 0.7),
        ("slowest animation or drag", rates, min, "{:.0f} frames/s", 55),
        ("slowest repaint on the site", repaints, max, "{:.0f} ms", 50),
    ]:
        name = worst(found, key=found.get)
        met = worst(found[name], target) == target
        yield f"{what} ({form.format(target)})", f"{form.format(found[name])}: {name}", met


def in_jupyterlab(browser, folder: Path) -> Iterator[Result]:
    ours = "from hertzian.views import wave_explorer\nwave_explorer()"
    notebook = jupytext.reads(f"# %%\n{ours}\n# %%{INTERACT}", "py:percent")
    notebook.metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    (folder / "book").mkdir()
    jupytext.write(notebook, folder / "book" / "race.ipynb")
    with serve(folder) as (url, token):
        page = browser.new_page(viewport={"width": 1280, "height": 1700})
        page.goto(f"{url}lab/tree/race.ipynb?token={token}")
        run_all(page)
        picture = ".widget-output img"
        page.wait_for_selector(picture)
        fast = median(page.locator(".hz-clock input").evaluate(REPAINT))
        slow = median(page.locator(".noUi-handle").evaluate(REPAINT, picture))
        page.close()
    figure = f"{fast:.0f} ms against {slow:.0f} ms: {slow / fast:.1f}x"
    yield "repaint in JupyterLab against interact (3x)", figure, slow / fast >= 3


def running_all(browser, folder: Path) -> Iterator[Result]:
    """From Run All in a fresh kernel to the end of the last cell: the best of three."""
    seconds = {path.stem: np.inf for path in chapters()}
    with serve(folder) as (url, token):
        for name in [*seconds] * 3:
            page = browser.new_page(viewport={"width": 1280, "height": 900})
            page.goto(f"{url}lab/tree/{name}.ipynb?token={token}&reset")
            connected(page)
            start = time.perf_counter()
            run_all(page)
            seconds[name] = min(seconds[name], time.perf_counter() - start)
            page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll?.() ?? null")
            page.close()
    machines = seconds.pop("81-workbench")  # a tool, and not a chapter
    yield "Run All for the workbench", f"{machines:.0f} s", True
    name, preface = max(seconds, key=seconds.get), seconds["00-preface"]
    figure = f"{seconds[name]:.1f} s against {preface:.1f} s: "
    figure += f"{seconds[name] / preface:.1f}x, {name}"
    yield (
        "longest Run All against the preface's (2.5x)",
        figure,
        seconds[name] <= 2.5 * preface,
    )
