"""What a quieter foundation costs: the designs that pass and that no other beats."""

from collections.abc import Sequence

import numpy as np

from stillblock.optimise.front import confirmed_front, knee, trace, undominated
from stillblock.optimise.progress import Progress, quietly
from stillblock.optimise.scores import score_of
from stillblock.optimise.search import prove
from stillblock.project.errors import InputError
from stillblock.project.project import Project
from stillblock.project.schema.document import OBJECTIVES
from stillblock.project.schema.fields import choose
from stillblock.studies.check.evaluation import judge
from stillblock.studies.check.job import check
from stillblock.studies.results.findings import TIE
from stillblock.studies.results.front import Front
from stillblock.studies.results.result import Result
from stillblock.studies.size.explanation import rule_of_thumb
from stillblock.studies.size.job import size
from stillblock.studies.size.resonance_default import searched
from stillblock.studies.size.search_setup import design_at, seed_for


def _objectives(project: Project, asked: Sequence[str] | None) -> tuple[str, ...]:
    typed = asked or project.basis.trade_objectives
    try:
        names = {choose(name, OBJECTIVES) for name in typed}
    except ValueError as error:
        raise InputError(f"objectives: {error}") from None
    if len(names) not in (2, 3):
        raise InputError(
            f"objectives: two or three different ones are needed, from {', '.join(OBJECTIVES)}."
        )
    if "cost" in names and project.basis.rates is None:
        raise InputError("objectives: cost needs a [cost] table in the project file.")
    # What is cheap to compute goes first, since the search prunes by it.
    order = ("volume", "cost", "plan-area", "amplitude", "velocity", "frequency-margin")
    return tuple(name for name in order if name in names)


def trade(
    project: Project,
    *,
    objectives: Sequence[str] | None = None,
    compare: Project | None = None,
    seed: int | None = None,
    progress: Progress = quietly,
) -> Front:
    """The front of two or three objectives. `compare` is a project with fixed dimensions.

    >>> import stillblock as sb
    >>> front = sb.trade(sb.example("compressor").changed({"mat": None, "search.step": "250 mm"}))
    >>> front.designs[0].amplitude_m > front.designs[-1].amplitude_m
    True
    """
    names = _objectives(project, objectives)
    seed = seed_for(project, seed)
    if compare is not None:
        check(compare)
    search = searched(project, names, seed, progress)
    project, problem, random = search.project, search.problem, search.random
    # The user's own foundation is judged under this project's machines, soil, limits and prices.
    compared = None if compare is None else check(project.on_foundation_of(compare))
    if names[0] in ("volume", "cost"):
        prove(problem, TIE)
    trace(problem, random, progress)

    front = confirmed_front(problem, random, progress)
    if not len(front):
        nearest = size(project, seed=seed, progress=progress)
        if not nearest.passes:
            return Front(project, names, [], None, compared, nearest=nearest)
        return Front(project, names, [nearest], 0, compared)
    designs = list[Result]()
    for index in front.index[:, None]:
        progress("Checking the front", len(designs) / len(front))
        designs.append(judge(project, design_at(problem, index), search.remarks))
    kept = [row for row, design in enumerate(designs) if design.passes]
    scores = front.scores[:, : len(names)].copy()
    if "cost" in names:
        # The search priced an estimate of the steel, so a design may prove to be beaten.
        scores[:, names.index("cost")] = score_of(np.array([design.cost for design in designs]))
        best = np.array(kept)[undominated(scores[kept])]
        kept = best[np.argsort(scores[best, 0], kind="stable")].tolist()
    usual_block = None
    if thumb := rule_of_thumb(project, problem):
        usual_block = judge(project, dict.fromkeys(designs[0].design, 0.0) | thumb.dimensions_m)
    listed = [designs[row] for row in kept]
    return Front(project, names, listed, knee(np.exp(scores[kept])), compared, usual_block)
