"""What verified designs teach about the others: how far the elastic model exceeds the rigid one.

It is a Gaussian process in the log of that ratio. One part grows with the slenderness of block and
mat, and vanishes for a stiff design. Another is a slope with each dimension, since a slender design
gains less from its size than a rigid one. The last holds only near the designs verified.
"""

from dataclasses import dataclass, field

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.structure import Structure

# Standard deviations: of the effect of each slenderness, of the local part, and of a constant.
_OF_SLENDERNESS, _LOCAL, _CONSTANT, _NOISE = 0.08, 0.03, 0.01, 0.001
# And of the slope with the log of each dimension, for a unit of slenderness.
_OF_SLOPE = 0.25
# The local part fades over this change in the log of a dimension.
_REACH = 0.35
# So many of the features are slendernesses.
_SLENDERNESSES = 5
# The most that a unit of slenderness can explain, in the log of the ratio.
_MOST_RATIO = 0.5


def features_of(structure: Structure, designs: Designs) -> Array:
    """(n, features): the slendernesses, and then the logs of the dimensions."""
    thickness = np.maximum(designs.thickness, 0.05)
    along, across = (np.maximum(*pair) for pair in (designs.extents[:2], designs.extents[2:]))
    worst = np.max(
        [c.reach / np.maximum(c.thickness, 0.05) for c in structure.cantilevers(designs)], axis=0
    )
    slender = [
        along / thickness / 2.5,
        across / thickness / 2.5,
        worst / 2.5,
        designs.length / designs.height / 6,
        designs.width / designs.height / 4,
    ]
    sizes = [
        designs.length,
        designs.width,
        designs.height,
        designs.length + sum(designs.extents[:2]),
        designs.width + sum(designs.extents[2:]),
    ]
    further = [np.log(1 + np.abs(values)) for values in designs.others.values()]
    return np.column_stack([*np.log1p(np.square(slender)), *np.log(sizes), *further])


def credible(ratios: Array, features: Array) -> Array:
    """The ratios, cut to what slenderness can explain.

    Any more comes from a resonance that came or went, and says little about other designs.
    """
    most = max(_MOST_RATIO, _MOST_RATIO * float(features[:_SLENDERNESSES].max()))
    return np.clip(ratios, -most, most)


def _covariance(first: Array, second: Array, centre: Array) -> Array:
    apart = ((first[:, None] - second) ** 2).sum(axis=2)
    slender = first[:, :_SLENDERNESSES] @ second[:, :_SLENDERNESSES].T
    slopes = [
        _OF_SLOPE
        * features[:, :_SLENDERNESSES].max(axis=1, keepdims=True)
        * (features - centre)[:, _SLENDERNESSES:]
        for features in (first, second)
    ]
    local = _LOCAL**2 * np.exp(-np.sqrt(apart) / _REACH)
    return np.asarray(_OF_SLENDERNESS**2 * slender + slopes[0] @ slopes[1].T + local + _CONSTANT**2)


@dataclass
class Corrections:
    """For each design that was verified, its features and the log of each rule's ratio."""

    features: list[Array] = field(default_factory=list)
    ratios: list[Array] = field(default_factory=list)
    _weights: Array = field(default_factory=lambda: np.empty(0))

    def learn(self, features: Array, ratios: Array) -> None:
        self.features.append(features)
        self.ratios.append(ratios)
        known = np.array(self.features)
        covariance = _covariance(known, known, known[0]) + _NOISE**2 * np.eye(len(known))
        self._weights = np.asarray(np.linalg.solve(covariance, np.array(self.ratios)), dtype=float)

    def expected(self, features: Array) -> Array:
        """(n, scores), or zero while nothing is known."""
        if not self.features:
            return np.zeros((len(features), 1))
        # Rounded, so that round-off in the elastic model cannot steer the search.
        known = np.array(self.features)
        return np.asarray((_covariance(features, known, known[0]) @ self._weights).round(5))
