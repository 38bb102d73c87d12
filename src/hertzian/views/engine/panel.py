"""One set of axes. Matplotlib draws all that stands still; the layers are what moves."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, LogNorm, to_rgb
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import NullFormatter, NullLocator
from numpy.typing import ArrayLike
from PIL import Image, ImageChops

from hertzian.physics.checks import Array
from hertzian.translation.words import Label
from hertzian.views.engine.controls import Probe
from hertzian.views.engine.grids import Grid, PolarGrid
from hertzian.views.engine.layers import Arrows, Fill, Handle, Layer, Line, Tag, Text
from hertzian.views.engine.lettering import letter, texts
from hertzian.views.engine.maps import Contours, Heat
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, Spec, State, Value, as_signal, outer
from hertzian.views.engine.style import INK

DPI = 200  # pictures are shown at half this, so that they stay sharp on dense screens
ANGLES = np.linspace(0, np.pi / 2, 31)  # a separable map is tabulated on one quadrant
SHADES = {
    "error": ["#ffffff", "#fbe3a1", "#dd8f6b"],
    "magnetic": ["white", "#fdebdc", "#f5bd92"],
}
Axis = tuple[str, float, float]  # label, lower limit, upper limit


def known(ink: str) -> str:
    if ink not in INK:
        raise ValueError(f"ink must be one of {', '.join(INK)}; got {ink!r}")
    return ink


def shades(ink: str) -> LinearSegmentedColormap:
    """From white to a tint of an ink, pale enough for lines to show on it."""
    colors: Any = SHADES.get(ink) or [
        "white",
        0.5 + 0.5 * np.array(to_rgb(INK[known(ink)])),
    ]
    return LinearSegmentedColormap.from_list(ink, colors)


class Panel:
    """Axes with fixed limits. `log` names the logarithmic ones: "x", "y" or "xy".

    Methods take plain arrays or signals. Anything else can be drawn on `ax` directly.
    """

    def __init__(self, x: Axis, y: Axis, log: str = "", equal: bool = False) -> None:
        self.figure = Figure(layout="constrained", dpi=DPI, facecolor="white")
        self.canvas: Any = FigureCanvasAgg(self.figure)
        self.ax = self.figure.add_subplot()
        self.layers: list[Layer] = []
        self._frame = Image.Image()
        self._written: list[str] = []
        self.equal = equal
        self.ax.set(xscale="log" if "x" in log else "linear", xlabel=x[0], xlim=x[1:])
        self.ax.set(yscale="log" if "y" in log else "linear", ylabel=y[0], ylim=y[1:])
        self.ax.set_aspect("equal" if equal else "auto")
        self.ax.grid(not equal)
        for axis, (_, low, high) in [(self.ax.xaxis, x), (self.ax.yaxis, y)]:
            axis.set_minor_formatter(NullFormatter())
            if high > 2e4 * low:  # so many minor ticks would be a blur, and slow to draw
                axis.set_minor_locator(NullLocator())

    def line(
        self,
        x: Value,
        y: Value,
        label: str = "",
        ink: str = "exact",
        style: str = "-",
        width: float = 1.8,
        opacity: float = 1,
    ) -> None:
        """A curve, dots ("o") or an arrow ("->"), in one of the colours of `style.INK`."""
        line = Line((as_signal(x), as_signal(y)), known(ink), style, width, opacity)
        if label:
            self.ax.plot([], [], label=label, **line.properties())
        self._add(line, x, y)

    def fill(
        self, x: Value, y: Value, label: str = "", ink: str = "guide", opacity: float = 0.25
    ) -> None:
        """A filled polygon, or several with a NaN between them."""
        self._swatch(label, known(ink), opacity)
        self._add(Fill((as_signal(x), as_signal(y)), ink, opacity), x, y)

    def arrows(
        self,
        x: Value,
        y: Value,
        u: Value,
        v: Value,
        label: str = "",
        ink: str = "exact",
        width: float = 1.2,
    ) -> None:
        """An arrow (u, v) centred on each point (x, y), all in the units of the axes."""
        if label:
            self.ax.plot([], [], ">-", color=INK[known(ink)], lw=width, ms=4, label=label)
        parts = as_signal(x), as_signal(y), as_signal(u), as_signal(v)
        self._add(Arrows(parts, known(ink), width), x, y, u, v)

    def text(
        self, x: Value, y: Value, text: str, ink: str = "exact", size: float = 0
    ) -> None:
        """Words or $mathematics$, centred on a point that may move. A NaN hides them."""
        size = size or (15 if text.startswith("$") and text.endswith("$") else 10.5)
        self._written.append(text)
        self._add(Text((as_signal(x), as_signal(y)), text, known(ink), size), x, y)

    def tag(self, x: Value, y: Value, readout: Readout, ink: str = "exact") -> None:
        """A readout's value and unit, centred on a point."""
        parts = as_signal(x), as_signal(y), readout.signal
        self.layers.append(Tag(parts, readout, known(ink)))

    def handle(self, probe: Probe) -> None:
        """Let the reader drag `probe` on this panel."""
        self.layers.append(Handle(probe))

    def _add(self, layer: Layer, *values: Value | None) -> None:
        if any(isinstance(value, Signal) for value in values):
            self.layers.append(layer)
        else:
            layer.draw(self.ax, {})

    def _swatch(self, label: str, ink: str, opacity: float) -> None:
        if label:
            self.ax.fill([], [], fc=(INK[ink], opacity), ec=INK[ink], label=label)

    def vertical(
        self, x: Value, label: str = "", ink: str = "guide", style: str = "--"
    ) -> None:
        self.line(x, self.ax.get_ylim(), label, ink, style, width=1.2)

    def horizontal(
        self, y: Value, label: str = "", ink: str = "guide", style: str = ":"
    ) -> None:
        self.line(self.ax.get_xlim(), y, label, ink, style, width=1.2)

    def percent_map(
        self, x: ArrayLike, y: ArrayLike, percent: ArrayLike, label: str
    ) -> None:
        """A map of an error in percent, in bands from 0.01 % to 100 %."""
        levels = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100]
        look: Spec = {"cmap": shades("error"), "norm": LogNorm(), "extend": "both"}
        bands = self.ax.contourf(x, y, percent, levels, **look)
        self.figure.colorbar(bands, label=label, format="%g", ticks=levels[::2])
        self.ax.grid(False)

    def contours(
        self,
        grid: Grid,
        values: Value,
        levels: ArrayLike,
        label: str = "",
        ink: str = "electric",
        style: str = "-",
        width: float = 1.1,
        fill: float = 0,
        arrowed: ArrayLike = (),
        copies: Value | None = None,
    ) -> None:
        """The curves on which `values` equals each of `levels`.

        `fill` is the opacity of what lies above a level. The levels in `arrowed` get heads on
        the equator, which point up where the values rise outward. `copies` places the curves
        in other ways than the grid's mirrors: see `maps.Contours`.
        """
        placed = as_signal(values), as_signal(grid.copies() if copies is None else copies)
        drawn, heads = (
            tuple(np.ravel(v).astype(float).tolist()) for v in (levels, arrowed)
        )
        self._add(
            Contours(placed, grid, drawn, heads, known(ink), style, width, fill),
            values,
            copies,
        )
        if fill:
            self._swatch(label, ink, fill)
        else:
            self.line([], [], label, ink, style, width)

    def heat(
        self,
        grid: Grid,
        values: Value,
        low: float,
        high: float,
        label: str = "",
        ink: str = "error",
        log: bool = False,
    ) -> None:
        """`values` as a tint of `ink`, white at `low`. A label adds the colour bar."""
        layer = Heat((as_signal(values),), grid, shades(ink), low, high, log)
        self._add(layer, values)
        if label:
            look: Spec = {"extend": "max", "shrink": 0.6, "aspect": 25, "pad": 0.02}
            ticks = None if log else [low, (low + high) / 2, high]
            scale = ScalarMappable(layer.norm(), layer.colors)
            self.figure.colorbar(
                scale, ax=self.ax, label=label, ticks=ticks, format="%g", **look
            )

    def field_lines(
        self, radii: Array, radial: Signal, angular: Callable[[Array], Array], levels: Array
    ) -> None:
        """Contours of the stream function radial(r) · angular(θ), at ± each level."""
        grid, stream = PolarGrid(radii, ANGLES, "xy"), outer(angular(ANGLES), radial)
        drawn, arrowed = (np.r_[v, -v] for v in (levels, levels[:-2:2]))
        self.contours(grid, stream, drawn, "electric field lines", arrowed=arrowed)

    def shade(
        self, radii: Array, radial: Signal, angular: Callable[[Array], Array], label: str
    ) -> None:
        """The size of the magnetic quantity radial(r) · angular(θ), from 0 to 1."""
        size = outer(abs(angular(ANGLES)), abs(radial))
        self.heat(PolarGrid(radii, ANGLES, "xy"), size, 0, 1, label, ink="magnetic")

    def labels(self) -> Iterator[Label]:
        yield from ((text, "legend") for text in self.ax.get_legend_handles_labels()[1])
        named = {
            axis.label: "axis" for ax in self.figure.axes for axis in (ax.xaxis, ax.yaxis)
        }
        for one in texts(self.figure):
            yield one.get_text(), named.get(one, "in a picture")
        yield from ((text, "in a picture") for text in self._written)
        for layer in self.layers:
            if isinstance(layer, Tag):
                yield from layer.readout.labels()
            if isinstance(layer, Handle):
                yield layer.probe.label, "a point to drag"

    def lay_out(self, alone: bool, shrink: float = 1) -> None:
        """Fix the size, the legend and the margins. Panels that share a row are narrower."""
        width = 5.3 if alone else 3.9
        height = (4.8 if alone else 3.8) if self.equal else 3.8
        if not self.ax.axison:
            height = width * self.ax.get_data_ratio()
            height += 0.3 * bool(self.ax.get_legend_handles_labels()[1])
        self.figure.set_size_inches(shrink * width, shrink * height)
        handles, labels = self.ax.get_legend_handles_labels()
        letter(self.figure)
        for columns in range(min(len(labels), 4), 0, -1):
            self.figure.legends.clear()
            legend = self.figure.legend(
                handles, labels, loc="outside upper center", ncols=columns
            )
            letter(legend)
            if legend.get_window_extent().width < self.figure.bbox.width * 0.98:
                break
        ConstrainedLayoutEngine().execute(self.figure)
        self.figure.set_layout_engine("none")

    def image(self, state: State | None = None) -> Image.Image:
        """The picture at `state`; or, with no state, the frame that the browser draws under."""
        if self.figure.stale:
            self.canvas.draw()
            self._frame = self._pixels()
        image, fixed = self._frame.copy(), set(self.ax.get_children())
        if state is not None and self.layers:
            self.figure.draw_artist(self.figure.patch)
            for layer in self.layers:
                layer.draw(self.ax, state)
                for artist in [one for one in self.ax.get_children() if one not in fixed]:
                    self.ax.draw_artist(artist)
                    artist.remove()
            image = ImageChops.multiply(image, self._pixels())
        self.figure.stale = False  # the layers are gone again, so the frame still holds
        maps = [*self.ax.images, *(one for one in self.layers if isinstance(one, Heat))]
        image.info["shaded"] = bool(maps) or len(self.figure.axes) > 1
        return image

    def _pixels(self) -> Image.Image:
        return Image.fromarray(np.asarray(self.canvas.buffer_rgba())).convert("RGB")

    def geometry(self) -> Spec:
        """Where the axes are, in points from the top left, and what they span."""
        box, (width, height) = self.ax.get_position(), self.figure.get_size_inches() * 72
        spans: Sequence[Any] = [
            [*self.ax.get_xlim(), self.ax.get_xscale() == "log"],
            [*self.ax.get_ylim(), self.ax.get_yscale() == "log"],
        ]
        edges = [
            box.x0 * width,
            (1 - box.y1) * height,
            box.width * width,
            box.height * height,
        ]
        return {"size": [width, height], "box": edges, "spans": spans}
