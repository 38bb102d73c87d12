"""The field of several coaxial loops."""

import numpy as np

from hertzian import Loop


def stack(turns, hertz, rho, z, fields=Loop.exact_fields):
    """H_ρ, H_z and E_φ of 1 A in each of several coaxial loops."""
    a, at = np.transpose(turns).reshape(2, -1, *[1] * np.ndim(rho + z))
    theta = np.arctan2(rho, z - at)
    f = fields(Loop(hertz, a), np.hypot(rho, z - at), theta)
    out, down, sin, cos = f.h_r, f.h_theta, np.sin(theta), np.cos(theta)
    return np.sum([out * sin + down * cos, out * cos - down * sin, f.e_phi], axis=1)
