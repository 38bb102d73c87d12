"""The Japanese catalogues are in step with the English, and the checks on them can fail."""

import re

import pytest
from babel.messages import Catalog

from _tools import catalogues, english
from _tools.fidelity import MATHS, faults, glossary, words_of
from hertzian.translation import words
from hertzian.translation.prose import passages, translated
from hertzian.translation.words import CATALOGUES, UNTRANSLATED, japanese, read
from reading import CHAPTERS, prose

ADVICE = "run book/_tools/catalogues.py, and translate; or give it --wait"


# The labels need the chapters run, so tests/book/test_labels.py checks them.
@pytest.mark.parametrize("name", [name for name in english.names() if name != "labels"])
def test_a_catalogue_is_in_step_and_faithful(name):
    entries = english.entries(name)
    assert entries
    assert catalogues.failures(read(CATALOGUES / f"{name}.po"), entries) == [], ADVICE


def test_no_catalogue_is_left_from_a_page_that_has_gone():
    assert sorted(path.stem for path in CATALOGUES.iterdir()) == sorted(english.names())


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_no_word_of_a_chapter_escapes_its_catalogue(chapter):
    text = prose(chapter)
    blank = translated(text, {one.text: "＊" for one in passages(text)})
    rest = re.sub(r"(?s)```.*?```|</?(details|summary)>", "", blank)
    assert not re.findall("[A-Za-z]{2,}", words_of(rest))
    assert translated(text, {one.text: one.text for one in passages(text)}).split() == (
        text.split()
    )


ENGLISH = (
    "**Figure 8.1.** By (27), the *near field* of `Dipole` is below 28 V/m RMS for $r \\ge 3l$, "
    "at −5 dB and θ ≤ 30°, in three cases: see [{name}](04-fields.ipynb)."
)
JAPANESE = (
    "**図 8.1** 式 (27) により、`Dipole` の*近傍界*は、$r \\ge 3l$、−5 dB、θ ≤ 30° の三つの場合に"
    "実効値 28 V/m を下回る。[{name}](04-fields.ipynb) に示す。"
)


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("\\ge", "\\le", "mathematics"),
        ("≤", "≥", "signs"),
        ("28 V", "29 V", "numbers: lacks 28"),
        ("28 V/m", "28 A/m", "numbers: lacks 28"),
        ("28 V/m", "28 kV/m", "numbers: lacks 28"),
        ("−5", "5", "numbers: lacks −5"),
        ("三つ", "四つ", "numbers: lacks three"),
        ("場合に", "場合に 7 回", "numbers: adds 7"),
        ("(27)", "（27）", "equation numbers"),
        ("04-fields", "05-far-field", "links"),
        ("{name}", "{名前}", "placeholders"),
        ("`Dipole`", "`Loop`", "code"),
        (
            "*近傍界*",
            "*「近傍界」*",
            "markup",
        ),  # which Markdown would not take for emphasis
        ("実効値", "ピーク値", "“RMS” is 実効値"),
        ("近傍界", "近傍場", "not 近傍場"),
        ("示す。", "示します。", "plain style"),
        ("**図", "**第", "must start with"),
    ],
)
def test_an_unfaithful_entry_is_found(right, wrong, complaint):
    assert list(faults(ENGLISH, JAPANESE)) == []
    found = list(faults(ENGLISH, JAPANESE.replace(right, wrong)))
    assert any(complaint in fault for fault in found), found


def test_rms_for_peak_and_english_left_as_it_was_are_found():
    assert len(list(faults("Give the peak current.", "電流の実効値を入力する。"))) == 2
    same = "Stand well back from the thing, and then look."
    assert list(faults(same, same)) == ["is not in Japanese"]


def test_a_changed_digit_is_found_in_every_real_entry_that_has_one():
    tried = 0
    for name in [*CHAPTERS, "labels"]:
        for text, translation in japanese(name).items():
            digits = re.findall(r"\d+\.\d+", MATHS.sub("", text))
            if translation and digits:
                wrong = translation.replace(digits[-1], digits[-1] + "7")
                assert next(faults(text, wrong), None), text
                tried += 1
    assert tried > 500


def test_the_glossary_gives_the_notes_terms_as_the_appendix_does():
    terms, agreed = glossary()[0], 0
    rows = re.findall(
        r"(?m)^\| ([^\x00-\x7f].*?) \| [a-zā-ū', ]+ \| (.*?) \|", prose("99-appendix")
    )
    for theirs, ours in rows:
        term = re.split("[:(]", ours)[0].strip()
        for pattern, renderings in terms.items():
            if pattern.fullmatch(term):
                assert any(word in theirs for word in renderings), (term, theirs)
                agreed += 1
    assert agreed > 20


@pytest.fixture
def path(tmp_path, monkeypatch):
    """A catalogue of one translated paragraph, which stands in for the real ones."""
    catalogue = Catalog("ja")
    catalogue.add("Stand beyond 3 m of it.", "3 m より離れること。")
    (tmp_path / "x.po").write_text(catalogues.text_of(catalogue), encoding="utf-8")
    monkeypatch.setattr(words, "CATALOGUES", tmp_path)
    return tmp_path / "x.po"


def test_changed_english_is_shown_marked_and_fails_until_it_waits(path):
    new = "Stand within 3 m of it."

    def state():
        found = catalogues.failures(read(path), {new: ""})
        return [line.split(":")[0] for line in found], translated(
            new, japanese.__wrapped__("x")
        )

    marked = f"{new} {UNTRANSLATED}"
    assert state() == (["not in the catalogue", "no longer in the English"], marked)
    for _ in range(2):
        assert catalogues.refresh(path, {new: ""}) == [f"x.po:11: stale: {new}"]
    assert state() == (["stale"], marked)
    assert "#. was: Stand beyond 3 m of it." in path.read_text(encoding="utf-8")
    assert catalogues.refresh(path, {new: ""}, wait=True) == [f"x.po:11: waiting: {new}"]
    assert state() == ([], marked)

    text = path.read_text(encoding="utf-8").replace("fuzzy, ", "")
    path.write_text(text.replace("より離れる", "以内に立つ"), encoding="utf-8")
    assert catalogues.refresh(path, {new: ""}) == []
    assert state() == ([], "3 m 以内に立つこと。")
    assert not re.search("waiting|was:", path.read_text(encoding="utf-8"))


def test_a_new_entry_is_missing_and_waiting_is_not_handed_on(path):
    entries = {"Stand beyond 3 m of it.": "", "Quite another matter.": ""}
    catalogues.refresh(path, entries, wait=True)
    [line] = catalogues.refresh(path, {"Quite another matter, this.": ""})
    assert "missing" in line


def test_a_damaged_catalogue_is_named_and_kept(path):
    path.write_text('msgid "a"\nmsgstr "b"\n<<<<<<< HEAD\n', encoding="utf-8")
    with pytest.raises(ValueError, match="x.po is not a gettext catalogue"):
        catalogues.refresh(path, {"a": ""})
    assert "<<<<<<<" in path.read_text(encoding="utf-8")


def test_the_command_lists_what_needs_translating(path, monkeypatch, capsys):
    monkeypatch.setattr(catalogues, "CATALOGUES", path.parent)
    catalogues.main(["book/82-electrode-calculator.md"])
    assert "missing: Electrode calculator" in capsys.readouterr().out
    with pytest.raises(SystemExit):
        catalogues.main(["83"])
    assert "no catalogue is called 83" in capsys.readouterr().err


def test_each_kind_of_passage_keeps_its_place_whether_translated_or_not():
    known = {"1. Title": "1. 題", "An item that runs on": "項目", "| Head |": "| 見出し |"}
    rest = "\n|---|\n| $x$ |\n\n```py\ncode\n```"
    text = f"# 1. Title\n\n1. An item\n   that runs on\n\n| Head |{rest}"
    assert translated(text, known) == f"# 1. 題\n\n1. 項目\n\n| 見出し |{rest}"
    assert translated(text, {}) == (
        f"# 1. Title 〔未訳〕\n\n1. An item that runs on 〔未訳〕\n\n| Head 〔未訳〕 |{rest}"
    )
