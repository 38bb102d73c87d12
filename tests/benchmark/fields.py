"""The library's sums, beside geoana and nec2c."""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from hertzian import EPS0, element_fields, read_nec
from timing import Result, best, miss


def against_geoana() -> Iterator[Result]:
    from geoana.em.fdem import ElectricDipoleWholeSpace

    rng, frequency, sigma = np.random.default_rng(0), 3e8, 1e-12
    positions, moments = 0.3 * rng.normal(size=(200, 3)), rng.normal(size=(200, 3))
    points, theirs = 2 * rng.normal(size=(40_000, 3)), np.empty((2, 40_000, 3), complex)

    def loop() -> None:
        theirs[:] = 0
        for position, moment in zip(positions, moments, strict=True):
            size = np.linalg.norm(moment)
            source = {"location": position, "orientation": moment / size, "current": size}
            dipole = ElectricDipoleWholeSpace(frequency=frequency, sigma=sigma, **source)
            theirs[0] += dipole.electric_field(points).reshape(-1, 3)
            theirs[1] += dipole.magnetic_flux_density(points).reshape(-1, 3)
        # geoana 0.8.1 divides E by σ, where it should divide by σ + jωε.
        theirs[0] *= sigma / (sigma + 2j * np.pi * frequency * EPS0)

    fast, slow = best(lambda: element_fields(frequency, positions, moments, points), loop)
    apart = miss(
        np.array(element_fields(frequency, positions, moments, points)), theirs
    ).max()
    figure = (
        f"{fast:.3f} s against {slow:.2f} s: {slow / fast:.1f}x; they differ by {apart:.0e}"
    )
    yield "element_fields against geoana (7x)", figure, slow / fast >= 7 and apart < 1e-6


def against_nec2c(folder: Path) -> Iterator[Result]:
    grid = "0 100 1 100 0.1 0 -2 0.03 0 0.04"
    model = ["CE", "GW 1 201 0 0 -1.25 0 0 1.25 0.0005", "GE 0", "FR 0 1 0 0 299.8 0"]
    cards = [*model, "EX 0 1 101 0 1 0", f"NE {grid}", f"NH {grid}", "EN\n"]
    (folder / "wire.nec").write_text("\n".join(cards))
    command = ["nec2c", "-i", "wire.nec", "-o", "wire.out"]
    subprocess.run(command, cwd=folder, check=True)
    parts = (folder / "wire.out").read_text().split(" FIELDS ")[1:]
    tables = np.array([np.loadtxt(p.strip("- \n").splitlines()[3:10_003]) for p in parts])
    points = tables[0, :, :3]
    theirs = tables[..., 3::2] * np.exp(1j * np.radians(tables[..., 4::2]))

    def ours() -> np.ndarray:
        fields = read_nec(folder / "wire.out")[0].fields(points, tolerance=1e-3)
        return np.array([fields.e, fields.h])

    fast, slow = best(ours, lambda: subprocess.run(command, cwd=folder, check=True))
    typical, worst = np.quantile(miss(ours(), theirs), [0.5, 1])
    figure = f"{fast:.2f} s against {slow:.2f} s: {slow / fast:.1f}x"
    figure += f"; they differ by {typical:.2%} (median), {worst:.2%} (worst)"
    yield "read_nec and fields against nec2c (3x)", figure, slow / fast >= 3


def beside_busy_processes() -> Iterator[Result]:
    rng = np.random.default_rng(0)
    positions, points = 0.3 * rng.normal(size=(200, 3)), 2 * rng.normal(size=(40_000, 3))

    def typical() -> float:
        """The median, since it is the slow runs that matter here."""
        job = partial(element_fields, 3e8, positions, positions, points)
        return np.median([best(job, rounds=1) for _ in range(15)])

    with threadpool_limits(2):  # as a caller would have it on two cores
        alone = typical()
        busy = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in "12"]
        try:
            crowded = typical()
        finally:
            for process in busy:
                process.kill()
    figure = f"{crowded:.2f} s against {alone:.2f} s: {crowded / alone:.1f}x"
    yield "element_fields beside two busy processes (3x)", figure, crowded <= 3 * alone


def at_scale() -> Iterator[Result]:
    rng = np.random.default_rng(0)
    positions, points = 0.3 * rng.normal(size=(100, 3)), 2 * rng.normal(size=(1_000_000, 3))

    def job(count: int) -> Callable[[], object]:
        return lambda: element_fields(3e8, positions, positions, points[:count])

    tracemalloc.start()
    fields = element_fields(3e8, positions, positions, points)
    extra = (tracemalloc.get_traced_memory()[1] - fields.e.nbytes - fields.b.nbytes) / 1e6
    tracemalloc.stop()
    yield "memory for 1e6 points x 100 elements (300 MB)", f"{extra:.0f} MB", extra < 300
    tenth, whole = best(job(100_000), job(1_000_000), rounds=3)
    figure = f"{tenth:.2f} s and {whole:.2f} s: {whole / tenth:.1f}x"
    yield "ten times the points (about 10x)", figure, 8 < whole / tenth < 12.5
