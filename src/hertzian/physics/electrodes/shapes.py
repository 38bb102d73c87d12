"""Bodies of revolution. A point of their cross-section is the complex number ρ + jz."""

from dataclasses import dataclass

import numpy as np

from hertzian.physics import checks
from hertzian.physics.checks import Array


class Shape:
    """All points within `rounding` of a level or upright segment, the `core`."""

    diameter: float
    z: float

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            check = checks.one if name == "z" else checks.one_positive
            object.__setattr__(self, name, check(name, value, "m"))
        low, high = self.core
        if low.real < 0 or high.real < 0 or high.imag < low.imag:
            raise ValueError(f"{self} is too thick for its other size, which is overall")

    @property
    def rounding(self) -> float:
        """The radius of the rim or end, m."""
        return getattr(self, "thickness", self.diameter) / 2

    @property
    def core(self) -> tuple[complex, complex]:
        """The segment's two ends, as ρ + jz in m."""
        rim = self.diameter / 2 - self.rounding
        half = self.length / 2 - self.rounding if isinstance(self, Rod) else 0
        hole = rim if isinstance(self, Toroid) else 0
        return complex(hole, self.z - half), complex(rim, self.z + half)

    def nearest(self, at: Array) -> Array:
        """The point of the core that is nearest to each of `at`. Both are ρ + jz in m."""
        a, b = self.core
        return np.clip(at.real, a.real, b.real) + 1j * np.clip(at.imag, a.imag, b.imag)

    def distance(self, at: Array) -> Array:
        """The distance in m from the surface to each ρ + jz of `at`, negative in the metal."""
        return abs(at - self.nearest(at)) - self.rounding

    def pieces(self) -> Array:
        """The outline, anticlockwise from the axis, shaped (n, 4).

        Each row is a piece's middle (m), tangent, half length (m) and curvature (1/m).
        """
        (low, high), a = self.core, self.rounding
        middle, half = (low + high) / 2, (high - low) / 2
        turns = np.exp(0.25j * np.pi * np.array([-3, -1, 1, 3]))
        ends = zip([low, low + 2 * half.real, high, high], turns, strict=True)
        arcs = [(end + a * out, 1j * out, np.pi * a / 4, 1 / a) for end, out in ends]
        flat = [(middle - 1j * a * way, way, half.real, 0) for way in (1, -1)]
        rows = [flat[0], arcs[1], (middle + a, 1j, half.imag, 0), arcs[2], flat[1]]
        return np.array([row for row in (arcs if low.real else rows) if row[2] > 1e-9 * a])


@dataclass(frozen=True)
class Disc(Shape):
    """A level plate on the z axis, with a fully rounded rim.

    >>> upper, lower = (Disc(diameter=0.3, thickness=0.01, z=z) for z in (0.05, -0.05))
    >>> print(f"{Electrodes(1e6, 1000, upper, lower).capacitance * 1e12:.1f} pF")
    13.4 pF

    Attributes:
        diameter: Overall diameter, m.
        thickness: Thickness, m.
        z: Height of its centre, m.
    """

    diameter: float
    thickness: float
    z: float


@dataclass(frozen=True)
class Toroid(Shape):
    """A level ring of round tube, round the z axis.

    >>> ring = Toroid(diameter=0.5, thickness=0.1, z=1.0)
    >>> print(f"{Electrodes(50, 50e3, ring, ground=True).surface_field / 1e3:.0f} kV/m")
    449 kV/m

    Attributes:
        diameter: Overall diameter, m.
        thickness: Diameter of the tube, m.
        z: Height of its centre, m.
    """

    diameter: float
    thickness: float
    z: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.thickness > 0.495 * self.diameter:
            raise ValueError(f"{self} has no hole: make the tube thinner, or use a Disc")


@dataclass(frozen=True)
class Rod(Shape):
    """An upright rod on the z axis, with rounded ends.

    >>> rod = Rod(diameter=0.05, length=1.0, z=0.6)
    >>> print(f"{Electrodes(50, 1000, rod, ground=True).capacitance * 1e12:.1f} pF")
    19.7 pF

    Attributes:
        diameter: Diameter, m.
        length: Overall length, m.
        z: Height of its centre, m.
    """

    diameter: float
    length: float
    z: float


@dataclass(frozen=True)
class Sphere(Shape):
    """A sphere on the z axis.

    >>> ball = Sphere(diameter=0.2, z=2.0)
    >>> print(f"{Electrodes(50, 1000, ball, ground=True).capacitance * 1e12:.1f} pF")
    11.4 pF

    Attributes:
        diameter: Diameter, m.
        z: Height of its centre, m.
    """

    diameter: float
    z: float
