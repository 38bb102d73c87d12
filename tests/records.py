"""Made-up oscilloscope records, and their true fields. Nothing here uses the library."""

from types import SimpleNamespace

import numpy as np
from scipy import integrate, special
from scipy.constants import c, epsilon_0, mu_0

KINDS = [
    "edge",
    "step",
    "discharge",
    "ringing",
    "burst",
    "spikes",
    "hot loop",
    "sine",
    "ramp",
]


def between(rng, low, high):
    return low * (high / low) ** rng.random()


def waveform(kind, rng):
    """A current against time, whose fastest feature takes about 1; and the record's ends."""

    def step(x):
        return special.ndtr(2.56 * x)

    def ring(x, decay, period):
        return step(x) * np.exp(-np.maximum(x, -9) / decay) * np.sin(2 * np.pi * x / period)

    slow, period, share = between(rng, 4, 40), between(rng, 2.5, 8), rng.uniform(0.1, 0.6)
    cycle, duty, cycles = between(rng, 25, 150), rng.uniform(0.2, 0.7), rng.uniform(2, 5)

    def heidler(x, rise, fall):  # as for an electrostatic discharge
        x = np.maximum(x, 0)
        return (x / rise) ** 1.8 / (1 + (x / rise) ** 1.8) * np.exp(-x / fall)

    def repeated(one):
        return lambda x: sum(one(x - n * cycle) for n in range(-2, 7))

    def spikes(x):
        return np.exp(-(x**2)) - np.exp(-((x - duty * cycle) ** 2) / 2) / np.sqrt(2)

    def hot_loop(x):
        on = step(x) * step(duty * cycle - x) * (1 + share * x / cycle)
        return on + share * ring(x - 1, slow / 4, period)

    def ramp(x):
        return np.interp(x, [0, 1, slow, slow + 1], [0, 1, 1, 0])

    current, length = {
        "edge": (lambda x: np.exp(-((x - 2.5) ** 2)), 6),
        "step": (lambda x: step(x - 1.5) * step(slow - x), slow + 2),
        "discharge": (
            lambda x: heidler(x, 1, 2) + share * heidler(x, slow / 3, slow),
            4 * slow,
        ),
        "ringing": (lambda x: ring(x - 1.5, slow / 2, period), 2 * slow),
        "burst": (
            lambda x: np.exp(-((x / slow - 2.5) ** 2)) * np.sin(2 * np.pi * x / period),
            5 * slow,
        ),
        "ramp": (ramp, slow + 2),
    }.get(kind, (None, 0))
    if current:
        length *= between(rng, 1, 6)
        return current, -length * between(rng, 0.03, 1), length
    start = rng.uniform(0, cycle)
    if kind == "sine":
        return lambda x: np.sin(2 * np.pi * x / 6), start, start + 6 * between(rng, 2, 50)
    return repeated(spikes if kind == "spikes" else hot_loop), start, start + cycles * cycle


def record(seed):
    """An 8-bit record with an offset and noise, which may be that of a slower amplifier."""
    rng = np.random.default_rng(seed)
    kind, unit = KINDS[seed % len(KINDS)], between(rng, 1e-9, 1e-7)
    current, first, last = waveform(kind, rng)
    count = int(np.clip((last - first) * between(rng, 2, 100), 100, 20_000))
    x = np.linspace(first, last, count)
    clean = current(x)
    level = np.ptp(clean) / rng.uniform(80, 240)
    frequency = np.fft.rfftfreq(count)
    amplifier = 1 / (1 + 1j * frequency / rng.choice([0.1, 0.3, 9])) ** 2
    noise = np.fft.irfft(np.fft.rfft(rng.normal(size=count)) * amplifier, count)
    noise *= between(rng, 0.15, 2) / noise.std()
    offset = np.ptp(clean) * rng.uniform(-0.1, 0.1)
    values = level * np.round((clean + offset) / level + noise)
    loop = kind == "hot loop" or (kind != "spikes" and rng.random() < 0.4)
    source = {"area": 4e-4} if loop else {"length": 0.05}
    r, theta = between(rng, 0.3, 30), rng.choice([np.pi / 2, rng.uniform(0.1, 1.5)])
    fine = np.linspace(first, last, int(max(60 * (last - first), 4000)))
    right = true_peaks(
        fine * unit, current(fine), r, theta, steady=kind == "sine", **source
    )
    return SimpleNamespace(
        kind=kind, t=x * unit, values=values, source=source, r=r, theta=theta, right=right
    )


def true_peaks(t, current, r, theta, length=None, area=None, steady=False):
    """From a fine and clean record, by plain differences of the textbook formulas."""
    slope, sin, cos = np.gradient(current, t, edge_order=2), np.sin(theta), np.cos(theta)
    if length:
        q = integrate.cumulative_trapezoid(current, t, initial=0)
        q = q - (q.max() + q.min()) / 2 if steady else q
        near, far = q / r**3 + current / (c * r**2), slope / (c**2 * r)
        e = length * np.hypot(2 * near * cos, (near + far) * sin) / (4 * np.pi * epsilon_0)
        h = length * (current / r**2 + slope / (c * r)) * sin / (4 * np.pi)
    else:
        bend = np.gradient(slope, t, edge_order=2)
        near, far = current / r**3 + slope / (c * r**2), bend / (c**2 * r)
        h = area * np.hypot(2 * near * cos, (near + far) * sin) / (4 * np.pi)
        e = area * mu_0 * (slope / r**2 + bend / (c * r)) * sin / (4 * np.pi)
    return np.array([abs(e).max(), abs(h).max()])


def hot_loop(t):
    """The current behind `example_trace`: 8 A switched at 5 MHz in 4 ns, ringing at 110 MHz."""
    total = 0
    for x in (t - n * 200e-9 for n in range(-1, 4)):
        on, off = special.ndtr(x / 1.56e-9), special.ndtr((80e-9 - x) / 2.3e-9)
        ring = np.exp(-np.maximum(x, -20e-9) / 20e-9) * np.sin(2 * np.pi * 110e6 * x)
        total = total + on * (off * (7 + 2 * x / 80e-9) + 2 * ring)
    return total


def example_text():
    t = (np.arange(2500) - 250) * 2e-10
    noise = np.random.default_rng(0).normal(0, 0.6, (16, 2500))
    volts = 0.05 * np.round((hot_loop(t) + 0.2) / 0.05 + noise).mean(axis=0)
    lines = ["Model,made up for chapter 14", "Averages,16", "Time (ns),CH1 (V)"]
    return "\n".join(
        [*lines, *(f"{1e9 * x:.1f},{v:.3f}" for x, v in zip(t, volts, strict=True)), ""]
    )
