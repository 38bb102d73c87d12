"""What chapter 14 claims, where no cell prints it."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, special

import records
from hertzian import EPS0, C, Dipole
from hertzian.views import Explorer
from prose_numbers import quotes
from reading import run, shown

NS = 1e-9
FINE = np.linspace(-10, 50, 120_000) * NS


@pytest.fixture(scope="module")
def ch():
    return SimpleNamespace(**run("14-pulses").names)


def by_fourier(source, r, theta, t):
    """The change in the fields since t[0], from (27)–(29). The times are evenly spaced."""
    moment = source(t)[1]  # I l
    harmonics = np.fft.rfft(np.r_[moment, -moment])
    frequencies = np.fft.rfftfreq(2 * len(t), t[1] - t[0])
    f = Dipole(frequencies[1:], length=1, current=harmonics[1:]).fields(r, theta)
    waves = np.array([np.fft.irfft(np.r_[0, one]) for one in (f.e_r, f.e_theta, f.h_phi)])
    return waves[:, : len(t)] - waves[:, :1]


def exact_fields(source, l, r, theta, t):
    """E_r, E_θ and H_φ of the wire itself, for r ≥ l."""
    e_r = e_theta = h_phi = 0
    sin, cos = np.sin(theta), np.cos(theta)
    for z1, sign in [(l / 2, 1), (-l / 2, -1)]:  # the end charges
        r1 = np.hypot(r - z1 * cos, z1 * sin)
        q, current, _ = sign * source(t - r1 / C) / l
        outward = (q / r1**2 + current / (C * r1)) / (4 * np.pi * EPS0)
        e_r = e_r + outward * (r - z1 * cos) / r1
        e_theta = e_theta + outward * z1 * sin / r1
    for z1, dz in np.transpose(special.roots_legendre(8)) * l / 2:  # the current
        r1 = np.hypot(r - z1 * cos, z1 * sin)
        _, current, slope = source(t - r1 / C) / l
        induced = -slope * dz / (4 * np.pi * EPS0 * C**2 * r1)  # −∂A/∂t, along z
        e_r, e_theta = e_r + induced * cos, e_theta - induced * sin
        h_phi = h_phi + (current / r1 + slope / C) * r * sin * dz / (4 * np.pi * r1**2)
    return np.array([e_r, e_theta, h_phi])


def error(ch, source, l, r, t):
    """The larger error of E and H at the worst angle. The times t span the source's pulse."""
    theta = np.radians([0.1, 15, 30, 45, 60, 90])[:, None]
    exact = exact_fields(source, l, r, theta, t + r / C)
    both = np.array([ch.pulse_fields(source, r, theta, t + r / C) - exact, exact])
    e, h = np.hypot(both[:, 0], both[:, 1]).max(axis=-1), abs(both[:, 2]).max(axis=-1)
    return max((e[0] / e[1]).max(), (h[0] / h[1]).max())


def tanh_edge(t):
    s = np.tanh(t / NS)
    return np.array([(1 + s) / 2, (1 - s**2) / (2 * NS), -s * (1 - s**2) / NS**2])


def ringing(t, damping=0.2):
    """A capacitor that is switched on through an inductor and a resistor."""
    s = (-damping + 1j * np.sqrt(1 - damping**2)) / NS
    swing = (1 + 1j * s.real / s.imag) * np.exp(s * np.maximum(t, 0))
    return np.real([1 - swing, -s * swing, -(s**2) * swing]) * (t > 0)


def residual(source, l, t):
    """Equation (14.15) of the appendix."""
    crossing, ddp = l / C, source(t)[2]
    average = (source(t + crossing / 2)[1] - source(t - crossing / 2)[1]) / crossing
    return abs(average - ddp).max() / abs(ddp).max()


def measure(source, t):
    """The numbers that stand in (14.12) and (14.14), from (14.11) and (14.13)."""
    p, _, ddp = source(t)
    step = p[-1] - p[0]
    early, late = (t[np.argmax((p - p[0]) / step > level)] for level in (0.1, 0.9))
    rise = late - early
    boundary = np.sqrt(abs(step) / abs(ddp).max()) / rise
    return boundary, integrate.trapezoid(ddp**2, t) * rise**3 / step**2


def test_each_shape_returns_its_own_derivatives(ch):
    for source in (ch.edge(1, 3 * NS), ch.sparked, tanh_edge, ringing):
        waves = source(FINE)
        for wave, slope in zip(waves, waves[1:], strict=False):
            summed = integrate.cumulative_trapezoid(slope, FINE, initial=0)
            assert abs(summed - (wave - wave[0])).max() < 1e-3 * abs(wave).max()


def test_a_sum_of_sinusoids_gives_the_fields_of_an_edge_and_a_spark(ch):
    t = np.linspace(-60, 140, 4000) * NS
    for source in (ch.switched, ch.sparked):
        for r in (0.5, 3, 15):
            direct = ch.pulse_fields(source, r, 1.0, t)
            miss = by_fourier(source, r, 1.0, t) - (direct - direct[:, :1])
            assert (abs(miss).max(axis=1) < 1e-9 * abs(direct).max(axis=1)).all()


def test_the_exact_pulse_fields_are_the_librarys_for_a_sinusoid():
    d, t = Dipole(40e6, 1.5), np.linspace(0, 25, 11) * NS

    def source(t):
        return np.real(
            [d.moment * (1j * d.omega) ** n * np.exp(1j * d.omega * t) for n in range(3)]
        )

    for r, theta in [(1.5, 0.01), (1.5, 1.5), (4, 0.7), (300, 0.2)]:
        f = d.exact_fields(r, theta)
        right = np.outer([f.e_r, f.e_theta, f.h_phi], np.exp(1j * d.omega * t)).real
        miss = exact_fields(source, d.length, r, theta, t) - right
        assert (abs(miss).max(axis=1) < 1e-5 * abs(right).max(axis=1)).all()


@quotes("14-pulses", r"\text{rad} = 2.38", "Light goes 0.3 m", r"near $0.8\,ct_r$")
def test_the_constants_of_the_gaussian_edge(ch):
    t = np.linspace(-8, 8, 16_001)  # in units of σ
    ddp = ch.edge(1, ch.sigmas)(t)[2]
    fourth = abs(np.gradient(np.gradient(ddp, t), t)).max()
    far_error = fourth / ddp.max() / 24
    boundary, energy = measure(ch.edge(1, 3 * NS), FINE)
    found = [
        ch.sigmas,
        ddp.max(),
        ddp.max() ** -0.5,
        fourth,
        far_error,
        energy,
        boundary * C * 20 * NS,
    ]
    stated = [2.563, 0.242, 2.03, 0.551, 0.095, 2.375, 4.76]
    assert found == pytest.approx(stated, rel=3e-3)
    assert 0.62 < far_error * ch.sigmas**2 < 0.63


@quotes("14-pulses", r"+ 0.63\left")
def test_the_error_rule_holds_throughout_its_range(ch):
    t, ratios = np.linspace(-40, 40, 321) * NS, []
    for share in (1e-3, 0.02, 1 / 12, 0.2, 1 / 3):
        l = share * C * 20 * NS
        for x in np.geomspace(2, 1e4, 14):
            ratios += [error(ch, ch.switched, l, x * l, t) / (0.5 / x**2 + 0.63 * share**2)]
    assert 1 < max(ratios) <= 1.02
    l = C * 20 * NS / 12
    assert (
        max(error(ch, ch.switched, l, x * l, t) for x in np.geomspace(10, 1e4, 14)) < 0.01
    )


def test_no_angle_is_worse_than_those_that_the_error_tries(ch):
    t, theta = np.linspace(-40, 40, 161) * NS, np.radians(np.linspace(0.1, 90, 46))[:, None]
    for l, x in [(2, 2), (2, 3.5), (0.5, 10), (0.5, 16), (0.1, 60)]:
        when = t + x * l / C
        exact = exact_fields(ch.switched, l, x * l, theta, when)
        miss = ch.pulse_fields(ch.switched, x * l, theta, when) - exact
        worst = (np.hypot(*miss[:2]).max(axis=1) / np.hypot(*exact[:2]).max(axis=1)).max()
        assert worst < 1.03 * error(ch, ch.switched, l, x * l, t)


def test_the_rules_in_rise_time_suit_a_smooth_edge():
    boundary, energy = measure(tanh_edge, FINE)
    assert boundary == pytest.approx(0.79, rel=0.1)
    assert energy == pytest.approx(2.38, rel=0.2)


def test_a_spark_a_corner_and_long_ringing_radiate_more_than_their_rise_times_say(ch):
    long = np.linspace(-5, 400, 100_000) * NS
    assert measure(ch.sparked, FINE)[1] > 20 * 2.38
    assert measure(lambda t: ringing(t, damping=0.9), FINE)[1] > 2.5 * 2.38
    assert measure(lambda t: ringing(t, damping=0.02), long)[1] > 5 * 2.38


def test_a_corner_keeps_its_residual_error_however_short_the_wire():
    t = np.linspace(-0.01, 0.01, 2000) * NS
    assert residual(ringing, 1e-3, t) == pytest.approx(0.5, abs=0.01)


def test_the_general_rule_holds_for_rounded_edges_and_sparks(ch):
    sources = [ch.edge(1, 3 * NS), tanh_edge, ch.sparked]
    sources += [ch.spark(1, NS, tau * NS) for tau in (0.3, 1, 30)]
    t, ratios = np.r_[np.linspace(-6, 6, 400), np.geomspace(6.1, 150, 40)] * NS, []
    for source in sources:
        lengths = [l for l in np.geomspace(0.003, 0.5, 60) if residual(source, l, t) < 0.1]
        for l in lengths[0], lengths[-1] / 3, lengths[-1]:
            for x in (2, 4, 10, 40, 1000):
                rule = 0.5 / x**2 + residual(source, l, t)
                ratios += [rule / error(ch, source, l, x * l, t)]
    assert 0.89 < min(ratios) < 1

    def two_steps(t):
        return ch.edge(1, 4 * NS)(t) + ch.edge(0.05, 0.7 * NS)(t - NS)

    assert error(ch, two_steps, 0.1, 1, t) > 1.3 * (0.005 + residual(two_steps, 0.1, t))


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


@quotes("14-pulses", "twice as fast gives four times")
def test_a_loops_distant_field_goes_as_the_square_of_its_edges_speed(ch):
    t = np.linspace(-30, 30, 2001) * NS + 1e4 / C
    slow, fast = (ch.loop_fields(ch.edge(1, n * NS), 1e4, 1, t)[2] for n in (10, 5))
    assert abs(fast).max() / abs(slow).max() == pytest.approx(4, rel=1e-3)
