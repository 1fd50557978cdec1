"""From [[machine.rotor]] tables to turning loads."""

import math

from stillblock.models.constants import GRAVITY
from stillblock.models.machines import rotors
from stillblock.models.machines.loads import SQUARE, Growth, Load, components
from stillblock.project.errors import Key
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import machine as schema
from stillblock.project.units.display import Units


def rotor_loads(machine: schema.Machine, key: Key, units: Units, notes: Notes) -> list[Load]:
    loads = []
    top_speed = machine.speed.high
    for index, rotor in enumerate(machine.rotor):
        force, formula = _rotor_force(rotor, rotor.ratio * top_speed)
        factor = rotor.service_factor or (1.0 if (rotor.rule or "").startswith("ACI") else 2.0)
        if rotor.service_factor is None:
            notes.assume((*key, "rotor", index, "service_factor"), factor)
        force *= factor
        derivation = (
            f"{formula}, times a service factor of {factor:g}: {units.show(force, 'force')}."
        )
        if rotor.vendor_force is not None:
            vendor = units.show(rotor.vendor_force, "force")
            derivation += f" The vendor gives {vendor}. The larger is used."
            force = max(force, rotor.vendor_force)
        growth = SQUARE
        if (rotor.rule or rotor.grade) and not machine.speed.fixed:
            growth = Growth(1.5 if rotor.rule == "ACI 3-6" else 1.0, machine.speed)
            derivation += " The same rule gives the force at each running speed."
        loads.append(
            Load(
                rotor.name or f"rotor {index + 1}",
                rotor.ratio,
                rotor.at,
                components(fy=force, fz=force),
                (None, 0.0, -math.pi / 2, None, None, None),
                top_speed,
                growth,
                # A group of its own takes it at its worst phase to every other rotor.
                group=f"rotor {index}",
                turns=True,
                derivation=derivation,
            )
        )
    return loads


def _rotor_force(rotor: schema.Rotor, speed: float) -> tuple[float, str]:
    mass = rotor.weight / GRAVITY
    if rotor.rule == "ACI 3-6":
        return (
            rotors.vibration_limit_force(mass, speed),
            "W rpm^1.5/322,000 (ACI 351.3R-04, eq. 3-6)",
        )
    if rotor.rule == "ACI 3-7":
        return rotors.empirical_force(mass, speed), "W rpm/6000 (ACI 351.3R-04, eq. 3-7)"
    if rotor.rule == "API 617":
        eccentricity, basis = (
            rotors.api_617_eccentricity(speed),
            "e = 6.35 mm/rpm (API 617; ACI 351.3R-04, eq. 3-5)",
        )
    elif rotor.grade is not None:
        eccentricity, basis = (
            rotors.grade_eccentricity(rotor.grade, speed),
            "e = grade/w (ISO 1940; ACI 351.3R-04, eq. 3-4)",
        )
    elif rotor.unbalance is not None:
        eccentricity, basis = rotor.unbalance / mass, "m e as stated (ACI 351.3R-04, eq. 3-3)"
    else:
        eccentricity, basis = rotor.eccentricity or 0.0, "e as stated (ACI 351.3R-04, eq. 3-3)"
    return rotors.unbalance_force(mass, eccentricity, speed), f"m e w^2 with {basis}"
