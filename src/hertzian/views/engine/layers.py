"""What a panel draws. Each layer has a Matplotlib form here and a canvas form in `js/`."""

from dataclasses import dataclass
from typing import Any, Protocol, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D, ScaledTranslation

from hertzian.translation.words import shown
from hertzian.views.engine.controls import Probe, Slider
from hertzian.views.engine.lettering import equip
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, Spec, State
from hertzian.views.engine.style import DASHES, INK


class Layer(Protocol):
    @property
    def signals(self) -> tuple[Signal, ...]: ...

    def draw(self, ax: Axes, state: State) -> None: ...

    def spec(self) -> Spec: ...


def rows(layer: Layer, state: State) -> Any:
    return np.broadcast_arrays(*(signal.value(state) for signal in layer.signals))


@dataclass(frozen=True)
class Line:
    """A curve. Its style is a key of DASHES, "o" for dots or "->" for an arrow."""

    signals: tuple[Signal, Signal]
    ink: str
    style: str
    width: float
    opacity: float = 1

    def properties(self) -> dict[str, Any]:
        ink = {"color": INK[self.ink], "alpha": self.opacity}
        if self.style == "o":
            return ink | {"ls": "", "marker": "o", "ms": 3.5 * self.width}
        return ink | {"lw": self.width, "ls": (0, DASHES.get(self.style, ()))}

    def draw(self, ax: Axes, state: State) -> None:
        x, y = rows(self, state)
        if self.style == "->":
            head = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 14}
            ax.annotate("", (x[1], y[1]), (x[0], y[0]), arrowprops=head | self.properties())
        else:
            ax.plot(x, y, **self.properties())

    def spec(self) -> Spec:
        look = {"color": INK[self.ink], "style": self.style, "width": self.width}
        dashes = DASHES.get(self.style, ())
        return {"kind": "line", "dashes": dashes, "opacity": self.opacity, **look}


@dataclass(frozen=True)
class Fill:
    """Filled polygons, with a NaN between one and the next."""

    signals: tuple[Signal, Signal]
    ink: str
    opacity: float

    def draw(self, ax: Axes, state: State) -> None:
        look: Spec = {"color": INK[self.ink], "alpha": self.opacity, "lw": 0}
        ax.fill(*rows(self, state), **look)

    def spec(self) -> Spec:
        return {"kind": "fill", "color": INK[self.ink], "opacity": self.opacity}


@dataclass(frozen=True)
class Arrows:
    """Arrows (u, v) centred on the points (x, y)."""

    signals: tuple[Signal, Signal, Signal, Signal]
    ink: str
    width: float

    def draw(self, ax: Axes, state: State) -> None:
        x, y, u, v = rows(self, state)
        scale: Spec = {"angles": "xy", "scale_units": "xy", "scale": 1, "pivot": "mid"}
        size: Spec = {"units": "inches", "width": self.width / 72, "minlength": 0}
        head: Spec = {"headwidth": 3.6, "headlength": 4, "headaxislength": 4}
        ax.quiver(x, y, u, v, color=INK[self.ink], **scale, **size, **head)

    def spec(self) -> Spec:
        return {"kind": "arrows", "color": INK[self.ink], "width": self.width}


@dataclass(frozen=True)
class Text:
    """Words or mathematics centred on a point. They travel as outlines, and so need no font."""

    signals: tuple[Signal, Signal]
    text: str
    ink: str
    size: float

    def outline(self) -> Path:
        text = shown(self.text)
        font = equip(FontProperties(math_fontfamily="cm"), text)
        path = TextPath((0, 0), text, self.size, font)
        points = np.asarray(path.vertices)
        inked = points[path.codes != Path.CLOSEPOLY]
        return Path(points - (inked.min(axis=0) + inked.max(axis=0)) / 2, path.codes)

    def draw(self, ax: Axes, state: State) -> None:
        points = Affine2D().scale(ax.figure.dpi / 72)
        for x, y in zip(*rows(self, state), strict=True):
            if np.isfinite(x + y):
                place = points + ScaledTranslation(x, y, cast(Any, ax.transData))
                ax.add_artist(
                    PathPatch(self.outline(), fc=INK[self.ink], lw=0, transform=place)
                )

    def spec(self) -> Spec:
        letters = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}
        path = "".join(
            letters[code] + " ".join(f"{v:.2f}" for v in points) if code in letters else "Z"
            for points, code in self.outline().iter_segments(simplify=False)
        )
        return {"kind": "text", "path": path, "color": INK[self.ink]}


@dataclass(frozen=True)
class Tag:
    """A readout's value, centred on a point."""

    signals: tuple[Signal, Signal, Signal]
    readout: Readout
    ink: str

    def draw(self, ax: Axes, state: State) -> None:
        x, y, value = (row[0] for row in rows(self, state))
        if np.isfinite(x + y + value):
            look: Spec = {"ha": "center", "va": "center", "size": 10, "clip_on": True}
            ax.text(x, y, self.readout.text(state), color=INK[self.ink], **look)

    def spec(self) -> Spec:
        return {"kind": "tag", "readout": self.readout.spec(), "color": INK[self.ink]}


@dataclass(frozen=True)
class Handle:
    """The ring by which a probe is dragged."""

    probe: Probe

    @property
    def signals(self) -> tuple[Signal, Signal]:
        return self.probe.x, self.probe.y

    def draw(self, ax: Axes, state: State) -> None:
        for size, face in [(15, "none"), (2.5, INK["exact"])]:
            ax.plot(*rows(self, state), "o", ms=size, mfc=face, mec=INK["exact"], mew=1.5)

    def spec(self) -> Spec:
        moves = [control.label for control in self.probe.controls]
        return {
            "kind": "handle",
            "label": shown(self.probe.label),
            "moves": moves,
            "color": INK["exact"],
        }


@dataclass(frozen=True)
class Turntable:
    """Draws nothing, and lets a drag across the panel move two sliders."""

    signals: tuple[Slider, Slider]

    def draw(self, ax: Axes, state: State) -> None:
        pass

    def spec(self) -> Spec:
        return {"kind": "turntable", "moves": [slider.label for slider in self.signals]}
