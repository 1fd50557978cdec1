"""The grid of a sweep's values, checked before any case runs."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from math import prod
from typing import Any

import tomlkit

from stillblock.project.dotted_keys import why_unknown
from stillblock.project.errors import InputError
from stillblock.project.project import Project
from stillblock.project.source import as_item
from stillblock.studies.sweep.values import MOST_CASES

_CURE = "Vary fewer keys, or give each fewer values."


def checked_grid(vary: Mapping[str, Iterable[Any]], files: int) -> dict[str, list[Any]]:
    """The values as a project file would hold them."""
    # The values are counted before they are converted, since there may be no end to them.
    listed = {key: list(islice(values, MOST_CASES + 1)) for key, values in vary.items()}
    for key, values in listed.items():
        if not 0 < len(values) <= MOST_CASES:
            raise InputError(f'vary "{key}": give it from 1 to {MOST_CASES} values.')
    cases = files * prod(len(values) for values in listed.values())
    if cases == 0:
        raise InputError("The sweep has no cases. Give it at least one project.")
    if cases > MOST_CASES:
        raise InputError(f"The sweep has {cases} cases, and the limit is {MOST_CASES}. {_CURE}")
    return {
        key: [tomlkit.item(as_item(value)).unwrap() for value in values]
        for key, values in listed.items()
    }


def refuse_unknown_keys(keys: Iterable[str], projects: Sequence[Project]) -> None:
    """A key that leads nowhere in any of the projects would make every case an error."""
    for key in keys:
        causes = [why_unknown(key, project) for project in projects]
        if causes and all(causes):
            raise InputError(f'vary "{key}": {causes[0]}')


def names_a_sheet(key: str) -> bool:
    """Whether a dotted key says which spreadsheet is read, or which sheet of it."""
    return key.lower().rpartition(".")[2] in ("file", "sheet", "load_sheet")


def varied_files(vary: Mapping[str, Sequence[Any]]) -> list[str]:
    """The files that its values name. Each is an input of the sweep."""
    return [str(name) for key, names in vary.items() if names_a_sheet(key) for name in names]
