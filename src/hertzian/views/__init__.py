"""Figures and widgets. One definition serves JupyterLab, the static site and print."""

from hertzian.views.answer import Answer
from hertzian.views.controls import Clock, Number, Slider, Toggle
from hertzian.views.explorer import Explorer
from hertzian.views.panel import Panel
from hertzian.views.picture import Picture
from hertzian.views.readout import Readout
from hertzian.views.signals import Lookup, Table
from hertzian.views.style import use_style
from hertzian.views.wave import wave_explorer

__all__ = [
    "Answer",
    "Clock",
    "Explorer",
    "Lookup",
    "Number",
    "Panel",
    "Picture",
    "Readout",
    "Slider",
    "Table",
    "Toggle",
    "use_style",
    "wave_explorer",
]
