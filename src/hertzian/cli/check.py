"""The fields of a thin rod with uniform current at one point, and how far the book's formulas
can be trusted there. It does not cover wide hardware such as plates, or a floor. A number with
no unit is in Hz, m, A or degrees."""

import argparse
import json
import math
from typing import Any

import numpy as np

from hertzian import Dipole, Errors, Fields
from hertzian.cli import units
from hertzian.physics.checks import collected
from hertzian.printing import hertz

Report = dict[str, Any]
LONGEST = 100  # wavelengths
FARTHEST = 1e9  # wavelengths; further out, a float cannot hold the phase
SCOPE = (
    "All this is for a thin rod with uniform current, in empty space. Plates or a",
    "floor change it: see chapters 10 and 12. 'ok' rates a formula, not an exposure.",
)


def add_options(parser: argparse.ArgumentParser) -> None:
    frequency = units.quantity("Hz", 1e-3, 1e18, "positive, from 1mHz to 1e18Hz")
    length = units.quantity("m", 1e-12, 1e12, "positive, from 1e-12m to 1e12m")
    current = units.quantity("A", 1e-30, 1e12, "positive, from 1e-30A to 1e12A")
    angle = units.quantity("degree", 0, 180, "from 0 to 180 degrees")
    span = "a percentage (1%) or a fraction from 1e-8 to 0.99"
    tolerance = units.quantity("", 1e-8, 0.99, span)
    add = parser.add_argument
    add("--frequency", type=frequency, required=True, help="such as 13.56MHz")
    add("--length", type=length, required=True, help="from end to end, such as 50cm")
    add("--distance", type=length, required=True, help="from the centre, such as 1m")
    add("--current", type=current, default=1.0, help="peak, not RMS (default: 1A)")
    add("--angle", type=angle, default=90.0, help="degrees from the axis (default: 90)")
    add("--tolerance", type=tolerance, default=0.01, help="(default: 1%%)")
    add("--json", action="store_true", help="print JSON, with errors as fractions")


def run(options: argparse.Namespace) -> str:
    dipole = Dipole(options.frequency, options.length, options.current)
    for name, limit in [("length", LONGEST), ("distance", FARTHEST)]:
        if (waves := getattr(options, name) / dipole.wavelength) > limit:
            raise ValueError(f"--{name} is {waves:.3g} wavelengths; the limit is {limit:g}")
    with collected() as doubts:
        report = _measure(dipole, options.distance, options.angle, options.tolerance)
    report["warnings"] = doubts[:1]
    return json.dumps(report, indent=2, allow_nan=False) if options.json else _text(report)


def _far_zone(dipole: Dipole) -> float:
    """Beyond this, broadside, E/H is within 2.5 % of η, and E falls as 1/r to 5 %."""
    return max(10 / dipole.wavenumber, 2 * dipole.length**2 / dipole.wavelength)


def _measure(dipole: Dipole, r: float, degrees: float, tolerance: float) -> Report:
    theta = math.radians(min(degrees, 180 - degrees))  # mirrored, so that sin 180° is 0
    exact = dipole.exact_fields(r, theta)
    if np.isnan(exact.e_r):
        raise ValueError("--distance and --angle put the point on the wire itself")

    def sizes(fields: Fields) -> Report:
        return {"e_peak_v_per_m": fields.e_norm, "h_peak_a_per_m": abs(fields.h_phi)}

    def formulas(fields: Fields, errors: Errors) -> Report:
        both = {"e_error": errors.electric, "h_error": errors.magnetic}
        return (
            sizes(fields) | both | {"within_tolerance": bool(np.max(errors) <= tolerance)}
        )

    x, z = dipole.wavenumber * r, complex(dipole.wave_impedance(r))
    beyond = dipole.valid_beyond(tolerance)
    return {
        "frequency_hz": dipole.frequency,
        "length_m": dipole.length,
        "current_peak_a": dipole.current,
        "distance_m": r,
        "angle_deg": degrees,
        "tolerance": tolerance,
        "wavelength_m": dipole.wavelength,
        "kr": x,
        "zone": "near" if x < 1 else "transition" if r < _far_zone(dipole) else "far",
        "exact": sizes(exact),
        "near_formulas": formulas(dipole.fields(r, theta), dipole.error(r, theta)),
        "far_formulas": formulas(dipole.far_fields(r, theta), dipole.far_error(r, theta)),
        "wave_impedance_ohm": abs(z),
        "wave_impedance_deg": float(np.angle(z, deg=True)),
        "valid_beyond_m": beyond if math.isfinite(beyond) else None,
    }


def _text(report: Report) -> str:
    """ASCII only, so that it prints on any console."""

    def row(name: str, part: Report, scale: float = 1) -> str:
        e, h = part["e_peak_v_per_m"] * scale, part["h_peak_a_per_m"] * scale
        line = f"{name:<24}{e:>11.4g}{h:>11.4g}"
        if "e_error" not in part:
            return line
        errors = "".join(f"{100 * part[key]:>9.3g} %" for key in ("e_error", "h_error"))
        return f"{line}{errors}  {'ok' if part['within_tolerance'] else 'too large'}"

    beyond, percent = report["valid_beyond_m"], f"{100 * report['tolerance']:g} %"
    verdict = (
        f"The near formulas hold to {percent} at every angle beyond {beyond:.3g} m."
        if beyond
        else f"The near formulas never hold to {percent} at every angle: the rod is too long."
    )
    dipole = Dipole(report["frequency_hz"], report["length_m"])
    lines = [
        f"Dipole     {hertz(report['frequency_hz'])}, {report['length_m']:g} m long, "
        f"{report['current_peak_a']:g} A peak, uniform current",
        f"Point      {report['distance_m']:g} m from the centre, "
        f"{report['angle_deg']:g} deg from the axis",
        f"Zone       {report['zone']} field: kr = {report['kr']:.3g} "
        f"(kr = 1 at {1 / dipole.wavenumber:.3g} m; far from {_far_zone(dipole):.3g} m)",
        "",
        f"{'':<24}{'E (V/m)':>11}{'H (A/m)':>11}{'E error':>11}{'H error':>11}",
        row("Exact wire, RMS", report["exact"], math.sqrt(0.5)),
        row("Exact wire, peak", report["exact"]),
        row("Near formulas (27)-(29)", report["near_formulas"]),
        row("Far formulas (30)-(32)", report["far_formulas"]),
        "",
        *SCOPE,
        f"Wave impedance {report['wave_impedance_ohm']:.4g} ohm at "
        f"{report['wave_impedance_deg']:.1f} deg, from the near formulas.",
        verdict,
        *(f"Warning: {doubt}" for doubt in report["warnings"]),
    ]
    return "\n".join(lines)
