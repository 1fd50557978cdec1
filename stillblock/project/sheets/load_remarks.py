"""What the remarks of a load sheet say of its axes, units and measure, and which are refused."""

import re
from dataclasses import dataclass, field

from stillblock.project.sheets.cells import Cell, SideNote, bare, is_unit
from stillblock.project.sheets.grid import Grid
from stillblock.project.sheets.load_labels import LOAD_UNITS
from stillblock.project.sheets.remarks import VALUES, is_plain, plain_measure, refuse_if_doubtful
from stillblock.project.units.quantities import split_measure

_PART = (
    r"(?:anchor|bolt|cylinder|cyl|throw|crank|bearing|foot|feet|leg|support|isolator|mount|pad"
    r"|spring|stage|side|pedestal|sole ?plate|bank|rotor|corner|fixing)"
)
# A number that is not part of a name, a note's own number, or the size of the machine.
_A_COUNT = (
    r"(?<=[a-z] )(?<!api )(?<!iso )(?<!aci )(?<!din )(?<!rev )(?<!note )(?<!case )(?<!table )"
    r"(?<!model )(?<!job )(?:\d+(?:[.,]\d+)?|two|three|four|six|eight|ten)(?![\w/:.,-]?\d)"
    r"(?![ -]?(?:[km]w|hp|throw|cyl|stage|stroke|mm|m\b|%|[a-z]\d|st\b|nd\b))"
)
# This is how loads are scaled anyway.
_BY_THE_SQUARE = re.compile(
    r"(?<!not )\b(?:scale|increase)s? (?:with|as) (?:the )?"
    r"(?:speed squared|square of (?:the )?speed)",
    re.IGNORECASE,
)
# Such as "per bolt", "cylinder 2 only" or "shared between the feet".
_FOR_ONE_PART = (
    r"(?<!as )\bper\b(?! (?:api|iso|aci|din|en|vdi|drawing|dwg|spec|min|sec|cent)\w*\b)"
    r"|\b(?:each|every|apiece|individual|je|chaque|cada|por|par)\b|\bpro [a-z]|\bea\."
    rf"|/ ?{_PART}|\b{_PART}s? (?:{VALUES}|reactions?)|\b{_PART} (?:no\.? ?|#)?(?:\d\d?|[a-d])$"
    rf"|\b{_PART} (?:no\.? ?|#)?(?:\d\d?|[a-d]) ?(?:[:,)-]|only)|\b(?:drive|free) end\b"
    rf"|\b(?:at|on|for|from) (?:the |an? |any )?(?:\w+ )?{_PART}s?\b(?! (?:cent|speed|axis))"
    rf"|\b(?:for|of|on|at) (?:only )?(?:one|1|a single) (?:\w+ )?(?:{_PART}|unit|machine|of)"
    rf"|\b{_PART} (?:\d\d?|[a-d]) {VALUES}|\b(?:shared|split|distributed)\b"
    r"|\b(?:quantity|qty|of (?:machines|units|sets))\W+(?!1\b)\d|^[2-9] (?:units|machines)"
    rf"|\b(?:one|single|1) {_PART} only|\b{_PART} only|{VALUES}.*\b(?:one|single)\b"
)
# Such as "add 20 %", "includes a margin" or "excluding gas forces".
_ADJUSTED = (
    r"^(?!.*(?:efficiency|humidity|slip)).*(?:(?<!\b100)(?<!\b100 )%|per ?cent)"
    r"|\b(?:margin|allowance|contingency|coeff|amplif|sf\b|d[al]f\b|uplift|de-?rat|safety)"
    rf"|\b(?:add|added|plus|subtract)\b|\b(?:increas|reduc)(?:e|ed|ing)\b"
    rf"|{VALUES}.*\b(?:only|without|relative|ratio|fraction|mean|average|effective"
    r"|range|total swing)\b"
    rf"|^(?=.*\b{VALUES}\b).*{_A_COUNT}"
    r"|\b(?:exclud|excl\b|not includ|omit)|\bg'?s?\b.*weight"
)
# Such as "y is up", "vertical shaft" or "couples about the base".
_OTHER_AXES = (
    r"\bax[ei]s\b|achse|co-?ordinate|\b[fm]?[xyz](?:[ -]dir\w*)? ?(?:=|:|is\b|points|runs)"
    r"|\b[fm]?[xyz]\b.*\b(?:axial|longitudinal|lateral|transverse|vertical|horizontal|up"
    r"|down|along|across|north|east)|\b(?:swap|interchang|rotated|transposed)"
    r"|\b(?:axial|longitudinal|lateral|transverse|vertical|horizontal)\W+[fm]?[xyz]\b"
    r"|\bvertical shaft|shaft (?:is )?vertical|\b(?:horizontal|vertical) (?:=|means|is)"
    r"|(?:couple|moment)s?\b.*\babout (?!the cent)"
)
# Such as "at half speed" or "constant with speed".
_OTHER_SPEED = (
    r"\b(?:at|for) (?!(?:the )?(?:rated|full|max|maximum|top|running|operating|all|any) speed)"
    r"(?:\S+ ){1,3}speed|\bspeed\W*(?:\w+\W+)?\d|\brpm\W*\d"
    r"|\b(?:constant|independent|not \w+|linear\w*) (?:with|of|on|in) (?:the )?speed"
)
# What each kind of remark may change, and the cure.
_DOUBTS = {
    _FOR_ONE_PART: "what the loads apply to. Give the loads of the whole machine, at one point",
    _ADJUSTED: "the scale of the values. Give the loads in full, as they act",
    _OTHER_AXES: (
        "the axes. Here x is along the shaft, y across it and z up. Name the loads so, or state the"
        ' sheet\'s own as in "X = lateral, Y = vertical, Z = axial"'
    ),
    _OTHER_SPEED: 'the speed of the loads. State it as in "Speed: 1000 rpm"',
}
_AXIS_WORDS = {
    "x": r"axial|longitudinal|(?:along|parallel to) (?:the )?(?:crank)?shaft",
    "y": r"lateral|transverse|across (?:the )?(?:crank)?shaft",
    "z": r"vertical|up(?:wards?)?|down(?:wards?)?",
    "level": r"horizontal",
}
_WAY = "|".join(_AXIS_WORDS.values())
_LINK = r"(?:[\s=:(-]|\b(?:axis|direction|is|positive)\b)*"
_AXIS_FIRST = re.compile(rf"\b(?P<axis>[xyz])\b{_LINK}(?P<way>{_WAY})\b")
_WAY_FIRST = re.compile(rf"\b(?P<way>{_WAY})\b{_LINK}(?P<axis>[xyz])\b")
_OF_AXES = r"\b(?:ax[ei]s|co-?ordinates?|system|convention|sign|positive|right[ -]hand(?:ed)?)\b"
_HEADS_REMARKS = re.compile(r"(?:remark|note|comment)s?\W*", re.IGNORECASE)
_NOUNS = {"f": r"forces?", "m": r"(?:couple|moment)s?"}
_UNITS_OF = re.compile(
    rf"\b({VALUES}|units?)(?: are| is)?(?: given| stated)?(?: in |: ?| ?[(\[])"
    r"(.+?)(?=[;)\]]|(?:,| and) (?:force|couple|moment)|\.? ?$)",
    re.IGNORECASE,
)


@dataclass
class LoadRemarks:
    """`axes` maps the sheet's letters to ours. `units` and `measures` are by kind of load."""

    axes: dict[str, str] = field(default_factory=lambda: {axis: axis for axis in "xyz"})
    units: list[tuple[Cell | SideNote, str, str]] = field(default_factory=list)
    measures: list[tuple[Cell, set[str], str]] = field(default_factory=list)
    understood: set[Cell] = field(default_factory=set)


def read_remarks(grid: Grid, texts: dict[Cell, str], in_table: set[Cell]) -> LoadRemarks:
    """A remark in a row of loads (`in_table`) may be about that row alone, so it sets nothing."""
    remarks = LoadRemarks()
    axis_remarks: dict[Cell, list[tuple[str, str]]] = {}
    for cell, text in texts.items():
        if cell in in_table:
            refuse_if_doubtful(grid, cell, text, _DOUBTS)
            _take_units(cell, text, remarks)
        elif pairs := _axis_pairs(text):
            axis_remarks[cell] = pairs
        else:
            rest = _take_units(cell, text, remarks)
            if measure := plain_measure(rest):
                kinds = {
                    kind for kind, noun in _NOUNS.items() if re.search(noun, text, re.IGNORECASE)
                }
                remarks.measures.append((cell, kinds or set(_NOUNS), measure))
            elif not is_plain(rest):
                refuse_if_doubtful(grid, cell, _BY_THE_SQUARE.sub("", rest), _DOUBTS)
                _screen_with_its_name(grid, cell, texts)
                continue
        # A heading such as "Notes", or the name of a number, is listed as unused with what follows.
        names_more = (
            _HEADS_REMARKS.fullmatch(text) or texts.get((cell[0], cell[1] + 1), "").isdigit()
        )
        if (cell not in in_table or is_plain(text)) and not names_more:
            remarks.understood.add(cell)
    for note in grid.worksheet.side_notes:
        if not (pairs := _axis_pairs(note.text)) or any(axis != way for axis, way in pairs):
            refuse_if_doubtful(grid, note, note.text, _DOUBTS)
            _take_units(note, note.text[:2000], remarks)
    if axis_remarks:
        remarks.axes = _axes(grid, axis_remarks)
    return remarks


def _screen_with_its_name(grid: Grid, cell: Cell, texts: dict[Cell, str]) -> None:
    """A title block says "Throw" in one cell and "1" in the next."""
    name = texts.get((cell[0], cell[1] - 1))
    if name and re.fullmatch(r"\d\d?|[A-D]", texts[cell]):
        refuse_if_doubtful(
            grid, (cell[0], cell[1] - 1), f"{name.rstrip(':')} {texts[cell]}", _DOUBTS
        )


def _take_units(place: Cell | SideNote, text: str, remarks: LoadRemarks) -> str:
    """From "Forces in kN, couples in kN m". Gives the text without the units."""
    for match in _UNITS_OF.finditer(text):
        for part in re.split(r",| and ", match[2]):
            unit = split_measure(part)[0] if plain_measure(text.replace(part, "")) else part
            for kind, name in zip("fm", LOAD_UNITS, strict=True):
                if is_unit(bare(unit), (name,)):
                    remarks.units.append((place, kind, bare(unit)))
                    text = re.sub(rf"(?<!\w){re.escape(unit.strip())}", " ", text, count=1)
    return text


def _axis_pairs(text: str) -> list[tuple[str, str]]:
    """Each letter and our axis for it, if the remark says that and no more."""
    text = text[:2000].lower()
    for pattern in (_AXIS_FIRST, _WAY_FIRST):
        if pattern.search(text) and is_plain(re.sub(_OF_AXES, " ", pattern.sub(" ", text))):
            return [
                (
                    match["axis"],
                    next(
                        axis
                        for axis, words in _AXIS_WORDS.items()
                        if re.fullmatch(words, match["way"])
                    ),
                )
                for match in pattern.finditer(text)
            ]
    return []


def _axes(grid: Grid, axis_remarks: dict[Cell, list[tuple[str, str]]]) -> dict[str, str]:
    """Which way an axis points does not matter, as each load takes its worst phase."""
    pairs = {pair for stated in axis_remarks.values() for pair in stated}
    # "Horizontal" is across the shaft only if another axis is along it.
    level = "y" if any(way == "x" for _, way in pairs) else "level"
    pairs = {(axis, level if way == "level" else way) for axis, way in pairs}
    axes = dict(pairs)
    distinct = len(pairs) == len(axes) == len(set(axes.values())) and "level" not in axes.values()
    if not distinct or (len(axes) == 1 and any(axis != way for axis, way in pairs)):
        raise grid.error(
            next(iter(axis_remarks)),
            'the axes are unclear. State all three, as in "X = lateral, Y = vertical, Z = axial".',
        )
    free = [axis for axis in "xyz" if axis not in axes.values()]
    return axes | dict(zip((axis for axis in "xyz" if axis not in axes), free, strict=True))
