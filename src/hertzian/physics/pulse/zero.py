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


def _never_at_rest(wave: Array, slack: float, wire: bool) -> list[Zero]:
    """A wire's mean current is zero, or charge would pile up. A loop's need not be."""
    starts, third = rises(wave), len(wave) // 3
    early, late = np.ptp(wave[:third]), np.ptp(wave[-third:])
    if len(starts) < 2 or abs(early - late) > 0.2 * max(early, late):  # it does not repeat
        level = mean(wave)
        found = [Zero(level), Zero(level, steady=True), Zero(wave[0])]
    else:
        level = wave[starts[0] : starts[-1]].mean()
        found = [Zero(level + x, steady=True) for x in (0, -slack, slack)]
    if not wire or abs(level) > PLAUSIBLE * np.ptp(wave):
        found.append(Zero(0.0))
    return found


def _all_rests(
    wave: Array, near: float, noise: float, scatter: float, brief: int
) -> list[Array]:
    """`rests`, and those too short for it that are at the start, or near a reading of 0."""
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    found, span = rests(wave, near, noise), np.ptp(wave)
    pause = max(2 * brief, int(span / abs(np.diff(wave)).max()))  # a crest is over sooner
    away = abs(wave - np.median(wave[:brief]))
    lead = wave[: np.argmax(away > max(2 * near, *(5 * x.std() for x in found), 0))]
    lead = lead[: len(lead) * 3 // 4]  # the pulse may have begun by its end
    if len(lead) > pause and all(
        abs(x.mean() - lead.mean()) > _error(lead, scatter, brief) for x in found
    ):
        found.append(lead)
    if found and all(abs(x.mean()) > PLAUSIBLE * span for x in found):
        still = maximum_filter1d(wave, pause) - minimum_filter1d(wave, pause) < 3 * near
        if (low := wave[still & (abs(wave) < PLAUSIBLE * span)]).size > pause:
            found.append(low)
    return found


def _error(rest: Array, scatter: float, brief: int) -> float:
    """The most by which the mean of a rest may be off."""
    return 4 * max(scatter, rest.std()) * np.sqrt(brief / len(rest))


def zeros(wave: Array, band: Band, scatter: float, brief: int, wire: bool) -> list[Zero]:
    """The likeliest zero of a smoothed record, and then others that cannot be ruled out.

    `scatter` is its noise, and `brief` the number of points in which it can change.
    """
    span, noise = np.ptp(wave), max(2.5 * scatter, 0.6 * band.step)
    near = max(0.005 * span, noise)
    if not (found := _all_rests(wave, near, noise, scatter, brief)):
        return _never_at_rest(wave, 4 * scatter * np.sqrt(brief / len(wave)), wire)

    # Levels close together differ by a slow tail or by drift, so the lead's is the best.
    nearest = min((x.mean() for x in found), key=abs)
    *rivals, rest = [x for x in found if abs(x.mean() - nearest) < 10 * near]
    level = rest.mean()
    current = wave - level
    # A steady reading is rounded the same way every time, and a changing one is not.
    slack = _error(rest, scatter, brief) + band.ripple * np.mean(abs(current) > 2 * near)
    levels = [level, level - slack, level + slack, *(x.mean() for x in rivals)]
    if abs(level) > PLAUSIBLE * span:  # so it may be no offset at all
        levels += [x.mean() for x in found]
        if wave.min() - near < 0 < wave.max() + near:
            levels.append(0.0)
    if abs(current[[0, -1]]).min() > span / 2 and len(rises(-abs(current))) == 1:
        levels.append(wave[0])  # what was taken for rest may be the top of a lone pulse
    choices = [Zero(x) for x in levels]
    if wire:  # a current that has not ended, or that keeps coming, may be an offset instead
        choices.append(Zero(level - np.median(current[-len(wave) // 10 :]) / 2))
        repeats = len(rises(np.r_[0, abs(current)])) > 1
        if repeats and abs(current.sum()) > 0.75 * abs(current).sum():
            choices.append(Zero(mean(wave), steady=True))
            if abs(level) > PLAUSIBLE * span:  # its pulses may be the gaps
                choices.append(Zero(wave[abs(current).argmax()]))
    return choices
