"""The figures of chapters 1 to 7 that are dragged, against the library at seeded places."""

import numpy as np
import pytest
from scipy import integrate

from hertzian import EPS0, ETA, MU0, C, Dipole
from hertzian.physics.stream import stream_terms
from hertzian.views import Clock, Explorer, apple, diagrams, energy, probing
from hertzian.views.engine.controls import Coordinate
from hertzian.views.engine.layers import Arrows, Handle, Line
from reading import shown

ROD = Dipole(13.56e6, 0.5)
K = ROD.wavenumber
UNIT = Dipole(C / (2 * np.pi), 1e-3)  # r is kr


def visits(explorer, count=150):
    """States with the probe at its corners, on its axes and at random; and its r and θ."""
    rng = np.random.default_rng(7)
    across, up = (c for c in explorer.controls if isinstance(c, Coordinate))
    (probe,) = (layer.probe for layer in explorer.layers if isinstance(layer, Handle))
    places = [(x, y) for x in (*across.ends, 0) for y in (*up.ends, 0)]
    for shrink in rng.choice([1, 1, 0.3], count):
        places.append((shrink * rng.uniform(*across.ends), shrink * rng.uniform(*up.ends)))
    for x, y in places:
        state = explorer.state | {across.label: x, up.label: y}
        (x,), (y,) = probe.x.value(state), probe.y.value(state)
        yield state, np.hypot(x, y), np.arctan2(x, y)


def assert_reads(explorer, state, expected):
    """Each readout is within 1 %, or within half of the last digit that it shows."""
    for readout, right in zip(explorer.readouts, expected, strict=True):
        digit = 0 if readout.decimals is None else 0.5 * 10.0**-readout.decimals
        close = pytest.approx(right, rel=0.01, abs=digit)
        assert readout.signal.value(state)[0] == close, (readout.label, state)


def path(r, theta, z):
    return np.sqrt(r**2 - 2 * r * z * np.cos(theta) + z**2)


def retarded(z, r, theta):
    return np.exp(-1j * K * path(r, theta, z)) / path(r, theta, z)


def test_figure_1_reads_the_delay_and_the_error_of_the_field():
    explorer = diagrams.source()
    states, r, theta = zip(*visits(explorer), strict=True)
    r, theta = np.array(r), np.array(theta)
    farther = 1000 * (path(r, theta, -0.25) - path(r, theta, 0.25))
    columns = r, np.degrees(theta), 1e9 * r / C, farther, 100 * ROD.error(r, theta).electric
    for state, *expected in zip(states, *columns, strict=True):
        assert_reads(explorer, state, expected)


def test_figure_2_reads_the_path_difference_and_the_error_of_psi():
    explorer = diagrams.end_charges()
    for state, r, theta in visits(explorer):
        theta += 1e-6  # broadside, the error is a limit
        both = retarded(0.25, r, theta) - retarded(-0.25, r, theta)
        error = ROD.potentials(r, theta).psi * 4 * np.pi * EPS0 / (ROD.charge * both) - 1
        true, rough = 1000 * (r - path(r, theta, 0.25)), 250 * np.cos(theta)
        place = r, np.degrees(theta)
        assert_reads(explorer, state, [*place, true, rough, rough - true, 100 * abs(error)])


def test_figure_3_reads_the_path_difference_and_the_error_of_a():
    explorer = diagrams.current_element()
    for index, (state, r, theta) in enumerate(visits(explorer)):
        z1 = (index % 21 - 10) / 40
        exact = integrate.quad(retarded, -0.25, 0.25, (r, theta), complex_func=True)[0]
        error = ROD.potentials(r, 0).a_r * 4 * np.pi / (MU0 * exact) - 1
        paths = 1000 * (r - path(r, theta, z1)), 1000 * z1 * np.cos(theta)
        expected = [r, np.degrees(theta), *paths, 100 * abs(error)]
        assert_reads(explorer, state | {"Height z₁": index % 21}, expected)


def arrow(explorer, state):
    """The probe's E, across and up the page."""
    lines = [one for one in explorer.layers if isinstance(one, Line) and one.ink == "exact"]
    (line,) = (one for one in lines if one.style == "->")
    return np.array([np.diff(signal.value(state))[0] for signal in line.signals])


@pytest.mark.parametrize(
    ("figure", "metres", "length"),
    [(probing.probed_wave, ROD.wavelength, 0.24), (probing.ellipses, 1 / K, 1)],
)
def test_a_probe_reads_the_fields_and_its_arrow_is_e(figure, metres, length):
    explorer = figure()
    places = list(visits(explorer))
    _, radii, angles = zip(*places, strict=True)
    errors = 100 * ROD.error(metres * np.array(radii), np.abs(angles)).electric
    for index, (state, r, theta) in enumerate(places):
        r, state = r * metres, state | {"Time ωt": 37 * index % 360}
        f, far = ROD.fields(r, theta), ROD.far_fields(r, theta).e_norm
        lag = -np.angle(ROD.wave_impedance(r), deg=True)
        terms = far / (K * r) ** np.arange(3)
        fields = f.e_norm, 1000 * abs(f.h_phi)
        expected = [K * r, *fields, lag, *terms, errors[index]]
        assert_reads(
            explorer, state, [K * r, lag] if figure is probing.ellipses else expected
        )

        sin, cos = np.sin(theta), np.cos(theta)
        e = np.array([f.e_r * sin + f.e_theta * cos, f.e_r * cos - f.e_theta * sin])
        now = (e * np.exp(1j * np.radians(state["Time ωt"]))).real / f.e_norm
        np.testing.assert_allclose(arrow(explorer, state) / length, now, atol=0.01)


def test_h_is_a_cross_while_it_points_into_the_page_and_a_dot_while_it_points_out():
    explorer = probing.ellipses()
    *_, circle, cross, dot = explorer.panels[1].layers
    for index, (state, x, theta) in enumerate(visits(explorer, 30)):
        state, f = state | {"Time ωt": 37 * index % 360}, UNIT.fields(x, theta)
        h = (ETA * f.h_phi * np.exp(1j * np.radians(state["Time ωt"]))).real / f.e_norm
        widths = [np.ptp(one.signals[0].value(state)) for one in (circle, cross, dot)]
        shares = np.array([1, np.sqrt(0.5) * (h > 0), 0.3 * (h < 0)])
        np.testing.assert_allclose(widths, 0.4 * abs(h) * shares, atol=0.005)


@pytest.mark.parametrize("on", [(1, 0, 0), (0, 1, 1), (0, 0, 1), (1, 0, 1)])
def test_with_terms_off_the_arrow_still_lies_along_the_lines(on):
    explorer = probing.probed_wave()

    def stream(x, y):
        radial = np.dot(on, stream_terms(2 * np.pi * np.hypot(x, y)))
        return (radial * np.exp(1j * np.radians(160))).real * x**2 / (x**2 + y**2)

    for state, r, theta in list(visits(explorer, 20))[9:]:
        x, y, step = r * np.sin(theta), r * np.cos(theta), 1e-6
        slope = np.array([stream(x + step, y), stream(x, y + step)]) - stream(x, y)
        e = arrow(explorer, state | dict(zip(probing.TERMS, on, strict=True)))
        assert abs(e @ slope) < 0.01 * 0.24 * np.linalg.norm(slope)


def test_a_probe_says_when_there_is_nothing_to_read():
    explorer = probing.probed_wave()
    only_static = explorer.state | dict.fromkeys(probing.TERMS[:2], 0)
    assert "no H" in explorer.texts(only_static)
    assert "no field" in explorer.notice(only_static | {probing.TERMS[2]: 0})


@pytest.mark.parametrize("degrees", [10, 112, 200, 345])
def test_the_magnetic_rings_lie_at_the_crests_of_h_and_turn_its_way(degrees):
    for crest, sense in [(0, 1), (180, -1)]:
        x = apple.ring_radii(Clock(), crest).value({"Time ωt": degrees})
        h = UNIT.fields(x[x > 0], np.pi / 2).h_phi * np.exp(1j * np.radians(degrees))
        off = abs(np.angle(sense * h, deg=True))
        assert np.minimum(off, abs(off - 42)).max(initial=0) < 0.5


def test_the_energy_figure_reads_the_power_through_the_probes_sphere():
    explorer = energy.energy_flow()
    for state, x, _ in visits(explorer, 60):
        assert_reads(explorer, state, [x, x**-3, 100 * np.arctan(x**-3) / np.pi])


def test_figure_7_4_draws_the_power_through_a_sphere_from_a_crest_of_h():
    explorer = shown("07-phase-and-energy", Explorer)[-1]
    total, (radius,) = explorer.layers[0].signals[1], explorer.controls
    for stop, x in enumerate(radius.values):
        f = UNIT.fields(x, np.pi / 2)
        turning = np.exp(1j * (np.linspace(0, 2 * np.pi, 91) - np.angle(f.h_phi)))
        flow = (f.e_theta * turning).real * (f.h_phi * turning).real
        power = 8 * np.pi / 3 * x**2 * flow / UNIT.power
        np.testing.assert_allclose(total.value({radius.label: stop}), power, atol=0.01)


@pytest.mark.parametrize("degrees", [0, 47, 130, 171, 299])
def test_every_shell_holds_what_is_radiated_in_an_eighth_of_a_period(degrees):
    radii = energy.shells(Clock()).value({"Time ωt": degrees})
    radii = radii[(radii > 1.02 * energy.CORE) & (radii < 1.4 * energy.REACH)]
    nodes, weights = np.polynomial.legendre.leggauss(12)
    assert len(radii) > 6
    for low, high in zip(radii[:-1], radii[1:], strict=True):
        r = (low + (high - low) * (nodes + 1) / 2)[:, None]
        turn = np.exp(1j * np.radians(degrees))
        e_r, e_theta, b = ((part * turn).real for part in UNIT.fields(r, np.arccos(nodes)))
        density = EPS0 * (e_r**2 + e_theta**2) / 2 + b**2 / (2 * MU0)
        joules = weights @ (2 * np.pi * r**2 * density) @ weights * (high - low) / 2
        assert joules == pytest.approx(UNIT.power / UNIT.frequency / 8, rel=0.01)


def test_the_arrows_of_energy_point_along_the_poynting_vector():
    explorer = energy.energy_flow()
    out, back = (
        np.array([signal.value(explorer.state) for signal in layer.signals])
        for layer in explorer.layers
        if isinstance(layer, Arrows)
    )
    (x, z), drawn = out[:2], out[2:] + back[2:]
    theta, turn = np.arctan2(x, z), np.exp(1j * np.radians(explorer.state["Time ωt"]))
    e_r, e_theta, b = ((part * turn).real for part in UNIT.fields(np.hypot(x, z), theta))
    sin, cos = np.sin(theta), np.cos(theta)
    e = np.c_[e_r * sin + e_theta * cos, 0 * x, e_r * cos - e_theta * sin]
    flow = np.cross(e, np.outer(b / MU0, [0, 1, 0]))[:, ::2].T
    seen = np.hypot(*drawn) > 0.01
    along = np.sum(flow * drawn, axis=0)[seen] / (np.hypot(*flow) * np.hypot(*drawn))[seen]
    assert along.min() > 0.9999
    assert np.sum(back[:2] * back[2:], axis=0).max() <= 0 < abs(back[2:]).max()
