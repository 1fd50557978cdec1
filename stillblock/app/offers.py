"""A pasted or dropped table, shown as it was understood before it is used."""

from dataclasses import dataclass
from typing import Any

from stillblock.app.typed import as_typed, label
from stillblock.project.errors import InputError, Key
from stillblock.project.pasting import Pasted, pasted_loads, pasted_soil
from stillblock.project.schema.fields import as_list
from stillblock.project.schema.keys import key_at
from stillblock.project.sheets.grid import Grid
from stillblock.project.source import typed_at
from stillblock.project.units.display import Units
from stillblock.report.document import Table


@dataclass(frozen=True)
class Offer:
    """Of loads for the machine at `key`, which would act `at`, or of soil."""

    key: Key
    pasted: Pasted
    at: list[str]
    beside_others: bool = False

    @property
    def tables(self) -> list[Table]:
        rows = self.pasted.rows
        names = list(dict.fromkeys(name for row in rows for name in row if name != "name"))
        listed = [[_words(row.get(name)) for name in names] for row in rows]
        pairs = [(label(name), _words(value)) for name, value in self.pasted.whole.items()]
        tables = (Table(list(map(label, names)), listed), Table((), pairs))
        return [table for table in tables if table.rows]


def _words(value: Any) -> str:
    if isinstance(value, dict) and "min" not in value:
        return ", ".join(f"{label(name)} {_words(item)}" for name, item in value.items())
    return as_typed(value)


def _understood(key: Key, typed: Any) -> Any:
    schema = key_at(key)
    entry = schema.understood(typed) if schema and typed else None
    return entry.value if entry else None


def _checked_soil(soil: Pasted) -> Pasted:
    tables = [(("soil", "layer"), row) for row in soil.rows] + [(("soil",), soil.whole)]
    for place, table in tables:
        for name, value in table.items():
            schema = key_at((*place, name))
            if schema and not schema.table and not schema.understood(value):
                raise InputError(
                    f"{label(name)} cannot be {_words(value)}. Check its unit, and write % after a"
                    " percentage."
                )
    return soil


def offer_of(grid: Grid, key: Key, tables: dict[str, Any], speed: str, units: Units) -> Offer:
    """`speed` is that of the loads, if the user states it."""
    if key == ("soil",):
        return Offer(key, _checked_soil(pasted_soil(grid, units)), [])
    running_speed = _understood((*key, "speed"), typed_at(tables, (*key, "speed")))
    if key[:1] != ("machine",) or running_speed is None:
        raise InputError("Give the machine's speed first, since its loads depend on it.")
    load_speed = _understood((*key, "load", "speed"), speed.strip())
    if speed.strip() and load_speed is None:
        raise InputError('Write the speed of the loads with its unit, as in "290 rpm".')
    present = (as_list(typed_at(tables, (*key, name)) or []) for name in ("load", "load_sheet"))
    places = [typed_at(load, ("at",)) for loads in present for load in loads]
    # Where the present loads act at several places, none of them is a safe guess.
    alike = len({_understood((*key, "load", "at"), place) for place in places}) == 1
    at = places[0] if alike and _understood((*key, "load", "at"), places[0]) else [""] * 3
    pasted = pasted_loads(grid, running_speed.high, load_speed, units)
    return Offer(key, pasted, list(map(as_typed, at)), bool(places))
