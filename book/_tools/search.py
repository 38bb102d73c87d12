"""A Sphinx extension: the text that search.js looks through, passage by passage.

Sphinx's own search knows only whole words and whole pages, so it cannot find "(27)" or "13.56".
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from docutils import nodes
from sphinx.application import Sphinx

UNSEARCHED = "script, .headerlink, .toctree-wrapper, details, .text_html"
NUMBERED = re.compile(r"(eq|figure|exercise)-([\d.]+)")


def give_ids(app: Sphinx, doctree: nodes.document) -> None:
    """So that a result can lead to its paragraph, and not only to its section."""
    kinds = nodes.paragraph | nodes.list_item | nodes.row
    for count, block in enumerate(doctree.findall(lambda n: isinstance(n, kinds))):
        if not block["ids"] and not isinstance(block.parent, nodes.list_item | nodes.entry):
            block["ids"].append(f"p{count}")


def words(tag: Tag) -> str:
    return " ".join(tag.get_text().split())


def spell_out(article: Tag) -> None:
    """Flattened as they stand, ½ would read as 12, and 10² as 102."""
    for tag in reversed(article.select("mfrac, msup, msubsup, msqrt")):
        parts = [words(part) for part in tag.find_all(recursive=False)]
        *first, last = (p if re.fullmatch(r"[−\w.]*", p) else f"({p})" for p in parts)
        if tag.name == "msqrt":
            tag.string = f"√({words(tag)})"
        elif tag.name == "mfrac":
            tag.string = f"({first[0]}/{last})"
        else:
            tag.string = f"{''.join(first)}^{last}".replace("^(′)", "′")


def undrawn(html: str) -> str:
    """Without the spans in which KaTeX draws, which are most of a page and slow to parse."""
    first, *others = html.split('<span class="katex-html"')
    for rest in others:
        depth = 1
        for tag in re.finditer("</?span", rest):
            if not (depth := depth + (-1 if "/" in tag[0] else 1)):
                first += rest[tag.end() + 1 :]
                break
    return first


def passages(html: str) -> Iterator[list[str]]:
    """The kind, anchor and text of each. A passage belongs to the heading before it."""
    article = BeautifulSoup(undrawn(html[html.index("<article") :]), "html.parser").article
    for tag in article.select(UNSEARCHED):  # which keeps solutions out of the results
        tag.extract()
    spell_out(article)
    for tag in article.select(
        "h1, h2, h3, h4, p[id], li[id], tr[id], dt[id], .equation[id], pre"
    ):
        anchor = tag.get("id") or tag.find_parent(id=True)["id"]
        if numbered := NUMBERED.fullmatch(anchor):
            text = words(tag)
            if (
                numbered[1] == "eq"
            ):  # flattened, it would be nonsense; say what leads up to it
                text = words(
                    tag.find_previous_sibling("p") or tag.find_previous("p") or tag
                )
            yield [numbered[1], anchor, text]
        elif tag.name == "dt":
            yield ["name", anchor, anchor.removeprefix("hertzian.")]
        else:
            kind = (
                "heading" if tag.name[0] == "h" else "code" if tag.name == "pre" else "text"
            )
            yield [kind, anchor, words(tag)]


def write_passages(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    out = Path(app.outdir)
    book = {
        name: list(passages((out / f"{name}.html").read_text(encoding="utf-8")))
        for name in sorted(app.env.found_docs)
    }
    # A script, because a browser will not fetch a file under file://.
    script = f"window.PASSAGES = {json.dumps(book, ensure_ascii=False)};\n"
    (out / "_static" / "passages.js").write_text(script, encoding="utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", give_ids, priority=600)
    app.connect("build-finished", write_passages)
    return {"parallel_read_safe": True}
