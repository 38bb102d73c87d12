"""What chapter 13 claims, where no cell prints it."""

import itertools
import subprocess

import numpy as np
import pytest

from hertzian import MU0, Antenna, C, Loop, Wire, example_listing
from hertzian.views import Explorer
from loops import stack
from prose_numbers import quotes
from reading import run, shown

CHAPTER = "13-coils"


def test_the_map_and_the_carried_reading_follow_the_library():
    (chart, carry), rng = shown(CHAPTER, Explorer), np.random.default_rng(3)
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


@quotes("13-coils", "by 18 dB, which is eight times", "loses only 20 dB a decade")
def test_a_tag_readers_field_is_far_above_what_the_rule_gives():
    near, far, farther = Loop(13.56e6, 0.1).exact_fields([3, 30, 300], np.pi / 2).h_norm
    assert (round(20 * np.log10(100 * far / near)), round(100 * far / near)) == (18, 8)
    assert round(20 * np.log10(far / farther)) == 20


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


def necs_tables(listing):
    """NEC's impedance, and its RMS E and H along the chapter's line for 40 A RMS."""
    text = listing.read_text()

    def rows(heading, count):
        lines = text.split(heading)[1].splitlines()
        return np.loadtxt([x for x in lines if x.lstrip()[:1].isdigit()][:count], ndmin=2)

    ohms = np.hypot(*rows("ANTENNA INPUT", 1)[0, 6:8])
    tables = rows("NEAR ELECTRIC", 33), rows("NEAR MAGNETIC", 33)
    return ohms, *(40 * ohms * np.linalg.norm(x[:, 3::2], axis=1) for x in tables)


@quotes("13-coils", "electric field at 0.5 m is some 10 V/m")
@pytest.mark.parametrize("drive", ["floating", "earthed"])
def test_the_solved_coil_agrees_with_nec(drive):
    names, (ohms, e, h) = run(CHAPTER).names, necs_tables(example_listing(f"coil-{drive}"))
    assert round(abs(names["coil"].fields(0.5, np.pi / 2).e_phi) / np.sqrt(2)) == 10
    assert abs(names[drive].impedance) == pytest.approx(ohms, rel=0.03)
    assert names[f"e_{drive}"] == pytest.approx(e, rel=0.05)
    assert names[f"h_{drive}"] == pytest.approx(h, rel=0.02)


@pytest.mark.parametrize("name", ["coil-floating", "coil-earthed"])
def test_the_listings_come_from_their_decks(nec2c, tmp_path, name):
    listing = example_listing(name)
    (tmp_path / "in.nec").write_text(listing.with_suffix(".nec").read_text())
    subprocess.run([nec2c, "-i", "in.nec", "-o", "out"], cwd=tmp_path, check=True)
    for shipped, fresh in zip(
        necs_tables(listing), necs_tables(tmp_path / "out"), strict=True
    ):
        assert fresh == pytest.approx(shipped, rel=0.02)
