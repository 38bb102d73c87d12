"""What chapter 13 claims, where no cell prints it; and its calculator against real hardware."""

import itertools
import subprocess
import warnings

import numpy as np
import pytest
from scipy import special

from hertzian import (
    MU0,
    AccuracyWarning,
    Antenna,
    C,
    Loop,
    Wire,
    example_listing,
    keep_out,
    read_nec,
)
from hertzian.views import Explorer
from reading import run, shown

CHAPTER = "13-coils"
ANY, WOOD, CONDUCTOR = range(3)
PLAIN = {
    "frequency": 85, "diameter": 0.5, "length": 0, "depth": 0, "turns": 1, "current": 40,
    "limit": 5, "height": 1, "tilt": 0, "floor": WOOD, "core": 0, "resonance": 0,
    "layers": 1, "earth": 0,
}  # fmt: skip


def state_of(case):
    names = run(CHAPTER).names
    typed = {names["ask"][name].label: value for name, value in (PLAIN | case).items()}
    return names["calculator"].state | typed


def answer(case):
    """The reach, top and radius that the reader sees, or the reason for a refusal."""
    calculator, state = run(CHAPTER).names["calculator"], state_of(case)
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


TAG_READER = {"diameter": 0.08, "turns": 2, "length": 0.01, "current": 20, "limit": 0.073}


def test_an_earthed_coil_is_refused_where_its_lead_moves_the_barrier(nec2c, tmp_path):
    case = TAG_READER | {"frequency": 27120, "floor": CONDUCTOR}
    assert "to earth" in answer(case | {"earth": 1})
    assert nec_reach(nec2c, tmp_path, case, earthed=True)[0] > 1.5 * answer(case)[0]
    assert run(CHAPTER).names["calculator"].state["Earth lead, or 0"] > 0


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
    calculator = run(CHAPTER).names["calculator"]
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


def stack(turns, hertz, rho, z, fields=Loop.exact_fields):
    """H_ρ, H_z and E_φ of 1 A in each of several coaxial loops."""
    a, at = np.transpose(turns).reshape(2, -1, *[1] * np.ndim(rho + z))
    theta = np.arctan2(rho, z - at)
    f = fields(Loop(hertz, a), np.hypot(rho, z - at), theta)
    out, down, sin, cos = f.h_r, f.h_theta, np.sin(theta), np.cos(theta)
    return np.sum([out * sin + down * cos, out * cos - down * sin, f.e_phi], axis=1)


def test_the_probe_of_the_calculator_reads_the_library():
    names, rng, read = run(CHAPTER).names, np.random.default_rng(2), 0
    for case in HARDWARE.values():
        case = PLAIN | case
        for across, up in rng.uniform([-0.9, -0.5], [0.9, 0.6], (5, 2)):
            state = state_of(case) | {"Probe across": across, "Probe up": up}
            x, z, found = (names[n].value(state)[0] for n in ("east", "up", "probed"))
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


def test_the_map_and_the_carried_reading_follow_the_library():
    (chart, carry, _), rng = shown(CHAPTER, Explorer), np.random.default_rng(3)
    for _ in range(100):
        stop, (x, z) = rng.integers(8), rng.uniform(-1, 1, 2) * rng.choice([0.4, 1.5])
        state = {"Radius a": stop, "Probe across": x, "Probe up": z}
        loop = Loop(85e3, chart.controls[0].values[stop], 40, 6)
        at = np.hypot(x, z), np.arctan2(x, z)
        found = [one.signal.value(state)[0] for one in chart.readouts[:2]]
        true = [loop.exact_fields(*at).h_norm, loop.fields(*at).h_norm]
        assert found == pytest.approx(true, rel=0.01)

        band, a, way, r = (
            rng.integers(12),
            rng.integers(4),
            rng.integers(2),
            300 ** rng.random(2),
        )
        state = dict(zip(carry.state, [band, a, way, 0, *r], strict=True))
        loop = Loop(1e6 * carry.controls[0].values[band], carry.controls[1].values[a])
        h = loop.exact_fields(r, (1 - way) * np.pi / 2).h_norm
        found = 10 ** (carry.readouts[0].signal.value(state)[0] / 20)
        assert found == pytest.approx(h[1] / h[0], rel=0.01)


def test_the_one_percent_rule_holds_for_any_even_winding_in_its_range():
    assert Loop(C / np.geomspace(35, 1e5, 12), 1).valid_beyond().max() < 12.3
    theta, worst = np.radians(np.linspace(0.1, 90, 16)), 0
    for length, inner, waves, count in itertools.product(
        [0, 1, 1.73, 3, 30], [1, 0.1], [35, 70, 1e5], [2, 20]
    ):
        nodes = (np.arange(count) + 0.5) / count - 0.5
        r = max(12.3, 7.1 * length) * np.geomspace(1, 1000, 12)[:, None]
        where = C / waves / max(1, length), r * np.sin(theta), r * np.cos(theta)
        turns = list(itertools.product({1, inner}, length * nodes))
        exact = stack(turns, *where)
        miss = stack([(a, 0) for a, _ in turns], *where, fields=Loop.fields) - exact
        errors = (
            np.linalg.norm([miss[:2], exact[:2]], axis=1),
            abs(np.array([miss[2], exact[2]])),
        )
        worst = max(worst, *(np.max(off / size) for off, size in errors))
    assert 0.009 < worst < 0.01


def test_the_error_law_predicts_the_difference_and_its_cancellation():
    rho, z, step = np.array([3.0, 20, 150]), np.array([4.0, 10, 50]), 0.01
    below, here, above = (
        stack([(0.2, 0)], 2e7, rho, z + dz, Loop.fields) for dz in (-step, 0, step)
    )
    law = (
        -(0.2**2)
        / 8
        * ((below - 2 * here + above) / step**2 + (4e7 * np.pi / C) ** 2 * here)
    )
    np.testing.assert_allclose(stack([(0.2, 0)], 2e7, rho, z) - here, law, rtol=0.01)
    turns = [(1, z) for z in 3**0.5 * np.linspace(-0.5, 0.5, 81)[1::2]]
    on_axis = stack(turns, 50, 0, 12.3)[1] / 40 / Loop(50, 1).fields(12.3, 0).h_r
    assert on_axis == pytest.approx(1, abs=2e-4)


def test_each_slope_holds_and_fails_where_the_text_says():
    mhz = np.geomspace(0.009, 30, 400)
    loops = Loop(1e6 * mhz[:, None], [0.005, 0.1, 0.25])
    h = loops.exact_fields(np.reshape([3, 30], (2, 1, 1, 1)), [[[0]], [[np.pi / 2]]]).h_norm
    axis, plane = fall = 20 * np.log10(h[0] / h[1])
    assert abs(fall[:, mhz <= 1] - 60).max() < 2
    assert 60 - fall.min() == pytest.approx(41, abs=0.5)
    assert abs(plane[mhz >= 13.56] - 20).max() < 2
    assert plane[:, 0].min() == pytest.approx(18.8, abs=0.05)
    assert mhz[plane[:, 0].argmin()] == pytest.approx(23, abs=1)
    right = mhz[abs(plane - 40).min(axis=1) < 2]
    assert 4 < right.min() < 5 < right.max() < 6
    assert (plane[mhz > 5.1] < 40).all()
    assert abs(axis[mhz >= 13.56] - 40).max() < 4
    assert (h[1, 1] > h[1, 0])[mhz >= 13.56].all()


def test_a_test_sites_floor_takes_about_3_db_off_the_fall():
    corners = 0.05 * np.array([[0, 1, 1], [0, -1, 1], [0, -1, -1], [0, 1, -1]]) + [0, 0, 1]
    wires = [Wire(corners[i - 1], corners[i]) for i in range(4)]
    points, changes = [[[r, 0, 1], [0, r, 1]] for r in (3, 30)], []
    for hertz in np.geomspace(1e5, 3e7, 14):
        free, site = (
            Antenna(hertz, wires, g).fields(points, 1e-3).h for g in (False, True)
        )
        gain = 20 * np.log10(np.linalg.norm(site, axis=-1) / np.linalg.norm(free, axis=-1))
        changes += list(gain[1] - gain[0])
    assert min(changes) > 0 and 3 < max(changes) < 3.5


def test_the_voltage_estimate_is_within_a_factor_of_two_for_the_earthed_coil():
    names = run(CHAPTER).names
    estimate = 2 * names["henries"] / (MU0 * 6 * 0.25) * names["e_loop"]
    assert abs(np.log2(estimate / names["e_earthed"])).max() < 1
    assert names["h_earthed"] == pytest.approx(names["h_floating"], rel=0.01)
    assert names["h_earthed"] == pytest.approx(names["h_loop"], rel=0.25)


def test_a_frequency_at_which_nec_is_sound_gives_the_same_e_per_volt(nec2c, tmp_path):
    listing, solved = example_listing("coil-earthed"), run(CHAPTER).names["solved"]
    deck = listing.with_suffix(".nec").read_text().replace("0 0 0.085 0", "0 0 0.63 0")
    (tmp_path / "in.nec").write_text(deck)  # the wire is now λ/50
    subprocess.run([nec2c, "-i", "in.nec", "-o", "out"], cwd=tmp_path, check=True)
    (slow, _, e_slow, _), (fast, _, e_fast, _) = solved(listing), solved(tmp_path / "out")
    assert fast > 7 * slow
    assert e_fast / fast == pytest.approx(e_slow / slow, rel=0.02)


@pytest.mark.parametrize("name", ["coil-floating", "coil-earthed"])
def test_the_listings_come_from_their_decks(nec2c, tmp_path, name):
    listing = example_listing(name)
    (tmp_path / "in.nec").write_text(listing.with_suffix(".nec").read_text())
    subprocess.run([nec2c, "-i", "in.nec", "-o", "out"], cwd=tmp_path, check=True)
    solved = run(CHAPTER).names["solved"]
    for shipped, fresh in zip(solved(listing), solved(tmp_path / "out"), strict=True):
        assert fresh == pytest.approx(shipped, rel=0.02)
