"""What chapter 14 claims, where no cell prints it."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate

import records
from hertzian import EPS0, C, Dipole
from hertzian.views import Explorer
from reading import run, shown

NS = 1e-9
SHAPES = ["Gaussian", "tanh", "half cosine", "ringing", "damped", "spark"]


@pytest.fixture(scope="module")
def ch():
    return SimpleNamespace(**run("14-pulses").names)


@pytest.mark.parametrize("name", SHAPES)
def test_each_shape_returns_its_own_derivatives(ch, name):
    waves = ch.shapes[name](ch.fine)
    for wave, slope in zip(waves, waves[1:], strict=False):
        summed = integrate.cumulative_trapezoid(slope, ch.fine, initial=0)
        assert abs(summed - (wave - wave[0])).max() < 1e-3 * abs(wave).max()


def test_the_exact_pulse_fields_are_the_librarys_for_a_sinusoid(ch):
    d, t = Dipole(40e6, 1.5), np.linspace(0, 25, 11) * NS

    def source(t):
        return np.real(
            [d.moment * (1j * d.omega) ** n * np.exp(1j * d.omega * t) for n in range(3)]
        )

    for r, theta in [(1.5, 0.01), (1.5, 1.5), (4, 0.7), (300, 0.2)]:
        f = d.exact_fields(r, theta)
        right = np.outer([f.e_r, f.e_theta, f.h_phi], np.exp(1j * d.omega * t)).real
        miss = ch.exact_fields(source, d.length, r, theta, t) - right
        assert (abs(miss).max(axis=1) < 1e-5 * abs(right).max(axis=1)).all()


def test_the_constants_of_the_gaussian_edge(ch):
    t = np.linspace(-8, 8, 16_001)  # in units of σ
    ddp = ch.edge(1, ch.sigmas)(t)[2]
    fourth = abs(np.gradient(np.gradient(ddp, t), t)).max()
    floor = fourth / ddp.max() / 24
    boundary, energy, _ = ch.measure(ch.shapes["Gaussian"], ch.fine)
    found = [
        ch.sigmas,
        ddp.max(),
        ddp.max() ** -0.5,
        fourth,
        floor,
        energy,
        boundary * C * 20 * NS,
    ]
    stated = [2.563, 0.242, 2.03, 0.551, 0.095, 2.375, 4.76]
    assert found == pytest.approx(stated, rel=3e-3)
    assert 0.62 < floor * ch.sigmas**2 < 0.63


def test_the_error_rule_holds_throughout_its_range(ch):
    t, ratios = np.linspace(-40, 40, 321) * NS, []
    for share in (1e-3, 0.02, 1 / 12, 0.2, 1 / 3):
        l = share * C * 20 * NS
        for x in np.geomspace(2, 1e4, 14):
            ratios += [ch.error(ch.switched, l, x * l, t) / (0.5 / x**2 + 0.63 * share**2)]
    assert 1 < max(ratios) <= 1.02
    l = C * 20 * NS / 12
    assert max(ch.error(ch.switched, l, x * l, t) for x in np.geomspace(10, 1e4, 14)) < 0.01


def test_no_angle_is_worse_than_those_that_the_error_tries(ch):
    t, theta = np.linspace(-40, 40, 161) * NS, np.radians(np.linspace(0.1, 90, 46))[:, None]
    for l, x in [(2, 2), (2, 3.5), (0.5, 10), (0.5, 16), (0.1, 60)]:
        when = t + x * l / C
        exact = ch.exact_fields(ch.switched, l, x * l, theta, when)
        miss = ch.pulse_fields(ch.switched, x * l, theta, when) - exact
        worst = (np.hypot(*miss[:2]).max(axis=1) / np.hypot(*exact[:2]).max(axis=1)).max()
        assert worst < 1.03 * ch.error(ch.switched, l, x * l, t)


def test_the_rules_in_rise_time_suit_four_shapes_and_fail_for_two(ch):
    found = np.array([ch.measure(ch.shapes[name], ch.fine) for name in SHAPES])
    boundary, energy = found[:, 0] / 0.79, found[:, 1] / 2.38
    assert abs(boundary[:4] - 1).max() < 0.1
    assert abs(energy[:4] - 1).max() < 0.2
    assert boundary[4] < 0.5
    assert 1 / boundary[5] == pytest.approx(5, abs=0.3)
    assert energy[5] > 20


@pytest.mark.parametrize("name", ["half cosine", "ringing", "damped"])
def test_a_corner_keeps_its_floor_however_short_the_wire(ch, name):
    t = np.linspace(-0.01, 0.01, 2000) * NS
    assert ch.floor(ch.shapes[name], 1e-3, t) == pytest.approx(0.5, abs=0.01)


def test_the_general_rule_holds_for_rounded_edges_and_sparks(ch):
    sources = [ch.shapes["Gaussian"], ch.tanh_edge, ch.sparked]
    sources += [ch.spark(1, NS, tau * NS) for tau in (0.3, 1, 30)]
    t, ratios = np.r_[np.linspace(-6, 6, 400), np.geomspace(6.1, 150, 40)] * NS, []
    for source in sources:
        lengths = [l for l in np.geomspace(0.003, 0.5, 60) if ch.floor(source, l, t) < 0.1]
        for l in lengths[0], lengths[-1] / 3, lengths[-1]:
            for x in (2, 4, 10, 40, 1000):
                rule = 0.5 / x**2 + ch.floor(source, l, t)
                ratios += [rule / ch.error(source, l, x * l, t)]
    assert 0.89 < min(ratios) < 1

    def two_steps(t):
        return ch.edge(1, 4 * NS)(t) + ch.edge(0.05, 0.7 * NS)(t - NS)

    assert ch.error(two_steps, 0.1, 1, t) > 1.3 * (0.005 + ch.floor(two_steps, 0.1, t))


def test_the_kinks_lines_and_readouts_are_the_formulas(ch):
    (explorer,) = shown("14-pulses", Explorer)
    rng, t = np.random.default_rng(0), np.linspace(-40, 300, 20_000) * NS
    for _ in range(30):
        state = {c.label: rng.uniform(*c.ends) for c in explorer.controls}
        state |= {"Rise time": rng.integers(5), "The charge": rng.integers(3)}
        rise = ch.rise.values[state["Rise time"]] * NS
        source = [ch.edge(5e-9, rise)] * 2 + [ch.spark(5e-9, rise, 2 * rise)]
        source = source[state["The charge"]]
        r, theta = (
            ch.probe.r.value(state)[0],
            np.radians(abs(ch.probe.theta.value(state)[0])),
        )
        p, dp, ddp = abs(source(t)).max(axis=1)
        peaks = np.array([p / r**3, dp / (C * r**2), ddp / (C**2 * r)]) / (4 * np.pi * EPS0)
        right = [r, C * np.sqrt(p / ddp), *peaks * np.sin(theta)]
        assert [one.signal.value(state)[0] for one in explorer.readouts] == pytest.approx(
            right, rel=0.005
        )

        e = ch.pulse_fields(source, r, np.pi / 2, np.r_[-1e-6, ch.instants * NS])[1]
        drawn = ch.total.value(state) * 5e-9 / (4 * np.pi * EPS0)
        assert abs(drawn - (e[1:] - e[0])).max() < 0.005 * peaks.max()

        # The flux through the upper hemisphere, from E_r on the axis, is the stream function.
        radii, old = ch.grid.fast, state["The charge"] == 0
        e_r = ch.pulse_fields(source, radii, 0, state["Time"] * NS)[0]
        flux = np.pi * radii**2 * e_r * 2 * EPS0 / 5e-9 + old / radii
        assert ch.stream.value(state)[-len(radii) :] == pytest.approx(flux, abs=0.005)


def test_the_hot_loops_record_is_as_the_text_says(ch):
    fine = np.linspace(ch.times[0], ch.times[-1], 50_000)
    right = records.true_peaks(fine, records.hot_loop(fine), 3, np.pi / 2, area=4e-4)[0]
    assert ch.mine.peak(3, np.pi / 2).electric == pytest.approx(right, rel=0.02)
    assert 1.5 < ch.plain / right < 2
    noise = np.std(ch.amperes - records.hot_loop(ch.times))
    assert noise / ch.amperes.max() == pytest.approx(1e-3, rel=0.15)


def test_long_ringing_radiates_more_than_its_rise_time_says(ch):
    t = np.linspace(-5, 400, 100_000) * NS
    _, energy, _ = ch.measure(lambda t: ch.ringing(t, damping=0.02), t)
    assert 5.5 < energy / 2.38 < 6
