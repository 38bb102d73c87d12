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

from _tools.index import Index, listing
from hertzian.translation.prose import provenance
from hertzian.translation.words import UNTRANSLATED, language, phrase

FOR_SCREENS = "script, .headerlink, details.hide, .tag_solution"
MATHML = re.compile(r'<span class="katex-mathml">.*?</math></span>', re.DOTALL)
RUNNING = "run-the-notebooks-yourself"  # the section that the contents page points to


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
        self.title = phrase("{label}: {value}", label=self.name, value=self.subtitle)
        self.cover = "".join(map(str, front.article.select(".hz-panels img")[:1]))
        self.contents: list[Entry] = []
        self.chapters: list[tuple[str, str]] = []  # the running title and the HTML of each
        self.folds = {  # each kind's name, and the title under which they are gathered
            "Hint": (phrase("Hint"), phrase("Hints")),
            "Solution": (phrase("Solution"), phrase("Solutions")),
        }
        self.back: dict[str, list[tuple[Entry, str]]] = {kind: [] for kind in self.folds}
        self.index = Index(listing().read_text(encoding="utf-8"))
        self.running: Entry | None = None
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
                f"the PDF points to a section #{RUNNING}, and none has that anchor"
            )
        entries = [
            *(self.add_back(kind) for kind in self.back if self.back[kind]),
            self.add_index(),
        ]
        self.contents.append(
            Entry("part", phrase("At the back"), entries[0].anchor, entries)
        )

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
            (s for s in sections if s.anchor.endswith(f"--{RUNNING}")), self.running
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
        moved = dict.fromkeys(self.back, "")
        kinds = {
            one: kind
            for kind in moved
            for one in (self.folds[kind][0], f"{kind} {UNTRANSLATED}")
        }
        for fold in article.select("details"):
            kind = kinds.get(text(fold.summary))
            exercise = fold.find_previous(class_="hz-exercise")
            fold["open"] = ""
            if not kind or not exercise:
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
            pointer = phrase(
                "{what}, page {page}", what=self.folds[kind][0], page=page_of(anchor)
            )
            line.append(parse(f'<a href="#{anchor}">{pointer}</a>'))
            fold.extract()
        for kind, html in moved.items():
            if html:
                self.back[kind].append((chapter, html))

    def add_back(self, kind: str) -> Entry:
        title, anchor = self.folds[kind][1], f"{kind.lower()}s"
        body = "".join(f"<h2>{escape(c.title)}</h2>{html}" for c, html in self.back[kind])
        self.chapters.append(
            (title, f'<div id="{anchor}" class="back"><h1>{title}</h1>{body}</div>')
        )
        return Entry("chapter", title, anchor)

    def add_index(self) -> Entry:
        title = phrase("Index")
        note = phrase("A bold page defines the term, or begins its main treatment.")
        # A passage that waits to be translated may have held a term, and must not stop the build.
        terms = self.index.html(
            strict=all(UNTRANSLATED not in html for _, html in self.chapters)
        )
        body = f'<h1>{title}</h1><p>{note}</p><div class="index">{terms}</div>'
        self.chapters.append((title, f'<div id="terms">{body}</div>'))
        return Entry("chapter", title, "terms")

    def html(self, stylesheets: Sequence[Path]) -> str:
        links = "".join(f'<link rel="stylesheet" href="{s.as_uri()}">' for s in stylesheets)
        rules, body = "", ""
        for index, (title, html) in enumerate(self.chapters):
            content = f"content: {json.dumps(title, ensure_ascii=False)}"
            rules += f"@page c{index}:right {{ @bottom-left {{ {content} }} }}"
            rules += f"@page c{index}:left {{ @bottom-right {{ {content} }} }}"
            body += f'<article style="page: c{index}">{html}</article>'
        anchor, what = self.running.anchor, phrase("“{title}”", title=self.running.title)
        running = phrase("{what}, page {page}", what=what, page=page_of(anchor))
        note = phrase(
            "Many of the figures can be moved, in JupyterLab or on the book’s website. Each is "
            "printed as it opens, over a table of its settings, with its readings in bold. Code "
            "that states physics is printed; code that only draws is not. Each chapter is also a "
            "notebook: to get them and run them, see {running}. Hints, solutions and the index are "
            "at the back.",
            running=f'<a href="#{anchor}">{running}</a>',
        )
        credit = f"<p>{phrase('By {author}', author=escape(self.author))}</p>"
        credit += f'<p class="provenance">{provenance()}</p>' * (language() != "en")
        contents = "".join(entry.html() for entry in self.contents)
        page = f"""<!DOCTYPE html><html lang="{language()}"><meta charset="utf-8">
            <title>{escape(self.title)}</title>{links}<style>{rules}</style>
            <header><h1>{escape(self.name)}</h1><p class="subtitle">{escape(self.subtitle)}</p>
            {self.cover}{credit}</header>
            <nav><h1>{phrase("Contents")}</h1><div>{contents}</div><p>{note}</p></nav>{body}"""
        page = page.replace(' loading="lazy"', "")
        return page.replace(' src="_', f' src="{self.site.resolve().as_uri()}/_')
