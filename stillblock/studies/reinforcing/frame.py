"""The bars of a table-top's deck and columns. The worst place sets each mark for all of them."""

from collections.abc import Iterator

import numpy as np
import shapely

from stillblock.concrete.codes import aci_318
from stillblock.concrete.structures.table_top.forces import (
    column_checks,
    inset_of_bars,
    member_forces,
    most_column_steel,
)
from stillblock.constraints.table_tops import deck_depth
from stillblock.models.structures.solids import Solid
from stillblock.studies.reinforcing.bars import (
    Bars,
    Mesh,
    across,
    hoops,
    inset,
    mesh_for,
    round_the_edge,
    stations,
    uprights,
)
from stillblock.studies.reinforcing.footing import Detailer

# The least at a beam's face in tension, times the yield strength, in Pa (ACI 318-19, 9.6.1.2).
_LEAST_IN_A_BEAM = 1.4e6
# Links stand no further apart than this, in m, nor than half the effective depth.
_WIDEST_LINKS = 0.6


class FrameDetailer(Detailer):
    def frame(self) -> Iterator[Bars]:
        structure = self.installation.structure
        *_, deck = solids = structure.solids(self.designs)
        yield from self._columns([each for each in solids if each.kind == "column"], deck)
        yield from self._deck(deck)

    def _column_steel(self, area: float) -> dict[str, float]:
        """In m^2."""
        least = aci_318.LEAST_IN_A_COLUMN * area
        for steel in np.linspace(least, max(most_column_steel(self.models[0])[0], least), 21):
            if all(column_checks(m, np.array([steel]))[..., :2].max() <= 1 for m in self.models):
                break
        return {"the least in a column": least, "bending with its axial load": float(steel)}

    def _columns(self, columns: list[Solid], deck: Solid) -> Iterator[Bars]:
        own, first = self.own, columns[0].footprint
        foot = self.floor - float(self.installation.structure.drop(self.designs)[0])
        cast_in = columns[0].high[2] > deck.low[2] - 1e-6
        top, cages = (
            (0.0 if cast_in else columns[0].high[2]) - own.cover,
            [inset(c.footprint, own.cover) for c in columns],
        )
        needs = {
            why: area / cages[0].length for why, area in self._column_steel(first.area).items()
        }
        mesh = mesh_for(own.stock, needs)
        paths = [
            p for cage in cages for p in uprights(round_the_edge(cage, mesh.spacing), foot, top)
        ]
        yield Bars("columns, upright", mesh, paths)
        widest = float(np.ptp(np.reshape(first.bounds, (2, 2)), axis=0).max())
        ties = mesh_for(
            own.stock, {"the least links": aci_318.LEAST_LINKS * widest / 2 / own.yield_strength}
        )
        # ACI 318-19, 10.7.6.5.2 and 25.7.2.1.
        depth = first.area / widest - inset_of_bars(own)
        apart = min(16 * mesh.size.diameter, 48 * ties.size.diameter, depth / 2)
        spacing = min(ties.spacing, own.stock.step * max(int(apart / own.stock.step), 1))
        ties, levels = (
            Mesh(ties.size, spacing, ties.needed, ties.why),
            stations(columns[0].low[2], top, spacing),
        )
        yield Bars(
            "columns, links", ties, [p for cage in cages for p in hoops(cage, levels)], "hoop"
        )

    def _deck(self, deck: Solid) -> Iterator[Bars]:
        own, plan, thickness = self.own, deck.footprint, -deck.low[2]
        forces = np.max([member_forces(model).deck[0].max(axis=0) for model in self.models], axis=0)
        depth = deck_depth(self.models[0])
        areas = aci_318.area_for(
            forces[:, :2] / own.bending_factor, depth, own.strength, own.yield_strength
        )
        bottom, top, leg = own.cover - thickness, -own.cover, (thickness - 2 * own.cover) / 2
        # A beam may have less than the least, if it has a third more than it needs (9.6.1.3).
        least = np.minimum(_LEAST_IN_A_BEAM / own.yield_strength * depth, 4 / 3 * areas)
        for face, (name, level, way) in enumerate((("underside", bottom, 1), ("top", top, -1))):
            along_x, along_y = (
                {
                    "bending": float(areas[axis, face]),
                    "the least in bending": float(least[axis, face]),
                }
                for axis in (0, 1)
            )
            along_y |= {
                why: area + along_y["bending"] for why, area in self.gas().items() if area and face
            }
            usual = {"shrinkage": aci_318.LEAST_RATIO * thickness / 2}
            yield from self.layer(f"deck, {name}", plan, level, usual | along_x, way * leg, along_y)
        yield from self.cage(
            "deck, sides", inset(plan, own.cover), bottom, top, self.needs([], False, 0.6)
        )
        yield self._links(plan, (bottom, top), float(forces[:, 2].max()), float(depth[0]))

    def _links(
        self, plan: shapely.Polygon, ends: tuple[float, float], shear: float, depth: float
    ) -> Bars:
        own = self.own
        concrete = aci_318.WITH_LINKS * aci_318.root_strength(own.strength)
        stresses = {
            "the least links": aci_318.LEAST_LINKS,
            "shear": shear / own.shear_factor / depth - concrete,
        }
        why = max(stresses, key=stresses.__getitem__)
        share, widest = stresses[why] / own.yield_strength, min(depth / 2, _WIDEST_LINKS)
        size = next(
            (s for s in own.stock.bars if s.area >= share * (0.7 * widest) ** 2), own.stock.bars[-1]
        )
        spacing = own.stock.step * max(
            int(min(widest, np.sqrt(size.area / share)) / own.stock.step), 1
        )
        places = [
            (x, row[0, 1])
            for row in across(inset(plan, own.cover), 0, 0.0, spacing)
            for x in stations(row[:, 0].min(), row[:, 0].max(), spacing)
        ]
        return Bars(
            "deck, links",
            Mesh(size, spacing, share * spacing, why),
            uprights(np.array(places), *ends),
        )
