"""Say where the fields of a rebuilt antenna may not be those of the model.

The limits on rounding were set by sweeping loops and coils against nec2c.
"""

from collections.abc import Iterator

import numpy as np

from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import Array
from hertzian.physics.constants import ETA
from hertzian.physics.integration.kernel import one_element
from hertzian.physics.integration.panels import EPS
from hertzian.physics.nec import currents
from hertzian.physics.nec.listing import Solution
from hertzian.physics.soil.medium import Soil

Texts = Iterator[str]
LONGEST_SEGMENT = 0.2  # wavelengths
LOWEST = 0.2  # wavelengths above the soil, for GN 0
POWER_MISMATCH = 0.05
SOLVER_NOISE = 0.007  # the voltage of NEC's rounding, over the true one
CURRENT_DIGIT = 0.015  # the current's last digit, over its change along a segment
LOOP_DIGIT = 0.002  # the same in a closed coil, whose charges' fields largely cancel
SHAPE_ERROR = 0.02
BASE = 0.15  # of the length of the metal: a feed this near z = 0 is at its base
FEWEST = 16  # segments in a small loop, if their number is even
AROUND = np.array([[2, 3, 6], [-6, 2, 3], [3, -6, 2], [-3, -6, 2], [6, 3, 2]]) / 7


def find(solution: Solution, antenna: Antenna, kept: Array, scale: float) -> Texts:
    """`antenna` has the segments that are `kept`, with their currents times `scale`."""
    if solution.incident:
        yield (
            f"the field of the incident {solution.incident} is left out, as in NEC's own "
            "tables; add it to this scattered field to get the total"
        )
    lowest = antenna._ends[..., 2].min()
    on_soil = isinstance(antenna.ground, Soil) and lowest <= 0
    yield from _flooring(solution, lowest)
    unearthed = [] if on_soil else list(_earthing(solution))
    yield from unearthed or _feeding(solution)
    if (longest := solution.currents[:, 4].max()) > LONGEST_SEGMENT:
        yield f"segments of up to {longest:.2f} wavelengths are too long to trust"
    yield from (rounded := list(_digits(solution, antenna, kept, scale)))
    listed = solution.power.get("RADIATED POWER", 0)
    # NEC's figure is a small difference of large ones where loss or reactance dominates.
    apparent = sum(abs(volts * amperes) for volts, amperes in solution.sources.values())
    whole = max(abs(listed), solution.power.get("INPUT POWER", 0))
    if not rounded and not on_soil and abs(listed) > 1e-9 * apparent:
        ours = antenna.radiated_power() / scale**2
        if abs(ours - listed) > POWER_MISMATCH * whole:
            yield (
                f"the currents radiate {ours:.4g} W and the listing says {listed:.4g} W; "
                "the two disagree, so check the NEC model"
            )


def _flooring(solution: Solution, lowest: float) -> Texts:
    """Where NEC's own floor is not the one that was meant."""
    ground, approximate, cliff = solution.floor
    if cliff:
        yield (
            "the floor is metal here, and the deck's second medium is left out, as in NEC's "
            "currents. If the soil was meant, as in 4nec2's MININEC ground, use GN 2"
        )
    if isinstance(ground, Soil) and lowest <= 0:
        yield (
            "NEC-2's currents are unreliable where a wire ends on soil, and for a given voltage "
            "or power can be wrong many times over; raise the wire, and give it radials"
        )
    elif approximate and lowest < LOWEST * solution.wavelength:
        yield (
            f"NEC's currents are doubtful, because GN 0 holds only for wires {LOWEST} wavelengths "
            f"up or more, and one is at {lowest / solution.wavelength:.2g}; use GN 2"
        )


def _earthing(solution: Solution) -> Texts:
    """Where a wire was probably meant to be earthed, and ends in the air instead."""
    z, length, slope = solution.segments[:, 3:6].T
    heights = z[:, None] + np.outer(length * np.sin(np.radians(slope)), [-0.5, 0.5])
    free, joined = currents.free_ends(solution)
    standing = (abs(heights) < 0.05 * length[:, None]) & (z > 0.1 * length)[:, None]
    if solution.ground:
        loose = (free & standing & ~joined).any(axis=1)
        fault = (
            "is not joined to the ground. If it is earthed, end it at z = 0 and use GE 1"
        )
    else:
        # A dipole may well start at z = 0. A monopole is fed near there, or has asked to be
        # joined, and none of it lies below.
        part, fed = currents.parts(solution), list(solution.sources | solution.ports)
        low = [i for i in fed if z[i] < BASE * length[part == part[i]].sum()]
        above = np.bincount(part, z < 0.1 * length)[part] == 0
        monopole = above & np.isin(part, part[low])
        loose = (joined | free & standing & monopole[:, None]).any(axis=1)
        fault = (
            "there is no ground there. If it stands on metal, use GE 1 and GN 1; over soil, "
            "raise it on radials and use GN 2"
        )
    if loose.any():
        number, tag = solution.segments[loose.argmax(), [0, 11]]
        yield (
            f"segment {number:.0f} (tag {tag:.0f}) ends at z = 0, but {fault}. As it is, the "
            "feed's voltage and the fields may be wrong many times over"
        )


def _feeding(solution: Solution) -> Texts:
    """Where a source drives less of the model than was probably meant."""
    if solution.dropped:
        yield "an EX card did nothing, as another card parts it from the next; put them in a row"
    free, joined = currents.free_ends(solution)
    part, lengths = currents.parts(solution), solution.segments[:, 4]
    for i, (volts, _) in solution.sources.items():
        where = f"the source on segment {i + 1} (tag {solution.segments[i, 11]:.0f})"
        metal = lengths[part == part[i]]
        # Even with no path but its own capacitance, metal draws about this much.
        charging = abs(volts) / ETA * min(2 * np.pi * metal.sum() / solution.wavelength, 1)
        if (free[i] & ~joined[i]).any() and len(metal) > 2:
            yield f"{where} is at a wire's open end; check that the wire meets what it should"
        elif solution.currents[:, 7].max() < 1e-3 * charging:
            yield f"{where} drives next to no current; check the units of the LD cards"


def _digits(solution: Solution, antenna: Antenna, kept: Array, scale: float) -> Texts:
    """Where NEC's arithmetic, or its printing, has too few digits for the model."""
    part, k = currents.parts(solution)[kept], 2 * np.pi / solution.wavelength
    ends = antenna._ends
    kl = k * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    terms = abs(np.array([wire.current.terms for wire in antenna.wires])) / scale  # type: ignore[union-attr]
    size, change = terms[:, 0], 2 * terms[:, 1:].sum(axis=1)

    def overall(values: Array) -> Array:
        """The root sum of squares over each piece of metal."""
        return np.sqrt(np.bincount(part, values**2))[part]

    # NEC's basis loses (kl)² of its digits, in a reactance of η/kl. Compare the voltage that
    # this leaves with the drive, and with the metal's own inductive and capacitive voltages.
    drives = [abs(volts) for volts, _ in (solution.sources | solution.ports).values()]
    own = ETA * (np.bincount(part, size * kl)[part] + overall(change) / overall(kl))
    volts = np.minimum(own, max(drives, default=np.inf))
    if np.any(EPS * ETA * overall(size / kl**3) > SOLVER_NOISE * volts):
        yield (
            "NEC's own currents are unreliable, because its rounding swamps segments as short "
            f"as {kl.min() / (2 * np.pi):.0e} wavelengths; use longer segments, or solve at a "
            "higher frequency at which the model is still small, and scale the result"
        )
    digit = overall(10 ** np.floor(np.log10(size + 1e-200) - 4))
    charge = overall(change) + overall(change).max() / 100  # a strong neighbour hides it
    blurred = digit > CURRENT_DIGIT * charge
    faint = digit > LOOP_DIGIT * charge
    count = np.bincount(part, currents.looped(solution)[kept])[part] if faint.any() else 0
    if len(solution.charges) < len(kept) and np.any(blurred | faint & (count > 0)):
        yield (
            "E is unreliable, because the listing's five digits cannot show the charge, as on "
            "any small loop or coil; add the card PQ 0 after the GE card, and run NEC again"
        )
    # A charge that zigzags through zero at each centre shows in neither table.
    earthed = overall(solution.ground & (ends[..., 2].min(axis=1) == 0)) > 0
    if np.any(blurred & ~earthed & np.isin(count, range(2, FEWEST, 2))):
        yield f"E is unreliable near a small loop of so few segments; give it {FEWEST} or more"
    # Moving a charge adds a dipole, and moving a current changes its B. Take the worst case.
    step, middle = currents.rounding(solution), ends.mean(axis=(0, 1))
    reach = 3 * np.linalg.norm(ends - middle, axis=-1).max()
    e, b = one_element(k, np.array([0, 0, step / 2 * scale]), np.array([reach, 0, 0]))
    moved = abs(e[2]) * change.sum(), abs(b[1]) * (size @ kl) * (1 + 1 / (k * reach))
    fields = np.linalg.norm(antenna.fields(middle + reach * AROUND, 0.1), axis=-1)
    if np.any(moved > SHAPE_ERROR * fields.max(axis=1)):
        yield (
            f"the listing rounds coordinates to {1e3 * step:.2g} mm, which is coarse beside the "
            "model's size or gaps, so the fields may be off by over 2 %; enlarge the model "
            "with a GS card, lower the frequency alike, and scale the result"
        )
