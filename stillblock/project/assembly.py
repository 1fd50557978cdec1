"""From the text of a project file to its basis of design."""

import math
from dataclasses import replace
from pathlib import Path

from stillblock.constraints.verification import resonances_to
from stillblock.models.constants import GRAVITY
from stillblock.models.cost import Rates
from stillblock.models.installation import Installation
from stillblock.models.machines.machine import Point
from stillblock.models.structures.space import Space
from stillblock.project.basis import DesignBasis, FitSettings, SlenderMember
from stillblock.project.errors import Key, dotted
from stillblock.project.readers.limits import build_limits
from stillblock.project.readers.machines import build_machines
from stillblock.project.readers.measurements import build_measurements
from stillblock.project.readers.neighbours import build_neighbours
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.settling import build_settling
from stillblock.project.readers.slips import slips
from stillblock.project.readers.space import build_space, keeps_squat
from stillblock.project.readers.static_loads import build_load_cases
from stillblock.project.readers.structure import build_detailing, build_structure
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.readers.supports.table import reader_for
from stillblock.project.readers.table_top import on_its_slab
from stillblock.project.readers.transients import transient_cases
from stillblock.project.readers.verification import with_verification
from stillblock.project.schema.document import Control, Document
from stillblock.project.schema.entries import entries
from stillblock.project.schema.usage import KeysRead, unread, watching
from stillblock.project.schema.validation import validate
from stillblock.project.source import Source
from stillblock.project.units.display import Units

# These keys are never reported as unused.
_ALWAYS_USED = {("format",), ("units",)}


def assemble(source: Source, path: Path | None, shown_in: str | None, notes: Notes) -> DesignBasis:
    """Raises InputError, naming every fault, if the input is wrong."""
    typed = validate(source)
    document = typed.model_copy(update={"units": shown_in}) if shown_in else typed
    with watching() as reads:
        basis = _build_basis(document, typed.units, source, path, notes)
    if notes.faults:
        raise source.error(notes.faults)

    unread_defaults = _unread_defaults(document, basis.space, reads)
    used = tuple(
        entry
        for entry in (*entries(document), *notes.assumptions)
        if not (entry.assumed and unread_defaults & {entry.key[:1], entry.key})
    )
    warnings = slips(used, source.tables, basis.installation, basis.units) + notes.warnings
    unused = [key for key in (*unread(document, reads), *notes.unused) if key not in _ALWAYS_USED]
    if unused:
        names = ", ".join(dict.fromkeys(map(dotted, unused)))
        warnings.append(f"Stated, but not used, and not judged by any rule: {names}.")
    return replace(basis, entries=used, warnings=tuple(dict.fromkeys(warnings)))


def _build_installation(
    document: Document, file_units: str, source: Source, reader: SupportReader, notes: Notes
) -> Installation:
    machines = build_machines(document, source.tables, notes)
    supports = reader.supports(document, notes)
    structure = on_its_slab(build_structure(document, reader, notes), document, machines, notes)
    if not machines or not supports:
        raise source.error(notes.faults)
    installation = Installation(
        machines,
        supports,
        structure,
        tuple(
            Point(point.name or f"point {number}", point.at)
            for number, point in enumerate(document.point, start=1)
        ),
        build_load_cases(document, notes) + transient_cases(document, machines),
        build_measurements(document.measurement, machines, notes),
        settling=build_settling(document, supports[0], reader, notes),
        neighbours=build_neighbours(document, supports, notes),
        detailing=build_detailing(document, file_units, notes),
    )
    fastest = math.inf if installation.broadband else float(installation.forcing.max(initial=0.0))
    installation = replace(
        installation, supports=tuple(support.up_to(fastest) for support in supports)
    )
    return with_verification(installation, document, reader, notes)


def _build_basis(
    document: Document, file_units: str, source: Source, path: Path | None, notes: Notes
) -> DesignBasis:
    reader = reader_for(document)
    installation = _build_installation(document, file_units, source, reader, notes)
    for number, case in enumerate(document.load_case):
        notes.unused += [
            ("load_case", number, key) for key in case.given(*reader.ignored_case_keys)
        ]
    limits = build_limits(document.limits, installation, reader.limits(document, notes), notes)
    limits = replace(limits, values={**limits.values, "squat": keeps_squat(document, notes)})
    installation = replace(installation, resonances_to=resonances_to(installation, limits))
    # The file's own units set the default step, so that showing others changes no answer.
    space = build_space(document, file_units, installation, limits, reader, notes)
    reader.review(installation, space, notes)
    fit = document.calibration
    return DesignBasis(
        title=document.title or (path.stem if path else "Machine foundation"),
        units=Units(document.units),
        installation=installation,
        limits=limits,
        space=space,
        rates=_rates(document, reader.cost_keys, notes),
        objective=document.search.objective,
        trade_objectives=document.trade.objectives if document.trade else ("volume", "amplitude"),
        seed=document.search.seed,
        calibration=(
            FitSettings(fit.fit_load, fit.amplitude_error, fit.speed_error)
            if document.measurement
            else FitSettings()
        ),
        engines=_engines(document),
        members=_slender_members(document),
        control={key: getattr(document.document, key, None) or "" for key in Control.model_fields},
        entries=(),
        tables=frozenset(document.model_fields_set),
        warnings=(),
        input_files=(path, *notes.files) if path else tuple(notes.files),
    )


def _unread_defaults(document: Document, space: Space, reads: KeysRead) -> set[Key]:
    """Defaults that nothing reads are not assumptions."""
    unread_defaults: set[Key] = {("units",)} if space.variables else {("units",), ("search",)}
    for name in ("calibration", "concrete", "soil", "isolators"):
        if (table := getattr(document, name)) is not None:
            defaults = (key for key, value in table if value is not None)
            unread_defaults |= {(name, key) for key in defaults if (id(table), key) not in reads}
    return unread_defaults


def _engines(document: Document) -> tuple[tuple[float, int], ...]:
    """The power and the number of cylinders of each, for the hand check of volume by power."""
    if (table := document.hand_checks) and table.power and table.cylinders:
        return ((table.power, table.cylinders),)
    return tuple(
        (machine.drive.power, sum(len(crank.cylinder) for crank in machine.crank))
        for machine in document.machine
        if machine.drive
    )


def _slender_members(document: Document) -> tuple[SlenderMember, ...]:
    members = []
    for table in document.hand_checks.member if document.hand_checks else []:
        rigidity = table.modulus * table.second_moment
        members.append(
            SlenderMember(
                table.name, table.kind, table.length, rigidity, table.load, table.own_weight
            )
        )
    return tuple(members)


def _rates(document: Document, support_keys: tuple[str, ...], notes: Notes) -> Rates | None:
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
        None if cost.steel_content is None else cost.steel_content / GRAVITY,
        {key: getattr(cost, key) for key in cost.given(*support_keys)},
    )
