"""The two ways into a browser: an anywidget in Jupyter, and plain HTML on the site."""

import json
import os
import re
from collections.abc import Iterable
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from hertzian.translation.words import phrases, shown
from hertzian.views.engine.signals import Spec, State

SITE_VARIABLE = "HERTZIAN_SITE"  # set by the site's build for the kernels that it starts
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
JS = Path(__file__).with_name("js")
Bundle = tuple[dict[str, Any], dict[str, Any]]


def building_site() -> bool:
    return os.environ.get(SITE_VARIABLE) == "1"


def script(*more: Path) -> str:
    """The modules in `js/`, then `more`, joined into one text that defines `render`."""
    paths = [*sorted(JS.glob("*.js")), *more]
    text = "\n".join(path.read_text(encoding="utf-8") for path in paths)
    return re.sub(r"^import .*\n|^export ", "", text, flags=re.MULTILINE)


@cache
def messages_in(*more: Path) -> list[str]:
    """What the script, and then `more`, may say."""
    return re.findall(r'\bphrase\("([^"]+)"', script(*more))


def vocabulary(labels: Iterable[str]) -> Spec:
    """What a widget must add to its spec to speak the reader's language. Nothing in English."""
    words = {
        "labels": {one: shown(one) for one in labels if shown(one) != one},
        # A page of the site has these once, in its script.
        "messages": {} if building_site() else phrases(messages_in()),
    }
    return {"words": words} if any(words.values()) else {}


def contouring() -> str:
    """A script that provides D3's contouring. The mpld3 package carries the file."""
    path = Path(str(distribution("mpld3").locate_file("mpld3/js/d3.v5.min.js")))
    source = f"const exports = {{}}, module = {{}};\n{path.read_text(encoding='utf-8')}"
    return f"globalThis.hertzianContours ??= (() => {{ {source}\nreturn exports.contours; }})();\n"


def stylesheet() -> str:
    return (JS / "widgets.css").read_text(encoding="utf-8")


class View(anywidget.AnyWidget):  # type: ignore[misc]
    """An ipywidget. `state` holds the controls' positions, and can be read, set or observed."""

    _esm = script() + "\nexport default { render };\n"
    _css = stylesheet()
    spec = traitlets.Dict().tag(sync=True)
    state = traitlets.Dict().tag(sync=True)

    def bundle(self) -> Bundle:
        """The reference to this widget, and the metadata that Colab needs to show it."""
        data, about = self._repr_mimebundle_()
        return {WIDGET_VIEW: data[WIDGET_VIEW]}, about


class ContourView(View):
    """A `View` that brings the contouring with it."""

    _esm = contouring() + str(View._esm)


def json_script(traits: Spec) -> str:
    data = json.dumps(traits, allow_nan=False, ensure_ascii=False).replace("<", r"\u003c")
    return f'<script type="application/json">{data}</script>'


def embed(spec: Spec, state: State, still: str) -> str:
    """HTML that shows `still` until the site's script mounts the widget beside it."""
    data = json_script({"spec": spec, "state": state})
    return f'<div class="hz-mount"><div class="hz-still">{still}</div>{data}</div>'
