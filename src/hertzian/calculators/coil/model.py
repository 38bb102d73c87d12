"""H round an evenly wound coil in air, with its image in the floor."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from hertzian.calculators import resonance
from hertzian.calculators.rays import Fan
from hertzian.physics.checks import Array
from hertzian.physics.constants import EPS0, MU0, C
from hertzian.physics.loop import Loop
from hertzian.views.engine.functions import cos, ln, norm, sin
from hertzian.views.engine.interpolation import Interpolate, Lookup
from hertzian.views.engine.signals import Signal, maximum, where

Vector = tuple[Signal, Signal, Signal]
UNIT = Loop(frequency=C / (2 * np.pi), radius=np.pi**-0.5)  # k = 1 rad/m, and m = 1 A·m²
# The rays: down the side that the axis leans toward, then the front, then the other side.
DOWN, AROUND = np.meshgrid(np.radians(np.arange(0, 181, 6)), np.radians([0, 90, 180]))


def tube(slender: Array, closeness: Array, theta: Array) -> tuple[Array, Array]:
    """The static H_r/cos θ and H_θ/sin θ of an evenly wound tube, in units of m/r³.

    Its size is from centre to rim. `slender` is (half-length/size)², and `closeness` is size/r.
    """
    nodes, weights = np.polynomial.legendre.leggauss(12)
    r, turns = 1 / closeness, Loop(1, np.sqrt(1 - slender))
    rho = r * np.sin(theta)
    z = r * np.cos(theta) - np.sqrt(slender) * nodes[:, None, None, None]
    seen = np.arctan2(rho, z)  # from each turn, whose own r̂ and θ̂ differ from the tube's
    f, twist = turns.exact_fields(np.hypot(rho, z), seen), seen - theta
    h_r = f.h_r.real * np.cos(twist) - f.h_theta.real * np.sin(twist)
    h_theta = f.h_r.real * np.sin(twist) + f.h_theta.real * np.cos(twist)
    h_r, h_theta = (np.average(h, 0, weights) * r**3 / turns.moment for h in (h_r, h_theta))
    return h_r / np.cos(theta), h_theta / np.sin(theta)


@cache
def tables() -> list[Interpolate]:
    """`tube` against slender, closeness² and cos²θ; and against kr, what the delay does to each.

    The last two are (13.6) and (13.7), divided by their static terms.
    """
    slender = np.r_[np.linspace(0, 0.9, 10), 0.95, 0.996]
    closeness = np.r_[1e-4, np.linspace(0.1, 1, 19), np.linspace(1.15, 2.2, 8)]
    theta = np.radians(np.linspace(89.99, 0.01, 19))
    grids = slender, np.r_[0, closeness[1:] ** 2], np.r_[0, np.cos(theta[1:-1]) ** 2, 1]
    static = tube(slender[:, None, None], closeness[:, None], theta)
    x = np.r_[1e-9, np.linspace(0.05, 30, 600)]
    h_r, h_theta = UNIT.fields(x, 0).h_r, UNIT.fields(x, np.pi / 2).h_theta
    delayed = h_r * (2 * np.pi * x**3), h_theta * (4 * np.pi * x**3)
    return [
        *(Interpolate(part, *((0, grid) for grid in grids)) for part in static),
        *(Interpolate(part, (0, x)) for part in delayed),
    ]


def spread(count: Signal) -> Signal:
    """The variance of evenly spaced turns, divided by the square of their span."""
    return (count + 1) / maximum(count - 1, 1) / 12


class Tube(NamedTuple):
    """A single layer that has the winding's moment, and its error law (13.11)."""

    area: Signal
    half_squared: Signal  # of its length
    size_squared: Signal  # from its centre to its rim


@dataclass(frozen=True, eq=False)
class Coil:
    """Lengths are in m, `tilt` is in degrees, and `amperes` is RMS.

    The floor's image may have its level currents reversed, as in a good conductor, or not, as
    in steel. `conductor` and `steel` are 1 for each kind that the floor may be.
    """

    radius: Signal  # the outer one
    length: Signal
    depth: Signal
    turns: Signal
    layers: Signal
    height: Signal
    tilt: Signal
    omega: Signal
    amperes: Signal
    conductor: Signal
    steel: Signal

    @cached_property
    def mean_radius(self) -> Signal:
        return self.radius - self.depth / 2

    @cached_property
    def size(self) -> Signal:
        """From the centre to the farthest wire."""
        return norm(self.radius, self.length / 2)

    @cached_property
    def tube(self) -> Tube:
        # In a flat spiral, each turn has a radius of its own.
        radii = where(self.length > 0, self.layers, self.turns)
        variance = spread(radii) * self.depth**2
        kurtosis = 1.8 - 2.4 / maximum(radii**2 - 1, 3)  # of evenly spaced values
        a = self.mean_radius
        mean_square = a**2 + variance
        mean_fourth = a**4 + 6 * a**2 * variance + kurtosis * variance**2
        half_squared = 3 * spread(self.turns / self.layers) * self.length**2
        return Tube(
            np.pi * mean_square, half_squared, mean_fourth / mean_square + half_squared
        )

    @cached_property
    def moment(self) -> Signal:
        return self.turns * self.amperes * self.tube.area

    def field(self, x: Signal, y: Signal, z: Signal) -> Vector:
        """H without the floor, at a point measured from the centre. The axis leans toward x."""
        radial, polar, late_r, late_theta = tables()
        axis_x, axis_z = sin(self.tilt), cos(self.tilt)
        r_squared = x * x + y * y + z * z + 1e-18
        r = r_squared**0.5
        cosine, kr = (x * axis_x + z * axis_z) / r, self.omega / C * r
        _, half_squared, size_squared = self.tube
        place = half_squared / size_squared, size_squared / r_squared, cosine**2
        static = self.moment / (r * r_squared)
        h_r = radial.at(*place) * static * late_r.at(kr)  # divided by cos θ
        h_theta = polar.at(*place) * static * late_theta.at(kr)  # divided by sin θ
        outward = (h_r + h_theta) * (cosine / r)  # since θ̂ sin θ = r̂ cos θ − axis
        return outward * x - h_theta * axis_x, outward * y, outward * z - h_theta * axis_z

    def strength(self, x: Signal, y: Signal, z: Signal) -> Signal:
        """RMS H at a height z, with the worse of the floor's two images."""
        direct = self.field(x, y, z - self.height)
        image = self.field(x, y, -z - self.height)  # the coil's own field, to be reflected

        def with_image(sign: Signal) -> Signal:
            parts = zip(direct, image, [sign, sign, -sign], strict=True)
            return norm(*(h + share * mirrored for h, mirrored, share in parts))

        either = where(self.steel, -1, self.conductor)
        return maximum(with_image(self.conductor), with_image(either))

    def far_enough(self, limit: Signal) -> Signal:
        """A distance at which even a doubled field is within `limit`. NaN if beyond λ/π."""
        x, k = np.geomspace(2, 1e-11, 200), self.omega / C
        greatest = abs(UNIT.fields(x, 0).h_r)  # up to x = 2, H is greatest along the axis
        doubled = Lookup(x, (limit / (2 * self.moment * k**3), greatest)) / k
        return doubled + self.tube.size_squared**0.5

    def along_rays(self, distance: Signal, each: int = 1) -> Vector:
        """`each` points on every ray, from the centre. One that meets the floor follows it."""
        down, around = np.repeat(DOWN, each), np.repeat(AROUND, each)
        x, y = (distance * (np.sin(down) * way(around)) for way in (np.cos, np.sin))
        return x, y, maximum(distance * np.cos(down), -self.height)

    def edge(self, limit: Signal, far_enough: Signal) -> Vector:
        """Where each ray leaves the region in which H is above `limit`."""
        fan = Fan(DOWN.size, steps=24, nearest=far_enough / 1.09**23, growth=1.09)
        x, y, z = self.along_rays(fan.distances, fan.steps)
        return self.along_rays(fan.edge(self.strength(x, y, self.height + z) / limit))

    def pitch_share(self, reach: Signal) -> Signal:
        """How far a helix's pitch, with its return lead, may move the edge, as a fraction.

        The two numbers are fitted, and the tests hunt with `solve` for a coil that exceeds them.
        """
        pitch = self.length * self.layers / self.turns
        return pitch / self.mean_radius * (0.15 + 0.25 * self.size / maximum(reach, 1e-9))

    def sideways(self, reach: Signal) -> Signal:
        """H of the loop that a helix makes with its return lead, and of that loop's image."""
        return self.amperes * self.length * self.radius / (np.pi * reach**3)

    def earth_lead(self, length: Signal, reach: Signal) -> Signal:
        """H of the current that charges an earthed coil, as from a long wire. See (13.15)."""
        a, path = self.mean_radius, maximum(length, self.height)
        shape = ln(1 + np.pi * a / (self.length + self.depth + a / 50))
        volts = self.omega * (MU0 * self.turns**2 * a * shape) * self.amperes
        capacitance = 4 * np.pi * EPS0 * self.size
        s = resonance.of_leads(self.omega, path, capacitance)
        s += resonance.of_standing_wave(self.omega, path)
        current = self.omega * capacitance * (volts / 2) / maximum(1 - s, 0)
        return current / (2 * np.pi * reach)
