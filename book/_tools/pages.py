"""A Sphinx extension: folded cells and captions."""

import json
import re
from pathlib import Path
from typing import Any

import matplotlib.font_manager  # noqa: F401  (so that no kernel reports building its cache)
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from _tools.fidelity import NUMBERED
from _tools.pairs import FOLDS, in_step
from hertzian.translation.words import phrase

TOOLS = Path(__file__).parent


def lean(code: str) -> str:
    """A script or a stylesheet without its indents and its lines of comment."""
    return re.sub(r"(?m)^ *(//.*\n|/\*.*\*/\n)?", "", code)


def copy_assets(app: Sphinx) -> None:
    static = Path(app.outdir, "_static")
    static.mkdir(parents=True, exist_ok=True)
    names = ["scrollers.js", "search.js", "site.css", "theme.js"]
    if app.config.language == "ja":
        names.append("japanese.css")
        app.add_css_file("japanese.css", priority=950)
    for name in names:
        code = lean((TOOLS / name).read_text(encoding="utf-8"))
        (static / name).write_text(code, encoding="utf-8")


def fold_cells(app: Sphinx, name: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(name))
    if path.suffix != ".ipynb":
        return
    app.env.note_dependency(path.with_suffix(".md"))
    if not in_step(path):
        raise ExtensionError(f"{name}.md and {name}.ipynb differ; run book/_tools/pairs.py")
    notebook = json.loads(source[0])
    prompts = {
        "setup": (phrase("Show the set-up"), phrase("Hide the set-up")),
        "figure": (phrase("Show the figure's code"), phrase("Hide the figure's code")),
        "solution": (
            phrase("Show the solution's code"),
            phrase("Hide the solution's code"),
        ),
    }
    for about in (cell["metadata"] for cell in notebook["cells"]):
        for tag in FOLDS.intersection(about.get("tags", [])):
            about["tags"] = [*about["tags"], "hide-input"]
            show, hide = prompts[tag]
            about["mystnb"] = {"code_prompt_show": show, "code_prompt_hide": hide}
    source[0] = json.dumps(notebook)


def mark_paragraphs(app: Sphinx, doctree: nodes.document) -> None:
    """Captions and exercises are plain Markdown, so that JupyterLab shows them too."""
    kinds = {word: kind.lower() for kind in NUMBERED for word in (kind, NUMBERED[kind])}
    for bold in doctree.findall(nodes.strong):
        if match := re.match(rf"({'|'.join(kinds)}) (\d+(?:\.\d+)?)", bold.astext()):
            bold.parent["classes"].append(f"hz-{kinds[match[1]]}")
            bold.parent["ids"].append(f"{kinds[match[1]]}-{match[2]}")


def wrap_sentences(app: Sphinx, doctree: nodes.document) -> None:
    """Printed text may wrap on a narrow screen, unless it is laid out in columns."""
    for block in doctree.findall(nodes.literal_block):
        if "stream" in block["classes"] and "   " not in block.astext():
            block["classes"].append("hz-sentences")


def name_folds(
    app: Sphinx, name: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    """MyST-NB gives every fold the same label, which hides its own text from a screen reader."""
    if "body" in context:
        context["body"] = context["body"].replace(' aria-label="Toggle hidden content"', "")


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_js_file("theme.js")
    app.add_js_file("scrollers.js", loading_method="defer")
    app.add_css_file("site.css", priority=900)
    app.connect("builder-inited", copy_assets)
    app.connect("source-read", fold_cells)
    app.connect("doctree-read", mark_paragraphs)
    app.connect("doctree-read", wrap_sentences)
    app.connect("html-page-context", name_folds)
    return {"parallel_read_safe": True}
