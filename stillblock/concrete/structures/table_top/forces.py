"""The factored forces in a table-top's columns and deck."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stillblock.concrete.codes.registry import code_of
from stillblock.concrete.structures.table_top.geometry import column_sides, table_top_of
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.forces.frame_loads import (
    Combination,
    bounds,
    combinations,
    statics_of,
    through_columns,
)

# In a clamped beam's first mode, its ends' moment and shear, in E I/L^2 and E I/L^3 for each metre
# that its middle moves.
_FIRST_MODE_MOMENT, _FIRST_MODE_SHEAR = 28.2, 131.0


@dataclass(frozen=True)
class MemberForces:
    """Factored, in each of the combinations that have these `names`.

    `axial` (n, combinations, columns, 2) is the least and greatest compression along each column.
    `moments` and `shears` are the greatest at either end, about and along x and y.

    `deck` (n, combinations, 2, 3) holds, along x and along y, the moments that stretch its
    underside and its top, and the resultant shear, in N m/m and N/m.
    """

    names: list[str]
    axial: Array
    moments: Array
    shears: Array
    deck: Array


def _in_the_deck(least: Array, greatest: Array, brick_sides: Array) -> Array:
    """The twisting moment adds to both others (Wood 1968, second-hand). So does what the shear adds
    between a brick's middle and its edge.
    """
    least, greatest = least[0], greatest[0]
    magnitude = np.maximum(-least, greatest)
    twist, shears = magnitude[:, 2:3], magnitude[:, 3:]
    added = twist + shears * brick_sides / 2
    sagging, hogging = added - least[:, :2], added + greatest[:, :2]
    resultant = np.hypot(*shears.T)[:, None].repeat(2, axis=1)
    return np.asarray(np.stack([sagging, hogging, resultant], axis=-1).max(axis=0))


def _from_column_vibration(analysis: Analysis, combination: Combination) -> Array:
    """(n, 6): the forces at a column's ends, from what its middle moves beyond half the sway."""
    structure = table_top_of(analysis.installation)
    layout, sides = structure.layout, column_sides(analysis)
    # The last places that are judged are the deck's four corners, and then the columns' middles.
    horizontal = combination.amplitudes[..., :2]
    corners, middles = (
        horizontal[:, -layout.count - 4 : -layout.count],
        horizontal[:, -layout.count :],
    )
    sway = 0.0 if layout.isolator else corners.min(axis=1)
    bow = np.maximum(middles.max(axis=1) - sway / 2, 0.0)
    bending = structure.modulus * sides**3 * sides[:, ::-1] / 12 * bow / layout.height**2
    forces = np.zeros((len(sides), 6))
    forces[:, :2] = _FIRST_MODE_SHEAR * bending / layout.height
    forces[:, 3:5] = _FIRST_MODE_MOMENT * bending[:, ::-1]
    return forces


@lru_cache(maxsize=4)
def member_forces(analysis: Analysis, run_up: bool = True) -> MemberForces:
    """Without the `run_up`, the deck's are left out too."""
    detailing = analysis.installation.detailing
    cases = combinations(analysis, run_up)
    statics = statics_of(analysis)
    dynamic_factor = detailing.live_factor * detailing.fatigue_factor
    helping_factor = code_of(analysis.installation).helping_factor
    factors = (helping_factor, detailing.dead_factor, detailing.live_factor, dynamic_factor)

    ends = np.array([(frame.heads, frame.feet) for frame in statics])
    static = [bounds(ends, case, slice(None), factors, False) for case in cases]
    dynamic = [
        through_columns(ends, case) + _from_column_vibration(analysis, case)[:, None, None]
        for case in cases
    ]
    least, greatest = np.stack(static, axis=2)
    swing = dynamic_factor * np.stack(dynamic, axis=1)
    least, greatest = least - swing, greatest + swing
    magnitude = np.maximum(-least, greatest).max(axis=2)
    axial = np.stack([-greatest[..., 2].max(axis=2), -least[..., 2].min(axis=2)], axis=-1)

    deck = []
    if run_up:
        for row, frame in enumerate(statics):
            design = slice(row, row + 1)
            ranges = (bounds(frame.deck[None], case, design, factors, True) for case in cases)
            deck.append([_in_the_deck(low, high, frame.cells) for low, high in ranges])
    names = [case.name for case in cases]
    return MemberForces(names, axial, magnitude[..., 3:5], magnitude[..., :2], np.array(deck))
