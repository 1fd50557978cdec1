"""The forms, made from the schema and filled from the file."""

import re
from dataclasses import dataclass, field
from typing import Any

from stillblock.app.typed import as_typed, label
from stillblock.project.basis import DesignBasis
from stillblock.project.errors import Fault, Key, dotted
from stillblock.project.schema.fields import as_list, choose
from stillblock.project.schema.keys import SchemaKey, keys_of
from stillblock.project.units.display import Units

# A key that is not named here goes on the first tab.
_TABS = {
    "Project": "",
    "Machine": "machine point load_case",
    "Ground": "soil site piles isolators springs neighbour",
    "Concrete": "block mat deck columns existing pedestal pit concrete reinforcement",
    "Limits": "limits analysis",
    "Studies": "search trade cost hand_checks",
    "Readings": "measurement calibration",
}
_MOST_ENTRIES = 50


@dataclass
class Node:
    """A field, or a table of them. An `extra` one is shown only when more is asked for.

    `control` is how it is drawn, and `missing` means only that it is not filled in yet. `echo`
    stands under the field, and says how its value was read or what is assumed in its place.
    """

    key: Key
    label: str
    control: str
    help: str = ""
    extra: bool = False
    required: bool = False
    typed: list[str] = field(default_factory=list)
    options: tuple[str, ...] = ()
    hint: str = ""
    echo: str = ""
    unusual: bool = False
    missing: bool = False
    faults: list[str] = field(default_factory=list)
    children: list["Node"] = field(default_factory=list)

    @property
    def id(self) -> str:
        return dotted(self.key)

    def walk(self) -> list["Node"]:
        return [self, *(node for child in self.children for node in child.walk())]


def units_of(tables: dict[str, Any]) -> Units:
    entry = keys_of()["units"].understood(tables.get("units"))
    return Units(entry.value if entry else "si")


class Form:
    """`basis` is None while the input is wrong. Each fault stands at the nearest field shown."""

    def __init__(
        self, tables: dict[str, Any], basis: DesignBasis | None, faults: tuple[Fault, ...]
    ) -> None:
        self._units = units_of(tables)
        self._assumed = {
            entry.key: entry for entry in (basis.entries if basis else ()) if entry.assumed
        }
        self.root = Node((), "", "table", children=self._children(keys_of(), (), tables))
        nodes = {node.key: node for node in self.root.walk()}
        for fault in faults:
            keys = (fault.key[:length] for length in range(len(fault.key), -1, -1))
            node = next(nodes[key] for key in keys if key in nodes)
            if fault.key == node.key and re.fullmatch(r'"\w+" is missing\.', fault.cause):
                needed = [child for child in node.children if child.required]
                for unfilled in needed or [node]:
                    unfilled.missing = True
            elif not node.missing:
                place = "" if fault.key == node.key else f"{dotted(fault.key)}: "
                node.faults.append(place + fault.cause.replace(" in quotes", ""))
            node.extra = False
        self.flagged = [node for node in nodes.values() if node.faults or node.missing]

    @property
    def tabs(self) -> dict[str, list[Node]]:
        homes = {key: tab for tab, keys in _TABS.items() for key in keys.split()}
        order = list(homes)
        tabs: dict[str, list[Node]] = {tab: [] for tab in _TABS}
        for node in self.root.children:
            tabs[homes.get(node.id, "Project")].append(node)
        for tab in list(tabs)[1:]:
            tabs[tab].sort(key=lambda node: order.index(node.id))
        return tabs

    def _children(self, keys: dict[str, SchemaKey], key: Key, given: dict[str, Any]) -> list[Node]:
        nodes = [self._node(schema, (*key, name), given.get(name)) for name, schema in keys.items()]
        nodes.sort(key=lambda node: node.control in ("table", "list", "absent"))
        return nodes + [
            Node((*key, name), name, "stray", typed=[as_typed(value)[:200]])
            for name, value in given.items()
            if name not in keys
        ]

    def _node(self, schema: SchemaKey, key: Key, value: Any) -> Node:
        extra = value is None and not schema.first and not (len(key) == 1 and schema.table)
        node = Node(key, label(schema.name), "text", schema.help, extra, schema.required)
        if schema.table is None:
            return self._field(node, schema, value)
        keys = keys_of(schema.table)
        entries = as_list([] if value is None else value)
        if not all(isinstance(entry, dict) for entry in entries) or (
            isinstance(value, list) and not schema.listed
        ):
            node.control = "stray"
            node.typed = [as_typed(value)[:200]]
        elif schema.listed:
            node.control = "list"
            for index, entry in enumerate(entries[:_MOST_ENTRIES]):
                name = f"{node.label} {index + 1}"
                if "name" in entry:
                    name += f": {entry['name']}"
                children = self._children(keys, (*key, index), entry)
                node.children.append(Node((*key, index), name, "table", children=children))
            if len(entries) > _MOST_ENTRIES:
                node.echo = f"{len(entries) - _MOST_ENTRIES} more are in the file's text."
        elif value is None and not (schema.required or schema.implied):
            node.control = "absent"
        else:
            node.control = "table"
            node.required = schema.required or schema.implied
            node.children = self._children(keys, key, value or {})
        return node

    def _field(self, node: Node, schema: SchemaKey, value: Any) -> Node:
        reads = schema.reads
        node.typed = [as_typed(value)]
        node.hint = self._hint(schema)
        if schema.yes_or_no or reads.options:
            node.control = "several" if reads.several else "choice"
            known = reads.options or ("true", "false")
            chosen = as_list(value) if reads.several and value is not None else node.typed
            node.typed = [_option(as_typed(option), known) for option in chosen]
            node.options = tuple(dict.fromkeys([*known, *filter(None, node.typed)]))
        elif schema.parts and (value is None or len(as_list(value)) == len(schema.parts)):
            node.control = "parts"
            node.options = schema.parts
            node.typed = [as_typed(part) for part in value or [""] * len(schema.parts)]
            node.missing = bool(value) and "" in node.typed
        elif schema.name == "file":
            node.control = "file"
        self._echo(node, schema, value)
        return node

    def _hint(self, schema: SchemaKey) -> str:
        if schema.reads.example:
            return f"such as {schema.reads.example}"
        if not (unit := schema.unit(self._units)) or schema.parts:
            return f"e.g. 1 {unit}" if unit else ""
        return f"{'a value or a range' if schema.reads.ranged else 'with a unit'}, e.g. {unit}"

    def _echo(self, node: Node, schema: SchemaKey, value: Any) -> None:
        if value is None and (assumed := self._assumed.get(node.key)):
            why = "" if assumed.assumed == "default" else f" ({assumed.assumed})"
            node.echo = f"Assumed: {assumed.show(self._units)}{why}"
        elif value is None and schema.default is not None:
            node.echo = f"Default: {self._shown(schema, schema.default)}"
        elif value is not None and node.control not in ("choice", "several"):
            entry = None if schema.reads.words else schema.understood(value)
            node.echo = f"Read as {self._shown(schema, value)}" if entry else ""
            node.unusual = bool(entry and entry.improbable)

    def _shown(self, schema: SchemaKey, value: Any) -> str:
        entry = schema.understood(value)
        if entry is None:
            return as_typed(value)
        kind = schema.reads.measure.kind if schema.reads.measure else ""
        oscillates = kind in ("amplitude", "acceleration", "dynamic_force", "dynamic_moment")
        words = f"{entry.show(self._units)} {schema.reads.unit}".strip()
        if oscillates and "deflection" not in schema.name:
            return f"{words}, zero-to-peak"
        return words


def _option(typed: str, known: tuple[str, ...]) -> str:
    try:
        return choose(typed, known)
    except ValueError:
        return typed
