"""A keep-out region with its maps, to show in a notebook or to save."""

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self

from matplotlib.figure import Figure
from PIL import Image

from hertzian.physics import checks
from hertzian.physics.antenna import Antenna
from hertzian.physics.keepout.region import Extent, locate
from hertzian.printing import progress, up
from hertzian.translation.words import phrase
from hertzian.views.engine.browser import Bundle, building_site
from hertzian.views.engine.picture import png, still
from hertzian.views.survey import FIELDS, Region, regions_of, survey_figure

LONG = 1200  # wires from which the work is long enough to report on


@dataclass(frozen=True, repr=False)
class Survey:
    """What `survey` gives."""

    electric: Extent | None
    """Where E exceeds its limit, as from `keep_out`."""
    magnetic: Extent | None
    """Where H exceeds its limit."""
    figure: Figure
    """The maps, as a Matplotlib figure."""
    summary: str
    """The distances in words, rounded up."""

    @classmethod
    def of(
        cls,
        source: Antenna,
        e_limit: float | None,
        h_limit: float | None,
        below: float | None,
        title: str,
        doubts: Sequence[str],
    ) -> Self:
        with progress(len(source.wires) >= LONG) as report:
            report("Step 1 of 2: finding the region")
            with warnings.catch_warnings(record=True, action="always") as caught:
                found, places = locate(source, e_limit, h_limit, below)
            below = None if below is None else checks.one("below", below, "m")
            limits = [
                None if given is None else checks.one("limit", given, unit)
                for given, (_, unit, _) in zip((e_limit, h_limit), FIELDS, strict=True)
            ]
            regions = regions_of(found, places, limits)
            doubts = [*doubts, *(str(one.message) for one in caught)]
            report("Step 2 of 2: drawing the maps")
            figure = survey_figure(source, regions, title, doubts, below)
        for one in caught:
            warnings.warn(one.message, stacklevel=3)
        sentences = [_in_words(region, below) for region in regions]
        if below is not None:
            sentences.append(
                phrase("Nothing above z = {height:g} m was surveyed.", height=below)
            )
        return cls(*found, figure, "\n".join(sentences))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the maps to a file, such as a .png, .svg or .pdf."""
        write(self.figure, Path(path))

    def __repr__(self) -> str:
        return self.summary

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        self.figure.savefig(buffer := io.BytesIO(), format="png", dpi=100)
        image = Image.open(buffer).convert("RGB")
        image.info["shaded"] = True
        data, alt = (
            png(image, colors=40),
            phrase("Side and plan maps. {summary}", summary=" ".join(self.summary.split())),
        )
        width, height = (round(size * 0.8) for size in image.size)
        if building_site():
            return {"text/html": still(alt, [(data, width, height)])}, {}
        return {"image/png": data}, {"image/png": {"width": width, "alt": alt}}


def _in_words(region: Region, below: float | None) -> str:
    """What was found, with no claim for any point higher than `below`."""
    symbol, unit, _ = FIELDS[region.field]
    found = {"field": symbol, "limit": f"{region.limit:g} {unit}"}
    if not region.reach:
        text = phrase("{field} is above {limit} nowhere outside the metal.", **found)
    elif below is not None and region.top >= below:
        text = phrase(
            "{field} is above {limit} out to {reach} m from the z axis. "
            "The region reaches that height, and may go higher.",
            **found,
            reach=up(region.reach),
        )
    else:
        text = phrase(
            "{field} is above {limit} out to {reach} m from the z axis, and up to z = {top} m.",
            **found,
            reach=up(region.reach),
            top=up(region.top),
        )
    return (
        text
        if below is None
        else phrase("Up to z = {height:g} m, {text}", height=below, text=text)
    )


def write(figure: Figure, path: Path) -> None:
    """A picture that is already there stays whole until the new one is complete."""
    if not path.suffix:
        raise ValueError(f"{path} must end in the kind of picture, such as .png")
    if not (home := path.resolve().parent).is_dir():
        raise ValueError(f"there is no folder {path.parent}")
    with TemporaryDirectory(dir=home) as folder:
        figure.savefig(draft := Path(folder, f"draft{path.suffix}"), dpi=130)
        draft.replace(path.resolve())
