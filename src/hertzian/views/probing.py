"""Maps of the dipole's field with a probe, at which E traces its ellipse."""

from collections.abc import Sequence

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.constants import ETA
from hertzian.physics.stream import polar_terms, radial_terms
from hertzian.views.engine.controls import Clock, Probe, Toggle
from hertzian.views.engine.explorer import Explorer
from hertzian.views.engine.grids import Grid
from hertzian.views.engine.interpolation import Interpolate
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, Value, join, where
from hertzian.views.rays import ROD
from hertzian.views.sketch import CIRCLE, ORIGIN, Sketch, heading, segment
from hertzian.views.wave import TERMS, wave_panel

X = np.geomspace(0.25, 8, 300)  # the values of kr at which a probe's tables are made
W = ROD.current * ROD.length * ROD.wavenumber**2 / (4 * np.pi)  # the magnitude of (4.1)
SMALL = {0.1: "under 0.1 %"}


def rod_error(x: Signal, theta: Signal) -> Signal:
    """How far (27) and (28) are from the example rod's exact field, in percent."""
    radii, degrees = np.geomspace(X[0], X[-1], 60)[:, None], np.linspace(0, 90, 31)
    error = ROD.error(radii / ROD.wavenumber, np.radians(degrees)).electric
    axes = (x, radii[:, 0]), (90 - abs(90 - abs(theta)), degrees)
    return Interpolate(100 * error * radii**2, *axes) / x**2


class Reading:
    """The example rod's phasors at kr = `x` and `theta` degrees, from the terms that are `on`.

    E_r is what Gauss's law requires of those terms, as in (4.8).
    """

    def __init__(self, x: Signal, theta: Signal, on: Sequence[Value] = (1, 1, 1)) -> None:
        def read(*terms: Array) -> list[Signal]:
            return [Interpolate(term, (x, X)) * on[i] for i, term in enumerate(terms)]

        terms = read(*(W * term for term in polar_terms(X)))  # divided by η and the delay
        radial = read(*(W * term for term in radial_terms(X)))
        delay = Interpolate(np.exp(-1j * X), (x, X))
        e, h = join(*terms).sum(), terms[0] + terms[1]

        self.x, self.outward, self.polar = x, heading(theta), heading(theta + 90)
        sin, cos = self.outward[0], self.outward[1]
        self.terms = [ETA * abs(term * sin) for term in terms]
        self.e_r, self.e_theta = (
            ETA * join(*radial).sum() * cos * delay,
            ETA * e * sin * delay,
        )
        self.e_norm = abs(abs(self.e_r) + 1j * abs(self.e_theta))
        self.h_phi = h * sin * delay
        self.lag = where(abs(h) > 0, (h * e.conj()).angle, np.nan)
        self.error = where(join(*on).sum() > 2, rod_error(x, theta), np.nan)

    def direction(self) -> Signal:
        """The phasors of E across and up the page, divided by ‖E‖."""
        return (self.e_r * self.outward + self.e_theta * self.polar) / self.e_norm

    def readouts(self) -> list[Readout]:
        terms = zip(["Radiation", "Induction", "Static"], self.terms, strict=True)
        return [
            Readout("kr", self.x),
            Readout("Peak E", self.e_norm, "V/m"),
            Readout("Peak H", 1000 * abs(self.h_phi), "mA/m", decimals=2),
            Readout("Lag", self.lag, "°", decimals=1, unknown="no H"),
            *(Readout(f"{name} term", term, "V/m", decimals=3) for name, term in terms),
            Readout("Error of E for our rod", self.error, "%", 1, SMALL, unknown="—"),
        ]


def draw_ellipse(panel: Panel, at: Signal | Array, e: Signal, clock: Clock) -> None:
    """The vector whose phasors are `e`, and the path of its tip."""
    x, y = (at[i] + (e[i] * CIRCLE).real for i in (0, 1))
    panel.line(*segment(at, at + clock.real(e)), "E", style="->", width=2.2)
    panel.line(x, y, "its path", width=1)


def probed_wave() -> Explorer:
    """The field lines, with a switch for each term and a probe."""
    clock, toggles, reach = Clock(start=160), [Toggle(term) for term in TERMS], 0.75
    span = (-0.7, 0.7)
    probe = Probe("Probe", (0.25, 0.25), x=span, y=span, r=(0.05, 1), unit="λ")
    reading = Reading(2 * np.pi * probe.r, probe.theta, toggles)

    panel = wave_panel(clock, toggles, reach)
    draw_ellipse(panel, join(probe.x, probe.y), 0.24 * reading.direction(), clock)
    panel.handle(probe)
    return Explorer(
        panel,
        controls=[clock, *toggles, probe],
        readouts=reading.readouts(),
        refusals=[
            (join(*toggles).sum() < 1, "With all three terms off, there is no field.")
        ],
        alt="Electric field lines swell from a dipole, pinch off into closed loops and travel "
        "outward. At a probe, the field's arrow turns round an ellipse.",
    )


def ellipse_panel(clock: Clock) -> Panel:
    """One quadrant, with the ellipse of E at each point of a lattice."""
    across, along = ((f"{way} the wire, times k", -0.5, 5.5) for way in ("across", "along"))
    panel = Panel(across, along, equal=True)
    lattice = Grid(np.arange(6.0), np.arange(6.0))
    x, y, r, theta = (a[1:] for a in (lattice.x, lattice.y, lattice.r, lattice.theta))
    f, degrees = ROD.fields(r / ROD.wavenumber, theta), np.degrees(theta)
    u, v = 0.4 * (f.e_r * heading(degrees) + f.e_theta * heading(degrees + 90)) / f.e_norm
    path = np.r_[CIRCLE, np.nan][:, None]
    paths = (x + u * path).real.T.ravel(), (y + v * path).real.T.ravel()
    panel.line(*paths, "ellipses of E", ink="electric", width=0.9)
    panel.line(x + clock.real(u), y + clock.real(v), ink="electric", style="o", width=0.9)
    panel.ax.plot([0, 0], [-0.12, 0.12], "k", lw=3)
    return panel


def draw_across_page(sketch: Sketch, at: Array, h: Signal) -> None:
    """A circle of radius |h|: with a cross while h points into the page, or else a dot."""
    radius, cross = abs(h), np.array([1, -1, 0, 1j, -1j]) * np.exp(0.25j * np.pi)
    for shape, scale in [(CIRCLE, radius), (cross, radius * (h > 0))]:
        x, y = at[0] + scale * shape.real, at[1] + scale * shape.imag
        sketch.line(x, y, ink="magnetic", width=1.8)
    dot = 0.3 * radius * (h < 0)
    sketch.fill(
        at[0] + dot * CIRCLE.real, at[1] + dot * CIRCLE.imag, ink="magnetic", opacity=1
    )


def ellipses() -> Explorer:
    """A map of the polarization ellipses, and the three components at a probe."""
    clock = Clock(start=190)
    probe = Probe("Probe", (1.65, 1.0), x=(0, 4.8), y=(0, 4.8), r=(0.3, 7))
    reading = Reading(probe.r, probe.theta)
    panel = ellipse_panel(clock)
    panel.handle(probe)

    close = Sketch((-1.7, 1.7), (-1.8, 1.25))
    now = clock.real(reading.direction())
    for unit, phasor, text in [
        (reading.outward, reading.e_r, "$E_r$"),
        (reading.polar, reading.e_theta, r"$E_\theta$"),
    ]:
        part = clock.real(phasor / reading.e_norm) * unit
        close.stroke(-unit, unit, "guide", width=0.6)
        close.stroke(part, now, "guide", ":", width=1)
        close.stroke(ORIGIN, part, "electric", "->", width=2)
        close.label(1.12 * unit, text, "electric")
    draw_ellipse(close, ORIGIN, reading.direction(), clock)

    h = clock.real(ETA * reading.h_phi / reading.e_norm)
    draw_across_page(close, np.array([-0.55, -1.48]), 0.2 * h)
    close.label((-1.1, -1.48), r"$H_\phi$", "magnetic")
    close.label((0.65, -1.48), "cross: into the page\ndot: out of the page", "magnetic")
    return Explorer(
        panel,
        close,
        controls=[clock, probe],
        readouts=[one for one in reading.readouts() if one.label in ("kr", "Lag")],
        alt="A map of the ellipses that E traces: lines on the axis and the equator, and "
        "roundest between near and far. Beside it, E at a probe, split into E_r and E_θ, "
        "and H at right angles to the page.",
    )
