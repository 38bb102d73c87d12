"""What can be wrong with a row of samples, wherever it came from."""

import numpy as np

from hertzian.physics.checks import Array

MOST = 20_000_000  # samples
ROUNDING = 0.3  # of a step: times as near as this to even ones are only rounded


def disorder(t: Array) -> str:
    """Why these are not the times of one sweep. Empty if they are."""
    steps = np.diff(t)
    if (i := int(np.argmax(steps <= 0))) or steps[0] <= 0:
        if steps[i] < 0:
            return (
                f"time runs backward at sample {i + 2}, to {t[i + 1]:g} s; "
                "if the record has several segments, save one of them"
            )
        return (
            f"the time {t[i]:g} s is repeated at sample {i + 2}; save the record with more "
            "digits, and not in peak-detect mode"
        )
    return ""


def unevenness(t: Array) -> str:
    step = (t[-1] - t[0]) / (len(t) - 1)
    if abs(t - np.linspace(t[0], t[-1], len(t))).max() <= ROUNDING * step:
        return ""
    steps = np.diff(t)
    return (
        f"the times are uneven: their steps run from {steps.min():.3g} s to {steps.max():.3g} s, "
        f"the longest after sample {steps.argmax() + 1}. If no samples are missing, as from "
        "a simulator, put them on even times with numpy.interp"
    )


def resolution(values: Array) -> float:
    """The step between the levels that the instrument can record."""
    return float(np.diff(np.unique(values)).min())


def coarse(values: Array) -> bool:
    """Whether some edge takes fewer than five samples."""
    return bool(abs(np.diff(values)).max() > np.ptp(values) / 5)


def noisy(values: Array) -> bool:
    """Whether noise, and not only the signal, moves the samples from level to level."""
    steps = np.diff(values)
    return bool(np.mean(steps[1:] * steps[:-1] < 0) > 0.15)


def clipping(values: Array) -> str:
    """Noise spreads a true crest over several levels. A clipped one piles up on the last."""
    if len(values) < 5 or not noisy(values):
        return ""
    step = resolution(values)
    for sign in (1, -1):
        signed = sign * values
        top = signed == signed.max()
        next_down = np.count_nonzero(signed > signed.max() - 2.5 * step) - top.sum()
        if (
            np.any(top[:-3] & top[1:-2] & top[2:-1] & top[3:])
            and top.sum() > 3 * next_down + 3
        ):
            return (
                f"the record looks clipped: {top.sum()} samples stay at {sign * signed.max():g}. "
                "The true field may be far greater, so record it again on a wider range"
            )
    return ""
