"""What the reports say of a base that bears on the soil."""

import math
from collections.abc import Iterator

import numpy as np

from stillblock.models import hand_checks as hand
from stillblock.models.arrays import Array
from stillblock.models.ground.strata import Strata, Stratum
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.footings import barkan, half_space
from stillblock.models.supports.footings.on_soil import OnSoil
from stillblock.models.supports.layered.on_layers import OnLayers
from stillblock.models.supports.support import Support
from stillblock.project.units.display import FOOT, POUND_FORCE
from stillblock.report.supports.wording import (
    Columns,
    SupportWording,
    rigorous_damping,
    strata_of,
    vertical_mode,
    vertical_mode_text,
)
from stillblock.studies.results.result import Result

_TON_PER_SQUARE_FOOT = 2000 * POUND_FORCE / FOOT**2
_FORMULAS = {
    "barkan": (
        "Barkan: Cu = 2.26 G/((1 - nu) sqrt(min(A, 10 m²))). Vertical Cu A, sliding 0.5 Cu A,"
        " rocking 2 Cu I - W h, torsion 0.75 Cu (Ix + Iy). Nothing radiates."
    ),
    "half-space": (
        "Half-space: vertical 4 G r/(1 - nu), sliding 32 (1 - nu) G r/(7 - 8 nu), rocking 8 G"
        " r³/(3 (1 - nu)), torsion 16 G r³/3. Their radiation ratios are 0.425/sqrt(B),"
        " 0.2875/sqrt(B), 0.15/((1 + B) sqrt(B)) and 0.5/(1 + 2 B)."
    ),
    "pais-kausel": (
        "Pais and Kausel: the true rectangle, with springs and dashpots that vary with frequency."
    ),
}


def _formula(support: Support) -> str:
    soil = support.soil
    assert soil is not None
    if isinstance(support, OnLayers):
        sides = " Its sides add Novak's plane-strain reactions." if soil.side_contact else ""
        return (
            "Layered: the exact impedance K(w) of a rigid base welded to the layers under it."
            f"{sides} {rigorous_damping(soil)}"
        )
    rule = (
        f"min(radiation + {soil.material_damping:g}, {soil.damping_cap:g})"
        if soil.damping is None
        else f"{soil.damping:g}, as given"
    )
    where = " at the motion's own frequency" if support.frequency_step is not None else ""
    ground = ""
    if soil.side_contact or soil.rock_depth:
        ground = " Springs and ratios include the factors for side contact and rock."
    return (
        f"{_FORMULAS[support.name]} Each damping ratio is {rule}{where}, and C = 2 x ratio x"
        f" sqrt(K M), with M's diagonal term.{ground}"
    )


def _pauw(result: Result, full: str) -> tuple[str, str, str, str]:
    units = result.basis.units
    body = result.analysis.body
    support = result.basis.installation.support
    soil = support.soil
    softest = np.array([support.modulus.low])
    depth = float(body.depth[0])
    assert soil is not None
    modulus = float(soil.moduli(body, softest)[0, 2])
    uniform = Strata(
        (Stratum(soil.rock_depth or math.inf, modulus, soil.poisson, soil.density, 0.0),)
    )
    strata = (strata_of(support, body, support.modulus.low) or uniform).between(depth)
    layers = [
        (layer.thickness, 2 * (1 + layer.poisson) * layer.modulus, layer.density)
        for layer in strata.layers
    ]
    # The rectangle of the base's area and proportions.
    along = float(np.sqrt(body.base.area * np.sqrt(body.base.iy / body.base.ix))[0])
    spring, soil_mass = hand.pauw_pyramid(along, float(body.base.area[0]) / along, layers)
    by_hand = f"K = {units.show(spring, 'stiffness', 3)}; "
    by_hand += units.show(math.sqrt(spring / body.mass[0]) / math.tau, "frequency", 3)
    if math.isfinite(soil_mass):
        hz = math.sqrt(spring / (body.mass[0] + soil_mass)) / math.tau
        by_hand += (
            f", or {units.show(hz, 'frequency', 3)} with {units.show(soil_mass, 'mass', 3)} of soil"
        )
    working = "1/K = integral of dz/(E (a + z)(b + z)), down to any rock, on the softest soil"
    return "Truncated pyramid (Pauw)", working, by_hand, full


def _spring_columns(support: Support, body: Body, modulus: Array) -> Columns:
    if not isinstance(support, OnSoil):
        return {}
    footing = support.footing(body, modulus)[0]
    soil = support.soil
    if support.name == "half-space":
        ratios = half_space.mass_ratios(footing.inertia, soil.poisson, soil.density, footing.radius)
        return {
            "r": (footing.radius[0], "length"),
            "B": (ratios[0], "number"),
            "Radiation": (half_space.radiation_damping(ratios)[0], "number"),
        }
    if support.name == "barkan":
        return {"Cu": (barkan.coefficients(footing)[0], "subgrade")}
    return {}


def _hand_checks(result: Result) -> Iterator[tuple[str, str, str, str]]:
    units, body = result.basis.units, result.analysis.body
    weight, area = float(body.weight[0]), float(body.base.area[0])
    full = vertical_mode_text(result)
    if vertical := vertical_mode(result):
        reduced = (
            60 * hand.reduced_frequency(vertical.min_hz, weight, area) / _TON_PER_SQUARE_FOOT**0.5
        )
        working = (
            f"f sqrt(W/A), with W/A = {weight / area / _TON_PER_SQUARE_FOOT:.3g} tsf; read his"
            f" chart at A = {area / FOOT**2:.0f} ft²"
        )
        yield (
            "Reduced frequency (Tschebotarioff)",
            working,
            f"{reduced:.0f} cycles/min at 1 tsf",
            full,
        )
    by_soil = "; ".join(
        f"{soil} {units.show(hand.alpan_frequency(weight, area, soil), 'frequency', 3)}"
        for soil in hand.ALPAN_FACTORS
    )
    yield (
        "Vertical frequency (Alpan)",
        "factor x A^(1/4)/sqrt(W) cycles/min, in m² and kgf",
        by_soil,
        full,
    )
    yield _pauw(result, full)


WORDING = SupportWording(
    "Loads on the soil",
    _formula,
    slides=True,
    spring_columns=_spring_columns,
    hand_checks=_hand_checks,
    strata=strata_of,
)
