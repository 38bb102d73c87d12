"""Every widget of every chapter: in Python, and then in the browser against Python."""

import copy
import json
import re
from urllib.request import urlopen

import numpy as np
import pytest
from PIL import Image, ImageFilter

from hertzian.views import Explorer, Number, Panel, Slider, Table, join, where
from hertzian.views.engine.browser import script
from hertzian.views.engine.controls import Discrete
from hertzian.views.engine.layers import Handle, Turntable
from reading import CHAPTERS, cells, ready, shown, views, visit

PLAIN = "80-tools", "99-appendix"
with_widgets = pytest.mark.parametrize("chapter", [x for x in CHAPTERS if x not in PLAIN])

# Layers whose tables hold NaN on purpose. Any other NaN must be written out in the figure's code.
GAPS = {
    "1": {13},  # between the strokes of a cross
    "4.4": {4, 5, 6, 7, 8, 9},  # between rings, and for those that are hidden
    "7.3": {0},  # between bands
    "10.4": {2},  # between wires
    "12.3": {0, 1},  # between field lines
    "12.4": {0},  # at distances inside the hardware
    "81.1": {1, 2, 21, 22, 23, 25, 26, 27},  # between a machine's segments, here and below
    "81.3": {1, 15, 16},
    "81.5": {1, 2, 9},
    "81.7": {1},
    "81.9": {7, 8},
}
# Controls that are not meant to move the picture. They must change a readout or the notice.
READ_OUT = {
    "10.2": {"Voltage"},
    "13.4": {"Reading"},
    "82.2": {"Between the plates", "The feed runs"},
    "83.2": {"Earth lead, or 0", "Self-resonance", "In or by the coil"},
    "84.2": {"Also present", "Capacitance, or 0"},
}


def states(explorer):
    """The opening state; each control at each end; and a few seeded mixtures."""
    rng = np.random.default_rng(0)

    def anywhere(control):
        if isinstance(control, Number):
            near = np.clip(control.start * 1.5 ** rng.uniform(-1, 1), *control.ends)
            return round(near) if control.whole else float(near)
        if isinstance(control, Discrete):
            return int(rng.integers(control.ends[1] + 1))
        return rng.uniform(*control.ends)

    yield explorer.state
    for control in explorer.controls:
        yield from (explorer.state | {control.label: end} for end in control.ends)
    for _ in range(3):
        yield {control.label: anywhere(control) for control in explorer.controls}


@with_widgets
def test_a_widget_opens_with_results_and_draws_at_the_ends_of_its_controls(chapter):
    assert shown(chapter, Explorer)
    for explorer in shown(chapter, Explorer):
        assert not explorer.refusal(explorer.state)
        unknown = {one.unknown for one in explorer.readouts} - {"inside the barrier"}
        assert not unknown & {*explorer.texts(explorer.state)}
        for state in states(explorer):
            assert all(explorer.texts(state))
        for end in (0, 1):
            ends = {
                c.label: c.ends[end] for c in explorer.controls if not isinstance(c, Number)
            }
            for panel in explorer.panels:
                for layer in panel.layers:
                    layer.draw(panel.ax, explorer.state | ends)


def figures(chapter):
    """Each explorer, by its figure's number."""
    return {
        re.match(r"# Figure ([\d.]+)", cells(chapter)[index].source)[1]: view
        for index, view in views(chapter).items()
        if isinstance(view, Explorer)
    }


def without_breaks(signal, done):
    """The signal with a number in place of each NaN that is written out, as in `join(a, nan)`."""
    if signal not in done:
        done[signal] = twin = copy.copy(signal)
        twin._last, twin.inputs = None, [without_breaks(s, done) for s in signal.inputs]
        if isinstance(signal, Table) and not signal.controls and signal.table.size <= 3:
            twin.table = np.nan_to_num(signal.table)
    return done[signal]


def layers_with_nan(explorer):
    done = {}
    layers = [[without_breaks(s, done) for s in one.signals] for one in explorer.layers]
    return {
        number
        for state in states(explorer)
        if not explorer.refusal(state)
        for number, signals in enumerate(layers)
        if any(np.isnan(signal.value(state)).any() for signal in signals)
    }


def effects(explorer, control):
    """Whether it changes what is drawn, apart from its own handle, and what is written."""
    layers = [one for one in explorer.layers if not isinstance(one, Handle | Turntable)]
    low, high = control.ends
    # A clock's two ends are alike, and a box's may both mean "no limit".
    inner = low + (high - low) * (1e-6 if isinstance(control, Number) else 1 / 3)
    drawn, written = [], set()
    for position in (low, high, control.start if isinstance(control, Discrete) else inner):
        state = explorer.state | {control.label: position}
        drawn.append(
            np.concatenate([s.value(state) for one in layers for s in one.signals])
        )
        written.add((explorer.notice(state), *explorer.texts(state)))
    alike = np.allclose(drawn[0], drawn[1:], rtol=1e-3, atol=0, equal_nan=True)
    return not alike, len(written) > 1


def dead_controls(explorer, read_out=()):
    probes = {
        x for one in explorer.layers if isinstance(one, Handle) for x in one.spec()["moves"]
    }
    dead = []
    for control in (one for one in explorer.controls if not one.ignored(explorer.state)):
        draws, writes = effects(explorer, control)
        if not draws and not (writes and control.label in {*read_out, *probes}):
            dead.append(control.label)
    return dead


@with_widgets
def test_no_layer_holds_a_nan_that_was_not_meant(chapter):
    for number, explorer in figures(chapter).items():
        assert layers_with_nan(explorer) == GAPS.get(number, set()), number


@with_widgets
def test_every_control_changes_the_data(chapter):
    for number, explorer in figures(chapter).items():
        assert dead_controls(explorer, READ_OUT.get(number, ())) == [], number


@with_widgets
def test_no_caution_shows_for_every_input(chapter):
    for explorer in shown(chapter, Explorer):
        for test, why in explorer.cautions:
            assert not all(test.value(state)[0] for state in states(explorer)), why


def test_a_stray_nan_and_a_dead_control_would_be_noticed():
    x, idle = Slider("x", [-1, 1, 2], start=1), Slider("idle", [1, 2], start=1)
    panel = Panel(("", 0, 1), ("", 0, 1))
    panel.line(join(0, np.nan, x), where(x > 0, 0 * idle, np.nan))
    panel.line(join(0, np.nan, x), x**0.5)
    panel.line(0, Table(lambda x: np.nan if x == 2 else x, x))
    panel.line(0, np.r_[np.ones(9), np.nan] * x)
    explorer = Explorer(panel, controls=[x, idle], alt="")
    assert layers_with_nan(explorer) == {1, 2, 3}
    assert dead_controls(explorer) == dead_controls(explorer, {"idle"}) == ["idle"]


def pixels(*layers):
    """The layers one over another, as on the page, in a small and slightly blurred grey."""
    sheet = Image.new("RGBA", (800, 720), "white")
    for url in layers:
        with urlopen(url) as file:
            sheet.alpha_composite(Image.open(file).convert("RGBA").resize(sheet.size))
    return np.asarray(sheet.convert("L").reduce(4).filter(ImageFilter.BoxBlur(2))) / 255


# Mounts a second copy of a widget, and drives it through its model as Python would.
DRIVE = """async (widget, states) => { SCRIPT
  const { spec, tables } = JSON.parse(widget.parentNode.querySelector("script").textContent);
  const traits = { spec: { ...spec, tables: hertzian.arrived[tables] }, state: states[0] };
  const el = document.createElement("div");
  let changed;
  render({ el, model: { get: (name) => traits[name], on: (_, call) => (changed = call) } });
  await null;
  const texts = states.map((state) => {
    traits.state = state;
    changed();
    return [...el.querySelectorAll(".hz-notice, output")].map((node) => node.textContent);
  });
  return [texts, JSON.stringify(compile(traits.spec.tables.signals)(states.at(-1))
    .map((row, i) => (SHOWN.includes(i) ? [...row] : null)))];
}"""
PICTURES = """(widget) => [...widget.querySelectorAll(".hz-panel")].map((panel, i) => [
  widget.parentNode.querySelectorAll(".hz-still img")[i].src,
  panel.querySelector("img").src, panel.querySelector("canvas").toDataURL()])"""


@with_widgets
def test_the_browser_shows_what_python_gives(browser, site, chapter):
    with visit(browser, (site / f"{chapter}.html").as_uri(), site.as_uri()) as page:
        widgets = page.locator(".hz-is-explorer").all()
        for explorer, widget in zip(shown(chapter, Explorer), widgets, strict=True):
            # The canvas under its frame must be the picture that Matplotlib drew.
            pictures = ready(widget).evaluate(PICTURES)
            for panel, (still, frame, canvas) in zip(
                explorer.panels, pictures, strict=True
            ):
                wrong = np.sum(abs(pixels(canvas, frame) - pixels(still)) > 0.04)
                drawn = np.sum(abs(pixels(frame) - pixels(still)) > 0.04)
                assert wrong < 0.3 * drawn if panel.layers else wrong == 0, explorer.alt

            tried = list(states(explorer))
            numbers = [explorer.signals.index(signal) for signal in explorer.shown]
            drive = DRIVE.replace("SHOWN", str(numbers)).replace("SCRIPT", script())
            texts, rows = widget.evaluate(drive, tried)
            for state, found in zip(tried, texts, strict=True):
                assert found == [explorer.notice(state), *explorer.texts(state)], state
            rows = json.loads(rows)  # in which all that is not finite has become None
            for number, signal in zip(numbers, explorer.shown, strict=True):
                ours = signal.value(tried[-1]).real
                ours = np.where(np.isfinite(ours), ours, np.nan)
                np.testing.assert_allclose(np.array(rows[number], float), ours, 1e-5, 1e-9)
