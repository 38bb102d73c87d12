"""Drawings of the geometry. Figures 1 to 3 follow the content of the note's."""

from typing import Any

import numpy as np
from matplotlib.patches import Arc, Circle, Rectangle
from numpy.typing import ArrayLike

from hertzian.physics.checks import Array
from hertzian.views.panel import Panel
from hertzian.views.picture import Picture
from hertzian.views.style import INK

ORIGIN, UP = np.zeros(2), np.array([0.0, 1.0])


def heading(degrees: float) -> Array:
    """The unit vector at an angle from the z axis, which points up the page."""
    return np.array([np.sin(np.radians(degrees)), np.cos(np.radians(degrees))])


class Sketch(Panel):
    """A panel with no axes, and the few strokes that the drawings are made of."""

    def __init__(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        super().__init__(("", *x), ("", *y), equal=True)
        self.ax.set_axis_off()

    def stroke(
        self, a: Any, b: Any, ink: str = "exact", style: str = "-", width: float = 1.2
    ) -> None:
        self.line([a[0], b[0]], [a[1], b[1]], "", ink, style, width)

    def label(self, at: Any, text: str, ink: str = "exact") -> None:
        size = 15 if text.startswith("$") and text.endswith("$") else 10.5
        look: dict[str, Any] = {"ha": "center", "va": "center", "math_fontfamily": "cm"}
        self.ax.text(at[0], at[1], text, color=INK[ink], size=size, **look)

    def span(self, a: Any, b: Any) -> None:
        look = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "color": INK["guide"]}
        self.ax.annotate("", tuple(a), tuple(b), arrowprops=look)

    def dot(self, at: Any, ink: str = "exact", radius: float = 0.045) -> None:
        self.ax.add_patch(Circle(tuple(at), radius, color=INK[ink], zorder=5))

    def polar_angle(self, degrees: float, radius: float) -> None:
        self.ax.add_patch(
            Arc((0, 0), 2 * radius, 2 * radius, theta1=90 - degrees, theta2=90)
        )
        self.label((radius + 0.17) * heading(degrees / 2), r"$\theta$")

    def wire(self, half: float, top: float, charges: bool) -> None:
        self.stroke((0, -half - 0.25), (0, top), "guide", "->", 1)
        self.label((-0.16, top), "$z$")
        self.stroke(-half * UP, half * UP, "magnetic", width=3.5)
        for sign, text in [(1, "$+Q$"), (-1, "$-Q$")] if charges else []:
            self.dot(sign * half * UP, "electric", 0.085)
            self.label((-0.38, sign * half), text, "electric")

    def observer(self, at: ArrayLike) -> None:
        self.dot(at)
        self.label(np.add(at, (0.18, 0.1)), "$P$")


def source() -> Picture:
    """Figure 1: the dipole, the spherical coordinates and the three field components."""
    s = Sketch((-1.9, 4.2), (-1.5, 3.25))
    point, foot = 3.2 * heading(48), np.array([3.2 * heading(48)[0], -0.85])
    s.stroke(ORIGIN, (3.9, 0), "guide", "->", 1)
    s.stroke(ORIGIN, (-1.5, -1.15), "guide", "->", 1)
    s.label((4.05, 0), "$y$")
    s.label((-1.65, -1.25), "$x$")
    s.wire(0.7, 3.0, charges=False)
    for sign, text, at in [(1, "$+Q$", (-0.4, 0.78)), (-1, "$-Q$", (0.42, -0.85))]:
        s.dot(sign * 0.7 * UP, "electric", 0.085)
        s.label(at, text, "electric")
    s.stroke((-0.17, 0.05), (-0.17, 0.5), "magnetic", "->")
    s.label((-0.36, 0.27), "$I$", "magnetic")
    s.span((-1.15, -0.7), (-1.15, 0.7))
    s.label((-1.3, 0), "$l$")
    for z in (-0.7, 0.7):
        s.stroke((-1.25, z), (-1.02, z), "guide", width=0.8)
    s.stroke(ORIGIN, point)
    s.stroke(ORIGIN, foot, "guide", "--", 1)
    s.stroke(foot, point, "guide", "--", 1)
    s.label(0.62 * point + (-0.13, 0.15), "$r$")
    s.polar_angle(48, 1.15)
    s.ax.add_patch(Arc((0, 0), 1.7, 0.7, theta1=217.5, theta2=340.3))
    s.label((0.72, -0.46), r"$\phi$")
    for direction, text, ink in [
        (heading(48), "$E_r$", "electric"),
        (heading(138), r"$E_\theta$", "electric"),
        (heading(82), r"$B_\phi$", "magnetic"),
    ]:
        s.stroke(point, point + 0.95 * direction, ink, "->", 2)
        s.label(point + 1.22 * direction, text, ink)
    s.dot(point)
    s.label(point + (-0.18, 0.15), "$P$")
    return Picture(
        s,
        alt="A wire of length l on the z axis carries a current I between charges +Q and −Q. "
        "At a point P, a distance r away at angles θ and φ, arrows show E_r, E_θ and B_φ.",
    )


def end_charges() -> Picture:
    """Figure 2: the paths from the two charges to the observer."""
    s, ray = Sketch((-1.35, 5.1), (-1.45, 3.05)), heading(60)
    point = 5.3 * ray
    s.wire(1, 2.8, charges=True)
    s.stroke(UP, point, "electric")
    s.stroke(-UP, point, "electric")
    s.stroke(ORIGIN, point)
    s.label((2.1, 2.0), "$r'$", "electric")
    s.label((2.2, 1.1), "$r$")
    s.label((2.5, 0.7), "$r''$", "electric")
    s.polar_angle(60, 0.3)
    s.stroke(UP, 0.5 * ray, "guide", "--", 1)
    s.stroke(ORIGIN, 0.5 * ray, width=3.5)
    s.stroke((0.3, 0.08), (1.35, -0.55), "guide", width=0.7)
    s.label((1.95, -0.62), r"$\frac{l}{2}\cos\theta$")
    s.span((-0.9, -1), (-0.9, 1))
    s.label((-1.08, 0), "$l$")
    s.observer(point)
    return Picture(
        s,
        alt="Three lines reach P: r′ from the upper charge, r from the centre and r″ from the "
        "lower charge. The upper one is shorter than r by about half of l cos θ.",
    )


def current_element() -> Picture:
    """Figure 3: the path from one element of current to the observer."""
    s, element = Sketch((-1.75, 5.1), (-1.6, 3.9)), 0.85 * UP
    point = 4.7 * heading(62)
    s.wire(1.25, 3.2, charges=False)
    s.ax.add_patch(Rectangle((-0.08, 0.73), 0.16, 0.24, color=INK["magnetic"], zorder=5))
    s.label((-0.5, 1.08), r"$I\,dz_1$", "magnetic")
    s.span((-0.4, 0), (-0.4, 0.85))
    s.label((-0.62, 0.42), "$z_1$")
    for z, text in [(1.25, "$l/2$"), (0, "$0$"), (-1.25, "$-l/2$")]:
        s.stroke((-0.1, z), (0.1, z), "guide")
        s.label((0.48 if z else 0.2, z + 0.14 * np.sign(z) - 0.2 * (z == 0)), text)
    s.stroke(element, point, "magnetic")
    s.stroke(ORIGIN, point)
    s.label((2.0, 1.72), "$r_1$", "magnetic")
    s.label((2.2, 0.95), "$r$")
    s.polar_angle(62, 0.4)
    for direction, text, offset in [
        (1.3 * UP, r"$\mathbf{A}$", (0, 0.2)),
        (1.3 * heading(62)[1] * heading(62), "$A_r$", (0.2, 0.1)),
        (-1.3 * heading(62)[0] * heading(152), r"$A_\theta$", (-0.28, 0.05)),
    ]:
        s.stroke(point, point + direction, "magnetic", "->", 2 if not direction[0] else 1.2)
        s.stroke(point + direction, point + 1.3 * UP, "guide", ":", 1)
        s.label(point + direction + offset, text, "magnetic")
    s.dot(point)
    s.label(point + (0.1, -0.25), "$P$")
    return Picture(
        s,
        alt="An element of current at height z1 is a distance r1 from P. The vector potential "
        "at P is parallel to the wire, and splits into a radial and a polar component.",
    )


def plates() -> Picture:
    """The structure of the design study: two spoked discs on a rod, fed at its middle."""
    s = Sketch((-2.5, 4.3), (-1.6, 1.7))
    for sign, text in [(1, "$+Q$"), (-1, "$-Q$")]:
        s.stroke((0, 0.2 * sign), (0, sign), "magnetic", width=3)
        for turn in np.radians(np.arange(8) * 45 + 15):
            s.stroke(
                (0, sign), (np.cos(turn), sign + 0.28 * np.sin(turn)), "electric", width=1.6
            )
        s.label((1.45, sign), text, "electric")
    s.ax.add_patch(Circle((0, 0), 0.2, fill=False, lw=1.4))
    s.label(ORIGIN, r"$\sim$")
    s.label((-0.45, 0), "$V$")
    s.stroke((0.2, 0.25), (0.2, 0.65), "magnetic", "->")
    s.label((0.4, 0.43), "$I$", "magnetic")
    s.span((-1.4, -1), (-1.4, 1))
    s.label((-1.95, 0), "0.5 m")
    s.span((0, -1.42), (1, -1.42))
    s.label((1.5, -1.45), "0.25 m")
    s.stroke((0.2, 0), (3.8, 0), "guide", "--")
    s.label((2.4, 0.18), "$r$")
    s.observer((3.8, 0))
    return Picture(
        s,
        alt="A vertical rod half a metre long is fed at its middle. Each end carries an "
        "electrode of eight spokes, a quarter of a metre in radius.",
    )
