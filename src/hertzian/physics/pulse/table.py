"""Find the columns of numbers in an instrument's text file, whatever stands round them."""

import csv
import io
import re
import unicodedata
from collections import Counter
from typing import NamedTuple

import numpy as np

from hertzian.physics.checks import Array

NUMBER = re.compile(
    r"[-+]?((\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?|inf|infinity|nan)", re.IGNORECASE
)
LOOK = 200_000  # characters at each end of the file, in which its layout must show
BESIDE = 3  # columns of settings that Tektronix and LeCroy may put before the data


class Table(NamedTuple):
    header: list[list[str]]
    """The cells of each line above the data, and then the settings beside it."""
    above: int
    """How many of those are above."""
    columns: tuple[int, ...]
    """Where in a line the numbers are."""
    numbers: Array
    """A row for each column."""
    points: bool
    """Whether a comma is known not to be a decimal mark that was taken for a separator."""


def plain(text: str) -> str:
    """With ordinary digits, signs and spaces."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("∞", "inf")


def split(line: str, separator: str) -> list[str]:
    line = line if separator != " " else " ".join(line.split())
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def numeric(cells: list[str]) -> tuple[int, ...]:
    return tuple(i for i, cell in enumerate(cells) if NUMBER.fullmatch(cell))


def separator_of(line: str) -> str:
    words = line.split()
    if len(words) > 1 and "\t" not in line and len(numeric(words)) == len(words):
        return " " if not any(word.endswith(",") for word in words) else ","
    return next((mark for mark in ";\t|," if mark in line.strip(" ")), " ")


def read(text: str) -> Table:
    if "\0" in text[:LOOK].rstrip("\0"):
        raise ValueError("this is a binary file; save the record as CSV or text")
    # The last lines are data, or nearly all are, so they show how it is laid out.
    last = [plain(line) for line in text[-LOOK:].split("\n") if re.search(r"\d", line)][
        -15:
    ]
    if not last:
        raise ValueError(
            "the file holds no numbers" if text.strip() else "the file is empty"
        )
    separator = Counter(map(separator_of, last)).most_common(1)[0][0]
    rows = [split(line, separator) for line in last]
    shapes = [shape for shape in map(numeric, rows) if shape]
    if len(shapes) < 2:
        raise ValueError(
            f"no columns of numbers were found; the file ends {last[-1]!r:.60}"
        )
    columns = Counter(reversed(shapes)).most_common(1)[0][0]
    written = [row[i] for row in rows for i in numeric(row)]
    marks = set("".join(written)) & {".", ","}
    grouped = [
        bool(re.fullmatch(r"-?[1-9]\d?\d?,\d{3}", cell)) for cell in written if "," in cell
    ]
    if 0 < len(grouped) < len(written) and all(grouped):
        raise ValueError(
            f"the layout is ambiguous: a comma in {last[-1]!r:.60} may mark thousands"
        )
    if len(marks) > 1:
        raise ValueError(f"the layout is ambiguous: {last[-1]!r:.60} mixes decimal marks")

    typical = next(row for row in reversed(rows) if numeric(row) == columns)
    empty = [i for i in range(columns[0]) if not typical[i] and columns[0] < BESIDE]

    def is_data(line: str) -> bool:
        """A setting with a value for each channel looks like data, but for its name."""
        cells = split(plain(line), separator)
        return set(columns) <= set(numeric(cells)) and not any(cells[i] for i in empty)

    head = text[:LOOK].split("\n")
    above = next((i for i, line in enumerate(head) if is_data(line)), None)
    if above is None:
        raise ValueError(
            "the layout is ambiguous: the first lines and the last have other columns"
        )
    start, end = sum(len(line) + 1 for line in head[:above]), len(text)
    for line in reversed(text[-LOOK:].split("\n")):  # a footer, or a last line cut short
        if is_data(line):
            break
        end -= len(line) + 1
    # A lone column does not show the separator, so each line above it must.
    lone = len(typical) == 1
    header = [split(plain(x), separator_of(x) if lone else separator) for x in head[:above]]
    if columns[0] >= BESIDE:
        header += [
            split(plain(line), separator)[:BESIDE] for line in head[above : above + 40]
        ]
    numbers = _numbers(plain(text[start:end]), separator, columns, "," in marks, above)
    return Table(header, above, columns, numbers, separator != "," or bool(marks))


def _numbers(
    body: str, separator: str, columns: tuple[int, ...], comma: bool, above: int
) -> Array:
    if not (comma and (separator == "," or "." in body)):
        data = io.BytesIO(
            (body.replace(",", ".") if comma else body).encode("ascii", "replace")
        )
        try:
            between = separator.strip(" ") or None
            return np.loadtxt(
                data,
                comments=None,
                delimiter=between,
                usecols=columns,
                quotechar='"',
                ndmin=2,
            ).T
        except ValueError:
            pass  # line by line is slower, but takes empty rows, and can say what is wrong
    rows = []
    for number, line in enumerate(body.split("\n"), above + 1):
        cells = split(line, separator)
        if any(cells):
            if not set(columns) <= set(numeric(cells)):
                raise ValueError(
                    f"line {number} lacks a number, or is not data: {line!r:.60}"
                )
            if any(",."[comma] in cells[i] for i in columns):
                raise ValueError(
                    f"line {number} is ambiguous, as it mixes decimal marks: {line!r:.60}"
                )
            rows.append([float(cells[i].replace(",", ".")) for i in columns])
    return np.array(rows).T
