"""What the studies say of a base that bears on the soil."""

import math

from stillblock.constraints.limits import Limits
from stillblock.constraints.supports.soil.pressure import middle_third
from stillblock.models.analysis.interface import Analysis
from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.models.forces.contact_pressure import corner_pressures
from stillblock.models.installation import Installation
from stillblock.models.supports.footings.on_soil import METHODS, OnSoil
from stillblock.models.supports.layered.on_layers import LAYERED, OnLayers
from stillblock.models.supports.support import Support
from stillblock.models.ties import exceeds
from stillblock.project.units.display import Units
from stillblock.studies.results.modes import Mode
from stillblock.studies.results.supports.findings import SupportFindings

# Soil whose shear waves are this many times as fast as those above it acts much as rock does.
_REFLECTING = 1.8


def _soil_pressure(analysis: Analysis) -> float:
    """The greatest in normal running, in Pa."""
    return float(corner_pressures(analysis, 0, analysis.reaction).greatest.max())


def _warnings(analysis: Analysis, limits: Limits) -> list[str]:
    if "middle-third" not in limits.off or not exceeds(middle_third(analysis, limits).worst[0], 1):
        return []
    return [
        "Part of the base lifts. Springs and soil pressure assume full contact, so they are not"
        " safe."
    ]


def _other_methods(installation: Installation) -> dict[str, tuple[Support, ...]]:
    layered = tuple(support for support in installation.supports if isinstance(support, OnLayers))
    by_hand = [support.soil for support in installation.supports if isinstance(support, OnSoil)]
    soils = dict.fromkeys(by_hand or [support.middle or support.soil for support in layered])
    by_method: dict[str, tuple[Support, ...]] = {LAYERED: layered} if layered else {}
    return by_method | {method: tuple(OnSoil(method, soil) for soil in soils) for method in METHODS}


def _cut_off(
    analysis: Analysis, modes: list[Mode], resonances: list[ResonanceBand], units: Units
) -> list[str]:
    """Where rock, or soil far stiffer than that above it, keeps waves from leaving."""
    layered = [s for s in analysis.installation.supports if isinstance(s, OnLayers)]
    if not layered:
        return []
    support = layered[0]
    under = support.strata_under(analysis.body, support.modulus.low).between(analysis.body.depth[0])
    if not under.on_rock and not exceeds(
        under.layers[-1].shear_wave, _REFLECTING * under.layers[0].shear_wave
    ):
        return []
    sideways, _, vertical, *_ = under.cutoffs / math.tau
    cause, left = ("The rock", "no") if under.on_rock else ("The stiff soil below", "little")
    listed: list[Mode | ResonanceBand] = [*modes, *resonances]
    # A cut-off is known to a few per cent, and a resonance on it radiates next to nothing.
    bare = dict.fromkeys(
        mode.motion
        for mode in listed
        if mode.method == LAYERED
        and mode.min_hz < 1.03 * (vertical if mode.motion == "vertical" else sideways)
    )
    if not (bare or under.on_rock):
        return []
    note = (
        f"{cause} reflects waves. On the softest soil there is {left} radiation damping below the"
        f" layer's cut-off: about {units.show(sideways, 'frequency', 3)} for sliding, rocking and"
        f" torsion, and {units.show(vertical, 'frequency', 3)} for vertical motion."
    )
    if bare:
        note += f" That leaves these modes with {left} radiation damping: {', '.join(bare)}."
    return [note]


FINDINGS = SupportFindings(
    soil_pressure=_soil_pressure,
    warnings=_warnings,
    on_modes=_cut_off,
    other_methods=_other_methods,
    plain_block=True,
    fitted=True,
)
