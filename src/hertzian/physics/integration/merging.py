"""Merge straight runs of short panels, for points that are too far away to tell them apart.

A merged panel carries the Legendre projection of its parts' current, so its moments are
exact up to DEGREE whatever kinks the current has.
"""

import numpy as np
from numpy.polynomial import legendre

from hertzian.physics.integration.panels import DEGREE, EPS, Panels, gauss

RUN = 8  # panels in a merged one, at most
MERGED = 1e-8  # what the higher moments can add outside quadrature.NEAR, over the current


def levels(panels: Panels, longest: float) -> list[Panels]:
    """Ever finer descriptions of one antenna, ending with `panels`."""
    merged = _merge(panels, longest)
    if 2 * len(merged.low) > len(panels.low):  # too little gain for another level
        return [panels]
    return [*levels(merged, longest), panels]


def _merge(panels: Panels, longest: float) -> Panels:
    ends, lengths = panels.ends, panels.high - panels.low
    rounding = 16 * EPS * abs(ends).max(axis=(1, 2))[1:]
    joined = abs(ends[1:, 0] - ends[:-1, 1]).max(axis=1) <= rounding
    bend = abs(np.diff(panels.direction, axis=0)).max(axis=1)
    shorter = np.minimum(lengths[1:], lengths[:-1])
    joined &= np.isclose(panels.loop[1:], panels.loop[:-1], rtol=1e-13, atol=0)
    straight = joined & (bend * shorter <= rounding) & (bend < 1e-10)

    firsts = [0]  # the first part of each merged panel
    before = np.zeros(len(lengths))  # metres of the merged panel before each part
    for i in range(1, len(lengths)):
        reach = before[i - 1] + lengths[i - 1]
        if straight[i - 1] and i - firsts[-1] < RUN and reach + lengths[i] <= longest:
            before[i] = reach
        else:
            firsts.append(i)
    totals = np.add.reduceat(lengths, firsts)
    total = np.repeat(totals, np.diff([*firsts, len(lengths)]))[:, None]

    t, weights = gauss(DEGREE + 1)
    current = panels.series @ legendre.legvander(t, DEGREE).T
    place = (2 * before[:, None] + (t + 1) * lengths[:, None]) / total - 1
    shares = current * weights * lengths[:, None] / total
    moments = np.einsum("pn,pnd->pd", shares, legendre.legvander(place, DEGREE))
    misfit = panels.misfit + MERGED * abs(current).max(axis=1)
    return Panels(
        origin=ends[firsts, 0],
        direction=panels.direction[firsts],
        low=np.zeros(len(firsts)),
        high=totals,
        series=np.add.reduceat(moments, firsts) * (np.arange(DEGREE + 1) + 0.5),
        misfit=np.maximum.reduceat(misfit, firsts),
        loop=panels.loop[firsts],
    )
