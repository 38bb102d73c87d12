"""Smooth a record, differentiate it, and find how much of its band is more than noise.

The record, less the straight line through its ends, is a sum of sines: harmonic k has k half
waves in the record. Each is multiplied by exp(−(k/cut)⁴), and differentiated exactly. Time runs
from 0 to 1 here.
"""

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.pulse import samples

RUNG = np.sqrt(2)  # from one cut to the next
HALF_POWER = (np.log(2) / 2) ** 0.25  # of the cut
LOWEST = 12  # cut
QUARTILE = 0.3186  # a quarter of Gaussian noise is within this many standard deviations


def gain(k: Array, cut: float) -> Array:
    return np.exp(-((k / cut) ** 4))


class Band:
    def __init__(self, values: Array) -> None:
        from scipy.fft import dst

        self.values, self.steps = values, len(values) - 1
        line = np.linspace(values[0], values[-1], len(values))
        self.sines = dst((values - line)[1:-1], type=1) / self.steps
        # A made-up square wave has two levels, but is not that coarse.
        self.step = float(
            np.clip(samples.resolution(values), *np.ptp(values) * np.array([1e-9, 0.03]))
        )
        self.least_noise = self.step * np.sqrt(1 / 6 / self.steps)
        # With no noise to scatter them, the levels of a slow ramp look like a ripple.
        self.ripple = 0 if samples.noisy(values) else 0.35 * self.step

    def _passing(self, cut: float) -> Array:
        """The harmonics whose gain is not negligible."""
        return np.arange(1, min(int(2.1 * cut), self.steps))

    def _series(self, cut: float) -> tuple[Array, Array, float, float]:
        """The harmonics that can pass, their sizes, and the ends of the line."""
        k = self._passing(cut)
        # An end that is one noisy sample would put a step into the sines, so fit each.
        count = int(np.clip(1.5 * self.steps / cut, 3, self.steps))
        ends = np.c_[self.values[:count], self.values[::-1][:count]]
        first, last = np.polynomial.polynomial.polyfit(np.linspace(0, 1, count), ends, 2)[0]
        moved = (first - ends[0, 0]) + (last - ends[0, 1]) * (2 * (k % 2) - 1)
        ramp = 1 / (self.steps * np.tan(np.pi / 2 * k / self.steps))
        return k, self.sines[: len(k)] - moved * ramp, first, last

    @staticmethod
    def _sum(terms: Array, count: int) -> Array:
        """Im Σ terms[k − 1] exp(jπku), at count + 1 even times u."""
        from scipy.fft import irfft

        return irfft(np.r_[0, -1j * count * terms], 2 * count)[: count + 1]

    def points(self, cut: float) -> int:
        """Enough steps to catch each crest."""
        from scipy.fft import next_fast_len

        return next_fast_len(int(max(min(6 * cut, 2 * self.steps), 2000)), real=True)

    def wave(self, cut: float, order: int, count: int = 0) -> Array:
        """The smoothed record (order 0), its integral (−1), or a derivative (1 or 2)."""
        k, sines, first, last = self._series(cut)
        count = count or self.points(cut)
        line = np.polynomial.Polynomial([first, last - first])
        line = line.deriv(order) if order >= 0 else line.integ()
        terms = sines * gain(k, cut) * (1j * np.pi * k) ** order
        return self._sum(terms, count) + line(np.linspace(0, 1, count + 1))

    def _rung(self, cut: float, most: float) -> tuple[float, bool]:
        """The noise in a harmonic just under `cut`, and whether the signal stands above it."""
        k, sines, _, _ = self._series(cut)
        between = gain(k, cut) - gain(k, cut / RUNG)
        weight, count = np.sqrt(np.sum(between**2) / 2), self.points(cut / 2)
        margin = int(2 * count / cut)
        sizes = abs(self._sum(sines * between, max(count, len(k) + 1)))[
            margin : -margin or None
        ]
        # A pulse leaves most times quiet, and steady ringing leaves most harmonics quiet.
        in_time = np.quantile(sizes, 0.25) / QUARTILE / weight
        in_frequency = np.median(abs(sines[between > 0.5 * between.max()])) / 0.6745
        noise = max(min(in_time, 1.3 * in_frequency, most), self.least_noise)
        by_chance = np.sqrt(2 * np.log(cut)) + 1.3  # the most that noise reaches
        flicker = 3 * self.step * between.sum() / self.steps  # of the last digit
        return noise, sizes.max() > max(by_chance * noise * weight, flicker, self.ripple)

    def choose(self) -> tuple[float, float]:
        """The cut that keeps all that stands above the noise, and the noise in a harmonic."""
        cut, noise, above = float(self.steps), np.inf, 0.0
        while True:
            noise, signal = self._rung(cut, 2.5 * noise)
            if signal or cut < LOWEST * RUNG:
                return cut, max(noise, above)
            cut, above = cut / RUNG, noise

    def scatter(self, cut: float, order: int, noise: float) -> float:
        """The standard deviation that `noise` gives to `wave`."""
        k = self._passing(cut)
        return (
            noise
            * float(np.linalg.norm(gain(k, cut) * (np.pi * k) ** float(order)))
            / np.sqrt(2)
        )
