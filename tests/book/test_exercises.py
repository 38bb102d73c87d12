"""The exercises: their answers, their boxes, and the checks on a reader's function."""

import pytest

from hertzian.views import Answer
from reading import CHAPTERS, LESSONS, cells, run, visit


@pytest.mark.parametrize("chapter", LESSONS)
def test_each_worked_solution_states_the_answer_that_its_code_verifies(chapter):
    answers = {i: a for i, a in run(chapter).shown.items() if isinstance(a, Answer)}
    assert len(answers) >= 4
    for index, answer in answers.items():
        assert answer.stated in cells(chapter)[index + 1].source.split("</details>")[0]


def test_an_answer_box_names_the_usual_slips(browser, site):
    cases = {
        "1.3": {
            "0.499 - 0.866j": "Right",
            "0.499−j0.866": "Right",
            "0.499+0.866i": "conjugate",
            "0,499 - 0,866j": "Right",
            "1,499": "ambiguous",
            "": "Type one number",
            "7": "Try the hint",
        },
        "1.1": {
            "16.6": "Right",
            "１６．６ nC": "Right",
            "1.66e1": "Right",
            "16,6": "Right",
            "0.0166 µC": "Right",
            "11.7": "√2",
            "33.2": "factor of 2",
        },
        "2.3": {
            "141": "Right",
            "141°": "Right",
            "2.46": "radians",
            "-141": "sign",
            "137": "close",
        },
    }
    for number, replies in cases.items():
        url = (site / f"{CHAPTERS[int(number[0])]}.html").as_uri()
        with visit(browser, url, site.as_uri()) as page:
            box = page.locator(".hz-answer", has_text=f"Your answer to {number}")
            for typed, reply in replies.items():
                box.get_by_role("textbox").fill(typed)
                page.keyboard.press("Enter")
                assert reply in box.locator("output").inner_text(), typed
