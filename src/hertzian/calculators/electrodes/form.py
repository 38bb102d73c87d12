"""The electrode calculator's boxes, refusals and map."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

import numpy as np

from hertzian.calculators import boxes
from hertzian.calculators.electrodes.model import Edge, Hardware
from hertzian.calculators.electrodes.tables import (
    DISC,
    EARTHED,
    FLOATING,
    KINDS,
    RANGES,
    TOROID,
)
from hertzian.physics.electrodes.source import LARGEST
from hertzian.views.engine.controls import Choice, Number, Toggle
from hertzian.views.engine.explorer import Explorer, Notice
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, as_signal, join, maximum, where
from hertzian.views.sitemap import SiteMap

MOST_RISE = 0.02  # of the current, above its static value
MARGIN = 1.03  # on every distance, for that and for the errors of the tables
# Each size's label, its value in metres when the form opens, and the families that have it.
SIZES: list[tuple[str, float, Sequence[str]]] = [
    ("Live diameter", 0.4, KINDS),
    ("Lower diameter", 0.6, [EARTHED, FLOATING]),
    ("Thickness", 0.02, KINDS),
    ("Gap", 0.05, [EARTHED, FLOATING]),
    ("Clear height", 0.79, [EARTHED, DISC, TOROID]),
    ("Lead diameter", 0.01, [DISC, TOROID]),
]

SPREAD = "The lower plate must be from half to three times as wide as the upper."
THICK = "The thickness must be from 0.8 to 30 % of the plates' mean diameter."
GAP = "The gap must be from 0.8 % of the plates' mean diameter to half the live one."
HIGH = "The height must be from 2 % of the diameter to ten times it."
LEAD = (
    "The lead is too thick or too thin: lead/diameter + lead/height must be 0.002 to 0.28."
)
LOW = (
    "The height must be from 5 % of the plates' mean diameter to ten times it. An earthed "
    "plate that lies on the floor is part of the floor: pick a single plate."
)
OUT_OF_RANGE = {
    EARTHED: [SPREAD, THICK, GAP, LOW],
    FLOATING: [SPREAD, THICK, GAP],
    DISC: ["The thickness must be from 0.8 to 100 % of the diameter.", HIGH, LEAD],
    TOROID: [
        "The tube's thickness must be from 5 to 35 % of the diameter.",
        "The height must be from half the diameter to ten times it.",
        LEAD,
    ],
}
NEAR, INSIDE = "too near the metal", "inside the barrier"
TOO_FAR = "The region reaches thousands of times the hardware's size. Check the limits."
TOO_NEAR = "The region ends too near the metal for these tables. Use keep_out in Python."
NOT_STATIC = (
    "At this frequency the leads' inductance may raise the field, and this calculator knows "
    "only static charge. Use the workbench."
)
STATIC = "Static charge alone can give far too short a distance. Place no barrier by it."
OPEN = "The gap is so wide that the feed's own charge counts. Use the workbench."
BARE = (
    "The wire across so thin or so low a toroid holds charge of its own. Enter the toroid as "
    "a plate, which errs on the safe side."
)

AIR, INSET = "only air", "work; voltage on the plates"
LOADS = {
    "work; voltage at the generator": "The work's current can raise the plates' voltage far "
    "above the generator's. Measure the voltage between the plates' rims, and enter that.",
    "work that comes near the rim": "Work within a gap's width of the rim changes the stray "
    "field, and these tables are for air. Measure the field.",
}
NO_ROOM = (
    "Work is allowed only between two plates, a gap's width inside their rims. Measure."
)
ONLY_INSET = (
    "The work must stay a gap's width inside both rims. Give the voltage between them."
)
STRAIGHT, ROUND = "straight, on the axis", "round a frame, or from one side"
FRAME = (
    "Such a feed is a loop, whose field can reach several times as far as the electrodes'. "
    "Model the machine with its frame on the workbench, or measure."
)


def not_modelled(hardware: Hardware, between: Choice, feed: Choice) -> list[Notice]:
    """Machines whose currents are not those of the tables."""
    upper, lower, _, gap, _, _ = hardware.sizes
    room = hardware.pair & (upper > 2 * gap) & (lower > 2 * gap)
    return [
        (feed.is_(ROUND), FRAME),
        (~between.is_(AIR) & ~room, NO_ROOM),
        *((between.is_(load), why) for load, why in LOADS.items()),
    ]


def exposed_wires(hardware: Hardware) -> list[Notice]:
    """The tables put no charge on the wire across a gap, or across a toroid."""
    upper, _, thickness, gap, height, _ = hardware.sizes
    bare = (thickness < 0.0499 * upper) | (height < 0.499 * upper)
    return [
        (hardware.pair & (gap > upper / 2), OPEN),
        (hardware.kind.is_(TOROID) & bare, BARE),
    ]


def out_of_range(hardware: Hardware) -> list[Notice]:
    found: dict[str, list[Signal]] = {}
    for one in hardware.layouts:
        each = zip(one.proportions, RANGES[one.kind], OUT_OF_RANGE[one.kind], strict=True)
        for ratio, (low, high, _), why in each:
            within = (ratio >= 0.999 * low) & (ratio <= 1.001 * high)
            found.setdefault(why, []).append(hardware.kind.is_(one.kind) & ~within)
    return [(reduce(or_, tests), why) for why, tests in found.items()]


def both_sides(edge: Edge, rays: int) -> tuple[Signal, Signal]:
    back = np.arange(rays)[::-1]
    return join(edge.rho, -edge.rho[back]), join(edge.z, edge.z[back])


def draw_metal(site: SiteMap, hardware: Hardware) -> None:
    """Points are complex here: x + jz."""
    upper, lower, thickness, _, _, lead = hardware.sizes
    turn = np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 9))
    ring, side = np.r_[turn, -turn, turn[0]], np.repeat([1, -1, 1], [9, 9, 1])
    rim, off = thickness / 2 * ring, (hardware.depth - thickness) / 2
    live = rim + (upper - thickness) / 2 * where(hardware.kind.is_(TOROID), 1, side)
    back = where(hardware.pair, rim + (lower - thickness) / 2 * side, np.nan)
    x, z = join(live.real, np.nan, -live.real), join(live.imag, np.nan, live.imag)
    site.shape(x, z + hardware.middle + off, ink="electric", width=1.2, fill=1)
    site.shape(back.real, back.imag + hardware.middle - off, width=1.2, fill=1)
    foot, head = where(hardware.floor, 0, -off), hardware.middle + off
    x = where(hardware.pair, 0, lead) * [-0.5, -0.5, 0.5, 0.5]
    site.shape(x, join(foot, head, head, foot), width=0.8, fill=1)


def build(
    kind: Choice,
    sizes: list[Number],
    metres: list[Signal],
    megahertz: Number,
    guard: Toggle | None = None,
) -> Explorer:
    """With `guard` off, it gives what `Electrodes` does, even where that is not the truth."""
    between = Choice("Between the plates", [AIR, INSET, *LOADS])
    feed = Choice("The feed runs", [STRAIGHT, ROUND])
    kilovolts, limits = boxes.kilovolts(5), [boxes.e_limit(28), boxes.h_limit(0.073)]
    guarded = guard or as_signal(1)
    hardware = Hardware(kind, metres, 2e6 * np.pi * megahertz)
    # The tables of floating plates have no floor. Its image can double their field.
    volts = 1000 * kilovolts * (1 + (guarded & kind.is_(FLOATING)))
    for_e, for_h = hardware.edges(volts, *limits)
    e, h, either = (hardware.along_rays(r) for r in (for_e, for_h, maximum(for_e, for_h)))
    reach, top, fan = either.rho.max(), either.z.max(), hardware.fan

    site = SiteMap(MARGIN * reach, MARGIN * top, MARGIN * either.z.min(), hardware.floor)
    site.fill(*site.place(*both_sides(either, fan.rays)), "keep out", opacity=0.14)
    for edge, name, ink, style in [(e, "E", "electric", "-"), (h, "H", "magnetic", "-.")]:
        x, z = both_sides(edge, fan.rays)
        x = where(edge.rho.max() > 1.001 * hardware.clearance, x, np.nan)
        site.shape(x, z, f"edge for {name}", ink, style, width=1.5)
    draw_metal(site, hardware)
    site.finish()

    def distance(label: str, found: Signal, least: Signal, near: str) -> Readout:
        known = where(found > 1.001 * least, MARGIN * found, np.nan)
        return Readout(label, known, "m", up=True, unknown=near)

    probed = [
        where(hardware.too_near(*site.at), np.nan, volts * field)
        for field in hardware.rms(*site.at)
    ]
    not_static = (hardware.rise > MOST_RISE) | (hardware.wavelengths > LARGEST)
    farthest = fan.nearest * fan.growth ** (fan.steps - 3)
    numbers = [*sizes, kilovolts, megahertz, *limits]
    return Explorer(
        site,
        controls=[kind, *numbers, *([guard] if guard else []), between, feed, site.probe],
        readouts=[
            distance("Barrier, from the axis", reach, hardware.clearance, NEAR),
            distance("Reach of E", e.rho.max(), hardware.clearance, INSIDE),
            distance("Reach of H", h.rho.max(), hardware.clearance, INSIDE),
            distance("Top of the region", top, hardware.middle + hardware.clearance, NEAR),
            Readout("RMS E at the probe", probed[0], "V/m", unknown=NEAR),
            Readout("RMS H at the probe", probed[1], "A/m", unknown=NEAR),
        ],
        refusals=[
            *not_modelled(hardware, between, feed),
            *out_of_range(hardware),
            *((guarded & test, why) for test, why in exposed_wires(hardware)),
            (guarded & not_static | (hardware.wavelengths > 0.2), NOT_STATIC),
            (~(reach < farthest), TOO_FAR),
            (reach <= 1.001 * hardware.clearance, TOO_NEAR),
        ],
        cautions=[(between.is_(INSET), ONLY_INSET), *([(~guard, STATIC)] if guard else [])],
        headline=True,
        alt="A side view of the electrodes, the floor and a person, with the regions in which "
        "the electric and magnetic fields are above their limits.",
    )


def electrode_calculator() -> Explorer:
    """The keep-out region of round electrodes. It opens on chapter 12's press, at 1 MHz."""
    kind = Choice("Hardware", KINDS)
    sizes = [
        boxes.length(label, start, 0 if "height" in label else 1e-5, (kind, families))
        for label, start, families in SIZES
    ]
    return build(kind, sizes, [*sizes], boxes.megahertz(1))
