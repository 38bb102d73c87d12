"""What chapter 16 says that its figures show."""

import numpy as np
import pytest

from hertzian import Antenna, C, Soil, Wire
from hertzian.views import Explorer
from hertzian.views.floors import SOURCES
from prose_numbers import quotes
from reading import run, shown


@pytest.fixture(scope="module")
def ratios():
    explorer = shown("16-floors", Explorer)[1]

    def at(**picks):
        state = explorer.state | {name.replace("_", " "): x for name, x in picks.items()}
        return [one.signal.value(state)[0] for one in explorer.readouts]

    return at


def test_at_85_khz_concrete_is_a_window_for_a_loop_and_a_mirror_for_a_rod(ratios):
    for across, up in [(1, 0), (2, 0.3), (1, 2)]:
        place = {"Probe_across": across, "Probe_up": up}
        assert ratios(**place)[1] == pytest.approx(1, abs=0.01)
        assert ratios(Source=1, Field=0, **place)[0] == pytest.approx(1, abs=0.01)


def test_the_real_field_can_be_above_both_stand_ins(ratios):
    cases = np.ndindex(3, 2, 4, 5)
    least = [
        min(ratios(Source=s, Field=f, Floor=x, Frequency=2, Probe_up=0.6 * z))
        for s, f, x, z in cases
    ]
    assert max(least) > 1.1


def test_the_probe_reads_what_the_library_gives(ratios):
    rng, materials = np.random.default_rng(0), run("16-floors").names["materials"]
    for _ in range(12):
        source, field, step, floor = rng.integers([3, 2, 3, 4]).tolist()
        x, z, path = (
            rng.uniform(0.8, 3),
            rng.uniform(0.1, 3),
            list(SOURCES.values())[source],
        )
        wires = [Wire(a, b) for a, b in zip(path, path[1:], strict=False)]
        metal, real, free = (
            np.linalg.norm(
                Antenna([85e3, 3.6e6, 27.12e6][step], wires, one).fields([x, 0, z])[field]
            )
            for one in (True, list(materials.values())[floor], False)
        )
        picks = {"Source": source, "Field": field, "Frequency": step, "Floor": floor}
        found = ratios(**picks, Probe_across=x, Probe_up=z)
        assert found == pytest.approx([real / metal, real / free], rel=0.01)


def test_the_te_coefficient_gives_up_near_the_root_of_epsilon():
    names = run("16-floors").names
    epsilon = names["materials"]["concrete"].relative(85e3)
    te = abs(names["fresnel"](epsilon, np.sqrt(abs(epsilon)) * np.array([0.1, 10]))[0])
    assert te[0] > 0.8 and te[1] < 0.01


def test_from_afar_a_loops_image_lies_deeper_by_a_skin_depth():
    names, f = run("16-floors").names, 1e5
    depth, k = 1 / np.sqrt(np.pi * f * 4e-7 * np.pi * 4), 2 * np.pi * f / C
    share = names["like_metal"](
        names["materials"]["sea water"].relative(f), 20 * k * depth
    )[1]
    assert 20 * (share ** (-1 / 3) - 1) == pytest.approx(1, abs=0.1)


@quotes("16-floors", "good to 1 % from 50 kHz to 500 MHz")
@pytest.mark.parametrize("frequency", [50e3, 500e6])
def test_at_both_ends_of_its_range_the_soil_gives_the_chapters_integral(frequency):
    names, soil, k = run("16-floors").names, Soil(13, 0.005), 2 * np.pi * frequency / C
    rod, epsilon = [Wire((0, 0, 0.499), (0, 0, 0.501))], soil.relative(frequency)
    real, metal, free = (
        Antenna(frequency, rod, ground).fields((1, 0, 0.7)).e[2]
        for ground in (soil, True, False)
    )
    integrals = [
        names["sommerfeld"](gamma, k, 1.2 * k)
        for gamma in (lambda u: names["fresnel"](epsilon, u)[1], np.ones_like)
    ]
    assert (real - free) / (metal - free) == pytest.approx(np.divide(*integrals), rel=0.01)


def test_a_charging_pad_sees_the_metal_through_a_slab_of_concrete():
    names = run("16-floors").names
    epsilon, u, k_t = names["materials"]["concrete"].relative(85e3), 500.0, 4e-4
    assert names["by_matching"](epsilon, u, k_t) == pytest.approx(
        -np.exp(-2 * u * k_t), rel=0.01
    )


@quotes("16-floors", "At 27.12 MHz the real floor")
def test_concrete_can_give_more_than_metal_and_more_than_no_floor(ratios):
    source = next(i for i, name in enumerate(SOURCES) if "level loop" in name)
    assert min(ratios(Source=source, Field=1, Frequency=2, Floor=1)) > 1.3
