"""Side and plan maps of a keep-out region, for a report."""

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.contour import QuadContourSet
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.patches import Circle

from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import AccuracyWarning, Array
from hertzian.physics.constants import C
from hertzian.physics.keepout import KeepOut
from hertzian.physics.soil.medium import Soil
from hertzian.printing import up
from hertzian.translation.words import phrase
from hertzian.views.engine.lettering import letter, wrapped
from hertzian.views.engine.style import INK

FIELDS = (("E", "V/m", INK["electric"]), ("H", "A/m", INK["magnetic"]))
BANDS = np.array([0.1, 0.2, 0.5, 1, 2, 5, 10])  # times the limit
BELOW = ("white", "#f5f5f5", "#eaeaea", "#dadada")
BARRIER: dict[str, Any] = {"color": INK["exact"], "linestyle": (0, (5, 3)), "linewidth": 1}
CUT: dict[str, Any] = {"color": "#555555", "linestyle": ":", "linewidth": 0.8}
HEIGHT: dict[str, Any] = {"color": INK["radiation"], "linewidth": 1.4, "zorder": 2.6}
WIRE: dict[str, Any] = {"color": "black", "linewidth": 1.2}
LABEL: dict[str, Any] = {
    "fontsize": 9,
    "bbox": {"fc": "white", "ec": "none", "pad": 1.5, "alpha": 0.9},
}
UP = np.array([0.0, 0, 1])


class Region(NamedTuple):
    """Where one field is above its limit."""

    field: int  # 0 for E, and 1 for H
    limit: float
    places: Array  # the points that set the radius, reach and top; NaN if there are none
    reach: float
    top: float


def regions_of(
    found: KeepOut, places: Array, limits: Sequence[float | None]
) -> list[Region]:
    """One for each limit that was given, from what `locate` gives."""
    return [
        Region(i, limit, places[i], extent.reach, extent.top)
        for i, (extent, limit) in enumerate(zip(found, limits, strict=True))
        if extent and limit
    ]


class Section(NamedTuple):
    """The plane origin + a·axes[0] + b·axes[1]."""

    origin: Array
    axes: Array

    def grid(self, middle: Array, half: float, count: int, floor: bool) -> Array:
        low = middle - half
        if floor and self.axes[1, 2]:
            low[1] = max(low[1], 0)
        a, b = np.linspace(low, middle + half, count).T
        return self.origin + np.stack(np.meshgrid(a, b), axis=-1) @ self.axes


def survey_figure(
    antenna: Antenna,
    regions: Sequence[Region],
    title: str,
    doubts: Sequence[str],
    below: float | None = None,
) -> Figure:
    """A row for each region: two sections through the point at which it reaches farthest."""
    notes = [
        line
        for text in doubts[:4]
        for line in wrapped(phrase("Warning: {text}", text=text), 135)
    ]
    notes += [phrase("There are {count} more warnings.", count=len(doubts) - 4)] * (
        len(doubts) > 4
    )
    heights = [3.9 * len(regions) + 0.4, 0.35 + 0.17 * len(notes)]
    # A map passes through nulls, where the fields' relative accuracy does not matter.
    quiet = warnings.catch_warnings(action="ignore", category=AccuracyWarning)
    with (
        quiet,
        mpl.rc_context({"font.size": 10, "axes.titlesize": 10, "legend.fontsize": 9}),
    ):
        figure = Figure((9.4, sum(heights)), layout=ConstrainedLayoutEngine(h_pad=0.06))
        maps, foot = figure.subfigures(2, squeeze=False, height_ratios=heights).flat
        for row, region in zip(
            maps.subplots(len(regions), 2, squeeze=False), regions, strict=True
        ):
            symbol, unit, ink = FIELDS[region.field]
            bar = maps.colorbar(
                _row(row[0], row[1], antenna, region, below),
                ax=row,
                shrink=0.9,
                aspect=25,
                pad=0.02,
            )
            bar.set_ticks(np.log(BANDS), labels=[f"{x:g}" for x in BANDS * region.limit])
            bar.set_label(phrase("{field} ({unit} RMS)", field=symbol, unit=unit))
            bar.ax.axhline(0, color=_tint(ink, 1.3), linewidth=3)
        keys = {
            phrase("the limit, in this section"): Line2D(
                [], [], color=_tint(FIELDS[regions[0].field][2], 1.3), linewidth=2
            ),
            phrase("reach and top, in any direction"): Line2D([], [], **BARRIER),
            phrase("wires, projected"): Line2D([], [], **WIRE),
            phrase("the other section"): Line2D([], [], **CUT),
        }
        if below is not None:
            keys[f"z = {below:g} m"] = Line2D([], [], **HEIGHT)
        if isinstance(antenna.ground, Soil):
            soil = antenna.ground.permittivity, antenna.ground.conductivity
            title += phrase(
                ",\nover soil of permittivity {er:g} and {sigma:g} S/m",
                er=soil[0],
                sigma=soil[1],
            )
        maps.suptitle(title, fontweight="bold", parse_math=False, wrap=True)
        foot.legend(
            keys.values(), keys, loc="upper center", ncols=5, frameon=False, borderaxespad=0
        )
        foot.text(
            0.02,
            0.06,
            "\n".join(notes),
            fontsize=9,
            color="#a11212",
            va="bottom",
            parse_math=False,
        )
    letter(figure)
    return figure


def _tint(ink: str, strength: float) -> tuple[float, float, float]:
    """White at 0, the ink at 1, and black at 2."""
    r, g, b = (float(np.interp(strength, [0, 1, 2], [1, x, 0])) for x in to_rgb(ink))
    return r, g, b


def _excess(antenna: Antenna, region: Region, points: Array) -> Array:
    fields = antenna.fields(points, 0.01)
    peak = np.linalg.norm([fields.e, fields.h][region.field], axis=-1)
    return np.nan_to_num(peak / np.sqrt(2) / region.limit, nan=BANDS[-1] + 1)


def _sections(
    antenna: Antenna, region: Region, middle: Array, highest: float
) -> tuple[Section, Section]:
    """Planes through the point of greatest reach, or rounder ones that reach as far."""
    x, y, z = (
        region.places[1] if region.reach else np.minimum(middle, [np.inf, np.inf, highest])
    )
    rho = np.hypot(x, y) - 0.01 * np.hypot(x - middle[0], y - middle[1])
    azimuth = np.arctan2(y, x)
    heights = [h for h in (0, middle[2], round(z, 1), round(z, 2), z) if h <= highest]
    turns = np.radians([0, 90, 180, 270, 5 * round(np.degrees(azimuth) / 5)])
    tries = [(a, h) for a in (*turns, azimuth) for h in heights]
    points = np.array([[rho * np.cos(a), rho * np.sin(a), h] for a, h in tries])
    good = np.flatnonzero(_excess(antenna, region, points) > 1)
    azimuth, z = tries[good[0] if len(good) and region.reach else -1]
    azimuth = round(azimuth / np.pi, 12) % 1 * np.pi
    across = np.array([np.cos(azimuth), np.sin(azimuth), 0])
    return Section(0 * UP, np.array([across, UP])), Section(z * UP, np.eye(3)[:2])


def _window(points: Array, sections: Sequence[Section], floor: bool) -> tuple[Array, float]:
    """The middle of each map, and the half width that they share."""
    flat = np.array([points @ section.axes.T for section in sections])
    low, high = flat.min(axis=1), flat.max(axis=1)
    if floor and low[0, 1] < (high - low).max():
        low[0, 1] = 0
    half, middles = 0.62 * (high - low).max(), (low + high) / 2
    if floor:
        middles[0, 1] = max(middles[0, 1], 0.92 * half)
    return middles, half


def _frame(
    antenna: Antenna, region: Region, ends: Array, sections: Sequence[Section]
) -> tuple[Array, float]:
    """The window that holds the wires, and as much of the region as the sections cut."""
    known = np.r_[ends.reshape(-1, 3), region.places[~np.isnan(region.places[:, 0])]]
    for _ in range(3):
        middles, half = _window(known, sections, bool(antenna.ground))
        pairs = zip(sections, middles, strict=True)
        rough = np.array(
            [one.grid(at, 1.6 * half, 24, bool(antenna.ground)) for one, at in pairs]
        )
        known = np.r_[known, rough[_excess(antenna, region, rough) > 1]]
    return _window(known, sections, bool(antenna.ground))


def _row(
    side: Axes, plan: Axes, antenna: Antenna, region: Region, below: float | None
) -> QuadContourSet:
    ends = antenna._ends
    low, high = ends.min(axis=(0, 1)), ends.max(axis=(0, 1))
    sections = _sections(
        antenna, region, (low + high) / 2, np.inf if below is None else below
    )
    middles, half = _frame(antenna, region, ends, sections)
    size = np.linalg.norm(high - low * [1, 1, not antenna.ground]) * (
        1 + bool(antenna.ground)
    )
    count = int(np.clip(12 * min(2 * half, 3 * size) * antenna.frequency / C, 120, 360))

    ink = FIELDS[region.field][2]
    colours = [*BELOW, *(_tint(ink, strength) for strength in (0.3, 0.48, 0.66, 0.85))]
    for ax, section, middle in zip((side, plan), sections, middles, strict=True):
        points = section.grid(middle, half, count, bool(antenna.ground))
        a, b = np.moveaxis(points @ section.axes.T, -1, 0)
        # The inside of a wire does not count.
        most = 1e3 if region.reach or below is not None else 0.99
        level = np.log(_excess(antenna, region, points).clip(1e-3, most))
        shading = ax.contourf(a, b, level, np.log(BANDS), colors=colours, extend="both")
        if level.min() < 0 < level.max():
            ax.contour(a, b, level, [0], colors=[_tint(ink, 1.3)], linewidths=2)
        wires = ends @ section.axes.T
        ax.add_collection(LineCollection(list(wires), capstyle="round", zorder=3, **WIRE))
        end_on = wires[np.ptp(wires, axis=1).max(axis=1) < 1e-6 * half, 0]
        ax.plot(*end_on.T, ".", color="black", markersize=5)
        across, along = middle[:, None] + [-half, half]
        ax.set(xlim=across, ylim=along, aspect=1)
    if antenna.ground:
        hatch = "////" if antenna.ground is True else "...."
        side.axhspan(-half, 0, fc="white", ec=INK["guide"], hatch=hatch, zorder=2.5)
    _label(side, plan, region, sections, half, below)
    return shading


def _label(
    side: Axes,
    plan: Axes,
    region: Region,
    sections: Sequence[Section],
    half: float,
    below: float | None,
) -> None:
    symbol, unit, _ = FIELDS[region.field]
    (x, y, _), z = sections[0].axes[0], sections[1].origin[2]
    degrees = round(np.degrees(np.arctan2(y, x)), 1)
    along = {0: "x", 90: "y"}.get(degrees, phrase("along {angle:g}° from x", angle=degrees))
    limit = f"{region.limit:g} {unit}"
    verdict = phrase("{field} nowhere above {limit}", field=symbol, limit=limit)
    if region.reach:
        verdict = phrase("{field} above {limit}", field=symbol, limit=limit)
    if below is not None:
        verdict = phrase("{verdict}, up to {height:g} m", verdict=verdict, height=below)
    side.set_title(phrase("{verdict}: side", verdict=verdict))
    if below is not None:  # what is higher is shown, but paler
        side.axhspan(below, below + 1e3 * half, fc="white", alpha=0.55, lw=0, zorder=2.4)
        side.axhline(below, **HEIGHT)
    side.set(xlabel=f"{along} (m)", ylabel="z (m)")
    title = phrase(
        "Plan at z = {height:g} m", height=round(z, 3 - int(np.floor(np.log10(half)))) + 0
    )
    plan.set(title=title, xlabel="x (m)", ylabel="y (m)")
    side.axhline(z, **CUT)
    plan.axline((0, 0), (x, y), **CUT)
    if region.reach:
        reach, top = region.reach, region.top
        bottom = side.get_ylim()[0]
        side.plot([-reach, -reach, reach, reach], [bottom, top, top, bottom], **BARRIER)
        plan.add_patch(Circle((0, 0), reach, fill=False, zorder=2.5, **BARRIER))
        plan.set_title(phrase("{plan}; reach {reach} m", plan=title, reach=up(reach)))
        place = float(np.mean(side.get_xlim())), top + 0.035 * half
        if below is None or top < below:
            side.text(
                *place,
                phrase("top {top} m", top=up(top)),
                ha="center",
                va="bottom",
                **LABEL,
            )
