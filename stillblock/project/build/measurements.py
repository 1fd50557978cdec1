"""Vibration measured on a foundation that stands: from the project file, or a run-up table."""

from typing import Any

from stillblock.models.axes import DIRECTIONS
from stillblock.models.machines.machine import Machine
from stillblock.models.machines.measurements import Measured
from stillblock.project.build.notes import Notes
from stillblock.project.errors import InputError, suggestion
from stillblock.project.schema import document
from stillblock.project.sheets.grid import read_grid
from stillblock.project.sheets.run_up import read_run_up, readouts_of
from stillblock.project.units.display import Units


def build_measurements(
    tables: list[document.Measurement], machines: tuple[Machine, ...], notes: Notes
) -> tuple[Measured, ...]:
    names = [machine.name for machine in machines]
    running = [index for index, machine in enumerate(machines) if machine.harmonics]
    measured: list[Measured] = []
    for index, table in enumerate(tables):
        key = ("measurement", index)
        if table.machine is not None and table.machine not in names:
            notes.refuse(
                (*key, "machine"), f"no machine has this name. {suggestion(table.machine, names)}"
            )
            continue
        machine = [names.index(table.machine)] if table.machine else running
        if len(machine) != 1 or machine[0] not in running:
            notes.refuse(
                key,
                "a measurement needs one running machine with a dynamic load. Name it with"
                " machine.",
            )
            continue
        orders = [harmonic.order for harmonic in machines[machine[0]].harmonics]
        if table.order is not None and round(table.order, 9) not in orders:
            notes.refuse((*key, "order"), "the machine has no load of this order.")
        try:
            if table.file is None:
                readouts = readouts_of(
                    table.speed or 0.0, table.amplitude, table.velocity, table.resonance
                )
            else:
                readouts = read_run_up(read_grid(notes.path(table.file), table.sheet))
        except InputError as error:
            notes.refuse((*key, "file"), str(error))
            continue
        direction = DIRECTIONS.index(table.direction)
        measured += [
            Measured(machine[0], speed, table.at, direction, kind, value, peak, table.order)
            for speed, kind, value, peak in readouts
        ]
    if any(table.file for table in tables):
        notes.copies["measurement"] = [_as_table(each, names) for each in measured]
    return tuple(measured)


def _as_table(measured: Measured, names: list[str]) -> dict[str, Any]:
    si = Units()
    table: dict[str, Any] = {
        "speed": si.typed(measured.speed, "speed"),
        "at": [si.typed_length(x) for x in measured.at],
        "direction": DIRECTIONS[measured.direction],
        "resonance": measured.resonance or None,
        "order": measured.order,
        "machine": names[measured.machine] if len(names) > 1 else None,
    }
    if measured.value is not None and measured.kind == "amplitude":
        table["amplitude"] = si.typed(measured.value, "amplitude")
    elif measured.value is not None:
        table["velocity"] = f"{si.typed(measured.value, 'velocity')} {measured.kind}"
    return table
