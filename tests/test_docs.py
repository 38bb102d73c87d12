"""The examples in the README and the docs are real."""

import re

import pytest

from _tools.pairs import BOOK
from hertzian.cli import main

ROOT = BOOK.parent
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


def test_the_readme_shows_what_the_command_prints(capsys):
    command, shown = re.search(
        r"\$ hertzian (check .*?)\n(.*?)```", PAGES[ROOT / "README.md"], re.DOTALL
    ).groups()
    main(command.split())
    assert capsys.readouterr().out == shown


@pytest.mark.parametrize(
    ("page", "name"), [("README.md", "antenna"), ("docs/writing.md", "site")]
)
def test_the_python_examples_run(page, name):
    names = {}
    exec("".join(re.findall(r"```python\n(.*?)```", PAGES[ROOT / page], re.DOTALL)), names)
    assert name in names


def test_every_link_leads_to_a_file():
    for path, text in PAGES.items():
        for link in re.findall(r'(?:\]\(|src=")([^)"#]+)', text):
            assert (path.parent / link).exists(), (path.name, link)
