"""A voltage between metal bodies, as a source of field."""

import itertools
import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks, validity
from hertzian.physics.checks import Array
from hertzian.physics.constants import MU0, C
from hertzian.physics.electrodes import charge, rings
from hertzian.physics.electrodes.fields import Flow
from hertzian.physics.electrodes.rings import Panels
from hertzian.physics.electrodes.shapes import Shape
from hertzian.physics.elements import one_element
from hertzian.physics.results import CartesianFields

LARGEST = 1 / 35  # wavelengths of `size`: plates on a thin lead are then 5 % off


@dataclass(frozen=True)
class Electrodes:
    """Metal bodies on the z axis, in air, with a voltage between `live` and `back`.

    The charge is that of electrostatics, and its fields are retarded. The current comes
    by a thin wire along the axis, which holds no charge: draw a real lead as a `Rod`.

    >>> top_load = Electrodes(100e3, 50e3, live=Toroid(0.5, 0.1, z=1.0), ground=True)
    >>> print(f"{top_load.capacitance * 1e12:.1f} pF")
    22.8 pF

    Raises:
        ValueError: Shapes overlap, metal is below ground, or there is no return path.

    Warns:
        AccuracyWarning: `size` is over λ/35, or the charge did not converge.

    Attributes:
        frequency: Frequency, Hz.
        voltage: Peak voltage of `live` against `back`, V.
        live: A shape, or several that are joined by wires.
        back: The other side: earthed over ground, and oppositely charged in free space.
        ground: Whether a perfect conductor fills z < 0.
    """

    frequency: float
    voltage: complex
    live: Shape | Sequence[Shape]
    back: Shape | Sequence[Shape] | None = None
    ground: bool = False

    def __post_init__(self) -> None:
        vars(self).update(
            frequency=checks.one_positive("frequency", self.frequency, "Hz"),
            voltage=checks.one("voltage", self.voltage, "V", complex),
            ground=checks.boolean("ground", self.ground),
        )
        live, back = _shapes("live", self.live), _shapes("back", self.back)
        _check_layout(live, back, self.ground)
        vars(self).update(live=live, back=back)
        _, _, error = self._solution
        if error > charge.TOLERANCE:
            text = (
                f"the surface charge did not converge, and may be {error:.1%} off or more"
            )
            warnings.warn(text, checks.AccuracyWarning, stacklevel=3)
        if (waves := self.size * self.frequency / C) > LARGEST:
            text = (
                f"the electrodes{' and their image' * self.ground} span {waves:.2g} "
                "wavelengths. Beyond 1/35, the inductance of a thin lead or earth strap can "
                "raise the fields by over 5 %, and many times near resonance. "
                "Model the leads with solve, as the book's workbench does"
            )
            warnings.warn(text, checks.AccuracyWarning, stacklevel=3)

    @property
    def shapes(self) -> tuple[Shape, ...]:
        """The live shapes, and then the back ones."""
        return _shapes("live", self.live) + _shapes("back", self.back)

    @property
    def outlines(self) -> list[Array]:
        """For each shape, points (ρ, z) round its cross-section, shaped (n, 2), in m."""
        panels = self._solution[0]
        at = panels.at(np.linspace(-1, 1, 5))
        each = (at[panels.body[:, 0] == i] for i in range(len(self.shapes)))
        traces = (np.append(rows[:, :-1], rows[-1, -1]) for rows in each)
        return [np.c_[abs(trace.real), trace.imag] for trace in traces]

    @property
    def size(self) -> float:
        """The diagonal of the greatest width and the whole height, with the image, in m."""
        rho, z = np.vstack(self.outlines).T
        return math.hypot(2 * rho.max(), 2 * z.max() if self.ground else np.ptp(z))

    @property
    def rings(self) -> tuple[Array, Array, Array]:
        """The radius and height (m) and peak charge (C) of each ring, each shaped (n,)."""
        at, q, _ = (x[: self._solution[1].size] for x in self._flow.rings)
        return at.real, at.imag, self.voltage * q

    @property
    def capacitance(self) -> float:
        """The charge on `live` for each volt, F."""
        live = self._solution[0].body.repeat(rings.ORDER) < len(_shapes("live", self.live))
        return float(self._flow.rings[1][: len(live)] @ live)

    @property
    def moment(self) -> complex:
        """Peak charge moment Σ q z, with the image, in C·m, from (12.4)."""
        _, z, q = self.rings
        return (1 + self.ground) * (q @ z).item()

    @property
    def surface_field(self) -> float:
        """The greatest peak field on the metal, V/m."""
        field = self._solution[1] @ rings.basis(np.linspace(-1, 1, 17)).T
        return float(abs(self.voltage * field).max())

    def fields(self, points: ArrayLike) -> CartesianFields:
        """Peak E (V/m) and B (T), each shaped as `points` is: (..., 3), in metres.

        They are NaN in the metal, and zero below ground.
        """
        x, y, z = np.moveaxis(checks.vectors("points", points, "m"), -1, 0)
        at, outward = np.array(np.hypot(x, y) + 1j * z), np.exp(1j * np.arctan2(y, x))
        metal = np.zeros(at.shape, bool)
        for shape in self.shapes:  # a point on the surface is taken from just outside
            gap, skin = shape.distance(at) / shape.rounding, 1e-5
            metal |= gap < -1e-9
            at += (abs(gap) < skin) * (skin - gap) * (at - shape.nearest(at))
        lit = ~metal & ((z >= -1e-12 * self.size) | (not self.ground))
        out = np.where(metal, np.nan, np.zeros((3, *at.shape), complex))
        out[:, lit] = self._flow.fields(at[lit])
        (e_rho, e_z, h), cos, sin = self.voltage * out, outward.real, outward.imag
        e, h = [e_rho * cos, e_rho * sin, e_z], [-h * sin, h * cos, 0 * h]
        return CartesianFields(np.stack(e, axis=-1), MU0 * np.stack(h, axis=-1))

    def worst_error(self, r: ArrayLike) -> Array:
        """The error (8.1) of (27)–(29), given `moment` at the origin, at each distance in m.

        It is the larger of the errors of E and H, at the worst angle: a fraction, in the shape
        of `r`. It is NaN across the metal.
        """
        theta = np.radians(np.clip(np.arange(0, 91 if self.ground else 181, 2), 0.1, 179.9))
        outward, k = np.c_[np.sin(theta), 0 * theta, np.cos(theta)], self._flow.k
        points = np.multiply.outer(checks.positive("distance r", r, "m"), outward)
        exact = np.array(self.fields(points))
        miss = one_element(k, np.array([0, 0, 1j * k * C * self.moment]), points) - exact
        return np.divide(*np.linalg.norm([miss, exact], axis=-1)).max(axis=(0, -1))

    def valid_beyond(self, tolerance: float = 0.01) -> float:
        """The distance in m beyond which `worst_error` is within that fraction, or `math.inf`."""
        tolerance = checks.fraction("tolerance", tolerance)
        if tolerance < 1e-4 or not self.voltage:
            raise ValueError(
                "valid_beyond needs a voltage, and a tolerance of 1e-4 or more"
            )
        reach = np.hypot(*np.vstack(self.outlines).T).max()
        return validity.search(self.worst_error, self._flow.k, reach, tolerance)

    @property
    def _solution(self) -> tuple[Panels, Array, float]:
        return charge.solve(self.shapes, len(_shapes("live", self.live)), self.ground)

    @cached_property
    def _flow(self) -> Flow:
        return Flow(*self._solution[:2], self.ground, 2 * np.pi * self.frequency / C)


def _shapes(name: str, value: Any) -> tuple[Shape, ...]:
    value = () if value is None else value
    shapes = tuple(value) if isinstance(value, list | tuple) else (value,)
    if {isinstance(shape, Shape) for shape in shapes} == {True} or (name, shapes) == (
        "back",
        (),
    ):
        return shapes
    raise ValueError(f"{name} must be a Disc, Rod, Sphere or Toroid, or a list of them")


def _check_layout(live: tuple[Shape, ...], back: tuple[Shape, ...], ground: bool) -> None:
    if not back and not ground:
        raise ValueError("the current has no return path: give `back`, or ground=True")
    named = [(f"live {s}", s, True) for s in live] + [(f"back {s}", s, False) for s in back]
    for name, shape, is_live in named if ground else []:
        height = shape.core[0].imag / shape.rounding - 1
        if height < -1e-9 or (is_live and height < 1e-9):
            how = "reaches below" if height < -1e-9 else "is shorted by touching"
            raise ValueError(f"{name} {how} the ground; its z is the height of its centre")
    for (one, a, a_live), (other, b, b_live) in itertools.combinations(named, 2):
        closest = a.nearest(b.nearest(np.array(a.core[0])))
        gap = b.distance(closest) / a.rounding - 1
        if gap < -1e-9 or (a_live != b_live and gap < 1e-9):
            how = "overlaps" if gap < -1e-9 else "is shorted by touching"
            raise ValueError(f"{one} {how} {other}")
