"""What each calculator asks, drawn under the names of its boxes."""

import numpy as np

from hertzian.views.engine.picture import Picture
from hertzian.views.sketch import CIRCLE, Sketch
from hertzian.views.study import measuring as bound

__all__ = ["argument", "bound", "coil", "electrodes"]


def _floor(s: Sketch, left: float, right: float) -> None:
    s.fill([left, right, right, left], [0, 0, -0.1, -0.1], opacity=0.35)


def _plate(s: Sketch, x: float, z: float, width: float, thickness: float, ink: str) -> None:
    rim = thickness / 2 * CIRCLE
    outline = x + 1j * z + rim + np.sign(rim.real + 1e-9) * (width - thickness) / 2
    s.fill(outline.real, outline.imag, ink=ink, opacity=1)


def electrodes() -> Picture:
    s = Sketch((-0.1, 10.1), (-0.85, 4.3))
    _floor(s, 0, 10)
    _plate(s, 2.1, 3.2, 2.2, 0.24, "electric")
    _plate(s, 2.1, 2.4, 3, 0.24, "exact")
    s.stroke((2.1, 0), (2.1, 3.1), "magnetic", width=1.6)
    s.generator((2.1, 2.8))
    s.dimension((1, 3.6), (3.2, 3.6), "Live diameter", 0.26)
    s.span((0.6, 2.05), (3.6, 2.05))
    s.label((2.85, 1.55), "Lower\ndiameter")
    s.dimension((0.35, 0), (0.35, 2.28), "Clear height", 0.26)
    s.span((3, 2.52), (3, 3.08))
    s.label((3.72, 2.82), "Gap")

    _plate(s, 5.9, 3, 1.9, 0.6, "electric")
    for side in (1, -1):
        _plate(s, 8.8 + 0.7 * side, 3, 0.6, 0.6, "electric")
    s.stroke((8.1, 3), (9.5, 3), "magnetic", width=1)
    for x, top in [(5.9, 2.8), (8.8, 3)]:
        s.stroke((x, 0.3), (x, top), "electric", width=4)
        s.stroke((x, 0), (x, 0.3), "magnetic", width=1.6)
        s.generator((x, 0.25))
    s.dimension((7.8, 3.6), (9.8, 3.6), "Live diameter", 0.26)
    s.span((7.25, 2.7), (7.25, 3.3))
    s.stroke((7.25, 3.35), (6.7, 3.7), "guide", width=0.8)
    s.label((6.1, 3.86), "Thickness")
    s.dimension((4.95, 0), (4.95, 2.7), "Clear height", 0.26)
    s.label((7.35, 1.4), "Lead\ndiameter")
    s.stroke((6.55, 1.4), (6, 1.4), "guide", "->")
    s.stroke((8.15, 1.4), (8.7, 1.4), "guide", "->")
    for x, name in [(2.1, "earthed plates"), (5.9, "plate or ball"), (8.8, "toroid")]:
        s.label((x, -0.5), name)
    return Picture(
        s,
        alt="A live plate above a wider one that is strapped to the floor, a thick plate on a "
        "lead, and a toroid on a lead. Arrows name their diameters, thickness, gap and height.",
    )


def coil() -> Picture:
    s = Sketch((-0.3, 10.1), (-0.3, 5.3))
    _floor(s, -0.2, 10)
    for x in (1.2, 1.55, 1.9, 4.1, 4.45, 4.8):
        for z in (2.5, 2.9, 3.3, 3.7):
            s.dot((x, z), "magnetic", 0.12)
    s.stroke((3, 2), (3, 4.1), "guide", "-.", 1)
    s.dimension((1.2, 4.3), (4.8, 4.3), "Outer diameter", 0.27)
    s.span((0.8, 2.5), (0.8, 3.7))
    s.ax.text(
        0.25, 3.1, "Length of\nwinding", rotation=90, ha="center", va="center", size=10.5
    )
    s.span((1.2, 2.15), (1.9, 2.15))
    s.label((1.55, 1.6), "Depth of\nwinding")
    s.stroke((4.8, 2.5), (4.8, 0), width=1.4)
    s.label((4.05, 1), "Earth\nlead")

    centre, axis = 8 + 3.1j, np.exp(1j * np.radians(55))
    for along in (-0.3, 0, 0.3):
        for side in (1, -1):
            at = centre + axis * (along + 1j * side)
            s.dot((at.real, at.imag), "magnetic", 0.12)
    for way in (axis, 1j):
        end = centre + 1.5 * way
        s.stroke((centre.real, centre.imag), (end.real, end.imag), "guide", "-.", 1)
    arc = centre + 1.2 * np.exp(1j * np.radians(np.linspace(55, 90, 12)))
    s.line(arc.real, arc.imag, width=1)
    s.label((8.4, 4.9), "Axis from upright")
    s.stroke((6.3, 3.1), (8, 3.1), "guide", ":", 1)
    s.dimension((6.4, 0), (6.4, 3.1), "Height of centre", 0.27)
    return Picture(
        s,
        alt="Two coils cut through their axes, with a dot for each wire. Arrows name the outer "
        "diameter, the winding's length and depth, the centre's height and the axis's tilt.",
    )


def argument() -> Picture:
    """The steps of the bound: a thread of current, one of its elements, and that one's image."""
    s = Sketch((-0.4, 8.6), (-2.9, 3.6))
    _floor(s, -0.2, 8.4)
    s.line([0.8, 0.8, 4, 4], [0, 2.8, 2.8, 0], ink="guide", style="--", width=1)
    s.line([1.5, 1.5, 3.7], [0, 0.9, 2.55], ink="magnetic", width=7, opacity=0.4)
    for sign, ink in [(1, "magnetic"), (-1, "guide")]:
        start = np.array([2.3, 1.5 * sign])
        s.stroke(start, start + (0, 0.75), ink, "->", 1.8)
        s.stroke(start, start + (sign, 0), ink, "->", 1.8)
    s.label((1.9, 2.1), r"$m_\mathrm{v}$", "magnetic")
    s.label((3.1, 1.15), r"$m_\mathrm{h}$", "magnetic")
    s.label((2.3, -2.1), "its image", "guide")
    s.span((0.8, 3.05), (4, 3.05))
    s.label((2.4, 3.35), "$D$")
    s.span((0.45, 0), (0.45, 2.8))
    s.label((0.15, 1.4), "$h$")
    s.stroke((7, 0), (7, 3.4), "guide", "--", 1)
    s.span((4, 3.05), (7, 3.05))
    s.label((5.5, 3.35), "$d$")
    s.observer((7, 2.2))
    for z in (1.5, -1.5):
        s.stroke((2.3, z), (7, 2.2), "guide", ":", 1)
    return Picture(
        s,
        alt="A thread of current inside a cylinder on a floor. One element of it has an upright "
        "and a level part, and an image whose level part is reversed. P is a distance d outside.",
    )
