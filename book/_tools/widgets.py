"""A Sphinx extension: live widgets, whose pictures and tables load as they come into view."""

import base64
import hashlib
import json
import os
import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from _tools.pages import lean
from hertzian.translation.words import phrases
from hertzian.views.engine import browser

TOOLS = Path(__file__).parent
IMAGE = re.compile(r'src="data:image/png;base64,([^"]+)"')
WIDGET = re.compile(r'<script type="application/json">(\{"spec":.*?)</script>')
CAPTION = re.compile(r'id="figure-([\d.]+)"|class="hz-(?:mount|panels)"')
MOUNT = "<script>window.hertzian?.mount(document.currentScript.parentNode)</script>"


def write_assets(app: Sphinx) -> None:
    """Classic scripts, because a browser will not import modules under file://."""
    os.environ[browser.SITE_VARIABLE] = "1"
    static = Path(app.outdir, "_static")
    (static / "figures").mkdir(parents=True, exist_ok=True)
    own = TOOLS / "links.js", TOOLS / "mount.js"
    code = lean(browser.script(*own))
    if messages := phrases(browser.messages_in(*own, TOOLS / "search.js")):
        code += f"learn({json.dumps({'messages': messages}, ensure_ascii=False)});\n"
    files = {
        "hertzian.js": f"(() => {{\n{code}}})();\n",
        "contours.js": browser.contouring(),
        "hertzian.css": browser.stylesheet() + (TOOLS / "mount.css").read_text("utf-8"),
    }
    for name, text in files.items():
        (static / name).write_text(text, encoding="utf-8")


def move_out(
    app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    """Take the pictures and the tables out of a page, into files named for their contents."""

    def name_for(content: bytes, suffix: str) -> str:
        return f"figures/{hashlib.sha256(content).hexdigest()[:12]}.{suffix}"

    def image(match: re.Match[str]) -> str:
        content = base64.b64decode(match[1])
        name = f"_static/{name_for(content, 'png')}"
        Path(app.outdir, name).write_bytes(content)
        return f'loading="lazy" src="{context["pathto"](name, 1)}"'

    def widget(match: re.Match[str]) -> str:
        traits = json.loads(match[1])
        if tables := traits["spec"].pop("tables", None):
            text = json.dumps(tables, separators=(",", ":"))
            traits["tables"] = name = name_for(text.encode(), "js")
            Path(app.outdir, "_static", name).write_text(
                f'hertzian.arrived["{name}"] = {text};'
            )
            caption = CAPTION.search(match.string, match.end())
            traits["figure"] = caption and caption[1]
        return browser.json_script(traits) + MOUNT

    if "body" in context:
        context["body"] = WIDGET.sub(widget, IMAGE.sub(image, context["body"]))


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_js_file("hertzian.js")
    app.add_css_file("hertzian.css", priority=900)
    app.connect("builder-inited", write_assets)
    app.connect("html-page-context", move_out)
    return {"parallel_read_safe": True}
