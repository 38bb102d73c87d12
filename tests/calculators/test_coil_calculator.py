"""The coil calculator against the library, `solve` and NEC."""

import itertools
import subprocess
import warnings
from functools import cache

import numpy as np
import pytest
from scipy import special

import solved
from hertzian import (
    MU0,
    AccuracyWarning,
    Antenna,
    C,
    Feed,
    Lead,
    Loop,
    Wire,
    keep_out,
    read_nec,
    solve,
)
from hertzian.calculators import coil_calculator
from loops import stack

ANY, WOOD, CONDUCTOR = range(3)
PLAIN = {
    "frequency": 85, "diameter": 0.5, "length": 0, "depth": 0, "turns": 1, "current": 40,
    "limit": 5, "height": 1, "tilt": 0, "floor": WOOD, "core": 0, "resonance": 0,
    "layers": 1, "earth": 0,
}  # fmt: skip


LABELS = {
    "frequency": "Frequency", "diameter": "Outer diameter", "length": "Length of winding",
    "depth": "Depth of winding", "turns": "Turns", "current": "Current", "limit": "Limit for H",
    "height": "Height of centre", "tilt": "Axis from upright", "floor": "Floor",
    "core": "In or by the coil", "resonance": "Self-resonance", "layers": "Layers",
    "earth": "Earth lead, or 0",
}  # fmt: skip
FACTORS = {"frequency": 1e-3, "resonance": 1e-3, "current": np.sqrt(2)}  # from kHz and RMS
form = cache(coil_calculator)


def state_of(case):
    typed = {LABELS[name]: x * FACTORS.get(name, 1) for name, x in (PLAIN | case).items()}
    return form().state | typed


def answer(case):
    """The reach, top and radius that the reader sees, or the reason for a refusal."""
    calculator, state = form(), state_of(case)
    if why := calculator.refusal(state):
        return why
    return np.array([float(one.text(state).split()[0]) for one in calculator.readouts[:3]])


def rings(case):
    """Each turn's radius and its place along the axis."""
    case = PLAIN | case
    a, turns, length, depth = (case[n] for n in ("diameter", "turns", "length", "depth"))
    layers = case["layers"] if length else turns
    radii = a / 2 - np.linspace(0, depth, layers)
    return list(itertools.product(radii, np.linspace(-0.5, 0.5, turns // layers) * length))


def placed(points, case):
    """Points of an upright coil at the origin, leant and lifted."""
    sin, cos = np.sin(np.radians(case["tilt"])), np.cos(np.radians(case["tilt"]))
    return points @ [[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]] + [0, 0, case["height"]]


def extent(case, paths):
    """The library's reach and top, for the current along closed paths."""
    case = PLAIN | case
    hertz, peak = 1e3 * case["frequency"], np.sqrt(2) * case["current"]
    paths = [placed(path, case) for path in paths]
    sources = {
        ANY: [(paths, True), (paths + [path * [1, 1, -1] for path in paths], False)],
        WOOD: [(paths, False)],
        CONDUCTOR: [(paths, True)],
    }
    found = []
    for source, ground in sources[case["floor"]]:
        wires = [Wire(*ends, peak) for path in source for ends in itertools.pairwise(path)]
        region = keep_out(Antenna(hertz, wires, ground), h_limit=case["limit"]).magnetic
        found.append([region.reach, region.top])
    return np.max(found, axis=0)


def polygons(case, sides=12):
    """The turns as polygons that have the circles' areas."""
    phi = np.linspace(0, 2 * np.pi, sides + 1)
    corners = np.c_[np.cos(phi), np.sin(phi), 0 * phi] * np.sqrt(phi[1] / np.sin(phi[1]))
    corners[-1] = corners[0]
    return [a * corners + [0, 0, z] for a, z in rings(case)]


def assert_close(found, true, case):
    ratio = found[: len(true)] / true
    assert ratio.min() >= 0.99 and ratio.max() <= 1.1, (ratio, case)


def ordinary(rng):
    """An air-cored coil as one might find it: a heater, a charger, a tag reader or a choke."""

    def between(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    khz, size, most_turns, amps, limit = [
        (between(10, 450), between(0.03, 0.4), 10, between(100, 2000), rng.choice([5, 80])),
        (85, between(0.2, 0.8), 16, between(10, 80), 21),
        (rng.choice([6780, 13560]), between(0.04, 0.4), 3, between(0.3, 5), 0.073),
        (between(0.05, 20), between(0.1, 1.5), 30, between(50, 500), rng.choice([21, 160])),
    ][rng.integers(4)]
    turns, shape = int(rng.integers(1, most_turns + 1)), rng.integers(3)
    case = {"frequency": khz, "diameter": size, "turns": turns, "current": amps}
    if turns > 1 and shape == 0:
        case["depth"] = size * rng.uniform(0.05, 0.45)
    elif turns > 1:
        case["length"] = size * turns * between(0.02, 0.25)
    case |= {"limit": limit, "tilt": rng.choice([0, 90, rng.uniform(0, 90)])}
    low = np.hypot(size, case.get("length", 0)) / 2
    return case | {"height": low + between(0.05, 1.5), "floor": int(rng.integers(3))}


@pytest.mark.filterwarnings("ignore:the wire is")  # both take the current to be uniform
def test_the_calculator_follows_keep_out_for_500_loops():
    rng, answered = np.random.default_rng(13), 0
    for _ in range(500):
        a, turns = 10 ** rng.uniform(-2, 0.3), int(rng.integers(1, 9))
        khz = min(
            10 ** rng.uniform(-1, 5.3), 1.03 * C / 20e3 / (2 * np.pi * a * turns), 5e4
        )
        amps = 10 ** rng.uniform(-1, 3)
        limit = max(turns * amps / a * 10 ** rng.uniform(-6, -0.7), 0.001)
        case = {"frequency": khz, "diameter": 2 * a, "turns": turns, "current": amps}
        case |= {"limit": limit, "height": a}
        if not isinstance(found := answer(case), str):
            loop = Loop(1e3 * khz, a, np.sqrt(2) * amps, turns)
            true = keep_out(loop, h_limit=limit).magnetic
            assert_close(found, [true.reach, a + true.top, true.radius], case)
            answered += 1
    assert answered > 350


LEVEL = {"tilt": 90}
HARDWARE = {
    "long solenoid": LEVEL | {"diameter": 0.1, "length": 0.5, "turns": 48, "limit": 5},
    "flat spiral": {"depth": 0.23, "turns": 12, "limit": 40, "tilt": 60},
    "spiral of two turns": LEVEL | {"depth": 0.2, "turns": 2, "limit": 5},
    "two layers": {"depth": 0.1, "length": 0.1, "turns": 8, "layers": 2, "resonance": 900},
    "on a metal floor": {"height": 0.05, "floor": CONDUCTOR, "limit": 0.3},
    "on steel": {"height": 0.05, "floor": ANY, "frequency": 0.05, "tilt": 5},
    "tilted": {"tilt": 40, "height": 0.3, "floor": ANY, "limit": 1},
    "near λ/π": LEVEL
    | {"frequency": 27120, "diameter": 0.17, "limit": 0.017, "floor": ANY},
}


@pytest.mark.parametrize("name", HARDWARE)
def test_the_calculator_follows_keep_out_for_sums_of_loops(name):
    case = HARDWARE[name]
    assert_close(answer(case), extent(case, polygons(case, sides=8)), case)


@pytest.mark.parametrize("limit", [1, 15])
def test_a_square_coil_entered_by_its_diagonal_errs_on_the_safe_side(limit):
    case = LEVEL | {"limit": limit}
    square = 0.25 * np.array([[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0], [1, 0, 0]])
    assert (answer(case)[:2] > extent(case, [square])).all()


def test_it_answers_for_most_ordinary_coils():
    rng = np.random.default_rng(0)
    assert sum(not isinstance(answer(ordinary(rng)), str) for _ in range(60)) >= 45


def nec_reach(nec2c, folder, case, earthed=False):
    """The reach and top of a real winding with its leads, for the current at its terminals."""
    case = PLAIN | case
    a, turns, length = case["diameter"] / 2, case["turns"], case["length"]
    part = np.linspace(0, 1, 12 * turns + 1)
    turn = (
        (a - case["depth"] * part) * np.exp(2j * np.pi * turns * part) * (np.pi / 3) ** 0.5
    )
    path = np.c_[turn.real, turn.imag, length * (part - 0.5)]
    if turns > 1:  # the return lead lies beside the winding
        aside = np.array([0.15 * a, 0, 0] if length else [0, 0, 0.1 * a])
        back = np.linspace(path[-1], path[0], 2 + int(2 * length / a)) + aside
        path = np.r_[path, back, path[:1]]
    path = placed(path, case)
    wires = [(1, *ends) for ends in itertools.pairwise(path)]
    wires += [(8, path[0], path[0] * [1, 1, 0])] * earthed
    cards = [
        f"GW {tag} {count} {' '.join(f'{x:.6f}' for x in [*start, *end])} {a / 200:.5f}"
        for tag, (count, start, end) in enumerate(wires, 1)
    ]
    cards += ["GE 0"] if case["floor"] == WOOD else ["GE 1", "GN 1"]
    cards += [
        f"FR 0 1 0 0 {case['frequency'] / 1e3} 0",
        "PQ 0",
        f"EX 0 {len(path) - 1} 1 0 1 0",
    ]
    (folder / "coil.nec").write_text("\n".join(["CE", *cards, "XQ", "EN", ""]))
    subprocess.run([nec2c, "-i", "coil.nec", "-o", "coil.out"], cwd=folder, check=True)
    drive = (
        (folder / "coil.out").read_text().split("ANTENNA INPUT")[1].splitlines()[3].split()
    )
    scale = np.sqrt(2) * case["current"] / np.hypot(float(drive[4]), float(drive[5]))
    with warnings.catch_warnings():  # those warnings are about E and the power; this is H
        warnings.simplefilter("ignore", AccuracyWarning)
        (model,) = read_nec(folder / "coil.out")
        region = keep_out(model, h_limit=case["limit"] / scale).magnetic
    return np.array([region.reach, region.top])


def at_wire_limit(case, share=0.999):
    """The case at the frequency at which its wire is this share of λ/20."""
    wire = np.pi * (case["diameter"] - case.get("depth", 0)) * case["turns"]
    return case | {"frequency": share * C / 20e3 / wire}


WOUND = {
    "one turn": ({"diameter": 0.4, "turns": 1, "limit": 0.1}, False),
    "close wound": ({"diameter": 0.4, "turns": 6, "length": 0.03, "limit": 2}, False),
    "earthed": ({"diameter": 0.4, "turns": 4, "length": 0.1, "floor": CONDUCTOR}, True),
    "open helix": ({"diameter": 0.2, "turns": 4, "length": 0.15, "limit": 0.3}, False),
    "tilted spiral": ({"diameter": 0.4, "turns": 4, "depth": 0.12, "tilt": 30}, False),
}


@pytest.mark.parametrize("name", WOUND)
def test_nobody_stands_too_close_to_necs_coils_at_the_longest_wire(nec2c, tmp_path, name):
    case, earthed = WOUND[name]
    case = at_wire_limit(case) | {"earth": 0.95 * earthed}
    assert_close(answer(case), nec_reach(nec2c, tmp_path, case, earthed), case)


def against_solve(seed):
    """Its reach and top divided by a real winding's, at the edge of what it accepts."""
    rng = np.random.default_rng(seed)
    while (case := PLAIN | ordinary(rng))["turns"] > 8:
        pass
    case["limit"] *= 1.03 * rng.choice([1, 0.1, 0.01])
    case["earth"] = case["height"] * (seed % 3 == 0 and case["floor"] != WOOD)
    if seed % 2:  # the highest frequency
        fastest = min(at_wire_limit(case)["frequency"], 5e4)
        tries = (case | {"frequency": fastest * 0.9**n} for n in range(60))
    else:  # the nearest edge
        tries = (case | {"limit": 100.1 * case["limit"] * 0.85**n} for n in range(60))
    if not (case := next((x for x in tries if not isinstance(answer(x), str)), None)):
        return None
    shape = (case[name] for name in ("diameter", "turns", "length", "depth"))
    path, thick = solved.winding(*shape, turn=rng.uniform(0, 7))
    path = placed(path, case)
    parts = [Lead(path, thick), Feed(path[-3:-1].mean(axis=0))]
    if case["earth"]:  # from the lower end of the return lead, or from the lowest point
        start = path[-2] if case["tilt"] == 0 else path[path[:, 2].argmin()]
        parts += [Lead([start, start * [1, 1, 0]], thick)]
    drive = {"current": np.sqrt(2) * case["current"], "tolerance": None}
    machine = solve(1e3 * case["frequency"], parts, case["floor"] != WOOD, **drive)
    true = keep_out(machine, h_limit=case["limit"]).magnetic
    centre = np.array([0, case["height"]])
    return (answer(case)[:2] - centre) / ([true.reach, true.top] - centre)


@pytest.mark.filterwarnings("ignore::hertzian.AccuracyWarning")  # of a return lead close by
def test_its_fitted_margin_is_never_short_of_solve():
    found = {seed: against_solve(seed) for seed in range(24)}
    answered = {seed: ratios.min() for seed, ratios in found.items() if ratios is not None}
    assert len(answered) > 20
    assert {seed: ratio for seed, ratio in answered.items() if ratio < 1} == {}


TAG_READER = {"diameter": 0.08, "turns": 2, "length": 0.01, "current": 20, "limit": 0.073}


def test_an_earthed_coil_is_refused_where_its_lead_moves_the_barrier(nec2c, tmp_path):
    case = TAG_READER | {"frequency": 27120, "floor": CONDUCTOR}
    assert "to earth" in answer(case | {"earth": 1})
    assert nec_reach(nec2c, tmp_path, case, earthed=True)[0] > 1.5 * answer(case)[0]
    assert form().state["Earth lead, or 0"] > 0


@pytest.mark.parametrize("change", [{}, {"height": 2.5}, {"tilt": 30, "current": 100}])
def test_an_earthed_coil_is_safe_at_the_highest_frequency_accepted(nec2c, tmp_path, change):
    case = TAG_READER | {"earth": 1, "floor": CONDUCTOR} | change
    lower = (case | {"frequency": 27120 * 0.95**step} for step in range(60))
    case = next(one for one in lower if not isinstance(answer(one), str))
    assert_close(answer(case), nec_reach(nec2c, tmp_path, case, earthed=True), case)


def test_a_helix_is_refused_where_the_floor_cancels_all_but_its_pitch(nec2c, tmp_path):
    case = {"diameter": 0.53, "turns": 2, "length": 0.083, "height": 0.3, "limit": 0.004}
    case |= {"frequency": 1000, "floor": CONDUCTOR}
    assert "pitch" in answer(case)
    true = nec_reach(nec2c, tmp_path, case)[0]
    assert (
        1.1 * extent(case, polygons(case, 8))[0] < true < answer(case | {"floor": ANY})[0]
    )


@pytest.mark.parametrize("width", [0.1, 0.3, 0.5])
def test_a_wide_band_needs_half_its_width_and_no_more(width):
    case = {"diameter": 0.1, "current": 300, "limit": 21}
    assert "half its width" in answer(case | {"length": width})
    top, ends = answer(case)[1] - 1, [(0.05, -width / 2), (0.05, width / 2)]
    assert 150 * abs(stack(ends, 85e3, 0, top)[1]) > 21
    assert 300 * abs(stack(ends[1:], 85e3, 0, top + width / 2)[1]) < 21


def test_a_pair_of_leads_reaches_as_far_as_the_text_says():
    corners = [(-9, -0.005, 0), (9, -0.005, 0), (9, 0.005, 0), (-9, 0.005, 0)]
    pair = Antenna(50, [Wire(corners[i - 1], corners[i], 400) for i in range(4)])
    h = np.linalg.norm(pair.fields([(0, 0.174, 0), (0, 0, 0.174)], 1e-3).h, axis=1)
    assert h == pytest.approx(21, rel=0.01)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"core": 1}, "core"),
        ({"core": 2}, "field of its own"),
        ({"frequency": 6780, "limit": 21}, "up to 100 kHz"),
        ({"depth": 0.3, "turns": 5}, "cannot exceed"),
        ({"length": 0.1}, "one turn"),
        ({"turns": 8, "layers": 2}, "need both"),
        ({"turns": 8, "length": 0.1, "depth": 0.1}, "two layers or more"),
        ({"turns": 3, "layers": 2, "length": 0.1, "depth": 0.1}, "two turns or more"),
        (
            {"turns": 8, "layers": 2, "length": 0.1, "depth": 0.1},
            "lower the self-resonance",
        ),
        ({"tilt": 90, "height": 0.2}, "below the floor"),
        ({"frequency": 10_000}, "λ/20"),
        ({"resonance": 400}, "near self-resonance"),
        ({"frequency": 400, "limit": 27e-6 / MU0}, "up to 100 kHz"),
        ({"turns": 3, "length": 0.5, "limit": 1}, "open a helix"),
        ({"diameter": 0.02, "turns": 900, "length": 1}, "slender"),
        ({"frequency": 9000, "limit": 0.001}, "λ/π"),
        ({"frequency": 9000, "limit": 1, "earth": 8}, "to earth"),
        ({"limit": 70}, "so close"),
        ({"height": 0.001, "floor": CONDUCTOR, "limit": 0.5}, "so close"),
    ],
)
def test_it_says_why_it_cannot_answer(change, reason):
    assert reason in answer(change)


def test_no_answer_comes_without_the_warning_about_e():
    calculator = form()
    for floor in (ANY, WOOD, CONDUCTOR):
        assert "not computed, and may be wider" in calculator.texts(
            state_of({"floor": floor})
        )
    with pytest.warns(AccuracyWarning, match="voltage"):
        keep_out(Loop(85e3, 0.25, 57, 6), e_limit=83)


def test_near_self_resonance_the_refusal_is_needed(nec2c, tmp_path):
    slow, fast = (at_wire_limit(WOUND["earthed"][0], share) for share in (0.999, 3))
    assert "λ/20" in answer(fast)
    assert nec_reach(nec2c, tmp_path, fast, earthed=True)[0] > 1.1 * answer(slow)[0]


def test_close_to_an_open_helix_the_refusal_is_needed(nec2c, tmp_path):
    case = {"diameter": 0.3, "length": 0.45, "turns": 6, "limit": 27, "frequency": 265}
    assert "open a helix" in answer(case)
    assert nec_reach(nec2c, tmp_path, case)[0] > 1.1 * extent(case, polygons(case, 8))[0]


def test_a_core_multiplies_the_moment_as_the_text_says():
    """A ferrite body is a stack of loops whose currents leave no H inside it."""
    for slender, least, most in [(1, 2.9, 3.1), (10, 40, 60)]:
        angle = (np.arange(400) + 0.5) * np.pi / 400  # a spheroid, magnetized to 1 A/m
        a, z = np.sin(angle), slender * np.cos(angle)
        skin = Loop(50, a, slender * np.sin(angle) * np.pi / 400)
        demagnetizing = 1 - skin.exact_fields(abs(z), 0).h_r.real.sum()
        assert least < 1 / demagnetizing < most


@pytest.mark.parametrize(
    ("siemens", "mu"), [(0.01, 1), (30, 1), (1e3, 1), (1e4, 300), (5e6, 300)]
)
def test_any_floor_covers_floors_that_are_neither_kind_of_mirror(siemens, mu):
    """An upright loop over a conducting, permeable half-space, as a sum of Bessel waves."""
    case = {"height": 0.4, "floor": ANY, "limit": 1}
    reach, top, _ = answer(case)
    q = (np.arange(1500) + 0.5) * 0.025
    inside = np.sqrt(q**2 + 2j * np.pi * 85e3 * MU0 * mu * siemens)
    rho = np.r_[np.full(30, reach), np.linspace(0, reach, 30)]
    z = np.r_[np.linspace(0, top, 30), np.full(30, top)]
    waves = 40 * 0.25 / 2 * q * special.j1(0.25 * q) * 0.025 * np.exp(-np.outer(z + 0.4, q))
    waves = waves * (mu * q - inside) / (mu * q + inside)
    h_z, h_rho = ((waves * j(np.outer(rho, q))).sum(1) for j in (special.j0, special.j1))
    h = stack([(0.25, 0.4)], 85e3, rho, z)[:2] * 40 + [h_rho, h_z]
    assert 0.35 < np.linalg.norm(h, axis=0).max() < 1


def test_the_probe_of_the_calculator_reads_the_library():
    rng, read = np.random.default_rng(2), 0
    for case in HARDWARE.values():
        case = PLAIN | case
        for across, up in rng.uniform([-0.9, -0.5], [0.9, 0.6], (5, 2)):
            state = state_of(case) | {"Probe across": across, "Probe up": up}
            x, z = (one.value(state)[0] for one in form().panels[0].at)
            x, found = np.sign(across) * x, form().readouts[3].signal.value(state)[0]
            if np.isnan(found):
                continue
            sin, cos = np.sin(np.radians(case["tilt"])), np.cos(np.radians(case["tilt"]))
            h = []
            for rise in np.array([z, -z]) - case["height"]:
                rho, along = x * cos - rise * sin, x * sin + rise * cos
                h_rho, h_z, _ = stack(rings(case), 1e3 * case["frequency"], rho, along)
                h.append(np.array([h_rho * cos + h_z * sin, h_z * cos - h_rho * sin]))
            signs = {ANY: [1, -1], WOOD: [0], CONDUCTOR: [1]}[case["floor"]]
            true = max(np.linalg.norm(h[0] + sign * h[1] * [1, -1]) for sign in signs)
            assert found == pytest.approx(40 * true, rel=0.01), (case, x, z)
            read += 1
    assert read > 25
