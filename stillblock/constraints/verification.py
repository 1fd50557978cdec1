"""Judging a design again, as elastic concrete on rigorous ground."""

import math
from collections.abc import Callable

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import Governs, Rule, RuleCheck, Stage, WorstCheck, compare
from stillblock.constraints.rulebook import binding_rules
from stillblock.models.analysis.elastic import ElasticAnalysis
from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.table import elastic_analysis_of
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.elastic.mesh import SAME_FACE, mesh_of
from stillblock.models.working import Working

LARGEST_SIDE, MOST_BRICKS = 60.0, 3000
# However wide the forbidden band, resonances are looked for up to this many times the loads' top.
_FURTHEST = 5.0


def motion_rules(installation: Installation, limits: Limits) -> tuple[Rule, ...]:
    """Those that the verification judges again."""
    return tuple(rule for rule in binding_rules(installation, limits) if rule.stage >= Stage.MODES)


def verification_rule(
    utilisations: dict[str, float], worst: float, governs: Callable[[], Governs]
) -> Rule:
    """The row that sums up one design's verification, from the utilisation of each rule by name."""

    def judge(analysis: Analysis, limits: Limits) -> RuleCheck:
        return compare(np.array([worst]), 1.0, lambda _: governs())

    def write_working(working: Working, check: WorstCheck) -> None:
        symbols = []
        for number, (name, utilisation) in enumerate(utilisations.items(), start=1):
            symbols.append(f"u{number}")
            working.given(symbols[-1], f"{name}, with the elastic model's motion", utilisation)
        working.utilisation(f"max({', '.join([*symbols, '0'])})")

    return Rule(
        name="verification",
        title="Verification by the elastic model",
        clause="elastic concrete on rigorous ground",
        stage=Stage.RESPONSE,
        kind="number",
        judge=judge,
        working=write_working,
    )


def elastic_analysis(
    installation: Installation, limits: Limits, design: Designs, fineness: float = 1.0
) -> ElasticAnalysis:
    """For a batch of one."""
    highest = max(resonances_to(installation, limits), installation.fastest)
    return elastic_analysis_of(installation.as_verified, design, highest, fineness)


def resonances_to(installation: Installation, limits: Limits) -> float:
    """How high they are looked for, in rad/s."""
    beyond = min(1.1 / (limits["frequency_ratio"] or (1.0,))[0], _FURTHEST)
    return float(installation.forcing.max(initial=math.tau)) * max(beyond, 1.3)


def too_thin(installation: Installation, design: Designs) -> str:
    """Why a batch of one is too thin to have a mesh at all, or else empty text."""
    solids = installation.structure.solids(design)
    low = np.min([solid.low for solid in solids], axis=0)
    high = np.max([solid.high for solid in solids], axis=0)
    if (thinnest := float((high - low).min())) <= SAME_FACE:
        return f"it is only {1000 * thinnest:.3g} mm thick"
    return ""


def too_large(installation: Installation, design: Designs) -> str:
    """Why a batch of one is too large to be verified, or else empty text."""
    solids = installation.structure.solids(design)
    side = max(
        high - low for solid in solids for low, high in zip(solid.low, solid.high, strict=True)
    )
    if side > LARGEST_SIDE:
        return f"it is {side:.4g} m across, and the elastic model takes at most {LARGEST_SIDE:g} m"
    if (count := int(mesh_of(solids).filled.sum())) > MOST_BRICKS:
        return f"its mesh has {count} bricks, and the elastic model takes at most {MOST_BRICKS}"
    return ""
