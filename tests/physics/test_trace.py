"""One record, written as each maker writes it, reads the same. The layouts' rows are made up."""

import time
from pathlib import Path

import numpy as np
import pint
import pytest

from hertzian import AccuracyWarning, read_trace
from hertzian.physics.pulse import samples, trace

T = -2e-8 + 2e-9 * np.arange(60)
A = np.round(5 * np.exp(-((T / 6e-9) ** 2) / 2) + 0.1, 3)
B = np.round(np.sin(T / 9e-9), 3)
SIDE = ["Record Length,60,", "Sample Interval,2e-09,s", "Source,CH1,", "Vertical Units,V,"]


def rows(form, first=0):
    """In `form`, i is the index, t, ns and us the time, a and b are volts, and ma millivolts."""
    sides = [*SIDE, *[",,"] * len(T)]
    return "".join(
        form.format(
            i=i + first, t=t, ns=t * 1e9, us=t * 1e6, a=a, b=b, ma=a * 1e3, side=sides[i]
        )
        + "\n"
        for i, (t, a, b) in enumerate(zip(T, A, B, strict=True))
    )


TWO = rows("{t:.4e},{a},{b}")
LAYOUTS = {
    "bare": TWO,
    "Tektronix MSO": "Model,X\nFirmware Version,1.2\n\nHorizontal Units,s,\n"
    "Sample Interval,2e-09\nVertical Units,V,V\nVertical Scale,1,0.5\nLabel,,\nTIME,CH1,CH2\n"
    + TWO,
    "Tektronix TDS": rows("{side},{t:.9f},  {a},,{side},{t:.9f},  {b},"),
    "Keysight": "x-axis,1,2\nsecond,Volt,Volt\n-22.0E-09,,\n"
    + rows("{t:+.4E},{a:+},{b:+}")
    + "+1E-07,,\n",
    "Keysight, values only": "Points:,60\nXInc:,2e-9\nXOrg:,-2e-8\nData:\n"
    + rows("{a},{b}"),
    "LeCroy": "LECROYX,1,Waveform\nSegments,1,SegmentSize,60\n"
    "Segment,TrigTime,TimeSinceSegment1\n#1,01-Jan-2024 10:00:00,0\nTime,Ampl,Ampl2\n"
    + TWO,
    "Rigol": "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2e-08,2e-09\n"
    + rows("{i},{a},{b},"),
    "Rigol, values only": "CH1(V),CH2(V),t0 =-2e-08, tInc = 2e-09,\n" + rows("{a},{b},,"),
    "Siglent": "Record Length,Analog:60\nSample Rate,500000000.0\nVertical Scale,CH1: 0.05\n"
    "Second,Volt,Volt\n" + TWO,
    "Rohde & Schwarz": "in s,C1 in V,C2 in V\n" + TWO,
    "Yokogawa": '"Header Size",8\n"TraceName","CH1  ","CH2  "\n"BlockSize",60,60\n'
    '"VUnit","mV ","V  "\n'
    '"HResolution",2e-9,2e-9\n"HOffset",-2e-8,-2e-8\n"HUnit","s","s"\n\n'
    + rows(", {ma:.0f}, {b}"),
    "PicoScope": "Time;Channel A;Channel B\n(us);(mV);(V)\n\n"
    + rows("{us:.5f};{ma:.1f};{b}").replace(".", ","),
    "index and time": "nr\ttime\tch1\tch2\n" + rows("{i}\t{t:.3e}\t{a}\t{b}"),
    "index and rate": "Sample Rate :,(500MS/s)\nStart (ns),-20\n"
    "index,CH1_Voltage(mV),CH2_Voltage(V)\n" + rows("{i},{ma:.0f},{b}", first=1),
    "simulator": "time I(L1) V(n1)\n" + rows("  {t:.6e}   {a}   {b}"),
    "units in names": "時間 [μs],電流 [mA],電圧 [V]\n" + rows("{us:.4f},{ma:.0f},{b}"),
    "quoted commas": "t/ns,i/A,u/V\n" + rows('"{ns:.1f}","{a}","{b}"').replace(".", ","),
    "spaces and commas": "time_ns i_A u_V\n" + rows("{ns:.1f} {a} {b}").replace(".", ","),
    "Hantek": "#timebase=4000(ps)\n,#voltbase=1000000(uV)\n#size=60\n" + TWO,
    "OWON": "Units:(mV)\nPeriod :,667.4us\nTime interval :,0.002uS\nStart,-20ns\nindex,CH1,CH2(V)\n"
    + rows("{i},{ma:.0f},{b}"),
    "capitals": "TIME(NS),CH1mV,CH2V\n" + rows("{ns:.1f},{ma:.0f},{b}"),
    "time last": "CH1,CH2,Time (ns)\n" + rows("{a},{b},{ns:.1f}"),
    "units further up": "t (us),a (mV),b (V)\nshot one,probe,probe\n"
    + rows("{us:.4f},{ma:.0f},{b}"),
    "gaps and a footer": "t;a;b\n" + rows("{t:.4e};{a};{b}\n;;") + "End of data\n",
}


@pytest.fixture
def read(tmp_path):
    def reading(text, *args, encoding="utf-8", newline="\n", **options):
        (tmp_path / "波形.csv").write_text(text, encoding=encoding, newline=newline)
        return read_trace(tmp_path / "波形.csv", *args, **options)

    return reading


def assert_is(found, values=A):
    np.testing.assert_allclose(found.t, T, rtol=0, atol=1e-13)
    np.testing.assert_allclose(found.values, values, rtol=1e-12)


@pytest.mark.parametrize("maker", LAYOUTS)
def test_each_layout_gives_seconds_and_either_channel(read, maker):
    assert_is(read(LAYOUTS[maker]))
    assert_is(read(LAYOUTS[maker], 2), B)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp932"]
)
def test_any_usual_encoding(read, encoding, newline):
    text = "t" + LAYOUTS["units in names"]
    assert_is(read(text, "電圧", encoding=encoding, newline=newline), B)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
@pytest.mark.parametrize("title", ["", "Prüfung à 20 °C\n"])
def test_a_western_micro_sign(read, encoding, title):
    assert_is(read(f"{title}Zeit (µs),I (A)\n" + rows("{us:.4f},{a}"), encoding=encoding))


def test_a_channel_goes_by_its_own_name_or_number(read):
    text = "TIME,CH2,CH4\n" + TWO
    assert_is(read(text, 2))
    assert_is(read(text, "ch4"), B)
    assert_is(read(LAYOUTS["Yokogawa"], "CH2"), B)
    assert_is(read(LAYOUTS["PicoScope"], "Channel B"), B)
    assert_is(read(LAYOUTS["PicoScope"], "B"), B)
    for absent in (1, 0, "CH", 2.5):
        with pytest.raises(ValueError, match="channel must be one of 'CH2', 'CH4'"):
            read(text, absent)


@pytest.mark.parametrize("form", ["{i},{a}", "{a}", "{a},{b}"])
def test_a_record_with_no_times_needs_a_step(read, form):
    with pytest.raises(ValueError, match="no time step in a known unit; give"):
        read(rows(form))
    t, values = read(rows(form), step=2 * pint.UnitRegistry().ns)
    assert_is(trace.Trace(t - 2e-8, values))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("no,data\n", "no numbers"),
        ("1\x00\x00\x07" * 9 + "1", "binary|no columns|no numbers"),
        ("Time,CH1\n" + rows("{i},{a}"), "first column counts samples"),
        (
            "Time,CH1\n" + rows("{ns:.0f},{a}"),
            "ambiguous: the times go up by 2, in no stated unit",
        ),
        ("Sample Interval,2e-9\nt,a\n" + rows("{us:.4f},{a}"), "in no stated unit"),
        (
            "Frequency (Hz),dB\n" + rows("{i}.5,{a}").replace("0.5", "0.4"),
            "not a known unit of time",
        ),
        (rows("{t:.4e},{a}").replace(".", ","), "commas seem to be both"),
        (rows("{us:.4f},{a}").replace(".", ","), "commas seem to be both"),
        (
            rows("{t:.4e};{a}").replace(".", ",", 200).replace(",", ".", 110),
            "mixes decimal marks",
        ),
        (
            "Time,A\n" + rows("{t:.0e},{a}"),
            "is repeated at sample 2; save the record with more",
        ),
        (rows("{t:.4e},{a}\n{t:.4e},{b}"), "is repeated at sample 2"),
        (TWO.replace(",5.1,", ',"5,100",'), "line 11 is ambiguous"),
        ("t (s),I (MA)\n" + TWO, "write m for milli"),
        ("Mode,Fast\nSampling Period,2e-9\n" + rows("{i},{ma:.0f}"), "converter's counts"),
        ("Time (x1e-9 s),V\n" + rows("{ns:.1f},{a}"), "write it with a prefix"),
        ("60\n2e-9\n10\n0.5\n" + rows("{a}"), "first numbers may be a header"),
        ("t (ns)\tmV\n" + rows("1,1{i:02}\t{ma:.0f}"), "may mark thousands"),
        (TWO + TWO, "runs backward at sample 61"),
        (TWO.replace(",5.1,", ",∞,"), "sample 11 is clipped"),
        (TWO.replace(",5.1,", ",9.9E+37,"), "sample 11 is clipped"),
        (TWO.replace(",5.1,", ",NaN,"), "sample 11 is missing"),
        ("t,a,b\n" + TWO.replace(",5.1,", ",,"), "line 12 lacks a number"),
        (TWO + "t,a,b\n" + TWO, "line 61 lacks a number, or is not data"),
    ],
    ids=range(24),
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(read, text, cause):
    with pytest.raises(ValueError, match=rf"波形\.csv: .*({cause})"):
        read(text)


@pytest.mark.parametrize(
    "setting", ["XInc:,2E-09", "Sample Interval;2,0e-9", "SampleRate,5e8", "dt 2e-9"]
)
def test_a_lone_column_takes_its_step_from_the_header(read, setting):
    t, values = read(f"{setting}\n" + rows("{a}"))
    assert_is(trace.Trace(t - 2e-8, values))


@pytest.mark.parametrize(
    "setting", ["Sample Interval,2n", "Time interval,0.002us/pt", "Sample Rate,500 MSps"]
)
def test_a_step_in_an_unknown_unit_is_not_taken_for_seconds(read, setting):
    with pytest.raises(ValueError, match="no time step"):
        read(f"{setting}\n" + rows("{i},{a}"))
    assert_is(read(f"{setting}\nTime,A,B\n" + TWO))


def test_a_spreadsheets_error_is_not_skipped_as_a_comment(read):
    with pytest.raises(ValueError, match="line 11 lacks a number"):
        read(rows("{a}").replace("\n5.1\n", "\n#DIV/0!\n"), step=2e-9)


def test_a_channel_with_times_of_its_own_gets_them(read):
    t, values = read("TIME,CH1,,TIME,CH2\n" + rows("{us:.4f},{a},,{t:.4e},{b}"), "CH2")
    assert_is(trace.Trace(t, values), B)


def test_a_step_replaces_times_that_have_too_few_digits(read):
    t, values = read("Time,A\n" + rows("{t:.0e},{a}"), step=2e-9)
    assert_is(trace.Trace(t - 2e-8, values))


def test_uneven_times_are_read_with_a_warning(read):
    lines = TWO.splitlines(keepends=True)
    with pytest.warns(AccuracyWarning, match="uneven.*longest after sample 20"):
        t, _ = read("".join(lines[:20] + lines[25:]))
    assert len(t) == 55


def test_clipping_is_warned_of(read):
    text = (Path(__file__).parents[1] / "data" / "traces" / "discharge.csv").read_text()
    cut = [
        f"{t},{min(float(v), 8.827)}" for t, v in (x.split(",") for x in text.split()[2:])
    ]
    with pytest.warns(AccuracyWarning, match="clipped.*stay at 8.827"):
        read("\n".join(cut))


def test_a_file_past_the_limit_is_refused_quickly(tmp_path):
    assert samples.MOST > 10_000_000
    (tmp_path / "long.csv").write_bytes(b"1\n" * (samples.MOST + 2000))
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(trace.SIZE_LIMIT + 1)
    for name in ("long.csv", "huge.csv"):
        start = time.process_time()
        with pytest.raises(ValueError, match="over the limit of 20,000,000 samples"):
            read_trace(tmp_path / name)
        assert time.process_time() - start < 2
        (tmp_path / name).unlink()
