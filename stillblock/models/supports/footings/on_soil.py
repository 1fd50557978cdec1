"""A base that bears on the soil, by any of the soil methods."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from stillblock.models.arrays import Array, Span, diagonal
from stillblock.models.ground.soil import Soil
from stillblock.models.structures.plan import equivalent_radii
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.footings import barkan, half_space, pais_kausel
from stillblock.models.supports.footings.footing import Footing
from stillblock.models.supports.springs import SixSprings
from stillblock.models.supports.support import Doubt, Support
from stillblock.models.ties import exceeds

# The rules reject a base this close to rock; the floor only keeps the arithmetic finite.
_THINNEST_LAYER = 0.01


@dataclass(frozen=True)
class Method:
    """A hand method. `frequency_step` is None if its springs do not vary with frequency."""

    springs: Callable[[Footing, Array], SixSprings]
    frequency_step: float | None = None


METHODS = {
    "barkan": Method(barkan.springs),
    "half-space": Method(half_space.springs),
    "pais-kausel": Method(pais_kausel.springs, frequency_step=0.4),
}


@dataclass(frozen=True)
class OnSoil(Support):
    """A base on soil. `name` picks one of the METHODS."""

    kind = "soil"
    soil_under_base = True

    name: str
    soil: Soil

    @property
    def frequency_step(self) -> float | None:
        return METHODS[self.name].frequency_step

    @property
    def constant(self) -> bool:
        return self.frequency_step is None and self.soil.rock_depth is None

    def springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        footing, turn = self.footing(body, modulus)
        stiffness, dashpot = METHODS[self.name].springs(footing, omega).matrices()
        if turn is None:
            return stiffness, dashpot
        return turn.mT @ stiffness @ turn, turn.mT @ dashpot @ turn

    def to_fit(self, body: Body, moduli: Span) -> "OnSoil":
        """A hand method fits one uniform soil."""
        return OnSoil(self.name, replace(self.soil, profile=None, barkan_share=1.0))

    def cutoffs(self, body: Body, modulus: Array) -> Array:
        if self.soil.rock_depth is None:
            return np.empty((len(modulus), 0))
        return self.footing(body, modulus)[0].cutoffs()

    def doubts(self, body: Body, fastest: float) -> list[Doubt]:
        base, soil = body.base, self.soil
        radius = float(equivalent_radii(base.area, base.ix, base.iy)[0, 2])
        aspect = float(np.sqrt(max(base.ix[0] / base.iy[0], base.iy[0] / base.ix[0])))
        softest = soil.moduli(body, np.array([soil.modulus.low]))[0, 2]
        a0 = fastest * radius / np.sqrt(softest / soil.density)
        embedded = soil.embedded(body)[0]
        over_rock = radius / ((soil.rock_depth or np.inf) - body.depth[0])

        doubts = []
        if self.name == "half-space" and exceeds(aspect, 3):
            text = (
                f"The base is {aspect:.1f} times as long as it is wide. Equivalent discs hold to"
                ' about 3: add "pais-kausel" to analysis.methods.'
            )
            doubts.append(Doubt(1, text))
        if self.frequency_step is None and exceeds(a0, 2):
            text = (
                f"The dimensionless frequency w r/Vs reaches {a0:.1f}. Springs that do not vary"
                ' with frequency hold to about 2: compare with the "pais-kausel" method.'
            )
            doubts.append(Doubt(2, text))
        if exceeds(over_rock, 0.5):
            text = (
                f"The base's radius is {over_rock:.2f} of the depth to rock. The factors for rock"
                " hold to 0.5."
            )
            doubts.append(Doubt(3, text))
        if embedded and self.name == "barkan":
            doubts.append(Doubt(4, "Barkan's method takes no account of side contact."))
        if exceeds(embedded, 1.5 * radius):
            text = (
                "The depth in side contact is over 1.5 radii, beyond the range of the embedment"
                " factors."
            )
            doubts.append(Doubt(5, text))
        return doubts

    def footing(self, body: Body, modulus: Array) -> tuple[Footing, Array | None]:
        """The footing, and the rotation into its principal axes (Mohr's circle) if not x and y."""
        base, soil = body.base, self.soil
        ix, iy = base.ix, base.iy
        mass_matrix = body.mass_matrix
        turn = None
        if np.any(np.abs(base.ixy) > 1e-9 * ix):
            mean, radius = (ix + iy) / 2, np.hypot((iy - ix) / 2, base.ixy)
            turn = _turn(np.arctan2(2 * base.ixy, iy - ix) / 2)
            ix, iy = mean - radius, mean + radius
            mass_matrix = turn @ mass_matrix @ turn.mT
        layer = None
        if soil.rock_depth is not None:
            layer = np.maximum(soil.rock_depth - body.depth, _THINNEST_LAYER)
        footing = Footing(
            soil=soil,
            area=base.area,
            ix=ix,
            iy=iy,
            inertia=diagonal(mass_matrix),
            modulus=soil.moduli(body, modulus),
            toppling=body.toppling,
            embedded=soil.embedded(body),
            layer=layer,
        )
        return footing, turn


def _turn(angle: Array) -> Array:
    """The matrices (n, 6, 6) that take the six motions into axes turned about z by `angle`."""
    turn = np.tile(np.eye(6), (len(angle), 1, 1))
    for x, y in ((0, 1), (3, 4)):
        turn[:, x, x] = turn[:, y, y] = np.cos(angle)
        turn[:, x, y], turn[:, y, x] = np.sin(angle), -np.sin(angle)
    return turn
