"""From the text of a project file to its basis of design."""

from pathlib import Path

from stillblock.models.constants import GRAVITY
from stillblock.models.cost import Rates
from stillblock.models.installation import Installation
from stillblock.models.machines.machine import Point
from stillblock.models.structures.space import Space
from stillblock.project.basis import DesignBasis
from stillblock.project.build.limits import build_limits
from stillblock.project.build.machines import build_machines
from stillblock.project.build.measurements import build_measurements
from stillblock.project.build.notes import Notes
from stillblock.project.build.space import build_space
from stillblock.project.build.static_loads import build_load_cases
from stillblock.project.build.structure import build_structure
from stillblock.project.build.supports.table import reader_for
from stillblock.project.errors import Key
from stillblock.project.schema.document import Document
from stillblock.project.schema.entries import Entry, entries
from stillblock.project.schema.validation import validate
from stillblock.project.source import Source
from stillblock.project.units.display import Units


def assemble(source: Source, path: Path | None, shown_in: str | None, notes: Notes) -> DesignBasis:
    """Raises InputError, naming every fault, if the input is wrong."""
    typed = validate(source)
    document = typed.model_copy(update={"units": shown_in}) if shown_in else typed
    reader, units = reader_for(document), Units(document.units)
    machines = build_machines(document, source.tables, notes)
    supports = reader.supports(document, notes)
    structure = build_structure(document, reader, notes)
    if not machines or not supports:
        raise source.error(notes.faults)
    points = tuple(Point(p.name or f"point {i + 1}", p.at) for i, p in enumerate(document.point))
    measurements = build_measurements(document.measurement, machines, notes)
    installation = Installation(
        machines, supports, structure, points, build_load_cases(document), measurements
    )
    limits = build_limits(document.limits, installation, reader.limits(document, notes), notes)
    # The file's own units set the default step, so that showing others changes no answer.
    space = build_space(typed, installation, limits, reader, notes)
    rates = _rates(document, notes)
    if notes.faults:
        raise source.error(notes.faults)

    unread = _unread(document, space) | {(table,) for table in reader.unread}
    used = tuple(
        entry
        for entry in (*entries(document), *notes.assumptions)
        if not (entry.assumed and unread & {entry.key[:1], entry.key})
    )
    doubts = [_doubt(entry, units) for entry in used if entry.improbable and not entry.assumed]
    return DesignBasis(
        title=document.title or (path.stem if path else "Machine foundation"),
        units=units,
        installation=installation,
        limits=limits,
        space=space,
        rates=rates,
        objective=document.search.objective,
        trade_objectives=document.trade.objectives if document.trade else ("volume", "amplitude"),
        seed=document.search.seed,
        calibration=document.calibration,
        engines=_engines(document),
        members=tuple(document.hand_checks.member) if document.hand_checks else (),
        entries=used,
        tables=frozenset(document.model_fields_set),
        warnings=tuple(dict.fromkeys(doubts + notes.warnings)),
        input_files=(path, *notes.files) if path else tuple(notes.files),
    )


def _unread(document: Document, space: Space) -> set[Key]:
    """Defaults that nothing reads are not assumptions."""
    unread: dict[Key, object] = {
        ("calibration",): not document.measurement,
        ("search",): not space.variables,
        ("soil", "damping_cap"): document.soil and document.soil.damping,
        ("soil", "material_damping"): document.soil and document.soil.damping,
        ("units",): True,
    }
    return {key for key, is_so in unread.items() if is_so}


def _doubt(entry: Entry, units: Units) -> str:
    assert entry.measure is not None and entry.measure.usual is not None
    usual = units.span(*entry.measure.usual, entry.measure.kind, 3)
    return (
        f"{entry.name} is {entry.show(units)}, which is improbable. "
        f"The usual range is {usual}: check the value and its unit."
    )


def _engines(document: Document) -> tuple[tuple[float, int], ...]:
    if (table := document.hand_checks) and table.power and table.cylinders:
        return ((table.power, table.cylinders),)
    return tuple(
        (machine.drive.power, sum(len(crank.cylinder) for crank in machine.crank))
        for machine in document.machine
        if machine.drive
    )


def _rates(document: Document, notes: Notes) -> Rates | None:
    cost = document.cost
    if cost is None:
        if document.search.objective == "cost":
            notes.refuse(("search", "objective"), "the least cost needs a [cost] table.")
        return None
    if not (cost.concrete or cost.formwork or cost.excavation or cost.reinforcement):
        notes.refuse(("cost",), "at least one price is needed.")
    return Rates(
        cost.currency or "",
        cost.concrete,
        cost.formwork,
        cost.excavation,
        cost.reinforcement,
        cost.steel_content / GRAVITY,
        {key: getattr(cost, key) for key in cost.given("piles")},
    )
