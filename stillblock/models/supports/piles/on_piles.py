"""A rigid cap on a grid of vertical piles. The soil under the cap gives no help (Newcomb 1951)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from stillblock.models.arrays import Array, Complex, Span, diagonal, take
from stillblock.models.ground.soil import Soil
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.outlines import disc
from stillblock.models.structures.rigid_body import Body
from stillblock.models.structures.solids import Solid
from stillblock.models.structures.space import Space
from stillblock.models.supports.piles import pile_group, single_pile
from stillblock.models.supports.piles.single_pile import Pile
from stillblock.models.supports.springs import SixSprings, critical_dashpot
from stillblock.models.supports.support import AT_REST, Support
from stillblock.models.ties import exceeds

# Interaction can drive the real part towards zero or beyond, where the simple factors fail.
_STIFFNESS_RANGE = (0.02, 10.0)
# How much of a pile is drawn, in m.
_DRAWN = 1.5


@dataclass(frozen=True)
class Piles(Support):
    """The grid is centred on the base. Its rows run along x, and lengths are in m."""

    kind = "piles"

    pile: Pile
    soil: Soil
    rows: Span
    columns: Span
    spacing: Span
    least_spacing: float
    edge_distance: float

    name = "piles"

    @property
    def frequency_step(self) -> float:
        return 0.2

    def space(self, step: float) -> Space:
        return (
            Space.stepped("piles.rows", ("pile_rows",), self.rows, 1, "number")
            + Space.stepped("piles.columns", ("pile_columns",), self.columns, 1, "number")
            + Space.stepped("piles.spacing", ("pile_spacing",), self.spacing, step)
        )

    def work(self, concrete: dict[str, Array], designs: Designs) -> dict[str, Array]:
        metres = designs["pile_rows"] * designs["pile_columns"] * self.pile.length
        return concrete | {"piles": metres}

    def solids(self, body: Body) -> list[Solid]:
        design, top = body.designs.row(0), float(body.origin[0, 2])
        cells = pile_group.grid(int(design["pile_rows"]), int(design["pile_columns"]))
        places = np.column_stack(cells) * design["pile_spacing"] + body.base.centroid[0]
        heads = (
            Solid.prism("pile", f"pile {n}", disc(x, y, self.pile.diameter), top - _DRAWN, top)
            for n, (x, y) in enumerate(places, start=1)
        )
        return [replace(head, bears=True) for head in heads]

    def doubts(self, body: Body, fastest: float) -> list[str]:
        pile, design = self.pile, body.designs.row(0)
        return [
            "The formulas for soil reactions on piles and for group effects are not confirmed in"
            " their sources. Have a piled design checked by other means.",
            "The piles are under 15 diameters long. Plane-strain soil reactions are for slender"
            " piles." * exceeds(15 * pile.diameter, pile.length),
            "There are over 25 piles. Simple interaction factors overstate the group's resonances."
            * (design["pile_rows"] * design["pile_columns"] > 25),
            "The piles are under two diameters apart, where interaction factors do not hold."
            * exceeds(2 * pile.diameter, design["pile_spacing"]),
            "End-bearing piles stand on rock, over which soil radiates little at low frequency. "
            "Their damping does not allow for that: lower soil.damping_cap if a mode is excited."
            * pile.end_bearing,
        ]

    def volume(self, designs: Designs) -> Array:
        return designs["pile_rows"] * designs["pile_columns"] * self.pile.area * self.pile.length

    def single(self, modulus: Array, omega: Array) -> tuple[Complex, Complex, Array, Complex]:
        """Axial and lateral impedance, the depth at which the lateral acts, and head bending.

        In N/m, m and N m/rad. That depth uncouples sway from rotation, by plain statics.
        """
        # A scan asks many designs the same question.
        pairs, which = np.unique(modulus + 1j * omega, return_inverse=True)
        modulus, omega, pile = pairs.real, pairs.imag, self.pile
        vertical, horizontal = single_pile.soil_reactions(pile, self.soil, modulus, omega)
        tip = single_pile.tip_impedance(pile, self.soil, modulus, omega)
        axial = single_pile.axial_impedance(pile, vertical, tip, omega)
        head = single_pile.lateral_impedance(pile, horizontal, omega)
        depth = np.clip((head[:, 0, 1] / head[:, 0, 0]).real, 0.0, pile.length)
        bending = head[:, 1, 1] - head[:, 0, 0] * depth**2
        return axial[which], head[which, 0, 0], depth[which], bending[which]

    def _layouts(self, d: Designs) -> Iterator[pile_group.Layout]:
        code = d["pile_rows"] * 1000 + d["pile_columns"] + 1j * d["pile_spacing"]
        order = np.argsort(code, kind="stable")
        kinds, starts = np.unique(code[order], return_index=True)
        for kind, (start, end) in zip(
            kinds.tolist(), pairwise([*starts.tolist(), len(d)]), strict=True
        ):
            rows, columns = divmod(int(kind.real), 1000)
            yield rows, columns, kind.imag / self.pile.radius, order[start:end]

    def _group(self, d: Designs, modulus: Array, omega: Array) -> tuple[Complex, Array, Array]:
        """(n, 6) impedances with and without interaction, and the depth of the lateral springs."""
        soil = self.soil
        lag = omega * d["pile_spacing"] / np.sqrt(modulus / soil.density)
        efficiency = pile_group.efficiency(
            self._layouts(d), soil.poisson, soil.material_damping, lag
        )
        if self.pile.end_bearing:
            # Piles on rock hardly drag one another down; the factors are for floating piles.
            efficiency[:, 2:5] = 1.0
        axial, lateral, depth, bending = self.single(modulus, omega)
        count, (sum_x2, sum_y2) = d["pile_rows"] * d["pile_columns"], second_moments(d)
        apart = np.column_stack(
            [
                *(count * lateral, count * lateral, count * axial),
                *(sum_y2 * axial, sum_x2 * axial, (sum_x2 + sum_y2) * lateral),
            ]
        )
        impedance = apart * efficiency
        impedance[:, 3:5] += (count * bending)[:, None]
        return impedance, apart.real, depth

    def springs(self, body: Body, modulus: Array, omega: Array) -> tuple[Array, Array]:
        """The group's impedance as K and C, in N/m and N s/m or per rad.

        The bounds on both are Stillblock's own choices.
        """
        soil, d = self.soil, body.designs
        count = len(d)
        both = self._group(
            take(d, np.tile(np.arange(count), 2)),
            np.tile(modulus, 2),
            np.r_[omega, np.full(count, AT_REST)],
        )
        impedance, _, depth = take(both, slice(count))
        at_rest, apart, _ = take(both, slice(count, None))
        stiffness = np.clip(
            impedance.real,
            _STIFFNESS_RANGE[0] * at_rest.real,
            _STIFFNESS_RANGE[1] * np.maximum(apart, at_rest.real),
        )
        critical = critical_dashpot(at_rest.real, diagonal(body.mass_matrix))
        if soil.damping is not None:
            dashpot = soil.damping * critical
        else:
            # The floor keeps interference between piles from ever feeding energy in.
            loss = np.maximum(impedance.imag, soil.material_damping * stiffness)
            dashpot = np.minimum(loss / omega[:, None], soil.damping_cap * critical)
        return SixSprings(stiffness, dashpot, -depth).matrices()

    def _shares(self, d: Designs) -> Array:
        """(n, 3): the most that one pile takes of a unit force, Mx and My, with interaction."""
        shares = np.empty((len(d), 3))
        for rows, columns, spacing, group in self._layouts(d):
            shares[group] = pile_group.corner_shares(rows, columns, spacing)
        shares[:, 1:] /= d["pile_spacing"][:, None]
        return shares

    def corner_share(self, d: Designs) -> Array:
        return self._shares(d)[:, 0]

    def axial_factors(self, d: Designs) -> tuple[Array, Array]:
        """(n, 4, 6): the compression in each corner pile under a unit load, in N/N or N/(N m).

        The first shares the vertical force with interaction, which loads the corners most; the
        second by plain statics, which leaves them the least weight against tension.
        """
        count, (sum_x2, sum_y2) = d["pile_rows"] * d["pile_columns"], second_moments(d)
        x, y = (
            (d["pile_columns"] - 1) * d["pile_spacing"] / 2,
            (d["pile_rows"] - 1) * d["pile_spacing"] / 2,
        )
        plain = np.column_stack([1 / count, y / sum_y2, x / sum_x2])
        shares = plain if self.pile.end_bearing else self._shares(d)
        # Shear acts below the cap, so it adds to the moment. The softest soil puts it deepest.
        depth = self.single(np.array([self.modulus.low]), np.array([AT_REST]))[2][0]

        def factors(direct: Array) -> Array:
            about_x, about_y = shares[:, 1:2] * [-1, -1, 1, 1], shares[:, 2:3] * [1, -1, -1, 1]
            vertical = np.broadcast_to(-direct[:, None], about_x.shape)
            parts = [about_y * depth, -about_x * depth, vertical, about_x, about_y, 0 * vertical]
            return np.stack(parts, axis=-1)

        return factors(shares[:, 0]), factors(plain[:, 0])


def second_moments(d: Designs) -> tuple[Array, Array]:
    """The sums of x^2 and of y^2 over the piles, in m^2."""
    each = d["pile_rows"] * d["pile_columns"] * d["pile_spacing"] ** 2 / 12
    return each * (d["pile_columns"] ** 2 - 1), each * (d["pile_rows"] ** 2 - 1)
