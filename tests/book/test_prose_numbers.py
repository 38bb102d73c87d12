"""The check on numbers in the prose, on small chapters of its own."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from prose_numbers import Chapter


def chapter(words, code="", printed="", phrases=()):
    outputs = [new_output("stream", text=printed)]
    return Chapter(
        [new_code_cell(code, outputs=outputs), new_markdown_cell(words)], phrases
    )


@pytest.mark.parametrize(
    ("words", "code", "printed"),
    [
        ("It reaches 1.4 m.", "", "reach 1.38 m"),
        ("It reaches 138 cm.", "", "reach 1.38 m"),
        (r"It is $257\ \Omega$.", "", "257.2 Ω"),
        ("At 13.56 MHz.", "f = 13.56e6", ""),
        ("It is six times the truth.", "", "5.9 times"),
        (r"So $\omega = 1.704\times10^8$ rad/s.", "steps = {'1.704': omega}", ""),
        ("## Later\n\nIt reaches 1.4 m.", "", "reach 1.38 m"),
    ],
)
def test_a_number_is_backed_and_its_neighbours_are_not(words, code, printed):
    numbers = chapter(words, code, printed)
    assert sum(number.checked for number in numbers.stated) == 1
    assert numbers.faults() == numbers.escapes() == []


@pytest.mark.parametrize(
    ("words", "code", "printed"),
    [
        ("It reaches 1.4 m.", "", "1.38 A"),
        ("It reaches 1.4 m.", "x = 1.38", ""),
        ("It reaches 1.4 m.", "line(x, y, width=1.4)  # 1.4 m", ""),
        ("It reaches 1.40 m.", "", "1.4 m"),
        ("It reaches 1.4 m.", "", "1.35 m"),
        ("It reaches 1.4 m.", "x = 1.4", "1.3 m"),
        ("## Later\n\nIt reaches 0.4 m.", "x = 0.4", ""),
        ("It is six times the truth.", "", "2.6 times"),
        ("It is 258 Ω.", "", "257 Ω"),
        ("It is 10 Ω.", "", "11 Ω"),
    ],
)
def test_a_number_is_refused(words, code, printed):
    assert len(chapter(words, code, printed).faults()) == 1


def test_of_two_results_one_digit_apart_neither_can_stand_for_the_other():
    numbers = chapter("One is 2.247 V, and one 2.248 V.", "", "2.247 V\n2.248 V")
    assert numbers.faults() == numbers.escapes() == []


def test_a_quoted_phrase_backs_its_number_and_must_be_in_the_prose():
    right = chapter("It is gone by 155°.", phrases=["gone by 155°"])
    assert right.faults() == right.escapes() == []
    assert len(chapter("It is gone by 156°.", phrases=["gone by 155°"]).faults()) == 2
