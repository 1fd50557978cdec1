"""The steel, the bolts and the settlement: what a contractor needs beyond the outline."""

from stillblock.concrete.anchors import CHECKS
from stillblock.concrete.bolt_schedule import gas_forces
from stillblock.concrete.codes.registry import code_of
from stillblock.constraints.settlement import work_settling
from stillblock.models.working import Working
from stillblock.report.document import Section, Table
from stillblock.report.sections.workings import as_table
from stillblock.studies.results.result import Result


def bar_schedule(result: Result) -> Table:
    units = result.basis.units
    rows = [
        (
            bars.mark,
            bars.where,
            bars.shape,
            f"{bars.mesh.size.name} at {units.show(bars.mesh.spacing, 'detail')}",
            str(len(bars.paths)),
            units.span(bars.lengths.min(), bars.lengths.max(), "length"),
            units.show(bars.mass, "steel", 3),
        )
        for bars in result.schedule.bars
    ]
    if rows:
        rows.append(("", "total", "", "", "", "", units.show(result.schedule.mass_kg, "steel")))
    return Table(("Mark", "Where", "Shape", "Bars", "Count", "Length", "Mass"), rows)


def bolt_schedule(result: Result) -> Table:
    units = result.basis.units
    rows = [
        (
            row["machine"],
            f"{row['count']} x {row['size'] or units.show(row['diameter_m'], 'detail')}",
            units.show(row["yield_strength_pa"], "modulus", 3),
            units.show(row["embedment_m"], "detail"),
            units.show(row["plate_m"], "detail"),
            units.show(row["preload_n"], "force", 3),
        )
        for row in result.bolt_schedule
    ]
    return Table(("Machine", "Bolts", "Yield", "Embedment", "Square plate", "Least preload"), rows)


def reinforcement(result: Result) -> Section:
    units, schedule = result.basis.units, result.schedule
    rows = [
        (
            bars.mark,
            bars.mesh.why,
            units.show(bars.mesh.needed, "steel_area", 3),
            units.show(bars.mesh.area, "steel_area", 3),
        )
        for bars in schedule.bars
        if bars.mesh.needed
    ]
    clause = code_of(result.basis.installation).clauses.least_steel
    caption = (
        "By the worse of the two models. The least in bending and against shrinkage follow"
        f" {clause}. The other least amounts are rules of thumb that name no standard."
    )
    return Section(
        "Reinforcement",
        [bar_schedule(result), Table(("Mark", "Governed by", "Needed", "Provided"), rows, caption)],
    )


def anchor_bolts(result: Result) -> Section:
    units = result.basis.units
    utilisations = [
        (row["machine"], *(f"{min(row['utilisation'][check], 999):.2f}" for check in CHECKS))
        for row in result.bolt_schedule
    ]
    gas = [
        (machine, cylinder, *(units.show(force, "force") for force in forces))
        for machine, cylinder, *forces in map(dict.values, gas_forces(result.basis.installation))
    ]
    gas_caption = (
        "Unfactored (ACI 351.3R-04, 3-22 to 3-27). The block takes the rod's force over"
        " frame_rigidity, and the guide's bolts share that. The frame's bolts share the unbalance"
        " over frame_rigidity. The guide's own bolts are the maker's, and need the last column."
    )
    headings = (
        "Machine",
        "Cylinder",
        "On the rod",
        "On the block",
        "On a guide bolt",
        "On a frame bolt",
        "Guide bolt's preload",
    )
    return Section(
        "Anchor bolts and gas forces",
        [
            bolt_schedule(result),
            Table(("Utilisation", *map(str.capitalize, CHECKS)), utilisations),
            Table(headings, gas, gas_caption),
        ],
    )


def settlement(result: Result, brief: bool = False) -> Section:
    if result.settlement_m is None or result.tilt is None:
        return Section("Settlement", [])
    units = result.basis.units
    settles = units.show(result.settlement_m, "settlement", 3)
    if result.tilt:
        tilts = f"tilts by 1 in {units.number(1 / result.tilt, 'number', 2)}"
    else:
        tilts = "does not tilt"
    words = f"Under its lasting loads it settles by {settles} and {tilts}."
    unlimited = [name for name in ("settlement", "tilt") if result.basis.limits[name] is None]
    if unlimited:
        words += f" No limit is stated on {' or '.join(unlimited)}."
    # With a limit, the working is among those of the rules.
    working = Working()
    if "settlement" in unlimited and not brief:
        work_settling(working, result.analysis)
    return Section("Settlement", [words, as_table(working, units)])
