"""A Sphinx extension: the Japanese edition, in `ja/`, and the switch between the two.

The English build ends by running a second one, with `-D language=ja`, on the same sources. That
one translates each page as it is read, and runs the notebooks with Japanese labels.
"""

import json
import os
import shutil
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

from docutils import nodes
from myst_parser.mdit_to_docutils.base import default_slugify
from sphinx.application import Sphinx
from sphinx.errors import ConfigError, ExtensionError
from sphinx.util.nodes import extract_messages

from hertzian.translation.prose import MARKDOWN, in_japanese, provenance, translated
from hertzian.translation.words import (
    CATALOGUES,
    LANGUAGES,
    UNTRANSLATED,
    VARIABLE,
    japanese,
    phrase,
)

HANDED_ON = ("pdf", "pdf_browser", "repository")


def configure(app: Sphinx, config: Any) -> None:
    if config.language not in LANGUAGES:
        raise ConfigError(f"language must be {' or '.join(LANGUAGES)}")
    os.environ[VARIABLE] = config.language
    config.author = phrase("the Hertzian project, after a note by Toshiki Sugiyama (EKBO)")
    if config.language == "ja":
        for event, action, priority in [
            ("source-read", translate, 400),
            ("doctree-read", keep_english_anchors, 400),
            ("doctree-read", mark_docstrings, 400),
            ("build-finished", translate_downloads, 400),
        ]:
            app.connect(event, action, priority)
        # Sphinx itself translates the docstrings, and compiles their catalogue where it finds it.
        folder = Path(app.doctreedir, "locale", "ja", "LC_MESSAGES")
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy2(CATALOGUES / "reference.po", folder)
        config.locale_dirs = [str(folder.parents[1])]
    elif config.japanese:
        app.connect("build-finished", build_japanese, 950)


def build_japanese(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    given = {name: app.config[name] for name in HANDED_ON} | {"language": "ja"}
    command = [sys.executable, "-m", "sphinx", "-j", str(max(app.parallel, 1))]
    command += [
        f"-D{name}={int(x) if isinstance(x, bool) else x}" for name, x in given.items()
    ]
    command += ["-W", "-q", "-d", str(Path(app.doctreedir, "ja"))]
    command += ["-E"] if app.fresh_env_used else []
    print("Building the Japanese edition…", flush=True)
    if subprocess.call([*command, app.srcdir, Path(app.outdir, "ja")]):
        raise ExtensionError("the Japanese edition was not built; see above")


def translate(app: Sphinx, name: str, source: list[str]) -> None:
    for catalogue in (name, "labels", "messages"):
        if (path := CATALOGUES / f"{catalogue}.po").exists():
            app.env.note_dependency(path)
    if Path(app.env.doc2path(name)).suffix == ".ipynb":
        source[0] = json.dumps(in_japanese(json.loads(source[0]), name))
    elif name == "index":
        text = translated(source[0], japanese(name))
        notice = f":::{{container}} hz-provenance\n{provenance()}\n:::\n\n"
        source[0] = text.replace("\n```{", f"\n{notice}```{{", 1)  # above the figure


def keep_english_anchors(app: Sphinx, doctree: nodes.document) -> None:
    """So that a link, or the switch, finds the same section in either language."""
    path = Path(app.env.doc2path(app.env.docname))
    if path.suffix == ".rst":
        return
    texts = [path.read_text(encoding="utf-8")]
    if path.suffix == ".ipynb":
        cells = json.loads(texts[0])["cells"]
        texts = ["".join(c["source"]) for c in cells if c["cell_type"] == "markdown"]
    titles = [title for text in texts for title in headings(text)]
    slugs = app.env.metadata[app.env.docname]["myst_slugs"] = {}
    for section, title in zip(doctree.findall(nodes.section), titles, strict=True):
        anchor, slug = nodes.make_id(title), default_slugify(title)
        section["ids"] = list(dict.fromkeys([anchor, slug]))
        doctree.ids |= dict.fromkeys(section["ids"], section)
        slugs[slug] = section.line, anchor, section[0].astext()


def headings(markdown: str) -> list[str]:
    """The text of each, as Sphinx reads it."""
    found = []
    for before, token in pairwise(MARKDOWN.parse(markdown)):
        if before.type == "heading_open":
            found.append("".join(part.content for part in token.children or []))
    return found


def mark_docstrings(app: Sphinx, doctree: nodes.document) -> None:
    if app.env.docname == "reference":
        for node, text in extract_messages(doctree):
            if isinstance(node, nodes.field_name):  # Sphinx has its own words for those
                continue
            if not node.get("translated") and not japanese("reference").get(text):
                node += nodes.Text(f" {UNTRANSLATED}")


def translate_downloads(app: Sphinx, error: Exception | None) -> None:
    for path in [] if error else Path(app.srcdir).glob("[0-9]*.ipynb"):
        notebook = in_japanese(json.loads(path.read_bytes()), path.stem)
        notebook["metadata"].pop("jupytext", None)
        text = json.dumps(notebook, indent=1, ensure_ascii=False)
        Path(app.outdir, "_sources", path.name).write_text(text, encoding="utf-8")


def offer_switch(
    app: Sphinx, name: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    context["phrase"] = phrase
    if app.config.language == "ja":
        context["switch"] = {"lang": "en", "text": "English", "url": f"../{name}.html"}
    elif app.config.japanese:
        context["switch"] = {"lang": "ja", "text": "日本語", "url": f"ja/{name}.html"}


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("japanese", True, "html")
    app.connect("config-inited", configure)
    app.connect("html-page-context", offer_switch)
    return {"parallel_read_safe": True}
