"""The small-strain shear modulus, from each way in which a soil report gives stiffness."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from stillblock.models.arrays import Span
from stillblock.models.constants import GRAVITY
from stillblock.models.ground.correlations import (
    BLOW_COUNT_FITS,
    blow_count_velocity,
    hardin_modulus,
    seed_idriss_modulus,
)
from stillblock.models.ground.profiles import REFERENCE_PRESSURE, mean_stress_share
from stillblock.models.supports.footings.barkan import LARGEST_AREA, uniform_compression
from stillblock.project.errors import Key
from stillblock.project.readers.notes import Notes
from stillblock.project.schema import ground as schema

# A correlation gives a range of moduli, not one value (ACI 351.3R-04, 3.3.2.3).
_CORRELATION_SPREAD = 0.25
# Velocities scatter by about a quarter round those from blow counts, and the modulus by twice that.
_BLOW_COUNT_SPREAD = 0.5


@dataclass(frozen=True)
class SoilStiffness:
    """`modulus` holds at the reference pressure, and grows as a `power` of the effective stress:
    the vertical one, unless it goes `by_mean_stress`.
    """

    modulus: Span
    power: float = 0.0
    by_mean_stress: bool = False
    barkan_share: float = 1.0

    def under(self, vertical_stress: float, poisson: float) -> Span:
        stress = vertical_stress * (mean_stress_share(poisson) if self.by_mean_stress else 1.0)
        return _converted(self.modulus, lambda g: g * (stress / REFERENCE_PRESSURE) ** self.power)


def _converted(span: Span, convert: Callable[[float], float]) -> Span:
    return Span(convert(span.low), convert(span.high))


def widened(span: Span, spread: float) -> Span:
    return Span(span.low * (1 - spread), span.high * (1 + spread))


def stiffness_of(
    table: schema.Ground,
    key: Key,
    poisson: float,
    unit_weight: float,
    notes: Notes,
    has_spread: bool = False,
) -> SoilStiffness:
    """Includes the spread. A correlation gets a default one, unless the whole soil has a spread."""
    stiffness = _as_stated(table, poisson, unit_weight / GRAVITY, notes)
    spread = table.spread
    if spread is None and stiffness.power and not has_spread:
        spread = _BLOW_COUNT_SPREAD if table.spt else _CORRELATION_SPREAD
        notes.assume((*key, "spread"), spread, "number", "a correlation gives only a range")
    return replace(stiffness, modulus=widened(stiffness.modulus, spread or 0.0))


def _as_stated(table: schema.Ground, poisson: float, density: float, notes: Notes) -> SoilStiffness:
    if table.shear_modulus:
        return SoilStiffness(table.shear_modulus)
    if table.shear_wave_velocity:
        return SoilStiffness(_converted(table.shear_wave_velocity, lambda wave: density * wave**2))
    if table.youngs_modulus:
        return SoilStiffness(_converted(table.youngs_modulus, lambda e: e / (2 * (1 + poisson))))
    if spt := table.spt:
        waves = _converted(
            spt.n60, lambda n: blow_count_velocity(n, REFERENCE_PRESSURE, spt.soil, spt.age)
        )
        power = 2 * BLOW_COUNT_FITS[spt.soil][2]
        return SoilStiffness(_converted(waves, lambda wave: density * wave**2), power)
    if test := table.block_test:
        return _tested(test, poisson)
    if hardin := table.hardin:
        if (hardin.grains == "round" and hardin.void_ratio >= 0.8) or (
            hardin.grains == "angular" and hardin.void_ratio <= 0.6
        ):
            notes.warnings.append(
                "Hardin's formulas hold for round grains below a void ratio of 0.8, and for "
                "angular grains above 0.6."
            )
        modulus = hardin_modulus(hardin.void_ratio, hardin.grains != "round", REFERENCE_PRESSURE)
    else:
        assert table.seed_idriss is not None
        modulus = seed_idriss_modulus(table.seed_idriss.relative_density, REFERENCE_PRESSURE)
    return SoilStiffness(Span.at(modulus), 0.5, by_mean_stress=True)


def _tested(test: schema.BlockTest, poisson: float) -> SoilStiffness:
    """The modulus that gives the test block its own spring, on its true area."""
    cu = test.coefficient
    if cu is None:
        omega = math.tau * (test.frequency or 0.0)
        cu = Span.at(omega**2 * (test.weight or 0.0) / GRAVITY / test.area)
    share = math.sqrt(min(LARGEST_AREA / test.area, 1.0))
    per_modulus = share * float(uniform_compression(1.0, poisson, test.area))
    return SoilStiffness(_converted(cu, lambda value: value / per_modulus), barkan_share=share)
