"""Mass, springs, modes, motion and reactions, in enough detail to redo by hand."""

import numpy as np

from stillblock.models.arrays import Array, diagonal
from stillblock.models.axes import COMPONENTS, DIRECTIONS, MOTIONS
from stillblock.models.constants import GRAVITY
from stillblock.models.scenarios import soil_ends
from stillblock.models.supports.springs import critical_dashpot
from stillblock.models.supports.support import Support
from stillblock.report.document import Section, Table
from stillblock.report.sections.inputs import KINDS
from stillblock.report.supports.table import wording_for
from stillblock.studies.check.comparison import compare_methods
from stillblock.studies.check.curves import order_amplitudes
from stillblock.studies.results.result import QUANTITY_KINDS, Result


def mass_properties(result: Result) -> Section:
    installation, units, body = result.basis.installation, result.basis.units, result.analysis.body
    base, concrete = body.base, float(body.volume[0]) * installation.structure.unit_weight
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
    kinds = ("mass", "first_moment", "inertia")
    matrix = [
        (
            MOTIONS[i],
            *(units.number(round(value, 6), kinds[i // 3 + j // 3]) for j, value in enumerate(row)),
        )
        for i, row in enumerate(body.mass_matrix[0].tolist())
    ]
    caption = "The mass matrix M about the centroid of the base, in {}, {} and {}.".format(
        *map(units.label, kinds)
    )
    return Section(
        "Mass properties",
        [
            Table((), rows),
            Table(("", "x", "y", "z", "about x", "about y", "about z"), matrix, caption),
        ],
    )


def _springs(result: Result, support: Support, modulus: float) -> Table:
    installation, units, body = result.basis.installation, result.basis.units, result.analysis.body
    omega = (
        float(installation.forcing[0, 1])
        if installation.orders
        else float(result.analysis.modes[0].soft[0, 0])
    )
    stiffness, dashpot = (
        diagonal(each)[0] for each in support.springs(body, np.array([modulus]), np.array([omega]))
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
    installation, parts = result.basis.installation, list[str | Table]()
    for scenarios in installation.methods.values():
        parts += [
            wording_for(installation).formula(scenarios[0].support),
            *(
                _springs(result, scenario.support, modulus)
                for scenario, modulus in soil_ends(scenarios)
            ),
        ]
    return Section("Springs and damping", parts)


def modes(result: Result) -> Table:
    units = result.basis.units
    rows = [
        (
            m.method,
            str(m.number),
            m.motion,
            units.span(m.min_hz, m.max_hz, "frequency"),
            units.span(m.min_hz, m.max_hz, "speed"),
            f"{m.damping:.3f}" + ", accepted as damped" * m.accepted_as_damped,
        )
        for m in result.mode_list
    ]
    return Table(
        ("Method", "Mode", "Mostly", "Frequency", "As a speed", "Damping ratio"),
        rows,
        "The undamped roots of K and M, from the softest to the stiffest soil."
        + " On layered ground, K is that at rest." * bool(result.resonance_bands),
    )


def motion(result: Result) -> Section:
    installation, units, vibrations = (
        result.basis.installation,
        result.basis.units,
        result.analysis.vibrations,
    )
    amplitude = np.max([v.amplitude[0] for v in vibrations], axis=0).reshape(-1, 3)
    velocity = np.sqrt(np.max([v.mean_square_velocity[0] for v in vibrations], axis=0)).reshape(
        -1, 3
    )
    points = [
        (
            name,
            *(units.show(x, "amplitude", 3) for x in moved),
            units.show(speed.max(), "velocity", 3),
        )
        for name, moved, speed in zip(installation.point_names, amplitude, velocity, strict=True)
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
    headings = ("Point", *(f"Amplitude along {d}" for d in DIRECTIONS), "Velocity, rms")
    return Section(
        "Modes and motion",
        [
            modes(result),
            method * bool(orders),
            Table(headings, points),
            Table(("Machine", "Order", "Frequency", "Amplitude from this order alone"), orders),
        ],
    )


def reactions(result: Result) -> Section:
    installation, units, analysis = result.basis.installation, result.basis.units, result.analysis

    def row(name: str, six: Array) -> tuple[str, ...]:
        return name, *(
            units.show(round(x, 6), kind) for x, kind in zip(six.tolist(), KINDS, strict=True)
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
    bolts = [
        (
            b.machine,
            b.load_case,
            *(units.show(x, "force", 3) for x in (b.tension, b.shear, b.clamping)),
        )
        for b in result.bolts
    ]
    of_bolts = (
        "On the worst bolt, unfactored. Clamping is the preload at which friction just holds:"
        " tension + shear/friction."
    )
    return Section(
        wording_for(installation).reactions_title,
        [
            Table(("", *COMPONENTS), rows, caption),
            Table(
                ("Anchor bolts of", "Load case", "Tension", "Shear", "Clamping"), bolts, of_bolts
            ),
        ],
    )


def methods(result: Result) -> Section:
    units = result.basis.units
    rows = [
        (
            m.method,
            "yes" if m.chosen else "no",
            units.span(m.lowest_mode_hz, m.highest_mode_hz, "frequency", 3),
            units.show(m.amplitude_m, "amplitude", 3),
            units.show(m.velocity_m_s, "velocity", 3),
            ", ".join(m.fails) or "nothing",
        )
        for m in compare_methods(result)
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
    units, rates, rows = result.basis.units, result.basis.rates, []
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
