"""The verdict on one design."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import asdict, dataclass
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from stillblock.concrete.bar_schedule import Schedule, schedule_of
from stillblock.concrete.bolt_schedule import bolt_schedule, gas_forces
from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.search_model import SearchModel
from stillblock.models.cost import Rates, quantities
from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.models.dynamics.resonance.mode_shapes import Shape
from stillblock.models.forces.anchor_bolts import BoltForces
from stillblock.project.basis import DesignBasis
from stillblock.project.project import Project
from stillblock.project.schema.document import FORMAT
from stillblock.project.units.display import Units
from stillblock.studies.results.data_frames import data_frame
from stillblock.studies.results.findings import Explanation
from stillblock.studies.results.judgement import Judgement
from stillblock.studies.results.modes import Mode
from stillblock.studies.results.neighbours import neighbours_document
from stillblock.studies.results.unsteady import unsteady_document
from stillblock.studies.results.verification import Verification

if TYPE_CHECKING:
    import pandas as pd

QUANTITY_KINDS = {
    "concrete": ("volume", "m^3"),
    "formwork": ("area", "m^2"),
    "excavation": ("volume", "m^3"),
    "reinforcement": ("steel", "kg"),
    "piles": ("length", "m"),
}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Result:
    """A design and its verdict. Attributes are named as in the JSON, and are in SI units.

    Users need `passes`, `volume_m3`, `new_volume_m3`, `dimensions_m`, `amplitude_m`,
    `velocity_m_s`, `soil_pressure_pa`, `settlement_m`, `cost`, `warnings`, `notes` and, after a
    search, `explanation`. The other fields serve the reports.
    """

    project: Project
    passes: bool
    volume_m3: float
    new_volume_m3: float
    dimensions_m: dict[str, float]
    amplitude_m: float
    velocity_m_s: float
    soil_pressure_pa: float
    frequency_margin: float
    plan_area_m2: float
    settlement_m: float | None
    tilt: float | None
    warnings: list[str]
    notes: list[str]
    explanation: Explanation | None = None

    design: dict[str, float]
    analysis: SearchModel
    judgements: list[Judgement]
    failures: list[Judgement]
    governing: Judgement | None
    mode_list: list[Mode]
    resonance_bands: list[ResonanceBand]
    verification: Verification | None
    not_verified: str
    # Each method's modes on the softest soil, by the method's name.
    shapes: dict[str, list[Shape]]
    bolts: list[BoltForces]
    # The support's own part of the JSON document.
    of_support: dict[str, Any]
    find_doubts: Callable[[], list[str]]

    @property
    def basis(self) -> DesignBasis:
        return self.project.basis

    @property
    def verified(self) -> bool:
        """Whether the elastic model judged it too. If not, `not_verified` says why."""
        return self.verification is not None

    @property
    def model(self) -> str:
        return self.basis.installation.structure.model

    @property
    def models(self) -> dict[str, Analysis]:
        """Each that judged it, by its name."""
        models: dict[str, Analysis] = {self.model: self.analysis}
        if self.verification:
            models["elastic"] = self.verification.analysis
        return models

    @cached_property
    def schedule(self) -> Schedule:
        return schedule_of(list(self.models.values()))

    @cached_property
    def bolt_schedule(self) -> list[dict[str, Any]]:
        return bolt_schedule(list(self.models.values()))

    @cached_property
    def work(self) -> list[dict[str, Any]]:
        """Each item's quantity, and its rate and cost if the project has prices."""
        installation, rates = self.basis.installation, self.basis.rates
        rows = []
        amounts = quantities(
            installation, rates or Rates(), self.analysis.designs, self.schedule.mass_kg
        )
        for item, amount in amounts.items():
            quantity = float(amount[0])
            row = {"item": item, "quantity": quantity, "unit": QUANTITY_KINDS[item][1]}
            if rates:
                row |= {"rate": rates.of(item), "cost": quantity * rates.of(item)}
            rows.append(row)
        return rows

    @property
    def cost_items(self) -> list[dict[str, Any]]:
        return self.work if self.basis.rates else []

    @property
    def cost(self) -> float | None:
        """The total at the project's prices, if it has any."""
        return sum(row["cost"] for row in self.cost_items) if self.basis.rates else None

    @cached_property
    def doubts(self) -> list[str]:
        """Rules left out though over their limits, and assumptions that decide the verdict."""
        return self.find_doubts()

    @property
    def rules(self) -> "pd.DataFrame":
        """A row for each rule, with the keys of the JSON's `rules`."""
        return data_frame([judgement.to_dict() for judgement in self.judgements])

    @property
    def modes(self) -> "pd.DataFrame":
        """A row for each mode of each method."""
        return data_frame([asdict(mode) for mode in self.mode_list])

    @property
    def resonances(self) -> "pd.DataFrame":
        """A row for each crest of the magnification. It is empty with the hand methods."""
        return data_frame([asdict(band) for band in self.resonance_bands])

    @property
    def quantities(self) -> "pd.DataFrame":
        """A row for each priced item of work. It is empty if the project has no prices."""
        return data_frame(self.cost_items)

    def to_toml(self) -> str:
        """The project file with this design's dimensions fixed, ready for `check`."""
        text = self.project.to_toml(self.project.fixing(self.design))
        if self.passes:
            return text
        failed = ", ".join(failure.rule.name for failure in self.failures)
        return (
            f"# This design FAILS ({failed}). It is only the nearest miss: do not build it.\n{text}"
        )

    def to_dict(self) -> dict[str, Any]:
        """The JSON document."""
        adds = self.basis.installation.structure.stands
        document: dict[str, Any] = {
            "format": FORMAT,
            "title": self.project.title,
            "passes": self.passes,
            "governing_rule": self.governing.rule.name if self.governing else None,
            "doubts": self.doubts,
            "volume_m3": self.volume_m3,
            **({"new_volume_m3": self.new_volume_m3} if adds else {}),
            "dimensions_m": self.dimensions_m,
            "modes": [asdict(mode) for mode in self.mode_list],
            "resonances": [asdict(band) for band in self.resonance_bands],
            "amplitude_m": self.amplitude_m,
            "velocity_m_s": self.velocity_m_s,
            "soil_pressure_pa": self.soil_pressure_pa,
            "frequency_margin": self.frequency_margin,
            "plan_area_m2": self.plan_area_m2,
            "rules": [judgement.to_dict() for judgement in self.judgements],
            "verification": self.verification and self.verification.to_dict(),
            **({"not_verified": self.not_verified} if self.not_verified else {}),
            "reinforcement": self.schedule.to_dict(),
            "settlement_m": self.settlement_m,
            "tilt": self.tilt,
            "warnings": self.warnings,
            "notes": self.notes,
            "assumed": {e.name: e.show(Units()) for e in self.basis.entries if e.assumed},
            **unsteady_document(self.analysis),
            **neighbours_document(self.analysis),
            **self.of_support,
        }
        if rates := self.basis.rates:
            document["cost"] = {
                "currency": rates.currency,
                "total": self.cost,
                "items": self.cost_items,
            }
        if self.bolts:
            document["anchors"] = [
                {
                    "machine": b.machine,
                    "load_case": b.load_case,
                    "tension_n": b.tension,
                    "shear_n": b.shear,
                    "clamping_n": b.clamping,
                }
                for b in self.bolts
            ]
        lists = {"bolts": self.bolt_schedule, "gas_loads": gas_forces(self.basis.installation)}
        document |= {name: rows for name, rows in lists.items() if rows}
        if self.explanation is not None:
            document["search"] = asdict(self.explanation)
        return deepcopy(document)

    def __repr__(self) -> str:
        return f"<Result {self.project.title!r}: {self._verdict}, {self.volume_m3:.2f} m^3>"

    @property
    def _verdict(self) -> str:
        if not self.passes:
            return "FAILS"
        return "passes" if self.verified else "passes, not verified"

    def _repr_html_(self) -> str:
        units = self.basis.units
        sizes = ", ".join(f"{k} {units.dimension(v)}" for k, v in self.dimensions_m.items() if v)
        rows = [
            {
                "rule": j.rule.name,
                "demand": units.show(j.demand, j.rule.kind),
                "limit": units.show(j.limit, j.rule.kind),
                "utilisation": f"{j.utilisation:.3f}",
                "verdict": "passes" if j.passes else "FAILS",
            }
            for j in self.judgements
        ]
        return (
            f"<p><b>{escape(self.project.title)}: {self._verdict}</b>, "
            f"{units.show(self.volume_m3, 'volume')}<br>{sizes}</p>"
            + data_frame(rows).to_html(index=False)
            + "".join(
                f"<p>Warning: {escape(warning)}</p>" for warning in (*self.doubts, *self.warnings)
            )
        )
