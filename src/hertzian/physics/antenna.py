"""Any set of straight wires with known currents, in free space or over a floor."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.checks import Array
from hertzian.physics.constants import C
from hertzian.physics.integration import loops, panels, power
from hertzian.physics.integration.quadrature import Integrator
from hertzian.physics.integration.threads import one_thread
from hertzian.physics.results import CartesianFields
from hertzian.physics.soil.medium import Soil, image_strength
from hertzian.physics.soil.reflection import Reflection
from hertzian.physics.soil.table import FARTHEST
from hertzian.physics.wire import Wire

BAND = 50e3, 500e6  # Hz, over soil
LONGEST = 10_000  # wavelengths of wire in all


@dataclass(frozen=True)
class Antenna:
    """Wires that carry known currents at one frequency.

    >>> rod = Antenna(13.56e6, [Wire((0, 0, -0.25), (0, 0, 0.25), current=1.0)])
    >>> abs(rod.fields([[1, 0, 0], [0, 0, 1]]).e).round(1)
    array([[  0. ,   0. ,  46.1],
           [  0. ,   0. , 124.3]])

    Attributes:
        frequency: Frequency, Hz.
        wires: One or more wires, of at most 10,000 wavelengths in all.
        ground: What fills z < 0: air for False, a perfect conductor for True, or a `Soil`.
    """

    frequency: float
    wires: Sequence[Wire]
    ground: bool | Soil = False

    def __post_init__(self) -> None:
        frequency = checks.one_positive("frequency", self.frequency, "Hz")
        object.__setattr__(self, "frequency", frequency)
        if not isinstance(self.ground, Soil):
            object.__setattr__(self, "ground", checks.boolean("ground", self.ground))
        wires = (self.wires,) if isinstance(self.wires, Wire) else tuple(self.wires)
        object.__setattr__(self, "wires", wires)
        if not wires or not all(isinstance(wire, Wire) for wire in wires):
            raise ValueError("wires must be a list of one or more Wire objects")
        total = sum(wire.length for wire in wires) * self.frequency / C
        if total > LONGEST:
            raise ValueError(f"wires total {total:.3g} wavelengths; the limit is {LONGEST}")
        for index, wire in enumerate(wires):
            lowest = min(wire.start[2], wire.end[2])
            if self.ground and lowest < -1e-12 * wire.length:
                raise ValueError(
                    f"wires[{index}] reaches below the ground, to z = {lowest}"
                    + "; buried wires are not modelled" * isinstance(self.ground, Soil)
                )
            if isinstance(self.ground, Soil) and max(wire.start[2], wire.end[2]) <= 0:
                raise ValueError(f"wires[{index}] lies half buried in the soil; raise it")
        if isinstance(self.ground, Soil) and not BAND[0] <= frequency <= BAND[1]:
            text = f"a Soil is checked from 50 kHz to 500 MHz, and this is {frequency:g} Hz"
            warnings.warn(text, checks.AccuracyWarning, stacklevel=3)

    @one_thread()
    def fields(self, points: ArrayLike, tolerance: float = 1e-6) -> CartesianFields:
        """Peak E (V/m) and B (T), each shaped as `points` is: (..., 3), in metres.

        Elements are refined at each point until both vectors are within the fraction `tolerance`
        of their own length. The exception is a null, where E or cB is below 1e-9 of the other
        and is only known to be that small. The result is NaN on a wire, and zero below the
        ground. Over a `Soil`, what it reflects is good to 1 % whatever the tolerance, and the
        field in the soil itself is not found.

        Warns:
            AccuracyWarning: The tolerance could not be met at some point.
        """
        points = checks.vectors("points", points, "m")
        tolerance = checks.fraction("tolerance", tolerance)
        flat = points.reshape(-1, 3)
        fields, error = self._fields(flat, tolerance, np.zeros(2))
        if missed := np.count_nonzero(~(error <= tolerance)):
            warnings.warn(
                f"tolerance {tolerance:g} was not met at {missed} of {len(flat)} points; the "
                f"worst estimate is {error.max():.1g}, at {flat[error.argmax()].tolist()}. "
                "Rounding or a noisy current sets the limit close to a wire and at a null.",
                checks.AccuracyWarning,
                stacklevel=3,
            )
        if self._reflection and self._reflection.reaches(flat).max(initial=0) > FARTHEST:
            text = "over 3,000 wavelengths away, the field close to a Soil may be far off"
            warnings.warn(text, checks.AccuracyWarning, stacklevel=3)
        return CartesianFields(*fields.reshape(2, *points.shape))

    def _fields(
        self, points: Array, tolerance: float, floors: Array
    ) -> tuple[Array, Array]:
        """E and B, and the error at each point. An E or cB below its floor need not be exact."""
        rounding = 1e-12 * (abs(points).max(axis=1) + self._longest)
        lit = points[:, 2] >= -rounding if self.ground else slice(None)
        fields, error = np.zeros((2, len(points), 3), complex), np.zeros(len(points))
        fields[:, lit], error[lit] = self._integrator(points[lit], tolerance, floors)
        if self._reflection:
            fields[:, lit] += self._reflection(points[lit], rough=tolerance >= 1e-4)
        return fields, error

    def _doubts_at(self, points: Array, asked: Array) -> list[str]:
        """Why E or H, where `asked` for, may be wrong at these points though the sum is right."""
        return []

    @property
    def _k(self) -> float:
        return 2 * np.pi * self.frequency / C

    @property
    def _ends(self) -> Array:
        """Of each wire: (wires, 2, 3)."""
        return np.array([(wire.start, wire.end) for wire in self.wires])

    @cached_property
    def _longest(self) -> float:
        return max(wire.length for wire in self.wires)

    def radiated_power(self) -> float:
        """Mean radiated power in W, from the far field over the sphere: equation (9.6).

        Over a `Soil` it is all that leaves the wires, of which the soil absorbs a part.
        """
        k = self._k
        if not self._reflection:
            both = power.radiated(k, self._integrator.levels[0])
            return both / 2 if self.ground else both
        own = loops.separate(self._panels)
        if (lowest := own.ends[..., 2].min()) <= 0:
            raise ValueError(
                "the power of a wire that touches the soil depends on its earth rod"
            )
        order = int(np.clip(2 * (own.high - own.low).max() / lowest, 4, 100))
        points, moments, circling = own.elements(order)
        image = Integrator(
            k, own.images(image_strength(self._reflection.epsilon)), np.pi / k / 4
        )
        e = (image(points, 1e-6, np.zeros(2))[0] + self._reflection(points, rough=False))[0]
        return power.radiated(k, own) - np.vdot(moments + circling, e).real / 2

    @cached_property
    def _panels(self) -> panels.Panels:
        return panels.cut(self.wires, C / self.frequency / 8)

    @cached_property
    def _reflection(self) -> Reflection | None:
        if not isinstance(self.ground, Soil):
            return None
        epsilon = self.ground.relative(self.frequency)
        return Reflection(self._k, epsilon, self._panels.images())

    @cached_property
    def _integrator(self) -> Integrator:
        cut = self._panels
        if self.ground:
            soil = self._reflection
            cut = cut.with_images(image_strength(soil.epsilon) if soil else 1)
        return Integrator(self._k, loops.separate(cut), np.pi / self._k)
