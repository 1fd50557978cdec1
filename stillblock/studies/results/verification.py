"""The verdict of the elastic model on one design, and what it shows."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from stillblock.constraints.limits import Limits
from stillblock.constraints.resonance import accepted_as_damped
from stillblock.constraints.rule import PASS_MARK, Governs
from stillblock.constraints.verification import elastic_analysis, motion_rules, verification_rule
from stillblock.models.analysis.elastic import ElasticAnalysis
from stillblock.models.dynamics.resonance.bands import ResonanceBand
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.studies.results.judgement import Judgement, finite, most_used
from stillblock.studies.results.neighbours import neighbours_document
from stillblock.studies.results.unsteady import unsteady_document

# An effect under this share is not named as a cause.
_SLIGHT = 0.02


@dataclass(frozen=True)
class Convergence:
    """The same design on another mesh: its bricks, and how far this mesh's figures differ."""

    bricks: int
    amplitude: float
    utilisation: float


@dataclass(frozen=True, eq=False)
class Verification:
    """`judgements` are those of every rule that depends on motion."""

    installation: Installation
    limits: Limits
    analysis: ElasticAnalysis
    judgements: list[Judgement]

    @classmethod
    def of(
        cls, installation: Installation, limits: Limits, design: Designs, fineness: float = 1.0
    ) -> "Verification":
        analysis = elastic_analysis(installation, limits, design, fineness)
        rules = motion_rules(installation, limits)
        judgements = [Judgement.of(rule, analysis, limits) for rule in rules]
        return cls(installation, limits, analysis, judgements)

    @property
    def failures(self) -> list[Judgement]:
        return [judgement for judgement in self.judgements if not judgement.passes]

    @property
    def amplitude_m(self) -> float:
        return finite(self.analysis.amplitude[0])

    @property
    def bricks(self) -> int:
        return len(self.analysis.reduction.solid.mesh.bricks)

    @property
    def row(self) -> Judgement:
        """Its one row among the rules."""
        worst = most_used(self.judgements)

        def governs() -> Governs:
            return {"rule": worst.rule.name} | worst.governs if worst else {}

        utilisations = {judgement.rule.name: judgement.utilisation for judgement in self.judgements}
        rule = verification_rule(utilisations, worst.utilisation if worst else 0.0, governs)
        return Judgement.of(rule, self.analysis, self.limits)

    @cached_property
    def if_rigid(self) -> dict[str, float]:
        """Each rule's utilisation for a rigid body on the same ground."""
        rigid = self.analysis.search_model
        return {
            j.rule.name: float(j.rule.judge(rigid, self.limits).worst[0]) for j in self.judgements
        }

    def cause(self, judgement: Judgement, searched: float) -> str:
        """Of a failure that only this model finds. The rigid model gave `searched`."""
        rigid = self.if_rigid[judgement.rule.name]
        # The factor by which each cause raises the utilisation.
        causes = {}
        if rigid > PASS_MARK or rigid > (1 + _SLIGHT) * searched:
            causes["the ground"] = rigid / max(searched, 1e-9)
        if rigid <= PASS_MARK or judgement.utilisation > (1 + _SLIGHT) * rigid:
            causes["the concrete's bending"] = judgement.utilisation / max(rigid, 1e-9)
        if rigid > PASS_MARK:
            return " and ".join(causes)
        return " and ".join(sorted(causes, key=lambda cause: causes[cause], reverse=True))

    @cached_property
    def resonance_bands(self) -> list[ResonanceBand]:
        return self.analysis.resonance_bands(accepted_as_damped(self.analysis, self.limits)[0])

    @cached_property
    def convergence(self) -> Convergence:
        """Against bricks of twice the size, or of half if the shape allows none larger."""
        remeshed = Verification.of(self.installation, self.limits, self.analysis.designs, 0.5)
        if remeshed.bricks == self.bricks:
            remeshed = Verification.of(self.installation, self.limits, self.analysis.designs, 2.0)
        pairs = zip(self.judgements, remeshed.judgements, strict=True)
        return Convergence(
            remeshed.bricks,
            self.amplitude_m / remeshed.amplitude_m - 1 if remeshed.amplitude_m else 0.0,
            max((abs(here.utilisation - there.utilisation) for here, there in pairs), default=0.0),
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "amplitude_m": self.amplitude_m,
            "velocity_m_s": finite(self.analysis.velocity[0]),
            "resonances": [asdict(band) for band in self.resonance_bands],
            "rules": [judgement.to_dict() for judgement in self.judgements],
            **unsteady_document(self.analysis),
            **neighbours_document(self.analysis),
        }
