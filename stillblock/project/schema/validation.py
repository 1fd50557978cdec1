"""Checking a project's tables against the schema."""

from pydantic import ValidationError

from stillblock.project.errors import Fault, Key, hint, nearest
from stillblock.project.schema.document import Document
from stillblock.project.schema.entries import within
from stillblock.project.schema.fields import TomlTable
from stillblock.project.source import Source

_CAUSES = {
    "model_type": "a table is needed here.",
    "list_type": "a list is needed here.",
    "bool_type": "true or false is needed.",
    "bool_parsing": "true or false is needed.",
}


_SYNONYMS = {
    "block.depth": "height",
    "block.thickness": "height",
    "mat.depth": "thickness",
    "mat.height": "thickness",
    "mass.mass": "weight",
    "rotor.mass": "weight",
    "breadth": "width",
    "density": "unit_weight",
    "rpm": "speed",
    "position": "at",
    "location": "at",
    "poissons_ratio": "poisson",
    "poisson_ratio": "poisson",
    "nu": "poisson",
    "vs": "shear_wave_velocity",
    "gmax": "shear_modulus",
    "damping_ratio": "damping",
    "friction_coefficient": "friction",
}


def _keys_at(key: Key) -> list[str]:
    table = Document
    for part in key:
        if isinstance(part, str):
            table = within(table.model_fields[part].annotation, TomlTable)
    return list(table.model_fields)


def _every_key(table: type[TomlTable]) -> set[str]:
    return set(table.model_fields).union(*map(_every_key, table.__subclasses__()))


def _meant(key: Key, known: list[str]) -> str | None:
    """The same quantity under its usual name. A key of another table is no misspelling."""
    typed = str(key[-1])
    table = next((part for part in key[-2::-1] if isinstance(part, str)), "")
    for name in (f"{table}.{typed}", typed):
        if _SYNONYMS.get(name) in known:
            return _SYNONYMS[name]
    return None if typed in _every_key(TomlTable) else nearest(typed, known)


def validate(source: Source) -> Document:
    tables = source.tables
    try:
        return Document.model_validate(tables)
    except ValidationError as error:
        problems = error.errors(include_url=False)
    faults, misspelt = [], set()
    for problem in sorted(problems, key=lambda problem: problem["type"] == "missing"):
        key = problem["loc"]
        if problem["type"] == "extra_forbidden":
            known = _keys_at(key[:-1])
            meant = _meant(key, known)
            misspelt.add((*key[:-1], meant))
            faults.append(Fault(key, f'"{key[-1]}" is not a known key. {hint(meant, known)}'))
        elif problem["type"] == "missing":
            if key not in misspelt:
                faults.append(Fault(key, f'"{key[-1]}" is missing.'))
        else:
            cause = problem["msg"].removeprefix("Value error, ")
            faults.append(Fault(key, _CAUSES.get(problem["type"], cause)))
    if "format" in (fault.key[0] for fault in faults):
        # The keys of a later format are not mistakes.
        faults = [fault for fault in faults if fault.key == ("format",)]
    raise source.error(faults)
