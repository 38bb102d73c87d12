"""Read a listing, and say what in it cannot be trusted."""

import os
import warnings
from pathlib import Path

import numpy as np

from hertzian.physics import checks, text
from hertzian.physics.antenna import Antenna
from hertzian.physics.nec import currents, deck, doubts, listing, runner

SIZE_LIMIT = 64_000_000  # bytes
EXAMPLES = Path(__file__).parents[2] / "listings"


class Model:
    """One solution of a listing. It costs nothing until it is built."""

    def __init__(self, path: str, solution: listing.Solution, ran: bool = False) -> None:
        self.path, self.solution, self.ran = path, solution, ran  # ran: it came as a deck
        self.frequency, self.sources = solution.frequency, len(solution.sources)
        self.power = max(solution.power.get("INPUT POWER", 0), 0) or None  # W

    @property
    def voltage(self) -> float | None:
        """Peak voltage at the feed, if there is exactly one."""
        if self.sources != 1:
            return None
        ((segment, (volts, amperes)),) = self.solution.sources.items()
        if not self._stubs()[segment]:
            return abs(volts) or None
        # 4nec2's current source is a gyrator of 1 S, which draws the feed's volts as amperes.
        feeds = [abs(v) for i, (v, _) in self.solution.ports.items() if i != segment]
        return next((v for v in feeds if abs(v - abs(amperes)) < 0.01 * v), None)

    def build(self, scale: float = 1.0) -> tuple[Antenna, list[str]]:
        """The antenna with its currents times `scale`, and the reasons to doubt it."""
        scale, kept = checks.one_positive("scale", scale, ""), ~self._stubs()
        try:
            wires = np.array(currents.rebuild(self.solution, scale))[kept]
            antenna = Antenna(self.frequency, wires.tolist(), self.solution.floor.ground)
        except ValueError as error:
            raise ValueError(f"{self.path}: {error}") from None
        return antenna, list(doubts.find(self.solution, antenna, kept, scale))

    def _stubs(self) -> checks.Array:
        """The segments that only hold one end of a network: tiny, remote, and all but dead."""
        segments, part = self.solution.segments, currents.parts(self.solution)
        lengths, centres = segments[:, 4], segments[:, 1:4]
        moments = np.bincount(part, lengths * self.solution.currents[:, 7])
        tiny = np.bincount(part, lengths) < self.solution.wavelength / 100
        joined = np.isin(part, part[list(self.solution.ports)])
        stub = joined & (tiny & (moments < 1e-3 * moments.max()))[part]
        middle = centres[~stub].mean(axis=0)
        reach = np.linalg.norm(centres - middle, axis=1) + lengths
        return stub & (reach > 10 * reach[~stub].max())


def read_nec(path: str | os.PathLike[str]) -> list[Antenna]:
    """Read an output listing of nec2c or of Fortran NEC-2 (4nec2), from the file `path`.

    >>> (antenna,) = read_nec(example_listing("half-wave"))
    >>> print(len(antenna.wires), f"{antenna.radiated_power() * 1e3:.1f} mW")
    51 4.5 mW

    Returns:
        One `Antenna` for each solution, in the listing's order, with one `Wire` for each
        segment. NEC's source voltages are taken as peak values, as NEC takes them. The
        remote stub of a 4nec2 current source is left out. Finite ground becomes a `Soil`.

    Raises:
        ValueError: The file is over 64 MB, is an input deck or another program's output, is
            truncated, lacks currents, has a solution that nothing drives, or has a radial
            screen, a second ground medium or surface patches.

    Warns:
        AccuracyWarning: The listing's digits cannot give the fields to 2 % (for a small
            loop or coil, add the card `PQ 0`), an incident field is left out, a solution
            was not printed, a wire ends at z = 0 and is not earthed, a segment is longer
            than 0.2 λ, a wire is too near the soil for NEC, or the radiated power is more
            than 5 % from the listing's.
    """
    antennas = []
    for model in read_models(path):
        antenna, reasons = model.build()
        antennas.append(antenna)
        for reason in reasons:
            where = f"{path} at {model.frequency / 1e6:g} MHz"
            warnings.warn(f"{where}: {reason}", checks.AccuracyWarning, stacklevel=2)
    return antennas


def read_models(
    path: str | os.PathLike[str], seconds: float = 0, frequency: float | None = None
) -> list[Model]:
    """Parse a listing as `read_nec` does, but build nothing yet.

    Given the `seconds` for it, a deck is run first: at `frequency` alone, if it has that one.
    """
    with Path(path).open("rb") as file:
        data = file.read(SIZE_LIMIT + 1)
    try:
        content = text.decode(data) if len(data) <= SIZE_LIMIT else ""
        if ran := bool(seconds and deck.is_deck(content)):
            data = runner.run(runner.plain(content, frequency), seconds, SIZE_LIMIT + 1)
            content = text.decode(data)
        if len(data) > SIZE_LIMIT:
            raise ValueError(
                f"the file is over the size limit of {SIZE_LIMIT // 10**6} MB; "
                "run NEC again with fewer frequencies, or without RP, NE and NH cards"
            )
        solutions, missing = listing.parse(content)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if missing:
        lost = f"{len(missing)} of {len(missing) + len(solutions)} solutions cannot be read"
        message = f"{path}: {lost}, the first at {missing[0] / 1e6:g} MHz: {listing.PT}"
        warnings.warn(message, checks.AccuracyWarning, stacklevel=3)
    return [Model(str(path), solution, ran) for solution in solutions]


def example_listing(name: str) -> Path:
    """The path of the book's listing of that `name`. Its deck is beside it, ending in `.nec`.

    >>> example_listing("half-wave").name
    'half-wave.out'
    """
    names = sorted(path.stem for path in EXAMPLES.glob("*.out"))
    if name not in names:
        raise ValueError(f"name must be one of {', '.join(names)}; got {name!r}")
    return EXAMPLES / f"{name}.out"
