"""Find the English that each catalogue must hold, with a remark for the translator."""

import ast
import contextlib
import io
import json
import re
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import jupytext

from _tools.pairs import BOOK, chapters
from hertzian.translation.prose import passages

Entries = dict[str, str]


def names() -> list[str]:
    return ["index", *(path.stem for path in chapters()), "reference", "labels", "messages"]


def entries(name: str) -> Entries:
    return {"reference": reference}.get(name, lambda: prose(name))()


def prose(name: str) -> Entries:
    page = BOOK / f"{name}.md"
    texts = [page.read_text(encoding="utf-8")]
    if name != "index":
        texts = [c.source for c in jupytext.read(page).cells if c.cell_type == "markdown"]
    found = (passage for text in texts for passage in passages(text))
    return {one.text: "" if one.kind == "paragraph" else one.kind for one in found}


def reference() -> Entries:
    """The library's docstrings, cut up as Sphinx will look for them."""
    from sphinx.application import Sphinx
    from sphinx.util.docutils import docutils_namespace

    settings = {
        "root_doc": "reference",
        "include_patterns": ["reference.rst"],
        "extensions": ["sphinx.ext.autodoc", "sphinx.ext.napoleon"],
        "default_role": "literal",
        "autodoc_member_order": "bysource",
        "autodoc_typehints": "none",
        "napoleon_attr_annotations": False,
    }
    with tempfile.TemporaryDirectory() as out, docutils_namespace():
        app = Sphinx(BOOK, None, out, out, "gettext", settings, status=None)
        app.build()
        return dict.fromkeys((one.text for one in app.builder.catalogs["reference"]), "")
