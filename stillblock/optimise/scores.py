"""Designs on the grid, with what is known of their objectives and rules."""

from dataclasses import dataclass

import numpy as np

from stillblock.constraints.rule import PASS_MARK
from stillblock.models.arrays import Array, Mask, Rows

# The log of a score that is zero, or not yet known: below every allowance.
UNKNOWN = -40.0
PASSING = float(np.log(PASS_MARK))
NO_ISLAND = -1
# Scores are rounded to this step, so that mirror images tie exactly on every processor.
SCORE_STEP = 2.0**-34


@dataclass(frozen=True)
class Scored:
    """Designs, with the logs of their objectives and then of their rules' utilisations.

    `island` tells apart designs with different numbers of modes below each order, or of piles. A
    problem that verifies keeps the two `parts` (n, 2, scores) of each score: the named methods',
    and the stand-in's. A design is `complete` once every rule has judged it.
    """

    index: Rows
    scores: Array
    island: Rows
    complete: Mask
    parts: Array

    def __len__(self) -> int:
        return len(self.index)


def fingerprints(rows: Rows) -> Rows:
    """A 63-bit hash of each row of integers."""
    mixed = np.zeros(len(rows), dtype=np.uint64)
    for column in rows.T.astype(np.uint64):
        mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15) + column
    return ((mixed * np.uint64(0xBF58476D1CE4E5B9)) >> np.uint64(1)).astype(np.intp)


def distinct(index: Rows) -> Rows:
    return index[np.sort(np.unique(fingerprints(index), return_index=True)[1])]


def score_of(value: Array) -> Array:
    return np.rint(np.log(np.maximum(value, np.exp(UNKNOWN))) / SCORE_STEP) * SCORE_STEP
