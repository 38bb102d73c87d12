"""A machine in three dimensions: as it was drawn, or coloured by its current."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from hertzian.physics.checks import Array
from hertzian.physics.solver.geometry import bounds, norm
from hertzian.physics.solver.machine import Machine
from hertzian.physics.solver.parts import Body, Box, Feed, Lead, Load, Part, Port
from hertzian.printing import hertz
from hertzian.translation.words import phrase
from hertzian.views.engine.explorer import Explorer
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, as_signal
from hertzian.views.engine.space import Space

# The most current that each ink stands for, over the greatest on the machine.
BANDS = {"guide": 0.01, "trickle": 0.1, "flow": 1 / 3, "magnetic": 2 / 3, "flood": 1}
BREAK = np.full((1, 3), np.nan)


class Scene:
    """A `Space` that is centred on the parts, with the floor or the axes, and the solid faces."""

    def __init__(self, parts: Sequence[Part], ground: bool) -> None:
        if not parts:
            raise ValueError("there are no parts to draw")
        points = np.concatenate([_extremes(part) for part in parts])
        points = np.r_[points, points * [1, 1, not ground]]
        low, high = points.min(axis=0), points.max(axis=0)
        self.parts, self.middle = parts, (low + high) / 2
        size = float(norm(points - self.middle).max()) or 1.0
        self.size, self.space = size, Space(1.5 * size, turn=-24, tilt=20, tall=0.8)
        decade = 10 ** np.floor(np.log10(size / 3))
        step = max(x * decade for x in (1, 2, 5) if x * decade <= size / 2.999)
        if ground:
            edges = np.c_[np.floor(low / step - 0.3), np.ceil(high / step + 0.3)][:2]
            xs, ys = (step * np.arange(a, b + 1) for a, b in edges)
            lines = [[(x, y, 0) for y in ys[[0, -1]]] for x in xs]
            lines += [[(x, y, 0) for x in xs[[0, -1]]] for y in ys]
            label = phrase("floor, in {side:g} m squares", side=step)
            self.lines(np.array(lines), label, "guide", 0.6, 0.45)
            leads = [part for part in parts if isinstance(part, Lead)]
            self.lines(
                (_extremes(lead) * [1, 1, 0] for lead in leads), "", "guide", 1.6, 0.3
            )
        arm = size / 4 if ground else step
        for name, way in zip("xyz", np.eye(3), strict=True):  # they keep to the lower left
            across, up = self.flat(self.middle + np.outer([0, arm, arm + size / 12], way))
            across, up = across - 1.15 * size, up - 0.85 * size
            label = phrase("axes, {length:g} m long", length=step) * (
                name == "z" and not ground
            )
            self.space.line(across[[0, 1]], up[[0, 1]], label, "guide", width=1)
            self.space.text(across[2], up[2], name, "guide")
        for body in (part for part in parts if isinstance(part, Body)):
            for face in _faces(body):
                self.space.fill(*self.flat(face), opacity=0.12)

    def flat(self, points: Array) -> tuple[Signal, Signal]:
        return self.space.project(*(points - self.middle).T)[:2]

    def lines(
        self, paths: Iterable[Array], label: str, ink: str, width: float, opacity: float = 1
    ) -> None:
        rows: list[Array] = []
        for path in paths:
            follows = rows and (rows[-1][-1] == path[0]).all()
            rows += [path[1:]] if follows else [BREAK, path]
        if rows:
            self.space.line(
                *self.flat(np.concatenate(rows[1:])), label, ink, "-", width, opacity
            )

    def finish(self, alt: str, readouts: Sequence[Readout] = ()) -> Explorer:
        for kind, ink, width in [(Load, "radiation", 3), (Feed, "electric", 1.9)]:
            if places := [_extremes(part) for part in self.parts if isinstance(part, kind)]:
                at = self.flat(np.concatenate(places))
                self.space.line(*at, kind.__name__.lower(), ink, "o", width)
        return Explorer(
            self.space, controls=self.space.controls, readouts=readouts, alt=alt
        )


def drawn(parts: Sequence[Part], ground: bool) -> Explorer:
    scene = Scene(parts, ground)
    faces = [face for part in parts if isinstance(part, Body) for face in _faces(part)]
    scene.lines(faces, "", "guide", 0.9)
    scene.lines(
        (_extremes(part) for part in parts if isinstance(part, Lead)), "", "exact", 2
    )
    return scene.finish(
        phrase("A model of {parts}, not yet solved.", parts=_counted(parts))
    )


def solved(machine: Machine) -> Explorer:
    scene, (mesh, charging, circulating, _) = (
        Scene(machine.parts, bool(machine.ground)),
        machine.found,
    )
    amperes = abs(machine.gain * (charging.mean(axis=1) + circulating))
    greatest = abs(machine.gain * (charging + circulating[:, None])).max()
    band = np.searchsorted(list(BANDS.values())[:-1], amperes / greatest)
    ends, lead = mesh.ends, np.arange(len(amperes)) < mesh.leads
    for i, ink in enumerate(BANDS):
        scene.lines(ends[~lead & (band == i)], "", ink, 0.6, 0.45 if ink == "guide" else 1)
    edges = [_amperes(share * greatest) for share in (0, *BANDS.values())]
    for i, ink in enumerate(BANDS):
        if (band == i).any():
            label = phrase("{low} to {high} A", low=edges[i], high=edges[i + 1])
            scene.space.line([], [], label, ink, width=2)
        scene.lines(ends[lead & (band == i)], "", ink, 1.2 + 0.2 * i)
    volts, current = abs(machine.voltage()), abs(machine.current())
    figures = [("Feed", volts, "V peak"), ("Its current", current, "A peak")]
    return scene.finish(
        phrase(
            "A model of {parts} at {frequency}, coloured by its peak current.",
            parts=_counted(machine.parts),
            frequency=hertz(machine.frequency),
        ),
        [Readout(label, as_signal(value), unit) for label, value, unit in figures],
    )


def _amperes(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def _extremes(part: Part) -> Array:
    if isinstance(part, Lead):
        return np.array(part.points)
    return np.array([part.at]) if isinstance(part, Port) else np.concatenate(_faces(part))


def _faces(body: Body) -> list[Array]:
    """Closed outlines: a box's faces, or the circles of a disc."""
    limits = bounds(body)
    if isinstance(body, Box):
        square = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])
        picks = [np.insert(square, a, side, axis=1) for a in range(3) for side in (0, 1)]
        return [limits[pick, [0, 1, 2]] for pick in picks]
    circle = np.exp(2j * np.pi * np.arange(37) / 36)
    rim = body.core[1] + body.rounding * np.exp(1j * np.radians([-70, 0, 70]))
    return [
        np.c_[at.real * circle.real, at.real * circle.imag, 37 * [at.imag]] for at in rim
    ]


def _counted(parts: Sequence[Part]) -> str:
    names = {
        "Lead": (phrase("lead"), phrase("leads")),
        "Box": (phrase("box"), phrase("boxes")),
        "Disc": (phrase("disc"), phrase("discs")),
        "Feed": (phrase("feed"), phrase("feeds")),
        "Load": (phrase("load"), phrase("loads")),
    }
    counts = Counter(type(part).__name__ for part in parts)
    return phrase(", ").join(
        phrase("{count} {parts}", count=n, parts=names.get(kind, [kind, kind])[n > 1])
        for kind, n in counts.items()
    )
