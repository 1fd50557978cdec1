"""From the static moduli of [soil] to the support as it settles."""

import math

from stillblock.models.arrays import Span
from stillblock.models.constants import GRAVITY
from stillblock.models.ground.soil import REFERENCE_MODULUS, Soil
from stillblock.models.ground.strata import Strata, Stratum
from stillblock.models.supports.rigorous import Rigorous
from stillblock.models.supports.support import Support
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.soil import stated_layers
from stillblock.project.readers.supports.reader import SupportReader
from stillblock.project.schema.document import Document

# The solver needs some damping. This much hardly changes a static stiffness.
_DAMPING = 0.02


def _static_soil(document: Document, notes: Notes) -> Soil | None:
    table = document.soil
    assert table is not None
    moduli = [layer.static_modulus or table.static_modulus for layer in table.layer]
    moduli = moduli or [table.static_modulus]
    rock = table.rock_depth or math.inf
    top = 0.0
    strata = []
    missing = []
    for layer, modulus in zip(stated_layers(document, notes.discarded()), moduli, strict=False):
        if top < rock - 1e-6:
            if modulus is None:
                missing.append(f"soil.layer.{(layer.number or 0) + 1}")
            shear_modulus = (modulus or 1.0) / (2 + 2 * layer.poisson)
            density = layer.unit_weight / GRAVITY
            strata.append(Stratum(layer.thickness, shear_modulus, layer.poisson, density, _DAMPING))
        top += layer.thickness
    if missing and any(moduli):
        notes.warnings.append(
            f"Settlement is not checked: {', '.join(missing)} has no static_modulus."
        )
    if missing or not strata:
        return None
    first = strata[0]
    scaled = Strata(tuple(strata)).scaled(REFERENCE_MODULUS / first.modulus).between(0.0, rock)
    return Soil(Span.at(first.modulus), first.poisson, first.density * GRAVITY, strata=scaled)


def build_settling(
    document: Document, support: Support, reader: SupportReader, notes: Notes
) -> Rigorous | None:
    """None unless every layer has a static modulus. The small-strain one is never used."""
    soil = _static_soil(document, notes) if reader.settling and document.soil else None
    if soil is None and (asked := document.limits.given("settlement", "tilt")):
        cause = "the soil has no static_modulus" if reader.settling else "it stands on no soil"
        notes.warnings.append(f"The limit on {' and '.join(asked)} is NOT checked, since {cause}.")
    return reader.settling(support, soil) if soil and reader.settling else None
