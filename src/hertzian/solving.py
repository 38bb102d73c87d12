"""`solve` as a reader meets it: the mesh is chosen and checked, and the result shows itself."""

import warnings
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import Array
from hertzian.physics.constants import C
from hertzian.physics.results import CartesianFields
from hertzian.physics.solver import doubts
from hertzian.physics.solver.currents import find
from hertzian.physics.solver.layout import Layout, lay_out
from hertzian.physics.solver.machine import Drive, Machine
from hertzian.physics.solver.mesh import Mesh, TooLarge, mesh
from hertzian.physics.solver.parts import Feed, Part, listed
from hertzian.physics.solver.trials import Trials
from hertzian.printing import hertz, progress
from hertzian.translation.words import phrase

if TYPE_CHECKING:
    from hertzian.views import Explorer
    from hertzian.views.report import Survey

REFINED = 2500  # segments, past which the mesh is refined no further than it must be
LONG = 2000  # segments from which the work is long enough to report on


class Solution(Antenna):
    """What `solve` gives: an `Antenna`, which shows itself in a notebook.

    Voltages and currents are single complex peak phasors.

    >>> mast = [Lead([(0, 0, 0), (0, 0, 2)], diameter=0.01), Feed((0, 0, 0), 1000)]
    >>> s = solve(10e6, mast, ground=True).scaled(power=100)
    >>> print(f"{abs(s.current()):.0f} A at {abs(s.voltage()) / 1e3:.0f} kV")
    11 A at 7 kV
    """

    _machine: Machine
    _trials: Trials
    _doubts: tuple[str, ...]

    @property
    def parts(self) -> tuple[Part, ...]:
        """The parts, with each `Feed` at the voltage that it has in this solution."""
        return self._machine.parts

    @property
    def doubts(self) -> tuple[str, ...]:
        """The warnings that hold for this solution."""
        return self._doubts

    @property
    def impedance(self) -> complex:
        """Voltage over current at the first `Feed`, with any `Load` in the same gap, Ω.

        Any other feeds are running.
        """
        miss = self._trials.impedance_miss(self._machine)
        if miss > self._trials.tolerance:
            _warn([f"the impedance differs by {miss:.1%} between two meshes"])
        return self._machine.impedance

    @property
    def power(self) -> float:
        """The mean power that the feeds give, W. It is what is radiated and what the loads take."""
        return self._machine.power

    def current(self, at: Any = None) -> complex:
        """The peak current in A, in the order of the lead's points.

        Args:
            at: A `Feed`, a `Load`, or any point (x, y, z) on a `Lead`, m. By default, the
                first `Feed`.
        """
        return self._machine.current(at)

    def voltage(self, at: Any = None) -> complex:
        """The peak voltage in V that a `Feed` gives, or that a `Load` drops along its lead.

        Args:
            at: A `Feed` or a `Load`, or its point (x, y, z), m. By default, the first `Feed`.
        """
        return self._machine.voltage(at)

    def fields(self, points: ArrayLike, tolerance: float = 1e-6) -> CartesianFields:
        """Peak E (V/m) and B (T), each shaped as `points` is: (..., 3), in metres.

        `tolerance` is as for an `Antenna`. Inside a `Box` or a `Disc` there is no field.

        Warns:
            AccuracyWarning: Near a body, two meshes differ by over 10 % at some point.
        """
        flat = checks.vectors("points", points, "m").reshape(-1, 3)
        found = super().fields(points, tolerance)
        if tolerance < 1e-3:  # a rough map does not need the second opinion
            _warn(self._doubts_at(flat, np.ones((2, 1), bool)))
        return found

    def _fields(
        self, points: Array, tolerance: float, floors: Array
    ) -> tuple[Array, Array]:
        return self._machine._fields(points, tolerance, floors)

    def _doubts_at(self, points: Array, asked: Array) -> list[str]:
        return list(self._trials.doubts_at(self._machine, points, asked))

    def scaled(
        self,
        *,
        power: float | None = None,
        voltage: complex | None = None,
        current: complex | None = None,
        at: Any = None,
    ) -> "Solution":
        """The same machine at another mean power (W), or peak voltage (V) or current (A).

        They and `at` are given as for `solve`. Nothing is solved again.
        """
        if (drive := Drive.given(power, voltage, current, at)) is None:
            raise ValueError("give the power, or a voltage or a current")
        if isinstance(at, Feed) and at in self.parts:  # as it was before any scaling
            drive = drive._replace(at=self._machine.layout.parts[self.parts.index(at)])
        return _finished(self._machine, self._trials, drive, known=self.doubts)

    def __str__(self) -> str:
        volts, amperes = abs(self.voltage()), abs(self.current())
        text = {"frequency": hertz(self.frequency), "volts": volts, "amperes": amperes}
        return phrase(
            "{frequency}, {volts:.4g} V and {amperes:.4g} A peak at the feed", **text
        )

    def __repr__(self) -> str:
        return f"Solution at {self}"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return draw(self)._repr_mimebundle_(**options)


def solve(
    frequency: float,
    parts: Iterable[Part],
    ground: bool = False,
    *,
    power: float | None = None,
    voltage: complex | None = None,
    current: complex | None = None,
    at: Any = None,
    tolerance: float | None = 0.03,
) -> Solution:
    """Find the current on perfectly conducting metal in air. Metal that touches is joined.

    >>> mast = [Lead([(0, 0, 0), (0, 0, 2)], diameter=0.01), Feed((0, 0, 0), 1000)]
    >>> print(f"{solve(10e6, mast, ground=True).impedance.real:.1f} Ω")
    1.6 Ω

    Args:
        frequency: Hz.
        parts: `Lead`, `Box`, `Disc`, `Feed` and `Load` objects, in any order.
        ground: Whether a metal floor fills z < 0.
        power: If given, all the feeds are scaled together to give this mean power, W.
        voltage: Or to give this peak voltage at `at`, V.
        current: Or to give this peak current at `at`, A.
        at: A `Feed` or a `Load`, or its point (x, y, z), m. By default, the first `Feed`.
        tolerance: The mesh is refined until two meshes agree within this fraction, on the
            fields round the machine and on the impedance. None takes one mesh on trust.

    Raises:
        ValueError: The parts cannot be built as given, or need over 5,000 segments.

    Warns:
        AccuracyWarning: The meshes do not agree, or the model is in doubt. It says why.
    """
    frequency = checks.one_positive("frequency", frequency, "Hz")
    drive = Drive.given(power, voltage, current, at)
    if tolerance is not None:
        tolerance = checks.fraction("tolerance", tolerance)
    layout = lay_out(listed(parts), checks.boolean("ground", ground))
    meshes = _meshes(layout, frequency)
    first, second = next(meshes), next(meshes)
    known = tuple(doubts.of_layout(layout, frequency))
    _warn(found := list(known))  # before the long work
    if tolerance is None:
        best, level, trials = _on(layout, second, frequency), 1, Trials()
    else:
        rough = _on(layout, first, frequency)
        rough.factor(drive)  # a wrong `at` is refused before the long work
        best, level = _on(layout, second, frequency), 1
        trials = Trials.of(rough, tolerance)
        while trials.mesh_miss(best, drive).max() > tolerance:
            if (finer := next(meshes, None)) is None:
                break
            trials = trials._replace(coarse=best)
            best, level = _on(layout, finer, frequency), level + 1
        found += doubts.of_crowding(layout, rough.found, frequency)
    lasting = [*found, *doubts.of_gaps(layout, frequency, level)]
    return _finished(best, trials._replace(lasting=tuple(lasting)), drive, known)


def _meshes(layout: Layout, frequency: float) -> Iterator[Mesh]:
    """The first two, and then finer ones for as long as they are affordable."""
    yield mesh(layout, C / frequency, 0)
    yield (last := mesh(layout, C / frequency, 1))
    for level in range(2, 7):
        try:
            finer = mesh(layout, C / frequency, level)
        except TooLarge:
            return
        if not 1.2 * len(last.segments) < len(finer.segments) <= REFINED:
            return
        yield (last := finer)


def _on(layout: Layout, grid: Mesh, frequency: float) -> Machine:
    with progress((count := len(grid.segments)) >= LONG) as say:

        def report(done: float) -> None:
            step = (
                f"{10 * int(10 * done)}% of the matrix"
                if done < 1
                else "solving the matrix"
            )
            say(f"Finding the current on {count:,} segments: {step}")

        found = find(layout, grid, frequency, report)
    return Machine.of(frequency, layout, found)


def _finished(
    best: Machine, trials: Trials, drive: Drive | None, known: tuple[str, ...]
) -> Solution:
    """Scale it, and warn of each doubt that is not `known`."""
    gain = best.gain * best.factor(drive)
    found = (*trials.lasting, *trials.doubts(best, drive))
    _warn([text for text in found if text not in known], stacklevel=4)
    machine = Machine.of(best.frequency, best.layout, best.found, gain)
    solution = Solution(machine.frequency, machine.wires, machine.ground)
    vars(solution).update(
        _machine=machine, _trials=trials._replace(drive=drive), _doubts=found
    )
    return solution


def _warn(texts: list[str], stacklevel: int = 3) -> None:
    for text in texts:
        warnings.warn(text, checks.AccuracyWarning, stacklevel=stacklevel)


def draw(model: Solution | Iterable[Part], ground: bool = False) -> "Explorer":
    """A model in three dimensions, to turn in a notebook. `.image()` gives a still picture.

    >>> mast = [Lead([(0, 0, 0), (0, 0, 2)], diameter=0.01), Feed((0, 0, 0), 1000)]
    >>> picture = draw(mast, ground=True).image()

    Args:
        model: A list of parts, which need not be fit to solve; or a `Solution`, which is
            coloured by its current.
        ground: Whether to draw a floor under a list of parts.
    """
    from hertzian.views import machine

    if isinstance(model, Solution):
        return machine.solved(model._machine)
    return machine.drawn(listed(model), checks.boolean("ground", ground))


def survey(
    source: Antenna,
    e_limit: float | None = None,
    h_limit: float | None = None,
    below: float | None = None,
) -> "Survey":
    """`keep_out`, with the side and plan maps that `hertzian survey --plot` draws.

    The result shows itself in a notebook, has `keep_out`'s `electric` and `magnetic` in
    metres, and `.save("map.png")` writes it to a file.

    >>> mast = [Lead([(0, 0, 0), (0, 0, 2)], diameter=0.01), Feed((0, 0, 0), 1000)]
    >>> region = survey(solve(10e6, mast, ground=True), e_limit=28)
    >>> print(f"{region.electric.reach:.1f} m")
    1.8 m

    Args:
        source: A `Solution`, or any other `Antenna`.
        e_limit: RMS electric field, V/m.
        h_limit: RMS magnetic field, A/m. Either limit may be left out.
        below: Count only points up to this z, m.
    """
    from hertzian.views.report import Survey

    if isinstance(source, Solution):
        return Survey.of(source, e_limit, h_limit, below, str(source), source.doubts)
    if not isinstance(source, Antenna):
        raise ValueError(
            f"source must be what solve gives, or an Antenna; got {source!r:.40}"
        )
    return Survey.of(source, e_limit, h_limit, below, hertz(source.frequency), ())
