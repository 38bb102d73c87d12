"""Set apart the current that flows in closed loops, and so leaves no charge.

At 50 Hz the charges at an element's ends make a field 1e13 times the E of a small loop. They
cancel round the loop, but not in floating point, so they must not be summed at all.
"""

import numpy as np

from hertzian.physics.integration.panels import EPS, Panels, clusters


def separate(panels: Panels) -> Panels:
    """Move current from `series` to `loop`, if most of it circulates."""
    mean, ends = panels.series[:, 0], panels.ends.reshape(-1, 3)
    node = clusters(ends, 1e-13 * abs(ends).max())
    sign, largest = np.tile([-1.0, 1.0], len(mean)), abs(mean).max()
    inflow = np.zeros(node.max() + 1, complex)
    np.add.at(inflow, node, sign * mean.repeat(2))
    inflow[abs(inflow) < 4 * EPS * np.bincount(node, abs(mean).repeat(2))] = 0
    if abs(inflow).max() >= largest / 10:
        return panels

    from scipy.sparse import coo_array, csgraph, linalg

    # The least current that brings the same charges is that of a network of equal resistors,
    # earthed at one node of each part. Solving for it, not for the loops, keeps its digits.
    incidence = coo_array((sign, (node, np.arange(len(node)) // 2))).tocsr()
    network = incidence @ incidence.T
    part = csgraph.connected_components(network, directed=False)[1]
    first = np.unique(part, return_index=True)[1]
    earth = coo_array((np.ones(len(first)), (first, first)), network.shape)
    rest = incidence.T @ linalg.spsolve((network + earth).astype(complex), inflow)
    if abs(rest).max() >= largest / 2:
        return panels
    loop = panels.loop + mean - rest
    return panels._replace(series=np.c_[rest, panels.series[:, 1:]], loop=loop)
