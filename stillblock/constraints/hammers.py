"""Rules on a hammer's anvil and its pad, and what a hammer changes in other rules."""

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
    WorstCheck,
    compare,
    demand_over_limit,
)
from stillblock.constraints.structures.table import frequency_by_hand
from stillblock.models.analysis.interface import Analysis
from stillblock.models.constants import GRAVITY
from stillblock.models.installation import Installation
from stillblock.models.working import Working


def default_uplift_factor(installation: Installation) -> float | None:
    """A central blow bends nothing, so the middle third would not show how near uplift is."""
    return 1.0 if installation.hammers else None


def blow_by_hand(working: Working, analysis: Analysis) -> None:
    """Works the amplitude under the first hammer's blow, if there is a hammer."""
    if not analysis.installation.hammers:
        return
    _, hammer = analysis.installation.hammers[0]
    frequency_by_hand(working, analysis)
    working.given("mr", "ram", hammer.ram, "mass")
    working.given("v", "its velocity", hammer.velocity, "velocity")
    working.given("e", "restitution", hammer.restitution)
    amplitude = "(1 + e) * mr * v / (m * 2 * pi * fz)"
    working.work("ah", "by hand: one undamped mass, struck", amplitude, "length")


def anvil_amplitude(analysis: Analysis, limits: Limits) -> RuleCheck:
    supports = analysis.installation.supports
    demand = np.hstack([vibration.anvil for vibration in analysis.vibrations])
    methods: list[Governs] = [{"method": support.name} for support in supports]
    return compare(demand, limits["anvil_amplitude"], methods)


def _may_have_an_anvil(installation: Installation) -> bool:
    return any(machine.hammer or machine.idle for machine in installation.machines)


def _pad_areas(installation: Installation) -> dict[int, float]:
    """By the number of each hammer that has one."""
    pads = (hammer.pad for _, hammer in installation.hammers)
    return {number: pad.area for number, pad in enumerate(pads) if pad and pad.area}


def pad_stress(analysis: Analysis, limits: Limits) -> RuleCheck:
    """The weight on the pad plus its greatest force under the blows, over its area, in Pa."""
    installation = analysis.installation
    stresses = []
    places: list[Governs] = []
    for number, area in _pad_areas(installation).items():
        machine, hammer = installation.hammers[number]
        for support, blows in zip(installation.supports, analysis.blows, strict=True):
            stresses.append((hammer.anvil * GRAVITY + blows[number].pad_force) / area)
            places.append({"method": support.name, "detail": f"the pad of {machine.name}"})
    return compare(np.column_stack(stresses), limits["pad_stress"], places)


def _work_pad_stress(working: Working, check: WorstCheck) -> None:
    installation = check.installation
    number, area = list(_pad_areas(installation).items())[check.place // len(installation.supports)]
    _, hammer = installation.hammers[number]
    weight = hammer.anvil * GRAVITY
    working.given("W", "weight on the pad", weight, "force")
    working.given("F", "its greatest force under the blows", check.demand * area - weight, "force")
    working.given("A", "its area", area, "area")
    working.given("L", "allowable stress", check.limit, "pressure")
    working.utilisation("(W + F) / (A * L)")


def _pad_frequencies(installation: Installation) -> list[float]:
    """Of each anvil alone on its pad, in Hz."""
    return [
        math.sqrt(hammer.pad.stiffness / hammer.anvil) / math.tau
        for _, hammer in installation.hammers
        if hammer.pad
    ]


def anvil_rigidity(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Under harmonic loads an anvil is taken to move with the block, so its pad must be stiff."""
    fastest = analysis.installation.forcing.max() / math.tau
    needed = np.full(len(analysis.designs), RIGID_MARGIN * fastest)
    return compare(needed, min(_pad_frequencies(analysis.installation)))


def _work_anvil_rigidity(working: Working, check: WorstCheck) -> None:
    fastest = check.installation.forcing.max() / math.tau
    working.given("f", "highest frequency of the loads", fastest, "frequency")
    working.given("fa", "frequency of the anvil on its pad", check.limit, "frequency")
    working.utilisation(f"{RIGID_MARGIN:g} * f / fa")


RULES = (
    Rule(
        name="anvil-amplitude",
        title="Amplitude of the anvil",
        clause=PROJECT_LIMIT,
        stage=Stage.RESPONSE,
        kind="amplitude",
        judge=anvil_amplitude,
        working=demand_over_limit(
            "the anvil's greatest travel, as one of two masses", "its limit", small_units=True
        ),
        keys=(
            LimitKey(
                "anvil_amplitude",
                needs="[machine.hammer]",
                usable=_may_have_an_anvil,
                eased=raised,
                kind="amplitude",
            ),
        ),
    ),
    Rule(
        name="pad-stress",
        title="Stress in the anvil's pad",
        clause="assumed for hardwood across the grain",
        stage=Stage.RESPONSE,
        kind="pressure",
        judge=pad_stress,
        working=_work_pad_stress,
        keys=(
            LimitKey(
                "pad_stress",
                default=lambda installation, limits: 3e6 if _pad_areas(installation) else None,
                eased=raised,
                kind="pressure",
                why="for hardwood across the grain: ask the pad's maker",
            ),
        ),
        applies=lambda installation: bool(_pad_areas(installation)),
    ),
    Rule(
        name="anvil-rigidity",
        title="Stiffness of the anvil's pad",
        clause=KEEPS_RIGID,
        stage=Stage.DIMENSIONS,
        kind="frequency",
        judge=anvil_rigidity,
        working=_work_anvil_rigidity,
        applies=lambda installation: bool(installation.orders and _pad_frequencies(installation)),
    ),
)
