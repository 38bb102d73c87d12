"""Figures and widgets. One definition serves JupyterLab, the static site and print."""

from hertzian.views.engine.answer import Answer, keep_secret
from hertzian.views.engine.controls import (
    Choice,
    Clock,
    Number,
    Probe,
    Slider,
    Timer,
    Toggle,
)
from hertzian.views.engine.explorer import Explorer
from hertzian.views.engine.grids import Grid, PolarGrid
from hertzian.views.engine.interpolation import Interpolate, Lookup
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.picture import Picture
from hertzian.views.engine.readout import Readout
from hertzian.views.engine.signals import Table, join, maximum, minimum, outer, where
from hertzian.views.engine.space import Space
from hertzian.views.engine.style import use_style
from hertzian.views.engine.trial import Trial
from hertzian.views.sitemap import SiteMap
from hertzian.views.wave import wave_explorer

__all__ = [
    "Answer",
    "Choice",
    "Clock",
    "Explorer",
    "Grid",
    "Interpolate",
    "Lookup",
    "Number",
    "Panel",
    "Picture",
    "PolarGrid",
    "Probe",
    "Readout",
    "SiteMap",
    "Slider",
    "Space",
    "Table",
    "Timer",
    "Toggle",
    "Trial",
    "join",
    "keep_secret",
    "maximum",
    "minimum",
    "outer",
    "use_style",
    "wave_explorer",
    "where",
]
