"""From [springs] to a base on given springs. The soil's static rules still apply to it."""

import math

import numpy as np
from pydantic import ValidationError

from stillblock.models.arrays import Array, Span, diagonal
from stillblock.models.installation import Installation
from stillblock.models.structures.space import Space
from stillblock.models.supports.given_springs import GivenSprings
from stillblock.models.supports.support import Support
from stillblock.models.ties import exceeds
from stillblock.project.errors import InputError
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.supports.on_soil import bearing_limits
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema.document import Document
from stillblock.project.schema.springs import COORDINATES, TERMS, SpringRow, Springs
from stillblock.project.sheets.grid import read_grid
from stillblock.project.sheets.spring_table import read_spring_table
from stillblock.project.source import MOST_ENTRIES

_KEY = ("springs",)
_DEFAULT_DAMPING = 0.05
_DAMPING_KEYS = ("imaginary", "dashpot", "damping")


def _supports(document: Document, notes: Notes) -> tuple[Support, ...]:
    table = document.springs
    assert table is not None
    if others := document.given("piles", "isolators"):
        notes.refuse(_KEY, f"[springs] stands in place of [{others[0]}]. Keep one of them.")
    if document.soil is None:
        notes.refuse(("soil",), "[soil] is missing. It needs allowable_pressure and friction.")
    rows, widest = _constants(table) if table.stiffness else (_rows(table, notes), 1.0)
    factor = Span((1 - (table.spread or 0)) / widest, (1 + (table.spread or 0)) * widest)
    ratios = None
    if any(not row.given(*_DAMPING_KEYS) for row in rows):
        ratios = table.damping or dict.fromkeys(COORDINATES, _DEFAULT_DAMPING)
        if table.damping is None:
            notes.assume(("springs", "damping"), _DEFAULT_DAMPING, "number")
    cases: dict[str | None, list[SpringRow]] = {}
    for row in rows:
        cases.setdefault(row.case, []).append(row)
    return tuple(
        _springs(case_rows, case, ratios, factor, notes) for case, case_rows in cases.items()
    )


def _constants(table: Springs) -> tuple[list[SpringRow], float]:
    """One row at the middle of each range. The ranges move together, by the widest of them."""
    spans: dict[str, Span] = {name: getattr(table.stiffness, name) for name in COORDINATES}
    middles = {name: span.middle for name, span in spans.items()}
    row = SpringRow.model_construct(frequency=0.0, stiffness=middles)
    return [row], max(span.high / span.middle for span in spans.values())


def _rows(table: Springs, notes: Notes) -> list[SpringRow]:
    if table.file is None:
        return table.row
    key = ("springs", "file")
    try:
        grid = read_grid(notes.path(table.file), table.sheet)
        typed, warnings = read_spring_table(grid)
        if not 0 < len(typed) <= MOST_ENTRIES:
            raise InputError(f"{table.file}: from 1 to {MOST_ENTRIES} rows of springs are needed.")
        rows = [SpringRow.model_validate(typed_row) for typed_row in typed]
    except InputError as error:
        notes.refuse(key, str(error))
        return []
    except ValidationError as error:
        first = error.errors()[0]
        notes.refuse(key, f"{first['loc'][0]}: {first['msg'].removeprefix('Value error, ')}")
        return []
    notes.warnings += warnings
    notes.copies |= {"springs.file": None, "springs.sheet": None, "springs.row": typed}
    return rows


def _matrix(terms: dict[str, float] | None) -> Array:
    matrix = np.zeros((6, 6))
    for term, value in (terms or {}).items():
        matrix[TERMS[term]] = matrix[TERMS[term][::-1]] = value
    return matrix


def _springs(
    rows: list[SpringRow],
    case: str | None,
    ratios: dict[str, float] | None,
    factor: Span,
    notes: Notes,
) -> GivenSprings:
    """`ratios` serve the rows that give no damping of their own."""
    rows = sorted(rows, key=lambda row: row.frequency)
    row_ratios = [row.damping if row.given(*_DAMPING_KEYS) else ratios for row in rows]
    springs = GivenSprings(
        omegas=math.tau * np.array([row.frequency for row in rows]),
        stiffness=np.array([_matrix(row.stiffness) for row in rows]),
        dashpot=np.array([_matrix(row.dashpot) for row in rows]),
        imaginary=np.array([_matrix(row.imaginary) for row in rows]),
        ratios=np.array([np.diag(_matrix(terms)) for terms in row_ratios]),
        factor=factor,
        name=f"springs, {case}" if case else "springs",
    )
    if not np.diff(springs.omegas).all():
        notes.refuse(_KEY, "a frequency is given twice. Tell the cases apart in a column of case.")
    if np.linalg.eigvalsh(springs.stiffness[0])[0] <= 0:
        notes.refuse(
            _KEY, "at the lowest frequency the springs must hold the base in every motion."
        )
    if (diagonal(springs.dashpot) < 0).any() or (diagonal(springs.imaginary) < 0).any():
        notes.refuse(_KEY, "a motion's own damping cannot be negative.")
    return springs


def _review(installation: Installation, space: Space, notes: Notes) -> None:
    for springs in (
        support for support in installation.supports if isinstance(support, GivenSprings)
    ):
        low, high = springs.omegas[[0, -1]]
        forcing = installation.forcing
        if high > low and any(
            exceeds(low, omega) or exceeds(omega, high) for omega in forcing.ravel()
        ):
            notes.refuse(
                _KEY,
                f"the table runs from {low / math.tau:.4g} to {high / math.tau:.4g} Hz, but the"
                f" loads act from {forcing.min() / math.tau:.4g} to"
                f" {forcing.max() / math.tau:.4g} Hz. Extend it.",
            )
    if any(not {"height", "thickness"} & set(variable.targets) for variable in space.variables):
        notes.warnings.append(
            "The springs stay as given while the search changes the base. Have them worked out"
            " again for the base that is chosen, and check it with those."
        )


READER = SupportReader(_supports, bearing_limits, _review, takes_mat=False, takes_any_base=True)
