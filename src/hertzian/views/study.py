"""The drawings of the design study: its hardware, and what the bound calculator asks about it."""

import numpy as np

from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import Array
from hertzian.views.engine.picture import Picture
from hertzian.views.engine.signals import Signal, Value, join
from hertzian.views.sketch import Sketch

Point = tuple[float, float]


def side_view(antenna: Antenna) -> tuple[Array, Array]:
    """The x and z of an antenna's wires, as one line with a NaN after each wire."""
    points = np.array([[w.start, w.end, np.full(3, np.nan)] for w in antenna.wires])
    return points[..., 0].ravel(), points[..., 2].ravel()


def cylinder(radius: Value, bottom: Value, top: Value) -> tuple[Signal, Signal]:
    """The x and z of the outline of an upright cylinder, seen from the side."""
    return join(radius) * [-1, 1, 1, -1, -1], join(bottom, bottom, top, top, bottom)


def _hardware(
    s: Sketch, x: float, metal: list[list[Point]], path: list[Point], feed: float
) -> None:
    """One structure with its axis at `x`: its wires, its longest path and its generator."""
    across, up = np.transpose(path)
    s.line(x + across, up, ink="magnetic", width=7, opacity=0.4)
    for wire in metal:
        across, up = np.transpose(wire)
        s.line(x + across, up, width=1.6)
    s.generator((x, feed))


def measuring() -> Picture:
    """Three structures over a floor, each with the longest path that its current takes."""
    s = Sketch((-0.2, 9.6), (-0.8, 3.1))
    s.fill([0, 9.5, 9.5, 0], [0, 0, -0.12, -0.12], opacity=0.35)
    rod: list[Point] = [(0, 0.7), (0, 2.1)]
    wheels = [rod, [(-0.7, 0.7), (0.7, 0.7)], [(-0.7, 2.1), (0.7, 2.1)]]
    _hardware(s, 1.5, wheels, [(0.7, 0.7), *rod, (0.7, 2.1)], feed=1.4)
    _hardware(s, 4, [*wheels, [(0, 0), (0, 0.7)]], [(0, 0), (0, 2.1), (0.7, 2.1)], 1.4)
    s.line([4, 4.7], [0.7, 0.7], ink="magnetic", width=7, opacity=0.4)
    bar: list[list[Point]] = [[(0, 0), (0, 0.7)], [(-1.8, 0.7), (1.8, 0.7)]]
    _hardware(s, 7.5, bar, [(0, 0), (0, 0.7), (1.8, 0.7)], feed=0.3)

    s.dimension((0.8, 2.4), (2.2, 2.4), "Width", 0.28)
    s.dimension((0.45, 0), (0.45, 2.1), "Height", 0.28)
    s.span((7.5, 1), (9.3, 1))
    s.label((8.3, 1.55), "Path,\nhorizontally", "magnetic")
    s.dimension((5, 0), (5, 2.1), "Path, vertically", -0.28, "magnetic")
    for x, name in [(1.5, "floating pair"), (4, "earthed pair"), (7.5, "single electrode")]:
        s.label((x, -0.45), name)
    return Picture(
        s,
        alt="Three structures over a floor: two floating wheels, the same with the lower one "
        "strapped to the floor, and a low bar driven against the floor. On each, the longest "
        "path of the current is marked, from one tip through the generator to the other.",
    )
