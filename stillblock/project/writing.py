"""Writing a set of files whole or not at all."""

import errno
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from stillblock.project.errors import InputError

# Windows gives these codes for a file that another program has open.
_SHARING_VIOLATIONS = (32, 33)


def is_one_of(path: Path, others: Iterable[Path]) -> bool:
    """Whether it is the same file as any of the others, however each is spelt."""
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


def refuse_to_overwrite(targets: Iterable[Path], inputs: Iterable[Path]) -> None:
    inputs = list(inputs)
    for target in targets:
        if is_one_of(target, inputs):
            raise InputError(
                f"{target}: is an input, and is never overwritten. Choose another folder."
            )


def refuse_unwritable_folder(folder: Path) -> None:
    """The folder need not exist yet. It is left as it was."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise InputError(
                f"{folder}: cannot be written: a file is in the way of this folder."
                " Choose another folder."
            )
        # Permissions do not tell the truth on shared drives, so a file is really made.
        probe = _beside(nearest / "stillblock", "part")
        probe.touch()
        probe.unlink()
    except StopIteration:
        raise InputError(f"{folder}: there is no such drive. Choose another folder.") from None
    except OSError as error:
        raise _unwritable(folder, error) from None


def refuse_irreplaceable(paths: Iterable[Path]) -> None:
    """Refuses any that exists and could not be replaced or removed. Each is left as it was."""
    causes = []
    for path in paths:
        if path.is_dir():
            causes.append(f"{path}: cannot be written: a folder has that name. Rename that folder.")
        elif path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            causes.append(f"{path}: is read-only. Make it writable, or write somewhere else.")
        elif path.exists():
            try:
                # This changes nothing, but Windows refuses it while the file is open.
                path.rename(path)
            except OSError as error:
                causes.append(str(_unwritable(path, error)))
    if causes:
        raise InputError("\n".join(causes))


def write_whole(
    files: Mapping[Path, str | bytes],
    remove: Iterable[Path] = (),
    rename: Mapping[Path, Path] | None = None,
) -> None:
    """Write, remove and rename files as one step. After any failure, all is as it was before.

    Every old file is moved away before any new one takes its place. So not even a power cut leaves
    old and new files side by side.
    """
    rename = rename or {}
    replaced = [path for path in (*remove, *files) if path not in rename]
    refuse_irreplaceable([*replaced, *rename])
    parts = {path: _beside(path, "part") for path in files}
    # A lone file is replaced directly, so that it is never missing.
    alone = len(replaced) == 1 and len(files) == 1 and not rename
    backups = {} if alone else {p: _beside(p, "old") for p in replaced if os.path.lexists(p)}
    targets = (*files, *rename.values())
    new_folders = {folder for path in targets for folder in path.parents if not folder.exists()}
    try:
        for path, content in files.items():
            _write_part(parts[path], content, path)
        _move_all([*backups.items(), *rename.items()], parts, undo_new=not alone)
    except BaseException:
        _discard(parts.values())
        for folder in sorted(new_folders, reverse=True):
            with suppress(OSError):
                folder.rmdir()
        raise
    _discard(backups.values())


def _beside(path: Path, ending: str) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.{ending}")


def _write_part(part: Path, content: str | bytes, target: Path) -> None:
    try:
        part.parent.mkdir(parents=True, exist_ok=True)
        with part.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise _unwritable(target, error) from None
    # The target may be new, and some shared drives keep no modes.
    with suppress(OSError):
        part.chmod(target.stat().st_mode)


def _move_all(old: list[tuple[Path, Path]], parts: Mapping[Path, Path], undo_new: bool) -> None:
    """Move each `old` file away and each part into place, or else move them all back."""
    # Each move is listed before it is made, since Ctrl-C may come just after it.
    begun: list[tuple[Path, Path]] = []
    target = Path()
    try:
        for target, away in old:
            begun.append((target, away))
            away.parent.mkdir(exist_ok=True)
            target.replace(away)
        for target, part in parts.items():
            if undo_new:
                begun.append((part, target))
            part.replace(target)
    except BaseException as error:
        stranded = _move_back(begun)
        if isinstance(error, OSError):
            raise InputError("\n".join([str(_unwritable(target, error)), *stranded])) from None
        raise


def _move_back(moves: list[tuple[Path, Path]]) -> list[str]:
    """Gives a sentence for each file that could not be moved back."""
    stranded = []
    for source, destination in reversed(moves):
        if os.path.lexists(destination) and not os.path.lexists(source):
            try:
                destination.replace(source)
            except OSError:
                stranded.append(f"{destination}: could not be put back as {source.name}.")
                # Restoring the rest would put old files beside a new one.
                break
    return stranded


def _discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _unwritable(path: Path, error: OSError) -> InputError:
    in_use = getattr(error, "winerror", None) in _SHARING_VIOLATIONS or error.errno == errno.EBUSY
    if in_use:
        return InputError(f"{path}: is open in another program. Close {path.name}, and try again.")
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        cure = "Free some space, or write somewhere else."
    elif path.is_file():
        cure = f"If {path.name} is open in another program, close it. Or write somewhere else."
    else:
        cure = "Write somewhere else."
    return InputError(f"{path}: cannot be written: {error.strerror or error}. {cure}")
