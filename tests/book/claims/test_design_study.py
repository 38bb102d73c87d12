"""What chapter 10 claims, where no cell prints it."""

import numpy as np
import pytest

from hertzian import Dipole, Loop, keep_out
from hertzian.calculators.resonance import PER_METRE
from prose_numbers import quotes
from reading import run


@pytest.fixture(scope="module")
def names():
    return run("10-design-study").names


def test_necs_currents_climb_and_stay_under_the_ceiling(names):
    rises, mhz = names["rises"][:2], names["harmonics"][:2]
    ceiling = 1 / (1 - (2e6 * np.pi * mhz) ** 2 * PER_METRE * names["capacitance"])
    assert rises[0] == pytest.approx(1, abs=1e-3) and (rises < ceiling).all()
    assert (np.diff(names["rises"]) > 0).all()


@quotes("10-design-study", "wire 2000 times as long")
@quotes("84-bound-calculator", "more than 2000 times as long")
def test_the_inductance_is_that_of_a_wire_2000_times_as_long_as_it_is_thick(names):
    assert 2e-7 * (np.log(2 * 4000) - 1) == pytest.approx(names["PER_METRE"], rel=0.002)
    assert names["PER_METRE"] == PER_METRE
    s = (2 * np.pi * 27.12e6) ** 2 * names["PER_METRE"] * 0.1 * 15e-12  # exercise 10.1
    assert 1.07 < 1 / (1 - s) < 1.08


def test_within_a_twentieth_of_a_wavelength_a_fixed_charge_keeps_its_electric_field():
    x, theta = np.linspace(0.01, np.pi / 10, 30)[:, None], np.radians(np.arange(91))
    d = Dipole(1e6, 1e-3)
    e = d.fields(x / d.wavenumber, theta).e_norm * x**3
    assert abs(e / e[0] - 1).max() < 0.05


def test_a_tenth_in_the_field_is_at_most_four_percent_in_the_near_distance(names):
    rod, r = names["rod"], np.geomspace(1e-3, 1, 60) / names["rod"].wavenumber
    nearer, there = (names["strongest"](rod.fields, one)[0] for one in (r / 1.04, r))
    assert (nearer / there).min() > 1.1


def test_the_three_ways_part_as_the_text_says(names):
    r, curves = names["r"], names["curves"]
    for way in ("formulas", "exact wire"):
        ratio = curves[way] / curves["NEC currents"]
        assert abs(ratio[:, r >= 3] - 1.1).max() < 0.02
    assert curves["formulas"][0, 0] < curves["NEC currents"][0, 0]
    axis, broadside = names["rod"].fields([[7.4], [9]], [0, np.pi / 2]).e_norm.T
    assert (axis > broadside).tolist() == [True, False]


def test_earthing_sends_most_of_the_current_down_the_strap(names):
    def moment(model):
        return abs(
            sum(w.current_at(w.length / 2) * (w.end[2] - w.start[2]) for w in model.wires)
        )

    floating, earthed = names["floating"], names["earthed"]
    assert 2.4 < moment(earthed) / moment(floating) < 3
    assert abs(earthed.wires[-10].current_at(0) / names["feed_current"](earthed)) > 0.8
    near, far = (
        max(one.reach for one in keep_out(model, 28 / 5000, 0.073 / 5000))
        for model in (floating, earthed)
    )
    assert far / near == pytest.approx(1.5, abs=0.05)


def test_the_map_keeps_its_scale_so_that_the_probe_stays_put(names):
    survey = names["survey"]
    changed = survey.state | {"Lower wheel earthed": 1, "Voltage": 7}
    assert survey.texts(changed)[2:4] == survey.texts(survey.state)[2:4]
    assert survey.texts(changed)[0] != survey.texts(survey.state)[0]


def test_the_voltage_slider_answers_exercise_10_3_within_its_box(names):
    reach = names["reaches"].value({"Lower wheel earthed": 1, "Voltage": 0}).max()
    assert (names["drive"].values[0], round(reach, 1)) == (1, 1.5)


def test_the_small_loop_serves_for_the_tuning_coil():
    h = Loop(13.56e6, 0.05, 3.47, turns=10).exact_fields(0.755, 0).h_norm
    assert h / np.sqrt(2) == pytest.approx(0.073, rel=0.01)


@pytest.mark.parametrize(("on", "name"), [(0, "floating"), (1, "earthed")])
def test_the_map_reads_within_one_percent_of_the_library(names, on, name):
    survey, model, rng = names["survey"], names[name], np.random.default_rng(on)
    kilovolts = names["drive"].values
    for stop, x, y in zip(
        np.arange(160) % 8, *rng.uniform(-0.55, 0.68, (2, 160)), strict=True
    ):
        typed = {
            "Lower wheel earthed": on,
            "Voltage": stop,
            "Probe across": x,
            "Probe up": y,
        }
        *_, rho, z, e, h = (r.signal.value(typed)[0] for r in survey.readouts)
        if not np.isnan(e):
            f = model.fields([rho, 0, max(z, 0)], 1e-4)
            right = 1000 * kilovolts[stop] * np.linalg.norm([f.e, f.h], axis=1) / np.sqrt(2)
            assert [e, h] == pytest.approx(right, rel=0.01)
    for stop in (0, 7):
        volts = 1000 * kilovolts[stop]
        region = keep_out(model, 28 / volts, 0.073 / volts)
        shown = names["reaches"].value({"Lower wheel earthed": on, "Voltage": stop})
        assert shown == pytest.approx([one.reach for one in region], rel=0.01)
