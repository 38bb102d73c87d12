"""The book's centrepiece: field lines pinching off and leaving the dipole."""

from collections.abc import Sequence

import numpy as np

from hertzian.physics.stream import polar_terms, stream_terms
from hertzian.views.engine.controls import Clock, Toggle
from hertzian.views.engine.explorer import Explorer
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.signals import Value

REACH = 1.25  # wavelengths from the centre to the edge
LEVELS = np.array([0.1, 0.3, 0.5, 0.7, 0.9, 1.1, 1.6, 2.6])
TERMS = "1/r radiation", "1/r² induction", "1/r³ static"


def wave_panel(clock: Clock, on: Sequence[Value], reach: float = REACH) -> Panel:
    """Field lines over the shaded magnetic field. `on` is 1 or 0 for each of the TERMS."""
    steps = round(64 * reach) + 11
    r = np.r_[np.geomspace(0.02, 0.12, 12)[:-1], np.linspace(0.12, 1.42 * reach, steps)]
    x = 2 * np.pi * r
    first, second, third = (clock.real(term) for term in stream_terms(x))
    stream = first * on[0] + second * on[1] + third * on[2]
    far, near, _ = (clock.real(x * np.exp(-1j * x) * term) for term in polar_terms(x))
    magnetic = far * on[0] + near * on[1]

    panel = Panel(
        ("across the wire (wavelengths)", -reach, reach),
        ("along the wire (wavelengths)", -reach, reach),
        equal=True,
    )
    ticks = np.array([-1, 0, 1]) * (1 if reach > 1 else 0.5)
    panel.ax.set(xticks=ticks, yticks=ticks)
    panel.shade(r, magnetic, np.sin, "$rH$ now / its peak far away")
    panel.field_lines(r, stream, lambda theta: np.sin(theta) ** 2, LEVELS)
    panel.ax.plot(
        [0, 0], [-0.03 * reach, 0.03 * reach], "k", lw=3, label="dipole", zorder=5
    )
    return panel


def wave_explorer(switches: bool = True) -> Explorer:
    """The animation. With `switches`, each of the three terms can be turned off."""
    clock, toggles = Clock(start=160), [Toggle(term) for term in TERMS if switches]
    return Explorer(
        wave_panel(clock, toggles or [1, 1, 1]),
        controls=[clock, *toggles],
        alt="Electric field lines swell from a dipole, pinch off into closed loops and travel "
        "outward, together with shells of magnetic field.",
    )
