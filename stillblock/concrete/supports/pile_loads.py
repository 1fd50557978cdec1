"""The loads at the head of each pile, from the solution of the group.

They are in the pile's own axes: two shears, the pull along it, two bending moments and its torque.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stillblock.models.analysis.elastic import ElasticAnalysis
from stillblock.models.analysis.interface import Analysis
from stillblock.models.arrays import Array, Complex, Span
from stillblock.models.axes import carry
from stillblock.models.constants import GRAVITY
from stillblock.models.ground.soil import REFERENCE_MODULUS
from stillblock.models.scenarios import Scenario
from stillblock.models.supports.piles.bedding import PilesUnderShapes
from stillblock.models.supports.piles.head_curves import rigid_motions
from stillblock.models.supports.piles.layout import PileLayout
from stillblock.models.supports.piles.on_piles import Piles, SolvedGroup
from stillblock.models.supports.piles.pile import own_axes

SHEARS, AXIAL, MOMENTS = slice(2), slice(2, 3), slice(3, 5)
# The shares of the dynamic reaction are sampled in such steps of log frequency.
_STEP = 0.04


@dataclass(frozen=True)
class HeadLoads:
    """Each (n, supports, ends of the modulus, piles, components), in N and N m.

    A load lies within `swing` and `dynamic` of `static`. A group with fewer piles than the largest
    repeats them.
    """

    static: Array
    swing: Array
    dynamic: Array

    @property
    def greatest(self) -> Array:
        """Of the resultant of the components."""
        return np.asarray(np.linalg.norm(np.abs(self.static) + self.swing + self.dynamic, axis=-1))

    @property
    def compressions(self) -> tuple[Array, Array]:
        """The least and the greatest, where the only component is the axial one."""
        mean = -self.static[..., 0]
        varying = (self.swing + self.dynamic)[..., 0]
        return mean - varying, mean + varying


def _to_own_axes(layout: PileLayout) -> Array:
    rotation = np.zeros((len(layout), 6, 6))
    rotation[:, :3, :3] = rotation[:, 3:, 3:] = own_axes(layout.batters, layout.towards).mT
    return rotation


@lru_cache(maxsize=3000)
def _shares(solved: SolvedGroup, moduli: Span, omegas: tuple[float, ...], most: int) -> Array:
    """(3, piles, 6, 6): what each head takes of a load on a rigid cap, about the group's middle.

    First at rest on the softest and on the stiffest soil, and then the most at any of `omegas`.
    """
    scales = np.array([moduli.low, moduli.high, moduli.middle]) / REFERENCE_MODULUS
    forces = np.array(
        [
            solved.forces.at_one_frequency(np.full(len(omegas) + 1, scale), np.append(0.0, omegas))
            for scale in scales
        ]
    )
    forces[:, 0] = forces[:, 0].real
    whole = np.einsum("pai,sfpaj->sfij", rigid_motions(solved.layout), forces)
    shares = _to_own_axes(solved.layout) @ forces @ np.linalg.inv(whole)[:, :, None]
    at_rest = shares[:2, 0].real
    in_motion = np.abs(shares[:, 1:]).max(axis=(0, 1), initial=0.0)
    return np.asarray(np.stack([*at_rest, in_motion])[:, np.arange(most) % len(solved.layout)])


def _loaded(analysis: Analysis) -> tuple[float, ...]:
    """The loads' frequencies, in rad/s. Any but a harmonic one is shared as a static load is."""
    omegas = [0.0] if analysis.installation.broadband else []
    for low, high in analysis.installation.forcing:
        omegas += np.geomspace(low, high, 1 + int(np.ceil(np.log(high / low) / _STEP))).tolist()
    return tuple(omegas)


def _in_one_scenario(analysis: Analysis, scenario: Scenario, case: int, part: slice) -> list[Array]:
    """The static load, its swing and the dynamic load, in some `part` of the six components."""
    piles, designs = scenario.support, analysis.designs
    assert isinstance(piles, Piles)
    omegas = _loaded(analysis)
    most = int(piles.piling.count(designs).max())
    shares = np.empty((len(designs), 3, most, len(range(6)[part]), 6))
    for solved, rows in piles.groups(designs):
        shares[rows] = _shares(solved, piles.modulus, omegas, most)[:, :, part]
    to_middle = carry(-piles.from_centroid(analysis.body))
    at_rest = shares[:, :2] @ to_middle[:, None, None]

    def shared(reaction: Array) -> Array:
        """As a rigid cap shares a dynamic reaction among the heads."""
        return np.asarray(
            np.einsum("nepci,nij,nj->nepc", shares[:, 2:], np.abs(to_middle), reaction)
        )

    loading = analysis.static_loadings[case]
    static = np.einsum("nepci,ni->nepc", at_rest, loading.mean)
    swing = np.einsum("nepci,ni->nepc", np.abs(at_rest), loading.swing)
    if isinstance(analysis, ElasticAnalysis):
        by_sag, harmonic = _with_elastic_cap(analysis, scenario.number)
        static = static + by_sag[..., part]
        dynamic = shared(_reaction_not_harmonic(analysis, scenario, case)) + harmonic[..., part]
    else:
        dynamic = shared(analysis.vibrations_in(case)[scenario.number].reaction)
    return [static, swing, np.broadcast_to(dynamic, static.shape)]


def _reaction_not_harmonic(analysis: Analysis, scenario: Scenario, case: int) -> Array:
    """(n, 6): of the blows, the random loads and the load case's transient."""
    vibrations = analysis.not_harmonic(scenario)
    if (transient := analysis.installation.load_cases[case].transient) is not None:
        vibrations.append(analysis.unsteady[scenario.number].transients[transient])
    none = np.zeros((len(analysis.designs), 6))
    return sum((vibration.reaction for vibration in vibrations), none)


@lru_cache(maxsize=4)
def _with_elastic_cap(analysis: ElasticAnalysis, number: int) -> tuple[Array, Array]:
    """The axial load that the cap's sag adds at each end of the modulus, and the harmonic loads."""
    model = analysis.models[number]
    under = model.bedded
    assert isinstance(under, PilesUnderShapes)
    turn = _to_own_axes(under.bedding.layout)
    span = model.support.modulus

    def rows(modulus: Array, omega: Array) -> Complex:
        return np.asarray(turn @ under.head_rows(modulus, omega))

    ends = np.array([span.low, span.high])
    weight = -GRAVITY * model.reduction.mass[:, 2]
    stiffness = model.system(ends, np.zeros(2)).real
    moved = np.linalg.solve(stiffness, weight)
    moved[:, :6] -= np.linalg.solve(stiffness[:, :6, :6], weight[:6])
    bent = np.einsum("epci,ei->epc", rows(ends, np.zeros(2)).real, moved)
    # The cap is cast wet, so its sag locks little shear or moment into the heads.
    bent *= np.eye(6)[2]
    if not analysis.installation.shafts:
        return bent, np.zeros((len(turn), 6))
    worst = analysis.worst_of(
        analysis.scenarios[number], lambda g, w: rows(g, w).reshape(len(w), 6 * len(turn), -1)
    )
    return bent, worst.reshape(-1, 6)


def head_loads(analysis: Analysis, case: int, part: slice) -> HeadLoads:
    """Under a rigid cap, each component of the dynamic reaction is at its worst at once. Under an
    elastic one, each pile's own worst is found.
    """
    by_scenario = [_in_one_scenario(analysis, s, case, part) for s in analysis.scenarios]
    static, swing, dynamic = (np.stack(loads, axis=1) for loads in zip(*by_scenario, strict=True))
    return HeadLoads(static, swing, dynamic)
