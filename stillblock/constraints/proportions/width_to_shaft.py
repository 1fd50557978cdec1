"""The rule that a base is wide enough for the height of its shaft."""

from stillblock.constraints.limits import LimitKey, Limits
from stillblock.constraints.rule import Governs, Rule, RuleCheck, Stage, WorstCheck, compare
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation
from stillblock.models.working import Working


def width_to_shaft(analysis: Analysis, limits: Limits) -> RuleCheck:
    """Width against the shaft's height, in m (Larkin 1942, through Van Strien 1951, VIII I)."""
    needed = limits["width_to_shaft"] * (limits["shaft_height"] - analysis.body.origin[:, 2])
    datum: Governs = {"detail": "height from the underside of the base to the shaft"}
    return compare(needed, analysis.body.base.b, [datum])


def _work_width_to_shaft(working: Working, check: WorstCheck) -> None:
    working.given("k", "least ratio", check.limits["width_to_shaft"])
    working.given("h", "height of the concrete", -check.analysis.body.origin[0, 2], "length")
    working.given("hs", "the shaft above it", check.limits["shaft_height"], "length")
    working.given("B", "width of the base", check.limit, "length")
    working.utilisation("k * (h + hs) / B")


def _shaft_height(installation: Installation, limits: Limits) -> float | None:
    """That of the highest load, or else of the highest mass."""
    if limits["width_to_shaft"] is None:
        return None
    loads = [load for machine in installation.machines for load in machine.loads]
    return max(part.at[2] for part in loads or installation.masses)


RULES = (
    Rule(
        name="width-to-shaft",
        title="Width for the height of the shaft",
        clause="Larkin 1942, through Van Strien 1951, VIII I",
        stage=Stage.BODY,
        kind="length",
        judge=width_to_shaft,
        working=_work_width_to_shaft,
        keys=(LimitKey("width_to_shaft"), LimitKey("shaft_height", _shaft_height)),
        keeps_clause=True,
    ),
)
