"""What a search assumes of resonance when the project says nothing of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stillblock.constraints.measured import exceeds_a_limit, running_readings
from stillblock.models.parallel import watched_by
from stillblock.models.ties import exceeds
from stillblock.optimise.goals import best_of, goal
from stillblock.optimise.islands import QUICK
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.progress import Progress
from stillblock.optimise.scores import Scored
from stillblock.optimise.search import find
from stillblock.optimise.verified import VerifiedProblem
from stillblock.project.project import Project
from stillblock.studies.results.findings import Alternative
from stillblock.studies.size.search_setup import (
    design_at,
    dimensions_of,
    problem_for,
    settle,
    volume_at,
)

# Avoiding resonance is worth up to this many times the concrete.
_WORTH_AVOIDING = 1.5
_MOST_VERIFIED = 9
_DAMPED = {"limits.resonance": "damped"}


@dataclass(frozen=True)
class Searched:
    """A project, and a problem whose record holds the least design that could be found.

    Where damped resonance was chosen, `remarks` say so and `avoiding` holds the other design.
    """

    project: Project
    problem: FoundationProblem
    random: np.random.Generator
    remarks: tuple[str, ...] = ()
    avoiding: tuple[Alternative, ...] = ()

    @classmethod
    def of(
        cls, project: Project, problem: FoundationProblem, seed: int, progress: Progress
    ) -> "Searched":
        random = np.random.default_rng(seed)
        with watched_by(progress):
            find(problem, random, progress=progress)
        return cls(project, problem, random)

    def settled(self, progress: Progress) -> "Searched":
        """With its least design verified, where designs are."""
        settle(self.problem, self.random, _MOST_VERIFIED, progress)
        return self

    @property
    def leader(self) -> Scored:
        """The least design so far, if any passes. Until `settled`, it may not be verified."""
        problem = self.problem
        aim = goal(problem)
        if isinstance(problem, VerifiedProblem) and problem.verified:
            return best_of(problem.verified_record, aim)
        return problem.confirmed_if_rigid(lambda record: best_of(record, aim))

    @property
    def least(self) -> float:
        """In m^3; infinite if nothing passes."""
        return volume_at(self.problem, leader.index) if (leader := self.leader) else np.inf


def searched(
    project: Project, objectives: Sequence[str], seed: int, progress: Progress
) -> Searched:
    """It avoids the forbidden band, unless that costs far more than accepting damped resonance."""
    _refuse_a_failing_foundation(project)
    avoiding = Searched.of(project, problem_for(project, objectives), seed, progress)
    if not project.basis.silent_on_resonance:
        return avoiding.settled(progress)
    # The verification may rule out what looked like a cheap way to avoid resonance.
    unhindered = _WORTH_AVOIDING * _least_with_no_frequency_rule(avoiding, seed)
    if avoiding.least <= unhindered and avoiding.settled(progress).least <= unhindered:
        return avoiding
    if_damped = project.changed(_DAMPED)
    damped = Searched.of(if_damped, problem_for(if_damped, objectives), seed, progress).settled(
        progress
    )
    worth = _WORTH_AVOIDING * damped.least
    if not exceeds(avoiding.least, worth) and not exceeds(avoiding.settled(progress).least, worth):
        return avoiding

    cost = "No design was found that avoids it"
    alternatives = []
    problem = avoiding.problem
    units = project.basis.units
    if leader := avoiding.leader:
        cost = f"Avoiding it takes {units.show(avoiding.least, 'volume', 3)}"
        dimensions = dimensions_of(problem.installation, design_at(problem, leader.index))
        verified = isinstance(problem, VerifiedProblem) and bool(problem.verified)
        if problem.verifies and not verified:
            cost += ", not verified"
        alternatives.append(Alternative("resonance avoided", avoiding.least, dimensions, verified))
    remark = (
        "Resonance is accepted as damped, since the project says nothing of it."
        f' {cost}. The design file has resonance = "damped": write "avoid" to forbid that.'
    )
    return replace(damped, remarks=(remark,), avoiding=tuple(alternatives))


def _least_with_no_frequency_rule(avoiding: Searched, seed: int) -> float:
    """By a short search of the rigid model, less the tenth by which that may be high, in m^3."""
    problem, limits = avoiding.problem, avoiding.problem.limits
    free = replace(limits, off=limits.off | {"frequency-ratio"})
    problem = FoundationProblem(problem.installation, free, problem.space, problem.objectives[:1])
    find(problem, np.random.default_rng(seed), QUICK)
    return 0.9 * replace(avoiding, problem=problem).least


def _refuse_a_failing_foundation(project: Project) -> None:
    installation, limits = project.basis.installation, project.basis.limits
    if (
        installation.structure.stands
        or "measured-vibration" in limits.off
        or not project.basis.space.variables
    ):
        return
    if any(exceeds_a_limit(r, installation, limits) for r in running_readings(installation)):
        raise project.refusal(
            "a reading at running speed is over the limit, so the foundation that was measured"
            " fails. Run retrofit to cure it, or remove the measurements to size a new one.",
            ("measurement",),
        )
