"""The strokes that the book's drawings are made of.

A point is a pair of numbers, or a signal that holds such a pair and so can move.
"""

from typing import Any

import numpy as np
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

from hertzian.views.engine.panel import Panel
from hertzian.views.engine.signals import Signal, as_signal, join
from hertzian.views.engine.style import INK

ORIGIN, UP = np.zeros(2), np.array([0.0, 1.0])
CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 49))


def turned(phasor: ArrayLike, degrees: Any) -> Any:
    """Re(phasor · exp(j · degrees)), for an angle that is fixed or that moves."""
    if isinstance(degrees, Signal):
        return as_signal(phasor).turned(degrees)
    return np.real(np.multiply(phasor, np.exp(1j * np.radians(degrees))))


def heading(degrees: Any) -> Any:
    """The unit vector at an angle from the z axis, which points up the page."""
    if isinstance(degrees, Signal):
        return turned([-1j, 1], degrees)
    return np.array([turned(-1j, degrees), turned(1, degrees)])


def segment(a: Any, b: Any) -> tuple[Any, Any]:
    """The x and the y of a line from one point to another."""
    if isinstance(a, Signal) or isinstance(b, Signal):
        return join(a[0], b[0]), join(a[1], b[1])
    return [a[0], b[0]], [a[1], b[1]]


class Sketch(Panel):
    """A panel with no axes. `unit` scales its dots and gaps, and is a sixth of its width."""

    def __init__(
        self, x: tuple[float, float], y: tuple[float, float], unit: float = 1
    ) -> None:
        super().__init__(("", *x), ("", *y), equal=True)
        self.ax.set_axis_off()
        self.unit = unit

    def stroke(
        self, a: Any, b: Any, ink: str = "exact", style: str = "-", width: float = 1.2
    ) -> None:
        self.line(*segment(a, b), ink=ink, style=style, width=width)

    def label(self, at: Any, text: str, ink: str = "exact") -> None:
        if isinstance(at, Signal):
            self.text(at[0], at[1], text, ink)
            return
        size = 15 if text.startswith("$") and text.endswith("$") else 10.5
        look: dict[str, Any] = {"ha": "center", "va": "center", "math_fontfamily": "cm"}
        self.ax.text(at[0], at[1], text, color=INK[ink], size=size, **look)

    def span(self, a: Any, b: Any) -> None:
        look = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "color": INK["guide"]}
        self.ax.annotate("", tuple(a), tuple(b), arrowprops=look)

    def dimension(
        self, a: Any, b: Any, text: str, aside: float, ink: str = "exact"
    ) -> None:
        """A span whose name runs along it, `aside` to the left of the way from a to b."""
        self.span(a, b)
        way = complex(*np.subtract(b, a))
        at = complex(*np.add(a, b)) / 2 + 1j * aside * way / abs(way)
        look: dict[str, Any] = {"ha": "center", "va": "center", "size": 10.5}
        turn = np.angle(way, deg=True)
        self.ax.text(at.real, at.imag, text, rotation=turn, color=INK[ink], **look)

    def generator(self, at: Any, size: float = 11) -> None:
        self.ax.plot(*at, "o", ms=size, mfc="white", mec="black", zorder=5)
        self.ax.text(at[0], at[1], "~", ha="center", va="center", size=size - 1, zorder=6)

    def dot(self, at: Any, ink: str = "exact", radius: float = 0.045) -> None:
        self.ax.add_patch(Circle(tuple(at), radius * self.unit, color=INK[ink], zorder=5))

    def into_page(self, at: Any) -> None:
        look: dict[str, Any] = {"color": INK["magnetic"], "mew": 1.6, "zorder": 5}
        self.ax.plot(*at, "o", ms=14, mfc="white", **look)
        self.ax.plot(*at, "x", ms=7, **look)

    def polar_angle(self, degrees: Any, radius: float) -> None:
        sweep = degrees * np.linspace(0, 1, 25)
        self.line(turned(-1j * radius, sweep), turned(radius, sweep), width=1)
        self.label((radius + 0.17 * self.unit) * heading(degrees / 2), r"$\theta$")

    def wire(self, half: float, top: float, charges: bool) -> None:
        self.stroke((0, -half - 0.25 * self.unit), (0, half), "guide", width=1)
        self.stroke((0, half), (0, top), "guide", "->", 1)
        self.label((-0.16 * self.unit, top), "$z$")
        self.stroke(-half * UP, half * UP, "magnetic", width=3.5)
        for sign, text in [(1, "$+Q$"), (-1, "$-Q$")] if charges else []:
            self.dot(sign * half * UP, "electric", 0.085)
            self.label((-0.38 * self.unit, sign * half), text, "electric")

    def observer(self, at: ArrayLike) -> None:
        self.dot(at)
        self.label(np.add(at, (0.18 * self.unit, 0.1 * self.unit)), "$P$")
