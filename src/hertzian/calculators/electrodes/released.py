"""The form that readers' copies of chapter 12 ask for, as `hertzian.views.barrier`."""

from hertzian.calculators import boxes
from hertzian.calculators.electrodes.form import SIZES, build
from hertzian.calculators.electrodes.tables import KINDS
from hertzian.views.engine.controls import Choice, Number, Toggle
from hertzian.views.engine.explorer import Explorer


def keep_out_calculator() -> Explorer:
    """The electrode calculator with its sizes in cm, and a switch for static charge alone."""
    kind = Choice("Hardware", KINDS)
    sizes = [
        Number(
            label,
            round(100 * start),
            0 if "height" in label else 0.001,
            10_000,
            "cm",
            only=(kind, families),
        )
        for label, start, families in SIZES
    ]
    guard = Toggle("Allow for leads and floor")
    return build(kind, sizes, [size / 100 for size in sizes], boxes.megahertz(27.12), guard)
