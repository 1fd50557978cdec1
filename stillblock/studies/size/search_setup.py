"""Setting a project up for a search, and reading designs back from it."""

from collections.abc import Sequence

import numpy as np

from stillblock.models.arrays import Rows
from stillblock.models.installation import Installation
from stillblock.optimise.goals import goal, ranked
from stillblock.optimise.objectives import objective
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.progress import Progress, quietly
from stillblock.optimise.verified import VerifiedProblem
from stillblock.project.errors import InputError
from stillblock.project.project import Project
from stillblock.studies.check.job import impossibility, refuse_beyond_limits
from stillblock.studies.check.size_limits import refuse_unverifiable_ranges
from stillblock.studies.results.supports.table import findings_for


def problem_for(
    project: Project, objectives: Sequence[str] = (), verify: bool = True
) -> FoundationProblem:
    refuse_beyond_limits(project)
    refuse_unverifiable_ranges(project)
    names = objectives or [project.basis.objective]
    aims = [objective(name, project.basis.rates) for name in names]
    kind = VerifiedProblem if verify and project.basis.installation.verifying else FoundationProblem
    return kind(project.basis.installation, project.basis.limits, project.basis.space, aims)


def settle(
    problem: FoundationProblem, random: np.random.Generator, most: int, progress: Progress = quietly
) -> None:
    """Where designs are verified, go on until the least on record is one that has been."""
    if isinstance(problem, VerifiedProblem):
        problem.settle(random, most, progress)


def seed_for(project: Project, seed: int | None) -> int:
    if seed is not None and seed < 0:
        raise InputError(f"The seed is {seed}. It cannot be negative.")
    return project.basis.seed if seed is None else seed


def design_at(problem: FoundationProblem, index: Rows) -> dict[str, float]:
    """The design in the first row of `index`."""
    design = problem.space.designs(index[:1]).row(0)
    if not problem.installation.structure.has_mat(problem.space.designs(index[:1]))[0]:
        design["thickness"] = 0.0
    return design


def volume_at(problem: FoundationProblem, index: Rows) -> float:
    return round(float(problem.installation.new_volume(problem.space.designs(index[:1]))[0]), 10)


def dimensions_of(installation: Installation, design: dict[str, float]) -> dict[str, float]:
    of_support = {name: design[name] for name in findings_for(installation).dimensions}
    return installation.structure.dimensions(design) | of_support


def index_near(target: FoundationProblem, source: FoundationProblem, index: Rows) -> Rows:
    """Designs of one problem, moved to the nearest points of another's grid."""
    designs = source.space.designs(index)
    columns = [
        np.abs(designs[variable.targets[0]][:, None] - variable.choices).argmin(axis=1)
        for variable in target.space.variables
    ]
    return np.array(columns, dtype=np.intp).T.reshape(len(index), target.n_var)


def nearest_miss(project: Project, problem: FoundationProblem) -> Rows:
    """The design that breaks the rules least, counting each by the log of its utilisation."""
    if len(problem.record):
        return ranked(problem.record, goal(problem)).index[:1]
    largest = design_at(problem, problem.top[None])
    raise impossibility(project, largest) or project.refusal(
        "no design within these bounds can be built.", ("block",)
    )
