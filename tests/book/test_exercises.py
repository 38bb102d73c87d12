"""The exercises: their answers, their boxes, and the checks on a reader's function."""

import re

import pytest

from hertzian.views import Answer, Trial
from hertzian.views.engine.answer import _marked_right
from reading import CHAPTERS, LESSONS, cells, prose, run, visit

UNWRITTEN = "Write the function in the cell above, and run both cells again."


@pytest.mark.parametrize("chapter", LESSONS)
def test_each_worked_solution_states_the_answer_that_its_code_verifies(chapter):
    answers = {i: a for i, a in run(chapter).shown.items() if isinstance(a, Answer)}
    assert len(answers) >= 4
    for index, answer in answers.items():
        assert answer.stated in cells(chapter)[index + 1].source.split("</details>")[0]
        stated = complex(answer.stated.replace(" ", ""))
        assert _marked_right(stated, answer.value, answer.tolerance), (
            "its box would refuse it"
        )


def last_exercise(chapter):
    """A chapter's trial, and its worked solution."""
    index, trial = list(run(chapter).shown.items())[-1]
    assert isinstance(trial, Trial), (
        "a lesson ends with an exercise that asks for a function"
    )
    return trial, cells(chapter)[index + 1].source


@pytest.mark.parametrize("chapter", LESSONS)
def test_the_last_exercise_asks_for_a_function_and_its_stub_is_told_so(chapter):
    trial, _ = last_exercise(chapter)
    assert f"**Exercise {trial.exercise}:" in prose(chapter).split("<summary>Hint")[-2]
    assert trial.attempt.__doc__
    assert len(trial.cases) >= 2
    assert repr(trial) == UNWRITTEN


@pytest.mark.parametrize("chapter", LESSONS)
def test_the_function_that_the_solution_prints_passes(chapter):
    trial, worked = last_exercise(chapter)
    (source,) = re.findall(r"```py\n(.*?)```", worked, re.DOTALL)
    names = dict(run(chapter).names)
    exec(source, names)
    verdict = trial.verdict(names[trial.attempt.__name__])
    assert verdict.startswith("Right"), verdict


@pytest.mark.parametrize("chapter", LESSONS)
def test_each_slip_in_a_function_fails_with_its_own_words(chapter):
    trial, _ = last_exercise(chapter)
    assert trial.slips
    for slip, why in trial.slips.items():
        verdict = trial.verdict(slip)
        assert verdict.startswith("Not yet") and verdict.endswith(why), verdict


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
        "6.3": {"sqrt(2)": "Right"},
        "7.3": {"29+232j": "Right", "27+232j": "the real part is close"},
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
