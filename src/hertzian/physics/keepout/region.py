"""The region in which a source's field exceeds a limit."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import astuple
from typing import NamedTuple

import numpy as np

from hertzian.physics import checks
from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import Array
from hertzian.physics.constants import ETA, MU0, C
from hertzian.physics.dipole import Dipole
from hertzian.physics.electrodes import Electrodes
from hertzian.physics.integration.threads import one_thread
from hertzian.physics.keepout.ceiling import ceiling
from hertzian.physics.keepout.search import Metal, farthest
from hertzian.physics.loop import Loop
from hertzian.physics.wire import Wire

Source = Dipole | Loop | Electrodes | Antenna
TOLERANCE = 1e-3  # of an antenna's fields
# Wavelengths of wire at which a real current, the same at the feed, reaches 1 % farther.
LONGEST_DIPOLE, LONGEST_LOOP = 1 / 20, 1 / 50


class Extent(NamedTuple):
    """How far the points above a limit go. All three are 0 if there are none.

    >>> extent = keep_out(Dipole(13.56e6, 0.5), e_limit=28).electric
    >>> print(f"out to {extent.reach:.2f} m from the axis")
    out to 1.06 m from the axis

    Attributes:
        radius: The greatest distance from the origin, m.
        reach: The greatest distance from the z axis, m: where a barrier stands.
        top: The greatest z, m.
    """

    radius: float
    reach: float
    top: float


class KeepOut(NamedTuple):
    """The `Extent` in metres of the region above each limit, or None where none was given.

    >>> electric, magnetic = keep_out(Dipole(13.56e6, 0.5), e_limit=28)
    >>> print(f"{electric.reach:.2f}", magnetic)
    1.06 None

    Attributes:
        electric: Where E exceeds its limit.
        magnetic: Where H exceeds its limit.
    """

    electric: Extent | None
    magnetic: Extent | None


def keep_out(
    source: Source,
    e_limit: float | None = None,
    h_limit: float | None = None,
    below: float | None = None,
) -> KeepOut:
    """Find how far the field of `source` exceeds each limit, islands and lobes included.

    Each distance is rounded outward by up to 0.2 %. Fields are in proportion to the drive,
    so for a model solved at 1 V and run at 5 kV, divide the limits by 5,000.
    Points in the metal do not count. A wire with no radius is always above the limit, if
    it carries any current, because the field of a filament has no bound.

    >>> coil = Loop(85e3, radius=0.25, current=50, turns=6)
    >>> print(f"{keep_out(coil, h_limit=21).magnetic.reach:.1f} m")
    0.6 m

    Args:
        source: One `Dipole`, `Loop`, `Electrodes` or `Antenna`. Exact fields are used.
        e_limit: RMS electric field, V/m.
        h_limit: RMS magnetic field, A/m. Either limit may be left out.
        below: Count only points up to this z, m: where people stand.

    Returns:
        An `Extent` in metres for each limit.

    Warns:
        AccuracyWarning: The source's fields are in doubt, a `Loop`'s E was asked for, or
            there is too much wire for a uniform current: λ/20 in a `Dipole`, λ/50 in a `Loop`.
            A real current then reaches over 1 % farther.
    """
    return locate(source, e_limit, h_limit, below)[0]


def locate(
    source: Source, e_limit: float | None, h_limit: float | None, below: float | None = None
) -> tuple[KeepOut, Array]:
    """`keep_out`, and the point that sets each distance: shaped (2, 3, 3), NaN if none does."""
    given = enumerate([("e_limit", e_limit, "V/m"), ("h_limit", h_limit, "A/m")])
    limits = {i: checks.one_positive(n, x, u) for i, (n, x, u) in given if x is not None}
    if not limits:
        raise ValueError("give e_limit (V/m RMS), h_limit (A/m RMS) or both")
    metal, peak = _describe(source)
    height = np.inf if below is None else checks.one("below", below, "m")
    if metal.ground and height < 0:
        raise ValueError(f"below is a height above the floor, and cannot be {height:g}")
    for doubt in _doubts(source, electric=0 in limits):
        warnings.warn(doubt, checks.AccuracyWarning, stacklevel=3)

    # A field that is far below its limit, or has none, need not be found exactly.
    floors = np.array([limits.get(0, np.inf), ETA * limits.get(1, np.inf)]) / 2

    def excess(points: Array) -> Array:
        rms = peak(points, floors) / np.sqrt(2)
        return np.array([rms[i] / limit for i, limit in limits.items()])

    # The search visits nulls, where no relative accuracy can be met and none is needed. So
    # only the fields beside the points that decide the answer are allowed to warn.
    with (
        one_thread(),
        warnings.catch_warnings(action="ignore", category=checks.AccuracyWarning),
    ):
        searches = farthest(
            excess, metal, [ceiling(source, *one) for one in limits.items()], height
        )
    places, extents = np.full((2, 3, 3), np.nan), {}
    for i, three in zip(limits, searches, strict=True):
        places[i] = [one.best for one in three]  # a point that one found counts for all
        most = [np.nanmax([one.level, *one.measure(places[i])]) for one in three]
        radius, reach, top = np.nan_to_num(most, neginf=0).tolist()
        extents[i] = Extent(
            max(radius, reach, top), reach, min(top, height) if radius or reach else top
        )
    found = ~np.isnan(places[..., 0])
    points = places[found] + metal.nearest(places[found])[0][:, None] * [0.03, 0.02, 0.01]
    if isinstance(source, Antenna):
        source.fields(points, TOLERANCE)
        asked = np.nonzero(found)[0] == np.arange(2)[:, None]
        for doubt in source._doubts_at(places[found], asked):
            warnings.warn(doubt, checks.AccuracyWarning, stacklevel=3)
    else:
        peak(points, np.zeros(2))
    return KeepOut(extents.get(0), extents.get(1)), places


def _doubts(source: Source, electric: bool) -> Iterator[str]:
    """Where real hardware would reach farther than the ideal source that stands for it."""
    if isinstance(source, Loop) and electric:
        yield (
            "a Loop's E is only the field that its current induces. Close to a real coil the "
            "voltage across it usually makes a much larger one, so this distance may be far "
            "too short. Model the coil with solve, as the book's workbench does, or measure."
        )
    if isinstance(source, Loop):
        wire, most = 2 * np.pi * source.radius * source.turns, LONGEST_LOOP
    elif isinstance(source, Dipole):
        wire, most = source.length, LONGEST_DIPOLE
    else:
        return
    if (waves := wire / source.wavelength) > most:
        yield (
            f"the wire is {waves:.2g} wavelengths long, so a real one's current is not uniform, "
            "and this distance may be too short. Model it with solve, as the book's workbench "
            "does, or measure."
        )


def _describe(source: Source) -> tuple[Metal, Callable[[Array, Array], Array]]:
    """The metal of any source, and a function that gives peak E and H at points."""
    if isinstance(source, Dipole | Loop) and any(map(np.ndim, astuple(source))):
        raise ValueError(f"source must be one {type(source).__name__}, not an array")
    if isinstance(source, Dipole):
        end = np.array([0, 0, source.length / 2])
        source = Antenna(source.frequency, [Wire(-end, end, source.current)])

    def peak(points: Array, floors: Array) -> Array:
        if isinstance(source, Loop):
            rho, z = np.hypot(points[:, 0], points[:, 1]), points[:, 2]
            ring = source.exact_fields(np.hypot(rho, z), np.arctan2(rho, z))
            return np.array([abs(ring.e_phi), ring.h_norm])
        if isinstance(source, Antenna):
            fields = source._fields(points, TOLERANCE, floors)[0]
            return np.linalg.norm(fields, axis=-1) / [[1], [MU0]]
        found = source.fields(points)
        return np.linalg.norm([found.e, found.h], axis=-1)

    radii = np.zeros(1)
    if isinstance(source, Antenna):
        radii = np.array([wire.radius for wire in source.wires])
        ends = source._ends
        axial = not ends[..., :2].any()
    elif isinstance(source, Loop):
        ends, axial = np.array([2 * [[source.radius, 0, 0]]]), True
    elif isinstance(source, Electrodes):
        # Each outline, with the feed that runs up the axis and out to where it starts.
        traces = [np.r_[[[0, trace[0, 1]]], trace] for trace in source.outlines]
        z = np.concatenate(traces)[:, 1]
        traces.append(np.array([[0, 0 if source.ground else z.min()], [0, z.max()]]))
        pairs = np.concatenate([np.stack([t[:-1], t[1:]], axis=1) for t in traces])
        pairs = pairs[abs(pairs[:, 1] - pairs[:, 0]).max(axis=1) > 1e-9 * np.ptp(z)]
        ends, axial = np.insert(pairs, 1, 0, axis=2), True
    else:
        raise ValueError(
            f"source must be a Dipole, Loop, Electrodes or Antenna, got {source!r:.40}"
        )
    k, ground = 2 * np.pi * source.frequency / C, getattr(source, "ground", False)
    return Metal(ends, radii, k, ground, axial, getattr(source, "shapes", ())), peak
