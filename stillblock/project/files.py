"""Reading text however an editor saved it, and writing files whole or not at all."""

import codecs
import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from stillblock.project.code_pages import read_code_page
from stillblock.project.errors import InputError

LARGEST_FILE = 2_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read: {cause}.") from None
    if len(content) > LARGEST_FILE:
        raise InputError(f"{path}: is larger than the limit of {LARGEST_FILE // 10**6} MB.")
    return content


def decode(content: bytes, name: str) -> tuple[str, str]:
    """The text, and a warning if its code page had to be assumed."""
    marked = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not marked and content.count(0) > len(content) / 4:
        marked = ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    try:
        text, assumed = content.decode(marked[0] if marked else "utf-8"), None
    except UnicodeDecodeError:
        unmarked = marked in ([], ["utf-8-sig"]) and 0 not in content
        found = read_code_page(content.removeprefix(codecs.BOM_UTF8)) if unmarked else None
        text, assumed = found or ("\0", None)
    if "\0" in text:
        raise InputError(f"{name}: is not a text file. Save it as UTF-8 text.")
    text = re.sub(r"\r+\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a")
    # Text copied from a chat or a manual brings its code fence. The lines keep their numbers.
    if opening := re.match(r"(\s*)```\w*[ \t]*(?=\n)", text):
        text = opening[1] + text[opening.end() :].rstrip().removesuffix("```")
    warning = (
        f"{Path(name).name} is not UTF-8, so its encoding was assumed to be {assumed}. "
        "If its words look wrong, save it as UTF-8."
    )
    return text, warning if assumed else ""


def refuse_to_overwrite(targets: Iterable[Path], inputs: Iterable[Path]) -> None:
    present = [path for path in inputs if path.exists()]
    for target in targets:
        if target.exists() and any(target.samefile(path) for path in present):
            raise InputError(
                f"{target}: is an input, and is never overwritten. Choose another folder."
            )


def write_whole(files: Mapping[Path, str | bytes]) -> None:
    """All are written aside first, so that a full disk or Ctrl-C leaves the old files intact."""
    aside = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in files}
    path = None
    try:
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_dir():
                raise InputError(f"{path}: cannot be written: a folder has that name.")
            with aside[path].open("wb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            if path.exists():
                # Some shared drives keep no modes.
                with suppress(OSError):
                    aside[path].chmod(path.stat().st_mode)
        for path, part in aside.items():
            part.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from None
    finally:
        for part in aside.values():
            if part.parent.is_dir():
                part.unlink(missing_ok=True)
