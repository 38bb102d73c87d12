"""The electrode calculator against the library and `solve`, and its shipped tables.

The library's answers for the 500 seeded cases are stored, and a sample is recomputed.
To store them again: `python tests/calculators/test_electrode_calculator.py`.
"""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest
from hertzian.views.barrier import keep_out_calculator

import dielectric
import solved
from hertzian import AccuracyWarning, C, keep_out, solve
from hertzian.calculators import electrode_calculator
from hertzian.calculators.electrodes import tables
from hertzian.calculators.electrodes.tables import (
    DISC,
    FLOATING,
    KINDS,
    RANGES,
    TOROID,
    Layout,
)

ANSWERS = Path(__file__).parents[1] / "data" / "barriers.json"
MEGAHERTZ = [5e-5, 0.02, 0.1, 0.4, 2, 6.78, 13.56, 27.12, 40.68]


def seeded(seed):
    """Ordinary hardware for a seed below 350, and any within the tables' ranges above it."""
    rng = np.random.default_rng(seed)

    def between(low, high):
        return low * (high / low) ** rng.random()

    kind, d = KINDS[rng.choice([0, 0, 1, 2, 3])], between(0.1, 1.5)
    if seed < 350:
        lower = d * rng.choice([1, between(0.7, 2)])
        t = d * between(*{DISC: (0.01, 1), TOROID: (0.1, 0.33)}.get(kind, (0.015, 0.15)))
        sizes = [d, lower, t, between(0.01, 0.3), between(0.1, 2), between(0.005, 0.04)]
        drive = [between(1, 50), rng.choice(MEGAHERTZ), between(28, 614), between(0.073, 5)]
    else:
        ends = [
            rng.choice([a, b, between(a, b), between(a, b)]) for a, b, _ in RANGES[kind]
        ]
        one = Layout.of(kind, np.array(ends))
        sizes = [d * x for x in (one.upper, one.lower or 1, one.thickness, one.gap or 1)]
        sizes += [d * one.height, d * (one.lead or 0.1)]
        drive = [
            between(0.1, 500),
            between(0.3, 40) / d,
            between(1, 600),
            between(0.003, 5),
        ]
    return kind, sizes, drive


def build(kind, sizes, drive):
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        return Layout(kind, *sizes).electrodes(drive[1] * 1e6, drive[0] * 1e3)


def library(case):
    """The barrier, the reach of E and of H, and the top."""
    e, h = keep_out(build(*case), *case[2][2:])
    return [max(e.reach, h.reach), e.reach, h.reach, max(e.top, h.top)]


@pytest.fixture(scope="module")
def calculator():
    """The released form, whose switch shows static charge alone at any frequency."""
    return keep_out_calculator()


def state(calculator, kind, sizes, drive):
    """For static charge alone, which is what the library computes."""
    values = [KINDS.index(kind), *(100 * x for x in sizes), *drive, 0]
    return calculator.state | dict(zip(calculator.state, values, strict=False))


def distances(calculator, at):
    texts = [calculator.readouts[i].text(at) for i in range(4)]
    return np.array([float(t[:-2]) if t.endswith(" m") else np.nan for t in texts])


def test_it_is_never_short_nor_5_percent_long_and_answers_most_hardware(calculator):
    answered = []
    for seed, right in enumerate(json.loads(ANSWERS.read_text())):
        at = state(calculator, *seeded(seed))
        if not calculator.refusal(at):
            shown = distances(calculator, at)
            assert shown[0] > 0
            assert not (shown < right).any() and not (shown / 1.05 > right).any(), seed
            answered.append(seed)
    assert seed == 499 and sum(seed < 350 for seed in answered) > 0.75 * 350


@pytest.mark.parametrize("seed", [389, 402, 422, 1023, 1058, 1073, 1079])
def test_the_hardest_shapes_found_hold_where_the_region_is_barely_large_enough(
    calculator, seed
):
    kind, sizes, drive = case = seeded(seed)
    layout = Layout(kind, *sizes)
    f = build(*case).fields(
        [max(1.8 * layout.radius, 0.36 * layout.middle), 0, layout.middle]
    )
    drive[2:] = np.linalg.norm([f.e, f.h], axis=1) / np.sqrt(2)
    ratios = distances(calculator, state(calculator, *case)) / library(case)
    assert np.nanmin(ratios) >= 1 and np.nanmax(ratios) < 1.05


@pytest.mark.parametrize("seed", [0, 1, 2, 351, 499])
def test_the_stored_answers_are_the_librarys(seed):
    assert json.loads(ANSWERS.read_text())[seed] == pytest.approx(
        library(seeded(seed)), rel=3e-3
    )


def test_the_released_form_opens_on_the_press_and_places_no_barrier(calculator):
    at = calculator.state | {"Allow for leads and floor": 0}
    press = KINDS[0], [0.4, 0.6, 0.02, 0.05, 0.79, 0.01], [5, 27.12, 28, 0.073]
    assert state(calculator, *press) == pytest.approx(at)
    assert distances(calculator, at) / library(press) == pytest.approx(1.03, abs=0.01)
    assert "Place no barrier" in calculator.notice(at)
    assert "workbench" in calculator.refusal(calculator.state)


@pytest.fixture(scope="module")
def form():
    return electrode_calculator()


def typed(form, kind, sizes, megahertz, e_limit=1, h_limit=1e-3):
    values = [KINDS.index(kind), *sizes, 1, megahertz, e_limit, h_limit]
    return form.state | dict(zip(form.state, values, strict=False))


def test_the_two_forms_agree(form, calculator):
    assert form.texts(form.state) == calculator.texts(calculator.state | {"Frequency": 1})


def test_the_press_is_sent_to_the_workbench_from_about_2_mhz(form):
    assert not form.notice(form.state | {"Frequency": 1.6})
    for megahertz in (2, 13.56, 27.12, 3000):
        assert "Use the workbench" in form.refusal(form.state | {"Frequency": megahertz})


def test_a_wide_gap_is_refused(form):
    assert "own charge" in form.refusal(form.state | {"Gap": 0.25})
    assert not form.notice(form.state | {"Hardware": 2, "Gap": 0.25})


@pytest.mark.parametrize("kind", range(len(KINDS)))
def test_a_box_is_disabled_exactly_when_it_changes_nothing(form, kind):
    at = form.state | {"Hardware": kind, "Thickness": 0.04, "Frequency": 0.1}
    for box in form.controls[1:7]:
        before, after = (
            np.concatenate([signal.value(state) for signal in form.shown])
            for state in (at, at | {box.label: 1.2 * at[box.label]})
        )
        assert np.array_equal(before, after, equal_nan=True) == box.ignored(at), box.label


def against_solve(form, kind, sizes, entered_as=None):
    """Its reaches divided by the true ones, at the highest frequency that it accepts."""
    parts, kind = solved.electrodes(kind, sizes), entered_as or kind
    big = np.hypot(max(sizes[:2]), 2 * sizes[4])
    low, high = 1e-3, C / 1e6 / big
    if form.refusal(typed(form, kind, sizes, low)):
        return []
    for _ in range(10):
        middle = (low * high) ** 0.5
        refused = form.refusal(typed(form, kind, sizes, middle))
        low, high = (low, middle) if refused else (middle, high)
    machine = solve(low * 1e6, parts, True, voltage=1000, tolerance=None)
    heights, ratios = big * np.r_[np.linspace(0, 3, 40), np.geomspace(3, 100, 20)], []
    for reach in big * np.array([1.2, 3, 10, 40]):
        points = [(reach * x, reach * y, z) for z in heights for x, y in [(1, 0), (0, 1)]]
        at = typed(form, kind, sizes, low, *solved.strongest(machine, points))
        if not form.refusal(at):
            ratios += [form.readouts[i].signal.value(at)[0] / reach for i in (1, 2)]
    return ratios


@pytest.mark.filterwarnings("ignore::hertzian.AccuracyWarning")  # a toroid is a thick lead
@pytest.mark.parametrize("seed", range(12))
def test_it_is_never_short_of_solve_at_the_highest_frequency_accepted(form, seed):
    ratios = against_solve(form, *solved.electrode_sizes(seed))
    assert len(ratios) >= 6 and np.nanmin(ratios) >= 1
    assert np.nanmax(ratios) < (2.2 if KINDS[seed % 4] == FLOATING else 1.08)


@pytest.mark.filterwarnings("ignore::hertzian.AccuracyWarning")
def test_a_toroid_whose_wire_is_exposed_is_refused_and_is_safe_as_a_plate(form):
    assert min(against_solve(form, TOROID, [1, 1, 0.05, 1, 0.5, 0.01])) >= 1
    for sizes in ([1, 1, 0.09, 1, 0.14, 0.01], [1, 1, 0.03, 1, 1, 0.01]):
        assert "as a plate" in form.refusal(typed(form, TOROID, sizes, 0.01))
        assert np.nanmin(against_solve(form, TOROID, sizes, entered_as=DISC)) >= 1


def machine(calculator, sizes, kilovolts, megahertz, between, feed="straight"):
    at = state(calculator, KINDS[0], sizes, [kilovolts, megahertz, 28, 0.073])
    for control, words in zip(calculator.controls[-4:-2], (between, feed), strict=True):
        (at[control.label],) = (i for i, x in enumerate(control.values) if words in x)
    return at | {"Allow for leads and floor": 1}


def test_a_loaded_dryer_is_asked_for_the_voltage_on_its_plates(calculator):
    dryer = [1.2, 1.5, 0.02, 0.3, 0.3, 0.05], 5, 13.56
    assert "workbench" in calculator.refusal(machine(calculator, *dryer, "only air"))
    dryer = dryer[0], 5, 0.4
    empty = machine(calculator, *dryer, "only air")
    assert not calculator.refusal(empty)
    assert "between the plates' rims" in calculator.refusal(
        machine(calculator, *dryer, "generator")
    )
    assert "Measure" in calculator.refusal(machine(calculator, *dryer, "near the rim"))
    inset = machine(calculator, *dryer, "on the plates")
    assert calculator.texts(inset) == calculator.texts(empty)
    assert "inside both rims" in calculator.notice(inset)
    for change in ({"Gap": 60}, {"Hardware": 2}, {"Hardware": 3}):
        assert "only between two plates" in calculator.refusal(inset | change)


@pytest.mark.parametrize("between", ["only air", "on the plates", "generator"])
@pytest.mark.parametrize("kind", range(len(KINDS)))
def test_a_feed_round_a_frame_gets_no_distance(calculator, between, kind):
    welder = [0.4, 0.6, 0.02, 0.005, 0.79, 0.02], 1.5, 27.12
    at = machine(calculator, *welder, between, "frame") | {"Hardware": kind}
    assert "is a loop" in calculator.refusal(at)
    assert set(calculator.texts(at)) == {"—"}


@pytest.mark.parametrize("earthed", [True, False])
def test_work_a_gap_inside_the_rim_leaves_the_moment_alone_and_nearer_work_does_not(
    earthed,
):
    """Water-like work, filling the gap or lying against either plate, in the worst shapes."""

    def change(lower, gap, inset, parts):
        radius = min(1, lower) / 2 - inset * gap
        air, work = (
            dielectric.moment(lower, 0.017, gap, 0.25, earthed, (e, radius, *parts))
            for e in (1, 80)
        )
        shapes = KINDS[not earthed], 1, lower, 0.017, gap, 0.25, 0.01
        assert air == pytest.approx(Layout(*shapes).electrodes(50, 1).moment, rel=0.05)
        return abs(work / air - 1)

    for lower, gap in [
        (0.5, 0.1),
        (1, 0.02),
        (1, 0.25),
        (1.25, 0.2),
        (1.25, 0.4),
        (3, 0.25),
    ]:
        for parts in [(0, 1), (0, 0.6), (0.4, 1)]:
            assert change(lower, gap, 1, parts) < 0.007, (lower, gap, parts)
    assert change(1.25, 0.25, 0, (0.3, 1)) > 0.05


@pytest.mark.parametrize("seed", [*range(0, 350, 30), 375, 1023, 1058, 1073, 1079])
def test_the_probe_is_within_1_percent_or_2_for_extreme_shapes(calculator, seed):
    at, e = state(calculator, *seeded(seed)), build(*seeded(seed))
    site, rng = calculator.panels[0], np.random.default_rng(seed)
    for _ in range(0 if calculator.refusal(at) else 4):
        at = at | {c.label: rng.uniform(*c.ends) for c in site.probe.controls}
        rho, z = (signal.value(at)[0] for signal in site.at)
        f = e.fields([rho, 0, z])
        for readout, field in zip(calculator.readouts[-2:], (f.e, f.h), strict=True):
            shown, right = readout.signal.value(at)[0], np.linalg.norm(field) / np.sqrt(2)
            assert np.isnan(shown) or shown == pytest.approx(
                right, rel=0.01 if seed < 350 else 0.02
            )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"Lower diameter": 10}, "lower plate must be"),
        ({"Thickness": 0.1}, "thickness must be"),
        ({"Gap": 200}, "gap must be"),
        ({"Hardware": 2, "Clear height": 0}, "height must be"),
        ({"Hardware": 3, "Lead diameter": 30}, "lead is too"),
        ({"Frequency": 100}, "Use the workbench"),
        ({"Voltage": 0.001}, "too near the metal"),
        ({"Voltage": 1e4, "Limit for E": 0.001}, "Check the limits"),
    ],
)
def test_a_refusal_gives_its_reason(calculator, changes, words):
    assert words in calculator.refusal(calculator.state | {"Frequency": 1} | changes)


@pytest.mark.parametrize("kind", KINDS)
def test_the_shipped_table_is_what_the_library_gives(kind):
    with np.load(tables.FILE) as file:
        table = file[f"arr_{KINDS.index(kind)}"]
    for index in np.random.default_rng(0).integers(
        table.shape[1:], size=(3, table.ndim - 1)
    ):
        at = np.array([row[i] for row, i in zip(tables.nodes(kind), index, strict=True)])
        assert table[:, *index] == pytest.approx(
            tables.entry(Layout.of(kind, at)), abs=1e-3
        )


if __name__ == "__main__":
    rows = [[float(f"{x:.5g}") for x in library(seeded(seed))] for seed in range(500)]
    ANSWERS.write_text(json.dumps(rows) + "\n")
