"""What every committed chapter must be. nbval checks what its cells print."""

import operator
import re

import pytest

import hertzian.physics.stream
import prose_numbers
from _tools.equations import homes
from _tools.pairs import BOOK, in_step
from reading import CHAPTERS, LESSONS, cells, prose

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS)
GUARD = ["from hertzian.views import keep_secret", "", "keep_secret()"]


def outputs(chapter):
    return [output for cell in cells(chapter) for output in cell.get("outputs", [])]


@each_chapter
def test_the_pair_is_in_step(chapter):
    assert in_step(BOOK / f"{chapter}.ipynb"), "run: python book/_tools/pairs.py"


@each_chapter
def test_no_cell_escapes_nbval(chapter):
    for cell in cells(chapter):
        if cell.cell_type == "code":
            assert cell.execution_count
            assert "nbval" not in f"{cell.source} {cell.metadata}".lower()
    assert not [out for out in outputs(chapter) if out.get("name") == "stderr"]


@each_chapter
def test_the_notebook_is_small_and_shows_each_figure_over_its_caption(chapter):
    assert (BOOK / f"{chapter}.ipynb").stat().st_size < 600_000
    for index, cell in enumerate(cells(chapter)):
        if "figure" in cell.metadata.get("tags", []):
            (output,) = cell.outputs
            assert set(output.data) >= {"image/png", "text/plain"}
            assert len(output.metadata["image/png"]["alt"]) > 40
            number = re.match(r"# (Figure [\d.]+)", cell.source)[1]
            assert cells(chapter)[index + 1].source.startswith(f"**{number}")


@pytest.mark.parametrize("chapter", LESSONS)
def test_there_are_five_exercises_each_with_a_hint_and_a_folded_solution(chapter):
    solutions = [
        i for i, c in enumerate(cells(chapter)) if "solution" in c.metadata.get("tags", [])
    ]
    assert len(solutions) >= 5
    for count, index in enumerate(solutions, 1):
        question, code, worked = cells(chapter)[index - 1 : index + 2]
        if index == solutions[-1]:
            attempt, question = question, cells(chapter)[index - 2]
            assert attempt.metadata == {"tags": ["attempt"]}
        assert f"**Exercise {int(chapter[:2])}.{count}:" in question.source
        assert "<summary>Hint</summary>" in question.source
        assert code.metadata.jupyter.source_hidden
        assert code.source.splitlines()[1:4] == GUARD
        assert worked.source.startswith("<details><summary>Solution</summary>")


@each_chapter
def test_each_number_in_the_prose_is_backed_by_a_cell_or_a_test(chapter):
    faults = prose_numbers.read(chapter).faults()
    assert not faults, "\n".join(faults)


@each_chapter
def test_no_number_in_the_prose_would_pass_with_its_last_digit_one_off(chapter):
    escapes = prose_numbers.read(chapter).escapes()
    assert not escapes, "\n".join(escapes)


def test_every_equation_is_stated_once_with_no_number_skipped():
    tags = re.findall(r"\\tag\{(.*?)\}", "".join(map(prose, CHAPTERS)))
    assert [tag for tag in tags if "." not in tag] == [str(n) for n in range(1, 33)]
    own = [tuple(map(int, tag.split("."))) for tag in tags if "." in tag]
    for chapter in {chapter for chapter, _ in own}:
        numbers = sorted(number for home, number in own if home == chapter)
        assert numbers == list(range(1, len(numbers) + 1)), f"chapter {chapter}"


@pytest.mark.parametrize("chapter", LESSONS)
def test_a_chapter_states_only_its_own_equations_and_in_rising_order(chapter):
    # One whose passage is cut keeps its number, and moves to the appendix or a tool's page.
    own = re.findall(r"\\tag\{(\d+)\.(\d+)\}", prose(chapter))
    assert {int(home) for home, _ in own} <= {int(chapter[:2])}
    numbers = [int(number) for _, number in own]
    assert numbers == sorted(numbers)


def test_the_equation_index_is_true():
    row = r"^\| \(([\d.]+)\) \|.*\[([\w ]+)\]\((.*)\.ipynb\) \| (?:`(.*)`)? \|$"
    listed = re.findall(row, prose("99-appendix"), re.MULTILINE)
    assert {number: chapter for number, _, chapter, _ in listed} == homes(BOOK)
    for _, label, chapter, name in listed:
        title = chapter[3:].replace("-", " ")
        assert label == (str(int(chapter[:2])) if chapter in LESSONS else title)
        assert not name or operator.attrgetter(name)(hertzian) is not None
