"""A recorded pulse's peak is within 10 % of the true one, or there is a warning.

To hunt through more records than the suite does: `python tests/physics/test_pulse.py FROM TO`.
"""

import sys
import time
import warnings
from pathlib import Path

import numpy as np
import pint
import pytest

sys.path.append(str(Path(__file__).parents[1]))

import records
from hertzian import AccuracyWarning, Dipole, Loop, Pulse, example_trace, read_trace

TRACES = Path(__file__).parents[1] / "data" / "traces"
BROADSIDE = np.pi / 2
T = np.linspace(-30e-9, 30e-9, 1000)


def bell(t):
    return 5 * np.exp(-((t / 6e-9) ** 2) / 2)


def eight_bits(current, noise=0.5):
    level = np.ptp(current) / 200
    return level * np.round(
        current / level + np.random.default_rng(0).normal(7, noise, len(current))
    )


@pytest.mark.parametrize(
    ("name", "right"),
    [("edge-with-header", 1.74), ("edge-by-index", 1.74), ("discharge", 32.1)],
)
def test_the_three_records_give_their_known_fields(name, right):
    pulse = Pulse(*read_trace(TRACES / f"{name}.csv"), length=0.05)
    assert pulse.peak(3, BROADSIDE).electric == pytest.approx(right, rel=0.02)


@pytest.mark.parametrize("periods", [2, 2.4, 30.7])
def test_a_sinusoid_has_the_fields_of_the_phasor_formulas(periods):
    f, t = 50e6, np.linspace(0, periods / 50e6, 4000)
    current, r, theta = (
        2 * np.sin(2 * np.pi * f * t + 1),
        np.array([[0.3], [1], [30]]),
        [0.4, 1.5],
    )
    turn = np.exp(2j * np.pi * np.arange(720) / 720)[:, None, None]

    def greatest(*parts):
        return np.linalg.norm([(part * turn).real for part in parts], axis=0).max(axis=0)

    d, loop = Dipole(f, 0.05, 2).fields(r, theta), Loop(f, 0.02, 2).fields(r, theta)
    wire = Pulse(t, current + 0.3, length=0.05).peak(r, theta)
    np.testing.assert_allclose(
        wire, [greatest(d.e_r, d.e_theta), greatest(d.h_phi)], rtol=0.02
    )
    found = Pulse(t, current, area=np.pi * 0.02**2).peak(r, theta)
    np.testing.assert_allclose(
        found, [greatest(loop.e_phi), greatest(*loop[:2])], rtol=0.02
    )


def hunt(seeds):
    """For each record: its error, whether it was warned of, and whether it is a loop's."""
    found = []
    for one in map(records.record, seeds):
        with warnings.catch_warnings(record=True, action="always") as caught:
            peaks = Pulse(one.t, one.values, **one.source).peak(one.r, one.theta)
        found.append((abs(peaks / one.right - 1).max(), bool(caught), "area" in one.source))
    error, warned, loop = np.transpose(found)
    return error, warned > 0, loop > 0


def test_a_noisy_record_is_within_ten_percent_or_warns():
    hardest = [250, 292, 499, 1411, 1712, 1880, 2411, 2609, 3622, 4469, 10921]
    error, warned, _ = hunt(hardest)
    assert np.all(warned | (error < 0.1))
    error, warned, loop = hunt(range(450))
    assert error[~warned].max() < 0.1
    assert warned[~loop].mean() < 0.55 and warned[loop].mean() < 0.85  # not always
    assert np.mean(error[~loop] < 0.1) > 0.9


@pytest.mark.parametrize("count", [1000, 200_000])
def test_a_clean_record_gives_the_same_at_any_length(count):
    t = np.linspace(-30e-9, 30e-9, count)
    found = Pulse(t, bell(t), 0.05).peak(3, BROADSIDE)
    assert found == pytest.approx(
        records.true_peaks(T, bell(T), 3, BROADSIDE, 0.05), rel=2e-3
    )


def test_a_million_samples_take_seconds_and_time_grows_in_proportion():
    def seconds(count):
        t = (
            np.arange(count) - count // 3
        ) * 1e-9  # the worst case: a long wait, and a wide band
        values, start = eight_bits(bell(t)), time.process_time()
        found = Pulse(t, values, 0.05).peak(30, BROADSIDE).magnetic
        assert found == pytest.approx(
            records.true_peaks(T, bell(T), 30, BROADSIDE, 0.05)[1], rel=0.1
        )
        return time.process_time() - start

    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        tenth, whole = seconds(100_000), seconds(1_000_000)
    assert whole < 8 and whole < 25 * tenth


def test_the_example_is_a_switching_waveform_whose_fields_are_found():
    assert example_trace().read_text() == records.example_text()
    t, volts = read_trace(example_trace())
    fine = np.linspace(t[0], t[-1], 50_000)
    for start in (0, 400):  # at rest, and in the midst of a pulse, with two periods left
        pulse = Pulse(t[start:], volts[start:], area=4e-4)
        assert pulse.offset == pytest.approx(0.2, abs=0.02)
        for r in (0.1, 3):
            right = records.true_peaks(
                fine, records.hot_loop(fine), r, BROADSIDE, area=4e-4
            )
            assert pulse.peak(r, BROADSIDE) == pytest.approx(right, rel=0.05)


def test_it_keeps_less_of_a_noisier_record_and_says_so():
    quiet, loud = (Pulse(T, eight_bits(bell(T), noise), 0.05) for noise in (0.3, 4))
    assert 40e6 < loud.bandwidth < quiet.bandwidth < 500e6
    assert quiet.offset == pytest.approx(7 * 5 / 200, abs=0.01)
    assert abs(quiet.current - bell(quiet.t)).max() < 0.03
    assert f"kept up to {quiet.bandwidth / 1e6:.3g} MHz" in repr(quiet)


@pytest.mark.filterwarnings("ignore:the peak at")
def test_fast_ringing_above_the_noise_is_kept():
    t = np.linspace(-100e-9, 100e-9, 8000)
    current = bell(t / 3) + 0.25 * np.exp(-((t / 10e-9) ** 2)) * np.sin(2 * np.pi * 5e8 * t)
    found = Pulse(t, eight_bits(current), 0.02).peak(10, BROADSIDE)
    assert found == pytest.approx(
        records.true_peaks(t, current, 10, BROADSIDE, 0.02), rel=0.08
    )


SQUARE = (
    np.linspace(0, 2e-6, 4000),
    1 + np.tanh(20 * np.sin(np.linspace(-1, 4 * np.pi - 1, 4000))),
)


@pytest.mark.parametrize(
    ("t", "current", "size", "r", "cause"),
    [
        (T, eight_bits(bell(T), 12), {"area": 4e-4}, 30, "noise"),
        (T, 1.0 * (abs(T) < 5e-9), {"length": 0.001}, 3, "a corner"),
        (*SQUARE, {"length": 0.05}, 1, "where the current's zero lies"),
        (T, 1 + np.tanh(T / 3e-9), {"length": 0.05}, 0.5, "where the current's zero lies"),
        (T[:380], bell(T[:380]), {"area": 4e-4, "zero": 0}, 0.2, "the very end"),
        (T, bell(T), {"length": 5}, 100, "light takes too long"),
        (T, bell(T), {"length": 0.05}, 0.1, "beside this distance"),
    ],
    ids=["noise", "square", "pulse train", "step", "cut short", "long", "close"],
)
def test_a_warning_names_its_cause(t, current, size, r, cause):
    with pytest.warns(AccuracyWarning, match=f"peak at {r} m.*{cause}") as caught:
        Pulse(t, current, **size).peak([r], BROADSIDE)
    assert caught[0].filename == __file__


LONG = np.linspace(0, 400e-9, 4000)
CYCLE = np.sin(2 * np.pi * LONG / 125e-9 + 1)


def ringing(start):
    since = np.maximum(LONG - start, 0)
    return np.exp(-since / 150e-9) * np.sin(2 * np.pi * since / 40e-9)


@pytest.mark.parametrize(
    "current",
    [
        np.tanh(8 * CYCLE),
        (1 + np.tanh(12 * (CYCLE + 0.8))) / 2,
        (np.tanh((LONG - 1e-8) / 2e-9) - np.tanh((LONG - 39e-8) / 2e-9)) / 2,
        ringing(8e-9),
        ringing(0) * np.exp(-LONG / 60e-9),
        3 + CYCLE / 2,
    ],
    ids=["bipolar", "mostly on", "wide", "early", "no pre-trigger", "ripple"],
)
@pytest.mark.parametrize("size", [{"length": 0.05}, {"area": 4e-4}], ids=["wire", "loop"])
@pytest.mark.parametrize("r", [0.3, 30])
def test_a_record_that_hides_its_zero_or_its_start_is_right_or_warns(current, size, r):
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = Pulse(LONG, eight_bits(current), **size).peak(r, BROADSIDE)
    right = records.true_peaks(LONG, current, r, BROADSIDE, **size)
    assert caught or found == pytest.approx(right, rel=0.1)


def test_so_is_a_pulse_train_far_from_a_reading_of_zero():
    current = (1 + np.tanh(12 * (CYCLE + 0.8))) / 2
    with pytest.warns(AccuracyWarning, match="zero lies"):
        Pulse(LONG, eight_bits(2 - current), 0.05).peak(30, BROADSIDE)


def test_a_given_zero_is_used_and_ends_the_doubt():
    found = Pulse(SQUARE[0], SQUARE[1] + 9, 0.05, zero=9).peak(1, BROADSIDE)
    assert found == pytest.approx(records.true_peaks(*SQUARE, 1, BROADSIDE, 0.05), rel=0.01)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("part", [0.5, 0.9])
def test_clipping_is_warned_of(sign, part):
    with pytest.warns(AccuracyWarning, match="clipped"):
        Pulse(T, sign * np.minimum(eight_bits(bell(T)), 5 * part), 0.05)


def test_quantities_are_converted_and_the_axis_has_no_h():
    u = pint.UnitRegistry()
    pulse = Pulse(T * 1e9 * u.ns, 1e3 * bell(T) * u.mA, area=4 * u("cm**2"))
    plain = Pulse(T, bell(T), area=4e-4)
    assert pulse.peak(300 * u.cm, 90 * u.degree) == pytest.approx(
        plain.peak(3, BROADSIDE), rel=1e-4
    )
    assert Pulse(T, bell(T), 0.05).peak(3, 0).magnetic == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((T, bell(T)), "give length for a wire, or area"),
        ((T, bell(T), -1), "length must be positive"),
        ((T, bell(T)[1:], 1), "same length"),
        ((T[:9], bell(T)[:9], 1), "32 or more"),
        ((T, np.where(T > 0, 1, np.nan), 1), "current must be finite"),
        ((T, 0 * T, 1), "never changes"),
        ((np.arange(1000), bell(T), 1), "t counts samples"),
        ((T[::-1], bell(T), 1), "backward"),
        ((T.round(9), bell(T), 1), "repeated"),
        ((T + 1e-9 * (T > 0), bell(T), 1), "uneven"),
        ((np.broadcast_to(0.0, 30_000_000), 0, 1), "the limit is 20,000,000"),
    ],
)
def test_a_bad_record_is_refused_with_its_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Pulse(*arguments)


if __name__ == "__main__":
    error, warned, loop = hunt(range(*map(int, sys.argv[1:])))
    for name, these in [("wires", ~loop), ("loops", loop)]:
        quiet = error[these & ~warned]
        print(
            f"{these.sum()} {name}, {np.sum(error[these] < 0.1)} within 10 %; {len(quiet)} gave "
            f"no warning, of which {np.sum(quiet > 0.1)} missed, by {quiet.max():.1%} at worst"
        )
