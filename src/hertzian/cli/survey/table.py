"""A survey as text."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hertzian.physics.nec import Model
from hertzian.printing import floor, hertz, up

Report = dict[str, Any]
FIELDS = {
    "electric": ("E", "e_limit_rms_v_per_m", "V/m"),
    "magnetic": ("H", "h_limit_rms_a_per_m", "A/m"),
}
DISTANCES = ("reach_m", "top_m", "radius_m")


ROW = "{:<13}{:>10}{:>11}{:>7}{:>11}{:>11}{:>12}".format


def _asked(report: Report) -> dict[str, tuple[str, str, str]]:
    return {name: about for name, about in FIELDS.items() if report[about[1]]}


def head(report: Report, models: Sequence[Model], scales: Sequence[float]) -> list[str]:
    limits = (f"{x} {report[key]:g} {unit}" for x, key, unit in _asked(report).values())
    grounds = sorted({floor(model.solution.floor.ground) for model in models})
    grounds = grounds if len(grounds) < 4 else ["over several soils"]
    kind, below = "Deck" if models[0].ran else "Listing", report["below_m"]
    names = (
        "Frequency",
        "Peak (V)",
        "Power (W)",
        "Field",
        "Reach (m)",
        "Top (m)",
        "Radius (m)",
    )
    return [
        f"{kind:11}{Path(report['listing']).name}, {' and '.join(grounds)}",
        f"Limits     {' and '.join(limits)}, RMS"
        + ("" if below is None else f", up to z = {below:g} m"),
        f"Drive      {'as in' if set(scales) == {1} else 'scaled from'} the {kind.lower()}",
        "",
        ROW(*names),
    ]


def rows(report: Report, one: Report) -> list[str]:
    drive, lines = (one["voltage_peak_v"], one["input_power_w"]), []
    lead = [hertz(one["frequency_hz"]), *(f"{x:.4g}" if x else "-" for x in drive)]
    below = report["below_m"]
    where = "outside the wires" if below is None else f"up to z = {below:g} m"
    for name, (symbol, *_) in _asked(report).items():
        if one[name]["exceeded"]:
            reach, top, radius = (up(one[name][key]) for key in DISTANCES)
            if below is not None and one[name]["top_m"] >= below:
                top = f">= {below:g}"  # the survey ends there, and the region may not
            lines.append(ROW(*lead, symbol, reach, top, radius))
        else:
            start = ROW(*lead, symbol, "", "", "").rstrip()
            lines.append(f"{start}  within the limit {where}")
        lead = ["", "", ""]
    return lines


def verdict(report: Report) -> str:
    solutions, asked = report["solutions"], [about[0] for about in _asked(report).values()]
    met = "Both limits are met" if len(asked) == 2 else f"The limit on {asked[0]} is met"
    where = "everywhere outside the wires"
    if report["exceeded"]:
        reach, top = up(report["reach_m"]), up(report["top_m"])
        where = f"beyond {reach} m from the z axis, and above z = {top} m"
    if (below := report["below_m"]) is not None:
        where = f"{where.partition(', and')[0]}, up to z = {below:g} m. Nothing higher was surveyed"
    if scattered := any(one["scattered_only"] for one in solutions):
        met, where = "No verdict: the incident field", "is not in these figures"
    lines = ["", f"{met} {where}."]
    if report["warnings"] and not scattered:
        lines.append("But that may be wrong:")
    wrap = textwrap.TextWrapper(88, subsequent_indent="  ", break_long_words=False).fill
    return "\n".join(lines + [wrap(f"Warning: {text}") for text in report["warnings"]])
