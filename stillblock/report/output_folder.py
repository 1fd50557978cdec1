"""An output folder holds one run whole, and nothing of the user's is lost from it."""

import hashlib
import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from stillblock.project.writing import (
    is_one_of,
    refuse_irreplaceable,
    refuse_to_overwrite,
    refuse_unwritable_folder,
    write_whole,
)
from stillblock.report.output_names import ALL_NAMES, SWEEP_JOURNAL
from stillblock.report.unlisted_run import files_of_unlisted_run

# It lists the SHA-256 of each file of the last run, which tells them from the user's.
MANIFEST = ".stillblock-run.json"
# The files of a run with no manifest are known only by their times, which a copy of the folder
# loses. One of them may hold the user's edits, so they are moved here and not deleted.
UNLISTED_RUN = ".stillblock-earlier-run"


@dataclass(frozen=True)
class FolderChanges:
    """File names. `set_aside` gives the new name of each file of the user's that was in the way.

    `strangers` have the name of an output, but are neither this run's nor an input. `archive` is
    the folder to which a run with no manifest was moved.
    """

    written: list[str]
    removed: list[str]
    set_aside: dict[str, str]
    strangers: list[str]
    archive: Path | None


@dataclass(frozen=True)
class OutputFolder:
    path: Path
    inputs: Sequence[Path]

    def check(self, names: Collection[str]) -> None:
        """Before a study that may write these files, refuse what would stop them being written."""
        refuse_unwritable_folder(self.path)
        refuse_to_overwrite(self._paths(names), self.inputs)
        earlier = [name for name in self._earlier_run() if not self._is_input(name)]
        refuse_irreplaceable(self._paths(sorted({*names, *earlier, MANIFEST})))

    def replace_run(
        self, files: Mapping[str, str | bytes], with_journal: bool = False
    ) -> FolderChanges:
        """Put these files in place of the earlier run's. A sweep has written its journal itself."""
        refuse_to_overwrite(self._paths(files), self.inputs)
        listed = self._listed_run()
        earlier = self._earlier_run()
        staying = {name for name in earlier if self._is_input(name)}
        if with_journal:
            staying.add(SWEEP_JOURNAL)
        removed = sorted(earlier - staying - set(files))
        set_aside = {
            name: self._free_name(name)
            for name in files
            if name not in earlier and (self.path / name).is_file()
        }
        digests = {name: _digest(content) for name, content in files.items()}
        digests |= {name: self._digest_on_disk(name) for name in staying}
        contents = {MANIFEST: json.dumps({"sha256": digests}, indent=1) + "\n", **files}
        moves = {self.path / name: self.path / kept for name, kept in set_aside.items()}
        archive = self._free_archive()
        unlisted = sorted(earlier - listed - staying)
        moves |= {self.path / name: archive / name for name in unlisted}
        write_whole(
            {self.path / name: content for name, content in contents.items()},
            remove=self._paths(removed),
            rename=moves,
        )
        strangers = [
            name
            for name in sorted(ALL_NAMES - set(digests))
            if (self.path / name).is_file() and not self._is_input(name)
        ]
        return FolderChanges(
            list(files), removed, set_aside, strangers, archive if unlisted else None
        )

    def _paths(self, names: Collection[str]) -> list[Path]:
        return [self.path / name for name in names]

    def _is_input(self, name: str) -> bool:
        return is_one_of(self.path / name, self.inputs)

    def _earlier_run(self) -> set[str]:
        """The files that an earlier run wrote here, and that nobody has changed since."""
        unchanged = self._listed_run()
        if "report.html" not in unchanged:
            unchanged |= files_of_unlisted_run(self.path)
        return {name for name in unchanged if not (self.path / name).is_symlink()}

    def _listed_run(self) -> set[str]:
        """The files that are still as the manifest lists them."""
        digests = self._manifest()
        return {
            name
            for name in ALL_NAMES
            if digests.get(name) and digests[name] == self._digest_on_disk(name)
        }

    def _free_archive(self) -> Path:
        folders = (self.path / f"{UNLISTED_RUN}-{number}" for number in count(1))
        return next(folder for folder in folders if not folder.exists())

    def _manifest(self) -> dict[str, str]:
        try:
            return dict(json.loads((self.path / MANIFEST).read_bytes())["sha256"])
        except (OSError, ValueError, TypeError, KeyError):
            return {}

    def _digest_on_disk(self, name: str) -> str:
        """Empty if the file is missing or cannot be read."""
        try:
            return _digest((self.path / name).read_bytes())
        except OSError:
            return ""

    def _free_name(self, name: str) -> str:
        """Such as design.kept-1.toml."""
        file = Path(name)
        names = (f"{file.stem}.kept-{number}{file.suffix}" for number in count(1))
        return next(free for free in names if not (self.path / free).exists())


def _digest(content: str | bytes) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
