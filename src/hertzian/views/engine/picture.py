"""Still pictures: one PNG in a notebook, and panels that wrap on a web page."""

import base64
import html
import io
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from PIL import Image

from hertzian.translation.words import Label, shown
from hertzian.views.engine import lettering
from hertzian.views.engine.browser import Bundle, building_site
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.signals import State


def png(image: Image.Image, clear: bool = False, colors: int = 0) -> str:
    """Base64 of the image, cut to a palette to keep notebooks and pages small.

    With `clear` it is ink on glass: the same over white, and as transparent as that allows.
    """
    # Median cut keeps broad shading smooth; maximum coverage keeps thin lines their colour.
    shaded = image.info.get("shaded")
    method = Image.Quantize.MEDIANCUT if shaded else Image.Quantize.MAXCOVERAGE
    small = image.quantize(
        colors or (256 if shaded else 128), method, dither=Image.Dither.NONE
    )
    buffer = io.BytesIO()
    if clear:
        ink = 255 - np.reshape(small.getpalette() or [], (-1, 3))
        cover = ink.max(axis=1, keepdims=True)
        palette = np.c_[255 - 255 * ink // np.maximum(cover, 1), cover]
        small.putpalette(palette.astype(np.uint8).tobytes(), "RGBA")
    small.save(buffer, "png")
    return base64.b64encode(buffer.getvalue()).decode()


def still(alt: str, images: Iterable[tuple[str, int, int]]) -> str:
    """HTML for pictures side by side. Each is a `png`, with the size at which to show it."""
    tags = "".join(
        f'<img alt="" width="{width}" height="{height}" '
        f'style="aspect-ratio: {width} / {height}" src="data:image/png;base64,{data}">'
        for data, width, height in images
    )
    return f'<div class="hz-panels" role="img" aria-label="{html.escape(alt)}">{tags}</div>'


class Picture:
    """Panels side by side. `alt` describes them to a reader who cannot see them."""

    def __init__(self, *panels: Panel, alt: str) -> None:
        if not panels:
            raise ValueError("panels must hold at least one Panel")
        self.panels, self.alt = panels, alt

    @property
    def state(self) -> State:
        return {}

    @property
    def footer(self) -> str:
        return ""

    def labels(self) -> Iterator[Label]:
        """The words that it can show. Ask before it is drawn in another language."""
        for panel in self.panels:
            yield from panel.labels()
        yield self.alt, "alt text"

    def _stills(self) -> list[Image.Image]:
        return [panel.image(self.state) for panel in self.laid_out]

    @cached_property
    def laid_out(self) -> tuple[Panel, ...]:
        for panel in self.panels:
            panel.lay_out(len(self.panels) == 1, shrink=0.7 if len(self.panels) > 2 else 1)
        return self.panels

    def image(self) -> Image.Image:
        """All the panels in one image, over the footer."""
        images = self._stills()
        width, height = sum(one.width for one in images), max(one.height for one in images)
        lines = lettering.wrapped(self.footer, width // 14)
        sheet = Image.new("RGB", (width, height + 36 * len(lines)), "white")
        sheet.info["shaded"] = any(one.info["shaded"] for one in images)
        for index, one in enumerate(images):
            sheet.paste(one, (sum(before.width for before in images[:index]), 0))
        for index, line in enumerate(lines):
            lettering.write(sheet, 20, height + 36 * index, line, "#555555")
        return sheet

    def html(self) -> str:
        images = [(png(one), one.width // 2, one.height // 2) for one in self._stills()]
        return still(shown(self.alt), images)

    def __repr__(self) -> str:
        return f"{shown(self.alt)} {self.footer}".strip()

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        if building_site():
            return {"text/html": self.html()}, {}
        image = self.image()
        about = {"width": image.width // 2, "alt": shown(self.alt)}
        return {"image/png": png(image)}, {"image/png": about}
