"""Bind the site's pages into one document for print, with hints, solutions and an index."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from urllib.parse import urlsplit

from bs4 import BeautifulSoup, Tag
from sphinx.errors import ExtensionError

from _tools.index import TERMS, Index

FOR_SCREENS = "script, .headerlink, details.hide, .tag_solution"
MATHML = re.compile(r'<span class="katex-mathml">.*?</math></span>', re.DOTALL)
BACK = {"Hint": "Hints", "Solution": "Solutions"}
NOTE = (
    "Many of the figures can be moved, in JupyterLab or on the book’s website. Each is printed "
    "as it opens, over a table of its settings, with its readings in bold. Code that states "
    "physics is printed; code that only draws is not. Each chapter is also a notebook: to get "
    "them and run them, see {running}. Hints, solutions and the index are at the back."
)
RUNNING = "Run the notebooks yourself"  # the section that NOTE points to
INDEX_NOTE = "A bold page defines the term, or begins its main treatment."


@dataclass
class Entry:
    """A line of the contents, and a bookmark."""

    kind: str
    title: str
    anchor: str
    children: list["Entry"] = field(default_factory=list)

    def html(self) -> str:
        below = "".join(child.html() for child in self.children)
        if self.kind == "part":
            return f"<h2>{escape(self.title)}</h2>{below}"
        title = f"<span>{escape(self.title)}</span>{page_of(self.anchor)}"
        line = f'<a class="{self.kind}" href="#{self.anchor}">{title}</a>'
        return f"<div>{line}{below}</div>"


def page_of(anchor: str) -> str:
    return f'<span class="page" data-of="{anchor}">000</span>'


def parse(html: str) -> BeautifulSoup:
    return BeautifulSoup(html, "html.parser")


def text(tag: Tag) -> str:
    return " ".join(tag.get_text().replace("\N{ZERO WIDTH SPACE}", "").split())


class Volume:
    def __init__(self, site: Path, author: str) -> None:
        self.site, self.author = site, author
        front = parse((site / "index.html").read_text(encoding="utf-8"))
        self.name = text(front.select_one(".logo__title"))
        self.subtitle = text(front.article.h1).removesuffix("#")
        self.title = f"{self.name}: {self.subtitle}"
        self.cover = "".join(map(str, front.article.select(".hz-panels img")[:1]))
        self.contents: list[Entry] = []
        self.chapters: list[tuple[str, str]] = []  # the running title and the HTML of each
        self.back: dict[str, list[tuple[Entry, str]]] = {kind: [] for kind in BACK}
        self.index, self.running = Index(TERMS.read_text(encoding="utf-8")), ""
        for part in front.select("nav.bd-links .bd-sidenav:not(.bd-sidenav__home-link)"):
            links = (urlsplit(a["href"]) for a in part.select("li > a.internal"))
            entries = [self.add_chapter(Path(u.path).stem) for u in links if not u.fragment]
            if (caption := part.find_previous_sibling()) and "caption" in caption["class"]:
                self.contents.append(
                    Entry("part", text(caption), entries[0].anchor, entries)
                )
            else:
                self.contents += entries
        if not self.running:
            raise ExtensionError(
                f"the PDF points to a section '{RUNNING}', and none has that name"
            )
        entries = [
            *(self.add_back(kind) for kind in BACK if self.back[kind]),
            self.add_index(),
        ]
        self.contents.append(Entry("part", "At the back", entries[0].anchor, entries))

    def add_chapter(self, name: str) -> Entry:
        html = (self.site / f"{name}.html").read_text(encoding="utf-8")
        article = parse(MATHML.sub("", html[html.index("<article") :])).article
        for tag in article.select(FOR_SCREENS):
            tag.extract()
        for tag in article.select("[id]"):
            tag["id"] = f"{name}--{tag['id']}"
        for link in article.select("a[href]"):
            url = urlsplit(link["href"])
            if not url.scheme:
                parts = [Path(url.path).stem or name, url.fragment]
                link["href"] = "#" + "--".join(filter(None, parts))
        for caption in article.select(".hz-figure"):
            figure = caption.find_previous_sibling().wrap(parse("").new_tag("figure"))
            figure["id"] = caption.attrs.pop("id")
            figure.append(caption)
        for cell in article.select(".cell"):
            if not cell.select_one(
                "pre, img, .katex, table"
            ):  # only an answer box was there
                cell.extract()
        sections = [Entry("section", text(h), h.parent["id"]) for h in article.select("h2")]
        entry = Entry("chapter", text(article.h1), name, sections)
        self.running = next(
            (s.anchor for s in sections if s.title == RUNNING), self.running
        )
        self.move_to_the_back(article, entry)
        self.index.mark(article, name.partition("-")[0])
        for section in article.select(
            "section"
        ):  # so that a figure can float past a heading
            section.find(["h1", "h2", "h3", "h4"])["id"] = section["id"]
            section.unwrap()
        self.chapters.append(
            (entry.title, f'<div id="{name}">{article.decode_contents()}</div>')
        )
        return entry

    def move_to_the_back(self, article: Tag, chapter: Entry) -> None:
        moved = dict.fromkeys(BACK, "")
        for fold in article.select("details"):
            kind, exercise = text(fold.summary), fold.find_previous(class_="hz-exercise")
            fold["open"] = ""
            if kind not in BACK or not exercise:
                continue
            number, anchor = (
                exercise["id"].split("-")[-1],
                f"{exercise['id']}-{kind.lower()}",
            )
            fold.summary.extract()
            label = f'<a class="number" href="#{exercise["id"]}">{number}</a>'
            moved[kind] += (
                f'<div class="answer" id="{anchor}">{label}{fold.decode_contents()}</div>'
            )
            # One line holds both pointers, even where a stub stands between the folds.
            line = fold.find_previous_sibling(class_=["pointers", "hz-exercise"])
            if not line or "pointers" not in line["class"]:
                line = parse('<p class="pointers"></p>').p
            fold.insert_before(line)
            line.append(parse(f'<a href="#{anchor}">{kind}, page {page_of(anchor)}</a>'))
            fold.extract()
        for kind, html in moved.items():
            if html:
                self.back[kind].append((chapter, html))

    def add_back(self, kind: str) -> Entry:
        title, anchor = BACK[kind], BACK[kind].lower()
        body = "".join(f"<h2>{escape(c.title)}</h2>{html}" for c, html in self.back[kind])
        self.chapters.append(
            (title, f'<div id="{anchor}" class="back"><h1>{title}</h1>{body}</div>')
        )
        return Entry("chapter", title, anchor)

    def add_index(self) -> Entry:
        body = (
            f'<h1>Index</h1><p>{INDEX_NOTE}</p><div class="index">{self.index.html()}</div>'
        )
        self.chapters.append(("Index", f'<div id="terms">{body}</div>'))
        return Entry("chapter", "Index", "terms")

    def html(self, stylesheets: Sequence[Path]) -> str:
        links = "".join(f'<link rel="stylesheet" href="{s.as_uri()}">' for s in stylesheets)
        rules, body = "", ""
        for index, (title, html) in enumerate(self.chapters):
            content = f"content: {json.dumps(title, ensure_ascii=False)}"
            rules += f"@page c{index}:right {{ @bottom-left {{ {content} }} }}"
            rules += f"@page c{index}:left {{ @bottom-right {{ {content} }} }}"
            body += f'<article style="page: c{index}">{html}</article>'
        running = f'<a href="#{self.running}">“{RUNNING}”, page {page_of(self.running)}</a>'
        page = f"""<!DOCTYPE html><html lang="en"><meta charset="utf-8">
            <title>{escape(self.title)}</title>{links}<style>{rules}</style>
            <header><h1>{escape(self.name)}</h1><p class="subtitle">{escape(self.subtitle)}</p>
            {self.cover}<p>By {escape(self.author)}</p></header>
            <nav><h1>Contents</h1><div>{"".join(entry.html() for entry in self.contents)}</div>
            <p>{NOTE.format(running=running)}</p></nav>{body}"""
        page = page.replace(' loading="lazy"', "")
        return page.replace(' src="_', f' src="{self.site.resolve().as_uri()}/_')
