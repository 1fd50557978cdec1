"""From [machine.drive] and [[load_case]] tables to static loads."""

import math
from dataclasses import replace

from stillblock.models.installation import RUNNING
from stillblock.models.machines import drives
from stillblock.models.machines.loads import (
    ALWAYS,
    EITHER_WAY,
    WHEN_RUNNING,
    LoadCase,
    StaticLoad,
    components,
)
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import machine as schema
from stillblock.project.schema.document import Document


def drive_loads(table: schema.Machine) -> list[StaticLoad]:
    drive = table.drive
    if drive is None or drive.driver_on_block:
        return []
    # Full power at the lowest speed gives the greatest torque.
    speed = table.speed.low
    at = drive.at or table.baseplate.at
    torque = drives.drive_torque(drive.power, speed)
    derivation = "Power/w at the lowest speed, in either sense (ACI 351.3R-04, eq. 3-1)."
    loads = [StaticLoad("drive torque", at, components(mx=torque), EITHER_WAY, derivation)]
    if drive.kind != "shaft" and drive.diameter and drive.direction:
        belt = drive.kind == "belt"
        pull = (drives.belt_pull if belt else drives.gear_pull)(drive.power, speed, drive.diameter)
        values = components(
            fy=pull * math.cos(drive.direction[0]), fz=pull * math.sin(drive.direction[0])
        )
        formula = f"{drives.BELT_PULL_FACTOR:.2f} x 2" if belt else "2"
        derivation = (
            f"{formula} x torque/diameter, or none when stopped (Van Strien 1951, eq."
            f" {15 if belt else 14})."
        )
        loads.append(StaticLoad(f"{drive.kind} pull", at, values, WHEN_RUNNING, derivation))
    return loads


def build_load_cases(document: Document, notes: Notes) -> tuple[LoadCase, ...]:
    cases = [RUNNING]
    for case in document.load_case:
        factor = EITHER_WAY if case.load and case.reversible else ALWAYS
        loads = tuple(
            StaticLoad(table.name or case.name, table.at, table.six, factor) for table in case.load
        )
        cases.append(
            LoadCase(
                case.name, loads, case.seismic or 0.0, case.allowable_increase, case.safety_factor
            )
        )
    for number, machine in enumerate(document.machine, start=1):
        if (drive := machine.drive) and drive.short_circuit and not machine.idle:
            # It acts on the stator against the rotors' inertia, so it reaches the block wherever
            # the driver stands.
            speed = drive.driver_speed or machine.speed.low
            torque = drive.short_circuit * drives.drive_torque(drive.power, speed)
            derivation = f"{drive.short_circuit:g} x the driver's torque (ACI 351.3R-04, 3.2.1.5)."
            load = StaticLoad(
                "short-circuit torque",
                machine.baseplate.at,
                components(mx=torque),
                EITHER_WAY,
                derivation,
            )
            name = f"short circuit of {machine.name or f'machine {number}'}"
            # A load case that the user calls "short circuit" lends its loads and its factors.
            template = next(
                (case for case in cases if case.name.lower() == "short circuit"), RUNNING
            )
            cases.append(replace(template, name=name, loads=(*template.loads, load)))
    has_short_circuit = any(
        machine.drive and machine.drive.given("short_circuit") for machine in document.machine
    )
    notes.unused += [
        ("load_case", number)
        for number, case in enumerate(document.load_case)
        if not (case.load or case.seismic or has_short_circuit)
    ]
    return tuple(cases)
