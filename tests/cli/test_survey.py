import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from hertzian import Antenna, Wire, example_listing
from hertzian.cli import main, survey
from hertzian.physics.keepout import locate
from hertzian.printing import up
from hertzian.views.survey import Region, survey_figure

ROOT = Path(__file__).parents[2]
HALF_WAVE = str(example_listing("half-wave"))
WIRE = "CE\nGW 1 11 0 0 -0.25 0 0 0.25 0.001\nGE 0\n"
ONE, FEED = "FR 0 1 0 0 300 0\n", "EX 0 1 6 0 1 0\n"
SWEEP = "FR 0 3 0 0 100 100\n" + FEED


@pytest.fixture
def solve(nec2c, tmp_path):
    def listing(cards, wires=WIRE):
        (tmp_path / "a.nec").write_text(f"{wires}{cards}XQ\nEN\n")
        subprocess.run([nec2c, "-i", "a.nec", "-o", "a.out"], cwd=tmp_path, check=True)
        return str(tmp_path / "a.out")

    return listing


def report(capsys, listing, options):
    assert main(["survey", listing, *options.split(), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def refusal(capsys, *words):
    with pytest.raises(SystemExit) as stop:
        main(["survey", *map(str, words)])
    out, err = capsys.readouterr()
    assert stop.value.code == 2 and err.count("\n") == 1
    return out, err


def test_the_readme_shows_what_the_command_prints(capsys, monkeypatch):
    page = (ROOT / "README.md").read_text(encoding="utf-8")
    command, shown = re.search(
        r"\$ hertzian (survey .*?) --plot \S+\n(.*?)```", page, re.S
    ).groups()
    monkeypatch.chdir(ROOT)
    main(command.replace("\\\n", "").split())
    assert capsys.readouterr().out == shown


def test_the_docs_list_every_json_key(capsys):
    found = report(capsys, HALF_WAVE, "--e-limit 0.1")
    (solution,) = found["solutions"]
    page = (ROOT / "docs/survey.md").read_text(encoding="utf-8")
    assert all(f"`{key}`" in page for key in [*found, *solution, *solution["electric"]])
    assert solution["magnetic"] is None


def test_power_gives_the_distance_that_the_gain_of_a_dipole_predicts(capsys):
    found = report(capsys, HALF_WAVE, "--power 1kW --e-limit 2V/m --h-limit 10mA/m")
    (solution,) = found["solutions"]
    assert solution["input_power_w"] == pytest.approx(1000)
    at_one_metre = np.sqrt(30 * 1000 * 1.65)
    assert solution["electric"]["reach_m"] == pytest.approx(at_one_metre / 2, rel=0.01)
    assert solution["magnetic"]["reach_m"] == pytest.approx(at_one_metre / 3.767, rel=0.01)
    assert found["reach_m"] == solution["electric"]["reach_m"]


def test_voltage_matches_a_deck_with_that_voltage(capsys, solve):
    scaled = report(capsys, solve(ONE + "EX 0 1 6 0 3 4\n"), "--e-limit 28 --voltage 0.2kV")
    direct = report(capsys, solve(ONE + "EX 0 1 6 0 200 0\n"), "--e-limit 28")
    assert scaled["solutions"][0]["scale"] == pytest.approx(40)
    assert scaled["reach_m"] == pytest.approx(direct["reach_m"], rel=0.003)


def test_a_current_source_is_scaled_at_its_feed_and_its_stub_is_ignored(capsys, solve):
    plain = report(capsys, solve(ONE + FEED), "--e-limit 28 --voltage 200")
    stub = WIRE.replace("GE", "GW 99 1 -0.001 0 9901 0.001 0 9901 0.00005\nGE")
    listing = solve(ONE + "EX 0 99 1 0 0 1\nNT 99 1 1 6 0 0 0 1 0 0\n", stub)
    found = report(capsys, listing, "--e-limit 28 --voltage 200")
    assert found["radius_m"] == pytest.approx(plain["radius_m"], rel=0.003)


@pytest.mark.parametrize(
    ("cards", "option", "reason"),
    [
        (FEED + "EX 0 1 3 0 1 0\n", "--voltage", "has 2 sources; give the total --power"),
        ("EX 1 1 1 0 90 0 0\n", "--voltage", "plane wave"),
        ("EX 1 1 1 0 90 0 0\n", "--power", "plane wave"),
        ("EX 4 0 0 0 0.5 0 0 90 0 1\n", "--power", "current source"),
        ("LD 4 1 6 6 -500 0\n" + FEED, "--power", "no positive input power"),
    ],
)
def test_an_ambiguous_drive_is_refused(capsys, solve, cards, option, reason):
    assert reason in refusal(capsys, solve(ONE + cards), "--e-limit", 28, option, 5)[1]


def test_a_sweep_shows_progress_and_is_covered_by_one_distance(capsys, solve, monkeypatch):
    monkeypatch.setattr(survey, "QUIET", 0)
    listing = solve(SWEEP)
    main(["survey", listing, "--e-limit", "0.1", "--json"])
    out, err = capsys.readouterr()
    assert err.splitlines() == [f"Solution {n} of 3, at {n}00 MHz" for n in (1, 2, 3)]
    solutions = json.loads(out)["solutions"]
    assert json.loads(out)["top_m"] == max(one["electric"]["top_m"] for one in solutions)
    picked = report(capsys, listing, "--e-limit 0.1 --frequency 0.2GHz")
    assert picked["solutions"] == solutions[1:2]
    err = refusal(capsys, listing, "--e-limit", 1, "--frequency", 200)[1]
    assert "200 Hz is not in the listing; it has 100 MHz, 200 MHz, 300 MHz" in err


def test_a_slow_sweep_says_how_long_it_will_take(capsys, monkeypatch):
    clock = iter([0, 0, 6, 12, 18])
    monkeypatch.setattr(survey, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    assert len(list(survey._progress([SimpleNamespace(frequency=21e6)] * 4))) == 4
    first, _, last = capsys.readouterr().err.splitlines()
    assert first == "Solution 2 of 4, at 21 MHz; about 18 s to go (--frequency picks one)"
    assert last == "Solution 4 of 4, at 21 MHz"


def test_warnings_are_shown_for_the_solutions_that_have_them(capsys, solve):
    listing = solve("FR 0 2 0 0 300 1200\n" + FEED)
    main(["survey", listing, "--e-limit", "0.1"])
    out = capsys.readouterr().out
    assert "may be wrong" in out and "Warning: at 1.5 GHz: segments of up to" in out
    assert report(capsys, listing, "--e-limit 0.1 --frequency 300MHz")["warnings"] == []
    listing = solve(f"{ONE}{FEED}XQ\nPT -1\nFR 0 1 0 0 200 0\n")
    assert "PT card" in report(capsys, listing, "--e-limit 0.1")["warnings"][0]


def test_a_limit_that_is_never_exceeded_says_so(capsys, tmp_path):
    name = shutil.copy(HALF_WAVE, tmp_path / "半波長 $x^$.out")
    main(["survey", str(name), "--h-limit", "80", "--plot", str(tmp_path / "a.SVG")])
    out = capsys.readouterr().out
    assert "半波長" in out and "The limit on H is met everywhere outside the wires." in out
    assert "H nowhere above 80 A/m" in (tmp_path / "a.SVG").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("metres", "text"),
    [
        (1.8801, "1.89"),
        (1.89, "1.89"),
        (9.991, "10.0"),
        (1234.5, "1240"),
        (-0.4567, "-0.456"),
    ],
)
def test_distances_are_rounded_up(metres, text):
    assert up(metres) == text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "give --e-limit, --h-limit or both"),
        ("--e-limit 28A/m", "--e-limit: '28A/m' has the wrong dimension"),
        ("--e-limit 27,5", "comma"),
        ("--h-limit -1A/m", "--h-limit: must be positive"),
        ("--e-limit 28 --voltage 5 --power 5", "not allowed with"),
        ("--e-limit 28 --plot map.out", "must end in .png"),
        ("--e-limit 28 --plot nowhere/map.png", "no folder nowhere"),
    ],
)
def test_bad_options_get_one_line(capsys, options, message):
    assert message in refusal(capsys, HALF_WAVE, *options.split())[1]


def test_bad_listings_get_one_line(capsys, tmp_path):
    assert "cannot read" in refusal(capsys, tmp_path / "無い.out", "--e-limit", 28)[1]
    assert "cannot read" in refusal(capsys, tmp_path, "--e-limit", 28)[1]


def test_the_plot_never_replaces_the_listing(capsys, tmp_path):
    listing = shutil.copy(HALF_WAVE, tmp_path / "listing.png")
    os.link(listing, tmp_path / "link.png")
    for plot in (listing, tmp_path / "link.png"):
        assert (
            "listing itself" in refusal(capsys, listing, "--e-limit", 1, "--plot", plot)[1]
        )
    assert Path(listing).read_bytes() == Path(HALF_WAVE).read_bytes()


def test_a_plot_that_fails_loses_neither_the_numbers_nor_the_old_picture(
    capsys, tmp_path, monkeypatch
):
    def disk_full(figure, path, **options):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("matplotlib.figure.Figure.savefig", disk_full)
    (plot := tmp_path / "a.png").write_text("old")
    out, err = refusal(capsys, HALF_WAVE, "--e-limit", 0.1, "--json", "--plot", plot)
    assert json.loads(out)["exceeded"] and "No space left" in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_drawn_limit_touches_the_reach_of_an_off_centre_source():
    antenna = Antenna(1e7, [Wire((30, -20, 1), (30.5, -20, 2))], ground=True)
    found, places = locate(antenna, 28, None)
    _, reach, top = found.electric
    region = Region(0, 28, places[0], reach, top)
    figure = survey_figure(antenna, [region], "title", ["a doubt"])
    side, plan = figure.axes[:2]
    lines = [ax.collections[1].get_paths()[0].vertices for ax in (side, plan)]
    assert abs(lines[0][:, 0]).max() == pytest.approx(reach, rel=0.005)
    assert np.hypot(*lines[1].T).max() == pytest.approx(reach, rel=0.005)
    for ax, line in zip((side, plan), lines, strict=True):
        assert 0.6 < np.ptp(line[:, 0]) / np.ptp(ax.get_xlim()) < 0.95
    assert figure.subfigs[1].texts[0].get_text() == "Warning: a doubt"
