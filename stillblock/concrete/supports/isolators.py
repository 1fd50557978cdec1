"""How isolators press on the concrete."""

import numpy as np

from stillblock.concrete.supports.bearing import Bearing
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array
from stillblock.models.installation import Installation
from stillblock.models.supports.isolators import Isolators


def isolators_of(installation: Installation) -> Isolators:
    assert isinstance(installation.support, Isolators)
    return installation.support


def load_shares(analysis: Analysis) -> Array:
    """(n, isolators, 6): the compression in each, for a unit of each load on the base."""
    isolators = isolators_of(analysis.installation)
    vertical_springs = isolators.properties(analysis.body)[0]
    return isolators.deflection_factors(analysis.body) * vertical_springs[..., None]


def bearing(analysis: Analysis) -> Bearing:
    shares = load_shares(analysis)
    per_area = shares.shape[1] / analysis.body.base.area

    def greatest(case: int, reaction: Array) -> Array:
        loading = analysis.static_loadings[case].plus(reaction)
        return loading.effect(shares)[1].max(axis=1) * per_area

    cases = list(enumerate(analysis.reactions))
    static = [greatest(case, 0 * reaction) for case, reaction in cases]
    with_vibration = [greatest(case, reaction) for case, reaction in cases]
    places = isolators_of(analysis.installation).arms(analysis.body)
    span = np.diff(np.sort(places, axis=1), axis=1).max(axis=(1, 2))
    return Bearing.of(static, with_vibration, span)
