"""From [soil] to the strata of a rigorous method."""

import math
from dataclasses import replace

import numpy as np

from stillblock.models.arrays import Array, Span
from stillblock.models.constants import GRAVITY
from stillblock.models.ground.green import LEAST_DAMPING
from stillblock.models.ground.profiles import USUAL_SURCHARGE, Confined, Layered, series_stiffening
from stillblock.models.ground.soil import REFERENCE_MODULUS, Soil
from stillblock.models.ground.strata import Strata, Stratum
from stillblock.project.readers.layers import Slice, StatedLayer, sliced
from stillblock.project.readers.notes import Notes
from stillblock.project.readers.soil_stiffness import widened
from stillblock.project.schema import ground as schema

_USUAL_RADIATION_SHARE = 0.5
# Ranges whose widths differ by less than this share move together.
_ALIKE = 0.005
# Saturated soil has at least this Poisson's ratio.
_UNDRAINED = 0.4


def with_strata(
    table: schema.Soil, layers: list[StatedLayer], soil: Soil, notes: Notes
) -> tuple[Soil, list[Soil]]:
    """Returns the soil with each layer at the middle of its range, and the soils to design for.

    A range of modulus scales all the layers together, which is enough if their ranges are equally
    wide. Otherwise there are two soils. One starts with every layer at its least, and stiffens.
    The other starts with every layer at its greatest, and softens. They meet in the middle.
    """
    surcharge = USUAL_SURCHARGE if isinstance(soil.profile, Confined) else 0.0
    slices = _with_groundwater(table, sliced(layers, table.water_depth, surcharge), notes)
    soil = _with_radiation_damping(table, soil, notes)
    if any(part.layer.damping < LEAST_DAMPING for part in slices):
        notes.warnings.append(
            f'The method "layered" needs a material damping of at least {LEAST_DAMPING:g}, so that'
            " is used in place of the lower one."
        )
    first = slices[0].modulus.middle if table.layer else layers[0].stiffness.modulus.middle
    middles = np.array([part.modulus.middle / first for part in slices])
    middle = replace(soil, strata=_strata(slices, middles, table.rock_depth))
    widths = np.array([part.modulus.high / part.modulus.middle for part in slices])
    if not table.layer:
        return middle, [middle]
    spread = table.spread or 0.0
    tops = tuple(part.top for part in slices)
    if widths.max() < (1 + _ALIKE) * widths.min():
        middle = replace(
            middle, modulus=widened(Span(first / widths.max(), first * widths.max()), spread)
        )
        return middle, [middle]

    reach = series_stiffening(tops, middles / widths, middles * widths) ** 0.5
    whole = widened(Span(first / reach, first * reach), spread)
    halves = []
    for span, moduli in (
        (Span(whole.low, first), middles * reach / widths),
        (Span(first, whole.high), middles * widths / reach),
    ):
        profile = Layered(tops, tuple(moduli.tolist()), soil.poisson)
        strata = _strata(slices, moduli, table.rock_depth)
        halves.append(replace(soil, modulus=span, profile=profile, strata=strata))
    return middle, halves


def _with_radiation_damping(table: schema.Soil, soil: Soil, notes: Notes) -> Soil:
    if soil.damping is not None:
        return soil
    cap = soil.damping_cap if "damping_cap" in table.model_fields_set else None
    if (share := table.radiation_share) is None:
        if cap == math.inf:
            share, why = 1.0, "there is no cap"
        else:
            share, why = _USUAL_RADIATION_SHARE, "sites radiate less than theory says"
        notes.assume(("soil", "radiation_share"), share, "number", why)
    return replace(soil, radiation_share=share, stated_cap=None if cap == math.inf else cap)


def _with_groundwater(table: schema.Soil, slices: list[Slice], notes: Notes) -> list[Slice]:
    """The slices above the rock. Under water, a layer with no Poisson's ratio is undrained."""
    rock = table.rock_depth or math.inf
    water = math.inf if table.water_depth is None else table.water_depth
    kept = [part for part in slices if part.top < rock - 1e-6]
    adjusted: list[Slice] = []
    under_rock = {part.layer.number for part in slices} - {part.layer.number for part in kept}
    notes.unused += [("soil", "layer", number) for number in sorted(n or 0 for n in under_rock)]
    for part in kept:
        layer = part.layer
        poisson = layer.poisson
        submerged = min(part.bottom, rock) > water + 1e-6
        if submerged and not layer.states_poisson:
            poisson = _stratum(part, part.modulus.middle).saturated().poisson
        elif submerged and layer.poisson < _UNDRAINED:
            notes.warnings.append(
                f"soil.layer.{(layer.number or 0) + 1} lies below the groundwater, where Poisson's"
                f" ratio under vibration is usually over {_UNDRAINED:g}. Its own"
                f" {layer.poisson:g} is used."
            )
        if poisson == layer.poisson:
            adjusted.append(part)
            continue
        if part.top < water - 1e-6:
            adjusted.append(replace(part, bottom=water))
        adjusted.append(
            replace(part, top=max(part.top, water), layer=replace(layer, poisson=round(poisson, 3)))
        )
    stated = {part.layer.number: part.layer.poisson for part in kept}
    if wet_ratios := [
        part.layer.poisson for part in adjusted if part.layer.poisson != stated[part.layer.number]
    ]:
        span = Span(min(wet_ratios), max(wet_ratios))
        notes.assume(("soil", "saturated_poisson"), span, "number", "below the groundwater")
    return adjusted


def _stratum(part: Slice, modulus: float) -> Stratum:
    layer = part.layer
    values = (part.bottom - part.top, modulus, layer.poisson, layer.unit_weight / GRAVITY)
    # Rounded, so that the same soil in other units finds the same tables.
    thickness, modulus, poisson, density = (float(f"{value:.11g}") for value in values)
    return Stratum(thickness, modulus, poisson, density, max(layer.damping, LEAST_DAMPING))


def _strata(slices: list[Slice], relative: Array, rock_depth: float | None) -> Strata:
    moduli = (REFERENCE_MODULUS * relative).tolist()
    return Strata(tuple(map(_stratum, slices, moduli))).between(0.0, rock_depth or math.inf)
