"""The drawings of chapter 16."""

from collections.abc import Mapping
from functools import cache, partial
from itertools import pairwise

import numpy as np

from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import Array
from hertzian.physics.soil.medium import Soil
from hertzian.physics.solver.parts import helix
from hertzian.physics.wire import Wire
from hertzian.views.engine.controls import Choice, Probe, Slider
from hertzian.views.engine.explorer import Explorer
from hertzian.views.engine.grids import Grid
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.picture import Picture
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Table
from hertzian.views.sketch import Sketch

HEIGHT = 0.5  # of the sources, m
SOURCES = {
    "level loop": helix(0.05, 1, centre=(0, 0, HEIGHT), sides=6),
    "upright rod": np.array([(0, 0, HEIGHT - 0.05), (0, 0, HEIGHT + 0.05)]),
    "level rod, seen end on": np.array([(0, -0.05, HEIGHT), (0, 0.05, HEIGHT)]),
}


def reflection() -> Picture:
    """A plane wave, what the floor sends back, and what it lets in."""
    s = Sketch((-3, 3), (-1.6, 2.1))
    s.fill([-3, 3, 3, -3], [0, 0, -1.6, -1.6], opacity=0.18)
    s.stroke((-3, 0), (3, 0), width=1.6)
    s.stroke((-2.2, 1.7), (-0.05, 0.04), style="->", width=1.8)
    s.stroke((0.05, 0.04), (2.2, 1.7), style="->", width=1.8)
    s.stroke((0, 0), (0.6, -1.35), style="->", width=1.8)
    for at in [(-1.4, 1.08), (1.2, 0.93), (0.28, -0.63)]:
        s.into_page(at)
    s.stroke((-2.2, 1.7), (-2.2, 0.35), "guide", ":")
    s.stroke((-2.2, 0.35), (-0.45, 0.35), "guide", ":")
    labels = {"$1$": (-1.1, 1.35), r"$\Gamma$": (0.9, 1.25), "$T$": (0.75, -0.55)}
    labels |= {"$w$": (-2.45, 1), "$u$": (-1.5, 0.18), "air": (2.6, 0.3)}
    for text, at in (labels | {r"$\varepsilon$": (2.6, -0.35)}).items():
        s.label(at, text)
    return Picture(
        s,
        alt="A wave of amplitude 1 slants down to a floor. One of amplitude Γ slants back up, "
        "and one of amplitude T goes on more steeply into the floor. Each has a field that "
        "points into the page.",
    )


def side_by_side(materials: Mapping[str, Soil]) -> Explorer:
    """One source's field over metal, over each of `materials`, and with no floor."""
    source, field = Choice("Source", list(SOURCES)), Choice("Field", ["E", "H"], start="H")
    frequency = Slider("Frequency", [0.085, 3.6, 27.12], start=0.085, unit="MHz")
    floor = Choice("Floor", list(materials), start="concrete")
    probe = Probe("Probe", (2, 0.3), x=(0.8, 3), y=(0, 3))
    steps = np.linspace(0, 1, 25)
    grid = Grid(0.01 + 3 * steps, 3 * steps * (0.4 + 0.6 * steps))
    points = np.r_[np.c_[grid.x, 0 * grid.x, grid.y], [(1.5, 0, HEIGHT)]]

    @cache
    def magnitudes(name: str, mhz: float, ground: bool | Soil) -> Array:
        wires = [Wire(*ends) for ends in pairwise(SOURCES[name])]
        return np.linalg.norm(
            Antenna(mhz * 1e6, wires, ground).fields(points, 1e-3), axis=-1
        )

    def level(ground: bool | Soil, name: str, mhz: float, which: str) -> Array:
        """The logarithm of the field, divided by that with no floor at the last point."""
        here, free = (
            magnitudes(name, mhz, one)["EH".index(which)] for one in (ground, False)
        )
        return np.log10(np.maximum(here[:-1] / free[-1], 1e-4))

    controls = source, frequency, field
    maps = {
        "metal": Table(partial(level, True), *controls),
        "the real floor": Table(
            lambda x, *rest: level(materials[x], *rest), floor, *controls
        ),
        "no floor": Table(partial(level, False), *controls),
    }
    panels = []
    for title, values in maps.items():
        panel = Panel(("distance (m)", 0, 3), ("height z (m)", -0.2, 3), equal=True)
        panel.ax.set_title(title)
        panel.heat(grid, values, -1.2, 1.5, ink="guide")
        panel.contours(grid, values, [-1, -0.5, 0.5, 1], ink="guide", width=0.7)
        panel.contours(grid, values, [0], ink="exact", width=2)
        if title != "no floor":
            panel.fill(
                [0, 3, 3, 0], [0, 0, -0.2, -0.2], opacity=0.9 if title == "metal" else 0.35
            )
        panel.line(0.03, HEIGHT, ink="magnetic", style="o")
        panel.handle(probe)
        panels.append(panel)
    metal, real, free = (grid.at(values, probe.x, probe.y) for values in maps.values())
    return Explorer(
        *panels,
        controls=[source, field, frequency, floor, probe],
        readouts=[
            Readout("Real floor ÷ metal", 10 ** (real - metal), decimals=2),
            Readout("Real floor ÷ no floor", 10 ** (real - free), decimals=2),
        ],
        alt="Three maps of a level loop's magnetic field at 85 kHz. Over metal it is pressed "
        "along the floor. Over concrete it is just as it is with no floor.",
    )
