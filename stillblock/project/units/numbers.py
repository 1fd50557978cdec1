"""Numbers as people type them: thousands marks, decimal commas, fractions, feet and inches."""

import re
import unicodedata
from dataclasses import dataclass

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u2018\u2019\u2032\u00b4", "'")
    | dict.fromkeys("\u201c\u201d\u2033", '"')
    | {"\u2044": "/", "\u00ba": "°", "\u200b": "", "\ufeff": ""}
)

_FRACTION = r"(?:(\d+)[ -])?(\d+)/(\d+)"
_GROUPED = r"\d{1,3}(?:[ ']\d{3})+(?![\d/])(?:[.,]\d+)?"
_PLAIN = r"\d(?:[\d.,]*\d)?\.?|[.,]\d+"
_POWER = r"[eE]([+-]?\d+)|\s*[x\u00d7*·]\s*10\^([+-]?\d+)"
_NUMBER = re.compile(rf"([+-]?)\s*(?:{_FRACTION}|({_GROUPED}|{_PLAIN})(?:{_POWER})?)")
FEET_AND_INCHES = re.compile(
    r"([+-]?)\s*(\d+)\s*(?:'|ft\.?|feet|foot)\s*[-,+]?\s*(\d[\d./"
    r" -]*?)\s*(?:\"|''|in\.?|inch(?:es)?)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Number:
    """`value` reads a lone mark as a decimal point.

    If that `mark` could also set off thousands, as in 1,500, the number may be 1000 times more.
    """

    value: float
    rest: str
    mark: str | None = None


def tidy(text: str) -> str:
    """Word processors' signs, quotes, spaces and superscripts, in plain characters."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), text)
    text = re.sub("[¼-¾⅐-⅞]", lambda match: " " + match[0], text).translate(_LOOKALIKES)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_LOOKALIKES).split())


def split_number(text: str) -> Number | None:
    """The number that a tidy text starts with, or None."""
    if both := FEET_AND_INCHES.fullmatch(text):
        inches = split_number(both[3])
        if inches is None or inches.rest or inches.value >= 12:
            raise ValueError('the inches are not understood. Write it as in "14 ft 8 1/2 in".')
        return Number(float(both[1] + "1") * (12 * float(both[2]) + inches.value), "in")
    match = _NUMBER.match(text)
    if match is None:
        return None
    sign, whole, top, bottom, digits, exponent, power = match.groups()
    rest = text[match.end() :].strip()
    mark = None
    if digits is None:
        if not float(bottom):
            raise ValueError("the fraction divides by zero.")
        return Number(float(sign + "1") * (float(whole or 0) + float(top) / float(bottom)), rest)
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits) and not (exponent or power):
        mark = digits[-4]
    return Number(float(f"{sign}{_plain(digits)}e{exponent or power or 0}"), rest, mark)


def _plain(digits: str) -> str:
    digits = re.sub("[ ']", "", digits)
    if len(re.findall("[.,]", digits)) <= 1:
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"\d{{1,3}}([{group}]\d{{2,3}})*[{group}]\d{{3}}([{point}]\d+)?", digits):
            return digits.replace(group, "").replace(",", ".")
    raise ValueError(f'"{digits}" is not a number.')
