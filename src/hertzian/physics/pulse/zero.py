"""Find the reading that stands for no current. A probe's own zero is seldom exact."""

from typing import NamedTuple

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.pulse.band import Band

RESTING = 0.12  # of the record: a level that is held so long is one of rest
PLAUSIBLE = 0.2  # of the record's span: an offset that a probe may well have


class Zero(NamedTuple):
    level: float
    steady: bool = False
    """Whether the charge swings about zero. If not, it starts from zero."""


def mean(wave: Array) -> float:
    """Tapered, so that an odd part of a period at either end counts for little."""
    return float(np.average(wave, weights=np.hanning(len(wave))))


def rests(wave: Array, near: float, noise: float) -> list[Array]:
    """For each level that the wave stays `near`, the points that only `noise` moves off it."""
    found, left = [], np.sort(wave)
    lingering = 2 / np.pi * np.sqrt(2 * near / np.ptp(wave))  # as a sine does at its crest
    while left.size:
        counts = np.searchsorted(left, left + 2 * near) - np.arange(left.size)
        start = int(counts.argmax())
        if counts[start] < max(RESTING, 1.5 * lingering) * len(wave):
            break
        level = left[start + counts[start] // 2]
        found.append(left[abs(left - level) <= 2 * noise])
        left = left[abs(left - level) > 5 * near]
    return found


def rises(wave: Array) -> Array:
    """Where it reaches its highest fifth, coming up from its lowest third."""
    part = (wave - wave.min()) / np.ptp(wave)
    (clear,) = np.nonzero((part < 1 / 3) | (part > 0.8))
    return clear[1:][np.diff(part[clear]) > 1 / 3]


def zeros(wave: Array, band: Band, scatter: float, brief: int, wire: bool) -> list[Zero]:
    """The likeliest zero of a smoothed record, and then others that cannot be ruled out.

    `scatter` is its noise, and `brief` the number of points in which it can change.
    """
    span = np.ptp(wave)
    noise = max(2.5 * scatter, 0.6 * band.step)
    near = max(0.005 * span, noise)

    def error(rest: Array) -> float:
        return 4 * max(scatter, rest.std()) * np.sqrt(brief / len(rest))

    found = rests(wave, near, noise)
    fastest = span / abs(np.diff(wave)).max()  # a crest is over sooner than this
    away = abs(wave - np.median(wave[:brief]))
    lead = wave[: np.argmax(away > max(2 * near, *(5 * x.std() for x in found), 0))]
    lead = lead[: len(lead) * 3 // 4]  # the pulse may have begun by its end
    if len(lead) > max(2 * brief, fastest) and all(
        abs(x.mean() - lead.mean()) > error(lead) for x in found
    ):
        found.append(lead)  # it starts at rest, though not at a level that it keeps
    if not found:
        # A wire's mean current is zero, or charge would pile up. A loop's need not be.
        starts, doubts = rises(wave), [Zero(0.0)] * (not wire)
        if len(starts) < 2:
            return [Zero(mean(wave), steady=True), Zero(wave[0]), Zero(wave[-1]), *doubts]
        level, slack = (
            wave[starts[0] : starts[-1]].mean(),
            4 * scatter * np.sqrt(brief / len(wave)),
        )
        return [*(Zero(level + x, steady=True) for x in (0, -slack, slack)), *doubts]

    # Levels close together differ by a slow tail or by drift, so the lead's is the best.
    nearest = min((x.mean() for x in found), key=abs)
    *rivals, rest = [x for x in found if abs(x.mean() - nearest) < 10 * near]
    level = rest.mean()
    # A steady reading is rounded the same way every time, and a changing one is not.
    slack = error(rest) + band.ripple * np.mean(abs(wave - level) > 2 * near)
    levels = [level, level - slack, level + slack]
    levels += [x.mean() for x in (found if abs(level) > PLAUSIBLE * span else rivals)]
    choices = [Zero(x) for x in levels]
    if wire:  # a current that has not ended, or that keeps coming, may be an offset instead
        current = wave - level
        choices.append(Zero(level - np.median(current[-len(wave) // 10 :]) / 2))
        if (
            len(rises(np.r_[0, abs(current)])) > 1
            and abs(current.sum()) > 0.75 * abs(current).sum()
        ):
            choices.append(Zero(mean(wave), steady=True))
    return choices
