"""Parse the text of a NEC-2 output listing, from nec2c or from the Fortran program."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hertzian.physics.checks import Array

# Fortran's columns have no gaps, so each number is recognised by its count of decimals.
INTEGER = r" *(-?\d{1,5})"
FIXED = r" *(-?\d*\.\d{4,5})"
FIXED_4 = r" *(-?\d*\.\d{4})"
SCIENTIFIC = r" *(-?\d?\.\d{4}(?:E[-+]\d{2,3}|[-+]\d{3}))"
SEGMENT_ROW = re.compile(INTEGER + FIXED * 7 + r" *(-?\d+)(?= |-|$)" * 4 + " *$")
CURRENT_ROW = re.compile(
    r" *(\d+) +-?\d+" + FIXED_4 * 3 + FIXED + SCIENTIFIC * 3 + r" *-?\d*\.\d{3} *$"
)
ROW = re.compile(r" *(\d+|\*+)[ -]")
HEADING = re.compile(r"\s*-[- ]{3,}([A-Z][A-Z ]*[A-Z]) *-[- ]{3,}$")
QUANTITY = re.compile(r" *(FREQUENCY|WAVELENGTH|RADIATED POWER) *[:=] *(-?[\d.]+E[-+]\d+)")
END = re.compile(r".*DATA CARD N[Oo][.:] *\d+ +EN\b| *(TOTAL )?RUN TIME")
DECK = re.compile(r"^\s*(GW|GA|GH|GE|SP|SM)[\s,]*[-\d]", re.MULTILINE | re.IGNORECASE)


class Solution(NamedTuple):
    """What a listing says about one solved current."""

    frequency: float
    wavelength: float  # NEC's own, in which it gives the second set of coordinates
    ground: bool
    segments: Array  # number, x, y, z, length, alpha, beta, radius, I−, I, I+, tag
    currents: Array  # number, x/λ, y/λ, z/λ, length/λ, real, imaginary, magnitude
    power: float | None = None


def decode(data: bytes) -> str:
    """Only the ASCII matters, so comments may be in any encoding that leaves ASCII alone."""
    encoding = "latin-1"
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    text = data.removeprefix(codecs.BOM_UTF8).decode(encoding, errors="replace")
    return re.sub(r"\r*\n|\r", "\n", text)


def parse(text: str) -> list[Solution]:
    """Every solution in the listing, or a ValueError that says why there is none to trust."""
    if not re.search(r"-[- ]+STRUCTURE SPECIFICATION[- ]+-", text):
        if DECK.search(text):
            raise ValueError("this is a NEC input deck; run NEC on it and read the output")
        if "NUMERICAL ELECTROMAGNETICS CODE" not in text:
            raise ValueError("not a NEC-2 output listing" if text else "the file is empty")

    solutions: list[Solution] = []
    stated: dict[str, float] = {}
    segments, ground, ended = None, False, False
    for heading, lines in _sections(text):
        if heading == "COMMENTS":
            continue
        ended = any(END.match(line) for _, line in lines[-12:])
        if heading == "SURFACE PATCH DATA":
            raise ValueError("surface patches (SP and SM cards) are not modelled")
        if heading == "STRUCTURE SPECIFICATION":
            segments, stated = None, {}
        elif heading == "SEGMENTATION DATA":
            segments = _table(lines, SEGMENT_ROW, "segment")
        elif heading == "FREQUENCY":
            stated = _quantities(lines)
        elif heading == "ANTENNA ENVIRONMENT":
            ground = _has_ground(" ".join(line for _, line in lines))
        elif heading == "CURRENTS AND LOCATION":
            currents = _table(lines, CURRENT_ROW, "current")
            if segments is None or not {"FREQUENCY", "WAVELENGTH"} <= set(stated):
                raise ValueError("currents come with no segmentation data or no frequency")
            frequency, wavelength = stated["FREQUENCY"] * 1e6, stated["WAVELENGTH"]
            solutions.append(Solution(frequency, wavelength, ground, segments, currents))
        elif heading == "POWER BUDGET" and solutions and solutions[-1].power is None:
            power = _quantities(lines).get("RADIATED POWER")
            solutions[-1] = solutions[-1]._replace(power=power)

    if not ended:
        last = " ".join(text.rstrip().rpartition("\n")[2].split())
        raise ValueError(
            f"the listing is truncated, or NEC stopped: it ends at {last!a:.80}"
        )
    if not solutions:
        raise ValueError(
            "the listing has no currents; add an XQ card, and remove any PT card"
        )
    for solution in solutions:
        listed, count = solution.currents[:, 0], len(solution.segments)
        if not count or not np.array_equal(listed, np.arange(1, count + 1)):
            raise ValueError(
                f"the listing has {count} segments and {len(listed)} currents: "
                "it is truncated, or a PT card left some out"
            )
    return solutions


def _sections(text: str) -> Iterator[tuple[str, list[tuple[int, str]]]]:
    """Each heading, with the numbered lines under it that are not blank."""
    heading, lines = "", list[tuple[int, str]]()
    for number, line in enumerate(text.split("\n"), 1):
        match = HEADING.match(line) if "--" in line or "- -" in line else None
        if match and (heading != "COMMENTS" or match[1] == "STRUCTURE SPECIFICATION"):
            yield heading, lines
            heading, lines = match[1], []
        elif line.strip():
            lines.append((number, line.rstrip()))
    yield heading, lines


def _table(lines: list[tuple[int, str]], pattern: re.Pattern[str], what: str) -> Array:
    rows = []
    for number, line in lines:
        if not ROW.match(line) or "DATA CARD" in line:
            continue
        if match := pattern.match(line) or pattern.match(_spaced(line)):
            rows.append([float(re.sub(r"(?<=\d)(?=[-+])", "E", n)) for n in match.groups()])
        else:
            raise ValueError(
                f"line {number} is truncated, or holds a {what} that NEC could not print "
                f"as numbers: {' '.join(line.split())!a:.100}"
            )
    return np.array(rows).reshape(-1, pattern.groups)


def _spaced(line: str) -> str:
    """Part Fortran's five-column connection numbers, which touch when one is over 9999."""
    return " ".join([line[:-22], line[-22:-17], line[-17:-12], line[-12:-7], line[-7:]])


def _quantities(lines: list[tuple[int, str]]) -> dict[str, float]:
    return {m[1]: float(m[2]) for _, line in lines if (m := QUANTITY.match(line))}


def _has_ground(environment: str) -> bool:
    if "PERFECT GROUND" not in environment and "FREE SPACE" not in environment:
        if "FINITE GROUND" in environment or "GROUND SCREEN" in environment:
            raise ValueError("finite ground is not modelled; use GN 1 (perfect) or GN -1")
        raise ValueError("the listing is truncated, or its antenna environment is unknown")
    return "PERFECT GROUND" in environment
