"""The checks on the book must be able to fail."""

import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest
from bs4 import BeautifulSoup
from sphinx.errors import ConfigError, ExtensionError

from _tools.addresses import check_repository
from _tools.node import modules
from _tools.pairs import BOOK
from _tools.pdf import find_browser

CHAPTER = """# A chapter

$$
x = 1 \\tag{1}
$$

See (1).

## Run the notebooks yourself

```python
print(6 * 7)
```
"""


def python(*arguments, cwd):
    env = {name: value for name, value in os.environ.items() if "PYTEST" not in name}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=cwd, env=env, capture_output=True
    )
    return done.returncode, (done.stdout + done.stderr).decode(errors="replace")


def build(project, *options):
    packages = project / "book" / "_tools" / "node_modules"
    if os.name != "posix":
        shutil.copytree(modules(), packages, dirs_exist_ok=True)
    elif not packages.exists():
        packages.symlink_to(modules())
    return python("-m", "sphinx", "-W", *options, "book", "out", cwd=project)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    """The project's own settings, tools and tests, around a book of one small chapter."""
    root = tmp_path_factory.mktemp("project")
    leave = shutil.ignore_patterns(
        "[0-9]*", ".*", "node_modules", "_build", "*.rst", "index.md"
    )
    shutil.copytree(BOOK, root / "book", ignore=leave)
    shutil.copytree(BOOK.parent / "tests", root / "tests", ignore=leave)
    shutil.copy(BOOK.parent / "pyproject.toml", root)
    (root / "book" / "00-one.md").write_text(CHAPTER)
    for terms in ("terms.txt", "terms-ja.txt"):
        (root / "book" / "_tools" / terms).write_text("notebook\n")
    (root / "book" / "index.md").write_text("# Book\n\n```{toctree}\n00-one\n```\n")
    code, log = python("book/_tools/pairs.py", cwd=root)
    assert code == 0, log
    return root


@pytest.fixture
def project(template, tmp_path):
    return shutil.copytree(template, tmp_path / "project")


def test_the_suite_goes_red_for_a_changed_number_and_for_a_pair_out_of_step(project):
    command = [
        "-m",
        "pytest",
        "-n0",
        "book",
        "tests/book/test_chapters.py",
        "-k",
        "ipynb or in_step",
    ]
    code, log = python(*command, cwd=project)
    assert (code, "2 passed" in log) == (0, True), log
    edit(project / "book" / "00-one.ipynb", '"42\\n"', '"43\\n"')
    edit(project / "book" / "00-one.md", "See", "Look at")
    code, log = python(*command, cwd=project)
    assert code == 1
    assert "FAILED book/00-one.ipynb::Cell 0" in log
    assert "FAILED tests/book/test_chapters.py::test_the_pair_is_in_step" in log


def test_refresh_takes_the_newer_file_and_keeps_the_other(project):
    text, notebook = project / "book" / "00-one.md", project / "book" / "00-one.ipynb"
    edit(text, "See", "An older edit; see")
    os.utime(text, (0, 0))
    edit(notebook, "6 * 7", "6 * 8")
    assert python("book/_tools/pairs.py", cwd=project)[0] == 0
    assert "6 * 8" in text.read_text()
    assert '"48\\n"' in notebook.read_text()
    assert (
        "An older edit" in (project / "book" / ".ipynb_checkpoints" / text.name).read_text()
    )


def test_a_second_refresh_of_a_real_chapter_changes_nothing(tmp_path):
    shutil.copy(BOOK / "00-preface.ipynb", tmp_path)
    versions = []
    for _ in range(2):
        assert (
            python(BOOK / "_tools" / "pairs.py", "00-preface.ipynb", cwd=tmp_path)[0] == 0
        )
        versions.append(
            {p.name: (p.read_bytes(), p.stat().st_mtime) for p in tmp_path.glob("00*")}
        )
    assert len(versions[0]) == 2
    assert versions[0] == versions[1]


@pytest.mark.parametrize(
    ("edits", "complaints"),
    [
        ({"6 * 7": "6 / 0"}, ["ZeroDivisionError"]),
        (
            {
                "x = 1": "\\\\operatorname{Re} x = \\\\nonsense{1",
                "See (1)": "See (2) and [this](lost.ipynb)",
            },
            [
                "bad TeX",
                "GitHub refuses \\operatorname",
                "no equation is numbered (2)",
                "lost.ipynb",
            ],
        ),
    ],
    ids=["failing cell", "bad TeX and broken links"],
)
def test_the_site_does_not_build_from_a_broken_chapter(project, edits, complaints):
    for old, new in edits.items():
        edit(project / "book" / "00-one.ipynb", old, new)
        edit(project / "book" / "00-one.md", old, new.replace("\\\\", "\\"))
    code, log = build(project, "-D", "japanese=0")
    assert code != 0
    assert all(complaint in log for complaint in complaints), log


def test_links_appear_only_when_they_lead_somewhere(project, browser, monkeypatch):
    def links():
        page = BeautifulSoup((project / "out" / "00-one.html").read_bytes(), "html.parser")
        return {link.text: link["href"] for link in page.select(".hz-links a")}

    monkeypatch.setenv("GITHUB_SERVER_URL", "https://github.com")
    monkeypatch.setenv("GITHUB_REPOSITORY", "example/book")
    code, log = build(project, "-D", "pdf=1")
    assert code == 0, log
    found = links()
    assert list(found) == ["Run on Binder", "Report a mistake", "The whole book as PDF"]
    assert found["Run on Binder"] == (
        "https://mybinder.org/v2/gh/example/book/HEAD?urlpath=lab%2Ftree%2Fbook%2F00-one.ipynb"
    )
    assert found["Report a mistake"].startswith(
        "https://github.com/example/book/issues/new?"
    )
    assert "00-one.md" in found["Report a mistake"]
    front = (project / "out" / "index.html").read_text(encoding="utf-8")
    assert '<a href="https://github.com/example/book">The book’s repository' in front
    pdf = project / "out" / found["The whole book as PDF"]
    assert pdf.read_bytes().startswith(b"%PDF")

    # This chapter has no catalogue, so its Japanese page shows the English, marked.
    japanese = (project / "out" / "ja" / "00-one.html").read_text(encoding="utf-8")
    assert (
        "A chapter 〔未訳〕" in japanese
        and "全編の PDF" in japanese
        and "誤りを報告" in japanese
    )
    assert (project / "out" / "ja" / pdf.name).exists()

    monkeypatch.delenv("GITHUB_REPOSITORY")
    assert build(project, "-D", "japanese=0")[0] == 0
    assert (links(), pdf.exists()) == ({}, False)
    assert "hz-switch" not in (project / "out" / "00-one.html").read_text(encoding="utf-8")


def test_a_missing_browser_or_a_wrong_repository_is_named(tmp_path):
    with pytest.raises(ExtensionError, match="-D pdf_browser=PATH"):
        find_browser(str(tmp_path / "chrome"))
    for wrong in ["example/book", "https://me:secret@example.org/example/book"]:
        with pytest.raises(ConfigError, match="https://HOST/OWNER/NAME"):
            check_repository(None, SimpleNamespace(repository=wrong))
