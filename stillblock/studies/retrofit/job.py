"""The least new mat that cures a foundation which stands."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from stillblock.constraints import measured, resonance, vibration
from stillblock.constraints.proportions.rigidity import too_thin_to_be_rigid
from stillblock.constraints.rule import PASS_MARK, Rule, Stage
from stillblock.constraints.rulebook import binding_rules
from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Span, take
from stillblock.models.forces.joint import joint_forces
from stillblock.models.structures.designs import EXTENTS, Designs
from stillblock.models.structures.extended_block import ExtendedBlock
from stillblock.optimise.front import thinned, trace, undominated
from stillblock.optimise.goals import goal
from stillblock.optimise.problem import FoundationProblem
from stillblock.optimise.progress import Progress, quietly
from stillblock.project.project import Project
from stillblock.studies.calibrate.diagnosis import diagnose
from stillblock.studies.calibrate.job import Calibration, as_built, calibrate
from stillblock.studies.check.job import confirmed, judged
from stillblock.studies.results.result import Result
from stillblock.studies.retrofit.cure import Cure, CuredResult
from stillblock.studies.size.job import least_design
from stillblock.studies.size.resonance_default import Searched
from stillblock.studies.size.search_setup import problem_for, seed_for

_SPEED_STEPS = 100
_DEEPEST_TOPPING = 1.2
_WIDE_MAT = {"thickness": {"min": "0.45 m", "max": "1.5 m"}} | {
    side: {"min": 0, "max": "4 m"} for side in EXTENTS
}


def retrofit(project: Project, *, seed: int | None = None, progress: Progress = quietly) -> Result:
    """Keep the old concrete, fit the soil if there are measurements, and find the least mat.

    >>> import stillblock as sb
    >>> cured = sb.retrofit(sb.example("old-mat"))
    >>> cured.passes, cured.new_volume_m3 < cured.volume_m3
    (True, True)
    """
    seed = seed_for(project, seed)
    remarks = []
    if "mat" not in project.basis.tables:
        remarks.append("There is no [mat], so each side may reach out by up to 4 m.")
    given = project.basis
    project = _as_retrofit(project)
    if given.stated("mat", "topping") is None and project.basis.stated("mat", "topping"):
        remarks.append(
            "There is no mat.topping, so the old mat may be thickened. Write 0 to forbid that."
        )
    fitted = None
    single_damping = {}
    if project.basis.installation.measurements:
        progress("Fitting the soil", 0.0)
        fitted = calibrate(project)
        remarks += fitted.doubts
        modulus, damping = fitted.shear_modulus.range, fitted.damping.range
        load = fitted.load_factor.range.high if fitted.load_factor else 1.0
        load = max(load, fitted.fit.load_factor * fitted.shortfall)
        single_damping = fitted.changes(modulus, Span.at(damping.low), load)
        ranged = project.changed(fitted.changes(modulus, damping, load))
    else:
        ranged = project

    problem = problem_for(ranged, [project.basis.objective, "amplitude"])
    # An engineer would count any more than the least as waste here, so there is no band of ties.
    result = least_design(
        Searched.of(ranged, problem, seed, progress).settled(progress),
        seed,
        True,
        progress,
        tie=0.0,
    )
    if fitted:
        remarks += _under_rivals(fitted, result)
    # The cure holds at both ends of the damping; the file keeps the lower, which shakes more.
    filed = project.changed(single_damping) if single_damping and result.passes else ranged
    result = replace(confirmed(filed, result.design, remarks), explanation=result.explanation)
    trace(problem, np.random.default_rng(seed), progress)

    progress("Finding safe speeds", 0.0)
    before = judged(ranged, as_built(project))
    sentences, mode = diagnose(fitted.existing if fitted else before)
    joints = joint_forces(result.analysis)
    cure = Cure(before, fitted, sentences, mode, joints, safe_speeds(before), _front(problem))
    return CuredResult.of(result, cure)


def _as_retrofit(project: Project) -> Project:
    tables = project.basis.tables
    changes: dict[str, Any] = {}
    if "block" not in tables:
        raise project.refusal("retrofit needs the dimensions of the block that stands.", ("block",))
    if "existing" not in tables:
        if "mat" in tables and not any(
            v.key.startswith("mat.") for v in project.basis.space.variables
        ):
            raise project.refusal(
                "is this mat old or new? Rename the table [existing] if it stands, and give the"
                " bounds of the new one as { min, max } in [mat].",
                ("mat",),
            )
        changes["existing"] = {}
    if "mat" not in tables:
        changes |= {f"mat.{key}": span for key, span in _WIDE_MAT.items()}
    project = project.changed(changes)
    return project.changed(_topping(project) | _as_it_is(project))


def _as_it_is(project: Project) -> dict[str, Any]:
    """Where the elastic model judges old concrete, it needs no rigid body's proportions."""
    basis, structure = project.basis, project.basis.installation.structure.footing
    assert isinstance(structure, ExtendedBlock)
    if not basis.installation.verifying or basis.stated("existing", "rigid") is not None:
        return {}
    old = analysis_of(basis.installation, Designs.of(**as_built(project)))
    thin = any(structure.old_extents) or too_thin_to_be_rigid(old, basis.limits)
    return {"existing.rigid": False} if thin else {}


def _topping(project: Project) -> dict[str, Any]:
    """Where the elastic model can judge it, an old mat may be thickened, unless the file says."""
    basis, structure = project.basis, project.basis.installation.structure.footing
    assert isinstance(structure, ExtendedBlock)
    stated = basis.stated("mat", "topping") is not None
    if stated or not (basis.installation.verifying and any(structure.old_extents)):
        return {}
    most = min(basis.space.fixed["height"] - structure.old_thickness, _DEEPEST_TOPPING)
    return {"mat.topping": {"min": 0, "max": basis.units.typed_length(most)}} if most > 0.3 else {}


def _under_rivals(fitted: Calibration, result: Result) -> list[str]:
    return [
        "If the other fit"
        f" ({result.basis.units.show(float(np.exp(rival.soil[0])), 'modulus', 3)}) is the true"
        " one, this mat FAILS. Measure more before you build."
        for rival in fitted.rivals
        if result.passes
        and not judged(fitted.project.changed(fitted.at(rival)), result.design).passes
    ]


def safe_speeds(before: Result) -> dict[str, list[tuple[float, float]]]:
    """For each machine, the speeds up to its top one at which the old foundation passes.

    Each step is judged as a range, so nothing is missed between steps.
    """
    installation, limits = before.basis.installation, before.basis.limits
    by_machine = {}
    for machine in installation.shaking:
        spans: list[tuple[float, float]] = []
        steps = np.linspace(0, machine.speed.high, _SPEED_STEPS + 1)[_SPEED_STEPS // 10 :].tolist()
        for low, high in pairwise(steps):
            machines = tuple(
                replace(m, speed=Span(low, high)) if m is machine else m
                for m in installation.machines
            )
            analysis = analysis_of(
                replace(installation, machines=machines), before.analysis.designs
            )
            # A reading binds only the steps near the speed at which it was taken.
            rules = sorted(binding_rules(analysis.installation, limits), key=lambda r: r.stage)
            checks: list[tuple[Rule, Analysis]] = [(rule, analysis) for rule in rules]
            if before.verification is not None:
                elastic = before.verification.analysis.running(analysis.installation.as_verified)
                checks += [(rule, elastic) for rule in rules if rule.stage >= Stage.MODES]
            if all(rule.judge(model, limits).worst[0] <= PASS_MARK for rule, model in checks):
                start = spans.pop()[0] if spans and spans[-1][1] == low else low
                spans.append((start, high))
        by_machine[machine.name] = spans
    return by_machine


def _front(problem: FoundationProblem) -> list[tuple[float, float]]:
    """Of mats that pass; if none does, of those that pass all but the rules on vibration."""
    record = problem.record
    of_vibration = (*resonance.RULES, *vibration.RULES, *measured.RULES)
    eased = {rule.name: np.inf for rule in problem.rules if rule in of_vibration}
    for aim in (goal(problem), goal(problem, eased=eased)):
        if len(sound := take(record, aim.met(record.scores))):
            front = thinned(take(sound, undominated(sound.scores[:, :2])), 2)
            volumes = problem.installation.new_volume(problem.space.designs(front.index))
            return list(zip(volumes.tolist(), np.exp(front.scores[:, 1]).tolist(), strict=True))
    return []
