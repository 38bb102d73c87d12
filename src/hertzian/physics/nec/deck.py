"""Recognise an input deck, and say what stands between it and a listing that can be read."""

import re

SOIL = (
    "finite ground is not modelled, and neither a metal floor (GN 1) nor no floor (GN -1) "
    "stands in for it: either can give too short a distance, so measure the field"
)
SYMBOLS = "nec2c does not know 4nec2's SY symbols: run the deck in 4nec2, or write them out"
CURRENT_SOURCE = (
    "nec2c does not know 4nec2's current source, EX 6: run the deck in 4nec2, or "
    "put EX 0 in its place and then scale the drive"
)


def _has(text: str, card: str) -> bool:
    return bool(re.search(rf"^[ \t]*(?:{card})", text, re.MULTILINE | re.IGNORECASE))


def is_deck(text: str) -> bool:
    return _has(text, r"(GW|GA|GH|GE|SP|SM)[\s,]*[-\d]")


def advice(text: str) -> str:
    """All that the reader would otherwise find out one run at a time."""
    obstacles = [
        (_has(text, r"SY\b"), SYMBOLS),
        (_has(text, r"EX[ \t,]*6\b"), CURRENT_SOURCE),
        (not _has(text, "XQ|RP|NE|NH"), "nec2c solves nothing unless you add XQ before EN"),
        (_has(text, r"GN[ \t,]*[023]\b"), SOIL),
    ]
    notes = "".join(f". Note that {why}" for found, why in obstacles if found)
    return f"this is a NEC input deck; run NEC on it and read the output{notes}"
