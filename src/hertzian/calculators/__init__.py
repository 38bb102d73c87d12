"""The keep-out calculators. Each has its physics in `model`, and its boxes and map in `form`."""

from hertzian.calculators.bound.form import bound_calculator
from hertzian.calculators.coil.form import coil_calculator
from hertzian.calculators.electrodes.form import electrode_calculator

__all__ = ["bound_calculator", "coil_calculator", "electrode_calculator"]
