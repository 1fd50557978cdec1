"""Recognising the files of a run that left no manifest, as version 0.1.0 did not.

Its `result.json` says which files the run wrote. They were all written within moments, with
`tables.xlsx` last, so a file with a later time has been edited since.
"""

import json
from pathlib import Path
from typing import Any

from stillblock.report.output_names import NAMES_BY_COMMAND, SWEEP_JOURNAL

# Writing one run's files takes less than this, even on a shared drive, in s.
_LONGEST_WRITE = 10.0
# Copying a folder may shuffle the times of its files by this much, in s.
_SHUFFLE = 0.1
# A key of the JSON document, and the command whose document has it. The first that fits counts.
_COMMAND_BY_KEY = {
    "search": "size",
    "rules": "check",
    "front": "trade",
    "residuals": "calibrate",
    "springs": "springs",
    "cases": "sweep",
    "swings": "sweep",
}
# These files were written only if the document holds something under this key.
_NEEDS_KEY = {
    "elastic.vtu": "verification",
    "verification.csv": "verification",
    "resonances.csv": "resonances",
    "quantities.csv": "cost",
    SWEEP_JOURNAL: "cases",
}


def files_of_unlisted_run(folder: Path) -> set[str]:
    """The names of those that have not been edited. If in doubt, a file is the user's."""
    try:
        document = json.loads((folder / "result.json").read_bytes())
        times = {
            name: (folder / name).stat().st_mtime
            for name in _names_written(document)
            if (folder / name).is_file()
        }
    except (OSError, ValueError):
        return set()
    if "result.json" not in times:
        return set()
    written = times["result.json"]
    finished = times.get("tables.xlsx", written)
    if not written <= finished <= written + _LONGEST_WRITE:
        finished = written

    def is_unedited(name: str) -> bool:
        if name.endswith(".toml"):
            # Users do edit these, so no allowance is made.
            return written <= times[name] <= finished
        if name == SWEEP_JOURNAL:
            return times[name] <= finished + _SHUFFLE
        return written - _LONGEST_WRITE <= times[name] <= finished + _SHUFFLE

    return set(filter(is_unedited, times))


def _names_written(document: Any) -> list[str]:
    if not isinstance(document, dict) or "format" not in document:
        return []
    for key, command in _COMMAND_BY_KEY.items():
        if document.get(key) is not None:
            return [
                name
                for name in NAMES_BY_COMMAND[command]
                if name not in _NEEDS_KEY or document.get(_NEEDS_KEY[name])
            ]
    return []
