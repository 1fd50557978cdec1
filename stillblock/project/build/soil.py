"""From [soil] to the ground that supports stand in."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from stillblock.models.arrays import Span
from stillblock.models.ground.profiles import (
    Confined,
    Layered,
    Overburden,
    effective_stress,
    vertical_shares,
)
from stillblock.models.ground.soil import Profile, Soil
from stillblock.models.ties import exceeds
from stillblock.project.build.notes import Notes
from stillblock.project.build.soil_stiffness import stiffness_of, widened
from stillblock.project.schema import ground as schema
from stillblock.project.schema.document import Document
from stillblock.project.schema.ground import MODULUS_KEYS
from stillblock.project.schema.named_soils import NAMED_SOILS

_STRONG_CONTRAST = 2.0
# Of the base under which the layers' properties are averaged, in m.
_USUAL_RADIUS = 2.0
# Where a layer that stiffens with depth is cut into thinner ones, in m below grade.
_CUTS = (0.5, 1.2, 2.2, 3.6, 5.5, 8.0, 12.0, 18.0, 27.0, 40.0)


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
    """The soil at each end of a stated range of damping. None at all if it is incomplete."""
    table = document.soil
    if table is None:
        notes.refuse(("soil",), "[soil] is missing.")
        return []
    if not table.given(*MODULUS_KEYS):
        notes.refuse(("soil",), f"Give exactly one of: {', '.join(MODULUS_KEYS)}.")
        return []
    faults = len(notes.faults)
    soil = (_layered if table.layer else _uniform)(document, table, notes)
    if len(notes.faults) > faults:
        return []
    if table.water_depth is not None and document.site is None:
        notes.warnings.append("With no [site] the base is at grade, so groundwater cannot lift it.")
    if table.rock_depth and document.site is None:
        notes.assume(("soil", "rock_depth"), "measured from the base", why="there is no [site]")
    side_contact = document.site.side_contact if document.site else 0.0
    soil = replace(soil, side_contact=side_contact, rock_depth=table.rock_depth)
    if table.damping:
        return [replace(soil, damping=end) for end in table.damping.ends]
    return [replace(soil, damping_cap=table.damping_cap)]


def _properties(document: Document, own: schema.Ground, notes: Notes) -> tuple[float, float, float]:
    """Poisson's ratio, unit weight and material damping: a layer's own, or else the soil's."""
    table = document.soil
    assert table is not None
    poisson = soil_value(document, "poisson", notes) if own.poisson is None else own.poisson
    if (unit_weight := own.unit_weight or table.unit_weight) is None:
        notes.refuse(("soil", "unit_weight"), '"unit_weight" is missing.')
    damping = Soil.material_damping if table.damping else getattr(own, "material_damping", None)
    return (
        poisson or 0.0,
        unit_weight or 1.0,
        table.material_damping if damping is None else damping,
    )


def _uniform(document: Document, table: schema.Soil, notes: Notes) -> Soil:
    poisson, unit_weight, damping = _properties(document, table, notes)
    found = stiffness_of(table, ("soil",), poisson, unit_weight, notes)
    profile: Profile | None = None
    if found.power and found.by_mean_stress:
        profile = Confined(unit_weight, poisson, table.water_depth)
    elif found.power:
        profile = Overburden(unit_weight, found.power, table.water_depth)
    return Soil(
        found.modulus,
        poisson,
        unit_weight,
        damping,
        profile=profile,
        barkan_share=found.barkan_share,
    )


def _layered(document: Document, table: schema.Soil, notes: Notes) -> Soil:
    """The layers soften and stiffen together, by the widest of their ranges."""
    tops, spans, properties, top, overburden, contrast = [], list[Span](), [], 0.0, 0.0, 1.0
    for number, layer in enumerate(table.layer):
        own = poisson, unit_weight, _ = _properties(document, layer, notes)
        key = ("soil", "layer", number)
        found = stiffness_of(layer, key, poisson, unit_weight, notes, bool(table.given("spread")))
        thickness = math.inf if layer is table.layer[-1] else layer.thickness or 0.0
        for start, depth in _sublayers(top, top + thickness, bool(found.power)):
            total = np.array(overburden + unit_weight * (depth - top))
            stress = float(effective_stress(total, np.array(depth), table.water_depth))
            span = found.under(stress, poisson)
            if spans and start == top:
                contrast = max(contrast, *(np.divide(span.middle, spans[-1].middle) ** [1, -1]))
            tops.append(start)
            spans.append(span)
            properties.append(own)
        top, overburden = top + thickness, overburden + unit_weight * thickness
    if exceeds(contrast, _STRONG_CONTRAST):
        notes.warnings.append(
            "A soil layer is more than twice as stiff as its neighbour. One equivalent modulus is "
            "then rough: give soil.spread. Waves also reflect there, so damping is overstated: if "
            "the lower layer is far the stiffer, give it as soil.rock_depth instead."
        )
    poisson, unit_weight, damping = _averaged(tops, properties, notes)
    first, widest = spans[0].middle, max(span.high / span.middle for span in spans)
    profile = Layered(tuple(tops), tuple(span.middle / first for span in spans), poisson)
    modulus = widened(Span(first / widest, first * widest), table.spread or 0.0)
    return Soil(modulus, poisson, unit_weight, damping, profile=profile)


def _sublayers(top: float, bottom: float, stiffening: bool) -> list[tuple[float, float]]:
    """The top of each, and the depth whose stress it takes."""
    cuts = [cut for cut in _CUTS if stiffening and top + 0.2 < cut < bottom - 0.2]
    end = bottom if math.isfinite(bottom) else 2 * max([top, *cuts, 1.0])
    return [(upper, (upper + lower) / 2) for upper, lower in pairwise([top, *cuts, end])]


def _averaged(
    tops: list[float], layers: list[tuple[float, float, float]], notes: Notes
) -> list[float]:
    """The hand methods take one value of each property, weighted as the layers settle."""
    shares, means = vertical_shares(tops, _USUAL_RADIUS), []
    names = (("poisson", "number"), ("unit_weight", "unit_weight"), ("material_damping", "number"))
    for (name, kind), values in zip(names, zip(*layers, strict=True), strict=True):
        means.append(values[0] if len(set(values)) == 1 else float(shares @ values))
        if len(set(values)) > 1:
            notes.assume(
                ("soil", f"mean_{name}"), means[-1], kind, "of the layers, for hand methods"
            )
    return means
