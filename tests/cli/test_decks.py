"""A deck, as people save it, gives what its plain form does, or is refused with its line."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from hertzian import AccuracyWarning, Soil, read_nec
from hertzian.cli import main, survey
from hertzian.physics.nec import read_models
from hertzian.physics.nec.runner import plain
from hertzian.physics.nec.symbols import Symbols

DECKS = Path(__file__).parents[1] / "data" / "decks"
WIRE = "GW 1 21 -5.1 0 6 5.1 0 6 0.001"
PLAIN = (
    f"CE\n{WIRE}\nGE 1\nGN 2 0 0 0 13 0.005\nEX 0 1 11 0 1 0\nFR 0 1 0 0 14.2 0\nXQ\nEN\n"
)
SLOW = "CE\nGW 1 4000 0 0 1 400 0 1 0.001\nGE 0\nEX 0 1 11 0 1 0\nFR 0 1 0 0 14.2 0\n"


@pytest.fixture
def write(tmp_path):
    def saved(text, name="model.nec"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return saved


@pytest.fixture
def listing(nec2c, write):
    def run(text):
        deck = write(text, "by-hand")
        subprocess.run(
            [nec2c, "-i", deck.name, "-o", "by-hand.out"], cwd=deck.parent, check=True
        )
        return deck.with_suffix(".out")

    return run


def surveyed(capsys, path, *more):
    main(["survey", str(path), "--e-limit=28", "--json", *more])
    return json.loads(capsys.readouterr().out)


def refusal(capsys, path, *more):
    with pytest.raises(SystemExit, match="2"):
        main(["survey", str(path), "--e-limit=28", *more])
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    return err


@pytest.mark.parametrize(
    "spelling",
    [
        PLAIN.replace(" ", "\t").replace("\n", "\r\n"),
        PLAIN.replace(" ", ",").lower(),
        PLAIN.replace("GW ", "GW").replace(" ", ", ").replace("XQ\nEN\n", ""),
        PLAIN.replace("\n", "  ' a remark, 1 2 3\n").replace(
            "CE", "' head\n\n# more\n! yet more"
        ),
        PLAIN.replace("0.001", "1.0D-3  driven element") + "notes after the end\n",
        PLAIN.replace("XQ", "PT -1\nRP 0 91 361 1000 0 0 1 1\nNE 0 99 99 99 0 0 1 1 1 1"),
        PLAIN.replace("GN 2", "RP 0 1 1\nNH 0 0 0 0\nGN 2").replace(
            "\nFR", "\nRP 0 1 1\nFR"
        ),
        PLAIN.replace("1 11 0", "1 50% 0").replace("EN\n", "EN\n\x1a"),
        PLAIN.replace(
            WIRE, "SY L=10.2, h = 600cm\nsy R=1*MM\nGW 1 21 -l/2 0 H L / 2 0 2*(h - 3) r"
        ),
        PLAIN.replace(
            WIRE,
            "SY a=5.1\nGW\t1\t7*3\t-a\t0\t7 -1\ta + 0\t0\t6000 mm\t.001".replace(
                "7 -1", "a +0.9"
            ),
        ),
        PLAIN.replace(WIRE, "SY a=10.2*sin(30)\nGW 1 21 -a 0 sqr(36) a 0 12*cos(60) 10^-3"),
    ],
)
def test_every_spelling_is_the_same_deck(spelling):
    assert plain(spelling.replace("\r\n", "\n")) == plain(PLAIN)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1+2*3^2-4/8", 18.5),
        ("-2^2", -4),
        ("2*-3", -6),
        ("8/4/2", 1),
        ("atn(1)+tan(45)", 46),
        ("log(exp(2))+LOG10(1000)", 5),
        ("abs(-2)*sgn(-7)+fix(2.9)+int(3.2)", 3),
        ("2*pi", 2 * np.pi),
        ("33 ft + 4in", 10.16),
        ("47pF*2.2uH", 47e-12 * 2.2e-6),
        ("#12", 2.053e-3 / 2),
        ("#14/ft", 1.628e-3 / 2 / 0.3048),
    ],
)
def test_formulas_have_their_usual_values(text, value):
    assert Symbols().value(text) == pytest.approx(value, rel=3e-4, abs=0)


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("SY a=b", "'b' is not defined"),
        ("SY a=1,5", "decimal point"),
        ("SY a=1/0", "no finite value"),
        ("SY a=9^999", "no finite value"),
        ("SY a=sqr(-1)", "sqr has no value"),
        ("SY a=2^3^2", "out of place"),
        ("SY a=(1+2", "not closed"),
        ("SY a=1+", "missing"),
        ("SY a=int(2.7)", "write fix"),
        ("SY a=rnd(1)", "not one of sin"),
        ("SY a=__import__(os).system(x)", "not understood"),
        ("SY a=" + "(" * 5000 + "1", "too deeply"),
        ("GW 2 5 0 0 1 0 0 1 .001", "no length"),
        ("GW 2 0 0 0 1 0 0 2 .001", "one segment or more"),
        ("GW 2 5 0 0 1 0 0 2 .001 in the attic", "a unit or a remark"),
        ("GS 0 0 1,5", "one number or two"),
        ("GW 2 5 0 0 1 0 0", "at least 8"),
        ("GW 2 5 0 0 1,5 0 0 2,5 0,001", "at most 9"),
        ("GW 2 5.5 0 0 1 0 0 2 .001", "whole number"),
        ("GW 2,5,0,,1,0,0,2,.001", "empty"),
        ("GW 2 5 1.0-2.0 1 0 0 2 .001 0", "put a space"),
        ("GS 1 3 0.3048", "scales every wire"),
        ("GM 0 0 0 0 0 0 0 1 1.003", "range of tags"),
        ("SP 0 0 1 1 1 0 0 0.01", "surface patches"),
        ("CW 2 10 0 0 5 9 0 5 .001 1 3", "no card of NEC-2"),
        ("; rm -rf $HOME", "no card of NEC-2"),
        ("EX 0 1 1 0 1", "wires come first"),
    ],
)
def test_what_it_cannot_read_among_the_wires_is_refused_with_its_line(
    capsys, write, line, why
):
    told = refusal(capsys, write(PLAIN.replace("GE 1", f"{line}\nGE 1")))
    assert "line 3, " in told and why in told


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("GN 3 0 0 0 13 .005", "or GN 2 for soil"),
        ("GN 2 0 0 0 13 0,005", "one number or two"),
        ("FR\t0\t1\t0\t0\t14,1\t0", "one number or two"),
        ("FR 0 1 0 0 14100000", "in MHz"),
        ("EX 0 7 11 0 1", "no wire has the tag 7"),
        ("LD 4 1 3 22 50", "wire 1 has only 21 segments"),
        ("GN 0 16 0 0 13 .005 10 .001", "radial wire ground screen"),
        ("GN 2", "permittivity and conductivity"),
        ("LD 6 1 5 5 100 1uH 50pF", "use LD 1"),
        ("LD 7 1 0 0 2.5 .002", "insulation"),
        ("EX 8 1 1 0 1", "no EX 8"),
        ("EX 6 1 1 0 0", "open circuit"),
        ("EX 0 7 50% 0 1", "give its number"),
        ("FR 0 1 0 0 -14", "positive frequency"),
        ("NX", "deck of its own"),
        ("End of the wires; the ground follows", "if it is a remark"),
        ("WG", "Green's function"),
        (WIRE, "wires come first"),
    ],
)
def test_so_is_any_other_extension(capsys, write, line, why):
    told = refusal(capsys, write(PLAIN.replace("XQ", line)))
    assert "line 7, " in told and why in told


@pytest.mark.parametrize(
    ("saved", "meant"),
    [
        ("GS 0 0 ft", "GS 0 0 0.3048"),
        ("GS\t0\t0\tmm", "GS 0 0 0.001"),
        ("GW 2 5 0 0 10 ft 0 0 20 ft 1 mm", "GW 2 5 0 0 3.048 0 0 6.096 0.001"),
        ("SY mh=3\nGW 2 5 0 0 1 0 0 mh .001", "GW 2 5 0 0 1 0 0 3 0.001"),
        ("GW 2,5, 0 0 1, 0 0 3, .001", "GW 2 5 0 0 1 0 0 3 0.001"),
    ],
)
def test_a_unit_is_told_from_a_field(saved, meant):
    one, other = (plain(PLAIN.replace("GE 1", f"{card}\nGE 1")) for card in (saved, meant))
    assert one == other


@pytest.mark.parametrize(("card", "why"), [("FR", "299.8 MHz"), ("GN", "free space")])
def test_what_nec_would_silently_assume_is_said(card, why):
    with pytest.warns(AccuracyWarning, match=why):
        plain(PLAIN.replace(card, "' "))


def test_the_copy_asks_for_charges_and_currents_at_each_run_and_no_tables():
    cards = "FR 0 2 0 0 7 .1\nFR 1 2 0 0 14 2\nRP 0 1 1\nNE 0\n"
    cards += "LD 0 1 1 1 5\nEX 0 1 2 0 1\nLD 0 1 2 2 5"
    lines = plain(PLAIN.replace("FR 0 1 0 0 14.2 0\nXQ", cards)).splitlines()
    assert [float(line.split()[5]) for line in lines if line[:2] == "FR"] == 2 * [
        7,
        7.1,
        14,
        28,
    ]
    names = [line[:2] for line in lines]
    assert names[3] == "PQ" and names.count("XQ") == 8 and not {"RP", "NE"} & set(names)
    assert names[-7:] == ["LD", "LD", "NT", "EX", "FR", "XQ", "EN"]


def test_the_usual_4nec2_deck_gives_what_the_plain_listing_does(capsys, listing, write):
    original = (DECKS / "dipole-as-4nec2-saves-it.nec").read_bytes()
    deck = write(original, "ダイポール $(touch x); 'a'.nec")
    by_hand = PLAIN.replace(WIRE, "GW 1 21 -10.3 0 5 10.3 0 5 0.001").replace("14.2", "7.1")
    out = listing(by_hand)
    for drive in ("--power=100", "--voltage=300"):
        (ours,), (right,) = (
            surveyed(capsys, path, drive)["solutions"] for path in (deck, out)
        )
        assert ours["electric"] == pytest.approx(right["electric"], rel=2e-3)
        assert ours["input_power_w"] == pytest.approx(right["input_power_w"], rel=1e-3)
    assert (ours["ground"], ours["warnings"]) == (False, [])
    assert ours["soil"] == {"permittivity": 13, "conductivity_s_per_m": 0.005}
    assert deck.read_bytes() == original and len(list(deck.parent.iterdir())) == 3


@pytest.mark.parametrize("mhz", [1.8, 14.2, 2400])
def test_current_sources_carry_their_currents_beside_a_voltage_source(nec2c, write, mhz):
    wires = "".join(f"GW {i} 11 {2 * i} -5 6 {2 * i} 5 6 .001\n" for i in (1, 2, 3))
    cards = "EX 6 1 6 0 1 0\nEX 0 3 6 0 0 50\nEX 6 2 6 0 0.5 -2"
    deck = write(f"{wires}GS 0 0 {14.2 / mhz}\nGE 0\n{cards}\nFR 0 1 0 0 {mhz}")
    (model,) = read_models(deck, seconds=60)
    antenna = model.build()[0]
    assert len(antenna.wires) == 33
    fed = [antenna.wires[i].current_at(antenna.wires[i].length / 2) for i in (5, 16)]
    np.testing.assert_allclose(fed, [1, 0.5 - 2j], atol=2e-3)


def test_it_says_how_to_get_nec2c(capsys, write, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "apt install nec2c" in refusal(capsys, write(PLAIN))


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("GE 1\nGN", "GM 1 1 0 0 0 0 2 0 0\nGE 1\nEX 0 7 1 0 1\nGN", "ITAG OF 7"),
        (" 0.001", "", "has no radius"),
        ("0 6 5.1", "0 -1 5.1", "BELOW GROUND"),
        ("EX 0 1 11 0 1 0\n", "", "no EX card"),
        ("GE 1\n", "", "then GE"),
    ],
)
def test_where_nec2c_stops_its_reason_is_shown(capsys, nec2c, write, old, new, why):
    assert why in refusal(capsys, write(PLAIN.replace(old, new)))


def running_in(folder):
    found = []
    for cwd in Path("/proc").glob("[0-9]*/cwd"):
        try:
            found += [cwd] * str(cwd.readlink()).startswith(str(folder))
        except OSError:
            continue
    return found


@pytest.mark.skipif(sys.platform != "linux", reason="it looks for processes in /proc")
@pytest.mark.parametrize("end", ["timeout", signal.SIGINT, signal.SIGTERM])
def test_neither_a_time_limit_nor_an_interrupt_leaves_anything_behind(
    nec2c, write, tmp_path, end
):
    (scratch := tmp_path / "scratch").mkdir()
    command = [sys.executable, "-m", "hertzian", "survey", write(SLOW), "--e-limit=28"]
    command += ["--timeout=1s"] * (end == "timeout")
    with subprocess.Popen(
        command,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        while not running_in(scratch):
            assert process.poll() is None
            time.sleep(0.02)
        if end != "timeout":
            time.sleep(0.2)
            process.send_signal(end)
        told = process.communicate(timeout=20)[1]
    assert ("--timeout" if end == "timeout" else "interrupted") in told
    assert not running_in(scratch) and not list(scratch.iterdir())


def test_each_row_of_a_sweep_is_printed_as_it_is_found(capsys, nec2c, write, monkeypatch):
    before, locate = [], survey.locate
    monkeypatch.setattr(
        survey,
        "locate",
        lambda *given: (before.append(capsys.readouterr().out), locate(*given))[1],
    )
    main(
        [
            "survey",
            str(write(PLAIN.replace("0 1 0 0 14.2 0", "0 3 0 0 14 .1"))),
            "--e-limit=28",
        ]
    )
    assert "over soil of permittivity 13" in before[1] and "14 MHz" in before[1]
    assert before[2].startswith("14.1 MHz") and capsys.readouterr().out.startswith(
        "14.2 MHz"
    )


def test_one_frequency_of_a_deck_is_all_that_is_run():
    sweep = PLAIN.replace("0 1 0 0 14.2 0", "0 300 0 0 14 .1")
    assert plain(sweep, 14.2e6) == plain(PLAIN)


def test_below_counts_only_where_people_stand(capsys, nec2c, tmp_path):
    words = ["--power=1kW", "--h-limit=0.073", "--below=200cm"]
    found = surveyed(capsys, deck := DECKS / "yagi-over-soil.nec", *words)
    assert (found["reach_m"], found["top_m"]) == (pytest.approx(12.5, rel=0.01), 2)
    assert found["below_m"] == 2
    main(["survey", str(deck), *words, f"--plot={tmp_path / 'map.svg'}"])
    assert "up to z = 2 m. Nothing higher was surveyed." in capsys.readouterr().out
    assert "z = 2 m" in (tmp_path / "map.svg").read_text(encoding="utf-8")
    assert "cannot be negative" in refusal(capsys, deck, "--below=-1m")


def test_a_row_claims_nothing_above_the_height_that_was_surveyed(capsys, listing):
    path = listing(PLAIN)
    main(["survey", str(path), "--power=100", "--e-limit=1", "--h-limit=1", "--below=2"])
    electric, magnetic = capsys.readouterr().out.splitlines()[5:7]
    assert " >= 2 " in electric
    assert magnetic.endswith("H  within the limit up to z = 2 m")
    assert surveyed(capsys, path, "--power=100", "--h-limit=1")["solutions"][0]["magnetic"][
        "exceeded"
    ]


def test_a_listing_has_the_soil_that_it_prints(listing):
    cards = "XQ\nGN 0 0 0 0 4.5 -6.5\nXQ\nGN 1\nXQ\nGN -1\nXQ"
    grounds = [one.ground for one in read_nec(listing(PLAIN.replace("XQ", cards)))]
    assert grounds[0] == Soil(13, 0.005) and grounds[2:] == [True, False]
    assert grounds[1].relative(14.2e6) == pytest.approx(4.5 - 6.5j, rel=1e-3)


def test_so_has_one_in_fortrans_spelling(listing, write):
    text = (
        listing(PLAIN)
        .read_text()
        .replace("CONST: ", "CONST.= ")
        .replace("IVITY: ", "IVITY=")
    )
    text = text.replace("GROUND - SOMM", "GROUND.  SOMM")
    assert read_nec(write(text, "fortran.out"))[0].ground == Soil(13, 0.005)


@pytest.mark.parametrize("height", [0.5, 1, 2, 3, 4, 4.3, 5, 7])
@pytest.mark.parametrize("soil", ["13 0.005", "4 0.001"])
def test_gn_0_is_within_four_percent_of_gn_2_or_is_doubted(listing, height, soil):
    deck = PLAIN.replace(" 6 ", f" {height} ").replace("13 0.005", soil)
    exact, rough = (
        read_models(listing(deck.replace("GN 2", card)))[0] for card in ("GN 2", "GN 0")
    )
    assert exact.build()[1] == []
    doubted = any("GN 0" in text for text in rough.build()[1])
    off = abs(rough.solution.sources[10][1] / exact.solution.sources[10][1] - 1)
    assert doubted == (height < 4.2) and (doubted or off < 0.04)


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("-5.1 0 6", "0 0 0", "ends on soil"),
        (
            "GN 2 0 0 0 13 0.005",
            "GN 1\nGD 0 0 0 0 13 0.005 0 0",
            "second medium is left out",
        ),
    ],
)
def test_a_floor_that_nec_does_not_really_solve_is_doubted(listing, old, new, why):
    with pytest.warns(AccuracyWarning, match=why):
        read_nec(listing(PLAIN.replace(old, new)))


def test_a_wire_that_ends_on_soil_still_has_its_feed_doubted(listing):
    mast = PLAIN.replace("-5.1 0 6 5.1 0 6", "0 0 0 0 0 6")
    for segment, open_end in [(1, False), (21, True)]:
        model = read_models(listing(mast.replace("EX 0 1 11", f"EX 0 1 {segment}")))[0]
        doubts = " ".join(model.build()[1])
        assert "ends on soil" in doubts and "ends at z = 0" not in doubts
        assert ("open end" in doubts) == open_end
