"""From [machine.hammer] to a hammer, its anvil and its pad."""

from collections.abc import Sequence

import numpy as np

from stillblock.models.constants import GRAVITY
from stillblock.models.machines.hammers import Hammer, Pad, blow_velocity
from stillblock.models.machines.machine import Machine, Mass
from stillblock.project.errors import Key
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import machine as schema


def anvil_masses(machine: schema.Machine) -> list[Mass]:
    table = machine.hammer
    return [Mass("anvil", table.anvil_weight / GRAVITY, table.at)] if table else []


def hammer_warnings(machines: Sequence[Machine]) -> list[str]:
    """Of what the model of a hammer leaves out."""
    pads = [machine.hammer.pad for machine in machines if machine.hammer]
    warnings = []
    if not all(pads) and any(machine.anchors for machine in machines):
        warnings.append(
            "With no pad under the anvil, the bolts' forces leave out the shock at the instant of"
            " the blow, which may be far greater."
        )
    if any(pads) and any(machine.transients or machine.random_loads for machine in machines):
        warnings.append(
            "Under transient and random loads the anvil is taken to move with the block, as if it"
            " had no pad."
        )
    return warnings


def build_hammer(
    machine: schema.Machine, masses: Sequence[Mass], load_factor: float, place: Key, notes: Notes
) -> Hammer | None:
    """Of the machine at `place` in the file, if it has one. Its `masses` end with the anvil."""
    table = machine.hammer
    if not table:
        return None
    key = (*place, "hammer")
    ram = table.ram_weight / GRAVITY
    velocity = table.velocity
    if velocity is None:
        push = table.push or (table.pressure or 0.0) * (table.piston_area or 0.0)
        velocity = blow_velocity(table.drop or 0.0, table.efficiency, ram, push)
    pad = None
    stiffness = table.pad_stiffness
    if table.pad_modulus and table.pad_area and table.pad_thickness:
        stiffness = table.pad_modulus * table.pad_area / table.pad_thickness
    if stiffness is None:
        notes.assume((*key, "pad_stiffness"), "no pad: the anvil is fixed")
    else:
        pad = Pad(stiffness, table.pad_damping, table.pad_area)
        if table.frame_on is None:
            notes.assume((*key, "frame_on"), "block")
    on_anvil = pad is not None and table.frame_on == "anvil"
    carried = masses if on_anvil else masses[-1:]
    weights = [part.mass for part in carried]
    x, y, z = np.average([part.at for part in carried], axis=0, weights=weights).tolist()
    return Hammer(
        ram,
        velocity * load_factor,
        table.restitution,
        sum(weights),
        table.at,
        (x, y, z),
        pad,
        on_anvil,
    )
