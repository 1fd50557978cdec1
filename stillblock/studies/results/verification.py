"""The verdict of the elastic model on one design, and what it shows."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.resonance import accepted_as_damped
from stillblock.constraints.rule import PASS_MARK, Governs, Rule, RuleCheck, Stage, compare
from stillblock.constraints.verification import elastic_analysis, motion_rules
from stillblock.models.analysis.elastic import ElasticAnalysis
from stillblock.models.analysis.frame import analysis_of
from stillblock.models.analysis.rigid import Analysis
from stillblock.models.dynamics.resonance.mode_shapes import mode_shapes
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.models.ties import first_greatest
from stillblock.studies.results.frame_modes import BENDING, felt_peaks
from stillblock.studies.results.judgement import Judgement, finite, most_used
from stillblock.studies.results.neighbours import neighbours_document
from stillblock.studies.results.resonances import Peak, as_bands
from stillblock.studies.results.unsteady import unsteady_document

_SOURCE = "elastic concrete on rigorous ground"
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
        each = [Judgement.of(rule, analysis, limits) for rule in motion_rules(installation, limits)]
        return cls(installation, limits, analysis, each)

    @property
    def failures(self) -> list[Judgement]:
        return [each for each in self.judgements if not each.passes]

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

        def judge(analysis: Analysis, limits: Limits) -> RuleCheck:
            return compare(np.array([used]), 1.0, lambda _: governs())

        def governs() -> Governs:
            return {"rule": worst.rule.name} | worst.governs if worst else {}

        used = worst.utilisation if worst else 0.0
        rule = Rule("verification", Stage.RESPONSE, "number", _SOURCE, judge)
        return Judgement.of(rule, self.analysis, self.limits)

    @cached_property
    def if_rigid(self) -> dict[str, float]:
        """Each rule's utilisation for a rigid body on the same ground."""
        rigid = analysis_of(self.analysis.installation, self.analysis.designs)
        return {
            j.rule.name: float(j.rule.judge(rigid, self.limits).worst[0]) for j in self.judgements
        }

    def cause(self, judgement: Judgement, searched: float) -> str:
        """Of a failure that only this model finds. The rigid model gave `searched`."""
        rigid = self.if_rigid[judgement.rule.name]
        ground = rigid > PASS_MARK or rigid > (1 + _SLIGHT) * searched
        bending = rigid <= PASS_MARK or judgement.utilisation > (1 + _SLIGHT) * rigid
        steps = {
            "the ground": rigid / max(searched, 1e-9),
            "the concrete's bending": judgement.utilisation / max(rigid, 1e-9),
        }
        named = [name for name, counts in zip(steps, (ground, bending), strict=True) if counts]
        if rigid > PASS_MARK:
            return " and ".join(named)
        return " and ".join(sorted(named, key=steps.__getitem__, reverse=True))

    @cached_property
    def peaks(self) -> list[Peak]:
        analysis, found = self.analysis, list[list[Peak]]()
        accepted = accepted_as_damped(analysis, self.limits)[0]
        if analysis.of_a_frame:
            return felt_peaks(analysis, accepted)
        for number, (model, peaks) in enumerate(zip(analysis.models, analysis.peaks, strict=True)):
            support = model.support
            shapes = mode_shapes(
                support, analysis.body, support.modulus.low, analysis.modes[number].soft[0]
            )
            strain = (
                np.array([shape.vector * shape.omega for shape in shapes])
                @ analysis.body.mass_matrix[0]
            )
            for modulus in dict.fromkeys(peaks.moduli.tolist()):
                found.append([])
                for at in np.flatnonzero(peaks.moduli == modulus):
                    # A peak's shape has unit strain energy, of which this is the concrete's part.
                    shape = peaks.shapes[at]
                    bent = (shape.conj() @ model.reduction.stiffness @ shape).real
                    each = np.abs(strain @ shape[:6])
                    motion = (
                        BENDING
                        if bent > 0.5
                        else shapes[first_greatest(each, 1e-3 * each.max())].motion
                    )
                    hz, height = (
                        peaks.omegas[at] / (2 * np.pi),
                        peaks.resonances.magnification[0, at],
                    )
                    found[-1].append(
                        Peak(
                            support.name,
                            float(hz),
                            float(hz),
                            float(height),
                            motion,
                            bool(accepted[number, at]),
                        )
                    )
        return as_bands(found)

    @cached_property
    def convergence(self) -> Convergence:
        """Against bricks of twice the size, or of half if the shape allows none larger."""
        other = Verification.of(self.installation, self.limits, self.analysis.designs, 0.5)
        if other.bricks == self.bricks:
            other = Verification.of(self.installation, self.limits, self.analysis.designs, 2.0)
        pairs = zip(self.judgements, other.judgements, strict=True)
        return Convergence(
            other.bricks,
            self.amplitude_m / other.amplitude_m - 1 if other.amplitude_m else 0.0,
            max((abs(own.utilisation - each.utilisation) for own, each in pairs), default=0.0),
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "amplitude_m": self.amplitude_m,
            "velocity_m_s": finite(self.analysis.velocity[0]),
            "resonances": [asdict(peak) for peak in self.peaks],
            "rules": [each.to_dict() for each in self.judgements],
            **unsteady_document(self.analysis),
            **neighbours_document(self.analysis),
        }
