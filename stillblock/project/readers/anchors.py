"""From [machine.anchors] and [[machine.gas_load]] to what holds a machine down."""

import math

from stillblock.models.constants import GRAVITY
from stillblock.models.machines.gas import GasLoad, rod_force
from stillblock.models.machines.machine import Anchors
from stillblock.project.errors import Key
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import machine as schema

# The ratio of tensile to yield strength, as for a bolt of class 8.8.
_USUAL_RESERVE = 1.25
# ACI 351.3R-04 gives 1.15 to 1.2.
_USUAL_PULSATION = 1.2


def build_anchors(table: schema.Anchors | None, key: Key, notes: Notes) -> Anchors | None:
    if table is None:
        return None
    if (tensile := table.tensile_strength) is None:
        tensile = _USUAL_RESERVE * table.yield_strength
        notes.assume((*key, "anchors", "tensile_strength"), tensile, "modulus", "1.25 x yield")
    elif tensile < table.yield_strength:
        notes.refuse((*key, "anchors", "tensile_strength"), "it is under the yield strength.")
    return Anchors(
        tuple(table.at),
        table.friction,
        table.diameter,
        table.embedment,
        table.yield_strength,
        tensile,
    )


def _greatest_unbalance(table: schema.Machine) -> float:
    """Of one crank along its cylinder, at the top speed, in N (ACI 351.3R-04, 3-18)."""
    moments = []
    for crank in table.crank:
        second_order = crank.stroke / 2 / crank.rod_length
        weight = crank.reciprocating_weight * (1 + second_order) + crank.rotating_weight
        moments.append(weight * crank.stroke / 2)
    return max(moments, default=0.0) / GRAVITY * (math.tau * table.speed.high) ** 2


def build_gas_loads(table: schema.Machine, key: Key, notes: Notes) -> tuple[GasLoad, ...]:
    gas_loads = []
    for number, gas in enumerate(() if table.idle else table.gas_load):
        place = (*key, "gas_load", number)
        force = gas.rod_force
        if force is None:
            if gas.pulsation_factor is None:
                notes.assume((*place, "pulsation_factor"), _USUAL_PULSATION, "number")
            sizes = (gas.bore, gas.rod_diameter, gas.suction, gas.discharge)
            bore, rod, suction, discharge = (size or 0.0 for size in sizes)
            force = rod_force(
                bore, rod, suction, discharge, gas.pulsation_factor or _USUAL_PULSATION
            )
        if (unbalance := gas.unbalance) is None:
            unbalance = _greatest_unbalance(table)
            why = "the greatest of one crank" if table.crank else "there are no cranks: state it"
            notes.assume((*place, "unbalance"), unbalance, "force", why)
        name = gas.name or f"cylinder {number + 1}"
        gas_loads.append(
            GasLoad(name, force, unbalance, gas.frame_rigidity, gas.guide_bolts, gas.frame_bolts)
        )
    return tuple(gas_loads)
