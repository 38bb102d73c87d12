"""Where a field last crosses its limit, along each ray of a fan."""

from dataclasses import dataclass

import numpy as np

from hertzian.views.engine.signals import Signal, minimum, outer, where


@dataclass(frozen=True)
class Fan:
    """Each of `rays` has `steps` points. They start at `nearest`, and grow by `growth`."""

    rays: int
    steps: int
    nearest: Signal
    growth: float

    @property
    def distances(self) -> Signal:
        """Of every point, ray after ray."""
        return outer(
            np.ones(self.rays), self.nearest * self.growth ** np.arange(self.steps)
        )

    def edge(self, ratio: Signal) -> Signal:
        """The distance along each ray beyond which `ratio` is at most 1.

        `ratio` is a field divided by its limit, at every point. Between two points the field
        is taken as a power of distance. NaN counts as too strong.
        """
        too_strong = ~(ratio <= 1)
        last = (too_strong * np.tile(np.arange(self.steps), self.rays)).max(self.steps)
        index = minimum(last, self.steps - 2) + self.steps * np.arange(self.rays)
        inner, outside = ratio[index].log10(), ratio[index + 1].log10()
        part = where((inner > 0) & (outside <= 0), inner / (inner - outside), 0)
        return self.nearest * self.growth ** (last + where(inner.known, part, 1))
