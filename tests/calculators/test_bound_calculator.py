"""The bound calculator is never short, or says why it cannot answer."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.constants import c
from scipy.interpolate import make_interp_spline

import hardware
import solved
from hardware import CONCRETE, FLOATING, FREE, SINGLE, STRAPPED, UP, assemble, electrode
from hertzian import (
    Disc,
    Electrodes,
    Feed,
    Lead,
    Rod,
    Sphere,
    Toroid,
    element_fields,
    example_listing,
    read_nec,
    solve,
)
from hertzian.calculators import bound_calculator
from hertzian.calculators.bound import model
from hertzian.calculators.resonance import PER_METRE

NOTHING = [], np.zeros(2)
SEEDS = [seed for seed in range(50) if seed % 5 != CONCRETE or seed < 20]
# The hardest kinds that a wider search found. Each is run at the highest frequency accepted.
HARD = {
    "mast fed at its top": assemble(STRAPPED, 0.3 * UP, NOTHING, NOTHING, 2, radius=6e-4),
    "wide earthed wheel, small live tip": assemble(
        STRAPPED, 0.3 * UP, electrode(0 * UP, UP, 12, 0.8), NOTHING, 0.5, radius=6e-4
    ),
    "wheel close to the floor, floating": assemble(
        FLOATING, 2 * UP, electrode(0 * UP, UP, 12, 0.5), NOTHING, 0.04, feed=0.9
    ),
    "low wheel against the floor": assemble(
        SINGLE, 0.15 * UP, NOTHING, electrode(0.15 * UP, UP, 8, 0.3), feed=0
    ),
    "hairpin": assemble(
        FREE, 0.15 * UP, electrode(0 * UP, UP, 1, 1), electrode(0.15 * UP, UP, 1, 1)
    ),
    "rod fed near its end, high up": assemble(FLOATING, UP, NOTHING, NOTHING, 9, feed=0.9),
}


@pytest.fixture(scope="module")
def form():
    return bound_calculator()


def enter(form, one, picofarads=0, amperes=0):
    """The calculator's state for `one` at 1 V, filled in as its instructions say."""
    return form.state | {
        "Floor and drive": one.setting,
        "Width": one.width,
        "Height": one.top,
        "Path, vertically": max(one.rise, one.top / 2 * (one.setting == FREE)),
        "Path, horizontally": max(one.run, one.width / 2),
        "Frequency": one.frequency / 1e6,
        "Voltage": 1e-3,
        "Capacitance, or 0": picofarads,
        "Current, or 0": amperes,
    }


def accepted(form, state):
    return "resonance" not in form.refusal(state)


def at_highest_frequency(form, one, picofarads):
    low, high = 1e3, 1e10
    for _ in range(16):
        one = replace(one, frequency=(low * high) ** 0.5)
        fine = accepted(form, enter(form, one, picofarads))
        low, high = (one.frequency, high) if fine else (low, one.frequency)
    return replace(one, frequency=low)


def read(form, state, e, h):
    """The barrier, the top, and the reaches of E and of H, as the reader sees them."""
    state = state | {"Limit for E": e, "Limit for H": h}
    assert not form.refusal(state)
    return [float(form.readouts[i].text(state).split()[0]) for i in (0, 3, 1, 2)]


def overshoot(form, state, gaps, fields):
    """The calculator's distances over the true ones, shaped (gaps, E or H, reach or top).

    With a limit set to the field that was found at some place, the region reaches that place.
    """
    found = []
    for (e_side, e_lid), (h_side, h_lid) in fields:
        tops = read(form, state, e_lid, 1e9)[1], read(form, state, 1e9, h_lid)[1]
        found.append(np.c_[read(form, state, e_side, h_side)[2:], tops])
    return found / np.add.outer(gaps, [[state["Width"] / 2, state["Height"]]])


def judge(form, one, nec2c, folder, highest=False):
    """The overshoots given the capacitance, and given the current; nothing if it refuses."""
    picofarads = 1e12 * one.capacitance(nec2c, folder)

    if highest:
        one = at_highest_frequency(form, one, picofarads)
    wave, size = c / one.frequency, max(one.width, one.rise)
    gaps = np.array([0.15 * size, size, 3 * size, 5 * wave])
    if one.setting == CONCRETE:  # nec2c's near E over real ground is wrong beyond λ
        gaps = np.minimum(gaps, 0.4 * wave)
    current, fields = one.survey(nec2c, folder, gaps, turns=8)
    states = (
        enter(form, one, picofarads=picofarads),
        enter(form, one, amperes=abs(current)),
    )
    if accepted(form, states[0]) and one.rise + one.run <= wave / 10:
        assert abs(current) <= 1.005 * ceiling(one, picofarads)
    return [
        overshoot(form, state, gaps, fields) for state in states if accepted(form, state)
    ]


def ceiling(one, picofarads):
    """(10.2), for 1 V."""
    w, farads = 2 * np.pi * one.frequency, picofarads * 1e-12
    return w * farads / (1 - w**2 * PER_METRE * (one.rise + one.run) * farads)


@pytest.fixture(scope="module")
def family(form, nec2c, tmp_path_factory):
    folder = tmp_path_factory.mktemp("family")
    return {
        seed: judge(form, hardware.random_hardware(seed), nec2c, folder, seed % 4 == 3)
        for seed in SEEDS
    }


def test_it_is_never_short_of_nec2c_on_a_seeded_family(family):
    assert [seed for seed, found in family.items() if found and np.min(found) < 1] == []
    answered = [seed for seed, found in family.items() if found]
    assert len(answered) > 0.8 * len(family)
    assert {seed % 5 for seed in answered} == set(range(5))


def test_it_errs_as_long_as_the_text_says(family):
    def near(settings):
        rows = [found for seed, found in family.items() if found and seed % 5 in settings]
        return np.concatenate(rows)[:, :3, :, 0]

    assert 2 < np.median(near(range(5))) < 3
    assert np.median(near([SINGLE, STRAPPED])) == pytest.approx(2, abs=0.25)
    assert near([FREE, FLOATING]).max() > 10


@pytest.mark.parametrize("name", HARD)
def test_it_is_not_short_on_the_hardest_kinds(form, nec2c, tmp_path, name):
    assert np.min(judge(form, HARD[name], nec2c, tmp_path, highest=True)) >= 1


@pytest.mark.parametrize("name", HARD)
def test_the_ceiling_on_the_current_holds_at_the_edge_of_its_range(nec2c, tmp_path, name):
    one = HARD[name]
    path, farads = one.rise + one.run, one.capacitance(nec2c, tmp_path)
    half_way = (0.5 / (PER_METRE * path * farads)) ** 0.5 / (2 * np.pi)
    one = replace(one, frequency=min(half_way, c / path / 10))
    current, _ = one.solve(nec2c, tmp_path, one.frequency)
    assert abs(current) <= ceiling(one, 1e12 * farads)


def against_solve(form, one, parts):
    """The least overshoot at the highest frequency accepted, by capacitance and by current."""
    ground = one.setting != FREE
    admittance = 1 / solve(1e3, parts, ground, tolerance=None).impedance
    picofarads = 1e12 * admittance.imag / (2e3 * np.pi)
    one = at_highest_frequency(form, one, picofarads)
    machine = solve(one.frequency, parts, ground, tolerance=None)
    size = max(one.width, one.rise)
    gaps, fields = np.array([0.15 * size, size, 3 * size, 5 * c / one.frequency]), []
    t, turn = (
        x.ravel() for x in np.meshgrid(np.linspace(0, 1, 13), np.arange(8) * np.pi / 4)
    )
    for gap in gaps:
        out, high, low = one.width / 2 + gap, one.top + gap, -gap * (not ground)
        x, y = out * np.cos(turn), out * np.sin(turn)
        faces = [np.c_[x, y, low + (high - low) * t], np.c_[x * t, y * t, high + 0 * t]]
        fields.append(solved.strongest(machine, faces))
    assert abs(machine.current()) <= ceiling(one, picofarads)
    states = enter(form, one, picofarads), enter(form, one, amperes=abs(machine.current()))
    return min(overshoot(form, x, gaps, fields).min() for x in states if accepted(form, x))


@pytest.mark.filterwarnings("ignore::hertzian.AccuracyWarning")  # of ends near other metal
@pytest.mark.parametrize("name", [*HARD, *(n for n in range(15) if n % 5 != CONCRETE)])
def test_its_allowance_for_the_current_is_never_short_of_solve_on_wires(form, name):
    one = HARD[name] if name in HARD else hardware.random_hardware(name)
    start, end = one.wires[0]
    feed = Feed(start + (end - start) * np.clip(one.feed, 0.04, 0.96))
    assert (
        against_solve(form, one, [*(Lead(w, 2 * one.radius) for w in one.wires), feed]) >= 1
    )


@pytest.mark.filterwarnings("ignore::hertzian.AccuracyWarning")
@pytest.mark.parametrize("seed", [0, 2, 6, 8, 12])
def test_nor_on_solid_plates(form, seed):
    kind, sizes = solved.electrode_sizes(seed)
    upper, lower, t, gap, height, _ = sizes
    pair = kind == "earthed plates"
    top, width = height + t + pair * (t + gap), max(upper, pair * lower)
    corners = np.array([[(0, 0, 0), (width / 2, 0, top)]])
    run = (upper + pair * lower) / 2
    one = hardware.Hardware(STRAPPED if pair else SINGLE, corners, top, run, radius=0)
    assert against_solve(form, one, solved.electrodes(kind, sizes)) >= 1


SOLID = {  # the setting, the two sides, and the width, the height and the path
    "close discs": (
        FREE,
        Disc(0.6, 0.02, 0.08),
        Disc(0.6, 0.02, 0.01),
        0.6,
        0.09,
        0.09,
        1.2,
    ),
    "ball on a stalk": (SINGLE, Sphere(0.1, 2), None, 0.1, 2.05, 2.05, 0.1),
    "toroid": (
        SINGLE,
        [Toroid(0.5, 0.1, 1), Rod(0.02, 0.9, 0.5)],
        None,
        0.5,
        1.05,
        1.1,
        0.3,
    ),
    "press": (STRAPPED, Disc(0.4, 0.02, 0.87), Disc(0.6, 0.02, 0.8), 0.6, 0.88, 0.88, 0.5),
}


@pytest.mark.parametrize("name", SOLID)
def test_it_is_not_short_for_solid_electrodes_at_mains_frequency(form, name):
    """NEC cannot go so low, nor model plates, so the judge here is `Electrodes`."""
    setting, live, back, width, top, rise, run = SOLID[name]
    source = Electrodes(50, 1, live, back, ground=setting != FREE)
    gaps, t, fields = np.array([0.05, 0.5, 5]), np.linspace(0, 1, 60), []
    for gap in gaps:
        out, high = width / 2 + gap, top + gap
        f = source.fields(
            [np.c_[out + 0 * t, 0 * t, high * t], np.c_[out * t, 0 * t, high + 0 * t]]
        )
        fields.append(np.linalg.norm([f.e, f.h], axis=-1).max(axis=-1) / np.sqrt(2))
    boxes = [setting, 0, width, top, rise, run, 50e-6, 1e-3, 1e12 * source.capacitance, 0]
    state = form.state
    state |= dict(zip(state, boxes, strict=False))
    assert overshoot(form, state, gaps, fields).min() >= 1


def test_a_ball_on_a_thin_lead_leaves_under_a_tenth_to_spare(form):
    source = Electrodes(50, 1, Sphere(0.2, 2), ground=True)
    state = form.state
    boxes = [SINGLE, 0, 0.2, 2.1, 2.1, 0.2, 50e-6, 1e-3, 1e12 * source.capacitance, 0]
    state |= dict(zip(state, boxes, strict=False))
    limit = np.linalg.norm(source.fields([12, 0, 0]).e) / np.sqrt(2)
    assert 12 < read(form, state, limit, 1)[2] < 1.1 * 12


def test_an_earthed_centre_tap_would_pass_the_bound_for_an_earthed_pair(form):
    """Balls of 30 and 2 cm radius, 2 m up, at ±1/2 V. A bridge sees little but the small one."""
    big, small = (Electrodes(50, 0.5, Sphere(d, 2), ground=True) for d in (0.6, 0.04))
    state = form.state
    boxes = [STRAPPED, 0, 1.2, 2.3, 2.3, 1.2, 50e-6, 1e-3, 1e12 * small.capacitance, 0]
    state |= dict(zip(state, boxes, strict=False))
    e = big.fields([12, 0, 0]).e - small.fields([11, 0, 0]).e
    assert read(form, state, np.linalg.norm(e) / np.sqrt(2), 1)[2] < 0.8 * 12


def test_the_three_functions_fall_with_distance():
    """Step 2 needs it: what holds on the wall then holds beyond."""
    for name, power in [("upright", 2), ("level", 2), ("slope", 3)]:
        falling = getattr(model.strongest(), name) / model.KD[:, None, None] ** power
        assert (np.diff(falling, axis=0) < 0).all()


def test_the_tables_are_at_most_one_percent_under_any_element_between_their_entries():
    """Elements that point any way, seen from anywhere on the wall or the lid."""
    rng, kd = np.random.default_rng(0), model.KD
    t, turn = np.tan(rng.uniform(-1.5, 1.5, 3000)), rng.uniform(0, 2 * np.pi, 3000)
    x, y = np.cos(turn), np.sin(turn)
    faces = [np.c_[x, y, t], np.c_[t * x, t * y, np.ones(3000)]]
    for k in np.sqrt(kd[1:] * kd[:-1]):
        dz = 1e-3 / (1 + k)
        pairs = {"upright": [UP, 0 * UP], "level": [(0.6, 0.8, 0), 0 * UP]}
        pairs["slope"] = np.outer([1, -1], [0.6, 0.8, 0]) / dz
        for name, moments in pairs.items():
            f = element_fields(k * c / (2 * np.pi), [0 * UP, -dz * UP], moments, faces)
            true = np.linalg.norm([f.e, f.h], axis=-1).max(axis=-1) / np.sqrt(2)
            logs = make_interp_spline(
                np.log(kd), np.log(getattr(model.strongest(), name)), k=1
            )(np.log(k))
            assert (true < 1.01 * np.exp(logs)).all()


def test_the_low_bar_and_the_far_limit_get_at_least_their_true_reach(form):
    state = form.state
    bar = dict(zip(state, [SINGLE, 0, 2, 0.1, 0.1, 1, 13.56, 0.5, 0, 1.27], strict=False))
    assert 1.41 < read(form, state | bar, 28, 0.073)[2] < 2 * 1.41
    floating = state | {
        "Floor and drive": FLOATING,
        "Path, vertically": 0.5,
        "Capacitance, or 0": 8.21,
    }
    assert 197 < read(form, floating, 0.1, 1)[2] < 1.5 * 197


def test_the_probe_never_reads_under_the_true_field(form):
    rng, (earthed,) = (
        np.random.default_rng(0),
        read_nec(example_listing("electrodes-earthed")),
    )
    for x, y in rng.uniform(-0.55, 0.68, (40, 2)):
        state = form.state | {"Probe across": x, "Probe up": y}
        rho, z = (one.value(state)[0] for one in form.panels[0].at)
        shown = [one.signal.value(state)[0] for one in form.readouts[4:]]
        f = earthed.fields([rho, 0, max(z, 0)], 1e-3)
        inside = rho < 0.251 and z < 0.751
        true = 5000 * np.linalg.norm([f.e, f.h], axis=1) / np.sqrt(2)
        assert np.isnan(shown).all() if inside else (shown >= true).all()


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"Also present": 1}, "fields of its own"),
        ({"Also present": 2}, "outside the cylinder"),
        ({"Also present": 3}, "other wall, measure"),
        ({"Also present": 4}, "polarization"),
        ({"Also present": 5}, "unequal currents"),
        ({"Capacitance, or 0": 0}, "Enter the capacitance or the current"),
        ({"Width": 2}, "half the width"),
        ({"Floor and drive": FREE, "Height": 2}, "half the height"),
        ({"Frequency": 27.12}, "resonance"),
        ({"Capacitance, or 0": 100}, "resonance"),
        ({"Current, or 0": 100}, "resonance"),
        ({"Capacitance, or 0": 0.1, "Path, vertically": 4}, "resonance"),
        ({"Limit for E": 1e-6}, "100 km"),
    ],
)
def test_it_says_why_it_cannot_answer(form, change, reason):
    assert reason in form.notice(form.state | change)
    assert set(form.texts(form.state | change)) == {"—"}
