"""Rebuild NEC's wires and its current on them from the rounded tables of a listing.

NEC's current on a segment is A + B sin ks + C (cos ks − 1), with s from the centre, and the
listing gives only A. The two other constants follow from the conditions that NEC imposed at
the segment's ends. At a junction the currents add up to zero, and the charge per metre is
shared in proportion to 1/(ln(2/ka) − γ). At the ground the charge is zero. At a free end
a little current flows on to the cap, whose area is that of a further half radius of wire.

Round a small loop the current varies by less than A's last digit, and that variation is all
of the charge. A PQ card lists the charge, which is B. Then A and B are both data, and each is
moved as little as its rounding suggests, until the same conditions hold.
"""

import math
from typing import Any

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.integration.panels import FIT, NODES
from hertzian.physics.nec.listing import Solution
from hertzian.physics.wire import Series, Wire

FORTRAN_DIGIT = 1e-5  # m


def rebuild(solution: Solution, scale: float) -> list[Wire]:
    """One wire for each segment, joined without gaps."""
    node, grounded = _nodes(solution.segments)
    ends = _ends(solution, node, grounded)
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    for bad, what in [
        (lengths == 0, "is too short for the listing's digits"),
        (solution.ground & (ends[..., 2].min(axis=1) < 0), "reaches below the ground"),
    ]:
        if bad.any():
            number, tag = solution.segments[bad.argmax(), [0, 11]]
            raise ValueError(f"segment {number:.0f} (tag {tag:.0f}) {what}")
    half = np.pi * lengths / solution.wavelength
    a, b, c = scale * _constants(solution, half, node, grounded)
    phase = half[:, None] * NODES
    series = (b[:, None] * np.sin(phase) - 2 * c[:, None] * np.sin(phase / 2) ** 2) @ FIT.T
    series[:, 0] += a
    rows = zip(ends, series.tolist(), solution.segments[:, 7], strict=True)
    return [Wire(p, q, Series(math.dist(p, q), tuple(s)), r) for (p, q), s, r in rows]


def parts(solution: Solution) -> Array:
    """Number the connected pieces of metal, and give each segment's."""
    from scipy.sparse import coo_array, csgraph

    node = _nodes(solution.segments)[0]
    joins = coo_array((np.ones(len(node)), tuple(node.T)), (node.max() + 1,) * 2)
    return csgraph.connected_components(joins, directed=False)[1][node[:, 0]]


def looped(solution: Solution) -> Array:
    """Which segments are left when all that leads only to a free end is cut away."""
    node = _nodes(solution.segments)[0]
    left = np.ones(len(node), bool)
    while (
        free := left & (np.bincount(node.ravel(), left.repeat(2))[node] == 1).any(1)
    ).any():
        left &= ~free
    return left


def free_ends(solution: Solution) -> tuple[Array, Array]:
    """For both ends of each segment: if it meets no other, and if NEC joined it to the ground."""
    node, grounded = _nodes(solution.segments)
    return np.bincount(node.ravel())[node] == 1, grounded


def rounding(solution: Solution) -> float:
    """The last digit of the listing's coordinates, in metres."""
    digits = solution.segments[:, 1:5] * 1e4
    nec2c = np.allclose(digits, np.rint(digits), rtol=0, atol=1e-6)
    return 1e-4 * min(solution.wavelength, 1) if nec2c else FORTRAN_DIGIT


def _nodes(segments: Array) -> tuple[Array, Array]:
    """For end 0 and end 1 of each segment: the junction it is at, and whether it is earthed."""
    from scipy.sparse import coo_array, csgraph

    count = len(segments)
    links = segments[:, [8, 10]].astype(int)
    if abs(links).max() > count:
        raise ValueError(f"a segment joins number {abs(links).max()}, which is not listed")
    grounded = links == np.arange(1, count + 1)[:, None]
    segment, end = np.nonzero((links != 0) & ~grounded)
    link = links[segment, end]
    other = 2 * (abs(link) - 1) + np.where(link > 0, 1 - end, end)  # negative: head to head
    joins = coo_array((np.ones(len(link)), (2 * segment + end, other)), (2 * count,) * 2)
    return csgraph.connected_components(joins, directed=False)[1].reshape(-1, 2), grounded


def _ends(solution: Solution, node: Array, grounded: Array) -> Array:
    """End points shaped (segments, 2, 3). Those that meet are averaged into one."""
    metres = solution.segments[:, 1:5]
    waves = solution.currents[:, 1:5] * solution.wavelength
    # Both tables round to fixed decimals. Take the finer, where it agrees with the other.
    if solution.wavelength < 1 and rounding(solution) != FORTRAN_DIGIT:
        metres = np.where(abs(waves - metres) < 1e-4, waves, metres)
    alpha, beta = np.radians(solution.segments[:, 5:7].T)
    along = np.c_[np.cos(alpha) * np.cos(beta), np.cos(alpha) * np.sin(beta), np.sin(alpha)]
    half = metres[:, 3:] / 2 * along.round(12)
    ends = np.stack([metres[:, :3] - half, metres[:, :3] + half], axis=1)
    places = np.zeros((node.max() + 1, 3))
    np.add.at(places, node, ends)
    places /= np.bincount(node.ravel())[:, None]
    places[node[grounded], 2] = 0
    if solution.ground:
        places[(places[:, 2] < 0) & (places[:, 2] > -2e-4), 2] = 0
    # Rounding leaves a straight wire crooked. Space its inner nodes evenly between its ends.
    alike = (np.diff(solution.segments[:, 4:7], axis=0) == 0).all(axis=1)
    inner = (node[:-1, 1] == node[1:, 0]) & (np.bincount(node.ravel())[node[1:, 0]] == 2)
    runs = np.split(node, np.flatnonzero(~(alike & inner)) + 1)
    for run in (run for run in runs if len(run) > 1):
        even = np.linspace(places[run[0, 0]], places[run[-1, 1]], len(run) + 1)[1:-1]
        if np.allclose(even, places[run[1:, 0]], rtol=0, atol=2e-4):
            places[run[1:, 0]] = even
    return places[node]


def _constants(solution: Solution, half: Array, node: Array, grounded: Array) -> Array:
    """A, B and C of each segment. `half` is k times half its length."""
    from scipy.sparse import block_array, diags_array, linalg

    conditions, sums = _conditions(solution, half, node.ravel(), grounded.ravel())
    count, listed = len(half), np.zeros((3, len(half)), complex)
    listed[0] = solution.currents[:, 5:7] @ [1, 1j]
    if len(solution.charges) == count and solution.charges[:, 7].any():
        speed = solution.frequency * solution.wavelength
        listed[1] = -1j * speed * (solution.charges[:, 5:7] @ [1, 1j])
        # B counts only times a length, which has fewer digits. C is not listed, but is about
        # the change of B from segment to segment.
        a, b = abs(listed[:2]) + 1e-3 * abs(listed[:2]).max(axis=1, keepdims=True)
        c = sum(abs(np.roll(listed[1], i) - listed[1]) for i in (1, -1)) + 0.01 * b.max()
        spread = np.r_[3e-5 * a, 1e-3 * b, c / half]
    else:
        spread = np.r_[np.zeros(count), 1 / half, 1 / half**2]
    scaled = conditions @ diags_array(spread)
    system = block_array([[diags_array(np.ones(3 * count)), scaled.T], [scaled, None]])
    misses = np.r_[np.zeros(3 * count), sums - conditions @ listed.ravel()]
    moves = linalg.spsolve(system.tocsc().astype(complex), misses)[: 3 * count]
    return listed + (spread * moves).reshape(3, -1)


def _conditions(solution: Solution, half: Array, node: Array, grounded: Array) -> Any:
    """One linear equation at each segment end, in all A, B and C: the matrix and sums."""
    from scipy.sparse import coo_array, diags_array

    size, count, ends = node.size, len(half), np.arange(node.size)
    owner, side = ends // 2, np.tile([-1.0, 1.0], count)
    ka = np.maximum(2 * np.pi * solution.segments[owner, 7] / solution.wavelength, 1e-9)
    phase = side * half[owner]

    def at_ends(*factors: Array) -> coo_array:
        columns = np.r_[owner, owner + count, owner + 2 * count]
        return coo_array((np.concatenate(factors), (np.tile(ends, 3), columns)))

    current = at_ends(np.ones(size), np.sin(phase), -2 * np.sin(phase / 2) ** 2)
    slope = at_ends(np.zeros(size), np.cos(phase), -np.sin(phase))  # dI/d(ks): the charge
    # An EX 5 source is a step in the slope, at the start of its segment.
    step = np.zeros(size, complex)
    for i in list(solution.sources)[::-1][: solution.excitations.count(5)]:
        impedance = 60 * (np.log(2 * half[i] / ka[2 * i]) - 1)
        step[2 * i] = -1j * solution.sources[i][0] / impedance

    # The first end at each junction states Kirchhoff's law; the others match its charge.
    leader = np.unique(node, return_index=True)[1][node]
    follows = (leader != ends) & ~grounded
    free = (np.bincount(node)[node] == 1) & ~grounded
    weight = np.log(2 / ka) - np.euler_gamma
    outflow = coo_array((side * ~grounded, (leader, ends)), (size, size))
    charge = diags_array(grounded + free * ka / 2 + follows * weight)
    charge -= coo_array((follows * weight[leader], (ends, leader)), (size, size))
    return outflow @ current + charge @ slope, charge @ step
