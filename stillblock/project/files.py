"""Reading text however an editor saved it."""

import codecs
import re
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


def _unicode_encoding(content: bytes) -> str:
    """By its byte order mark, or by the zero bytes that UTF-16 is full of. Otherwise UTF-8."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if content.count(0) > len(content) / 4:
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    return "utf-8"


def decode(content: bytes, name: str) -> tuple[str, str]:
    """The text, and a warning if its code page had to be assumed."""
    encoding = _unicode_encoding(content)
    reading: tuple[str, str | None] | None = None
    try:
        reading = content.decode(encoding), None
    except UnicodeDecodeError:
        if encoding.startswith("utf-8") and 0 not in content:
            reading = read_code_page(content.removeprefix(codecs.BOM_UTF8))
    if reading is None or "\0" in reading[0]:
        raise InputError(f"{name}: is not a text file. Save it as UTF-8 text.")
    text, assumed = reading
    text = re.sub(r"\r+\n|\r", "\n", text).lstrip("\ufeff").rstrip("\x1a")
    # Text copied from a chat or a manual brings its code fence. The lines keep their numbers.
    if opening := re.match(r"(\s*)```\w*[ \t]*(?=\n)", text):
        text = opening[1] + text[opening.end() :].rstrip().removesuffix("```")
    warning = (
        f"{Path(name).name} is not UTF-8, so its encoding was assumed to be {assumed}. "
        "If its words look wrong, save it as UTF-8."
    )
    return text, warning if assumed else ""
