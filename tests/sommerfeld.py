"""An element over soil, by brute force along the real axis. It uses no library code."""

import numpy as np
from scipy import special
from scipy.constants import c, epsilon_0, mu_0

GAUSS = np.polynomial.legendre.leggauss(12)


def samples(marks, step):
    """Gauss nodes and weights between the marks, crowded toward each, and `step` apart at most."""
    (t, w), edges = GAUSS, []
    for a, b in zip(marks, marks[1:], strict=False):
        close = (b - a) * np.geomspace(1e-9, 0.5, 60)
        edges += [np.linspace(a, b, int((b - a) / step) + 2), a + close, b - close]
    edges = np.unique(np.concatenate(edges))
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + t)).ravel(), (half * w).ravel()


def reflected(frequency, permittivity, conductivity, source, moment, point):
    """E and H, from the whole of Fresnel's coefficients."""
    omega = 2 * np.pi * frequency
    k, epsilon = omega / c, permittivity - 1j * conductivity / (omega * epsilon_0)
    (dx, dy), y = k * np.subtract(point, source)[:2], k * (point[2] + source[2])
    x, phi, last = np.hypot(dx, dy), np.arctan2(dy, dx), 45 / y
    # With w as the variable, u du / w is −dw: from 1 to 0, and then down the imaginary axis.
    angle, weights = samples([0, np.pi / 2], 4 / (x + y))
    corner = np.sqrt(max(np.sqrt(epsilon).real ** 2 - 1, 1e-6))
    decay, more = samples(sorted({0, min(corner, last), last}), 4 / (x + y))
    w, weights = (
        np.r_[np.cos(angle), -1j * decay],
        np.r_[np.sin(angle) * weights, 1j * more],
    )
    u, w1 = np.sqrt((1 - w**2).real), np.sqrt(epsilon - 1 + w**2 - 1e-300j)
    te, tm = (w - w1) / (w + w1), (epsilon * w - w1) / (epsilon * w + w1)
    z = u * x
    j0, j1 = special.j0(z), special.j1(z)
    j2 = np.divide(2 * j1, z, out=np.ones_like(z), where=z > 0) - j0
    j0, j1, j2 = np.array([j0, j1, j2]) * (weights * np.exp(-1j * w * y))
    turn = np.array(
        [[np.cos(phi), np.sin(phi), 0], [-np.sin(phi), np.cos(phi), 0], [0, 0, 1]]
    )
    along, across = (j0 - j2) / 2, (j0 + j2) / 2
    e = [
        [te @ across - (tm * w**2) @ along, 0, 1j * (tm * u * w) @ j1],
        [0, te @ along - (tm * w**2) @ across, 0],
        [-1j * (tm * u * w) @ j1, 0, (tm * u**2) @ j0],
    ]
    h = [
        [0, (tm * w) @ across - (te * w) @ along, 0],
        [(te * w) @ across - (tm * w) @ along, 0, 1j * (tm * u) @ j1],
        [0, -1j * (te * u) @ j1, 0],
    ]
    both = np.array([mu_0 * c * np.array(e), h]) * -(k**2) / (4 * np.pi)
    return turn.T @ both @ turn @ moment
