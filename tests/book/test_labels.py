"""Every label of every figure and exercise has its entry in the Japanese catalogue."""

from _tools import catalogues, english
from hertzian.translation.words import CATALOGUES, read
from reading import CHAPTERS, views


def test_the_labels_are_in_step_and_faithful():
    shown = [(name, view) for name in CHAPTERS for view in views(name).values()]
    pairs = [(name, label) for name, view in shown for label in english.labels_of(view)]
    found = catalogues.failures(read(CATALOGUES / "labels.po"), english.labels_in(pairs))
    assert found == [], (
        "run book/_tools/catalogues.py labels, and translate; or give it --wait"
    )


def test_only_symbols_and_what_a_message_makes_are_left_out():
    kept = ["E above 28 V/m", "1 to 3 times", "error of $\\psi$", "on axis"]
    others = ["kr = 1", "$\\theta_\\text{max}$", "13.56 MHz", "floor, in 0.2 m squares"]
    assert list(english.labels_in(("06", (text, "")) for text in kept + others)) == kept
