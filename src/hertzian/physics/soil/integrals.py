"""Sommerfeld's integrals for what a floor reflects, beyond the image. Lengths are times k.

An element's waves are those of chapter 11, with u along the floor and w = √(1 − u²) upward. At
the distance x along the floor from the element, and the height y above its image, each result is

    ∫ f(u) Jₙ(ux) exp(−jwy) u du / w,

for one of eight functions f. Four make E, and four H: `Table.fields` puts them together.
"""

from collections.abc import Iterator

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.integration.panels import gauss
from hertzian.physics.soil.medium import beyond_the_image, upward

ORDERS = [0, 1, 0, 2, 1, 1, 0, 2]  # n, for each f
DEAD = 25  # a wave that has fallen by this power of e is left out


def _integrands(epsilon: complex, u: Array, w: Array, w1: Array) -> Array:
    te, tm = beyond_the_image(epsilon, w, w1)
    electric = [tm * u**2, 1j * tm * u * w, (te - tm * w**2) / 2, (te + tm * w**2) / 2]
    magnetic = [-1j * te * u, 1j * tm * u, w * (tm - te) / 2, w * (tm + te) / 2]
    return np.array([*electric, *magnetic]) * u / w


def _three(kind: str, z: Array) -> Array:
    """The Bessel or Hankel functions of orders 0, 1 and 2, in the places of ORDERS."""
    from scipy import special

    zero, one = (getattr(special, kind)(n, z) for n in (0, 1))
    two = np.divide(2 * one, z, out=np.ones_like(z), where=z != 0) - zero
    return np.array([zero, one, two])[ORDERS]


def _nodes(corners: Array) -> tuple[Array, Array]:
    t, weights = gauss(10)
    steps = np.diff(corners)[:, None] / 2
    return (corners[:-1, None] + steps * (1 + t)).ravel(), (steps * weights).ravel()


def _paths(n: complex, x: Array, y: Array) -> Iterator[tuple[str, Array, Array]]:
    """The path for a band of x: an arch over the branch points and the pole, and then a tail.

    Along the tail, J is half the sum of two Hankel functions. One dies upward, and one downward.
    """
    near, far = max(x[0], y[0] / 3), max(x[-1], y[0])
    passed = n.real if -n.imag * near < DEAD else 1  # or the tail ends before it comes to n
    end = min(passed + 12 / near, 1 + DEAD / y[0])
    corners = [0, min(0.3, y[-1] ** -0.5, 6 / far)]
    while corners[-1] < end:
        corners.append(corners[-1] + min(corners[-1], 6 / far))
    arch = np.array(corners) + 1j * np.minimum(np.array(corners) / 2, 3 / far)
    yield "jv", *_nodes(arch)
    if arch[-1].real < 1 + DEAD / y[0]:
        for kind, way in [("hankel1", 1j), ("hankel2", -1j)]:
            u, weights = _nodes(arch[-1] + way * np.linspace(0, DEAD / near, 7))
            yield kind, u, weights / 2


def whole(epsilon: complex, x: Array, y: Array) -> Array:
    """The eight integrals on a grid of rising x ≥ 0 and y > 0, shaped (8, x, y)."""
    n, total = np.sqrt(epsilon), np.zeros((8, len(x), len(y)), complex)
    bands = np.floor(np.log(np.maximum(x / y[0], 0.3)))
    for band in (bands == value for value in np.unique(bands)):
        for kind, u, weights in _paths(n, x[band], y):
            w = upward(1, u)
            f = _integrands(epsilon, u, w, upward(n, u)) * weights
            waves = _three(kind, np.outer(x[band], u)) * f[:, None]
            power = np.outer(-1j * w, y)
            rise = np.exp(power, out=np.zeros_like(power), where=power.real > -4 * DEAD)
            total[:, band] += (waves.reshape(-1, len(u)) @ rise).reshape(8, -1, len(y))
    return total


def lateral(epsilon: complex, x: Array, y: Array) -> Array:
    """The part that travels in the floor, over its phase exp(−jnx − jw(n)y), for x > 0.

    It is the integral round the cut from n, on whose two sides w₁ has opposite signs.
    """
    from scipy import special

    n, (t, weights) = np.sqrt(epsilon), special.roots_genlaguerre(12, 0.5)
    u = n - 1j * t / x[:, None]
    w, w1 = upward(1, u), -1j * np.sqrt(u - n) * np.sqrt(u + n)
    jump = _integrands(epsilon, u, w, w1) - _integrands(epsilon, u, w, -w1)
    waves = (
        jump * _three("hankel2e", u * x[:, None]) * weights / np.sqrt(t) / (2j * x[:, None])
    )
    growth = -1j * (w - upward(1, np.array(n)))[..., None] * y
    return np.einsum(
        "fxt,xty->fxy", waves, np.exp(growth.real.clip(None, 5) + 1j * growth.imag)
    )
