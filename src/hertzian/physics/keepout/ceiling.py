"""The most that a field can be: what the wires would give if nothing in it cancelled."""

import numpy as np

from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import Array
from hertzian.physics.constants import ETA
from hertzian.physics.integration.panels import MIRROR
from hertzian.physics.keepout.search import Ceiling
from hertzian.physics.soil.medium import Soil

GROUPS = 24  # of panels, each taken as one ball
SOIL = 2  # the most that soil reflects, over the ceiling of the image in a metal


def ceiling(source: object, field: int, limit: float) -> Ceiling:
    """For E (0) or H (1), over its RMS limit. Only an `Antenna` has one."""
    if not isinstance(source, Antenna):
        return lambda points, _: np.full(len(points), np.inf)
    panels, k = source._panels, source._k
    squares = abs(panels.series) ** 2 @ (1 / (2 * np.arange(panels.series.shape[1]) + 1))
    amperes = np.sqrt(squares) + abs(panels.loop) + panels.misfit  # at least the mean size
    groups = np.array_split(np.arange(len(amperes)), min(GROUPS, len(amperes)))
    ends = [panels.take(group).ends.reshape(-1, 3) for group in groups]
    centres = np.array([(one.min(axis=0) + one.max(axis=0)) / 2 for one in ends])
    radii = [
        np.linalg.norm(e - c, axis=1).max() for e, c in zip(ends, centres, strict=True)
    ]
    moments = np.array([amperes[i] @ (panels.high - panels.low)[i] for i in groups])
    moments *= (ETA, 1)[field] * k**2 / (4 * np.pi * np.sqrt(2) * limit)
    if source.ground:
        moments = np.r_[moments, moments * (SOIL if isinstance(source.ground, Soil) else 1)]
        centres, radii = np.r_[centres, centres * MIRROR], 2 * radii

    def most(points: Array, within: float) -> Array:
        from scipy.spatial.distance import cdist

        u2 = 1 / (k * (cdist(points, centres) - radii - within)).clip(1e-40) ** 2
        return np.sqrt(u2 * (1 + u2 * (1 if field else 3 + 4 * u2))) @ moments  # from (9.1)

    return most
