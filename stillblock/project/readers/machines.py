"""From [[machine]] tables to the models' machines and their dynamic loads."""

from dataclasses import replace
from itertools import combinations
from typing import Any

from stillblock.models.arrays import Vector
from stillblock.models.axes import COMPONENTS
from stillblock.models.constants import GRAVITY
from stillblock.models.machines import rotors
from stillblock.models.machines.cranks import Throw, crank_loads, sizeable_orders
from stillblock.models.machines.loads import (
    CONSTANT,
    SQUARE,
    UNPHASED,
    Load,
    StaticLoad,
    components,
)
from stillblock.models.machines.machine import Machine, Mass, box_inertia
from stillblock.models.ties import exceeds
from stillblock.project.errors import Key
from stillblock.project.readers.anchors import build_anchors, build_gas_loads
from stillblock.project.readers.hammers import anvil_masses, build_hammer, hammer_warnings
from stillblock.project.readers.load_sheets import sheet_loads, speed_doubt
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.rotors import rotor_loads
from stillblock.project.readers.static_loads import drive_loads
from stillblock.project.readers.transients import with_unsteady_loads
from stillblock.project.schema import machine as schema
from stillblock.project.schema.document import Document
from stillblock.project.source import typed_at
from stillblock.project.units.display import Units

# Forcing frequencies closer than this share are heard and felt as a beat.
_BEATING = 0.1
# A load's rated speed may lie a little above the running speed. Beyond this, a mistake is likely.
_SUSPECT_SPEED_RATIO = 1.25


def build_machines(document: Document, typed: dict[str, Any], notes: Notes) -> tuple[Machine, ...]:
    if not document.machine:
        notes.refuse(("machine",), "at least one [[machine]] is needed.")
    units = Units(document.units)
    machines = tuple(
        _MachineBuilder(table, index, typed, units, notes).machine()
        for index, table in enumerate(document.machine)
    )
    if machines and all(table.idle for table in document.machine):
        notes.warnings.append("Every machine is idle, so vibration and resonance are not checked.")
    _review(machines, notes)
    return machines


def _review(machines: tuple[Machine, ...], notes: Notes) -> None:
    """Warns of improbable forces, of what a hammer's model leaves out, and of beats."""
    for machine in machines:
        force = max((abs(value) for load in machine.loads for value in load.values[:3]), default=0)
        if force > 3 * GRAVITY * sum(part.mass for part in machine.masses):
            notes.warnings.append(
                f"{machine.name} has a force of over three times its own weight, which is "
                "improbable: check the units of both."
            )
    notes.warnings.extend(hammer_warnings(machines))
    for first, second in combinations(machines, 2):
        if _beats(first, second):
            notes.warnings.append(
                f"{first.name} and {second.name} can shake at nearly the same frequency, so the "
                "vibration may beat. The amplitude reported is that at the top of a beat."
            )


def _beats(first: Machine, second: Machine) -> bool:
    return any(
        a.order * first.speed.low <= (1 + _BEATING) * b.order * second.speed.high
        and b.order * second.speed.low <= (1 + _BEATING) * a.order * first.speed.high
        for a in first.harmonics
        for b in second.harmonics
    )


class _MachineBuilder:
    def __init__(
        self, table: schema.Machine, index: int, typed: dict[str, Any], units: Units, notes: Notes
    ) -> None:
        self.table = table
        self.units = units
        self.notes = notes
        self.key: Key = ("machine", index)
        self.typed = typed_at(typed, self.key)
        self.name = table.name or f"machine {index + 1}"
        self.top_speed = table.speed.high

    def machine(self) -> Machine:
        table = self.table
        sheets = sheet_loads(
            table, self.key, self.name, self.typed.get("load", []), self.units, self.notes
        )
        stated = [*self._stated(), *sheets]
        derived = [*self._cranks(), *rotor_loads(table, self.key, self.units, self.notes)]
        if {load.order for load in stated if any(load.values)} & {load.order for load in derived}:
            self.notes.warnings.append(
                f"{self.name} has stated loads and loads from cranks or rotors of the same order. "
                "They are added. If they describe the same parts, keep one, or give the rotor's "
                "vendor_force to use the larger."
            )
        if derived and table.rotation is None:
            self.notes.assume((*self.key, "rotation"), "the worse sense")
        loads = [*stated, *derived, *self._gas_torques(), *self._press()]
        factor = table.load_factor or 1.0
        loads = [
            replace(load, values=tuple(factor * value for value in load.values)) for load in loads
        ]
        needs_no_harmonic_load = table.idle or table.given("hammer", "transient", "random_load")
        if not (needs_no_harmonic_load or any(any(load.values) for load in loads)):
            self.notes.warnings.append(
                f"{self.name} has no dynamic load, so its vibration and resonance are not checked."
            )
        if table.drive and table.drive.short_circuit and table.drive.driver_speed is None:
            self.notes.assume((*self.key, "drive", "driver_speed"), table.speed.low, "speed")
        masses = self._masses()
        hammer = build_hammer(table, masses, factor, self.key, self.notes)
        static = [
            StaticLoad(load.name or "static load", load.at, load.six) for load in table.static_load
        ]
        machine = Machine(
            name=self.name,
            speed=table.speed,
            baseplate=(table.baseplate.length, table.baseplate.width),
            baseplate_at=table.baseplate.at,
            masses=tuple(masses),
            loads=() if table.idle else tuple(loads),
            static_loads=tuple(static if table.idle else static + drive_loads(table)),
            rotation={"+x": 1, "-x": -1}.get(table.rotation or "") if derived else None,
            hammer=None if table.idle else hammer,
            idle=bool(table.idle),
            anchors=build_anchors(table.anchors, self.key, self.notes),
            gas_loads=build_gas_loads(table, self.key, self.notes),
        )
        return with_unsteady_loads(machine, table, self.key, self.units, self.notes)

    def _masses(self) -> list[Mass]:
        masses = []
        for index, part in enumerate(self.table.mass):
            mass = part.weight / GRAVITY
            inertia: Vector = part.inertia or box_inertia(mass, part.size or (0, 0, 0))
            if not (part.size or part.inertia):
                self.notes.assume((*self.key, "mass", index, "size"), "a point mass")
            if part.at[2] < 0:
                self.notes.warnings.append(
                    f"{self.name} has a mass below the top of the concrete. Heights are measured up"
                    " from it."
                )
            masses.append(Mass(part.name or "mass", mass, part.at, inertia, part.size))
        masses += self._masses_left_out(sum(part.mass for part in masses))
        return masses + anvil_masses(self.table)

    def _masses_left_out(self, stated: float) -> list[Mass]:
        """Moving parts that outweigh the whole machine cannot be among its masses."""
        table = self.table
        parts = [
            Mass(rotor.name or "rotor", rotor.weight / GRAVITY, rotor.at) for rotor in table.rotor
        ]
        for crank in table.crank:
            weight = crank.reciprocating_weight * len(crank.cylinder) + crank.rotating_weight
            parts.append(Mass("crank", weight / GRAVITY, crank.at))
        if table.press:
            parts.append(Mass("slide", table.press.slide_weight / GRAVITY, table.press.at))
        if not exceeds(moving := sum(part.mass for part in parts), stated):
            return []
        heavy, light = (self.units.show(GRAVITY * mass, "force", 3) for mass in (moving, stated))
        names = ", ".join(dict.fromkeys(part.name for part in parts))
        self.notes.warnings.append(
            f"{self.name}: its moving parts ({names}) weigh {heavy}, and all its masses only"
            f" {light}. The masses must include each rotor and other moving part, so those were"
            " added. Check both weights."
        )
        return parts

    def _stated(self) -> list[Load]:
        loads = []
        for index, load in enumerate(self.table.load):
            key = (*self.key, "load", index)
            name = load.name or f"load {index + 1}"
            if not load.given(*COMPONENTS):
                self.notes.refuse(key, f"a load needs at least one of {', '.join(COMPONENTS)}.")
            speed = self.top_speed if load.constant else load.speed
            if speed is None:
                self.notes.assume((*key, "speed"), self.top_speed, "speed", "the top speed")
            elif speed > _SUSPECT_SPEED_RATIO * self.top_speed:
                self.notes.warnings.append(
                    speed_doubt(f"{self.name}: {name}", speed, self.top_speed, self.units)
                )
            phases = tuple((load.phase or {}).get(component) for component in COMPONENTS)
            if any(value and phase is None for value, phase in zip(load.six, phases, strict=True)):
                self.notes.assume((*key, "phase"), "the worst", why="not stated")
            if load.phase and len(load.phase) < len(COMPONENTS):
                self.notes.unused += [
                    (*key, "phase", component)
                    for component in load.phase
                    if not load.given(component)
                ]
            growth = CONSTANT if load.constant else SQUARE
            loads.append(
                Load(name, load.order, load.at, load.six, phases, speed or self.top_speed, growth)
            )
        return loads

    def _cranks(self) -> list[Load]:
        throws = [
            Throw(
                crank.at,
                crank.stroke / 2,
                crank.rod_length,
                crank.reciprocating_weight / GRAVITY,
                crank.rotating_weight / GRAVITY,
                crank.counterweight / GRAVITY,
                crank.angle,
                crank.cylinder,
            )
            for crank in self.table.crank
        ]
        if not throws:
            return []
        orders = self.table.crank_orders or sizeable_orders(throws)
        if self.table.crank_orders is None:
            self.notes.assume((*self.key, "crank_orders"), orders, why="1, 2 and any as sizeable")
        return crank_loads(throws, self.top_speed, orders)

    def _gas_torques(self) -> list[Load]:
        return [
            Load(
                f"gas torque, order {gas.order:g}",
                gas.order,
                self.table.baseplate.at,
                components(mx=gas.torque),
                UNPHASED,
                self.top_speed,
                growth=CONSTANT,
                derivation="As stated, the same at every speed, with its phase unknown.",
            )
            for gas in self.table.gas_torque
        ]

    def _press(self) -> list[Load]:
        if (press := self.table.press) is None:
            return []
        force = rotors.unbalance_force(
            press.slide_weight / GRAVITY, press.stroke / 2, self.top_speed
        )
        derivation = "m w^2 stroke/2 (ACI 351.3R-04, eq. 3-31)."
        return [
            Load(
                "press slide",
                1,
                press.at,
                components(fz=force),
                UNPHASED,
                self.top_speed,
                derivation=derivation,
            )
        ]
