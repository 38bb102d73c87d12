"""What a machine is made of. Points are (x, y, z) in metres, with z upward."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.checks import Array, point
from hertzian.physics.electrodes.shapes import Disc, Shape


def place(at: ArrayLike) -> str:
    return f"({', '.join(f'{round(x, 9) + 0:.4g}' for x in np.ravel(at))})"


@dataclass(frozen=True, repr=False)
class Lead:
    """A round conductor through the corner points, in order.

    >>> Lead([(0, 0, 0), (0, 0, 1), (0.5, 0, 1)], diameter=0.01)
    Lead from (0, 0, 0) to (0.5, 0, 1)

    Attributes:
        points: Two or more points, shaped (n, 3), m. End on the first to close a loop.
        diameter: Diameter, m. For a flat strip, give half its width.
    """

    points: Any
    diameter: float

    def __post_init__(self) -> None:
        points = checks.vectors("a Lead's points", self.points, "m")
        if points.ndim != 2 or not np.diff(points, axis=0).any():
            raise ValueError(
                "a Lead's points must be two or more different points (x, y, z)"
            )
        diameter = checks.one_positive("a Lead's diameter", self.diameter, "m")
        vars(self).update(points=tuple(map(tuple, points.tolist())), diameter=diameter)

    def __repr__(self) -> str:
        return f"Lead from {place(self.points[0])} to {place(self.points[-1])}"


@dataclass(frozen=True, repr=False)
class Box:
    """Solid metal between two opposite corners, square to the axes. One side may be 0.

    >>> Box((-0.5, -0.5, 1), (0.5, 0.5, 1))  # a thin plate
    Box from (-0.5, -0.5, 1) to (0.5, 0.5, 1)

    Attributes:
        corner: One corner (x, y, z), m.
        opposite: The corner diagonally opposite, m.
    """

    corner: Any
    opposite: Any

    def __post_init__(self) -> None:
        for name in ("corner", "opposite"):
            vars(self)[name] = point(f"a Box's {name}", getattr(self, name))
        if np.count_nonzero(np.subtract(self.corner, self.opposite)) < 2:
            raise ValueError(f"{self} has more than one side of 0; for a wire, use a Lead")

    def __repr__(self) -> str:
        return f"Box from {place(self.corner)} to {place(self.opposite)}"


@dataclass(frozen=True, repr=False)
class Feed:
    """A generator in a short gap of a lead, which it drives in the order of its points.

    >>> Feed((0, 0, 0.5), voltage=5000)
    Feed at (0, 0, 0.5)

    Attributes:
        at: A point (x, y, z) on a `Lead`, m.
        voltage: Peak voltage, V. Make it complex to give it a phase.
    """

    at: Any
    voltage: complex = 1.0

    def __post_init__(self) -> None:
        voltage = checks.one("a Feed's voltage", self.voltage, "V", complex)
        vars(self).update(at=point("a Feed's place", self.at), voltage=voltage)

    def __repr__(self) -> str:
        return f"Feed at {place(self.at)}"


@dataclass(frozen=True, repr=False)
class Load:
    """A resistor, an inductor and a capacitor in series, in a short gap of a lead.

    They have no size, and so no field of their own. At the point of a `Feed`, they are in
    series with it.

    >>> round(Load((0, 0, 0.5), 2, capacitance=250e-12).impedance(27.12e6).imag, 1)
    -23.5

    Attributes:
        at: A point (x, y, z) on a `Lead`, m.
        resistance: Resistance, Ω.
        inductance: Inductance, H.
        capacitance: Capacitance, F, or None for no capacitor.
    """

    at: Any
    resistance: float = 0.0
    inductance: float = 0.0
    capacitance: float | None = None

    def __post_init__(self) -> None:
        vars(self)["at"] = point("a Load's place", self.at)
        for name, unit in [("resistance", "ohm"), ("inductance", "H")]:
            vars(self)[name] = checks.one(f"a Load's {name}", getattr(self, name), unit)
            if getattr(self, name) < 0:
                raise ValueError(f"the {name} of the {self} must not be negative")
        if self.capacitance is not None:
            farads = checks.one_positive("a Load's capacitance", self.capacitance, "F")
            vars(self)["capacitance"] = farads

    def impedance(self, frequency: float) -> complex:
        """The impedance in Ω at a frequency in Hz."""
        jw = 2j * math.pi * checks.one_positive("frequency", frequency, "Hz")
        capacitor = 1 / (jw * self.capacitance) if self.capacitance else 0
        return self.resistance + jw * self.inductance + capacitor

    def __repr__(self) -> str:
        return f"Load at {place(self.at)}"


Body = Box | Disc
Port = Feed | Load
Part = Lead | Body | Port


def helix(
    radius: float,
    turns: float,
    length: float = 0.0,
    centre: ArrayLike = (0, 0, 0),
    axis: ArrayLike = (0, 0, 1),
    end_radius: float | None = None,
    sides: int = 24,
) -> Array:
    """The points of a winding, shaped (n, 3) in m, for a `Lead`.

    It advances along `axis`, and turns right-handedly about it. It starts on the +x side of
    the axis, or on the +y side if the axis is nearest to x. One flat turn is a closed ring.

    >>> helix(0.1, turns=2, length=0.05)[[0, -1]].round(3).tolist()
    [[0.1, 0.0, -0.025], [0.1, 0.0, 0.025]]

    Args:
        radius: From the axis to the middle of the wire, m.
        turns: Need not be whole. A negative number winds the other way.
        length: From the first point to the last along the axis, m. 0 makes it flat.
        centre: The middle of the winding (x, y, z), m.
        axis: Its direction (x, y, z), of any length.
        end_radius: The radius at the last point, for a flat spiral or a cone, m.
        sides: Straight pieces to a turn. Their corners are on the true curve.
    """
    radius = checks.one_positive("radius", radius, "m")
    last = checks.one_positive(
        "end_radius", radius if end_radius is None else end_radius, "m"
    )
    turns, length = checks.one("turns", turns, ""), checks.one("length", length, "m")
    up = checks.finite("axis", axis, "")
    if up.shape != (3,) or not up.any():
        raise ValueError(f"axis must be a direction, such as (0, 0, 1); got {axis!r:.60}")
    count = math.ceil(abs(turns) * checks.one("sides", sides, "") - 1e-9)
    if sides < 3 or not 0 < count <= 1e6:
        raise ValueError(f"cannot wind {turns:g} turns of {sides} sides each")
    up /= np.linalg.norm(up)
    first = np.eye(3)[int(abs(up).argmax() == 0)]
    first -= (first @ up) * up
    first /= np.linalg.norm(first)
    t = np.linspace(0, 1, count + 1)[:, None]
    plan = (radius + (last - radius) * t) * np.exp(2j * np.pi * (turns * t % 1))
    round_about = plan.real * first + plan.imag * np.cross(up, first)
    return point("centre", centre) + round_about + (t - 0.5) * length * up


def listed(parts: Any) -> tuple[Part, ...]:
    """The parts of a model, with any inner lists opened."""
    if isinstance(parts, Part):
        return (parts,)
    if isinstance(parts, Iterable) and not isinstance(parts, str | np.ndarray):
        return tuple(part for item in parts for part in listed(item))
    hint = "; put points in a Lead" * isinstance(parts, np.ndarray | float | int)
    hint += "; a Disc or a thick Lead can stand for it" * isinstance(parts, Shape)
    raise ValueError(
        f"a part must be a Lead, Box, Disc, Feed or Load, got {parts!r:.60}{hint}"
    )
