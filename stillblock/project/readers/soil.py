"""From [soil] to the ground that supports stand in."""

import math
from dataclasses import replace
from itertools import pairwise

from stillblock.models.arrays import Span
from stillblock.models.ground.profiles import (
    Confined,
    Layered,
    Overburden,
    vertical_shares,
)
from stillblock.models.ground.soil import Profile, Soil
from stillblock.models.ties import exceeds
from stillblock.project.readers.layers import StatedLayer, sliced
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.soil_stiffness import stiffness_of, widened
from stillblock.project.schema import ground as schema
from stillblock.project.schema.document import Document
from stillblock.project.schema.ground import MODULUS_KEYS
from stillblock.project.schema.named_soils import NAMED_SOILS

_STRONG_CONTRAST = 2.0
# The layers' properties are averaged under a base of this radius, in m.
_USUAL_RADIUS = 2.0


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


def stated_layers(document: Document, notes: Notes) -> list[StatedLayer]:
    """A uniform soil gives one layer, and an incomplete soil gives none."""
    table = document.soil
    if table is None:
        notes.refuse(("soil",), "[soil] is missing.")
        return []
    if not table.given(*MODULUS_KEYS):
        notes.refuse(("soil",), f"Give exactly one of: {', '.join(MODULUS_KEYS)}.")
        return []
    earlier_faults = len(notes.faults)
    layers = []
    for number, layer in enumerate(table.layer):
        poisson, unit_weight, damping = _properties(document, layer, notes)
        key = ("soil", "layer", number)
        has_spread = bool(table.given("spread"))
        stiffness = stiffness_of(layer, key, poisson, unit_weight, notes, has_spread)
        thickness = math.inf if layer is table.layer[-1] else layer.thickness or 0.0
        states_poisson = bool(layer.given("poisson"))
        layers.append(
            StatedLayer(number, thickness, stiffness, poisson, unit_weight, damping, states_poisson)
        )
    if not table.layer:
        poisson, unit_weight, damping = _properties(document, table, notes)
        stiffness = stiffness_of(table, ("soil",), poisson, unit_weight, notes)
        layers.append(StatedLayer(None, math.inf, stiffness, poisson, unit_weight, damping))
    return [] if len(notes.faults) > earlier_faults else layers


def build_soils(
    document: Document, layers: list[StatedLayer], notes: Notes, by_hand: bool = True
) -> list[Soil]:
    """The soil as the hand methods see it, at each end of a stated range of damping.

    `by_hand` says whether a hand method is in the verdict. If none is, the inputs that only hand
    methods need are left unread, and raise no warnings.
    """
    table = document.soil
    if table is None or not layers:
        return []
    if table.layer:
        soil = _layered(table, layers, notes if by_hand else notes.discarded())
    else:
        soil = _uniform(table, layers[0])
    if table.water_depth is not None and document.site is None:
        notes.warnings.append("With no [site] the base is at grade, so groundwater cannot lift it.")
    if table.rock_depth and document.site is None:
        notes.assume(("soil", "rock_depth"), "measured from the base", why="there is no [site]")
    side_contact = document.site.side_contact if document.site else 0.0
    soil = replace(soil, side_contact=side_contact, rock_depth=table.rock_depth)
    if table.damping:
        return [replace(soil, damping=end) for end in table.damping.ends]
    if by_hand or "damping_cap" in table.model_fields_set:
        soil = replace(soil, damping_cap=table.damping_cap)
    return [soil]


def _properties(
    document: Document, ground: schema.Ground, notes: Notes
) -> tuple[float, float, float]:
    """Poisson's ratio, unit weight and material damping: a layer's own, or else the soil's."""
    table = document.soil
    assert table is not None
    poisson = soil_value(document, "poisson", notes) if ground.poisson is None else ground.poisson
    if (unit_weight := ground.unit_weight or table.unit_weight) is None:
        notes.refuse(("soil", "unit_weight"), '"unit_weight" is missing.')
    damping = Soil.material_damping if table.damping else getattr(ground, "material_damping", None)
    return (
        poisson or 0.0,
        unit_weight or 1.0,
        table.material_damping if damping is None else damping,
    )


def _uniform(table: schema.Soil, layer: StatedLayer) -> Soil:
    stiffness = layer.stiffness
    profile: Profile | None = None
    if stiffness.power and stiffness.by_mean_stress:
        profile = Confined(layer.unit_weight, layer.poisson, table.water_depth)
    elif stiffness.power:
        profile = Overburden(layer.unit_weight, stiffness.power, table.water_depth)
    return Soil(
        stiffness.modulus,
        layer.poisson,
        layer.unit_weight,
        layer.damping,
        profile=profile,
        barkan_share=stiffness.barkan_share,
    )


def _layered(table: schema.Soil, layers: list[StatedLayer], notes: Notes) -> Soil:
    """The layers soften and stiffen together, by the widest of their ranges."""
    slices = sliced(layers, table.water_depth)
    contrasts = [
        upper.modulus.middle / lower.modulus.middle
        for upper, lower in pairwise(slices)
        if upper.layer is not lower.layer
    ]
    if any(exceeds(max(contrast, 1 / contrast), _STRONG_CONTRAST) for contrast in contrasts):
        notes.warnings.append(
            "A soil layer is more than twice as stiff as its neighbour. One equivalent modulus is "
            "then rough, and waves reflect there, so the hand methods overstate damping. Use the "
            'method "layered".'
        )
    tops = [part.top for part in slices]
    spans = [part.modulus for part in slices]
    properties = [
        (part.layer.poisson, part.layer.unit_weight, part.layer.damping) for part in slices
    ]
    poisson, unit_weight, damping = _averaged(tops, properties, notes)
    first = spans[0].middle
    widest = max(span.high / span.middle for span in spans)
    profile = Layered(tuple(tops), tuple(span.middle / first for span in spans), poisson)
    modulus = widened(Span(first / widest, first * widest), table.spread or 0.0)
    return Soil(modulus, poisson, unit_weight, damping, profile=profile)


def _averaged(
    tops: list[float], layers: list[tuple[float, float, float]], notes: Notes
) -> list[float]:
    """The hand methods take one value of each property, weighted as the layers settle."""
    shares = vertical_shares(tops, _USUAL_RADIUS)
    means = []
    names = (("poisson", "number"), ("unit_weight", "unit_weight"), ("material_damping", "number"))
    for (name, kind), values in zip(names, zip(*layers, strict=True), strict=True):
        if len(set(values)) == 1:
            means.append(values[0])
        else:
            means.append(float(shares @ values))
            notes.assume(
                ("soil", f"mean_{name}"), means[-1], kind, "of the layers, for hand methods"
            )
    return means
