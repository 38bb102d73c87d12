"""Two round plates with a dielectric between them, by finite volumes. It uses no library code."""

import numpy as np
from scipy import sparse
from scipy.constants import epsilon_0
from scipy.sparse.linalg import spsolve


def nodes(marks, finest, both_ways):
    """Crowded toward each mark, and ever wider apart beyond the last."""
    x = [marks[0]]
    for a, b in zip(marks, marks[1:], strict=False):
        n = int(np.clip(3 * np.sqrt((b - a) / finest), 3, 24))
        x += [*(a + (b - a) * (1 - np.cos(np.pi * np.arange(1, n) / n)) / 2), b]
    outward = np.cumsum(finest * 1.3 ** np.arange(80))
    outward = outward[outward < 200]
    return np.r_[marks[0] - outward[::-1] if both_ways else [], x, x[-1] + outward]


def flux_matrix(r, z, permittivity):
    """Times the potentials, it gives the flux that leaves each node, over 2π ε0."""
    middle, dr, dz = (r[1:] + r[:-1])[:, None] / 2, np.diff(r)[:, None], np.diff(z)
    radial = permittivity * middle * dz / dr / 2
    inner, outer = (
        permittivity * abs(middle**2 - x[:, None] ** 2) / 2 / dz for x in (r[:-1], r[1:])
    )
    radial = np.pad(radial, ((0, 0), (0, 1))) + np.pad(radial, ((0, 0), (1, 0)))
    axial = np.pad(inner, ((0, 1), (0, 0))) + np.pad(outer, ((1, 0), (0, 0)))
    steps = [sparse.csr_array(np.diff(np.eye(len(x)), axis=0)) for x in (r, z)]
    a, b = (
        sparse.kron(steps[0], sparse.eye(len(z))),
        sparse.kron(sparse.eye(len(r)), steps[1]),
    )
    return (
        a.T @ sparse.diags(radial.ravel()) @ a + b.T @ sparse.diags(axial.ravel()) @ b
    ).tocsr()


def moment(lower, thickness, gap, height, earthed, work):
    """For 1 V between the plates, of which the upper is 1 m wide.

    `work` is the permittivity, the radius, and the parts of the gap at which it starts and ends.
    """
    permittivity, radius, *parts = work
    below, above = height + thickness, height + thickness + gap
    start, end = np.interp(parts, [0, 1], [below, above])
    finest = min(thickness, gap) / 6
    r = nodes(sorted({0, radius, 0.5, lower / 2}), finest, False)
    marks = {*[0] * earthed, height, below, start, end, above, above + thickness}
    z = nodes(sorted(marks), finest, not earthed)
    inside = np.outer(r[1:] <= radius, (z[:-1] >= start) & (z[1:] <= end))
    rho, up = (x.ravel() for x in np.meshgrid(r, z, indexing="ij"))
    live = (rho <= 0.5) & (up >= above) & (up <= above + thickness)
    back = (rho <= lower / 2) & (up >= height) & (up <= below)
    edge = (rho == r[-1]) | (up == z[0]) | (up == z[-1])
    free, volts = ~(live | back | edge), np.c_[live, back].astype(float)
    matrix = flux_matrix(r, z, np.where(inside, permittivity, 1.0))[free]
    volts[free] = spsolve(matrix[:, free].tocsc(), -matrix @ volts)
    charges = (flux_matrix(r, z, 1.0) @ volts)[~edge]  # free and bound together
    mix = [1, 0] if earthed else np.linalg.solve([[1, -1], charges.sum(axis=0)], [1, 0])
    return 2 * np.pi * epsilon_0 * (1 + earthed) * up[~edge] @ charges @ mix
