"""Values from outside the library: data/fields.csv, and the sinusoidal dipole's closed form.

The file was computed to 30 digits from the retarded potentials, for a peak current of 1 A.
"""

import csv
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from scipy.constants import c, mu_0


def rows(*sources):
    text = (Path(__file__).parent / "data" / "fields.csv").read_text()
    found = []
    for row in csv.DictReader(text.splitlines()):
        if row["source"] in sources:
            names = ("e_r", "e_theta", "b_phi")
            found.append(
                SimpleNamespace(
                    source=row["source"],
                    frequency=float(row["frequency_hz"]),
                    length=float(row["length_m"]),
                    r=float(row["r_m"]),
                    theta=np.radians(float(row["theta_deg"])),
                    fields=[
                        complex(float(row[f"{n}_re"]), float(row[f"{n}_im"])) for n in names
                    ],
                )
            )
    assert found
    return found


def assert_matches(row, e_r, e_theta, b_phi, tolerance):
    assert miss([e_r, e_theta], row.fields[:2]) < tolerance
    assert abs(b_phi - row.fields[2]) <= tolerance * abs(row.fields[2])


def miss(vectors, right):
    """The largest relative error among vectors that lie along the last axis."""
    difference = np.linalg.norm(np.subtract(vectors, right), axis=-1)
    return np.max(difference / np.linalg.norm(right, axis=-1))


def sinusoidal(length, rho, z):
    """E and B in the plane y = 0, for I = sin k(h − |z|) and a wavelength of 1 m."""
    k, h = 2 * np.pi, length / 2
    e_rho = e_z = b_phi = 0
    for height, weight in [(h, 1), (-h, 1), (0, -2 * np.cos(k * h))]:
        r = np.hypot(rho, z - height)
        wave = 1j * mu_0 / (4 * np.pi) * weight * np.exp(-1j * k * r)
        e_rho = e_rho + c * wave * (z - height) / (rho * r)
        e_z, b_phi = e_z - c * wave / r, b_phi + wave / rho
    return np.stack([e_rho, 0 * e_z, e_z], -1), np.stack([0 * e_z, b_phi, 0 * e_z], -1)
