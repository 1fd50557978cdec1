"""What a user can do in the page. Each action's arguments are checked against its signature."""

from collections.abc import Callable
from typing import Any

from pydantic import Base64Bytes, InstanceOf, NonNegativeInt, validate_call

from stillblock.app.draft import Version
from stillblock.app.form import units_of
from stillblock.app.jobs import STUDIES
from stillblock.app.offers import offer_of
from stillblock.app.picture import Viewport, drawn
from stillblock.app.typed import as_stored
from stillblock.app.workspace import Desk
from stillblock.project.editing import edited
from stillblock.project.errors import InputError, Key, dotted
from stillblock.project.examples import BLANK, example_text
from stillblock.project.files import LARGEST_FILE
from stillblock.project.pasting import with_loads, with_soil
from stillblock.project.schema.fields import as_list
from stillblock.project.schema.keys import SchemaKey, key_at, keys_of
from stillblock.project.sheets.grid import grid_of
from stillblock.project.source import Source, typed_at

MOST_PINS = 6


Open = InstanceOf[Desk]
Place = tuple[str | NonNegativeInt, ...]
_ACTIONS: dict[str, Callable[..., None]] = {}
# They refer to what the page showed, so another window must not have changed it since.
_EDITS: set[str] = set()


def _action(function: Callable[..., None]) -> Callable[..., None]:
    _ACTIONS[function.__name__] = validate_call(function)
    return function


def _edit(function: Callable[..., None]) -> Callable[..., None]:
    _EDITS.add(function.__name__)
    return _action(function)


def do(desk: Desk, action: str, given: dict[str, Any], tab: str, revision: str) -> None:
    if action not in _ACTIONS:
        raise InputError(f'There is no action "{action}".')
    before = desk.draft.revision if desk.draft else ""
    if action in _EDITS and revision != before and not (tab and tab == desk.editor):
        raise InputError("Another window changed the project, so this change was not made.")
    if action != "drag":
        desk.held = None
    try:
        _ACTIONS[action](desk, **given)
    finally:
        if desk.draft and desk.draft.revision != before:
            desk.editor = tab
        desk.refresh()


def _write(desk: Desk, text: str, stroke: str = "") -> None:
    desk.open_draft.change(Version(text, desk.open_draft.now.shown), stroke)


def _tables(desk: Desk) -> dict[str, Any]:
    return Source(desk.open_draft.now.text, desk.open_draft.name).tables


def _schema(key: Key) -> SchemaKey:
    if (schema := key_at(key)) is None:
        raise InputError(f"{dotted(key)}: is not a known key.")
    return schema


def _upload(name: str, content: bytes) -> bytes:
    if len(content) > LARGEST_FILE:
        raise InputError(f"{name}: is larger than the limit of {LARGEST_FILE // 10**6} MB.")
    return content


@_action
def start_blank(desk: Open) -> None:
    desk.take_up(desk.shelf.started("project", BLANK))


@_action
def start_example(desk: Open, name: str) -> None:
    desk.take_up(desk.shelf.started(name, example_text(name)))


@_action
def start_upload(desk: Open, name: str, content: Base64Bytes) -> None:
    source = Source.of(_upload(name, content), name)
    remark = f"# {source.warning}\n" if source.warning else ""
    desk.take_up(desk.shelf.started(name, remark + source.text))


@_action
def open_file(desk: Open, name: str) -> None:
    if name not in (*desk.shelf.projects(), *(each.name for each in desk.shelf.unsaved())):
        raise InputError(f"{name}: is not a project file in this folder.")
    desk.take_up(None)
    desk.take_up(desk.shelf.opened(name))


@_action
def close(desk: Open) -> None:
    desk.take_up(None)


@_action
def discard(desk: Open, name: str) -> None:
    desk.shelf.forget(name)


@_edit
def save(desk: Open) -> None:
    desk.open_draft.save(desk.shelf.file(desk.open_draft.name))


@_edit
def save_as(desk: Open, name: str) -> None:
    desk.draft = desk.shelf.saved_as(desk.open_draft, name)
    desk.refresh(reread=True)


@_edit
def load_from_disk(desk: Open) -> None:
    desk.open_draft.read(desk.shelf.file(desk.open_draft.name))


@_edit
def undo(desk: Open) -> None:
    desk.open_draft.undo()


@_edit
def redo(desk: Open) -> None:
    desk.open_draft.redo()


@_edit
def type_in(desk: Open, key: Place, typed: str | list[str], stroke: str = "") -> None:
    value = as_stored(_schema(key), typed)
    if value != typed_at(_tables(desk), key):
        _write(desk, edited(desk.open_draft.now.text, key, value), stroke)


@_edit
def rewrite(desk: Open, typed: str, stroke: str = "") -> None:
    _write(desk, Source.of(typed.encode(), desk.open_draft.name).text, stroke)


def _begun(text: str, key: Key) -> str:
    """With an empty table at a key, and the first entry of each list that it must have."""
    text, table = edited(text, key, {}), _schema(key).table
    for name, schema in keys_of(table).items() if table else ():
        if schema.table and schema.required and schema.listed:
            text = _begun(text, (*key, name, 0))
    return text


@_edit
def add(desk: Open, key: Place) -> None:
    there = typed_at(_tables(desk), key)
    if _schema(key).listed:
        key = (*key, 0 if there is None else len(as_list(there)))
    elif there is not None:
        return
    _write(desk, _begun(desk.open_draft.now.text, key))


@_edit
def remove(desk: Open, key: Place) -> None:
    _write(desk, edited(desk.open_draft.now.text, key, None))


@_edit
def attach(desk: Open, key: Place, name: str, content: Base64Bytes) -> None:
    if _schema(key).name != "file":
        raise InputError(f"{dotted(key)}: does not name a file.")
    type_in(desk, key, desk.shelf.attach(name, _upload(name, content)))


@_edit
def offer(
    desk: Open, key: Place, name: str, content: Base64Bytes, sheet: str = "", speed: str = ""
) -> None:
    desk.offer, tables = None, _tables(desk)
    try:
        grid = grid_of(_upload(name, content), name, sheet.strip() or None)
        desk.offer = offer_of(grid, key, tables, speed, units_of(tables))
    except InputError as error:
        raise InputError(str(error).replace(" in quotes", "")) from None


@_action
def decline(desk: Open) -> None:
    desk.offer = None


@_edit
def accept(desk: Open, at: list[str] | None = None, replace: bool = False) -> None:
    offered, text = desk.offer, desk.open_draft.now.text
    if offered is None:
        raise InputError("Paste or drop a table first.")
    if offered.key == ("soil",):
        _write(desk, with_soil(text, offered.pasted))
    else:
        schema = _schema((*offered.key, "load", "at"))
        if schema.understood(place := as_stored(schema, at or [])) is None:
            raise InputError('Say where the loads act: x, y and z, each as in "0.6 m" or 0.')
        _write(desk, with_loads(text, offered.key, offered.pasted, place, replace))
    desk.offer = None


@_edit
def drag(
    desk: Open,
    key: str,
    value: float | None = None,
    index: NonNegativeInt = 0,
    held: bool = False,
    stroke: str = "",
) -> None:
    """To a `value` in SI units, or to the `index` of a slider's stop."""
    stage, draft = desk.sound_stage, desk.open_draft
    first, frame = desk.held or (stage, Viewport.round(drawn(stage)))
    desk.held = (first, frame) if held else None
    if (dimension := first.dimensions.get(key)) is None:
        raise InputError(f"{key}: is not a dimension of this design.")
    stop = min(index, len(dimension.choices) - 1) if value is None else dimension.index(value)
    chosen = float(dimension.choices[stop])
    if dimension.free:
        draft.change(Version(draft.now.text, stage.shown | {key: chosen}), stroke)
    elif chosen != stage.dimensions[key].value:
        typed = stage.project.basis.units.typed_length(chosen)
        _write(desk, edited(draft.now.text, dimension.place, typed), stroke)


@_edit
def fix_dimensions(desk: Open) -> None:
    desk.open_draft.change(Version(desk.sound_stage.fixed_text))


@_edit
def run(desk: Open, name: str) -> None:
    if name not in STUDIES:
        raise InputError(f'There is no study "{name}".')
    desk.notice_the_disk()
    desk.start(name)


@_action
def cancel(desk: Open) -> None:
    desk.cancel()


@_edit
def take(desk: Open, number: NonNegativeInt) -> None:
    """Later edits stay, unless the study changed the project itself."""
    job, draft = desk.job, desk.open_draft
    if job is None or number >= len(job.choices):
        raise InputError("The last run has no such design.")
    found = job.choices[number].version
    text = draft.now.text if found.text == job.started.text else found.text
    draft.change(Version(text, found.shown or draft.now.shown))


@_edit
def pin(desk: Open) -> None:
    draft, fresh = desk.open_draft, desk.pinned()
    others = [each for each in draft.pins if each.version != fresh.version]
    if len(others) >= MOST_PINS:
        raise InputError(f"{MOST_PINS} designs are pinned. Unpin one first.")
    draft.pins = [*others, fresh]


@_edit
def unpin(desk: Open, number: NonNegativeInt) -> None:
    del desk.open_draft.pins[number : number + 1]


@_edit
def take_pin(desk: Open, number: NonNegativeInt) -> None:
    for each in desk.open_draft.pins[number : number + 1]:
        desk.open_draft.change(each.version)
