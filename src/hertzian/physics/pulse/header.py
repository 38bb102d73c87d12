"""What an instrument's header says: the columns' names and units, and the time between samples."""

import re

from hertzian.physics.pulse.table import NUMBER, Table, numeric

# A micro sign in a Western code page reads as オ in a Japanese one.
PREFIXES = dict(
    zip("pnuμオmkKMG", [1e-12, 1e-9, *[1e-6] * 3, 1e-3, 1e3, 1e3, 1e6, 1e9], strict=True)
)
PREFIXES |= {"P": 1e-12, "N": 1e-9, "U": 1e-6}
PREFIXES |= {"pico": 1e-12, "nano": 1e-9, "micro": 1e-6, "milli": 1e-3, "": 1}
PREFIX = "|".join(PREFIXES)
SECONDS = "(?i:s|secs?|seconds?)|秒"
SIGNAL = "V|A|(?i:volts?|amps?|amperes?)"
PER_SECOND = "Hz|S/s|Sa/s|SPS"
# The names of settings, in lower case and with only their letters and digits.
STEP = r"(sampl(e|ing)|time|[xt]|horizontal)?(interval|inc(rement)?|step)"
STEP += r"|sampl(e|ing)period|hresolution|dt|deltat"
RATE = r"sampl(e|ing)(rate|frequency)"
START = r"x?start(time)?|t0|xorg|xorigin|hoffset"


def scale(label: str, unit: str) -> float | None:
    """1e-3 for a label such as "Time (ms)", "t/ms", "time_ms", "in ms" or "ms"."""
    found = re.findall(rf"(?:^|[ (\[_/]|CH\d)({PREFIX})(?:{unit})(?=$|[ )\]])", label)
    if found and found[-1] == "M" and unit != PER_SECOND:
        raise ValueError(f"the unit in {label!r} is ambiguous: write m for milli")
    return PREFIXES[found[-1]] if found else None


def unit_over(table: Table, column: int, unit: str) -> float | None:
    """The `scale` of the nearest unit that is written over a column."""
    lines = [cells for cells in table.header[: table.above] if any(cells)][-3:]
    for cells in reversed(lines):
        setting = set(numeric(cells)) & set(table.columns)
        cell = "".join(cells[column : column + 1])
        if setting or NUMBER.match(cell) or "=" in cell:
            continue
        if found := scale(cell, unit):
            if re.search(r"\d[eE]-?\d|10\^", cell):
                raise ValueError(
                    f"the unit in {cell!r} is not known; write it with a prefix"
                )
            return found
    return None


def name(table: Table, column: int) -> list[str]:
    """What is written over a column, nearest first: its unit and its name, in some order."""
    found: list[str] = []
    for cells in reversed(table.header[: table.above]):
        if any(cells) and table.columns[0] not in numeric(cells):
            cell = cells[column] if column < len(cells) else ""
            if found and re.search(r"\d[.,]\d|\de|:", cell):  # the last of the settings
                break
            found.append(cell)
            units_only = re.fullmatch(
                rf"[(\[].*[)\]]|({PREFIX})({SECONDS}|{SIGNAL})|Sequence", cell
            )
            if len(found) == 2 or not units_only:
                break
    return found


def _value(table: Table, key: str, column: int = 0) -> list[tuple[str, str]]:
    """Each place that may hold a setting's value, with the text round it that may hold its unit."""
    found = []
    for row, cells in enumerate(table.header):
        for i, cell in enumerate(cells):
            label, _, own = re.sub(r"[:=]", "=", cell).partition("=")
            if re.fullmatch(key, re.sub(r"[(\[].*|[^a-z0-9]", "", label.lower())):
                after = cells[max(i + 1, column) :]
                below = (
                    table.header[row + 1][i : i + 1] if row + 1 < len(table.header) else []
                )
                places = [
                    own,
                    " ".join(after[:2]) if column == 0 else "".join(after[:1]),
                    *below,
                ]
                found += [(place.strip(), label) for place in places if place.strip()]
    return found


def words(table: Table, key: str, column: int = 0) -> str:
    """A setting's text. Some instruments give one for each column."""
    return next((value for value, _ in _value(table, key, column)), "")


def quantity(table: Table, key: str, unit: str) -> float | None:
    """A setting's value in SI, from "2e-10", "CH1:2e-10", "0.2 ns" or "(5GS/s)"."""
    for value, label in _value(table, key):
        value = re.sub(r"^(CH\d[:=])?[ (]*", "", value)
        if number := NUMBER.match(value):
            rest = value[number.end() :].strip()
            if re.match(r"[-/:.]", value[number.end() :]):  # a date or a time of day
                continue
            own = scale(rest, unit)
            if not own and re.match(r"(?!CH\d)[^\W\d]", rest):  # a unit that is not known
                continue
            factor = own or scale(label, unit) or 1
            return float(number[0].replace(",", ".")) * factor
    return None


def timing(table: Table) -> tuple[float, float | None]:
    """The time of the first sample, and the step."""
    rate = quantity(table, RATE, PER_SECOND)
    step = quantity(table, STEP, SECONDS) or (1 / rate if rate else None)
    return quantity(table, START, SECONDS) or 0.0, step
