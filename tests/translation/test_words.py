"""Which language is spoken, and what a widget and a picture make of it."""

import logging
import warnings

import numpy as np
import pytest

from hertzian import Feed, Lead, draw, solve, survey
from hertzian.calculators import electrode_calculator
from hertzian.translation import words
from hertzian.translation.words import MARKER, VARIABLE, language, phrase, shown, speaking
from hertzian.views import Answer, Explorer, Panel, Picture, Readout, Slider, Trial
from hertzian.views.engine import lettering


@pytest.fixture
def in_japanese(caplog):
    """Matplotlib tells of a missing glyph by a warning, or beside mathematics by its log."""
    with speaking("ja"), warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        yield
    assert not [one for one in caplog.get_records("call") if one.levelno >= logging.WARNING]


def test_the_language_is_the_folders_unless_the_environment_names_one(
    tmp_path, monkeypatch
):
    (tmp_path / "models").mkdir()
    monkeypatch.chdir(tmp_path / "models")
    assert language() == "en"
    (tmp_path / MARKER).write_text("\ufeffja\r\n", encoding="utf-8")
    assert (language(), shown("Frequency"), shown("My own")) == ("ja", "周波数", "My own")
    monkeypatch.setenv(VARIABLE, "en")
    assert shown("Frequency") == "Frequency"
    monkeypatch.setenv(VARIABLE, "jp")
    with pytest.raises(ValueError, match="HERTZIAN_LANG must be en or ja, got 'jp'"):
        language()


def test_a_label_or_a_message_that_waits_is_shown_in_english_and_marked(monkeypatch):
    monkeypatch.setattr(words, "japanese", lambda _: {"Gap": "", "At {x}": ""})
    with speaking("ja"):
        assert (shown("Gap"), phrase("At {x}", x=1)) == ("Gap〔未訳〕", "At 1〔未訳〕")


def test_a_calculator_keeps_its_english_keys_and_its_numbers(in_japanese):
    with speaking("en"):
        english = electrode_calculator()
        keys, texts = (
            [c.form()["key"] for c in english.controls],
            english.texts(english.state),
        )
    ours = electrode_calculator()
    assert [c.form()["key"] for c in ours.controls] == keys
    assert (ours.state, ours.texts(ours.state)[0]) == (english.state, texts[0])
    assert "ワークベンチ" in ours.notice(ours.state | {"Frequency": 27.12})


def test_japanese_is_drawn_beside_mathematics_in_outlines_and_in_the_footer(in_japanese):
    def drawn(word, place):
        def at(here):
            return word if place == here else "電"

        panel = Panel((f"{at('axis')} $\\theta$", 0, 1), ("", 0, 1))
        slider = Slider("Frequency", [0.2, 0.4], 0.2)
        panel.line([0, 1], slider * [0, 1], at("legend"))
        panel.text(slider, 0.5, at("text"))
        readouts = [Readout(at("footer"), slider)]
        return np.array(
            Explorer(panel, controls=[slider], readouts=readouts, alt="").image()
        )

    # Without the font, any two characters would be drawn as the same box.
    plain = drawn("電", "")
    for place in ["axis", "legend", "text", "footer"]:
        assert not np.array_equal(drawn("磁", place), plain), place


def test_a_readers_own_japanese_label_is_drawn_in_the_english_book(recwarn):
    Picture(Panel(("距離 (m)", 0, 1), ("", 0, 1)), alt="").image()
    assert not recwarn.list


def test_a_footer_breaks_between_characters_but_not_before_a_stop_or_a_unit():
    lines = lettering.wrapped("周波数：13.56 MHz、" * 6 + "限度値を超える。", 24)
    assert len(lines) > 4 and not [line for line in lines if line[0] in "、。：M"]
    assert max(len(line.encode("shift_jis")) for line in lines) <= 24


def test_an_exercise_replies_in_japanese(in_japanese):
    replies = [reply for _, reply in Answer("1.1", 2, "2.00", "m").replies()]
    assert replies[0] == "正解。" and all(one.startswith("不正解：") for one in replies[1:])
    trial = Trial("1.2", lambda x: 2 * x, lambda x: x, {"for 1 %": (1,)})
    assert repr(trial).startswith(
        "不正解：1 % の場合に結果が合わない。\n1 となるべきところが 2"
    )


def test_a_readers_own_machine_is_drawn_and_surveyed_in_japanese(in_japanese):
    mast = [Lead([(0, 0, 0), (0, 0, 2)], diameter=0.01), Feed((0, 0, 0), 1000)]
    solution = solve(10e6, mast, ground=True)
    assert draw(solution).alt.startswith("リード線 1 個、給電点 1 個からなるモデル。10 MHz")
    region = survey(solution, e_limit=28, below=1)
    assert f"z 軸から {np.ceil(100 * region.electric.reach) / 100} m まで" in region.summary
    assert "側面図" in region._repr_mimebundle_()[1]["image/png"]["alt"]
