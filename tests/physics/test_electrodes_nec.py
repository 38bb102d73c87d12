"""The electrical size at which static charge stops being enough, measured against nec2c.

NEC's plates are wheels of spokes, which hold a little less charge than solid ones. So its
fields are scaled to agree at a very low frequency, and what is left is the effect of size.
"""

import re
import subprocess
import warnings

import numpy as np
import pytest

from hertzian import AccuracyWarning, C
from hertzian.physics.electrodes import Disc, Electrodes, Rod, Toroid, source


def upright(low, high, count, radius=0.001, x=0, y=0):
    return [(count, x, y, low, x, y, high, radius)]


def wheel(radius, z, count=6, wire=0.005, start=0):
    ends = np.exp(2j * np.pi * np.arange(16) / 16)
    return [
        (
            count,
            start * e.real,
            start * e.imag,
            z,
            radius * e.real,
            radius * e.imag,
            z,
            wire,
        )
        for e in ends
    ]


def hoop(radius, z, wire):
    a = radius * np.exp(2j * np.pi * np.arange(17) / 16)
    return [
        (1, p.real, p.imag, z, q.real, q.imag, z, wire)
        for p, q in zip(a[:-1], a[1:], strict=True)
    ]


def plates(radius, low, high, count, wire=0.001):
    return (
        upright(low, high, count, wire)
        + wheel(radius, high)
        + (wheel(radius, low) if low else [])
    )


PRESS = Disc(0.4, 0.02, 0.87), Disc(0.6, 0.02, 0.8), True
PLATENS = upright(0.8, 0.87, 1, 0.005) + wheel(0.2, 0.87, 4) + wheel(0.3, 0.8)
LEGS = [
    w for e in 0.3 * 1j ** np.arange(4) for w in upright(0, 0.8, 12, 0.005, e.real, e.imag)
]
# The shapes; NEC's wires; and the segment of the first wire that holds the generator.
STRUCTURES = {
    "rod dipole": (
        (Rod(0.01, 0.49, 0.255), Rod(0.01, 0.49, -0.255), False),
        upright(-0.5, 0.5, 21, 0.005),
        11,
    ),
    "whip": ((Rod(0.01, 0.99, 0.505), None, True), upright(0, 1, 20, 0.005), 1),
    "close plates": (
        (Disc(0.6, 0.01, 0.04), Disc(0.6, 0.01, -0.04), False),
        plates(0.3, -0.04, 0.04, 1),
        1,
    ),
    "distant plates": (
        (Disc(0.5, 0.01, 0.25), Disc(0.5, 0.01, -0.25), False),
        plates(0.25, -0.25, 0.25, 11),
        6,
    ),
    "low plate": ((Disc(1, 0.01, 0.2), None, True), plates(0.5, 0, 0.2, 3), 1),
    "high plate": ((Disc(1, 0.01, 0.5), None, True), plates(0.5, 0, 0.5, 6), 1),
    "toroid": (
        ([Toroid(0.5, 0.02, 1), Rod(0.002, 0.95, 0.525)], None, True),
        upright(0, 1, 15) + wheel(0.24, 1, 4, 0.001)[::4] + hoop(0.24, 1, 0.01),
        1,
    ),
    "press on a strap": (PRESS, PLATENS + upright(0, 0.8, 12, 0.005), 1),
    "press on four legs": (PRESS, PLATENS + LEGS, 1),
}


def nec_fields(nec2c, folder, structure, frequency, points):
    """E and H for 1 V, as nec2c itself prints them."""
    (_, _, ground), wires, feed = structure
    cards = ["CE"]
    for tag, (count, *sizes) in enumerate(wires, 1):
        cards += [f"GW {tag} {count} " + " ".join(f"{x:.6f}" for x in sizes)]
    cards += ["GE 1", "GN 1"] if ground else ["GE 0"]
    cards += [f"FR 0 1 0 0 {frequency / 1e6:.6f} 0", f"EX 0 1 {feed} 0 1 0"]
    cards += [
        f"{c} 0 1 1 1 {x:.4f} {y:.4f} {z:.4f}" for c in ("NE", "NH") for x, y, z in points
    ]
    (folder / "in").write_text("\n".join([*cards, "EN", ""]))
    subprocess.run([nec2c, "-i", "in", "-o", "out"], cwd=folder, check=True)
    rows = re.findall(
        r"METERS +METERS +METERS +(?:VOLTS|AMPS)/M.*\n(.*)", (folder / "out").read_text()
    )
    table = np.array([row.split()[3:] for row in rows], float)
    return (table[:, ::2] * np.exp(1j * np.radians(table[:, 1::2]))).reshape(2, -1, 3)


def against_nec(nec2c, folder, name, waves):
    """NEC's E and H over the model's, at nine places, for a size in wavelengths."""
    shapes = STRUCTURES[name][0]
    size = Electrodes(1, 1, *shapes).size
    ways = [(np.sin(t), 0, np.cos(t)) for t in (0.3, 0.9, 1.5)]
    points = np.multiply.outer([size, 3 * size, 30 * size], ways).reshape(-1, 3)
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        f = Electrodes(waves * C / size, 1, *shapes).fields(points)
    nec, model = (
        nec_fields(nec2c, folder, STRUCTURES[name], waves * C / size, points),
        np.array([f.e, f.h]),
    )
    return np.vecdot(model, nec) / np.vecdot(model, model)


@pytest.mark.parametrize("name", STRUCTURES)
def test_nothing_is_5_percent_off_before_the_warning(nec2c, tmp_path, name):
    slow, limit = (against_nec(nec2c, tmp_path, name, w) for w in (0.005, source.LARGEST))
    assert abs(slow - 1).max() < (0.02 if name in ("rod dipole", "whip") else 0.45)
    # The error goes as the capacitance, so a solid plate's is greater than a wheel's.
    assert abs(limit / slow - 1).max() / abs(slow).min() < 0.05


@pytest.mark.parametrize(
    ("name", "waves"),
    [
        ("rod dipole", 0.096),
        ("whip", 0.098),
        ("close plates", 0.045),
        ("distant plates", 0.034),
        ("low plate", 0.036),
        ("high plate", 0.034),
        ("toroid", 0.048),
        ("press on a strap", 0.047),
        ("press on four legs", 0.067),
    ],
)
def test_the_size_at_which_each_structure_is_5_percent_off(nec2c, tmp_path, name, waves):
    slow, fast = (against_nec(nec2c, tmp_path, name, w) for w in (0.005, waves))
    assert abs(fast / slow - 1).max() == pytest.approx(0.05, abs=0.003)
    assert abs(fast / slow).mean() > 1  # the real field is the stronger


@pytest.mark.parametrize(
    ("name", "rise"), [("press on a strap", 2.1), ("press on four legs", 1.32)]
)
def test_the_press_is_far_above_its_static_field_at_27_mhz(nec2c, tmp_path, name, rise):
    waves = Electrodes(1, 1, *PRESS).size * 27.12e6 / C
    slow, fast = (against_nec(nec2c, tmp_path, name, w) for w in (0.005, waves))
    assert abs(fast / slow).max() == pytest.approx(rise, rel=0.03)
