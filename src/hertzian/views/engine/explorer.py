"""A picture that the reader can move."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from html import escape
from typing import Any

from PIL import Image

from hertzian.translation.words import Label, phrase, shown
from hertzian.views.engine.browser import (
    Bundle,
    ContourView,
    View,
    building_site,
    embed,
    vocabulary,
)
from hertzian.views.engine.controls import Control, Coordinate, Probe
from hertzian.views.engine.maps import Contours
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.picture import Picture, png
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Signal, Spec, State

Notice = tuple[Signal, str]  # a condition, and what to tell the reader while it holds


class Explorer(Picture):
    """Panels, controls and readouts: live in Jupyter and on the site, and a still elsewhere.

    While the condition of one of `refusals` holds, or is NaN, the first such reason stands in
    place of every result. `cautions` are shown beside the results. With `headline` it is a
    calculator: the controls come first, and the first readout stands out as the answer.
    """

    def __init__(
        self,
        *panels: Panel,
        controls: Sequence[Control | Probe],
        readouts: Sequence[Readout] = (),
        refusals: Sequence[Notice] = (),
        cautions: Sequence[Notice] = (),
        alt: str,
        headline: bool = False,
    ) -> None:
        super().__init__(*panels, alt=alt)
        self.headline = headline
        groups = [one.controls if isinstance(one, Probe) else [one] for one in controls]
        self.controls: list[Control] = [control for group in groups for control in group]
        self.readouts, self.refusals, self.cautions = readouts, refusals, cautions
        self.layers = [layer for panel in panels for layer in panel.layers]
        self.shown = [signal for layer in self.layers for signal in layer.signals]
        self.shown += [readout.signal for readout in readouts]
        self.shown += [condition for condition, _ in [*refusals, *cautions]]
        seen: set[Signal] = set()
        self.signals = [signal for one in self.shown for signal in one.walk(seen)]
        used = {signal for signal in self.signals if isinstance(signal, Control)}
        if odd := sorted(control.label for control in used ^ set(self.controls)):
            raise ValueError(f"controls must be exactly those that are used; see {odd}")
        if len(self.state) != len(self.controls):
            raise ValueError("controls must have different labels")

    @property
    def state(self) -> State:
        """The positions at which the controls open."""
        return {control.label: control.start for control in self.controls}

    def refusal(self, state: State) -> str:
        """Why there are no results at `state`; empty if there are."""
        holding = (why for test, why in self.refusals if test.value(state)[0] != 0)
        return shown(next(holding, ""))

    def notice(self, state: State) -> str:
        cautions = (why for test, why in self.cautions if test.value(state)[0] != 0)
        return self.refusal(state) or " ".join(map(shown, cautions))

    def texts(self, state: State) -> list[str]:
        """What the readouts show at `state`."""
        return ["—" if self.refusal(state) else one.text(state) for one in self.readouts]

    def labels(self) -> Iterator[Label]:
        yield from (label for control in self.controls for label in control.labels())
        yield from (label for readout in self.readouts for label in readout.labels())
        yield from super().labels()
        yield from ((why, "refusal") for _, why in self.refusals)
        yield from ((why, "caution") for _, why in self.cautions)

    def _opening(self) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
        """The label and the text of each setting, and of each result."""
        forms = [c for c in self.controls if not isinstance(c, Coordinate)]
        settings = [
            (shown(c.label), c.text(c.start)) for c in forms if not c.ignored(self.state)
        ]
        labels = [shown(readout.label) for readout in self.readouts]
        return settings, list(zip(labels, self.texts(self.state), strict=True))

    @property
    def footer(self) -> str:
        pairs = [pair for part in self._opening() for pair in part]
        parts = [
            phrase("{label}: {value}", label=label, value=text) for label, text in pairs
        ]
        listed = phrase("{settings}.", settings=phrase("; ").join(parts)) * bool(parts)
        return f"{listed} {self.notice(self.state)}".strip()

    def _stills(self) -> list[Image.Image]:
        state = None if self.refusal(self.state) else self.state
        return [panel.image(state) for panel in self.laid_out]

    @cached_property
    def widget(self) -> View:
        """The ipywidget, to place in a layout or to drive from Python."""
        spec = self.spec()
        return (ContourView if spec["contours"] else View)(spec=spec, state=self.state)

    def spec(self) -> Spec:
        """What the browser needs. The site sends the part under "tables" only when it is seen."""
        numbers = {signal: index for index, signal in enumerate(self.signals)}

        def refer(signals: Sequence[Signal]) -> Spec:
            return {"inputs": [numbers[signal] for signal in signals]}

        def drawing(panel: Panel) -> Spec:
            layers = [layer.spec() | refer(layer.signals) for layer in panel.layers]
            return {"frame": png(panel.image(), clear=True), "layers": layers}

        drawings = [drawing(panel) for panel in self.laid_out]
        return {
            "kind": "explorer",
            "alt": shown(self.alt),
            "headline": self.headline,
            **vocabulary(text for one in self.controls for text, _ in one.labels()),
            "contours": any(isinstance(layer, Contours) for layer in self.layers),
            "controls": [control.form() for control in self.controls],
            "panels": [panel.geometry() for panel in self.laid_out],
            "readouts": [r.spec() | refer([r.signal]) for r in self.readouts],
            "refusals": [(numbers[test], shown(why)) for test, why in self.refusals],
            "cautions": [(numbers[test], shown(why)) for test, why in self.cautions],
            "opening": {"texts": self.texts(self.state), "notice": self.notice(self.state)},
            "tables": {
                "signals": [
                    signal.spec() | refer(signal.inputs) for signal in self.signals
                ],
                "panels": drawings,
            },
        }

    def html(self) -> str:
        """Where no script runs, and in print, the settings are a table under the still."""
        rows = ""
        for part, tag in zip(self._opening(), ["td", 'td class="hz-result"'], strict=True):
            cells = [f"<th>{escape(name)}</th><{tag}>{escape(x)}</td>" for name, x in part]
            pairs = ("".join(cells[i : i + 2]) for i in range(0, len(cells), 2))
            rows += "".join(f"<tr>{pair}</tr>" for pair in pairs)
        still = super().html() + (rows and f'<table class="hz-footer">{rows}</table>')
        if notice := self.notice(self.state):
            still += f'<p class="hz-footer">{escape(notice)}</p>'
        return embed(self.spec(), self.state, still)

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        data, about = super()._repr_mimebundle_()
        live, more = ({}, {}) if building_site() else self.widget.bundle()
        return data | live, about | more
