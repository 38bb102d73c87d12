"""What a solution may have wrong, apart from its mesh. Each function yields warnings."""

from collections.abc import Iterator

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.constants import C
from hertzian.physics.solver import geometry
from hertzian.physics.solver.currents import Currents
from hertzian.physics.solver.geometry import along, copies, foot, norm
from hertzian.physics.solver.layout import Layout
from hertzian.physics.solver.mesh import PER_GAP, surfaces
from hertzian.physics.solver.parts import Feed, Lead, Load, place

THICKEST = 1 / 30  # wavelengths across a lead
STUBBIEST = 8  # diameters along a lead that is free at one end, or large
CROWDED = 0.05  # of the stored energy


def of_layout(layout: Layout, frequency: float) -> Iterator[str]:
    yield from layout.doubts
    ends, edges, degrees = layout.ends, np.array(layout.edges), layout.degrees
    lengths, free = norm(ends[:, 1] - ends[:, 0]), degrees[edges[:, :2]] == 1
    whole = norm(np.ptp(layout.corners, axis=0))
    yield from _slips(layout, frequency)
    for i, lead in enumerate(layout.parts):
        if not isinstance(lead, Lead):
            continue
        own = edges[:, 2] == i
        thick = f"{layout.name(i)} is too thick for a thin-wire model"
        if (waves := lead.diameter * frequency / C) > THICKEST:
            yield f"{thick}: its diameter is {waves:.2g} wavelengths, and 1/30 is the most"
        elif (ratio := lengths[own].sum() / lead.diameter) < STUBBIEST and (
            free[own].any() or lead.diameter > whole / STUBBIEST
        ):
            yield (
                f"{thick}: it is {ratio:.2g} diameters long, where {STUBBIEST} are needed. "
                "Check that its diameter is in metres, or draw it as a Box or a Disc"
            )
    told: list[Array] = []
    for edge, side in zip(*np.nonzero(free), strict=True):
        at, part = ends[edge, side], edges[edge, 2]
        size = np.ptp(ends[edges[:, 2] == part], axis=(0, 1)).max()
        limit = max(4 * layout.radius(part), size / 100)
        near = [*_beside(layout, edge, at, limit), *_floating(layout, at, size / 5)]
        gap, other = min(near, default=(np.inf, ""))
        if near and not any(norm(at - done) < 2 * limit for done in told):
            told.append(at)
            yield (
                f"{layout.name(part)} ends at {place(at)}, {gap:.2g} m from {other}, and is "
                "not joined to it. If they are meant to be, make them touch"
            )
    yield from _missing_floor(layout, ends[free])


def _beside(
    layout: Layout, edge: int, at: Array, limit: float
) -> Iterator[tuple[float, str]]:
    """The gaps from a free end to other metal. Of its own lead, the next turn does not count."""
    if layout.ground and at[2] < limit:
        yield at[2], "the floor"
    for i, body in layout.bodies.items():
        if (gap := float(geometry.clearance(body, at))) < limit:
            yield gap, layout.name(i)
    ends, edges = layout.ends, np.array(layout.edges)
    away = along(ends, foot(ends, at)) - at
    ahead = at - ends[edge].mean(axis=0)
    counts = away @ ahead > 0.5 * norm(away) * norm(ahead)
    adjoining = np.isin(edges[:, :2], edges[edge, :2]).any(axis=1)
    counts |= (edges[:, 2] != edges[edge, 2]) & ~adjoining
    for k in np.flatnonzero(counts & (norm(away) < limit + layout.radii)):
        name = "itself" if edges[k, 2] == edges[edge, 2] else layout.name(edges[k, 2])
        yield float(norm(away[k]) - layout.radii[k]), name


def _floating(layout: Layout, at: Array, limit: float) -> Iterator[tuple[float, str]]:
    """A body that no lead is joined to was probably meant for this one, even from farther off."""
    for i, body in layout.bodies.items():
        if (
            i not in layout.joints.values()
            and (gap := geometry.clearance(body, at)) < limit
        ):
            yield float(gap), layout.name(i)


def _slips(layout: Layout, frequency: float) -> Iterator[str]:
    """Values that were probably typed in pF or µH."""
    for i, load in enumerate(layout.parts):
        if isinstance(load, Load) and (load.capacitance or 0) > max(0.01, 100 / frequency):
            yield f"{layout.name(i)} has {load.capacitance:g} farads; 1 pF is 1e-12"
        elif isinstance(load, Load) and load.inductance > max(0.1, 1e4 / frequency):
            yield f"{layout.name(i)} has {load.inductance:g} henries; 1 µH is 1e-6"


def _missing_floor(layout: Layout, tips: Array) -> Iterator[str]:
    """Legs, or a lead that is fed near its foot, which stand on z = 0 with nothing there."""
    z = layout.corners[:, 2]
    fed = min(part.at[2] for part in layout.parts if isinstance(part, Feed))
    standing = z.min() == 0 < z.max() and (layout.bodies or fed < z.max() / 5)
    if not layout.ground and standing and (feet := tips[tips[:, 2] == 0]).size:
        yield (
            f"a lead ends at {place(feet[0])}, but there is no floor, so it is not earthed. "
            "For a metal floor, give ground=True"
        )


def of_gaps(layout: Layout, frequency: float, level: int) -> Iterator[str]:
    told = set()
    for surface in surfaces(layout, C / frequency):
        ratio = surface.cell / 2 ** (level / 2) / surface.gap
        if ratio > PER_GAP and surface.gap not in told:
            told.add(surface.gap)
            yield (
                f"{surface.between}, a gap {ratio / PER_GAP:.2g} times narrower than its mesh "
                "can follow, so the field across it is wrong. Draw the gap that much wider, "
                "and put the capacitance that it then lacks in a Load; or make them touch"
            )


def of_crowding(layout: Layout, found: Currents, frequency: float) -> Iterator[str]:
    """A thin wire has its current and charge spread evenly round it; a real one may not.

    A cylinder of radius a in a field across it changes the stored energy by 2πa² of that
    field's energy density, for each metre. The softened R of `matrix` adds half as much again.
    """
    mesh, k = found.mesh, 2 * np.pi * frequency / C
    ends, radii = mesh.ends, np.array(mesh.radii)
    lengths = norm(spans := ends[:, 1] - ends[:, 0])
    radii = np.maximum(radii, 1e-6 * lengths)  # or rounding loses a hair's potential
    directions = spans / lengths[:, None]
    currents = (found.charging.mean(axis=1) + found.circulating)[:, None] * directions
    charges = -np.diff(found.charging)[:, 0] / (k * lengths)  # for each metre, times jc
    sources = np.c_[currents, charges]
    energy, extra = 0.0, np.zeros(len(ends))
    for rows in (slice(i, i + 64) for i in range(0, len(ends), 64)):
        potentials, slopes = 0, 0
        for sign, flip in copies(layout.ground):
            away = ends[rows].mean(axis=1)[:, None, None] - ends * flip
            r = np.sqrt(np.vecdot(away, away) + radii[:, None] ** 2)
            total, images = r.sum(axis=2), sign * sources * np.r_[flip, 1]
            potentials += np.log((total + lengths) / (total - lengths)) @ images
            pull = (away / r[..., None]).sum(axis=2)
            pull *= (2 * lengths / (total**2 - lengths**2))[..., None]
            slopes += pull.transpose(0, 2, 1) @ images
        energy += lengths[rows] @ np.vecdot(sources[rows], potentials).real
        h = np.cross(np.eye(3), np.asarray(slopes)[..., :3]).sum(axis=1)
        across = np.cross([h, np.asarray(slopes)[..., 3]], directions[rows])
        extra[rows] = (
            0.75 * radii[rows] ** 2 * lengths[rows] * (abs(across) ** 2).sum(axis=(0, 2))
        )
    shares = np.bincount(mesh.owners[: mesh.leads], extra[: mesh.leads]) / abs(energy)
    if shares.sum() > CROWDED:
        yield (
            f"{layout.name(int(shares.argmax()))} is too thick for a thin-wire model: the metal "
            "beside it crowds its current or charge to one side. The reactance and the fields "
            f"may be off by about {shares.sum():.0%}{' or more' if shares.sum() > 0.2 else ''}"
        )
