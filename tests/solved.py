"""What the calculators describe, built from parts for `solve`, which shares no model with them."""

import numpy as np

from hertzian import Disc, Feed, Lead, helix
from hertzian.calculators.electrodes.tables import DISC, EARTHED, FLOATING, KINDS, TOROID


def between(rng, low, high):
    return float(low * (high / low) ** rng.random())


def electrode_sizes(seed):
    """A family, and its diameters, thickness, gap, clear height and lead, in metres."""
    rng, kind = np.random.default_rng(seed), KINDS[seed % 4]
    thickness = {DISC: (0.01, 0.5), TOROID: (0.05, 0.12)}.get(kind, (0.015, 0.15))
    lower = rng.choice([1, between(rng, 0.55, 2.5)])
    ranges = [thickness, (0.08, 0.5), (0.1, 4), (0.004, 0.03)]
    shape = np.array([1, lower, *(between(rng, *ends) for ends in ranges)])
    if kind == TOROID:
        shape[4] = max(shape[4], 0.5)
    if kind == FLOATING:
        shape[4] = max(1, lower) * rng.choice([2, 2, 4])  # as low as its page allows
    return kind, between(rng, 0.2, 1.5) * shape


def electrodes(kind, sizes):
    upper, lower, t, gap, height, lead = sizes

    def upright(low, high):
        return Lead([(0, 0, low), (0, 0, high)], lead)

    if kind in (EARTHED, FLOATING):
        face = height + t
        plates = [Disc(lower, t, face - t / 2), Disc(upper, t, face + gap + t / 2)]
        feed = [upright(face, face + gap), Feed((0, 0, face + gap / 2))]
        return plates + feed + [upright(0, height)] * (kind == EARTHED)
    feed, middle = Feed((0, 0, height / 40)), height + t / 2
    if kind == DISC:
        return [Disc(upper, t, middle), upright(0, height), feed]
    ring = helix((upper - t) / 2, 1, centre=(0, 0, middle))
    wire = Lead([ring[0], (0, 0, middle), ring[12]], upper / 500)
    return [Lead(ring, t), wire, upright(0, middle), feed]


def winding(diameter, turns, length, depth, turn=0.0):
    """The closed path of an upright coil at the origin, and its wire's diameter.

    The return lead lies beside the turns, and the path's last piece but one is for the feed.
    """
    wide = np.sqrt(
        np.pi / 12 / np.sin(np.pi / 12)
    )  # so that 24 sides have the circle's area
    a = diameter / 2
    path = helix(wide * a, turns, length, end_radius=wide * (a - depth))
    thick = min(max(length, depth) / turns / 4 or a / 40, a / 30)
    if turns > 1:
        aside = np.array([4 * thick, 0, 0] if length else [0, 0, 4 * thick])
        path = np.r_[path, [path[-1] + aside, path[0] + aside, path[0]]]
    cos, sin = np.cos(turn), np.sin(turn)
    return path @ [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]], thick


def strongest(source, points):
    """The greatest RMS E and H along the last axis but one."""
    f = source.fields(points, 1e-3)
    return np.linalg.norm([f.e, f.h], axis=-1).max(axis=-1) / np.sqrt(2)
