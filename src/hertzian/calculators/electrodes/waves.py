"""The fields of the tabulated charge, for 1 V peak.

Charges are divided by ε0. Each function gives 4πE_ρ, 4πE_z and 4πηH_φ/jk, at points that are
`rho` from the axis and `z` above the source.
"""

from hertzian.views.engine.functions import lag, norm, total
from hertzian.views.engine.signals import Signal, Value, as_signal

Parts = tuple[Signal, Signal, Signal]


def point(charge: Signal, moment: Value, k: Signal, rho: Signal, z: Signal) -> Parts:
    """A charge, and an upright current element whose moment is jω times `moment`.

    They have the potentials of (5) and (14), and their fields follow by (21) and (22).
    """
    r = norm(rho, z)
    g = lag(k * r) / r
    slope = g * (1 + 1j * k * r) / r**2  # −(dg/dr)/r
    return (
        slope * charge * rho,
        slope * charge * z + k**2 * moment * g,
        slope * moment * rho,
    )


def multipoles(
    strengths: list[Signal], radius: Signal, k: Signal, rho: Signal, z: Signal
) -> Parts:
    """Orders n = 1, 2, … of charge that lies within `radius`. With x = kr, each gives

        E_r = (n + 1) Pₙ uₙ wave/r,   E_θ = (sin θ Pₙ′/n) vₙ wave/r,   H_φ = (sin θ Pₙ′/n) uₙ wave,

    where wave = strength (radius/r)ⁿ exp(−jx)/r, and Pₙ is Legendre's polynomial of cos θ. The
    polynomials uₙ(x) are the outgoing spherical Hankel functions, scaled to be 1 at x = 0, and
    vₙ = n uₙ − x² uₙ₋₁/(2n − 1). For n = 1 these are (27)–(29).
    """
    r = norm(rho, z)
    cos, sin, x, shrink = z / r, rho / r, k * r, radius / r
    x_squared, wave = x**2, lag(x) / r
    zero, one = as_signal(0), as_signal(1)
    u, p, slope = [one, 1 + 1j * x], [one, cos], [zero, one]  # uₙ, Pₙ and Pₙ′
    e_r, e_theta, h_phi = [], [], []
    for n, strength in enumerate(strengths, 1):
        if n > 1:
            u.append(u[n - 1] - x_squared / ((2 * n - 1) * (2 * n - 3)) * u[n - 2])
            p.append((2 * n - 1) / n * cos * p[n - 1] - (n - 1) / n * p[n - 2])
            slope.append(cos * slope[n - 1] + n * p[n - 1])
        v = n * u[n] - x_squared / (2 * n - 1) * u[n - 1]
        wave = wave * shrink
        across = strength / n * slope[n] * sin * wave
        e_r.append(strength * (n + 1) * p[n] * wave * u[n])
        e_theta.append(across * v)
        h_phi.append(across * u[n])
    outward, polar = total(e_r) / r, total(e_theta) / r
    return outward * sin + polar * cos, outward * cos - polar * sin, total(h_phi)
