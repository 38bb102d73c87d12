"""A Sphinx extension: fonts that weigh little, and that never make the text jump."""

import base64
import json
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

import pydata_sphinx_theme
from sphinx.application import Sphinx

from _tools import node as npm
from _tools.pdf import link
from hertzian.views.engine.lettering import WIDE

THEME = (
    Path(pydata_sphinx_theme.__file__).parent / "theme" / "pydata_sphinx_theme" / "static"
)
ICONS = Path("vendor", "fontawesome", "webfonts", "fa-solid-900.woff2")
# KaTeX's faces, and the classes that call for each. Its other faces load when they are met.
FACES = {
    "Main-Regular": "katex",
    "Main-Bold": "mathbf|textbf|boldsymbol",
    "Main-Italic": "mathit|textit",
    "Math-Italic": "mathnormal",
    "Math-BoldItalic": "boldsymbol",
    "AMS-Regular": "amsrm|mathbb|textbb",
    "Caligraphic-Regular": "mathcal",
    "Size1-Regular": "delimsizing size1|delim-size1|small-op",
    "Size2-Regular": "delimsizing size2|large-op",
    "Size3-Regular": "delimsizing size3",
    "Size4-Regular": "delimsizing size4|delim-size4",
}
BOLD = re.compile(
    r'<(strong|em|th|summary|title|span(?= class="caption))\b[^>]*>(.*?)</\1>', re.DOTALL
)


def copy_katex(app: Sphinx) -> None:
    """Each usual face goes inside a stylesheet, for which a browser waits before it draws."""
    source, target = npm.modules() / "katex", Path(app.outdir, "_static", "katex")
    fonts = source / "dist" / "fonts"
    shutil.copytree(fonts, target / "fonts", dirs_exist_ok=True)
    shutil.copy(source / "LICENSE", target)
    style = (source / "dist" / "katex.min.css").read_text(encoding="utf-8")
    for face in FACES:
        rule = re.search(
            rf"(@font-face\{{[^}}]*src:)url\(fonts/KaTeX_{face}\.[^}}]*}}", style
        )
        data = base64.b64encode((fonts / f"KaTeX_{face}.woff2").read_bytes()).decode()
        (target / f"{face}.css").write_text(
            f"{rule[1]}url(data:font/woff2;base64,{data})}}"
        )
        style = style.replace(rule[0], "")
    (target / "katex.min.css").write_text(style, encoding="utf-8")


def link_faces(
    app: Sphinx, name: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    classes = " ".join(set(re.findall(r'class="([^"]*)"', context.get("body", ""))))
    loads = ""
    for face, pattern in FACES.items():
        if re.search(pattern, classes):
            app.add_css_file(f"katex/{face}.css")
            family, cut = face.split("-")
            style = "italic " * ("Italic" in cut) + "bold " * ("Bold" in cut)
            loads += f'document.fonts.load("{style}1em KaTeX_{family}");'
    if loads:  # or the browser would unpack each one only after a first layout without it
        app.add_js_file(None, body=loads)


def drop_icon_script(app: Sphinx) -> None:
    """Without that script of 0.5 MB, the theme draws its icons from a font."""
    script = re.compile(r"<script[^>]*fontawesome\.js[^>]*></script>")
    filters = app.builder.templates.environment.filters
    filters["without_icon_script"] = lambda html: script.sub("", html)


def cut(jobs: list[tuple[Path, Path, str]]) -> None:
    """Copy each font to its target, with only these characters."""
    done = npm.run("subset.js", text=json.dumps(jobs, default=str))
    if done.returncode:
        raise RuntimeError(f"a font could not be cut: {done.stderr}")


def cut_icon_font(app: Sphinx, error: Exception | None) -> None:
    """Keep only the icons that a page names, or that the theme's rules can draw."""
    if error:
        return
    out = Path(app.outdir)
    style = (THEME / "styles" / "pydata-sphinx-theme.css").read_text(encoding="utf-8")
    pages = "".join(page.read_text(encoding="utf-8") for page in out.glob("*.html"))
    named = set(re.findall(r"fa-[\w-]+", pages))
    icons = re.findall("[\ue000-\uf8ff]", style)
    for selectors, code in re.findall(r'([^{}]+)\{--fa:"\\([0-9a-f]+) ?"', style):
        if named & set(re.findall(r"fa-[\w-]+", selectors)):
            icons.append(chr(int(code, 16)))
    cut([(THEME / ICONS, out / "_static" / ICONS, "".join(icons))])
    for unused in out.glob("_static/scripts/fontawesome.js*"):
        if unused.suffix != ".txt":
            unused.unlink()


def noto(weight: int) -> Path:
    folder = npm.modules() / "@fontsource" / "noto-sans-jp" / "files"
    return folder / f"noto-sans-jp-japanese-{weight}-normal.woff"


def face(family: str, weight: str, url: str) -> str:
    ranges = re.sub("([^-])-([^-])", lambda m: f"U+{ord(m[1]):X}-{ord(m[2]):X},", WIDE)
    return (
        f'@font-face{{font-family:"{family}";font-weight:{weight};font-display:swap;'
        f"unicode-range:{ranges.rstrip(',')};src:url({url})}}"
    )


def embed_switch(app: Sphinx) -> None:
    """The switch's three characters are all the Japanese that most English pages have."""
    if app.config.language == "en" and app.config.japanese:
        target = Path(app.outdir, "_static", "switch.woff2")
        cut([(noto(400), target, "日本語")])
        url = f"data:font/woff2;base64,{base64.b64encode(target.read_bytes()).decode()}"
        target.unlink()
        with target.with_name("site.css").open("a", encoding="utf-8") as style:
            style.write(face("Hertzian switch", "400", url))


def link_japanese(
    app: Sphinx, name: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    if app.config.language == "ja":
        plain, bold = (f"_static/fonts/{name}-{weight}.woff" for weight in (400, 600))
        rules = face("Hertzian JP", "400", plain) + face("Hertzian JP", "600 900", bold)
        context["faces"] = f"<style>{rules}{face('Hertzian JP all', '400', plain)}</style>"


def cut_japanese(app: Sphinx, error: Exception | None) -> None:
    """The whole font is over a megabyte, so each page has the characters that it can show."""
    if error or app.config.language != "ja":
        return
    static, jobs = Path(app.outdir, "_static"), {400: {}, 600: {}}
    (static / "fonts").mkdir(exist_ok=True)
    shutil.copy(noto(400).parents[1] / "LICENSE", static / "fonts")
    for name in [*app.env.found_docs, "search"]:
        html = Path(app.outdir, f"{name}.html").read_text(encoding="utf-8")
        html += link()  # which is added last, if there is a PDF
        scripts = ["hertzian.js", *["passages.js"] * (name == "search")]
        plain = html + "".join(
            (static / one).read_text(encoding="utf-8") for one in scripts
        )
        bold = "".join(text for _, text in BOLD.findall(html))
        for weight, text in [(400, plain), (600, bold)]:
            characters = "".join(sorted(set(re.findall(f"[{WIDE}]", text))))
            jobs[weight][static / "fonts" / f"{name}-{weight}.woff"] = characters
    with tempfile.TemporaryDirectory() as folder:
        for weight, pages in jobs.items():  # a page's is quicker to cut from the book's
            whole = Path(folder, "book.sfnt")
            first = noto(weight), whole, "".join(pages.values())
            cut([first, *((whole, target, text) for target, text in pages.items())])


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_css_file("katex/katex.min.css")
    app.connect("builder-inited", copy_katex)
    app.connect("builder-inited", drop_icon_script)
    app.connect("html-page-context", link_faces)
    app.connect("builder-inited", embed_switch)
    app.connect("html-page-context", link_japanese)
    app.connect("build-finished", cut_icon_font)
    app.connect("build-finished", cut_japanese, priority=800)
    return {"parallel_read_safe": True}
