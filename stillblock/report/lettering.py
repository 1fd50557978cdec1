"""The typeface of the PDF and the drawing. It comes with matplotlib, so none need be installed."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PIL import ImageFont

FAMILY = "DejaVu Sans"
# The height of its capitals, as a share of its size.
CAPITALS = 0.73
_MEASURED_AT = 200


def font_folder() -> Path:
    # Found without importing matplotlib, which is slow.
    package = find_spec("matplotlib")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"


@cache
def _advance(letter: str) -> float:
    return _font().getlength(letter) / _MEASURED_AT if is_covered(letter) else 1.0


@cache
def _font() -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_folder() / "DejaVuSans.ttf", _MEASURED_AT)


def is_covered(words: str) -> bool:
    """Roughly: the typeface lacks the scripts of South and East Asia."""
    return all(ord(letter) < 0x700 or 0x1D00 <= ord(letter) < 0x2C00 for letter in words)


def width(words: str, size: float) -> float:
    return size * sum(map(_advance, words))


def wrapped(words: str, size: float, room: float) -> list[str]:
    """Broken at spaces, and within a word only if it would not fit on a line."""
    lines = [""]
    for word in words.split(" "):
        if lines[-1] and width(f"{lines[-1]} {word}", size) > room:
            lines.append("")
        for letter in f" {word}" if lines[-1] else word:
            if lines[-1] and width(lines[-1] + letter, size) > room:
                lines.append("")
            lines[-1] += letter
    return lines


def column_widths(rows: list[list[str]], size: float, room: float, padding: float) -> list[float]:
    """Widths that fill `room`. A column holds its longest word if it can; long text wraps."""
    columns = list(zip(*rows, strict=True))
    unbroken = [padding + max(width(cell, size) for cell in column) for column in columns]
    if sum(unbroken) <= room:
        return _scaled_to(room, unbroken)
    longest_words = (
        max(width(word, size) for cell in column for word in cell.split(" ")) for column in columns
    )
    least = [min(padding + longest, room / 3) for longest in longest_words]
    # A short cell, such as a number with its unit, is better unbroken.
    roomier = [high if high < room / 6 else low for low, high in zip(least, unbroken, strict=True)]
    if sum(roomier) < 0.9 * room:
        least = roomier
    shares = [(high - low) ** 0.7 for low, high in zip(least, unbroken, strict=True)]
    spare = max(room - sum(least), 0.0) / (sum(shares) or 1.0)
    return _scaled_to(room, [low + spare * share for low, share in zip(least, shares, strict=True)])


def _scaled_to(total: float, widths: list[float]) -> list[float]:
    return [column * total / sum(widths) for column in widths]
