"""The inputs as they were understood, one by one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from stillblock.constraints.limits import VibrationLimit
from stillblock.models.arrays import Span
from stillblock.project.errors import Key, dotted
from stillblock.project.schema.fields import Measure, TomlTable, ValueReader
from stillblock.project.units.display import Units


@dataclass(frozen=True)
class Entry:
    """One input as it was understood. `assumed` says why, if the user did not give it."""

    key: Key
    value: Any
    measure: Measure | None = None
    assumed: str = ""

    @property
    def name(self) -> str:
        return dotted(self.key)

    def show(self, units: Units) -> str:
        return _shown(self.value, self.measure.kind if self.measure else None, units)

    def scaled(self, factor: float) -> Any:
        """This value or range times a factor, as it would be typed."""
        kind = self.measure.kind if self.measure else "number"
        ends = self.value.ends if isinstance(self.value, Span) else (self.value,)
        typed = [x * factor if kind == "number" else Units().typed(x * factor, kind) for x in ends]
        return typed[0] if len(typed) == 1 else {"min": typed[0], "max": typed[1]}

    @property
    def improbable(self) -> bool:
        if self.measure is None or self.measure.usual is None:
            return False
        values = self.value.ends if isinstance(self.value, Span) else self.value
        low, high = self.measure.usual
        return any(not low * (1 - 1e-9) <= x <= high * (1 + 1e-9) for x in np.ravel(values))


def _shown(value: Any, kind: str | None, units: Units) -> str:
    if isinstance(value, tuple) and value and isinstance(value[0], VibrationLimit):
        return _shown([(limit.value, not limit.rms) for limit in value], kind, units)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        return ", ".join(f"{key} {_shown(item, kind, units)}" for key, item in value.items())
    if isinstance(value, list) or (kind is None and isinstance(value, tuple)):
        return ", ".join(_shown(item, kind, units) for item in value)
    if kind is None or isinstance(value, str):
        return f"{value:g}" if isinstance(value, float) else str(value)
    if isinstance(value, Span):
        return units.span(value.low, value.high, kind)
    if isinstance(value, tuple) and isinstance(value[-1], bool):
        return f"{units.show(value[0], kind)} {'peak' if value[1] else 'rms'}"
    return units.place(value, kind) if isinstance(value, tuple) else units.show(value, kind)


def within(annotation: Any, wanted: type) -> Any:
    """The first class or object of this type inside an annotation."""
    if isinstance(annotation, wanted) or (
        isinstance(annotation, type) and issubclass(annotation, wanted)
    ):
        return annotation
    return next(filter(None, (within(part, wanted) for part in get_args(annotation))), None)


def reader_of(table: type[TomlTable], name: str) -> ValueReader | None:
    field = table.model_fields[name]
    return next(
        filter(
            None,
            (within(annotation, ValueReader) for annotation in (*field.metadata, field.annotation)),
        ),
        None,
    )


def measure_of(table: type[TomlTable], name: str) -> Measure | None:
    reads = reader_of(table, name)
    return None if reads is None else reads.measure


def entries(table: TomlTable, key: Key = ()) -> Iterator[Entry]:
    for name in type(table).model_fields:
        value = getattr(table, name)
        here = (*key, name)
        if isinstance(value, TomlTable):
            yield from entries(value, here)
        elif isinstance(value, list) and all(isinstance(item, TomlTable) for item in value):
            for index, item in enumerate(value):
                yield from entries(item, (*here, index))
        elif value is not None:
            assumed = "" if name in table.model_fields_set else "default"
            yield Entry(here, value, measure_of(type(table), name), assumed)
