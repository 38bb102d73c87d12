"""A short wire or a small loop whose current was sampled. Numbers are the book's equations."""

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.checks import Array
from hertzian.physics.constants import ETA, C
from hertzian.physics.pulse import samples
from hertzian.physics.pulse.band import HALF_POWER, RUNG, Band
from hertzian.physics.pulse.zero import Zero, mean, zeros

FEWEST = 32  # samples
TOLERANCE = 0.08  # of a peak: under 10 %, because the doubt is only an estimate
QUIET = 0.008  # of the sharpest term: noise that a wider band may bring
CAUSES = (
    "noise; average several shots, or fill more of the screen",
    "a corner that the record does not resolve; sample faster, or with less noise",
    "where the current's zero lies; crop the record round one whole pulse, or give zero=",
    "a peak at the very end of the record; record more before and after",
    "the source's size, which light takes too long to cross",
    "the source's size, which is too large beside this distance",
)


class Peaks(NamedTuple):
    """The greatest lengths of the field vectors over time, shaped as r and theta broadcast.

    >>> t = np.linspace(-30e-9, 30e-9, 600)
    >>> pulse = Pulse(t, 5 * np.exp(-((t / 6e-9) ** 2) / 2), length=0.05)
    >>> pulse.peak(r=[1, 3], theta=np.pi / 2).electric.round(1)
    array([33.7,  1.7])

    Attributes:
        electric: Of E, V/m.
        magnetic: Of H, A/m.
    """

    electric: Array
    magnetic: Array


def sizes(terms: Array, r: float, theta: float) -> Array:
    """|E| and η|H| of the moment p, times 4πε0: (14.6)–(14.8). `terms` is p, ṗ and p̈."""
    static, induction, radiation = terms / np.array([[r**3], [C * r**2], [C**2 * r]])
    radial = 2 * (static + induction) * np.cos(theta)
    polar = (static + induction + radiation) * np.sin(theta)
    return np.array(
        [np.sqrt(radial**2 + polar**2), abs((induction + radiation) * np.sin(theta))]
    )


class Pulse:
    """The fields of a recorded current, in a short wire on the z axis or a small loop round it.

    The record is smoothed as far as its noise requires, and its offset is taken off. Printing
    the pulse says what was kept. A wire's charge is counted from the start of the record, so
    add the static field of any that was there before.

    >>> t = np.linspace(-30e-9, 30e-9, 600)
    >>> pulse = Pulse(t, 5 * np.exp(-((t / 6e-9) ** 2) / 2), length=0.05)
    >>> print(f"{pulse.peak(3, np.pi / 2).electric:.2f} V/m")
    1.74 V/m

    Args:
        t: Even, rising times, shaped (n,), s. There may be 32 to 20 million.
        current: The current at those times, shaped (n,), A.
        length: The wire's length, m. Its current is uniform, as between end plates.
        area: Or the loop's area, times its turns, m².
        zero: The reading that stands for no current, A. By default it is the level at which
            the record rests, or its mean if it never does.

    Warns:
        AccuracyWarning: The record looks clipped.

    Attributes:
        bandwidth: The frequency at which the smoothing passes half the power, Hz.
        offset: What was taken off the current, A.
        t: The times of `current`, shaped (m,), s. They span the record, but are not its own.
        current: The current that was kept, shaped (m,), A.
    """

    bandwidth: float
    offset: float
    t: Array
    current: Array

    def __init__(
        self,
        t: ArrayLike,
        current: ArrayLike,
        length: float | None = None,
        *,
        area: float | None = None,
        zero: float | None = None,
    ) -> None:
        if length is not None and area is None:
            self._size = self._factor = checks.one_positive("length", length, "m")
        elif area is not None and length is None:
            self._factor = checks.one_positive("area", area, "m**2") / C  # m/c stands for p
            self._size = 2 * np.sqrt(C * self._factor / np.pi)
        else:
            raise ValueError("give length for a wire, or area for a loop, and not both")
        self._wire = area is None
        self._orders = (-1, 0, 1) if self._wire else (0, 1, 2)
        t, values = _checked(t, current)
        if clipped := samples.clipping(values):
            warnings.warn(clipped, checks.AccuracyWarning, stacklevel=2)

        band, sharpest = Band(values), self._orders[-1]
        cut, noise = band.choose()
        # An edge of a few samples looks alike in neighbouring bands, so compare a far one.
        rungs = 4 if cut > band.steps / 2 and samples.coarse(values) else 1
        peak = abs(band.wave(cut, sharpest)).max()
        for _ in range(2):  # a wider band spoils the peaks less
            if (
                cut * RUNG <= band.steps
                and band.scatter(cut * RUNG, sharpest, noise) < QUIET * peak
            ):
                cut *= RUNG
        self._duration, self._cut = t[-1] - t[0], cut
        self._scale = (
            self._factor * self._duration ** -np.array(self._orders, float)[:, None]
        )
        self._waves, self._narrower = (
            np.array([band.wave(one, order, band.points(cut)) for order in self._orders])
            for one in (cut, cut / RUNG**rungs)
        )
        self._scatter = self._scale[:, 0] * [
            band.scatter(cut, n, noise) for n in self._orders
        ]
        smooth = self._waves[self._orders.index(0)]
        if zero is None:
            scatter, brief = band.scatter(cut, 0, noise), int(2 * len(smooth) / cut) + 1
            self._zeros = zeros(smooth, band, scatter, brief, self._wire)
        else:
            self._zeros = [Zero(checks.one("zero", zero, "A"))]
        self.bandwidth = HALF_POWER * cut / (2 * self._duration)
        self.offset = self._zeros[0].level
        self.t, self.current = np.linspace(t[0], t[-1], len(smooth)), smooth - self.offset

    def __repr__(self) -> str:
        return (
            f"Pulse: kept up to {self.bandwidth / 1e6:.3g} MHz, took off an offset of "
            f"{self.offset:.2g} A, and left a peak of {abs(self.current).max():.3g} A"
        )

    def peak(self, r: ArrayLike, theta: ArrayLike) -> Peaks:
        """The greatest E (V/m) and H (A/m) over the record, at r (m) and theta (rad).

        The two broadcast, and each result has their shape.

        Warns:
            AccuracyWarning: A peak may be over 10 % off. The warning gives the chief cause.
        """
        r, theta = np.broadcast_arrays(
            checks.positive("distance r", r, "m"),
            checks.finite("angle theta", theta, "radian"),
        )
        found, doubts = np.empty((2, *r.shape)), np.empty((*r.shape, 2, len(CAUSES)))
        for i in np.ndindex(r.shape):
            found[:, *i], doubts[i] = self._at(float(r[i]), float(theta[i]))
        totals = np.linalg.norm(doubts, axis=-1)  # the causes are independent
        if np.any(totals > TOLERANCE):
            worst = np.unravel_index(totals.argmax(), totals.shape)
            warnings.warn(
                f"the peak at {r[worst[:-1]]:g} m is in doubt by about {totals[worst]:.0%}, "
                f"chiefly because of {CAUSES[doubts[worst].argmax()]}",
                checks.AccuracyWarning,
                stacklevel=2,
            )
        electric, magnetic = (found if self._wire else found[::-1]) * (
            ETA * C / (4 * np.pi)
        )
        return Peaks(electric, magnetic / ETA)

    def _terms(self, waves: Array, zero: Zero) -> Array:
        """p, ṗ and p̈ for a wire, and the same of m/c for a loop."""
        terms = waves.copy()
        terms[self._orders.index(0)] -= zero.level
        if self._wire:
            terms[0] -= zero.level * np.linspace(0, 1, terms.shape[1])
            terms[0] -= mean(terms[0]) if zero.steady else terms[0, 0]
        return terms * self._scale

    def _at(self, r: float, theta: float) -> tuple[Array, Array]:
        """Both peaks, and the fraction by which each of CAUSES may have moved them."""
        from scipy.ndimage import uniform_filter1d

        whole = self._terms(self._waves, self._zeros[0])
        count = whole.shape[1]
        brief = int(count / self._cut) + 1  # points in which the record can change
        inner = slice(2 * brief, -2 * brief)  # derivatives are unsure at the very ends
        everywhere = sizes(whole, r, theta)
        fields = everywhere[:, inner]
        found, when = fields.max(axis=1), fields.argmax(axis=1)

        def change(other: Array) -> Array:
            return abs(sizes(other[:, inner], r, theta).max(axis=1) - found)

        noise = 3 * np.linalg.norm(sizes(np.diag(self._scatter), r, theta), axis=1)
        # A corner can leave the peak's height alike in two bands, but not its shape.
        narrower = self._terms(self._narrower, self._zeros[0])[:, inner]
        lost = abs(fields - sizes(narrower, r, theta))
        corner = [
            row[max(i - 2 * brief, 0) : i + 2 * brief].max()
            for row, i in zip(lost, when, strict=True)
        ]
        zero = np.max(
            [0 * found, *(change(self._terms(self._waves, z)) for z in self._zeros[1:])],
            axis=0,
        )
        tenth = fields.shape[1] // 10
        growing = found - fields[:, tenth:-tenth].max(axis=1)
        unquiet = np.c_[everywhere[:, : 2 * brief], everywhere[:, -2 * brief :]].max(axis=1)
        ends = np.maximum(growing * (unquiet > found / 2), unquiet / 1.5 - found)
        crossing = int(count * min(self._size / C / self._duration, 1)) + 1
        delay = change(uniform_filter1d(whole, crossing))  # as in (14.15)
        closeness = found * (self._size / r) ** 2 / 2  # (14.16)
        moved = np.c_[noise, corner, zero, ends, delay, closeness]
        return found, moved / np.maximum(found, 1e-300)[:, None]


def _checked(t: ArrayLike, current: ArrayLike) -> tuple[Array, Array]:
    if isinstance(t, np.ndarray) and t.size > samples.MOST:
        raise ValueError(f"t has {t.size:,} samples, and the limit is {samples.MOST:,}")
    t, current = checks.finite("t", t, "s"), checks.finite("current", current, "A")
    if t.ndim != 1 or t.shape != current.shape or len(t) < FEWEST:
        raise ValueError(
            f"t and current must be two rows of the same length, {FEWEST} or more; "
            f"got shapes {t.shape} and {current.shape}"
        )
    if fault := samples.disorder(t) or samples.unevenness(t):
        raise ValueError(fault)
    if np.all(np.diff(t) == 1):
        raise ValueError("t counts samples; multiply it by the time step, in seconds")
    if not np.ptp(current):
        raise ValueError("current never changes; is it the right channel?")
    return t, current
