"""A place on the ground, away from the foundation, whose vibration is limited."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Neighbour:
    """`at` is in plan, in m. `limits` are in SI units, by the measure of a `GroundMotion`."""

    name: str
    at: tuple[float, float]
    limits: dict[str, float]
