"""Presumptive values for soils by name. They are fit for a first estimate only."""

from dataclasses import dataclass

from stillblock.project.units.display import FOOT, POUND_FORCE


@dataclass(frozen=True)
class NamedSoil:
    """Croft's pressures for vibrating machines, and friction, from Van Strien (1951) tables I and
    II. Poisson's ratio is from ACI 351.3R-04, 3.3.1.
    """

    psf: float
    friction: float
    poisson: float

    @property
    def allowable_pressure(self) -> float:
        return self.psf * POUND_FORCE / FOOT**2


NAMED_SOILS = {
    "soft clay": NamedSoil(1000, 0.3, 0.4),
    "moderately dry clay": NamedSoil(2000, 0.3, 0.4),
    "dry clay": NamedSoil(4000, 0.3, 0.4),
    "hardpan": NamedSoil(8000, 0.3, 0.4),
    "sand and clay": NamedSoil(2000, 0.3, 0.4),
    "wet sand": NamedSoil(2000, 0.4, 0.33),
    "clean dry sand": NamedSoil(2000, 0.4, 0.33),
    "cemented dry sand": NamedSoil(4000, 0.4, 0.33),
    "gravel": NamedSoil(6000, 0.5, 0.33),
}
