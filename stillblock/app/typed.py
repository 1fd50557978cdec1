"""Between what stands in a field and what stands in the file."""

import re
import tomllib
from typing import Any

from stillblock.project.errors import Key
from stillblock.project.schema.keys import SchemaKey
from stillblock.project.source import as_toml
from stillblock.project.units.quantities import split_range

_LABELS = {
    "at": "Position",
    "spt": "SPT",
    "n60": "N60",
    "off": "Rules left out",
    "hardin": "Hardin's formula",
    "seed_idriss": "Seed and Idriss's formula",
}
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.\d+)?")


def label(name: str) -> str:
    return _LABELS.get(name) or name.replace("_", " ").capitalize()


def place(key: Key) -> str:
    """A key in the words of the forms.

    >>> place(("machine", 0, "mass", 1, "at"))
    'Machine 1 mass 2 position'
    """
    words = [str(part + 1) if isinstance(part, int) else label(part) for part in key]
    return " ".join(words).capitalize()


def _value(text: str) -> Any:
    """A field needs no quotes, but takes whatever the file would."""
    text = text.strip().replace("\u00a0", " ")
    if _PLAIN_NUMBER.fullmatch(text) or text.startswith(("[", "{", '"')):
        try:
            return tomllib.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            return text
    return text


def as_stored(schema: SchemaKey, typed: str | list[str]) -> Any:
    """None where the field is empty."""
    if not "".join(typed).strip():
        return None
    if isinstance(typed, list):
        return list(map(_value, typed))
    if schema.yes_or_no:
        return {"true": True, "false": False}.get(typed, typed)
    return typed.strip() if schema.reads.words else _value(typed)


def as_typed(value: Any) -> str:
    """A value of the file as it stands in a field.

    >>> as_typed({"min": 0, "max": "2.5 m"}), as_typed("4 m"), as_typed(["1 m", 0])
    ('0 to 2.5 m', '4 m', '["1 m", 0]')
    """
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, dict) and value.keys() == {"min", "max"}:
        low, high = (as_typed(value[end]) for end in ("min", "max"))
        ends = split_range(words := f"{low} to {high}")
        # A bare end would borrow the other's unit, and so hide that it lacks one.
        if ends and ends[1] == high and (ends[0] == low or low == "0"):
            return words
    return as_toml(value)
