"""Hand checks, each beside what the full analysis gives."""

from collections.abc import Iterator

import numpy as np

from stillblock.models import hand_checks as hand
from stillblock.models.constants import GRAVITY
from stillblock.report.document import Section, Table
from stillblock.report.supports.table import wording_for
from stillblock.report.supports.wording import vertical_mode_text
from stillblock.studies.check.curves import order_amplitudes
from stillblock.studies.results.result import Result

Row = tuple[str, str, str, str]


def hand_checks(result: Result) -> Section:
    rows = [*_frequencies(result), *_amplitudes(result), *_quantities(result), *_members(result)]
    words = (
        "These take no part in the verdict. They show whether its figures are of the right size."
    )
    return Section(
        "Hand checks",
        [words, Table(("Check", "Working", "By hand", "Full analysis"), rows)],
        new_page=True,
    )


def _frequencies(result: Result) -> Iterator[Row]:
    installation, units, body = result.basis.installation, result.basis.units, result.analysis.body
    support = installation.support
    weight = float(body.weight[0])
    stiffness = support.modal_springs(body, np.array([support.modulus.low]), np.array([0.1]))[0]
    spring = stiffness[0, 2, 2]
    deflection = weight / float(spring)
    frequency = hand.frequency_from_deflection(deflection)
    full = vertical_mode_text(result)
    if support.roots_move:
        full += ", on springs that change with frequency"
    yield (
        "Frequency from static deflection (Newcomb 1951)",
        f"sqrt(g/d)/(2 pi), with d = W/K = {units.show(deflection, 'amplitude', 3)}",
        units.show(frequency, "frequency", 3),
        full,
    )
    yield from wording_for(installation).hand_checks(result)


def _amplitudes(result: Result) -> Iterator[Row]:
    installation, units = result.basis.installation, result.basis.units
    weight = float(result.analysis.body.weight[0])
    harmonics = [harmonic for machine in installation.shaking for harmonic in machine.harmonics]
    machine_weight = installation.machine_mass * GRAVITY
    limit = result.basis.limits["amplitude"]
    needed = []
    for harmonic, (machine, order, worst) in zip(harmonics, order_amplitudes(result), strict=True):
        force = float(harmonic.combine(harmonic.at(np.array([machine.speed.high])))[0, :3].max())
        if force:
            hz = order * machine.speed.high
            working = (
                f"F g/(W w²), with F = {units.show(force, 'force', 3)} at"
                f" {units.show(hz, 'frequency', 3)}"
            )
            free = units.show(hand.free_amplitude(force, weight, hz), "amplitude", 3)
            yield (
                f"Free amplitude, order {order:g} of {machine.name} (Newcomb 1951)",
                working,
                free,
                f"{units.show(worst, 'amplitude', 3)}, with its support and couples",
            )
            needed.append(max(hand.inertia_weight(force, hz, limit, machine_weight), 0.0))
    if needed:
        working = (
            f"F g/(limit x w²) less the machines' {units.show(machine_weight, 'force', 3)}, with no"
            " soil"
            " counted"
        )
        yield (
            "Weight whose inertia alone holds the limit (Van Strien 1951)",
            working,
            units.show(max(needed), "force", 3),
            units.show(weight - machine_weight, "force", 3),
        )


def _quantities(result: Result) -> Iterator[Row]:
    project, units = result.project, result.basis.units
    for power, cylinders in (engine for engine in project.basis.engines if 3 <= engine[1] <= 8):
        working = (
            f"Larkin's average for diesel engines of {cylinders} cylinders, at"
            f" {units.show(power, 'power')}"
        )
        yield (
            "Volume by power (Van Strien 1951)",
            working,
            units.show(hand.volume_by_power(power, cylinders), "volume", 3),
            units.show(result.volume_m3, "volume", 3),
        )
    surface = project.basis.installation.structure.surface(result.analysis.designs)[0]
    working = (
        f"5/8 in (16 mm) bars at 12 in (300 mm) both ways, on {units.show(surface, 'area', 3)} of"
        " faces"
    )
    yield (
        "Nominal reinforcement (Van Strien 1951)",
        working,
        units.show(hand.nominal_reinforcement(surface), "steel", 3),
        f"{units.show(result.schedule.mass_kg, 'steel', 3)} in the schedule",
    )


def _members(result: Result) -> Iterator[Row]:
    project, units = result.project, result.basis.units
    speeds = [machine.speed for machine in project.basis.installation.machines]
    slowest = min(speed.low for speed in speeds)
    fastest = max(speed.high for speed in speeds)
    running = f"runs at {units.span(slowest, fastest, 'speed')}"
    for member in project.basis.members:
        beam = member.kind == "beam"
        formula = hand.beam_critical_speed if beam else hand.column_critical_speed
        critical = formula(member.load, member.length, member.rigidity, member.own_weight)
        working = "sqrt(g/d)/(2 pi), with d = " + (
            "(load + 17/35 own weight) L³/(48 E I)"
            if beam
            else "(load + 33/140 own weight) L³/(3 E I)"
        )
        yield (
            f"Critical speed of {member.name or 'the ' + member.kind} (Van Strien 1951)",
            working,
            units.show(critical, "speed", 3),
            running,
        )
