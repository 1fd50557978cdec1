"""Mass, springs, modes, motion and reactions, in enough detail to redo by hand."""

import numpy as np

from stillblock.models.arrays import Array, diagonal
from stillblock.models.axes import COMPONENTS, DIRECTIONS, MOTIONS
from stillblock.models.constants import GRAVITY
from stillblock.models.scenarios import soil_ends
from stillblock.models.supports.springs import critical_dashpot
from stillblock.models.supports.support import Support
from stillblock.report.document import Section, Table
from stillblock.report.sections.ground import accepted_note
from stillblock.report.sections.inputs import KINDS
from stillblock.report.supports.table import wording_for
from stillblock.studies.check.comparison import compare_methods
from stillblock.studies.check.curves import order_amplitudes
from stillblock.studies.results.result import QUANTITY_KINDS, Result


def mass_properties(result: Result) -> Section:
    installation, units, body = result.basis.installation, result.basis.units, result.analysis.body
    base = body.base
    concrete = float(body.volume[0]) * installation.structure.unit_weight
    machines = installation.machine_mass * GRAVITY
    backfill = float(body.weight[0]) - concrete - machines
    rows = [
        (
            "Weight: concrete, machines, backfill",
            units.place((concrete, machines, round(backfill, 3)), "force"),
        ),
        (
            "Whole weight W, and mass m",
            f"{units.show(body.weight[0], 'force')}, {units.show(body.mass[0], 'mass')}",
        ),
        ("Centre of gravity", units.place(tuple(body.centre[0]))),
        ("Centroid of the base", units.place(tuple(body.origin[0]))),
        (
            "Height h of the centre of gravity above the base",
            units.show(body.centre[0, 2] - body.origin[0, 2], "length"),
        ),
        ("Area of the base A", units.show(base.area[0], "area")),
        (
            "Its second moments Ix, Iy, Ixy",
            units.place((base.ix[0], base.iy[0], base.ixy[0]), "second_moment"),
        ),
    ]
    if wording_for(installation).slides:
        distance = units.show(base.turning[0] / base.area[0], "length")
        rows.append(("Its mean distance from the centroid, K/A, for sliding", distance))
    return Section("Mass properties", [Table((), rows), _mass_matrix(result)])


def _mass_matrix(result: Result) -> Table:
    units = result.basis.units
    # By how many of an entry's two coordinates are rotations.
    kinds = ("mass", "first_moment", "inertia")
    rows = [
        (
            MOTIONS[i],
            *(units.number(round(value, 6), kinds[i // 3 + j // 3]) for j, value in enumerate(row)),
        )
        for i, row in enumerate(result.analysis.body.mass_matrix[0].tolist())
    ]
    caption = "The mass matrix M about the centroid of the base, in {}, {} and {}.".format(
        *map(units.label, kinds)
    )
    return Table(("", "x", "y", "z", "about x", "about y", "about z"), rows, caption)


def _springs(result: Result, support: Support, modulus: float) -> Table:
    installation, units, body = result.basis.installation, result.basis.units, result.analysis.body
    omega = (
        float(installation.forcing[0, 1])
        if installation.orders
        else float(result.analysis.modes[0].soft[0, 0])
    )
    stiffness, dashpot = (
        diagonal(matrix)[0]
        for matrix in support.springs(body, np.array([modulus]), np.array([omega]))
    )
    modal = diagonal(support.modal_springs(body, np.array([modulus]), np.array([omega]))[0])[0]
    ratio = dashpot / np.maximum(critical_dashpot(modal, diagonal(body.mass_matrix)[0]), 1e-9)
    extra: dict[str, tuple[Array, str]] = {}
    if support.soil is not None:
        extra["G"] = support.soil.moduli(body, np.array([modulus]))[0], "modulus"
    extra |= wording_for(installation).spring_columns(support, body, np.array([modulus]))
    kinds = ["stiffness"] * 3 + ["turning_stiffness"] * 3
    rows = [
        (
            motion,
            *(units.show(values[i], kind) for values, kind in extra.values()),
            units.show(stiffness[i], kinds[i]),
            f"{ratio[i]:.3f}",
            units.show(dashpot[i], "turning_dashpot" if i > 2 else "dashpot"),
        )
        for i, motion in enumerate(MOTIONS)
    ]
    varies = support.frequency_step or (installation.soil and installation.soil.rock_depth)
    caption = f"At {units.show(omega / (2 * np.pi), 'frequency', 3)}." if varies else ""
    return Table((support.name, *extra, "Spring K", "Damping ratio", "Dashpot C"), rows, caption)


def springs(result: Result) -> Section:
    installation = result.basis.installation
    parts: list[str | Table] = []
    for scenarios in installation.methods.values():
        parts.append(wording_for(installation).formula(scenarios[0].support))
        for scenario, modulus in soil_ends(scenarios):
            parts.append(_springs(result, scenario.support, modulus))
    return Section("Springs and damping", parts)


def modes(result: Result) -> Table:
    units = result.basis.units
    rows = [
        (
            mode.method,
            str(mode.number),
            mode.motion,
            units.span(mode.min_hz, mode.max_hz, "frequency"),
            units.span(mode.min_hz, mode.max_hz, "speed"),
            f"{mode.damping:.3f}" + accepted_note(mode.accepted_as_damped),
        )
        for mode in result.mode_list
    ]
    caption = "The undamped roots of K and M, from the softest to the stiffest soil."
    if result.resonance_bands:
        caption += " On layered ground, K is that at rest."
    return Table(
        ("Method", "Mode", "Mostly", "Frequency", "As a speed", "Damping ratio"), rows, caption
    )


def motion(result: Result) -> Section:
    installation, units = result.basis.installation, result.basis.units
    vibrations = result.analysis.vibrations
    amplitude = np.max([vibration.amplitude[0] for vibration in vibrations], axis=0).reshape(-1, 3)
    velocity = np.sqrt(
        np.max([vibration.mean_square_velocity[0] for vibration in vibrations], axis=0)
    ).reshape(-1, 3)
    points = [
        (
            name,
            *(units.show(value, "amplitude", 3) for value in amplitudes),
            units.show(velocities.max(), "velocity", 3),
        )
        for name, amplitudes, velocities in zip(
            installation.point_names, amplitude, velocity, strict=True
        )
    ]
    orders = [
        (
            machine.name,
            f"{order:g}",
            units.span(order * machine.speed.low, order * machine.speed.high, "frequency"),
            units.show(worst, "amplitude", 3),
        )
        for machine, order, worst in order_amplitudes(result)
    ]
    method = (
        "The steady motion u solves (K + i w C - w² M) u = load. Each value is the worst over"
        " methods, modulus and speed, summed over orders and machines."
    )
    headings = (
        "Point",
        *(f"Amplitude along {direction}" for direction in DIRECTIONS),
        "Velocity, rms",
    )
    return Section(
        "Modes and motion",
        [
            modes(result),
            method if orders else "",
            Table(headings, points),
            Table(("Machine", "Order", "Frequency", "Amplitude from this order alone"), orders),
        ],
    )


def reactions(result: Result) -> Section:
    installation, units, analysis = result.basis.installation, result.basis.units, result.analysis

    def row(name: str, components: Array) -> tuple[str, ...]:
        return name, *(
            units.show(round(value, 6), kind)
            for value, kind in zip(components.tolist(), KINDS, strict=True)
        )

    rows = [row("dynamic reaction, plus or minus", analysis.reaction[0])]
    for number, case in enumerate(installation.load_cases):
        if case.transient is not None:
            rows.append(row(f"{case.name}: dynamic, plus or minus", analysis.reactions[number][0]))
            continue
        loading = analysis.static_loadings[number]
        rows.append(row(f"{case.name}: static", loading.mean[0]))
        if loading.swing.any():
            rows.append(row(f"{case.name}: static, plus or minus", loading.swing[0]))
    caption = (
        "About the centroid of the base, with weights; up is positive. The rules add each row at"
        " its worst."
    )
    if installation.transients:
        caption += " A transient's row includes normal running, and takes the first row's place."
    if installation.structure.stands:
        caption += (
            " For soil pressure, static loads stay on the old base and the new mat bears its own"
            " weight."
        )
    tables = [Table(("", *COMPONENTS), rows, caption), _bolt_forces(result)]
    return Section(wording_for(installation).reactions_title, tables)


def _bolt_forces(result: Result) -> Table:
    units = result.basis.units
    rows = [
        (
            bolt.machine,
            bolt.load_case,
            *(units.show(value, "force", 3) for value in (bolt.tension, bolt.shear, bolt.clamping)),
        )
        for bolt in result.bolts
    ]
    caption = (
        "On the worst bolt, unfactored. Clamping is the preload at which friction just holds:"
        " tension + shear/friction."
    )
    return Table(("Anchor bolts of", "Load case", "Tension", "Shear", "Clamping"), rows, caption)


def methods(result: Result) -> Section:
    units = result.basis.units
    rows = [
        (
            comparison.method,
            "yes" if comparison.chosen else "no",
            units.span(comparison.lowest_mode_hz, comparison.highest_mode_hz, "frequency", 3),
            units.show(comparison.amplitude_m, "amplitude", 3),
            units.show(comparison.velocity_m_s, "velocity", 3),
            ", ".join(comparison.fails) or "nothing",
        )
        for comparison in compare_methods(result)
    ]
    caption = (
        "The verdict rests only on the methods in analysis.methods. The others show the spread"
        " between methods."
    )
    return Section(
        "Methods side by side",
        [
            Table(
                (
                    "Method",
                    "In the verdict",
                    "Modes",
                    "Amplitude",
                    "Velocity, rms",
                    "Alone, it would fail",
                ),
                rows,
                caption,
            )
        ],
    )


def cost(result: Result) -> Section:
    units, rates = result.basis.units, result.basis.rates
    rows = []
    for item in result.work:
        kind = QUANTITY_KINDS[item["item"]][0]
        row = [item["item"], units.show(item["quantity"], kind)]
        if rates:
            rate = units.number(item["rate"] * units.size(kind), "number")
            row += [f"{rate} /{units.label(kind)}", units.number(item["cost"], "number", 5)]
        rows.append(row)
    if rates is None or result.cost is None:
        return Section("Quantities", [Table(("Item", "Quantity"), rows)])
    rows.append(["total", "", "", units.number(result.cost, "number", 5)])
    return Section(
        "Quantities and cost", [Table(("Item", "Quantity", "Rate", f"Cost {rates.currency}"), rows)]
    )
