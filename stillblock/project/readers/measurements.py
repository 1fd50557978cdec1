"""Vibration measured on a foundation that stands: from the project file, or a run-up table."""

from typing import Any

from stillblock.models.axes import DIRECTIONS
from stillblock.models.machines.machine import Machine
from stillblock.models.machines.measurements import Measured
from stillblock.project.errors import InputError, Key, suggestion
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import document
from stillblock.project.sheets.grid import read_grid
from stillblock.project.sheets.run_up import Readout, read_run_up
from stillblock.project.source import MOST_READINGS
from stillblock.project.units.display import Units


def build_measurements(
    tables: list[document.Measurement], machines: tuple[Machine, ...], notes: Notes
) -> tuple[Measured, ...]:
    names = [machine.name for machine in machines]
    measured: list[Measured] = []
    for index, table in enumerate(tables):
        key = ("measurement", index)
        if (machine := _measured_machine(table, machines, key, notes)) is None:
            continue
        orders = [harmonic.order for harmonic in machines[machine].harmonics]
        if table.order is not None and round(table.order, 9) not in orders:
            notes.refuse((*key, "order"), "the machine has no load of this order.")
        try:
            readouts = (
                _from_file(table, orders, notes)
                if table.file is not None
                else _from_keys(table, index, notes)
            )
        except InputError as error:
            notes.refuse((*key, "file"), str(error))
            continue
        place = table.at, DIRECTIONS.index(table.direction)
        measured += [
            Measured(
                machine,
                readout.speed,
                *place,
                readout.kind,
                readout.value,
                readout.resonance,
                readout.order,
            )
            for readout in readouts
        ]
    if len(measured) > MOST_READINGS:
        notes.refuse(
            ("measurement",), f"there are {len(measured)} readings; the limit is {MOST_READINGS}."
        )
    if any(table.file for table in tables):
        notes.copies["measurement"] = [_as_table(reading, names) for reading in measured]
    return tuple(measured)


def _measured_machine(
    table: document.Measurement, machines: tuple[Machine, ...], key: Key, notes: Notes
) -> int | None:
    """The index of the machine that is named, or else of the only one that shakes."""
    names = [machine.name for machine in machines]
    running = [index for index, machine in enumerate(machines) if machine.harmonics]
    if table.machine is not None and table.machine not in names:
        notes.refuse(
            (*key, "machine"), f"no machine has this name. {suggestion(table.machine, names)}"
        )
        return None
    meant = [names.index(table.machine)] if table.machine else running
    if len(meant) != 1 or meant[0] not in running:
        cause = "a measurement needs one running machine with a dynamic load. Name it with machine."
        notes.refuse(key, cause)
        return None
    return meant[0]


def _from_file(table: document.Measurement, orders: list[float], notes: Notes) -> list[Readout]:
    grid = read_grid(notes.path(table.file or ""), table.sheet)
    run_up = read_run_up(grid, table.order, orders, table.direction)
    notes.warnings += run_up.warnings
    return run_up.readouts


def _from_keys(table: document.Measurement, index: int, notes: Notes) -> list[Readout]:
    if table.sheet is not None:
        notes.warnings.append(f"measurement {index + 1}: sheet is not used, as there is no file.")
    kind, value = "amplitude", table.amplitude
    if table.velocity:
        value, is_peak = table.velocity
        kind = "peak" if is_peak else "rms"
    return [Readout(table.speed or 0.0, kind, value, bool(table.resonance), table.order)]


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
