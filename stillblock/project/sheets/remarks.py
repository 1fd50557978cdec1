"""Remarks that may change what a table's numbers mean. Each is understood, or else refused."""

import re
from collections.abc import Mapping

from stillblock.project.sheets.cells import Cell, SideNote
from stillblock.project.sheets.grid import Grid
from stillblock.project.units.quantities import split_measure

VALUES = (
    r"(?:loads?|loadings?|forces?|couples?|moments?|values?|figures|numbers|amplitudes?"
    r"|readings?|results?|velocit(?:y|ies)|displacements?)"
)
_PLAIN = re.compile(
    rf"(?:\W|\b(?:{VALUES}|notes?|remarks?|comments?|all|the|and|are|is|given|stated|shown|as|in"
    r"|of|at|unbalanced?|dynamic|vibration|units?|detect(?:ion|or)|scaling|measure(?:d|ment)?"
    r"|true|derived|type|mode|component|direction|description|orders?|harmonics?|speed)\b)*",
    re.IGNORECASE,
)
# Such as "in thousands", "multiply by 2", "x 10^3" or "dB".
_SCALE = (
    r"thousand|million|hundred|\btens\b|tenths|['\u2019]000s?\b(?![.,' ]?\d| ?[a-z])|multipl|divid"
    r"|(?<!power )(?<!crest )fa[ck]tor(?!y)|(?<!full )(?<!not to )\bscal(?:e|ed|ing)\b|normali[sz]"
    r"|\bhal(?:f|ved?|ves)\b|\b(?:doubled?|tripled?|twice|quarter|third of)\b(?![ -]acting)"
    r"|\btimes\b|\b10 ?\^|\d/\d+ of\b|\bdb\b|\bkilo\b|\bmega\b"
    r"|(?<![\w-])(?<!\d )(?<!\dm )(?<!\d m )(?<!mm )(?:[x*\u00d7\u00f7] ?\d(?!\d* ?rpm))"
    r"|[a-z]\u00d7 ?\d|\b\d+(?:\.\d+)? ?[x\u00d7](?! ?\w*\d)(?![a-z])"
    rf"|{VALUES}\W*(?:[x*/] ?\d|\de)"
)
# "X100" is a model's name where the remark says that it gives one.
_A_NAME = re.compile(r"\b(?:model|type|frame|serial|tag|no|ref|job|doc|drawing)\b\W*[\w/.-]+", re.I)
_SCALE_CURE = (
    'the scale of the values. If it does, put that in the numbers or their unit, as in "kN p-p"'
)

Doubts = Mapping[str, str]


def is_plain(text: str) -> bool:
    """Whether it has only words that say what any such table is."""
    return len(text) < 200 and _PLAIN.fullmatch(text) is not None and "%" not in text


def plain_measure(text: str) -> str | None:
    """Peak, peak-to-peak or rms, where a remark plainly says so of the table's values."""
    rest, measure = split_measure(text)
    return measure if is_plain(rest) else None


def refuse_if_doubtful(
    grid: Grid, place: Cell | SideNote, text: str, doubts: Doubts, peak_matters: bool = False
) -> None:
    """Refuse a remark that was not understood, if it may change what the numbers mean.

    `doubts` maps a pattern to what it may change, and the cure. `peak_matters` says whether the
    word "peak" would change how the numbers are read.
    """
    rest, measure = split_measure(text[:2000].replace("_", " "))
    if measure == "peak" and not peak_matters:
        rest, measure = split_measure(rest)
    unnamed = _A_NAME.sub(lambda name: re.sub(r"[xX](?=\d)|(?<=\d)[xX]", "", name[0]), rest)
    cures = [cure for pattern, cure in doubts.items() if re.search(pattern, rest, re.IGNORECASE)]
    if measure and (peak_matters or measure != "peak"):
        cures.insert(0, _SCALE_CURE)
    if re.search(_SCALE, unnamed, re.IGNORECASE):
        cures.append(_SCALE_CURE)
    if cures:
        raise grid.error(place, f"this remark may change {cures[0]}. Then remove it.")
