"""What chapter 15 and the workbench say decides each result."""

import numpy as np
import pytest

from ferrite import growth
from hertzian import Electrodes, Feed, Lead, keep_out, solve
from machines import doubted
from prose_numbers import quotes
from reading import run


@pytest.fixture(scope="module")
def bench():
    return run("81-workbench").names


def reach(source, **limit):
    return next(filter(None, keep_out(source, **limit))).reach


def changed(solution, change, **drive):
    parts = [change(part) for part in solution.parts]
    parts = [part for part in parts if part]
    return doubted(solution.frequency, parts, solution.ground, tolerance=None, **drive)[0]


def test_the_chapters_solver_converges_on_the_librarys():
    wire = run("15-currents").names["wire"]
    s = solve(
        1e8, [Lead([(0, 0, -0.7), (0, 0, 0.7)], 2e-4), Feed((0, 0, 0))], tolerance=1e-3
    )
    misses = [
        abs(wire(1e8, 1.4, 1e-4, count=n)[n // 2] / s.current() - 1) for n in (10, 40, 160)
    ]
    assert misses[0] > 3 * misses[1] > 9 * misses[2] and misses[2] < 0.01


def test_a_short_bare_wire_has_a_triangle_and_the_notch_is_the_gaps():
    wire = run("15-currents").names["wire"]
    current = abs(wire(1e6, 1, 1e-6))
    assert abs(current / current.max() - (1 - abs(np.linspace(-1, 1, 41)))).max() < 0.04
    thick, thin = (abs(wire(3e8, 0.5, a)) for a in (0.0025, 1e-6))
    assert thick[20] / thick.max() < 0.98 and thin[20] / thin.max() > 0.995


def test_the_welders_frame_decides(bench):
    welder, work = bench["welder"], bench["work"]
    whole = reach(welder, h_limit=0.073)

    def with_frame(points):
        def change(part):
            if isinstance(part, Feed):
                return Feed(np.mean(points[1:3], axis=0))
            return Lead(points, 0.04) if getattr(part, "points", ()) == frame else part

        return reach(changed(welder, change, voltage=1500, at=work), h_limit=0.073)

    frame = tuple(bench["frame"])
    deep = [(1 if x == 0.6 else x, y, z) for x, y, z in frame]
    close = [(0.2, 0, 0.8), (0.2, 0, 0.85), (0.2, 0, 0.95), (0, 0, 0.95), (0, 0, 0.86)]
    assert with_frame(deep) > 1.2 * whole and with_frame(close) < whole / 2


def test_the_strap_doubles_the_static_distance_of_the_press(bench):
    press = bench["press"]
    with pytest.warns(UserWarning, match="workbench"):
        static = Electrodes(27.12e6, 5000, *press.parts[:2], ground=True)
    assert reach(press, h_limit=0.073) / reach(static, h_limit=0.073) == pytest.approx(
        2, rel=0.05
    )


def test_twice_the_gates_power_adds_little_and_the_walkway_is_over(bench):
    gate = bench["gate"]
    assert abs(np.angle(gate.impedance)) < 0.1
    twice = reach(gate.scaled(power=16), h_limit=0.073)
    assert twice / reach(gate, h_limit=0.073) == pytest.approx(1.125, abs=0.02)
    assert np.linalg.norm(gate.fields([0, 0, 1]).h) > 0.073 * np.sqrt(2)


def test_without_its_earth_the_coil_has_less_e_and_the_same_h(bench):
    earthed = bench["earthed"]
    lead, feed = earthed.parts
    floating = solve(85e3, [Lead(lead.points[1:], 0.006), feed], True, current=50)
    point = [-0.8, 0, 1]
    (e, b), (less, same) = (
        np.linalg.norm(one.fields(point), axis=1) for one in (earthed, floating)
    )
    assert less < e / 2 and same == pytest.approx(b, rel=1e-3)
    assert abs(earthed.current((0.32, 0, 0.1))) < 1e-3 * 50


@pytest.mark.parametrize("shift", [(0, 0, 0.05), (0.1, 0, 0)])
def test_moving_the_receiver_takes_more_current_in_the_pad(bench, shift):
    pad, battery = bench["pad"], bench["battery"]
    assert abs(np.angle(1j * pad.current(battery) / pad.current())) < 0.15  # it is tuned

    def change(part):
        if part == battery:
            return type(part)(np.add(part.at, shift), 6, 0, part.capacitance)
        high = isinstance(part, Lead) and part.points[0][2] > 0.1
        return Lead(np.add(part.points, shift), part.diameter) if high else part

    assert abs(changed(pad, change, power=3300).current()) > 1.1 * abs(pad.current())


@quotes("81-workbench", "one, 17 cm above it", "about three times the receiver's")
def test_the_pad_and_its_receiver(bench):
    pad, (low, high, battery) = bench["pad"], bench["pad"].parts[:3]
    assert high.points[0][2] - low.points[0][2] == pytest.approx(0.17)
    assert round(abs(pad.current() / pad.current(battery))) == 3


def test_the_heaters_leads_enclose_as_much_as_its_turns():
    assert pytest.approx(4 * np.pi * 0.06**2, rel=0.05) == (0.6 - 0.06) * 0.08


@quotes("81-workbench", "brings that to 15 %")
@pytest.mark.parametrize("inner", [0.2, 0.5, 0.8])
def test_what_ferrite_adds_to_the_reach(inner):
    reaches, behind, ahead = np.array([2, 3, 6]), (1.2, -0.12, -0.02), (1.2, 0.3, 0.4)
    assert 0.05 < growth(inner, [behind], reaches).max() < 0.08
    assert 0.1 < growth(inner, [behind, ahead], reaches).max() < 0.15
    assert 0.7 < growth(inner, [(0.8 * inner, -2, 2)], reaches).max() < 1
