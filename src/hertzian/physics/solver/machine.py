"""A solved machine: its currents as an `Antenna`, and what a meter would read on it."""

import math
import warnings
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from hertzian.physics import checks
from hertzian.physics.antenna import Antenna
from hertzian.physics.checks import Array, point
from hertzian.physics.constants import ETA
from hertzian.physics.solver import geometry
from hertzian.physics.solver.currents import Currents
from hertzian.physics.solver.geometry import along, foot, norm
from hertzian.physics.solver.layout import Layout
from hertzian.physics.solver.parts import Feed, Load, Part, Port, place
from hertzian.physics.wire import Series, Wire


class Drive(NamedTuple):
    """What the engineer has measured: the power, or a voltage or current and its place."""

    what: str
    value: complex
    at: Any

    @classmethod
    def given(cls, power: Any, voltage: Any, current: Any, at: Any) -> Self | None:
        offered = [
            ("power", power, "W"),
            ("voltage", voltage, "V"),
            ("current", current, "A"),
        ]
        known = [row for row in offered if row[1] is not None]
        if len(known) > 1:
            raise ValueError("give only one of power, voltage and current")
        if at is not None and voltage is None and current is None:
            raise ValueError(
                "`at` says where a voltage or a current was measured; give one"
            )
        for what, value, unit in known:
            if what == "power":
                return cls(what, checks.one_positive(what, value, unit), None)
            if not (value := checks.one(what, value, unit, complex)):
                raise ValueError(f"{what} must not be zero")
            return cls(what, value, at)
        return None


@dataclass(frozen=True, repr=False, eq=False)
class Machine(Antenna):
    """The currents on one mesh. `Solution` says what each reading means."""

    layout: Layout = field(kw_only=True)
    found: Currents = field(kw_only=True)
    gain: complex = field(kw_only=True)  # the feeds' voltages, over those in `parts`

    @classmethod
    def of(
        cls, frequency: float, layout: Layout, found: Currents, gain: complex = 1
    ) -> Self:
        (start, end), loops = gain * found.charging.T, gain * found.circulating
        terms = np.c_[end + start, end - start] / 2
        columns = found.mesh.ends.tolist(), terms.tolist(), loops.tolist(), found.mesh.radii
        wires = [
            Wire(a, b, Series(math.dist(a, b), tuple(series), loop), radius)
            for (a, b), series, loop, radius in zip(*columns, strict=True)
        ]
        return cls(frequency, wires, layout.ground, layout=layout, found=found, gain=gain)

    @property
    def parts(self) -> tuple[Part, ...]:
        return tuple(
            replace(part, voltage=self.gain * part.voltage)
            if isinstance(part, Feed)
            else part
            for part in self.layout.parts
        )

    @property
    def impedance(self) -> complex:
        feed = self._port(None)
        return self._volts(feed) / self._amperes(feed)

    @cached_property
    def power(self) -> float:
        loads = [(i, p) for i, p in enumerate(self.layout.parts) if isinstance(p, Load)]
        lost = sum(load.resistance * abs(self._amperes(i)) ** 2 / 2 for i, load in loads)
        return lost + self.found.heat * abs(self.gain) ** 2 + self.radiated_power()

    def current(self, at: Any = None) -> complex:
        if at is None or isinstance(at, Port) or self._ports_at(at):
            return self._amperes(self._port(at, either=True))
        mesh, at = self.found.mesh, np.array(point("at", at))
        t = foot(ends := mesh.ends[: mesh.leads], at)
        distances = norm(along(ends, t) - at)
        if distances[i := distances.argmin()] > mesh.radii[i]:
            raise ValueError(f"{place(at)} is on no Lead")
        here = self.found.charging[i] @ [1 - t[i], t[i]] + self.found.circulating[i]
        return complex(self.gain * here)

    def voltage(self, at: Any = None) -> complex:
        return self._volts(self._port(at))

    def _fields(
        self, points: Array, tolerance: float, floors: Array
    ) -> tuple[Array, Array]:
        outside = np.ones(len(points), bool)
        for body in self.layout.bodies.values():
            outside &= geometry.clearance(body, points) >= 0
        fields, error = np.zeros((2, len(points), 3), complex), np.zeros(len(points))
        fields[:, outside], error[outside] = super()._fields(
            points[outside], tolerance, floors
        )
        return fields, error

    def factor(self, drive: Drive | None) -> complex:
        """What all the currents must be multiplied by, to agree with `drive`."""
        if drive is None:
            return 1
        if drive.what == "power":
            return math.sqrt(drive.value.real / self.power)
        meter = self.voltage if drive.what == "voltage" else self.current
        if not (now := meter(drive.at)):
            raise ValueError(f"the model has no {drive.what} there to scale")
        return drive.value / now

    @cached_property
    def samples(self) -> Array:
        """The sizes of E and ηH on three spheres round the machine: (2, spheres, points)."""
        corners = self.layout.corners
        middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
        z = np.linspace(-0.95, 0.95, 24)
        plan = np.sqrt(1 - z**2) * np.exp(2.39996j * np.arange(24))
        radii = norm(corners - middle).max() * np.array([2, 6, 30])
        points = middle + np.multiply.outer(radii, np.c_[plan.real, plan.imag, z])
        with warnings.catch_warnings(action="ignore", category=checks.AccuracyWarning):
            fields = self.fields(points, 1e-4)
        return np.linalg.norm([fields.e, ETA * fields.h], axis=-1)

    def _ports_at(self, at: ArrayLike) -> list[int]:
        at, mesh = np.array(point("at", at)), self.found.mesh
        far = {
            i: math.dist(at, getattr(self.layout.parts[i], "at", at)) for i in mesh.ports
        }
        nearest = mesh.ports[min(far, key=far.__getitem__)]
        close = min(far.values()) <= mesh.radii[nearest // 2]
        return [i for i, end in mesh.ports.items() if end == nearest and close]

    def _port(self, at: Any, either: bool = False) -> int:
        """The place in `parts` of the port that `at` stands for."""
        parts = self.layout.parts
        if at is None:
            return next(i for i, part in enumerate(parts) if isinstance(part, Feed))
        if isinstance(at, Port):
            for known in (parts, self.parts):
                if at in known:
                    return known.index(at)
            raise ValueError(f"the {at} is not one of the parts")
        if not (found := self._ports_at(at)):
            raise ValueError(f"there is no Feed or Load at {place(point('at', at))}")
        if len(found) > 1 and not either:
            names = " and ".join(map(self.layout.name, found))
            raise ValueError(f"{names} share a gap; give the part itself, not its point")
        return found[0]

    def _amperes(self, port: int) -> complex:
        segment, side = divmod(self.found.mesh.ports[port], 2)
        total = self.found.charging[segment, side] + self.found.circulating[segment]
        return complex(self.gain * total)

    def _volts(self, port: int) -> complex:
        part = self.layout.parts[port]
        if isinstance(part, Load):
            return part.impedance(self.frequency) * self._amperes(port)
        return complex(self.gain * getattr(part, "voltage", 0))
