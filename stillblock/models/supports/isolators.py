"""An inertia block on springs or pads, which stand on a rigid floor."""

from dataclasses import dataclass, replace

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.axes import point_motion
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.elastic.solid import ElasticSolid
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.solids import Solid
from stillblock.models.structures.space import Space, Variable
from stillblock.models.supports.bedding import Bedding, PointBedding
from stillblock.models.supports.support import Support

# The side of the cube that stands for an isolator in a drawing, in m.
_DRAWN = 0.2


@dataclass(frozen=True)
class Isolator:
    """Stiffnesses are in N/m, and `capacity` is the allowable load in N."""

    name: str
    vertical: float
    horizontal: float
    damping: float
    capacity: float

    @property
    def properties(self) -> tuple[float, float, float, float]:
        return self.vertical, self.horizontal, self.damping, self.capacity


@dataclass(frozen=True)
class Mount:
    """Where an isolator stands in plan. If none is named, it is the design's choice."""

    at: tuple[float, float]
    isolator: Isolator | None = None


@dataclass(frozen=True)
class Isolators(Support):
    """Isolators at `mounts`, or else in rows and columns `inset` from the base's edge.

    A design's `isolator` is an index into `options`. Those are the user's own list if `listed`,
    and otherwise steps through a range of stiffness. `choice` fixes one of them.
    """

    kind = "isolators"
    checked_for_punching = False

    options: tuple[Isolator, ...]
    mounts: tuple[Mount, ...] = ()
    rows: int = 2
    columns: int = 2
    inset: float = 0.15
    listed: bool = False
    choice: int | None = None

    name = "isolators"
    soil = None

    @property
    def constant(self) -> bool:
        return True

    def space(self, step: float) -> Space:
        if self.choice is not None or len(self.options) == 1:
            return Space((), {"isolator": self.choice or 0})
        stiffness = tuple(option.vertical for option in self.options)
        # Softest first, so that neighbours on the grid are neighbours in stiffness.
        order = np.argsort(stiffness, kind="stable").astype(float)
        if self.listed:
            key, kind = "isolators.choice", "option"
            catalogue = tuple(np.arange(len(order)) + 1.0)
        else:
            key, kind = "isolators.stiffness", "stiffness"
            catalogue = stiffness
        return Space((Variable(key, ("isolator",), order, kind=kind, catalogue=catalogue),))

    def work(self, concrete: dict[str, Array], designs: Designs) -> dict[str, Array]:
        """The block is cast on a form, above the floor."""
        formwork = concrete["formwork"] + concrete["underside"]
        return concrete | {"formwork": formwork, "excavation": np.zeros(len(designs))}

    def solids(self, body: Body) -> list[Solid]:
        centres = self.arms(body)[0] + body.origin[0] - (0, 0, _DRAWN / 2)
        return [
            replace(Solid.box("isolator", f"isolator {n}", centre, (_DRAWN,) * 3), bears=True)
            for n, centre in enumerate(centres, start=1)
        ]

    def chosen(self, design: Designs) -> Isolator:
        """The isolator that one design has chosen."""
        return self.options[int(design["isolator"][0])]

    def arms(self, body: Body) -> Array:
        """The isolators' positions from the centroid of the base, (n, isolators, 3)."""
        if self.mounts:
            plan = np.array([mount.at for mount in self.mounts]) - body.base.centroid[:, None, :]
        else:
            x, y = np.meshgrid(np.linspace(-1, 1, self.columns), np.linspace(-1, 1, self.rows))
            reach = np.column_stack([body.base.a, body.base.b]) / 2 - self.inset
            plan = np.column_stack([x.ravel(), y.ravel()]) * np.maximum(reach, 0.01)[:, None, :]
        return np.pad(plan, ((0, 0), (0, 0), (0, 1)))

    def properties(self, body: Body) -> Array:
        """Vertical and horizontal stiffness, damping ratio and capacity, (4, n, isolators)."""
        stated = [mount.isolator for mount in self.mounts] or [None] * (self.rows * self.columns)
        table = np.array(
            [[(isolator or option).properties for isolator in stated] for option in self.options]
        )
        return table[body.designs["isolator"].astype(int)].transpose(2, 0, 1)

    def springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        """Summed by plain statics, in N/m and N s/m or per rad, less W h in rocking.

        How a damping ratio becomes a dashpot is Stillblock's own choice.
        """
        vertical, horizontal, damping, _ = self.properties(body)
        rows = point_motion(self.arms(body)).reshape(len(modulus), -1, 6)
        springs = np.stack([horizontal, horizontal, vertical], axis=-1)
        # Each damping ratio is that of the isolator with its own share of the mass.
        carried = body.mass[:, None] * vertical / vertical.sum(axis=1, keepdims=True)
        dashpots = 2 * damping[..., None] * np.sqrt(springs * carried[..., None])
        stiffness, dashpot = (
            (rows.mT * values.reshape(len(modulus), 1, -1)) @ rows for values in (springs, dashpots)
        )
        stiffness[:, [3, 4], [3, 4]] -= body.toppling[:, None]
        return stiffness, dashpot

    def bedding(self, solid: ElasticSolid) -> Bedding:
        body = solid.body
        vertical, horizontal = self.properties(body)[:2, 0]
        stiffness = np.column_stack([horizontal, horizontal, vertical])
        return PointBedding(solid, self.at_rest(body), self.arms(body)[0] + body.origin, stiffness)

    def deflection_factors(self, body: Body) -> Array:
        """Each isolator's static deflection under each unit load, (n, isolators, 6).

        In m/N or m/(N m).
        """
        # The springs depend on neither modulus nor frequency, so any value serves for both.
        ones = np.ones(len(body.origin))
        stiffness = self.springs(body, ones, ones)[0]
        rises = point_motion(self.arms(body))[:, :, 2]
        return -np.asarray(np.linalg.solve(stiffness, rises.mT)).mT
