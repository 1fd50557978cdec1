"""A design as solids and dimension lines, for the 3D view, the plan and the DXF."""

import numpy as np

from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.structures.outlines import rings
from stillblock.models.structures.solids import Solid
from stillblock.studies.results.result import Result

Flat = tuple[float, float]
CONCRETE = ("block", "old mat", "mat", "pedestal", "column", "deck")


def solids(result: Result) -> list[Solid]:
    return solids_of(result.analysis)


def solids_of(analysis: Analysis) -> list[Solid]:
    """The concrete, the machines, and then the support."""
    installation = analysis.installation
    shapes = installation.structure.solids(analysis.designs)
    shapes += [link.solid for link in installation.structure.links(analysis.designs)]
    for machine in installation.machines:
        x, y, z = machine.baseplate_at
        name = f"{machine.name}: baseplate"
        shapes.append(Solid.box("baseplate", name, (x, y, z + 0.025), (*machine.baseplate, 0.05)))
        shapes += [
            Solid.box(
                "machine", f"{machine.name}: {mass.name}", mass.at, mass.size or (0.3, 0.3, 0.3)
            )
            for mass in machine.masses
        ]
    return shapes + installation.support.solids(analysis.body)


def elevation(solid: Solid, across: int) -> list[Flat]:
    (x0, x1), (z0, z1) = ((solid.low[axis], solid.high[axis]) for axis in (across, 2))
    lean = solid.lean[across]
    return [(x0 + lean, z0), (x1 + lean, z0), (x1, z1), (x0, z1), (x0 + lean, z0)]


def _faces(solid: Solid, axis: int) -> list[float]:
    """Where along an axis the solid ends, or has a face that is square to it."""
    stations = [solid.low[axis], solid.high[axis]]
    if axis == 2:
        return stations
    for ring in rings(solid.footprint):
        stations += ring[:-1, axis][np.diff(ring[:, axis]) == 0].tolist()
    return stations


def plan_outlines(result: Result) -> list[tuple[Solid, list[Flat]]]:
    """Each line of the plan, with the solid that it belongs to."""
    drawn = (solid for solid in solids(result) if solid.kind != "machine")
    return [
        (solid, list(map(tuple, line.tolist())))
        for solid in drawn
        for line in (*rings(solid.footprint), *_arrows(solid))
    ]


def _arrows(solid: Solid) -> list[Array]:
    """An arrow from the middle of a raked pile towards its tip. A plumb pile has none."""
    if not (size := np.hypot(*solid.lean)):
        return []
    middle = np.add(solid.low[:2], solid.high[:2]) / 2
    along = np.array(solid.lean) / size * (solid.high[0] - solid.low[0]) * 1.3
    barbs = [middle + 0.75 * along + side * 0.12 * along[::-1] * [1, -1] for side in (1, -1)]
    return [np.array([middle, middle + along, *barbs, middle + along])]


def dimension_chains(result: Result, axis: int) -> list[list[float]]:
    """Stations along an axis: of whatever bears the base, then of concrete faces, then overall."""
    shapes = solids(result)

    def stations(values: list[float]) -> list[float]:
        return sorted({round(value, 9) for value in values})

    concrete = [
        solid for solid in shapes if solid.kind in (CONCRETE if axis == 2 else CONCRETE[:3])
    ]
    faces = stations([face for solid in concrete for face in _faces(solid, axis)])
    ends = [faces[0], faces[-1]]
    chains = [faces, ends] if len(faces) > 2 else [faces]
    centres = [(solid.low[axis] + solid.high[axis]) / 2 for solid in shapes if solid.bears]
    return [stations(centres + ends), *chains] if centres and axis < 2 else chains
