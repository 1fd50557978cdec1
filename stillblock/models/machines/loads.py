"""Dynamic and static loads, and a machine's dynamic loads gathered order by order."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex, Span, Vector
from stillblock.models.axes import COMPONENTS, carry

UNPHASED = (None,) * 6
# The ranges of the factor on a static load.
ALWAYS = Span(1, 1)
WHEN_RUNNING = Span(0, 1)
EITHER_WAY = Span(-1, 1)


@dataclass(frozen=True)
class Growth:
    """A load goes as this `power` of the speed.

    A rule of balance, such as W rpm/6000, sizes a load for each running speed `within` a range.
    Beyond that range the rotor is what it is, and its load goes as the square.
    """

    power: float
    within: Span | None = None

    def at(self, speed: Array) -> Array:
        if self.within is None:
            return speed**self.power
        rated_speed = np.clip(speed, self.within.low, self.within.high)
        return rated_speed ** (self.power - 2) * speed**2


SQUARE, CONSTANT = Growth(2), Growth(0)


@dataclass(frozen=True)
class Load:
    """Six zero-to-peak components, value x cos(order x shaft angle + phase), at `speed` in Hz.

    Phased components of one machine, order and `group` add as complex numbers. The phases of a
    load that `turns` hold for rotation about +x, and reverse with the shaft.
    """

    name: str
    order: float
    at: Vector
    values: tuple[float, ...]
    phases: tuple[float | None, ...]
    speed: float
    growth: Growth = SQUARE
    group: str = ""
    turns: bool = False
    derivation: str = ""


@dataclass(frozen=True)
class StaticLoad:
    """Six signed components, times any factor in `factor`."""

    name: str
    at: Vector
    values: tuple[float, ...]
    factor: Span = ALWAYS
    derivation: str = ""


@dataclass(frozen=True)
class LoadCase:
    """Loads that act now and then, on top of normal running.

    `transient` is an index into the transients of all the machines.
    """

    name: str
    loads: tuple[StaticLoad, ...] = ()
    seismic: float = 0.0
    allowable_increase: float = 1.0
    safety_factor: float | None = None
    transient: int | None = None


@dataclass(frozen=True, eq=False)
class Harmonic:
    """One order's load about the origin: the sum of its `parts`, each times its growth.

    Each part is (6, senses x columns). A column holds loads whose phases are known relative to one
    another. Between columns the phase is unknown, so the magnitudes of their responses add.
    `senses` is 2 if the shaft may turn either way, and then the larger response governs.
    """

    order: float
    parts: tuple[tuple[Growth, Complex], ...]
    senses: int

    @property
    def columns(self) -> int:
        return self.parts[0][1].shape[1]

    def at(self, speed: Array) -> Complex:
        """The load at each `speed` in Hz, as (speeds, 6, senses x columns) in N and N m."""
        first, *others = (part * growth.at(speed)[:, None, None] for growth, part in self.parts)
        return np.asarray(sum(others, first))

    def combine(self, response: Complex) -> Array:
        """The worst magnitude over unknown phases and senses: Stillblock's own choice of bound."""
        columns = np.abs(response).reshape(*response.shape[:-1], self.senses, -1)
        # A product with ones is many times faster than a sum over so short an axis.
        total = columns.reshape(-1, columns.shape[-1]) @ np.ones(columns.shape[-1])
        total = total.reshape(columns.shape[:-1])
        return np.maximum(total[..., 0], total[..., -1])


def _columns(loads: list[Load], growths: list[Growth], sense: int) -> Complex:
    """The loads of one order, sorted by their growth with speed, as (growths, 6, columns)."""
    columns: dict[object, Complex] = defaultdict(lambda: np.zeros((len(growths), 6), dtype=complex))
    for load in loads:
        to_origin = carry(np.array(load.at))
        part = growths.index(load.growth)
        scale = 1 / load.growth.at(np.array(load.speed))
        for component, (value, phase) in enumerate(zip(load.values, load.phases, strict=True)):
            if not value:
                continue
            vector = to_origin[:, component] * scale
            if phase is None:
                # Unphased components on one line of action are worst when they act together.
                columns[tuple(to_origin[:, component])][part] += abs(value) * vector
            else:
                turned = phase * sense if load.turns else phase
                columns[load.group][part] += value * np.exp(1j * turned) * vector
    return np.stack(list(columns.values()), axis=-1)


def components(**given: float) -> tuple[float, ...]:
    """The six components of a load, from those that are not zero."""
    return tuple(given.get(name, 0.0) for name in COMPONENTS)


def harmonics_of(loads: Iterable[Load], rotation: int | None) -> tuple[Harmonic, ...]:
    """A harmonic for each loaded order, lowest first. A `rotation` of None means either sense."""
    orders: dict[float, list[Load]] = defaultdict(list)
    for load in loads:
        if any(load.values):
            orders[round(load.order, 9)].append(load)
    return tuple(_harmonic(order, orders[order], rotation) for order in sorted(orders))


def _harmonic(order: float, loads: list[Load], rotation: int | None) -> Harmonic:
    senses = [rotation or 1]
    if rotation is None and any(load.turns for load in loads):
        senses.append(-1)
    growths = list(dict.fromkeys(load.growth for load in loads))
    parts = np.concatenate([_columns(loads, growths, sense) for sense in senses], axis=-1)
    return Harmonic(order, tuple(zip(growths, parts, strict=True)), len(senses))
