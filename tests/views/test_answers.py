"""The answer box in Chromium, and the check on a reader's function."""

import contextlib
from math import pi, sqrt

import numpy as np
import pytest

from hertzian.views import Answer, Trial
from hertzian.views.engine import browser as bridge
from reading import visit

UNWRITTEN = "Write the function in the cell above, and run both cells again."

MOUNT = """(spec) => { SCRIPT
  Object.assign(window, { readExpression, readNumber });
  renderAnswer(spec, null, document.querySelector("main"));
}"""


@contextlib.contextmanager
def mounted(browser, answer):
    with visit(browser, "about:blank", "about:") as page:
        page.set_content("<main></main>")
        page.evaluate(MOUNT.replace("SCRIPT", bridge.script()), answer.spec())
        yield page


@pytest.fixture(scope="module")
def read(browser):
    with mounted(browser, Answer("1.1", 1, "1")) as page:
        yield lambda typed, unit="", by="readExpression": page.evaluate(
            f"(both) => {by}(...both)", [typed, unit]
        )


def test_an_expression_has_the_value_that_arithmetic_gives_it(read):
    values = {"2/3": 2 / 3, "sqrt(2)": sqrt(2), "√2": sqrt(2), "2*pi": 2 * pi, "2π": 2 * pi}
    values |= {"1/sqrt(2)": sqrt(0.5), "3^2": 9, "3**2": 9, "(1+2j)/5": 0.2 + 0.4j}
    values |= {"(1 + j2) ÷ 5": 0.2 + 0.4j, "1/(2 pi)": 0.5 / pi, "2√3": 2 * sqrt(3)}
    values |= {"√3/2": sqrt(0.75), "1 − 2 − 3": -4, "8/4/2": 1, "1+2*3^2": 19, "10²": 100}
    values |= {"2×10^-3": 0.002, "2·10⁻³": 0.002, "2^(1/3)": 2 ** (1 / 3), "1/j": -1j}
    values |= {"(1+j)^2": 2j, "(-2)^3": -8, "-(2^2)": -4, "2*-3": -6, "1,5/3": 0.5}
    values |= {
        "（１＋２）／４": 0.75,
        "3(1+1)": 6,
        "1e3/8": 125,
        "1 - 2^2": -3,
        "-1/4": -0.25,
    }
    for typed, value in values.items():
        found = read(typed)
        assert complex(found["re"], found["im"]) == pytest.approx(value), typed


def test_an_expression_may_end_in_a_unit(read):
    for typed, unit, value in [
        ("2/3 mm", "m", 2e-3 / 3),
        ("100/3 %", "%", 100 / 3),
        ("2pi pF", "pF", 2 * pi),
        ("1/2 A·m", "A·m", 0.5),
        ("√2 kV/m", "V/m", 1000 * sqrt(2)),
        ("1/4 m²", "m²", 0.25),
    ]:
        assert read(typed, unit)["re"] == pytest.approx(value), typed
    assert "Give it in m" in read("2/3 A", "m")["problem"]


def test_a_plain_number_is_read_as_any_other_box_reads_it(read):
    for typed in [
        "1 000",
        "16,6",
        "1,499",
        "−j0.866",
        "0.5 - 2i",
        "１６．６ nC",
        "1e999",
        "3 V",
    ]:
        assert read(typed, "nC") == read(typed, "nC", by="readNumber"), typed


def test_what_could_mean_two_things_or_nothing_is_refused(read):
    for typed in ["1/2π", "1/2j", "√2π", "2^3^2", "-2^2", "2^2π", "sqrt(-1)", "2*1,499"]:
        assert "ambiguous" in read(typed)["problem"], typed
    nonsense = [
        "",
        "2 3",
        "1 1/2",
        "1½",
        "π2",
        "(2)3",
        "(1",
        "1)",
        "()",
        "2*",
        "1/0",
        "2^j",
    ]
    for typed in [*nonsense, "9^999", "1..2", "sin(1)", "alert(1)", "2x3", "(" * 5000]:
        assert set(read(typed)) == {"problem"}, typed


BOXES = [
    (
        Answer("6.3", sqrt(2), "1.41"),
        {
            "sqrt(2)": "Right.",
            "2": "too large by a factor of √2",
            "√2/(2π)": "too small by a factor of 2π",
            "14.1": "too large by a factor of 10.",
            "1.41e-3": "too small by a factor of 1000.",
            "1.41e12": "too large by a factor of 10^12.",
            "1.45": "close",
            "1.41+j": "no imaginary part",
            "0": "Try the hint",
        },
    ),
    (
        Answer("7.3", 28.98 + 231.8j, "29 + 232j", "Ω"),
        {
            "29+232j": "Right.",
            "29.4+230j": "Right.",
            "377/(0.2-1.6j)": "Right.",
            "27+232j": "the imaginary part is right, and the real part is close",
            "232j": "the real part is off",
            "29+200j": "the imaginary part is off",
            "29-232j": "conjugate",
            "234": "magnitude",
            "0.029+0.232j": "factor of 1000",
        },
    ),
    (
        Answer("9.3", 27, "27", tolerance=0.05, accepts={28: "that is even.", 40: "Safe."}),
        {
            "27": "Right.",
            "26": "Right.",
            "28": "Right: that is",
            "40": "Right. Safe.",
            "33": "hint",
        },
    ),
]


@pytest.mark.parametrize(
    ("answer", "replies"), BOXES, ids=[box.exercise for box, _ in BOXES]
)
def test_the_box_says_what_is_wrong(browser, answer, replies):
    with mounted(browser, answer) as page:
        for typed, reply in replies.items():
            page.get_by_role("textbox").fill(typed)
            page.keyboard.press("Enter")
            assert reply in page.locator("output").inner_text(), typed


def test_an_answer_refuses_too_few_digits_and_a_slip_that_is_right():
    assert Answer(
        "7.3", 3.4 + 100j, "3 + 100j"
    ).stated  # as a released notebook may have it
    with pytest.raises(ValueError, match="too few digits"):
        Answer("7.3", 3.4 + 10j, "3 + 10j")
    with pytest.raises(ValueError, match="marked right"):
        Answer("9.3", 27, "27", slips={28: "wrong."}, accepts={28: "right."})
    with pytest.raises(ValueError, match="fraction"):
        Answer("9.3", 27, "27", tolerance=5)


def trial():
    cases = {"for one number": (2.0,), "for a row": (np.arange(1.0, 9),)}
    return Trial("1.5", None, lambda x: (1 + 1j) * x**3, cases, {np.square: "cube it."})


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda x: (1 + 1j) * x**3, "Right, in all 2 cases."),
        (lambda x: ..., UNWRITTEN),
        (lambda x: (..., ...), UNWRITTEN),
        (lambda x: None, "must end in `return`"),
        (
            lambda x: 8 + 8j if np.isscalar(x) else None,
            "for a row.\nIt should give an array",
        ),
        (lambda: 1, "for one number.\nIt stops with TypeError"),
        (lambda x: 1 / 0, "It stops with ZeroDivisionError"),
        (lambda x: 8 + 8j, "should give an array of shape (8,), and gives one number"),
        (lambda x: [x, [x, x]], "should give one number, and gives [2.0, [2.0, 2.0]]"),
        (lambda x: "8+8j", "should give one number, and gives '8+8j'"),
        (lambda x: {"x": x}, "should give one number"),
        (lambda x: np.sqrt(-x), "root of a negative"),
        (lambda x: np.divide(x, 0), "division by zero"),
        (lambda x: 0, "It gives 0 in place of 8+8j: that is no usual slip"),
        (lambda x: x * x, "cube it."),
        (lambda x: (1 - 1j) * x**3, "conjugate"),
        (lambda x: sqrt(2) * x**3, "magnitude"),
        (lambda x: (1 + 1j) * x**3 / (2 * pi), "too small by a factor of 2π"),
        (lambda x: (1 + 1j) * x**3 * 1e6, "too large by a factor of 10^6"),
        (lambda x: (1 + 1j) * np.maximum(x, 1.2) ** 3, "Its entry [0] is 1.728+1.728j"),
    ],
)
def test_a_trial_says_which_case_fails_and_why(attempt, words):
    assert words in trial().verdict(attempt)


def test_a_function_that_changes_its_arguments_spoils_no_case():
    def in_place(x):
        x **= 3
        return (1 + 1j) * x

    one = trial()
    assert one.verdict(in_place) == one.verdict(in_place) == "Right, in all 2 cases."


def test_a_slip_is_named_though_it_gives_nan_or_another_shape():
    slips = {lambda x: np.sqrt(-x): "the sign.", lambda x: [x, x]: "one will do."}
    one = Trial("1.5", None, np.sqrt, {"at 4": (4.0,)}, slips)
    for slip, why in slips.items():
        assert one.verdict(slip).endswith(why)


def test_where_zero_is_right_rounding_error_is_forgiven():
    one = Trial("1.5", None, lambda x: 0, {"at a null": (pi,)})
    assert one.verdict(np.sin).startswith("Right")
    assert one.verdict(np.cos).startswith("Not yet")
