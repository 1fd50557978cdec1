"""What the reports say of a cap on piles."""

import math

from stillblock.models.supports.piles.on_piles import Piles
from stillblock.models.supports.piles.plan import BATTER, COLUMNS, LENGTH, ROWS, SPACING
from stillblock.models.supports.support import Support
from stillblock.report.document import Section, Table
from stillblock.report.figures import piles as figures
from stillblock.report.supports.wording import SupportWording, rigorous_damping, strata_of
from stillblock.studies.results.result import Result
from stillblock.studies.results.supports.piles import pile_loads, piles_of

_LEANING = {
    "outward": "all round the edge",
    "x": "at the ends along x",
    "y": "at the sides along y",
}


def _formula(support: Support) -> str:
    assert isinstance(support, Piles)
    soft = ""
    if support.soft_depth:
        soft = (
            f" Down to {support.soft_depth:.3g} m, the soil round each pile keeps"
            f" {support.soft_share:.0%} of its stiffness."
        )
    return (
        "Piles: Timoshenko beams, fixed in the cap, and solved together in layered ground by the"
        " thin-layer method. They take all the load, so soil pressure, middle third and sliding are"
        f" not checked.{soft} {rigorous_damping(support.soil)}"
    )


def _dimensions(result: Result) -> list[tuple[str, str]]:
    piles = piles_of(result.analysis)
    design = result.design
    size = result.basis.units.dimension
    pile, piling, designs = piles.pile, piles.piling, result.analysis.designs
    layout = f"{piling.count(designs)[0]:.0f}, where stated"
    if not piling.places:
        layout = (
            f"{design[ROWS]:.0f} rows of {design[COLUMNS]:.0f}, at {size(design[SPACING])} centres"
        )
    section = f"{size(pile.width)} square" if pile.square else size(pile.width)
    rows = [(f"Piles, {section} by {size(design[LENGTH])}", layout)]
    if pile.wall:
        rows.append(("Piles: wall", size(pile.wall)))
    if free := piles.group(designs).embedded.free_length:
        rows.append(("Piles: free length, besides", size(free)))
    if raked := piling.raked(designs)[0]:
        slope = f"{math.degrees(design[BATTER]):.3g} deg (1 in {1 / math.tan(design[BATTER]):.3g})"
        rows.append(("Piles: batter", f"{slope} on {raked:.0f}, {_LEANING[piling.direction]}"))
    return rows


def _drawing_notes(result: Result) -> list[str]:
    notes = [f"{name}: {value}." for name, value in _dimensions(result)]
    arrows = " An arrow points the way of a raked pile's tip." if result.design[BATTER] else ""
    return [
        *notes,
        "Only the heads of the piles are drawn. Their lengths are upright, and their steel is"
        f" not designed.{arrows}",
    ]


def _loads(result: Result) -> Section:
    units = result.basis.units
    model = result.verification or result
    loads = pile_loads(model.analysis)
    kinds = ("force",) * 4 + ("moment",) * 2
    rows = [
        (
            f"{row['pile']}{', raked' if row['raked'] else ''}",
            units.place((row["x_m"], row["y_m"])),
            *(
                units.show(value, kind, 3)
                for value, kind in zip(list(row.values())[4:], kinds, strict=True)
            ),
        )
        for row in loads
    ]
    headings = [
        f"{name}, {kind}" for name in ("Axial", "Shear", "Moment") for kind in ("static", "dynamic")
    ]
    caption = (
        f"At each head, in its own axes, under {'an elastic' if result.verified else 'a rigid'} cap"
        " in normal running. Each is the greatest over the ranges."
    )
    table = Table(("Pile", "At", *headings), rows, caption)
    return Section("The load in each pile", [figures.axial_loads(result, loads), table])


def _sections(result: Result) -> list[Section]:
    words = (
        "The group's impedance at full radiation, over the stiffness at rest of the same piles far"
        " apart, on the softest soil. Piles soften one another at rest. At speed, the waves between"
        " them may do the reverse."
    )
    layers = "Each layer is marked with its least shear modulus."
    return [
        Section("The piles in the ground", [layers, figures.in_the_ground(result)]),
        _loads(result),
        Section("Efficiency of the group", [words, figures.group_efficiency(result)]),
    ]


WORDING = SupportWording(
    "Loads on the piles",
    _formula,
    "All concrete, with piles",
    dimensions=_dimensions,
    strata=strata_of,
    drawing_notes=_drawing_notes,
    sections=_sections,
)
