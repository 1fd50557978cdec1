"""The input as it was understood, the defaults that were assumed, and the loads that follow."""

from stillblock.models.axes import COMPONENTS
from stillblock.models.machines.loads import ALWAYS, EITHER_WAY, StaticLoad
from stillblock.project.project import Project
from stillblock.project.units.display import Units
from stillblock.report.document import Section, Table
from stillblock.report.sections.hammers import blow_derivations
from stillblock.studies.results.result import Result

KINDS = ("force",) * 3 + ("moment",) * 3


def assumed(project: Project) -> Section:
    rows = [
        (entry.name, entry.show(project.basis.units), entry.assumed)
        for entry in project.basis.entries
        if entry.assumed
    ]
    return Section("Assumed", [Table(("Key", "Value", "Why"), rows)])


def understood(project: Project) -> Section:
    tables: dict[str, list[str]] = {}
    for entry in (entry for entry in project.basis.entries if not entry.assumed):
        table, _, key = entry.name.rpartition(".")
        tables.setdefault(table or "top", []).append(f"{key} = {entry.show(project.basis.units)}")
    axes = (
        "The origin is on top of the concrete: x runs along the shaft, y across it, and z up."
        " Amplitudes and dynamic loads are zero-to-peak."
    )
    return Section(
        "Inputs as understood",
        [
            axes,
            Table(
                ("Table", "Values"), [(name, "; ".join(values)) for name, values in tables.items()]
            ),
        ],
        new_page=True,
    )


def _components(
    units: Units, values: tuple[float, ...], phases: tuple[float | None, ...] = (None,) * 6
) -> str:
    parts = [
        f"{name} {units.show(value, kind)}"
        + ("" if phase is None else f" at {units.show(phase, 'angle')}")
        for name, kind, value, phase in zip(COMPONENTS, KINDS, values, phases, strict=True)
        if value
    ]
    return "; ".join(parts) or "none"


def dynamic_loads(project: Project) -> Table:
    units = project.basis.units
    rows = [
        (
            f"{machine.name}: {load.name}",
            f"{load.order:g}",
            units.place(load.at),
            units.show(load.speed, "speed") if load.growth.power else "any",
            _components(units, load.values, load.phases),
            load.derivation or "As stated.",
        )
        for machine in project.basis.installation.machines
        for load in machine.loads
    ]
    caption = "Loads go as the square of the speed, unless noted. Unknown phases are the worst."
    return Table(
        ("Dynamic load", "Order", "At", "At speed", "Components", "Derivation"), rows, caption
    )


def loads(result: Result) -> Section:
    installation, units = result.basis.installation, result.basis.units

    def row(case: str, load: StaticLoad) -> tuple[str, ...]:
        acts = {ALWAYS: "always", EITHER_WAY: "either way"}.get(load.factor, "or absent")
        return (
            f"{case}: {load.name}",
            units.place(load.at),
            _components(units, load.values),
            acts,
            load.derivation or "As stated.",
        )

    static = [
        row(machine.name, load)
        for machine in installation.machines
        for load in machine.static_loads
    ]
    static += [row(case.name, load) for case in installation.load_cases for load in case.loads]
    static += [
        (
            case.name,
            "centre of gravity",
            f"{case.seismic:g} x weight along x and y",
            "either way",
            "Both at once, which covers every direction.",
        )
        for case in installation.load_cases
        if case.seismic
    ]
    return Section(
        "Loads",
        [
            dynamic_loads(result.project),
            blow_derivations(result),
            Table(("Static load", "At", "Components", "Acts", "Derivation"), static),
        ],
    )
