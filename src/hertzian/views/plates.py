"""Chapter 12's drawings, and the solved pairs of plates behind its widget.

Run `python -m hertzian.views.plates` to write `plates.npz`, in about two minutes.
"""

import itertools
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import contourpy
import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.electrodes import Disc, Electrodes
from hertzian.physics.electrodes.shapes import Shape
from hertzian.physics.validity import spread
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.picture import Picture
from hertzian.views.engine.signals import Signal, join, where
from hertzian.views.sketch import Sketch

FILE = Path(__file__).with_suffix(".npz")
DIAMETERS, GAPS = (10, 20, 40, 60, 100), (2, 5, 10, 20, 40)  # cm
DRIVES = ("floating, no floor", "lower plate earthed")
THICKNESS, HEIGHT = 0.02, 0.6  # m; the height of the gap's middle, where there is a floor
REACH = 0.9  # m, of the map
DISTANCES = np.geomspace(0.3, 30, 61)
FLUXES: dict[str, Any] = {
    "lines": np.arange(0.1, 0.99, 0.1),
    "strays": [0.003, 0.01, 0.02, 0.04, 0.07],
}


def pair(diameter: float, gap: float, drive: str) -> Electrodes:
    """Two equal plates at 1 V and 50 Hz, with sizes in cm."""
    ground, off = drive == DRIVES[1], (gap / 100 + THICKNESS) / 2
    upper, lower = (
        Disc(diameter / 100, THICKNESS, ground * HEIGHT + z) for z in (off, -off)
    )
    return Electrodes(50, 1, upper, lower, ground)


def field_lines(e: Electrodes) -> dict[str, Array]:
    """Rows of ρ + jz, from the gap's middle. A line is a contour of ρH, by (12.5)."""
    rho = np.linspace(1e-4, 1.5 * REACH, 181)
    z = np.sinh(np.linspace(-np.arcsinh(HEIGHT / 0.15), 2.9, 150)) * 0.15
    points = np.stack(np.broadcast_arrays(rho, 0, z[:, None] + e.ground * HEIGHT), axis=-1)
    flux = rho * e.fields(points).h[..., 1].imag / (e.frequency * e.capacitance)
    tracer: Any = contourpy.contour_generator(rho, z, flux)
    found = {}
    for name, levels in FLUXES.items():
        pieces = [np.dot(line, [1, 1j]) for level in levels for line in tracer.lines(level)]
        kept = [
            np.linspace(0, len(x) - 1, 6 + len(x) // 9).round().astype(int) for x in pieces
        ]
        found[name] = np.hstack(
            [np.r_[x[i], np.nan] for x, i in zip(pieces, kept, strict=True)]
        )
    return found


def solve(diameter: float, gap: float, drive: str) -> dict[str, Array]:
    """All that the widget shows of one pair."""
    e = pair(diameter, gap, drive)
    turn = np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 13))
    flat = (diameter / 100 - THICKNESS) / 2 * np.sin(np.linspace(0, np.pi / 2, 21))
    rim, face = flat[-1] + THICKNESS / 2 * turn, 0.5j * THICKNESS
    edge = np.r_[flat[:-1] - face, rim, flat[-2::-1] + face]
    on = e.fields(np.c_[edge.real, 0 * edge.real, edge.imag + e.shapes[0].z]).e
    return field_lines(e) | {
        "edge": edge + 0.5j * (gap / 100 + THICKNESS),
        "surface": np.linalg.norm(on, axis=-1) * gap / 100,
        "errors": np.where(0.55 * e.size < DISTANCES, e.worst_error(DISTANCES), np.nan),
        "w": spread(*e.rings),
        "capacitance": np.array(e.capacitance),
        "moment": np.array(e.moment),
        "valid": np.array(e.valid_beyond(0.01)),
    }


@cache
def stored(name: str) -> dict[tuple[float, float, str], Array]:
    """One part of `solve`, for every diameter, gap and drive."""
    with np.load(FILE) as file:
        return dict(
            zip(itertools.product(DIAMETERS, GAPS, DRIVES), file[name], strict=True)
        )


def store() -> None:
    cases, parts = [solve(*one) for one in itertools.product(DIAMETERS, GAPS, DRIVES)], {}
    for name in cases[0]:
        rows = [np.ravel(case[name]) for case in cases]
        most = max(map(len, rows))
        table = np.array([np.r_[row, np.full(most - len(row), np.nan)] for row in rows])
        parts[name] = table.astype(np.complex64 if np.iscomplexobj(table) else np.float32)
    np.savez_compressed(FILE, allow_pickle=False, **parts)


def section(edge: Signal, lines: Signal, strays: Signal, earthed: Signal) -> Panel:
    """The plates and their field lines, from the rows that `solve` gives."""
    z = ("height above the gap (m)", -HEIGHT - 0.03, REACH)
    panel = Panel(("x (m)", -REACH, REACH), z, equal=True)
    for row, width, opacity in [(strays, 0.9, 0.55), (lines, 1.3, 1)]:
        both = join(row, -row.conj())
        panel.line(both.real, both.imag, ink="electric", width=width, opacity=opacity)
    plate = join(edge, np.nan, -edge.conj())
    for sign in (1, -1):
        panel.fill(plate.real, sign * plate.imag, ink="exact", opacity=1)
    floor = where(earthed, -HEIGHT, np.nan)
    panel.fill([-1, 1, 1, -1], floor - [0, 0, 0.1, 0.1], opacity=0.5)
    panel.line([0, 0], join(floor, -edge[0].imag), ink="magnetic")
    return panel


def hardware(press: Sequence[Shape], toroid: Sequence[Shape]) -> Picture:
    """The chapter's two examples in section, side by side on the floor."""
    s = Sketch((-0.62, 2.02), (-0.16, 1.27))
    s.fill([-0.6, 2, 2, -0.6], [0, 0, -0.03, -0.03], opacity=0.35)
    for shapes, at, second in [(press, 0, "exact"), (toroid, 1.3, "electric")]:
        outlines = Electrodes(50, 1, shapes[0], shapes[1], ground=True).outlines
        for (rho, z), ink in zip(
            map(np.transpose, outlines), ["electric", second], strict=True
        ):
            s.fill(at + np.r_[rho, np.nan, -rho], np.r_[z, np.nan, z], ink=ink, opacity=1)
    s.stroke((0, 0), (0, 0.86), "magnetic", width=1.6)
    s.stroke((1.3, 0), (1.3, 0.05), "magnetic", width=1.6)
    s.stroke((1.14, 1), (1.46, 1), "magnetic", width=1)
    s.generator((0, 0.835), size=6)
    s.generator((1.3, 0.03), size=8)
    s.stroke((-0.33, 0.86), (-0.03, 0.835), "guide", width=0.8)
    s.label((-0.43, 0.9), "generator")
    s.label((1.06, 0.07), "generator")
    for middle, half, z, up in [
        (0, 0.2, 0.95, 1),
        (0, 0.3, 0.72, -1),
        (1.3, 0.25, 1.12, 1),
    ]:
        s.span((middle - half, z), (middle + half, z))
        s.label((middle + 0.16 * (up < 0), z + 0.07 * up), f"{2 * half:.1f} m")
    for x, z, side in [(-0.42, 0.8, 1), (1.66, 1, 1)]:
        s.span((x, 0), (x, z))
        s.label((x + 0.15 * side, z / 2), f"{z:.1f} m")
    s.label((0.37, 0.9), "live", "electric")
    s.label((0.5, 0.79), "earthed")
    s.label((0.23, 0.3), "strap", "magnetic")
    s.label((1.16, 0.5), "lead", "electric")
    s.label((0, -0.11), "a heating press")
    s.label((1.3, -0.11), "a toroid")
    return Picture(
        s,
        alt="On the left, a live plate just above a wider plate, which a strap joins to the "
        "floor. On the right, a toroid on top of an upright lead.",
    )


def ring() -> Picture:
    """One ring of charge, a point beside it, and the distances between them."""
    s, phi = Sketch((-2.1, 3.5), (-0.85, 2.15)), np.linspace(0, 2 * np.pi, 90)
    s.line(1.5 * np.cos(phi), 0.45 * np.sin(phi), ink="electric", width=2.5)
    point, piece = (2.4, 1.6), (1.5 * np.cos(1.35), 0.45 * np.sin(1.35))
    s.stroke((0, -0.8), (0, 2), "guide", "->", 1)
    s.stroke((-1.5, 0), (1.5, 0), "guide", width=1)
    s.stroke((0, 0), piece, "guide", width=1)
    s.stroke((0, point[1]), point, "guide", width=1)
    s.stroke(piece, point)
    s.stroke((1.5, 0), point, style="--")
    s.stroke((-1.5, 0), point, style="--")
    s.dot(piece, "electric", 0.07)
    s.observer(point)
    for at, text in [
        ((-0.17, 1.95), "$z$"),
        ((1.2, 1.77), r"$\rho$"),
        ((-0.7, -0.19), r"$\rho'$"),
        ((0.38, 0.17), r"$\phi$"),
        ((1.3, 0.78), "$R$"),
        ((2.2, 0.7), "$R_1$"),
        ((0.55, 1.06), "$R_2$"),
    ]:
        s.label(at, text)
    s.label((1.3, -0.45), "$q$", "electric")
    return Picture(
        s,
        alt="A ring of charge round the z axis, and a point P. Lines join P to the nearest "
        "part of the ring, to the farthest, and to a piece at the angle phi.",
    )


if __name__ == "__main__":
    store()
