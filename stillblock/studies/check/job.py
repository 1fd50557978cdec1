"""Does this foundation pass?"""

from collections.abc import Sequence

from stillblock.constraints.proportions.fit import MAT_DEPTH
from stillblock.constraints.rule import PASS_MARK
from stillblock.constraints.rulebook import rules_for
from stillblock.models.analysis.table import analysis_of
from stillblock.models.structures.designs import DIMENSIONS, Designs
from stillblock.project.errors import InputError
from stillblock.project.project import Project
from stillblock.studies.check.evaluation import judge
from stillblock.studies.results.result import Result


def check(project: Project) -> Result:
    """Judge a foundation whose dimensions are all fixed.

    >>> import stillblock as sb
    >>> block = {"length": "4.5 m", "width": "2.3 m", "height": "2.7 m"}
    >>> usual = sb.check(sb.example("compressor").changed({"block": block, "mat": None}))
    >>> usual.passes, round(usual.volume_m3, 1)
    (False, 27.9)
    """
    return judged(project, fixed_design(project))


def fixed_design(project: Project, job: str = "check") -> dict[str, float]:
    if "block" not in project.basis.tables:
        cause = f"{job} needs a [block]. Give it, or run size to choose it."
        raise project.refusal(cause, ("block",))
    if variables := project.basis.space.variables:
        cause = f"{job} needs one value here. Give it, or run size to choose it."
        raise project.refusal(cause, *(variable.place for variable in variables))
    return Designs.of(**project.basis.space.fixed).row(0)


def refuse_beyond_limits(
    project: Project, fastest: float | None = None, verify: bool = True
) -> None:
    """For work at up to `fastest` rad/s; by default, the highest frequency of the loads."""
    installation = project.basis.installation
    fastest = installation.fastest if fastest is None else fastest
    supports = installation.supports + (installation.verifying if verify else ())
    for support in supports:
        if cause := support.beyond_limits(fastest):
            raise project.refusal(cause, ("soil",))


def judged(project: Project, design: dict[str, float], verify: bool = True) -> Result:
    refuse_beyond_limits(project)
    if error := impossibility(project, design):
        raise error
    return judge(project, design, verify=verify)


def impossibility(project: Project, design: dict[str, float]) -> InputError | None:
    """Why a design cannot exist at all, if it cannot."""
    installation, limits = project.basis.installation, project.basis.limits
    analysis = analysis_of(installation, Designs.of(**design))
    for rule in (MAT_DEPTH, *rules_for(installation, limits)):
        if rule.essential and rule.judge(analysis, limits).worst[0] > PASS_MARK:
            clause = rule.source(installation, limits)
            cause = f"this foundation cannot be built. It breaks the rule that {clause}."
            return project.refusal(cause, rule.place)
    return None


def confirmed(project: Project, design: dict[str, float], remarks: Sequence[str] = ()) -> Result:
    """A design that a search chose, judged afresh from the very file that the user will get."""
    reread = check(project.changed(project.fixing(design)))
    result = judge(project, design | {name: reread.design[name] for name in DIMENSIONS}, remarks)
    if result.passes != reread.passes:
        raise AssertionError("the design file does not describe the design that was chosen")
    return result
