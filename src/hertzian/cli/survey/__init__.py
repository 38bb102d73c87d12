"""How far from a NEC model its field exceeds a limit. A number with no unit is in V/m, A/m,
V, W, Hz, m or s."""

import argparse
import json
import math
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hertzian import Soil
from hertzian.cli import units
from hertzian.cli.console import say
from hertzian.cli.survey import plot, table
from hertzian.cli.survey.table import DISTANCES, FIELDS, Report
from hertzian.physics.checks import collected
from hertzian.physics.keepout import locate
from hertzian.physics.nec import Model, read_models
from hertzian.printing import hertz

QUIET = 2  # seconds that a sweep may take before it shows progress
SLOW = 10  # seconds still to go, above which it says how many


def add_options(parser: argparse.ArgumentParser) -> None:
    def positive(unit: str) -> Any:
        return units.quantity(
            unit, 1e-12, 1e12, f"positive, from 1e-12{unit} to 1e12{unit}"
        )

    add, drive = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    add(
        "listing",
        metavar="MODEL",
        help="a .nec deck, which nec2c will run; or the output of nec2c or NEC-2",
    )
    add("--e-limit", type=positive("V/m"), help="RMS, such as 28V/m")
    add(
        "--h-limit", type=positive("A/m"), help="RMS, such as 0.073A/m; give either or both"
    )
    drive("--voltage", type=positive("V"), help="scale to this peak voltage, such as 5kV")
    drive("--power", type=positive("W"), help="or to this input power, such as 100W")
    add("--frequency", type=positive("Hz"), help="pick one from a sweep (default: all)")
    seconds = units.quantity("s", 1e-3, 1e6, "from 1ms to 1e6s")
    height = units.quantity("m", -1e12, 1e12, "a height, such as 2m")
    add("--below", type=height, help="count only points up to this height, such as 2m")
    add(
        "--timeout",
        type=seconds,
        default=300,
        help="for nec2c to run a deck (default: 300s)",
    )
    add("--json", action="store_true", help="print JSON")
    add("--plot", metavar="FILE", type=Path, help="draw maps in a .png, .svg or .pdf file")


def run(options: argparse.Namespace) -> None:
    """Print the survey, and then draw it, so that a plot that fails loses nothing."""
    if options.e_limit is None and options.h_limit is None:
        raise ValueError("give --e-limit, --h-limit or both, such as --e-limit 28V/m")
    try:
        with collected() as doubts:
            models = read_models(options.listing, options.timeout, options.frequency)
            models = _pick(models, options.frequency)
    except OSError as error:
        raise ValueError(f"cannot read {options.listing}: {error.strerror}") from None
    if options.plot:
        plot.check(options.plot, Path(options.listing))
    scales = [_scale(model, options.voltage, options.power) for model in models]

    if (options.below or 0) < 0 and any(model.solution.ground for model in models):
        raise ValueError("--below is a height above the floor, and cannot be negative")
    asked = {
        "listing": options.listing,
        "e_limit_rms_v_per_m": options.e_limit,
        "h_limit_rms_a_per_m": options.h_limit,
        "below_m": options.below,
    }
    solutions: list[Report] = []
    widest = None
    for model, scale in zip(_progress(models), scales, strict=True):
        with collected() as more:
            antenna, reasons = model.build(scale)
            found, places = locate(antenna, options.e_limit, options.h_limit, options.below)
        soil = antenna.ground if isinstance(antenna.ground, Soil) else None
        solution: Report = {
            "frequency_hz": model.frequency,
            "ground": antenna.ground is True,
            "soil": soil
            and {
                "permittivity": soil.permittivity,
                "conductivity_s_per_m": soil.conductivity,
            },
            "scattered_only": bool(model.solution.incident),
            "scale": scale,
            "voltage_peak_v": model.voltage and model.voltage * scale,
            "input_power_w": model.power and model.power * scale**2,
        }
        for name, extent in zip(FIELDS, found, strict=True):
            solution[name] = extent and {"exceeded": extent.radius > 0} | {
                f"{key}_m": value for key, value in extent._asdict().items()
            }
        if not options.json:
            _wipe()
            head = [] if solutions else table.head(asked, models, scales)
            say("\n".join(head + table.rows(asked, solution)))
        solutions.append(solution | {"warnings": reasons + more})
        reach = max(extent.reach for extent in found if extent)
        if widest is None or reach > widest[0]:
            widest = reach, solutions[-1], antenna, found, places

    report = asked | {
        **_envelope([one[name] for one in solutions for name in FIELDS]),
        "warnings": doubts + _grouped(solutions),
        "solutions": solutions,
    }
    say(
        json.dumps(report, indent=2, allow_nan=False)
        if options.json
        else table.verdict(report)
    )
    if options.plot and widest:
        plot.save(options.plot, report, *widest[1:])


def _pick(models: list[Model], frequency: float | None) -> list[Model]:
    if frequency is None:
        return models
    known = sorted({model.frequency for model in models}, key=lambda f: abs(f - frequency))
    if abs(known[0] - frequency) > 1e-4 * frequency:  # a listing prints five digits
        some = ", ".join(map(hertz, sorted(known[:5])))
        raise ValueError(
            f"--frequency {hertz(frequency)} is not in the listing; "
            f"{'the nearest are' if len(known) > 5 else 'it has'} {some}"
        )
    return [model for model in models if model.frequency == known[0]]


def _scale(model: Model, voltage: float | None, power: float | None) -> float:
    """What to multiply the listing's currents by."""
    if voltage is None and power is None:
        return 1.0
    remedy = "leave it out, and set the drive in the deck"
    if model.solution.incident:
        reason = f"is driven by a {model.solution.incident}"
    elif voltage and model.voltage:
        return voltage / model.voltage
    elif power and model.power:
        return math.sqrt(power / model.power)
    elif voltage:
        reason = (
            f"has {model.sources} sources"
            if model.sources != 1
            else "shows no feed voltage"
        )
        remedy = "give the total --power, or set each drive in the deck"
    else:
        reason = "shows no positive input power"
    option = "--voltage" if voltage else "--power"
    raise ValueError(
        f"{option} cannot scale the model at {hertz(model.frequency)}, "
        f"which {reason}; {remedy}"
    )


def _progress(models: list[Model]) -> Iterator[Model]:
    start, live = time.monotonic(), sys.stderr.isatty()
    for done, model in enumerate(models):
        spent = time.monotonic() - start
        if len(models) > 1 and (live or spent >= QUIET):
            line = f"Solution {done + 1} of {len(models)}, at {hertz(model.frequency)}"
            if done and (left := spent / done * (len(models) - done)) > SLOW:
                line += f"; about {left:.0f} s to go (--frequency picks one)"
            _wipe()
            say(line, sys.stderr, end="\r" if live else "\n")
        yield model
    _wipe()


def _wipe() -> None:
    """Clear a terminal's line of progress."""
    if sys.stderr.isatty():
        say(" " * 79, sys.stderr, end="\r")


def _envelope(extents: list[Report | None]) -> Report:
    """The distances that cover every field and solution."""
    over = [extent for extent in extents if extent and extent["exceeded"]]
    most = {key: max((extent[key] for extent in over), default=0.0) for key in DISTANCES}
    return {"exceeded": bool(over)} | most


def _grouped(solutions: list[Report]) -> list[str]:
    """Each warning once, with its frequencies unless it holds for all."""
    where: dict[str, list[str]] = {}
    for one in solutions:
        for text in one["warnings"]:
            where.setdefault(text, []).append(hertz(one["frequency_hz"]))
    return [
        text if len(at) == len(solutions) else f"at {', '.join(at)}: {text}"
        for text, at in where.items()
    ]
