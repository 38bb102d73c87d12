"""Energy in motion round the dipole. Distances are kr."""

import numpy as np

from hertzian.physics.constants import ETA, C
from hertzian.physics.dipole import Dipole
from hertzian.physics.energy import enclosed
from hertzian.views.engine.controls import Clock, Probe
from hertzian.views.engine.explorer import Explorer
from hertzian.views.engine.interpolation import Interpolate
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, outer, where
from hertzian.views.sketch import CIRCLE

UNIT = Dipole(frequency=C / (2 * np.pi), length=1e-3)  # k = 1 rad/m, so that r is kr
CORE, REACH = 0.45, 3.0  # the least kr that is drawn, and the half-width of the map
SHARE = np.pi / 4  # the energy between two shells: what is radiated in this much of ωt


def shells(clock: Clock) -> Signal:
    """The radii of spheres that move with the energy, so that none crosses them."""
    x, degrees = np.geomspace(CORE, 1.45 * REACH, 400), np.linspace(0, 360, 181)
    energy = enclosed(x, np.radians(degrees)[:, None])
    levels = SHARE * np.arange(energy.min() // SHARE, energy.max() // SHARE + 1)
    radii = np.array([np.interp(levels, row, x) for row in energy])
    which = np.arange(len(levels))
    return Interpolate(radii, (clock, degrees), (which, which))


def draw_shells(panel: Panel, clock: Clock) -> None:
    """Fill every other shell. Its outline goes round one sphere, and back round the next."""
    radii = shells(clock)
    pairs = np.arange(0, len(radii.value({clock.label: 0})) - 1, 2)
    inner, outside = radii[pairs], radii[pairs + 1]
    inner = where(outside > 1.001 * CORE, inner, np.nan)  # hidden while inside the core
    x, y = (
        outer(inner, np.r_[part, 0 * part, np.nan])
        + outer(outside, np.r_[0 * part, part[::-1], np.nan])
        for part in (CIRCLE.real, CIRCLE.imag)
    )
    panel.fill(x, y, "equal energies", opacity=0.2)


def draw_flow(panel: Panel, clock: Clock) -> None:
    """Arrows along r² E × H. Their length levels off, so that the nearest stay readable."""
    circles = [(0.65, 6), (1.25, 10), (1.95, 14), (2.65, 18), (3.5, 26)]
    r, theta = np.array(
        [(x, 2 * np.pi * (i / n + 0.25)) for x, n in circles for i in range(n)]
    ).T
    x, y = r * np.sin(theta), r * np.cos(theta)
    f, far = UNIT.fields(r, theta), UNIT.far_fields(r, np.pi / 2)
    h = clock.real(ETA * f.h_phi / far.e_norm)
    outward = clock.real(f.e_theta / far.e_norm) * h
    polar = -clock.real(f.e_r / far.e_norm) * h
    flow = (outward - 1j * polar) * (x + 1j * y) / r
    arrow = 0.5 * flow / (0.15 + abs(flow))
    for shown, label, ink in [
        (outward >= 0, "out", "radiation"),
        (outward < 0, "back", "static"),
    ]:
        part = arrow * shown
        panel.arrows(x, y, part.real, part.imag, label, ink, width=1.5)


def energy_flow() -> Explorer:
    """A map of the flow of energy, with a probe that reads the sphere on which it lies."""
    clock, span = Clock(start=130), (-REACH + 0.2, REACH - 0.2)
    probe = Probe("Probe", (0.48, 0.64), x=span, y=span, r=(0.6, 4))
    axes = [(f"{way} the wire, times k", -REACH, REACH) for way in ("across", "along")]
    space = Panel(axes[0], axes[1], equal=True)
    draw_shells(space, clock)
    draw_flow(space, clock)
    space.ax.plot([0, 0], [-0.15, 0.15], "k", lw=3)
    space.handle(probe)

    x = np.geomspace(0.6, 4, 240)
    z = UNIT.wave_impedance(x)
    reactive = Interpolate(-z.imag / z.real, (probe.r, x))
    inward = Interpolate(-100 * np.angle(z) / np.pi, (probe.r, x))
    return Explorer(
        space,
        controls=[clock, probe],
        readouts=[
            Readout("kr", probe.r),
            Readout("Reactive / real power", reactive),
            Readout("Time spent flowing inward", inward, "%"),
        ],
        alt="Close to a dipole, energy flows out and back twice in each cycle; farther off it "
        "only leaves.",
    )
