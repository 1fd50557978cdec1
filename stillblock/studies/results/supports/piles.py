"""What the studies say of a cap on piles."""

import math
from typing import Any

import numpy as np

from stillblock.concrete.supports.pile_loads import AXIAL, MOMENTS, SHEARS, head_loads
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, Complex
from stillblock.models.ground.soil import REFERENCE_MODULUS
from stillblock.models.supports.piles.head_curves import rigid_motions, solve_at_cap_frequencies
from stillblock.models.supports.piles.on_piles import Piles
from stillblock.models.supports.piles.plan import BATTER, COLUMNS, LENGTH, ROWS, SPACING
from stillblock.models.ties import without_round_off
from stillblock.project.units.display import Units
from stillblock.studies.results.supports.findings import SupportFindings


def piles_of(analysis: Analysis) -> Piles:
    assert isinstance(analysis.installation.support, Piles)
    return analysis.installation.support


def _layout(analysis: Analysis) -> dict[str, Any]:
    design = analysis.designs.row(0)
    piling = piles_of(analysis).piling
    grid = {
        "rows": int(design[ROWS]),
        "columns": int(design[COLUMNS]),
        "spacing_m": design[SPACING],
    }
    return (dict.fromkeys(grid) if piling.places else grid) | {
        "count": int(piling.count(analysis.designs)[0]),
        "length_m": design[LENGTH],
        "batter_deg": round(math.degrees(design[BATTER]), 9),
    }


def pile_loads(analysis: Analysis) -> list[dict[str, Any]]:
    """At each head, in normal running: the greatest over the ranges. Compression is positive."""
    piles = piles_of(analysis)
    layout = piles.piling.layout_of(analysis.designs)
    loads = head_loads(analysis, 0, slice(5))
    places = layout.heads + piles.piling.middle(analysis.body.base.centroid)
    steady = np.abs(loads.static) + loads.swing
    columns: dict[str, Array] = {}
    for name, part, unit in (
        ("axial", AXIAL, "n"),
        ("shear", SHEARS, "n"),
        ("moment", MOMENTS, "n_m"),
    ):
        for kind, values in (("static", steady), ("dynamic", loads.dynamic)):
            columns[f"{kind}_{name}_{unit}"] = np.linalg.norm(values[..., part], axis=-1)
    columns["static_axial_n"] = (loads.swing - loads.static)[..., 2]
    table = np.array([forces.max(axis=(0, 1, 2)) for forces in columns.values()])
    table = without_round_off(table.reshape(1, -1)).reshape(table.shape)
    rows = []
    for number, (x, y) in enumerate((places.round(9) + 0.0).tolist()):
        row = {"pile": number + 1, "x_m": x, "y_m": y, "raked": bool(layout.batters[number])}
        rows.append(row | dict(zip(columns, table[:, number].tolist(), strict=True)))
    return rows


def efficiency(analysis: Analysis, hz: Array) -> Complex:
    """(frequencies, 6) on the softest soil: each motion's impedance at full radiation, over the
    stiffness at rest of the same piles far apart.
    """
    piles = piles_of(analysis)
    solved = piles.group(analysis.designs)
    scale = np.array([piles.modulus.low / REFERENCE_MODULUS])
    motions = rigid_motions(solved.layout)
    alone = solve_at_cap_frequencies(
        solved.embedded, solved.layout, lambda group, omega: group.alone(omega)
    )
    apart = np.einsum("pai,pab,pbi->i", motions, alone.at_rest(scale)[0].real, motions)
    return np.asarray(solved.terms.at(scale, math.tau * hz[None])[0, :, :6] / apart)


def _document(analysis: Analysis) -> dict[str, Any]:
    volume = float(piles_of(analysis).volume(analysis.designs)[0])
    return {"piles": _layout(analysis) | {"volume_m3": volume, "loads": pile_loads(analysis)}}


def _row(analysis: Analysis) -> dict[str, Any]:
    return {f"pile_{name}": value for name, value in _layout(analysis).items()}


def _notes(analysis: Analysis, units: Units) -> list[str]:
    piles = piles_of(analysis)
    notes = []
    if not any(
        isinstance(support, Piles) and support.soft_depth
        for support in analysis.installation.supports
    ):
        notes.append(
            "The piles are taken to stay in full contact with the soil. Soil often shrinks or works"
            " loose round their heads: give piles.soft_depth to check that too."
        )
    layout = piles.piling.layout_of(analysis.designs)
    if layout.batters.any():
        depth = float(analysis.designs[LENGTH][0]) + piles.free_length
        reach = units.show(depth * math.tan(layout.batter), "length", 2)
        notes.append(
            f"The tips of the raked piles lie {reach} out from their heads. Keep them clear of"
            " other foundations and services. Ground that settles would bend them, which is not"
            " checked."
        )
    return notes


FINDINGS = SupportFindings(_document, _row, notes=_notes, dimensions=(SPACING, LENGTH), fitted=True)
