"""What the schema says of each key, in the form that a form needs."""

from dataclasses import dataclass
from functools import cache, cached_property
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import TypeAdapter, ValidationError

from stillblock.project.errors import Key
from stillblock.project.schema.document import Document
from stillblock.project.schema.entries import Entry, reader_of, within
from stillblock.project.schema.fields import TomlTable, ValueReader
from stillblock.project.units.display import Units


def _bare(annotation: Any) -> Any:
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return _bare(
            next(argument for argument in get_args(annotation) if argument is not NoneType)
        )
    return get_origin(annotation) or annotation


@dataclass(frozen=True)
class SchemaKey:
    """It holds a value, or else a `table`. Either may be `listed`."""

    owner: type[TomlTable]
    name: str

    @cached_property
    def table(self) -> type[TomlTable] | None:
        return within(self.owner.model_fields[self.name].annotation, TomlTable)

    @cached_property
    def listed(self) -> bool:
        return _bare(self.owner.model_fields[self.name].annotation) is list

    @cached_property
    def yes_or_no(self) -> bool:
        return _bare(self.owner.model_fields[self.name].annotation) is bool

    @cached_property
    def reads(self) -> ValueReader:
        return reader_of(self.owner, self.name) or ValueReader(str)

    @property
    def parts(self) -> tuple[str, ...]:
        return () if self.listed else self.reads.parts

    @property
    def help(self) -> str:
        return " ".join((self.owner.model_fields[self.name].description or "").split())

    @property
    def required(self) -> bool:
        return self.owner.model_fields[self.name].is_required()

    @property
    def implied(self) -> bool:
        """Whether the table is there, with its defaults, even if the file leaves it out."""
        return self.owner.model_fields[self.name].default_factory is not None

    @property
    def first(self) -> bool:
        return self.required or self.name in self.owner.shown_first.split()

    @property
    def default(self) -> Any:
        """As it would be typed, or None."""
        return None if self.required else self.owner.model_fields[self.name].default

    def unit(self, units: Units) -> str:
        """The one in which it is shown. Any other of its kind may be typed."""
        return units.label(self.reads.measure.kind) if self.reads.measure else ""

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        field = self.owner.model_fields[self.name]
        return TypeAdapter(Annotated[field.annotation, *field.metadata, None])  # type: ignore[arg-type]

    def understood(self, typed: Any) -> Entry | None:
        """This value alone, whatever is wrong elsewhere; None if it is wrong itself."""
        try:
            return Entry((self.name,), self._adapter.validate_python(typed), self.reads.measure)
        except ValidationError:
            return None


@cache
def keys_of(table: type[TomlTable] = Document) -> dict[str, SchemaKey]:
    return {name: SchemaKey(table, name) for name in table.model_fields}


def key_at(key: Key) -> SchemaKey | None:
    table: type[TomlTable] | None = Document
    schema_key = None
    for part in (part for part in key if isinstance(part, str)):
        if table is None or (schema_key := keys_of(table).get(part)) is None:
            return None
        table = schema_key.table
    return schema_key
