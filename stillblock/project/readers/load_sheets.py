"""From [[machine.load_sheet]] tables to loads."""

import math
from typing import Any

from stillblock.models.axes import COMPONENTS
from stillblock.models.machines.loads import UNPHASED, Load, components
from stillblock.project.errors import InputError, Key
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import machine as schema
from stillblock.project.sheets.grid import read_grid
from stillblock.project.sheets.load_sheet import LoadSheet, read_load_sheet
from stillblock.project.units.display import Units


def speed_doubt(name: str, speed: float, top_speed: float, units: Units) -> str:
    return (
        f"{name} is stated at {units.show(speed, 'speed')}, above the top"
        f" speed, so it is scaled by {(top_speed / speed) ** 2:.2g}. Check that this is"
        " the shaft's speed for those loads, and not a motor's, a trip speed or a forcing"
        " frequency."
    )


def rival_speeds(sheet: LoadSheet, top_speed: float) -> list[InputError]:
    """Other speeds on the sheet, at which its loads may be stated."""
    return [
        doubt
        for speed, doubt in sheet.other_speeds.items()
        if not math.isclose(speed, sheet.speed or top_speed, rel_tol=0.005)
    ]


def sheet_loads(
    machine: schema.Machine, place: Key, name: str, typed: Any, units: Units, notes: Notes
) -> list[Load]:
    """`place` is the machine's key, and `typed` its [[machine.load]] tables as they were typed."""
    top_speed = machine.speed.high
    loads = []
    for index, table in enumerate(machine.load_sheet):
        key = (*place, "load_sheet", index)
        try:
            sheet = read_load_sheet(read_grid(notes.path(table.file), table.sheet))
        except InputError as error:
            notes.refuse((*key, "file"), str(error))
            continue
        notes.warnings += sheet_warnings(table.file, sheet)
        speed = _speed_of_loads(table, sheet, top_speed, key, name, units, notes)
        loads += [
            Load(
                f"{table.file}, order {order:g}",
                order,
                table.at,
                components(**values),
                UNPHASED,
                speed,
                derivation=_derivation(table.file, sheet),
            )
            for order, values in sorted(sheet.orders.items())
        ]
    if machine.load_sheet:
        copies = [*(typed if isinstance(typed, list) else [typed]), *map(_as_table, loads)]
        prefix = f"machine.{int(place[1]) + 1}"
        notes.copies |= {f"{prefix}.load_sheet": None, f"{prefix}.load": copies}
    return loads


def _speed_of_loads(
    table: schema.LoadSheet,
    sheet: LoadSheet,
    top_speed: float,
    key: Key,
    machine_name: str,
    units: Units,
    notes: Notes,
) -> float:
    """The project's word counts first, then the sheet's, and then the machine's top speed."""
    speed = table.speed or sheet.speed or top_speed
    if table.speed is None:
        for doubt in rival_speeds(sheet, top_speed):
            notes.refuse((*key, "file"), str(doubt))
    if sheet.speed and not math.isclose(speed, sheet.speed, rel_tol=1e-3):
        notes.warnings.append(
            f"{table.file} states {units.show(sheet.speed, 'speed')}, but its loads"
            f" are taken at {units.show(speed, 'speed')}, as the project says."
        )
    elif table.speed is None and speed > 1.001 * top_speed:
        notes.warnings.append(speed_doubt(f"{machine_name}: {table.file}", speed, top_speed, units))
    if not (sheet.speed or table.speed):
        notes.assume((*key, "speed"), speed, "speed", "the top speed: the sheet states none")
    return speed


def _derivation(file: str, sheet: LoadSheet) -> str:
    steps = [f"Read from {file}"]
    steps += [f"from {measure}" for measure in sorted(sheet.converted)]
    steps += [
        f"its {theirs} as {ours}"
        for theirs, ours in sorted(sheet.own_axes.items())
        if theirs != ours
    ]
    return ", ".join([*steps, "with phases unknown."])


def sheet_warnings(file: str, sheet: LoadSheet) -> list[str]:
    warnings = list(sheet.warnings)
    if sheet.has_phases:
        warnings[-1] += " Phases are not read: each load takes the worst."
    if sheet.blanks:
        warnings.append(
            f"{file} leaves these empty, so they are taken as zero: {', '.join(sheet.blanks)}."
        )
    if sheet.cases:
        warnings.append(
            f"{file} has the operating cases {', '.join(map(repr, sheet.cases))}. Each load is"
            " taken from the case in which it is largest. If they act together, give their sum."
        )
    if sheet.own_axes:
        turned = ", ".join(
            f"its {theirs} is {ours}" for theirs, ours in sorted(sheet.own_axes.items())
        )
        warnings.append(f"{file} has axes of its own, so its loads are renamed: {turned}.")
    return warnings


def _as_table(load: Load) -> dict[str, Any]:
    si = Units()
    given = {
        name: si.typed(value, "force" if name.startswith("f") else "moment").replace("·", "*")
        for name, value in zip(COMPONENTS, load.values, strict=True)
        if value
    }
    place = [si.typed_length(x) for x in load.at]
    head = {
        "name": load.name,
        "order": load.order,
        "speed": si.typed(load.speed, "speed"),
        "at": place,
    }
    return head | (given or {"fz": "0 kN"})
