"""The coil calculator's boxes, refusals and map."""

import numpy as np

from hertzian.calculators import boxes
from hertzian.calculators.coil.model import DOWN, Coil, Vector
from hertzian.physics.constants import C
from hertzian.views.coils import CoilMap
from hertzian.views.engine.controls import Choice, Number
from hertzian.views.engine.explorer import Explorer, Notice
from hertzian.views.engine.functions import cos, norm, sin
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, maximum, minimum, where

MARGIN = 1.045  # on every distance, for the tables and for an uneven current
FLOORS = ANY, WOOD, CONDUCTOR = "any, or unknown", "wood, or none", "perfect conductor"
CORES = AIR, FERRITE, SECOND = "air", "ferrite or metal", "a second coil"
MODEL = "Model the coil on the workbench, or measure the field."
BAND = "For one turn, enter 0 for length and depth. Add half its width to each distance."
HUGGING = (
    "The limit is met so close that single turns and leads matter. Measure, or enter a lower "
    "limit for a distance that errs on the safe side."
)


def no_such_coil(coil: Coil) -> list[Notice]:
    length, depth, turns, layers = coil.length, coil.depth, coil.turns, coil.layers
    layered = (length > 0) & (depth > 0)
    lowest = coil.height - coil.radius * sin(coil.tilt) - length / 2 * cos(coil.tilt)
    return [
        (depth > coil.radius, "The depth of the winding cannot exceed its outer radius."),
        ((turns < 2) & (length + depth > 0), BAND),
        ((layers > 1) & ~layered, "Several layers need both a length and a depth."),
        (layered & (layers < 2), "Length and depth together mean two layers or more."),
        (
            (length > 0) & (turns < 2 * layers),
            "A layer with a length needs two turns or more.",
        ),
        (lowest < -1e-7, "The coil reaches below the floor. Raise its centre."),
    ]


def not_equal_loops(coil: Coil, core: Choice, resonance: Signal) -> list[Notice]:
    """Coils that are not a sum of loops with one current. `resonance` is in rad/s, or 0."""
    waves = (
        coil.mean_radius * coil.turns * coil.omega / C
    )  # the wire's length, divided by λ
    layered, tube = (coil.length > 0) & (coil.depth > 0), coil.tube
    resonant = (resonance > 0) & (coil.omega > resonance / 6)
    return [
        (core.is_(FERRITE), "A core or a plate can multiply the field. Measure it."),
        (core.is_(SECOND), f"Its current adds a field of its own. {MODEL}"),
        (waves > 1 / 20, f"The wire is longer than λ/20, so its current varies. {MODEL}"),
        (layered & (resonance <= 0), "Layers lower the self-resonance. Enter it, or less."),
        (resonant, f"So near self-resonance, the current varies. {MODEL}"),
        (
            tube.half_squared > 0.995 * tube.size_squared,
            f"The coil is too slender. {MODEL}",
        ),
    ]


def draw(coil: Coil, edge: Vector, reach: Signal, top: Signal, radius: Signal) -> CoilMap:
    site = CoilMap(reach, coil.height + top, bottom=maximum(coil.height - radius, 0))
    rays = np.arange(DOWN.size).reshape(DOWN.shape)
    outline = np.r_[rays[0], rays[-1, ::-1]]
    x, z = edge[0][outline], coil.height + edge[2][outline]
    site.shape(x, z, "H above its limit (E is not shown)", "magnetic", width=1.5, fill=0.16)
    site.winding(coil.radius, coil.radius - coil.depth, coil.length, coil.height, coil.tilt)
    site.finish(barrier=False)
    return site


def coil_calculator() -> Explorer:
    """How far H reaches round a coil in air. It opens on chapter 13's wireless-power coil."""
    floor, core = Choice("Floor", FLOORS), Choice("In or by the coil", CORES)
    diameter = boxes.length("Outer diameter", 0.5, low=0.005)
    length = boxes.length("Length of winding", 0.15, low=0)
    depth = boxes.length("Depth of winding", 0, low=0)
    height = boxes.length("Height of centre", 1, low=0.001)
    turns = Number("Turns", 6, 1, 100_000, "", whole=True)
    layers = Number("Layers", 1, 1, 1000, "", whole=True)
    tilt = Number("Axis from upright", 0, 0, 90, "°")
    earth = boxes.length("Earth lead, or 0", 1, low=0)
    megahertz, amperes = boxes.megahertz(0.085), boxes.amperes("Current", 56.6, low=0.001)
    resonance, limit = Number("Self-resonance", 0, 0, 1e4, "MHz"), boxes.h_limit(21)

    coil = Coil(
        diameter / 2,
        length,
        depth,
        turns,
        layers,
        height,
        tilt,
        omega=2e6 * np.pi * megahertz,
        amperes=amperes / np.sqrt(2),
        conductor=~floor.is_(WOOD),
        steel=floor.is_(ANY),
    )
    far = coil.far_enough(limit)
    edge = coil.edge(limit, far)
    found = norm(*edge[:2]).max(), edge[2].max(), norm(*edge).max()
    pitch = coil.pitch_share(found[0])
    reach, top, radius = ((MARGIN + minimum(pitch, 0.03)) * one for one in found)

    site = draw(coil, edge, reach, top, radius)
    x, z = where(site.probe.x < 0, -1, 1) * site.at[0], site.at[1]
    clear = (norm(x, z - height) > 2 * coil.size) & (z >= 0)
    probed = where(clear, coil.strength(x, 0 * x, z), np.nan)

    unchosen = (megahertz > 0.1001) & (limit >= 21) & (limit <= 21.5)  # 27 µT as well
    hugging = (radius < 1.4 * coil.size) | (minimum(reach, top) < far / 6)
    hugging |= reach < maximum(1.6 * coil.radius, 0.55 * coil.size)
    hugging |= top < 1.3 * coil.radius * sin(tilt)
    exposed = (
        floor.is_(CONDUCTOR) & (reach > 2 * height) & (coil.sideways(reach) > 0.15 * limit)
    )
    # An upright lead's field is at right angles to the coil's. A level run's need not be.
    leaking = coil.earth_lead(earth, reach) > where(earth > height, 0.1, 0.4) * limit
    sizes = [diameter, length, depth, height, turns, layers, tilt, earth]
    return Explorer(
        site,
        controls=[floor, core, *sizes, megahertz, amperes, resonance, limit, site.probe],
        readouts=[
            Readout("Reach of H, from the centre", reach, "m", up=True),
            Readout("Top of the region", height + top, "m", up=True),
            Readout("Farthest point, from the centre", radius, "m", up=True),
            Readout(
                "RMS H at the probe", probed, "A/m", unknown="too near, or under the floor"
            ),
            Readout("Reach of E", reach, words={np.inf: "not computed, and may be wider"}),
        ],
        refusals=[
            (unchosen, "This limit holds up to 100 kHz. Enter the one for your frequency."),
            *no_such_coil(coil),
            *not_equal_loops(coil, core, 2e6 * np.pi * resonance),
            (~far.known, "The region may reach past λ/π. Use the workbench."),
            (hugging, HUGGING),
            (
                pitch > 0.07,
                f"So open a helix is not a stack of loops at this distance. {MODEL}",
            ),
            (
                exposed,
                "This floor cancels the turns, but not their pitch. Choose any floor.",
            ),
            ((earth > 0) & leaking, f"The current to earth adds too much field. {MODEL}"),
        ],
        cautions=[
            (floor.is_(CONDUCTOR), "No floor is perfect. For safety, choose any floor."),
            (earth > height, "A lead that leaves this region has a region of its own."),
        ],
        headline=True,
        alt="A side view of a coil above a floor, with the region in which H is above its limit.",
    )
