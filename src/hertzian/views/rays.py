"""Figures 1 to 3, which follow the content of the note's, with a P that can be dragged.

They are drawn to scale, in metres, for the book's example rod.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.dipole import Dipole
from hertzian.physics.rays import a_error, psi_error
from hertzian.views.engine.controls import Probe, Slider
from hertzian.views.engine.explorer import Explorer
from hertzian.views.engine.interpolation import Interpolate
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, join, where
from hertzian.views.sketch import ORIGIN, UP, Sketch, heading, turned

ROD = Dipole(frequency=13.56e6, length=0.5)
HALF = ROD.length / 2
NEAREST, FARTHEST = 0.4, 1.6
RADII = HALF + np.geomspace(NEAREST - HALF, FARTHEST - HALF, 48)
DEGREES = np.linspace(0, 90, 91)  # the lower half is the mirror image
FLAT = 0.3  # a level circle is drawn as an ellipse this much flatter


class Scene(Sketch):
    """The rod, the point P and the ray between them. The page is the plane that holds both."""

    def __init__(self, start: tuple[float, float], charges: bool) -> None:
        super().__init__((-0.55, 1.85), (-0.72, 1.22), unit=0.4)
        self.probe = Probe(
            "P", start, x=(0, 1.45), y=(-0.4, 0.8), r=(NEAREST, FARTHEST), unit="m"
        )
        self.r, self.theta = self.probe.r, self.probe.theta
        self.point = join(self.probe.x, self.probe.y)
        self.outward, self.polar = heading(self.theta), heading(self.theta + 90)
        self.wire(HALF, 1.12, charges)
        self.stroke(ORIGIN, self.point)
        self.handle(self.probe)

    def distance_from(self, height: Any) -> Signal:
        return abs(self.probe.x + 1j * (self.probe.y - height))

    def ray_from(self, height: Any, text: str, ink: str, side: Any) -> None:
        """The ray from a point of the rod. Its label is on the side of larger θ if `side` is 1."""
        self.stroke(height * UP, self.point, ink)
        self.label(
            0.45 * height * UP + 0.55 * self.point + 0.07 * side * self.polar, text, ink
        )

    def parallel_from(self, height: Any) -> Signal:
        """Draw the ray that (6) or (16) puts in its place, and return the path difference."""
        saved = height * self.outward[1]
        end = height * UP + (self.r - saved) * self.outward
        self.stroke(height * UP, end, "guide", "--", width=1)
        self.stroke(end, self.point, "guide", ":", width=1)
        self.stroke(height * UP, saved * self.outward, "guide", ":", width=1)
        return saved

    def percent(self, error: Callable[[Array, Array], Array]) -> Signal:
        """The size of `error(r, θ)` at P. It is tabulated times r², which changes slowly."""
        r, theta = RADII[:, None], np.radians(DEGREES.clip(max=89.999))  # ψ is 0 at 90°
        axes = (self.r, RADII), (90 - abs(90 - self.theta), DEGREES)
        return abs(Interpolate(100 * r**2 * error(r, theta), *axes)) / self.r**2

    def explorer(
        self, *readouts: Readout, alt: str, slider: Slider | None = None
    ) -> Explorer:
        place = [Readout("r", self.r, "m"), Readout("θ", self.theta, "°", decimals=0)]
        controls: list[Probe | Slider] = [self.probe, slider] if slider else [self.probe]
        return Explorer(self, controls=controls, readouts=[*place, *readouts], alt=alt)


def level(radius: float, degrees: Any) -> Array:
    """Points of the plane z = 0, by their angle from the page toward the reader."""
    return radius * np.array([turned(1, degrees), turned(1j * FLAT, degrees)])


def source() -> Explorer:
    """Figure 1: the dipole, the spherical coordinates and the three field components."""
    s = Scene(start=(1.05, 0.65), charges=True)
    for degrees, length, text in [(140, 0.6, "$x$"), (50, 1.3, "$y$")]:
        s.stroke(ORIGIN, level(length, degrees), "guide", "->", width=1)
        s.label(level(length + 0.1, degrees), text)
    x, y = level(0.36, np.linspace(0, 140, 30))
    s.line(x, y, width=1)
    s.label((0.24, -0.19), r"$\phi$")
    s.span((-0.33, -HALF), (-0.33, HALF))
    s.label((-0.39, 0.02), "$l$")
    s.stroke((-0.06, 0.02), (-0.06, 0.18), "magnetic", "->")
    s.label((-0.13, 0.08), "$I$", "magnetic")

    foot = s.point * [1, 0]
    s.stroke(ORIGIN, foot, "guide", "--", width=1)
    s.stroke(foot, s.point, "guide", "--", width=1)
    for end in (HALF, -HALF):
        s.stroke(end * UP, s.point, "electric", ":", width=1)
    s.label(0.55 * s.point - 0.05 * s.polar, "$r$")
    s.polar_angle(s.theta, 0.13)
    for direction, text in [(s.outward, "$E_r$"), (s.polar, r"$E_\theta$")]:
        s.stroke(s.point, s.point + 0.22 * direction, "electric", "->", width=2)
        s.label(s.point + 0.29 * direction, text, "electric")
    cross = 0.034 * np.array([1 + 1j, -1 - 1j, np.nan, 1 - 1j, -1 + 1j])
    s.line(s.point[0] + cross.real, s.point[1] + cross.imag, ink="magnetic", width=2)
    s.label(s.point + 0.16 * heading(s.theta - 50), r"$B_\phi$", "magnetic")
    s.label(s.point + 0.13 * heading(s.theta - 120), "$P$")

    nanoseconds = 1e9 / (ROD.frequency * ROD.wavelength)
    return s.explorer(
        Readout("Delay r/c", s.r * nanoseconds, "ns"),
        Readout(
            "Lower end is farther by",
            1000 * (s.distance_from(-HALF) - s.distance_from(HALF)),
            "mm",
            decimals=0,
        ),
        Readout(
            "Error of E, for a point source",
            s.percent(lambda r, theta: ROD.error(r, theta).electric),
            "%",
        ),
        alt="A wire of length l on the z axis carries a current I between charges +Q and −Q. "
        "At a point P, a distance r away at angles θ and φ, marks show E_r, E_θ and B_φ.",
    )


def end_charges() -> Explorer:
    """Figure 2: the paths from the two charges to the observer."""
    s = Scene(start=(1.2, 0.7), charges=True)
    s.span((-0.33, -HALF), (-0.33, HALF))
    s.label((-0.39, 0), "$l$")
    saved = s.parallel_from(HALF)
    s.parallel_from(-HALF)
    s.ray_from(HALF, "$r'$", "electric", side=-0.8)
    s.ray_from(-HALF, "$r''$", "electric", side=0.9)
    s.stroke(-saved * s.outward, saved * s.outward, width=4)
    s.line([], [], r"$\pm(l/2)\cos\theta$", width=4)
    s.line([], [], "parallel rays", "guide", "--", width=1)
    crowded = where(s.outward[0] < 0.6, np.nan, 0)  # near the axis there is no room for it
    s.label(0.4 * s.point + 0.05 * s.polar + crowded, "$r$")
    s.polar_angle(s.theta, 0.15)
    s.label(s.point + 0.13 * s.outward, "$P$")

    true = s.r - s.distance_from(HALF)
    error = s.percent(partial(psi_error, ROD))
    return s.explorer(
        Readout("r − r′", 1000 * true, "mm", decimals=1),
        Readout("(l/2) cos θ", 1000 * saved, "mm", decimals=1),
        Readout("Parallel rays miss by", 1000 * (saved - true), "mm", decimals=1),
        Readout("Error of the final formula (13)", error, "%", decimals=2),
        alt="Three lines reach P: r′ from the upper charge, r from the centre and r″ from the "
        "lower charge. The upper one is shorter than r by about half of l cos θ.",
    )


def current_element() -> Explorer:
    """Figure 3: the path from one element of current to the observer."""
    s = Scene(start=(1.15, 0.6), charges=False)
    z1 = Slider("Height z₁", np.arange(-10, 11) * HALF / 10, start=0.225, unit="m")
    for z, text in [(HALF, "$l/2$"), (-HALF, "$-l/2$")]:
        s.stroke((-0.03, z), (0.03, z), "guide")
        s.label((-0.13, 1.35 * z), text)
    s.stroke((z1 - 0.012) * UP, (z1 + 0.012) * UP, "magnetic", width=9)
    s.label(z1 * UP + (-0.27, 0), r"$I\,dz_1$", "magnetic")
    saved = s.parallel_from(z1)
    s.ray_from(z1, "$r_1$", "magnetic", side=where(z1 < 0, 0.7, -0.7))
    s.stroke(ORIGIN, saved * s.outward, width=4)
    s.line([], [], r"$z_1\cos\theta$", width=4)
    s.line([], [], "parallel ray", "guide", "--", width=1)
    s.label(s.point / 2 + where(z1 < 0, -0.05, 0.05) * s.polar, "$r$")
    s.polar_angle(s.theta, 0.12)

    a = 0.3 * UP
    s.stroke(s.point, s.point + a, "magnetic", "->", width=2.2)
    s.label(s.point + 1.2 * a, r"$\mathbf{A}$", "magnetic")
    for unit, text in [(s.outward, "$A_r$"), (s.polar, r"$A_\theta$")]:
        part = (a * unit).sum()
        s.stroke(s.point, s.point + part * unit, "magnetic", "->")
        s.stroke(s.point + part * unit, s.point + a, "guide", ":", width=1)
        beyond = where(abs(part) < 0.28, part + where(part < 0, -0.09, 0.09), np.nan)
        s.label(s.point + beyond * unit, text, "magnetic")
    s.stroke(s.point, s.point + 0.17 * s.polar, "guide", "->")
    s.label(s.point + 0.23 * s.polar, r"$\hat{\theta}$", "guide")
    s.label(s.point + 0.13 * heading(s.theta + 135), "$P$")

    true = s.r - s.distance_from(z1)
    error = s.percent(partial(a_error, ROD))
    return s.explorer(
        Readout("r − r₁", 1000 * true, "mm", decimals=1),
        Readout("z₁ cos θ", 1000 * saved, "mm", decimals=1),
        Readout("Error of the final formula (18)", error, "%", decimals=2),
        slider=z1,
        alt="An element of current at height z1 is a distance r1 from P. The vector potential "
        "at P is parallel to the wire, and splits into a radial and a polar component.",
    )
