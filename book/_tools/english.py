"""Find the English that each catalogue must hold, with a remark for the translator."""

import ast
import contextlib
import io
import os
import re
import tempfile
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import jupytext

from _tools.pairs import BOOK, chapters
from hertzian import Solution, draw
from hertzian.translation.prose import passages
from hertzian.translation.words import VARIABLE, Label
from hertzian.views import Answer, Picture, Trial

Entries = dict[str, str]
CALL = re.compile(r'\bphrase\("([^"]+)"')  # in a script or a template
# A label that holds no word but these is the same in every language.
SYMBOLS = (
    r"\$[^$]*\$|\b(?:[kMG]?Hz|[cmn]m|[mµnp]s|[kmM][VAW]|[pnµ][FCHT]|dB|kr|kl|cos|sin|rad)\b"
)


def names() -> list[str]:
    return ["index", *(path.stem for path in chapters()), "reference", "labels", "messages"]


def entries(name: str) -> Entries:
    special = {"reference": reference, "labels": labels, "messages": messages}
    return special[name]() if name in special else prose(name)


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


def messages() -> Entries:
    """The literal of each call of `phrase`, in the library, its script and the site's tools."""
    found: Entries = {}
    tools = [*Path(BOOK, "_tools").glob("*.*"), *Path(BOOK, "_tools/templates").iterdir()]
    for path in sorted([*BOOK.with_name("src").rglob("*.*"), *tools], key=Path.as_posix):
        texts = []
        if path.suffix == ".py":
            tree = ast.parse(path.read_text(encoding="utf-8"))
            calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
            calls = [call for call in calls if getattr(call.func, "id", "") == "phrase"]
            calls.sort(key=lambda call: (call.lineno, call.col_offset))
            texts = [c.args[0].value for c in calls if isinstance(c.args[0], ast.Constant)]
        elif path.suffix in (".js", ".html"):
            texts = CALL.findall(path.read_text(encoding="utf-8"))
        for text in texts:
            found.setdefault(text, path.name)
    return found


def labels() -> Entries:
    """Labels are often put together by the code, so it is run to find them. Nothing is drawn."""
    with ProcessPoolExecutor(2) as pool:
        return labels_in(pair for found in pool.map(_run, chapters()) for pair in found)


def labels_in(shown: Iterable[tuple[str, Label]]) -> Entries:
    """Each label comes with its chapter. A machine's are made from messages, and are left out."""
    own = [
        text for text, file in messages().items() if file == "machine.py" and "{" in text
    ]
    templates = [re.split(r"\{[^}]*\}", text) for text in own]
    wordy = [parts for parts in templates if re.search("[a-z]{2}", "".join(parts))]
    made = re.compile("|".join(".+".join(map(re.escape, parts)) for parts in wordy))
    found: Entries = {}
    for chapter, (text, remark) in shown:
        if re.search("[A-Za-z]{2}", re.sub(SYMBOLS, "", text)) and not made.fullmatch(text):
            found.setdefault(text, f"chapter {chapter[:2]}: {remark}")
    return found


def labels_of(view: Any) -> list[Label]:
    view = draw(view) if isinstance(view, Solution) else view
    return list(view.labels()) if isinstance(view, Picture | Answer | Trial) else []


def execute(source: str, chapter: str, names: dict[str, Any]) -> Any:
    """Run a cell, and give what it shows."""
    tree = ast.parse(source)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, chapter, "exec"), names)
    return last and eval(compile(ast.Expression(last.value), chapter, "eval"), names)


def _run(page: Path) -> list[tuple[str, Label]]:
    os.environ[VARIABLE] = "en"
    names, found = {"__name__": "chapter", "display": print}, []
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for cell in jupytext.read(page.with_suffix(".md")).cells:
            if cell.cell_type == "code":
                with contextlib.redirect_stdout(io.StringIO()):
                    value = execute(cell.source, page.stem, names)
                found += [(page.stem, label) for label in labels_of(value)]
    return found
