"""Tell whether a reader has changed a notebook, and write one without risk.

Each copy is stamped with the fingerprint of the cells that it was given. A copy whose cells
still have that fingerprint holds nothing of the reader's, whichever release made it.
"""

import glob
import hashlib
import json
import os
from pathlib import Path
from typing import Any

Notebook = dict[str, Any]
SCRATCH = ".hertzian-writing-"

# The first release stamped nothing, so these stand in for its stamps. The list is closed.
UNSTAMPED = {
    "00-preface.ipynb": "0b311262c08182a5",
    "01-source-model.ipynb": "5588d8403fe335cf",
    "02-scalar-potential.ipynb": "ab4fd5907fbcade1",
    "03-vector-potential.ipynb": "722aa89715b540e1",
    "04-fields.ipynb": "7c312f2956f5c710",
    "05-far-field.ipynb": "887c0492c7ce45d1",
    "06-boundary.ipynb": "ebdee5b5ca52553e",
    "07-phase-and-energy.ipynb": "124c2a29ae100d5b",
    "08-validity.ipynb": "9affda9e057c7df6",
    "09-long-antennas.ipynb": "37c1ce989e4d69ee",
    "10-design-study.ipynb": "c296545f6b80bdc2",
    "11-small-scales.ipynb": "1debddca393949c1",
    "12-appendix.ipynb": "f785df9f2670c59f",
}


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def fingerprint(notebook: Notebook) -> str:
    """Of all that a reader can write in the cells. Running, folding and saving leave it alone."""
    written = []
    for cell in notebook["cells"]:
        if source := "".join(cell["source"]).rstrip().lstrip("\n"):
            about = cell["metadata"]
            slide = about.get("slideshow", {}).get("slide_type", "")
            written.append([cell["cell_type"], source, about.get("tags", []), slide])
    return digest(written)


def lasting(outputs: list[Any]) -> list[Any]:
    """A cell's outputs as they are stored: each stream whole, and with no live widget."""
    kept: list[Any] = []
    for output in outputs:
        output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
        if kept and "name" in output and kept[-1].get("name") == output["name"]:
            kept[-1]["text"] += output["text"]
        else:
            kept.append(output)
    return kept


def parse(content: bytes) -> Notebook | None:
    """None if it is damaged."""
    try:
        notebook = json.loads(content)
        fingerprint(notebook), stamp(notebook).get("cells")
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None
    return notebook


def contents(path: Path) -> bytes:
    """Empty if it is not a file that can be read."""
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError:
        return b""


def stamp(notebook: Notebook) -> dict[str, str]:
    return notebook["metadata"].get("hertzian", {})


def origin(notebook: Notebook, name: str) -> str | None:
    """The fingerprint that the file of this name had when the reader got it."""
    return stamp(notebook).get("cells", UNSTAMPED.get(name))


def stamped(notebook: Notebook, name: str, cells: str) -> Notebook:
    """A copy to be saved as `name`. It is not paired: a reader needs no second file."""
    about = {key: value for key, value in notebook["metadata"].items() if key != "jupytext"}
    mark = {"file": name, "cells": cells, "edition": digest(notebook["cells"])}
    return notebook | {"metadata": about | {"hertzian": mark}}


def paired(path: Path, notebook: Notebook) -> bool:
    """Whether a text file may hold its edits, which Jupytext would erase for a newer notebook.

    A pairing can be declared in the notebook, in a configuration file, or in the text file alone.
    """
    from jupytext.config import load_jupytext_config
    from jupytext.formats import NOTEBOOK_EXTENSIONS
    from jupytext.paired_paths import paired_paths

    others = set(path.parent.glob(f"{glob.escape(path.stem)}.*"))
    try:
        config = load_jupytext_config(str(path))
        declared = notebook["metadata"].get("jupytext", {}).get("formats")
        for formats in (declared, config and config.default_formats(str(path))):
            others |= {Path(name) for name, _ in paired_paths(str(path), "ipynb", formats)}
    except Exception:  # a pairing that cannot be read is still someone's
        return True
    return any(p.suffix in NOTEBOOK_EXTENSIONS and p.exists() for p in others - {path})


def write(path: Path, content: Notebook | bytes, before: bytes = b"") -> bool:
    """All or nothing, and only if `path` still holds what it held `before`. True if it did."""
    if not isinstance(content, bytes):
        content = (json.dumps(content, indent=1) + "\n").encode()
    scratch = path.with_name(f"{SCRATCH}{os.urandom(6).hex()}")
    try:
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if contents(path) != before:  # an open JupyterLab may have saved it meanwhile
            return False
        scratch.replace(path)
        return True
    finally:
        scratch.unlink(missing_ok=True)
