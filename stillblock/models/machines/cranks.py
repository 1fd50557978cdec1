"""Inertia loads of a crankshaft, summed from the single crank (Newcomb 1951, equations 1 to 7).

Angles are about the shaft, from +y towards +z. Phasors are for rotation in that same sense.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Complex, Vector
from stillblock.models.axes import carry
from stillblock.models.machines.loads import Load


@dataclass(frozen=True)
class Throw:
    """One crank and its cylinders. `radius` and the length of the `rod` are in m.

    Masses are in kg, as if at the crank radius. Each cylinder has its own `reciprocating` mass.

    `at` is on the axis of the shaft. The counterweight stands opposite the crank pin.
    """

    at: Vector
    radius: float
    rod: float
    reciprocating: float
    rotating: float = 0.0
    counterweight: float = 0.0
    angle: float = 0.0
    cylinders: tuple[float, ...] = (0.0,)


def force_coefficient(order: int, ratio: float) -> float:
    """The factor on m r w^2 cos(order x crank angle) in a piston's inertia force; `ratio` is r/L.

    Newcomb (1951), equation 1. His A, B and C are expanded here to the fifth power of r/L.
    """
    return {
        1: 1.0,
        2: ratio + ratio**3 / 4 + 15 * ratio**5 / 128,
        4: -(ratio**3 / 4 + 3 * ratio**5 / 16),
        6: 9 * ratio**5 / 128,
    }.get(order, 0.0)


def torque_coefficient(order: int, ratio: float) -> float:
    """The factor on m r^2 w^2 sin(order x crank angle) in the inertia torque on the frame.

    Newcomb gives none. It is the rate of change of the piston's kinetic energy, as a series.
    """
    return {
        1: -(ratio / 4 + ratio**3 / 16 + 15 * ratio**5 / 512),
        2: 1 / 2 + ratio**4 / 32,
        3: 3 * ratio / 4 + 9 * ratio**3 / 32 + 81 * ratio**5 / 512,
        4: ratio**2 / 4 + ratio**4 / 8,
        5: -(5 * ratio**3 / 32 + 75 * ratio**5 / 512),
        6: -3 * ratio**4 / 32,
    }.get(order, 0.0)


def _throw_phasor(throw: Throw, order: int, omega: float) -> Complex:
    """One throw's six components, in N and N m (forces from Newcomb 1951, equation 1)."""
    phasor = np.zeros(6, dtype=complex)
    ratio = throw.radius / throw.rod
    acceleration = throw.radius * omega**2
    for cylinder in throw.cylinders:
        inertia_force = (
            throw.reciprocating * acceleration * np.exp(1j * order * (throw.angle - cylinder))
        )
        along = np.array([np.cos(cylinder), np.sin(cylinder)])
        phasor[1:3] += inertia_force * force_coefficient(order, ratio) * along
        phasor[3] += -1j * inertia_force * throw.radius * torque_coefficient(order, ratio)
    if order == 1:
        spinning = (throw.rotating - throw.counterweight) * acceleration * np.exp(1j * throw.angle)
        phasor[1:3] += spinning * np.array([1, -1j])
    return phasor


def crank_loads(throws: Sequence[Throw], speed: float, orders: Sequence[int]) -> list[Load]:
    """Each order's resultant in N and N m, about the middle of the throws, at `speed` in Hz."""
    places = np.array([throw.at for throw in throws])
    middle = places.mean(axis=0)
    loads = []
    for order in orders:
        phasors = np.array([_throw_phasor(throw, order, 2 * np.pi * speed) for throw in throws])
        total = np.einsum("tij,tj->i", carry(places - middle), phasors)
        # What cancels must leave nothing, or a balanced order would count as loaded.
        scale = (
            sum((throw.reciprocating + throw.rotating) * throw.radius for throw in throws)
            * (2 * np.pi * speed) ** 2
        )
        total[np.abs(total) < 1e-9 * scale] = 0
        loads.append(
            Load(
                name=f"cranks, order {order}",
                order=order,
                at=(float(middle[0]), float(middle[1]), float(middle[2])),
                values=tuple(np.abs(total).tolist()),
                phases=tuple(np.angle(total).tolist()),
                speed=speed,
                group="cranks",
                turns=True,
                derivation=_derivation(order, len(throws)),
            )
        )
    return loads


def sizeable_orders(throws: Sequence[Throw]) -> tuple[int, ...]:
    """The orders that matter: 1 and 2, and any up to 6 that exceeds a quarter of the greatest.

    The third order of six throws is an example. The quarter is Stillblock's own choice. To compare
    a force with a moment, it is given an arm of one metre.
    """
    sizes = {load.order: max(load.values) for load in crank_loads(throws, 1.0, range(1, 7))}
    return (1, 2, *(order for order in range(3, 7) if sizes[order] > max(sizes.values()) / 4))


def _derivation(order: int, count: int) -> str:
    terms = ["the torque of the pistons' inertia"]
    if order == 1:
        terms.insert(0, "(rotating - counterweight) r w^2 along each crank")
    if force_coefficient(order, 0.25):
        factor = {1: "", 2: " x about r/L"}.get(order, f" x the term of order {order}")
        terms.insert(0, f"m r w^2{factor} along each cylinder (Newcomb 1951, eq. 1)")
    return f"Summed over {count} throws: {'; '.join(terms)}."
