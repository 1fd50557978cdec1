"""Small changes to a project that give a passing design, or a much smaller one.

Nothing is advised until a design has passed `check` with that change.
"""

import math
from copy import deepcopy

import numpy as np

from stillblock.models.arrays import Rows
from stillblock.optimise.goals import confirmed_best, goal, ranked
from stillblock.optimise.islands import QUICK, refine
from stillblock.optimise.polish import polish
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.scores import PASSING
from stillblock.optimise.search import find
from stillblock.optimise.verified import VerifiedProblem
from stillblock.project.errors import InputError
from stillblock.project.project import Project
from stillblock.project.source import as_toml
from stillblock.studies.check.job import confirmed
from stillblock.studies.results.findings import Advice
from stillblock.studies.size.easing import Changes, eased
from stillblock.studies.size.search_setup import (
    design_at,
    dimensions_of,
    index_near,
    problem_for,
    settle,
)

_SEEDS = 150
_WIDENING = 1.5
_MOST_VERIFIED = 2
_MOST_MACHINES = 3


class Adviser:
    def __init__(
        self, project: Project, problem: FoundationProblem, random: np.random.Generator
    ) -> None:
        self.project = project
        self.problem = problem
        self.random = random

    def about_resonance(self) -> list[Advice]:
        """Damped resonance, and narrower ranges of speed."""
        basis = self.project.basis
        tried = []
        if basis.limits["resonance"] == "avoid" and basis.installation.orders:
            damped = {"limits.resonance": "damped"}
            tried.append(self._searched(damped, "Accept resonance that damping tames"))
        machines = enumerate(basis.installation.machines, start=1)
        variable = [n for n, machine in machines if machine.harmonics and not machine.speed.fixed]
        for number in variable[:_MOST_MACHINES]:
            tried += [self._narrower_speed(number, top) for top in (True, False)]
        return [advice for advice in tried if advice]

    def when_nothing_passes(self, nearest: Rows) -> tuple[list[str], list[Advice]]:
        """The rules in conflict, and the changes that help."""
        problem = self.problem
        close = ranked(problem.record, goal(problem)).scores[:2000]
        broken = (close > PASSING).mean(axis=0)[problem.n_obj :]
        suspects = [
            r.name
            for r, share in zip(problem.rules, broken, strict=True)
            if share and not r.essential
        ]
        goals = [goal(problem, bent=[rule]) for rule in suspects]
        refine(problem, goals, self.random, generations=40)
        conflicts = self._broken(nearest)
        tried = []
        for rule, aim in zip(suspects, goals, strict=True):
            polish(problem, aim, 200, self.random)
            if isinstance(problem, VerifiedProblem):
                problem.allowed = _MOST_VERIFIED
            if (leader := confirmed_best(problem, aim)) is not None:
                conflicts.setdefault(rule, 0.0)
                tried.append(self._eased(leader.index))
        tried += [*self.about_resonance(), self._wider_bounds(), self._known_soil()]
        if not any(tried):
            tried.append(self._eased(nearest))
        return list(conflicts), [advice for advice in tried if advice]

    def _broken(self, index: Rows) -> dict[str, float]:
        scores = self.problem.judge(index).scores[0, self.problem.n_obj :]
        pairs = zip(self.problem.rules, scores, strict=True)
        return {rule.name: math.exp(score) for rule, score in pairs if score > PASSING}

    def _advice(self, changes: Changes, design: dict[str, float], why: str) -> Advice | None:
        try:
            result = confirmed(self.project.changed(changes), design)
        except InputError:
            return None
        if not result.passes:
            return None
        listed = "; ".join(f"{key} = {as_toml(value)}" for key, value in changes.items())
        return Advice(
            f"{why}: {listed}",
            changes,
            result.new_volume_m3,
            dimensions_of(self.problem.installation, design),
            result.verified,
        )

    def _least(self, changes: Changes) -> dict[str, float] | None:
        """The least design that a short search finds with these changes."""
        try:
            problem = problem_for(self.project.changed(changes))
        except InputError:
            return None
        if isinstance(problem, VerifiedProblem) and isinstance(self.problem, VerifiedProblem):
            problem.allowed = 0
            if problem.names == self.problem.names:
                problem.corrections = deepcopy(self.problem.corrections)
        if not problem.small:
            starts = [goal(self.problem)]
            if "frequency-ratio" in self.problem.names:
                starts.append(goal(self.problem, eased={"frequency-ratio": np.inf}))
            for start in starts:
                seeds = ranked(self.problem.record, start).index[:_SEEDS]
                problem.judge(index_near(problem, self.problem, seeds))
        find(problem, self.random, QUICK)
        settle(problem, self.random, _MOST_VERIFIED)
        leader = confirmed_best(problem, goal(problem))
        return None if leader is None else design_at(problem, leader.index)

    def _searched(self, changes: Changes, why: str) -> Advice | None:
        design = self._least(changes)
        return None if design is None else self._advice(changes, design, why)

    def _eased(self, index: Rows) -> Advice | None:
        changes: Changes = {}
        if isinstance(self.problem, VerifiedProblem):
            # A limit must be eased to what the elastic model needs, not to an estimate of that.
            self.problem.allowed = 1
            self.problem.verify(self.problem.judge(index))
        rules = {rule.name: rule for rule in self.problem.rules}
        for name, utilisation in self._broken(index).items():
            changes |= eased(rules[name], utilisation * (1 + 1e-6), self.project.basis)
        if not changes:
            return None
        return self._advice(changes, design_at(self.problem, index), "Ease a limit")

    def _narrower_speed(self, number: int, top: bool) -> Advice | None:
        """The widest of a few ranges that keep the top, or the bottom, speed."""
        basis = self.project.basis
        key = f"machine.{number}"
        span = basis.installation.machines[number - 1].speed

        def rpm(hz: float) -> str:
            return f"{60 * hz:.5g} rpm"

        # Loads that were stated at the top speed must stay stated there.
        pinned = {
            entry.name: f"{60 * span.high:.12g} rpm"
            for entry in basis.entries
            if not top
            and entry.assumed
            and entry.name.startswith(f"{key}.load")
            and entry.key[-1] == "speed"
        }
        kept, far_end = (span.high, span.low) if top else (span.low, span.high)
        for share in (0.5, 0.0):
            ends = sorted((kept, kept + share * (far_end - kept)))
            speed = {"min": rpm(ends[0]), "max": rpm(ends[1])} if share else rpm(kept)
            advice = self._searched({f"{key}.speed": speed} | pinned, "Narrow the range of speed")
            if advice is not None:
                return advice
        return None

    def _known_soil(self) -> Advice | None:
        span = self.project.basis.stated("soil", "shear_modulus")
        if span is None or span.fixed:
            return None
        middle = self.project.basis.units.show(span.middle, "modulus", 2).replace(" 0", "0")
        return self._searched(
            {"soil.shear_modulus": middle}, "Test the soil, in case its modulus proves to be"
        )

    def _wider_bounds(self) -> Advice | None:
        typed = self.project.basis.units.typed_length
        variables = [
            v for v in self.project.basis.space.variables if v.key.startswith(("block.", "mat."))
        ]
        wider = {}
        for variable in variables:
            low, high = float(variable.choices[0]), float(variable.choices[-1])
            more = (_WIDENING - 1) * max(high, high - low)
            least = low - more if low < 0 else low
            wider[variable.key] = {"min": typed(least), "max": typed(high + more)}
        design = self._least(wider) if wider else None
        if design is None:
            return None
        needed = {
            v.key: {"min": typed(min(value, v.choices[0])), "max": typed(max(value, v.choices[-1]))}
            for v in variables
            if (value := design[v.targets[0]]) and not v.choices[0] <= value <= v.choices[-1]
        }
        return self._advice(needed, design, "Widen the bounds") if needed else None
