"""What a user can do in the page. Each action's arguments are checked against its signature."""

from collections.abc import Callable
from typing import Any

from pydantic import Base64Bytes, InstanceOf, NonNegativeInt, validate_call

from stillblock.app.draft import Version
from stillblock.app.form import units_of
from stillblock.app.jobs import STUDIES
from stillblock.app.offers import offer_of
from stillblock.app.picture import Viewport, solids_to_draw
from stillblock.app.typed import as_stored
from stillblock.app.workspace import Workspace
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


OpenWorkspace = InstanceOf[Workspace]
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


def do(workspace: Workspace, action: str, given: dict[str, Any], tab: str, revision: str) -> None:
    if action not in _ACTIONS:
        raise InputError(f'There is no action "{action}".')
    before = workspace.draft.revision if workspace.draft else ""
    if action in _EDITS and revision != before and not (tab and tab == workspace.last_editor):
        raise InputError("Another window changed the project, so this change was not made.")
    if action != "drag":
        workspace.drag_start = None
    try:
        _ACTIONS[action](workspace, **given)
    finally:
        if workspace.draft and workspace.draft.revision != before:
            workspace.last_editor = tab
        workspace.refresh()


def _set_text(workspace: Workspace, text: str, gesture: str = "") -> None:
    workspace.open_draft.change(Version(text, workspace.open_draft.now.shown), gesture)


def _tables(workspace: Workspace) -> dict[str, Any]:
    return Source(workspace.open_draft.now.text, workspace.open_draft.name).tables


def _schema(key: Key) -> SchemaKey:
    if (schema := key_at(key)) is None:
        raise InputError(f"{dotted(key)}: is not a known key.")
    return schema


def _within_limit(name: str, content: bytes) -> bytes:
    if len(content) > LARGEST_FILE:
        raise InputError(f"{name}: is larger than the limit of {LARGEST_FILE // 10**6} MB.")
    return content


@_action
def start_blank(workspace: OpenWorkspace) -> None:
    workspace.switch_to(workspace.project_store.started("project", BLANK))


@_action
def start_example(workspace: OpenWorkspace, name: str) -> None:
    workspace.switch_to(workspace.project_store.started(name, example_text(name)))


@_action
def start_upload(workspace: OpenWorkspace, name: str, content: Base64Bytes) -> None:
    source = Source.of(_within_limit(name, content), name)
    remark = f"# {source.warning}\n" if source.warning else ""
    workspace.switch_to(workspace.project_store.started(name, remark + source.text))


@_action
def open_file(workspace: OpenWorkspace, name: str) -> None:
    if name not in (
        *workspace.project_store.projects(),
        *(draft.name for draft in workspace.project_store.unsaved()),
    ):
        raise InputError(f"{name}: is not a project file in this folder.")
    workspace.switch_to(None)
    workspace.switch_to(workspace.project_store.opened(name))


@_action
def close(workspace: OpenWorkspace) -> None:
    workspace.switch_to(None)


@_action
def discard(workspace: OpenWorkspace, name: str) -> None:
    workspace.project_store.delete_journal(name)


@_edit
def save(workspace: OpenWorkspace) -> None:
    workspace.open_draft.save(workspace.project_store.file(workspace.open_draft.name))


@_edit
def save_as(workspace: OpenWorkspace, name: str) -> None:
    workspace.draft = workspace.project_store.saved_as(workspace.open_draft, name)
    workspace.refresh(reread=True)


@_edit
def load_from_disk(workspace: OpenWorkspace) -> None:
    workspace.open_draft.read(workspace.project_store.file(workspace.open_draft.name))


@_edit
def undo(workspace: OpenWorkspace) -> None:
    workspace.open_draft.undo()


@_edit
def redo(workspace: OpenWorkspace) -> None:
    workspace.open_draft.redo()


@_edit
def type_in(
    workspace: OpenWorkspace, key: Place, typed: str | list[str], gesture: str = ""
) -> None:
    value = as_stored(_schema(key), typed)
    if value != typed_at(_tables(workspace), key):
        _set_text(workspace, edited(workspace.open_draft.now.text, key, value), gesture)


@_edit
def rewrite(workspace: OpenWorkspace, typed: str, gesture: str = "") -> None:
    _set_text(workspace, Source.of(typed.encode(), workspace.open_draft.name).text, gesture)


def _with_empty_table(text: str, key: Key) -> str:
    """With an empty table at a key, and the first entry of each list that it must have."""
    text = edited(text, key, {})
    table = _schema(key).table
    for name, schema in keys_of(table).items() if table else ():
        if schema.table and schema.required and schema.listed:
            text = _with_empty_table(text, (*key, name, 0))
    return text


@_edit
def add(workspace: OpenWorkspace, key: Place) -> None:
    present = typed_at(_tables(workspace), key)
    if _schema(key).listed:
        key = (*key, 0 if present is None else len(as_list(present)))
    elif present is not None:
        return
    _set_text(workspace, _with_empty_table(workspace.open_draft.now.text, key))


@_edit
def remove(workspace: OpenWorkspace, key: Place) -> None:
    _set_text(workspace, edited(workspace.open_draft.now.text, key, None))


@_edit
def attach(workspace: OpenWorkspace, key: Place, name: str, content: Base64Bytes) -> None:
    if _schema(key).name != "file":
        raise InputError(f"{dotted(key)}: does not name a file.")
    type_in(workspace, key, workspace.project_store.attach(name, _within_limit(name, content)))


@_edit
def offer(
    workspace: OpenWorkspace,
    key: Place,
    name: str,
    content: Base64Bytes,
    sheet: str = "",
    speed: str = "",
) -> None:
    workspace.offer = None
    tables = _tables(workspace)
    try:
        grid = grid_of(_within_limit(name, content), name, sheet.strip() or None)
        workspace.offer = offer_of(grid, key, tables, speed, units_of(tables))
    except InputError as error:
        raise InputError(str(error).replace(" in quotes", "")) from None


@_action
def decline(workspace: OpenWorkspace) -> None:
    workspace.offer = None


@_edit
def accept(workspace: OpenWorkspace, at: list[str] | None = None, replace: bool = False) -> None:
    offered = workspace.offer
    text = workspace.open_draft.now.text
    if offered is None:
        raise InputError("Paste or drop a table first.")
    if offered.key == ("soil",):
        _set_text(workspace, with_soil(text, offered.pasted))
    else:
        schema = _schema((*offered.key, "load", "at"))
        if schema.understood(place := as_stored(schema, at or [])) is None:
            raise InputError('Say where the loads act: x, y and z, each as in "0.6 m" or 0.')
        _set_text(workspace, with_loads(text, offered.key, offered.pasted, place, replace))
    workspace.offer = None


@_edit
def drag(
    workspace: OpenWorkspace,
    key: str,
    value: float | None = None,
    index: NonNegativeInt = 0,
    held: bool = False,
    gesture: str = "",
) -> None:
    """To a `value` in SI units, or to the `index` of a slider's stop.

    `held` means that the drag goes on.
    """
    shown_design = workspace.valid_design
    draft = workspace.open_draft
    start = workspace.drag_start or (shown_design, Viewport.around(solids_to_draw(shown_design)))
    workspace.drag_start = start if held else None
    first_design, _ = start
    if (dimension := first_design.dimensions.get(key)) is None:
        raise InputError(f"{key}: is not a dimension of this design.")
    stop = min(index, len(dimension.choices) - 1) if value is None else dimension.index(value)
    chosen = float(dimension.choices[stop])
    if dimension.free:
        draft.change(Version(draft.now.text, shown_design.shown | {key: chosen}), gesture)
    elif chosen != shown_design.dimensions[key].value:
        typed = shown_design.project.basis.units.typed_length(chosen)
        _set_text(workspace, edited(draft.now.text, dimension.place, typed), gesture)


@_edit
def fix_dimensions(workspace: OpenWorkspace) -> None:
    workspace.open_draft.change(Version(workspace.valid_design.fixed_text))


@_edit
def run(workspace: OpenWorkspace, name: str) -> None:
    if name not in STUDIES:
        raise InputError(f'There is no study "{name}".')
    workspace.check_disk()
    workspace.start_job(name)


@_action
def cancel(workspace: OpenWorkspace) -> None:
    workspace.cancel_job()


@_edit
def take(workspace: OpenWorkspace, number: NonNegativeInt) -> None:
    """Later edits stay, unless the study changed the project itself."""
    job = workspace.job
    draft = workspace.open_draft
    if job is None or number >= len(job.choices):
        raise InputError("The last run has no such design.")
    chosen = job.choices[number].version
    text = draft.now.text if chosen.text == job.started.text else chosen.text
    draft.change(Version(text, chosen.shown or draft.now.shown))


@_edit
def pin(workspace: OpenWorkspace) -> None:
    draft = workspace.open_draft
    fresh = workspace.new_pin()
    others = [pinned for pinned in draft.pins if pinned.version != fresh.version]
    if len(others) >= MOST_PINS:
        raise InputError(f"{MOST_PINS} designs are pinned. Unpin one first.")
    draft.pins = [*others, fresh]


@_edit
def unpin(workspace: OpenWorkspace, number: NonNegativeInt) -> None:
    del workspace.open_draft.pins[number : number + 1]


@_edit
def take_pin(workspace: OpenWorkspace, number: NonNegativeInt) -> None:
    for pinned in workspace.open_draft.pins[number : number + 1]:
        workspace.open_draft.change(pinned.version)
