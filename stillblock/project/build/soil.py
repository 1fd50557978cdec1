"""From [soil] to the ground that supports stand in."""

import math
from dataclasses import replace
from itertools import accumulate, pairwise

from stillblock.models.arrays import Span
from stillblock.models.constants import GRAVITY
from stillblock.models.ground import correlations, profiles
from stillblock.models.ground.soil import Profile, Soil
from stillblock.models.supports.footings.barkan import uniform_compression
from stillblock.project.build.notes import Notes
from stillblock.project.schema import ground as schema
from stillblock.project.schema.document import Document
from stillblock.project.schema.named_soils import NAMED_SOILS

# A correlation gives a range of moduli, not one value (ACI 351.3R-04, 3.3.2.3).
_CORRELATION_SPREAD = 0.25
_STRONG_CONTRAST = 2.0


def soil_value(document: Document, name: str, notes: Notes) -> float | None:
    """A property from [soil], or else from its named type."""
    table = document.soil
    if table is None or getattr(table, name) is not None:
        return getattr(table, name, None)
    if table.type is None:
        notes.refuse(
            ("soil", name), f'"{name}" is missing. Give it, or name a type for a first estimate.'
        )
        return None
    value = getattr(NAMED_SOILS[table.type], name)
    kind = "pressure" if name == "allowable_pressure" else "number"
    notes.assume(("soil", name), value, kind, f"presumed for {table.type}: a first estimate only")
    notes.warnings.append(
        f'Values presumed for "{table.type}" are fit for a first estimate only. Use a soil report.'
    )
    return value


def build_soils(document: Document, notes: Notes) -> list[Soil]:
    """The soil at each end of a stated range of damping. None at all if [soil] is missing."""
    if document.soil is None:
        notes.refuse(("soil",), "[soil] is missing.")
        return []
    soil, damping = _soil(document, document.soil, notes), document.soil.damping
    return [replace(soil, damping=end) for end in damping.ends] if damping else [soil]


def _soil(document: Document, table: schema.Soil, notes: Notes) -> Soil:
    poisson = soil_value(document, "poisson", notes) or 0.0
    modulus, profile = _modulus(table, poisson, notes)
    spread = table.spread
    if spread is None and (table.hardin or table.seed_idriss):
        spread = _CORRELATION_SPREAD
        notes.assume(("soil", "spread"), spread, "number", "a correlation gives only a range")
    if table.water_depth is not None and document.site is None:
        notes.warnings.append("With no [site] the base is at grade, so groundwater cannot lift it.")
    if table.rock_depth and document.site is None:
        notes.assume(("soil", "rock_depth"), "measured from the base", why="there is no [site]")
    return Soil(
        modulus=Span(modulus.low * (1 - (spread or 0)), modulus.high * (1 + (spread or 0))),
        poisson=poisson,
        unit_weight=table.unit_weight,
        material_damping=table.material_damping,
        damping_cap=table.damping_cap,
        side_contact=document.site.side_contact if document.site else 0.0,
        rock_depth=table.rock_depth,
        profile=profile,
    )


def _stated_modulus(table: schema.Soil | schema.Layer, density: float) -> Span | None:
    if wave := table.shear_wave_velocity:
        return Span(density * wave.low**2, density * wave.high**2)
    return table.shear_modulus


def _modulus(table: schema.Soil, poisson: float, notes: Notes) -> tuple[Span, Profile | None]:
    density = table.unit_weight / GRAVITY
    if stated := _stated_modulus(table, density):
        return stated, None
    if test := table.block_test:
        omega = 2 * math.pi * (test.frequency or 0.0)
        cu = test.coefficient or Span.at(omega**2 * (test.weight or 0.0) / GRAVITY / test.area)
        per_modulus = float(uniform_compression(1.0, poisson, test.area))
        return Span(cu.low / per_modulus, cu.high / per_modulus), None
    if table.layer:
        spans = [_stated_modulus(layer, density) or Span.at(0) for layer in table.layer]
        return _layered(spans, [layer.thickness or 0.0 for layer in table.layer], poisson, notes)
    pressure = profiles.REFERENCE_PRESSURE
    if hardin := table.hardin:
        if (hardin.grains == "round" and hardin.void_ratio >= 0.8) or (
            hardin.grains == "angular" and hardin.void_ratio <= 0.6
        ):
            notes.warnings.append(
                "Hardin's formulas hold for round grains below a void ratio of 0.8, and for "
                "angular grains above 0.6."
            )
        modulus = correlations.hardin_modulus(hardin.void_ratio, hardin.grains != "round", pressure)
    else:
        assert table.seed_idriss is not None
        modulus = correlations.seed_idriss_modulus(table.seed_idriss.relative_density, pressure)
    return Span.at(modulus), profiles.Confined(table.unit_weight, poisson, table.water_depth)


def _layered(
    spans: list[Span], thicknesses: list[float], poisson: float, notes: Notes
) -> tuple[Span, Profile]:
    """The layers soften and stiffen together, by the widest of their ranges."""
    middles = [span.middle for span in spans]
    widest = max(span.high / span.middle for span in spans)
    if any(max(pair) > _STRONG_CONTRAST * min(pair) for pair in pairwise(middles)):
        notes.warnings.append(
            "A soil layer is more than twice as stiff as its neighbour. One equivalent modulus is "
            "then rough: give soil.spread. Waves also reflect there, so damping is overstated: if "
            "the lower layer is far the stiffer, give it as soil.rock_depth instead."
        )
    profile = profiles.Layered(
        (0.0, *accumulate(thicknesses[:-1])),
        tuple(middle / middles[0] for middle in middles),
        poisson,
    )
    return Span(middles[0] / widest, middles[0] * widest), profile
