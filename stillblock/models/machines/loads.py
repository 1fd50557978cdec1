"""Dynamic and static loads, and a machine's dynamic loads gathered order by order."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Complex, Span, Vector
from stillblock.models.axes import COMPONENTS, carry

UNPHASED = (None,) * 6
ALWAYS, WHEN_RUNNING, EITHER_WAY = Span(1, 1), Span(0, 1), Span(-1, 1)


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
    grows: bool = True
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
    """Loads that act now and then, on top of normal running."""

    name: str
    loads: tuple[StaticLoad, ...] = ()
    seismic: float = 0.0
    allowable_increase: float = 1.0
    safety_factor: float | None = None


@dataclass(frozen=True, eq=False)
class Harmonic:
    """One order's load about the origin: `growing` x speed^2 + `constant`.

    Both are (6, senses x columns). Columns have no known phase between them, so the magnitudes of
    their responses add. The worse of the senses of rotation counts.
    """

    order: float
    growing: Complex
    constant: Complex
    senses: int

    def at(self, speed: Array) -> Complex:
        """In N and N m, at each `speed` in Hz. Inertia loads grow as its square."""
        return self.growing * speed[:, None, None] ** 2 + self.constant

    def combine(self, response: Complex) -> Array:
        """The worst magnitude over unknown phases and senses: Stillblock's own choice of bound."""
        columns = np.abs(response).reshape(*response.shape[:-1], self.senses, -1)
        # A product with ones is many times faster than a sum over so short an axis.
        total = columns.reshape(-1, columns.shape[-1]) @ np.ones(columns.shape[-1])
        total = total.reshape(columns.shape[:-1])
        return np.maximum(total[..., 0], total[..., -1])


def _columns(loads: list[Load], sense: int) -> Complex:
    """The (2, 6, columns) growing and constant parts of loads of one order."""
    columns: dict[object, Complex] = defaultdict(lambda: np.zeros((2, 6), dtype=complex))
    for load in loads:
        to_origin = carry(np.array(load.at))
        part, scale = (0, load.speed**-2) if load.grows else (1, 1.0)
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
    """One for each loaded order, lowest first. A `rotation` of None may be in either sense."""
    orders: dict[float, list[Load]] = defaultdict(list)
    for load in loads:
        if any(load.values):
            orders[round(load.order, 9)].append(load)
    return tuple(_harmonic(order, orders[order], rotation) for order in sorted(orders))


def _harmonic(order: float, loads: list[Load], rotation: int | None) -> Harmonic:
    senses = [rotation or 1]
    if rotation is None and any(load.turns for load in loads):
        senses.append(-1)
    growing, constant = np.concatenate([_columns(loads, sense) for sense in senses], axis=-1)
    return Harmonic(order, growing, constant, len(senses))
