"""The bound calculator's boxes, refusals and map."""

import numpy as np

from hertzian.calculators import boxes
from hertzian.calculators.bound.model import DISTANCES, LID, WALL, Bound, E, H
from hertzian.views.engine.controls import Choice, Number
from hertzian.views.engine.explorer import Explorer
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, maximum, where
from hertzian.views.sitemap import SiteMap
from hertzian.views.study import cylinder

SETTINGS = FREE, FLOATING, CONCRETE, SINGLE, STRAPPED = (
    "none, floating pair",
    "metal, floating pair",
    "concrete, floating pair",
    "metal, single electrode",
    "metal, earthed pair",
)
EXTRAS = {
    "a coil or loop": "A coil has fields of its own, and can resonate. Use the workbench.",
    "a cable to earth": "Its current runs outside the cylinder. Use the workbench, or measure.",
    "walls or other metal": "They carry currents too, and can resonate. Draw metal on the "
    "workbench. With any other wall, measure.",
    "a dielectric load": "Its polarization is a source that the bound leaves out. Measure.",
    "an earthed centre tap": "Unequal electrodes then draw unequal currents. Use the workbench.",
}
RESONANT = (
    "This may be near resonance, where the current has no simple bound. Use the workbench."
)


def draw(bound: Bound, sides: list[Signal], lids: list[Signal]) -> SiteMap:
    """A cylinder for each field, and the one that holds the hardware."""

    def around(side: Signal, lid: Signal) -> tuple[Signal, Signal, Signal]:
        return bound.width / 2 + side, where(bound.floor, 0, -lid), bound.height + lid

    reach, bottom, top = around(maximum(*sides), maximum(*lids))
    site = SiteMap(reach, top, bottom, bound.floor)
    site.fill(*site.place(*cylinder(reach, bottom, top)), "keep out", opacity=0.14)
    site.shape(*cylinder(*around(sides[E], lids[E])), "bound for E", "electric")
    site.shape(*cylinder(*around(sides[H], lids[H])), "bound for H", "magnetic", "-.")
    hardware = cylinder(bound.width / 2, 0, bound.height)
    site.shape(*hardware, "hardware", width=1.2, fill=0.45)
    site.finish()
    return site


def bound_calculator() -> Explorer:
    """A cylinder outside which both fields are within their limits.

    It opens on chapter 10's earthed structure.
    """
    setting = Choice("Floor and drive", SETTINGS, start=STRAPPED)
    extra = Choice("Also present", ["nothing", *EXTRAS])
    width, height = boxes.length("Width", 0.5, 0.001), boxes.length("Height", 0.75, 0.001)
    vertical = boxes.length("Path, vertically", 0.75, low=0)
    horizontal = boxes.length("Path, horizontally", 0.5, low=0)
    megahertz, kilovolts = boxes.megahertz(13.56), boxes.kilovolts(5)
    picofarads = Number("Capacitance, or 0", 13.5, 0, 1e6, "pF")
    amperes = boxes.amperes("Current, or 0", 0, low=0)
    limits = [boxes.e_limit(28), boxes.h_limit(0.073)]

    to_floor = setting.is_(SINGLE) | setting.is_(STRAPPED)
    bound = Bound(
        width,
        height,
        l_v=maximum(vertical, to_floor * height),  # an earthed path ends on the floor
        l_h=horizontal,
        omega=2e6 * np.pi * megahertz,
        volts=1000 * kilovolts,
        capacitance=1e-12 * picofarads,
        amperes=amperes,
        floor=~setting.is_(FREE),
        metal=to_floor | setting.is_(FLOATING),
        strapped=setting.is_(STRAPPED),
    )
    sides, lids = (
        [bound.clearance(which, face, limits[which]) for which in (E, H)]
        for face in (WALL, LID)
    )
    site = draw(bound, sides, lids)

    def probed(label: str, which: int, unit: str) -> Readout:
        return Readout(label, bound.at(which, *site.at), unit, up=True, unknown="no bound")

    sizes = [width, height, vertical, horizontal]
    drive = [megahertz, kilovolts, picofarads, amperes]
    too_low = ~bound.floor & (vertical < height / 2)
    return Explorer(
        site,
        controls=[setting, extra, *sizes, *drive, *limits, site.probe],
        readouts=[
            Readout("Barrier, from the axis", site.reach, "m", up=True),
            Readout("Reach of E, at most", width / 2 + sides[E], "m", up=True),
            Readout("Reach of H, at most", width / 2 + sides[H], "m", up=True),
            Readout("Top of the region", height + maximum(*lids), "m", up=True),
            probed("RMS E at the probe, at most", E, "V/m"),
            probed("RMS H at the probe, at most", H, "A/m"),
        ],
        refusals=[
            *((extra.is_(name), why) for name, why in EXTRAS.items()),
            (amperes + picofarads <= 0, "Enter the capacitance or the current."),
            (
                horizontal < width / 2,
                "The path must go at least half the width horizontally.",
            ),
            (too_low, "The path must go at least half the height vertically."),
            (maximum(bound.s, bound.s_beyond) > 0.5, RESONANT),
            (maximum(*sides, *lids) > DISTANCES[-1], "The region may reach beyond 100 km."),
        ],
        cautions=[
            (amperes > 0, "If you change the voltage or frequency, change the current too.")
        ],
        headline=True,
        alt="The hardware's cylinder on the floor, inside two larger cylinders beyond which E "
        "and H are within their limits, and a person at the barrier.",
    )
