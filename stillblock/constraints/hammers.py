"""Rules on a hammer's anvil and its pad."""

import math

import numpy as np

from stillblock.constraints.limits import LimitKey, Limits, raised
from stillblock.constraints.rule import (
    KEEPS_RIGID,
    PROJECT_LIMIT,
    RIGID_MARGIN,
    Governs,
    Rule,
    RuleCheck,
    Stage,
    compare,
)
from stillblock.models.analysis.interface import Analysis
from stillblock.models.constants import GRAVITY
from stillblock.models.installation import Installation


def anvil_amplitude(analysis: Analysis, limits: Limits) -> RuleCheck:
    demand = np.hstack([vibration.anvil for vibration in analysis.vibrations])
    methods: list[Governs] = [{"method": s.name} for s in analysis.installation.supports]
    return compare(demand, limits["anvil_amplitude"], methods)


def _pad_areas(installation: Installation) -> dict[int, float]:
    """By the number of each hammer that has one."""
    pads = (hammer.pad for _, hammer in installation.hammers)
    return {number: pad.area for number, pad in enumerate(pads) if pad and pad.area}


def pad_stress(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The weight on the pad plus its greatest force under the blows, over its area, in Pa."""
    installation, stresses, places = analysis.installation, [], list[Governs]()
    for number, area in _pad_areas(installation).items():
        machine, hammer = installation.hammers[number]
        for support, blows in zip(installation.supports, analysis.blows, strict=True):
            stresses.append((hammer.anvil * GRAVITY + blows[number].pad_force) / area)
            places.append({"method": support.name, "detail": f"the pad of {machine.name}"})
    return compare(np.column_stack(stresses), limits["pad_stress"], places)


def _pad_frequencies(installation: Installation) -> list[float]:
    """Of each anvil alone on its pad, in Hz."""
    hammers = (hammer for _, hammer in installation.hammers)
    return [math.sqrt(h.pad.stiffness / h.anvil) / math.tau for h in hammers if h.pad]


def anvil_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Under harmonic loads an anvil is taken to move with the block, so its pad must be stiff."""
    fastest = analysis.installation.forcing.max() / math.tau
    needed = np.full(len(analysis.designs), RIGID_MARGIN * fastest)
    return compare(needed, min(_pad_frequencies(analysis.installation)))


RULES = (
    Rule(
        "anvil-amplitude",
        Stage.RESPONSE,
        "amplitude",
        PROJECT_LIMIT,
        anvil_amplitude,
        (
            LimitKey(
                "anvil_amplitude",
                needs="[machine.hammer]",
                usable=lambda installation: any(m.hammer or m.idle for m in installation.machines),
                eased=raised,
                kind="amplitude",
            ),
        ),
    ),
    Rule(
        "pad-stress",
        Stage.RESPONSE,
        "pressure",
        "assumed for hardwood across the grain",
        pad_stress,
        (
            LimitKey(
                "pad_stress",
                lambda installation, _: 3e6 if _pad_areas(installation) else None,
                eased=raised,
                kind="pressure",
                why="for hardwood across the grain: ask the pad's maker",
            ),
        ),
        lambda installation: bool(_pad_areas(installation)),
    ),
    Rule(
        "anvil-rigidity",
        Stage.DIMENSIONS,
        "frequency",
        KEEPS_RIGID,
        anvil_rigidity,
        applies=lambda installation: bool(installation.orders and _pad_frequencies(installation)),
    ),
)
