"""Constants of free space (CODATA 2022)."""

C = 299_792_458.0
"""Speed of light, m/s."""

MU0 = 1.25663706127e-6
"""Permeability, H/m."""

EPS0 = 1 / (MU0 * C**2)
"""Permittivity, F/m."""

ETA = MU0 * C
"""Wave impedance √(μ0/ε0), Ω."""
