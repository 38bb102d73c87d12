"""The examples in the README and the docs are real."""

import re

from _tools.pairs import BOOK
from hertzian.cli import main
from hertzian.printing import up

ROOT = BOOK.parent
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


def test_the_readmes_figures_are_what_its_example_gives():
    code = re.search(r"```python\n(.*?)```", PAGES[ROOT / "README.md"], re.DOTALL)[1]
    names, claims = {}, re.findall(r"^(.*)  # .*?([\d.]+) m\b", code, re.MULTILINE)
    exec(re.sub(r"^.*  # .*", "", code, flags=re.MULTILINE), names)
    assert len(claims) == 2
    for expression, metres in claims:
        assert up(eval(expression, names)) == metres


def test_the_manual_shows_what_the_command_prints(capsys):
    page = PAGES[ROOT / "docs" / "commands.md"]
    command, shown = re.search(
        r"\$ hertzian (check .*?)\n(.*?)```", page, re.DOTALL
    ).groups()
    main(command.split())
    assert capsys.readouterr().out == shown


def test_the_example_of_a_widget_runs():
    names, page = {}, PAGES[ROOT / "docs" / "writing.md"]
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)
    assert names["explorer"].texts(names["explorer"].state) == ["4.77 m"]


def test_every_link_leads_to_a_file():
    for path, text in PAGES.items():
        for link in re.findall(r'(?:\]\(|src=")([^)"#]+)', text):
            assert (path.parent / link).exists(), (path.name, link)


def test_every_link_to_a_heading_finds_it():
    for path, text in PAGES.items():
        for file, anchor in re.findall(r"\]\(([\w./]*)#([\w-]+)\)", text):
            page = PAGES[(path.parent / file).resolve() if file else path]
            headings = re.findall(r"^#+ (.*)", page.lower(), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]
            assert anchor in slugs, (path.name, file, anchor)


def test_the_japanese_readme_has_the_first_screens_commands_and_each_links_to_the_other():
    english, japanese = PAGES[ROOT / "README.md"], PAGES[ROOT / "docs" / "README.ja.md"]
    first_screen = english.partition("\n## ")[0]
    ours, theirs = (
        re.findall("```console\n(.*)", text) for text in (japanese, first_screen)
    )
    assert [line.removesuffix(" --lang ja") for line in ours] == theirs != ours
    assert "](docs/README.ja.md)" in first_screen and "](../README.md)" in japanese
