"""Wire hardware for nec2c: what an engineer would measure on it, and nec2c's own near fields.

Nothing here uses the library, so it is an independent judge of the bound calculator.
"""

import itertools
import re
import subprocess
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.constants import c

FREE, FLOATING, CONCRETE, SINGLE, STRAPPED = range(5)  # the calculator's settings, in order
SETTINGS = ["free", "floating", "concrete", "single", "strapped"]
GROUND = {FREE: "GE 0", CONCRETE: "GE -1\nGN 2 0 0 0 {} {}"}
UP = np.array([0.0, 0.0, 1.0])
LEAST_K = (
    0.15  # rad/m. Much below it, NEC-2 rounds H and the currents in closed rims into noise.
)
ROW = r"^ +(?:\S+ +){3}(\S+E[-+]\d+) +\S+ +(\S+E[-+]\d+) +\S+ +(\S+E[-+]\d+) +\S+ *$"


@dataclass(frozen=True)
class Hardware:
    """Straight wires about the z axis. The first carries the generator, at `feed` along it."""

    setting: int
    wires: np.ndarray  # shaped (n, 2, 3)
    rise: float
    run: float
    frequency: float = 13.56e6
    radius: float = 0.002
    feed: float = 0.5
    segment: float = 0.05
    soil: tuple = field(default=(6, 0.01))  # relative permittivity, and S/m

    @property
    def width(self):
        return 2 * (np.hypot(*self.wires.T[:2]).max() + self.radius)

    @property
    def top(self):
        return self.wires[..., 2].max() + self.radius

    def solve(self, nec2c, folder, frequency, cards="XQ"):
        """The current that 1 V drives, and the listing."""
        lengths = np.linalg.norm(self.wires[:, 1] - self.wires[:, 0], axis=1)
        counts = np.maximum(np.rint(lengths / self.segment), 1).astype(int)
        deck = ["CE"] + [
            f"GW {tag} {n} {' '.join(f'{x:.7g}' for x in ends.flat)} {self.radius:.4g}"
            for tag, (n, ends) in enumerate(
                zip(counts, self.wires.round(7), strict=True), 1
            )
        ]
        deck += [GROUND.get(self.setting, "GE 1\nGN 1").format(*self.soil)]
        deck += [f"FR 0 1 0 0 {frequency / 1e6:.7g} 0"]
        deck += [f"EX 0 1 {int(self.feed * counts[0]) + 1} 0 1 0", cards, "EN\n"]
        (folder / "in").write_text("\n".join(deck))
        subprocess.run([nec2c, "-i", "in", "-o", "out"], cwd=folder, check=True)
        listing = (folder / "out").read_text()
        row = listing.split("ANTENNA INPUT PARAMETERS")[1].splitlines()[3].split()
        return complex(float(row[4]), float(row[5])), listing

    def capacitance(self, nec2c, folder):
        """As a bridge would measure it, far below resonance."""
        low = 0.02 * c / (2 * np.pi * (self.rise + self.run))
        return self.solve(nec2c, folder, low)[0].imag / (2 * np.pi * low)

    def survey(self, nec2c, folder, gaps, turns=12):
        """The current, and the greatest RMS field for 1 V, shaped (gaps, E or H, side or lid).

        The side is a cylinder, and the lid a plane, that clear the hardware by each gap.
        """
        cards, rows = [], 17
        for gap, card in itertools.product(gaps, ["NE", "NH"]):
            out, high = self.width / 2 + gap, self.top + gap
            low = -gap if self.setting == FREE else 1e-3 * gap
            around = np.exp(2j * np.pi * np.arange(turns) / turns)
            for p in out * around:
                step = (high - low) / (rows - 1)
                cards += [
                    f"{card} 0 1 1 {rows} {p.real:.6g} {p.imag:.6g} {low:.6g} 0 0 {step:.6g}"
                ]
            for p in out * around / (rows - 1):  # spherical cards would not keep to a plane
                cards += [
                    f"{card} 0 1 1 1 {n * p.real:.6g} {n * p.imag:.6g} {high:.6g} 0 0 0"
                    for n in (0, 2, 4, 8, 16)
                ]
        current, listing = self.solve(nec2c, folder, self.frequency, "\n".join(cards))
        parts = np.array(re.findall(ROW, listing[listing.index("NEAR E") :], re.M), float)
        rms = np.linalg.norm(parts, axis=1).reshape(len(gaps), 2, -1) / np.sqrt(2)
        side, lid = np.split(rms, [turns * rows], axis=-1)
        return current, np.stack([side.max(-1), lid.max(-1)], -1)


def travel(*points):
    """The rise and the run of a path."""
    steps = np.diff(points, axis=0)
    return np.array([abs(steps[:, 2]).sum(), np.hypot(*steps.T[:2]).sum()])


def electrode(hub, axis, spokes, size, turn=0.0, droop=0.0, rim=False):
    """The wires of a wheel, a bar (two spokes), an arm (one) or nothing; and its longest path."""
    first = np.cross(axis, [0, 1, 0.01])
    first /= np.linalg.norm(first)
    angles = turn + 2 * np.pi * np.arange(spokes) / max(spokes, 1)
    tips = [
        hub + size * (np.cos(a) * first + np.sin(a) * np.cross(axis, first) + droop * axis)
        for a in angles
    ]
    wires, paths = [(hub, tip) for tip in tips], [travel(hub, tip) for tip in tips]
    for a, b in itertools.pairwise(tips + tips[:1]) if rim and spokes > 2 else []:
        wires += [(a, b)]
        paths += [travel(hub, a, (a + b) / 2), travel(hub, b, (a + b) / 2)]
    return wires, np.max([(0, 0), *paths], axis=0)


def assemble(setting, stem, lower, upper, clearance=0.0, strap_at=0, **details):
    """A stem from the origin with an electrode at each end, set `clearance` above z = 0.

    A strap drops to the floor from the lower hub, or from the lower electrode's lowest tip.
    """
    wires = np.array([(np.zeros(3), stem), *lower[0], *upper[0]], float)
    wires[..., 2] += clearance - wires[..., 2].min()
    below = lower[1]
    if setting == STRAPPED:
        hub, tips = wires[0, 0], wires[1 : 1 + len(lower[0]), 1]
        start = tips[tips[:, 2].argmin()] if strap_at and len(tips) else hub
        below = np.maximum(below, travel(hub, start, start * [1, 1, 0]))
        wires = np.r_[wires, [(start, start * [1, 1, 0])]]
    flat = wires[..., :2].reshape(-1, 2)
    wires[..., :2] -= (flat.min(axis=0) + flat.max(axis=0)) / 2
    return Hardware(
        setting, wires, *(travel([0, 0, 0], stem) + below + upper[1]), **details
    )


def buildable(hardware):
    """Whether wires that are not joined stay apart, as NEC needs, and off the floor."""
    t = np.linspace(0, 1, 25)[:, None]
    for a, b in itertools.combinations(hardware.wires, 2):
        p, q = (w[0] + t * (w[1] - w[0]) for w in (a, b))
        apart = np.linalg.norm(p[:, None] - q, axis=-1)
        joined = apart[::24, ::24].min() < 1e-9
        if (apart[12].min() if joined else apart.min()) < 8 * hardware.radius:
            return False
    return True


def random_hardware(seed):
    """Bars, wheels and masts: upright, level or slanted, equal or not, in each setting."""
    rng, setting = np.random.default_rng(seed), seed % 5

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high)))

    def end(hub, axis):
        spokes, size = rng.choice([0, 1, 2, 2, 4, 6]), spread(0.12, 1)
        turn, droop = rng.choice([0, rng.uniform(0, 7)]), rng.choice([0, 0, -0.5, 0.5])
        axis = axis if rng.random() < 0.5 or abs(axis[2]) < 0.5 else UP
        return electrode(hub, axis, spokes, size, turn, droop, rim=rng.random() < 0.4)

    while True:
        tilt = rng.choice([0, rng.uniform(0, 1.3), np.pi / 2 if setting < SINGLE else 0])
        axis = np.array([np.sin(tilt), 0, np.cos(tilt)])
        stem = spread(0.12, 1.5) * axis
        lower = ([], np.zeros(2)) if setting == SINGLE else end(np.zeros(3), axis)
        clearance = 0 if setting in (FREE, SINGLE) else spread(0.04, 2)
        feed = 0 if setting == SINGLE else rng.uniform(0.05, 0.95)
        details = {"feed": feed, "radius": spread(0.0008, 0.005), "segment": 0.06}
        one = assemble(
            setting, stem, lower, end(stem, axis), clearance, rng.integers(2), **details
        )
        grounded = np.count_nonzero(one.wires[..., 2] < 0.03)
        if buildable(one) and (
            setting < SINGLE
            or (grounded == 1 and one.wires[0, 0, 2] * (setting == SINGLE) == 0)
        ):
            k = max(spread(0.15, 1.1) / (one.rise + one.run), LEAST_K)
            return replace(one, frequency=k * c / (2 * np.pi))


def run(nec2c, folder, cards):
    """nec2c's current at the first source, and the E and H that NE and NH cards ask for."""
    (folder / "in").write_text("\n".join(["CE", *cards, "EN\n"]))
    subprocess.run([nec2c, "-i", "in", "-o", "out"], cwd=folder, check=True)
    listing = (folder / "out").read_text()
    row = listing.split("ANTENNA INPUT PARAMETERS")[1].splitlines()[3].split()
    tables = listing.split(" FIELDS ")[1:]
    rows = np.array(
        [table.strip("- \n").splitlines()[3].split() for table in tables], float
    )
    fields = rows[:, 3::2] * np.exp(1j * np.radians(rows[:, 4::2]))
    return complex(float(row[4]), float(row[5])), *np.split(fields, 2)
