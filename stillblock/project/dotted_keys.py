"""Whether a dotted key, such as soil.shear_modulus, leads anywhere in a project."""

from stillblock.project.changing import changed
from stillblock.project.errors import InputError, suggestion
from stillblock.project.project import Project
from stillblock.project.schema.keys import key_at
from stillblock.project.schema.validation import validate
from stillblock.project.source import Source, plain_key

_RANGE_ENDS = ("min", "max")


def why_unknown(dotted: str, project: Project) -> str:
    """Empty if a value can be set there. Whether the value suits the key is not judged."""
    try:
        validate(changed(Source(project.to_toml(), project.name), {dotted: 0}))
    except InputError as error:
        if not error.faults:
            return str(error).removeprefix(f'"{dotted}": ')
        last = plain_key(dotted.rpartition(".")[2])
        for fault in error.faults:
            schema = key_at(fault.key)
            if fault.key and schema is None:
                return fault.cause
            if schema and schema.reads.ranged and last not in (schema.name, *_RANGE_ENDS):
                return f'"{last}" is not an end of a range. {suggestion(last, _RANGE_ENDS)}'
    return ""
