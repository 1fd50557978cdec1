"""The factored forces in a table-top's columns and deck, and what its columns can carry."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stillblock.concrete.codes import aci_318
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.constants import GRAVITY
from stillblock.models.forces.frame_loads import (
    Combination,
    bounds,
    combinations,
    statics_of,
    through_columns,
)
from stillblock.models.structures.detailing import Detailing
from stillblock.models.structures.table_top import TableTop

COLUMN_CHECKS = ("bending with its axial load", "axial load", "shear")
# From the cover to the middle of a column's bars, in m.
_TO_THE_BARS = 0.03
# More steel than this share of a column is hard to lap. So is more round its edge, in m^2/m.
_MOST_RATIO, _MOST_BARS = 0.03, 8e-3
# A column's own bowing adds this to the effect of its sway.
_BOWING = 1.2
# In a clamped beam's first mode, its ends' moment and shear, in E I/L^2 and E I/L^3 for each metre
# that its middle moves.
_RINGING = (28.2, 131.0)


def table_top(analysis: Analysis) -> TableTop:
    structure = analysis.installation.structure
    assert isinstance(structure, TableTop)
    return structure


def clear_spans(analysis: Analysis) -> Array:
    """(n,): the greatest between one line of columns and the next, in m."""
    structure, d = table_top(analysis), analysis.designs
    steps = np.diff(np.sort(structure.centres(d), axis=1), axis=1).max(axis=1)
    return np.asarray((steps - structure.sections(d)).max(axis=1))


@dataclass(frozen=True)
class MemberForces:
    """Factored, in each of the combinations that have these `names`.

    `pushes` (n, combinations, columns, 2) are the least and greatest along each column. `moments`
    and `shears` are the greatest at either end, about and along x and y. `deck` (n, combinations,
    2, 3) holds, along x and along y, the moments that stretch its underside and its top, and the
    resultant shear, in N m/m and N/m.
    """

    names: list[str]
    pushes: Array
    moments: Array
    shears: Array
    deck: Array


def _in_the_deck(least: Array, greatest: Array, cells: Array) -> Array:
    """The twisting moment adds to both others (Wood 1968, second-hand). So does what the shear adds
    between a brick's middle and its edge.
    """
    least, greatest = least[0], greatest[0]
    size = np.maximum(-least, greatest)
    more = size[:, 2:3] + size[:, 3:] * cells / 2
    shear = np.hypot(*size[:, 3:].T)[:, None].repeat(2, axis=1)
    return np.asarray(np.stack([more - least[:, :2], more + greatest[:, :2], shear], -1).max(0))


def _ringing(analysis: Analysis, combination: Combination) -> Array:
    """(n, 6): the forces at a column's ends, from what its middle moves beyond half the sway."""
    structure, moved = table_top(analysis), combination.amplitudes[..., :2]
    layout, sides = structure.layout, structure.sections(analysis.designs)
    sway = 0.0 if layout.isolator else moved[:, -layout.count - 4 : -layout.count].min(axis=1)
    own = np.maximum(moved[:, -layout.count :].max(axis=1) - sway / 2, 0.0)
    bent = structure.modulus * sides**3 * sides[:, ::-1] / 12 * own / layout.height**2
    found = np.zeros((len(sides), 6))
    found[:, :2], found[:, 3:5] = _RINGING[1] * bent / layout.height, _RINGING[0] * bent[:, ::-1]
    return found


@lru_cache(maxsize=4)
def member_forces(analysis: Analysis, run_up: bool = True) -> MemberForces:
    """Without the `run_up`, the deck's are left out too."""
    own, each, statics = (
        analysis.installation.detailing,
        combinations(analysis, run_up),
        statics_of(analysis),
    )
    factors = (
        aci_318.HELPING,
        own.dead_factor,
        own.live_factor,
        own.live_factor * own.fatigue_factor,
    )
    ends = np.array([(s.heads, s.feet) for s in statics])
    least, greatest = np.stack([bounds(ends, c, slice(None), factors, False) for c in each], axis=2)
    more = [through_columns(ends, c) + _ringing(analysis, c)[:, None, None] for c in each]
    shaken = factors[3] * np.stack(more, axis=1)
    least, greatest = least - shaken, greatest + shaken
    size = np.maximum(-least, greatest).max(axis=2)
    pushes = np.stack([-greatest[..., 2].max(axis=2), -least[..., 2].min(axis=2)], axis=-1)
    deck = [
        [
            _in_the_deck(*bounds(s.deck[None], c, slice(n, n + 1), factors, True), s.cells)
            for c in each
        ]
        for n, s in enumerate(statics if run_up else ())
    ]
    return MemberForces(
        [c.name for c in each], pushes, size[..., 3:5], size[..., :2], np.array(deck)
    )


def sway_index(analysis: Analysis) -> Array:
    """(n, 2): the factored weight over that which would buckle the cracked frame along x and y."""
    drift, own = np.array([each.drift[:2] for each in statics_of(analysis)]), analysis.installation
    lean = GRAVITY * drift / table_top(analysis).layout.height
    return np.asarray(own.detailing.dead_factor * _BOWING * lean / aci_318.CRACKED)


def inset_of_bars(detailing: Detailing) -> float:
    return detailing.cover + _TO_THE_BARS


def most_column_steel(analysis: Analysis) -> Array:
    """(n,), in m^2: Stillblock's own choice."""
    sides = table_top(analysis).sections(analysis.designs)
    round_it = 2 * np.maximum(sides - 2 * analysis.installation.detailing.cover, 0.01).sum(axis=1)
    return np.minimum(_MOST_RATIO * sides.prod(axis=1), _MOST_BARS * round_it)


def column_checks(analysis: Analysis, steel: Array) -> Array:
    """(n, combinations, columns, checks): utilisations with (n,) m^2 of steel.

    The moments about the two axes are magnified for sway (ACI 318-19, 6.6.4.6.2), and their
    utilisations are added.
    """
    own, forces = analysis.installation.detailing, member_forces(analysis)
    sides, steel = (
        table_top(analysis).sections(analysis.designs)[:, None, None],
        steel[:, None, None, None],
    )
    magnified = forces.moments / np.maximum(1 - sway_index(analysis)[:, None, None, ::-1], 0.05)
    strengths, inset, pushes = (own.strength, own.yield_strength), inset_of_bars(own), forces.pushes
    carried = np.minimum(
        *(
            aci_318.column_moment(
                push / aci_318.ON_A_COLUMN, sides, sides[..., ::-1], steel, inset, strengths
            )
            for push in (pushes[..., :1], pushes[..., 1:])
        )
    )
    area = sides.prod(axis=-1, keepdims=True)
    squash = 0.85 * own.strength * (area - steel) + own.yield_strength * steel
    # A column that is pulled has only its links.
    concrete = aci_318.WITH_LINKS * aci_318.root_strength(own.strength) * (pushes[..., :1] > 0)
    in_shear = (concrete + aci_318.LEAST_LINKS) * sides[..., ::-1] * np.maximum(sides - inset, 0.01)
    each = (
        magnified / (aci_318.ON_A_COLUMN * np.maximum(carried, 1e-3)),
        pushes[..., 1:] / (aci_318.ON_A_COLUMN * aci_318.OF_THE_SQUASH * squash),
        forces.shears / (own.shear_factor * in_shear),
    )
    return np.stack([part.sum(axis=-1) for part in each], axis=-1)
