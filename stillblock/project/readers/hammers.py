"""From [machine.hammer] to a hammer, its anvil and its pad."""

from collections.abc import Sequence

import numpy as np

from stillblock.models.constants import GRAVITY
from stillblock.models.machines.hammers import Hammer, Pad, blow_velocity
from stillblock.models.machines.machine import Mass
from stillblock.project.errors import Key
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import machine as schema


def build_hammer(
    table: schema.Hammer, masses: Sequence[Mass], load_factor: float, key: Key, notes: Notes
) -> Hammer:
    """`masses` are the machine's, with the anvil last."""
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
