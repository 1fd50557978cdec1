"""The rule that some anchor bolt will hold each machine."""

import numpy as np

from stillblock.concrete.anchors import CHECKS, boltings, work_bolting
from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import Governs, Rule, RuleCheck, Stage, WorstCheck, compare
from stillblock.models.analysis.interface import Analysis
from stillblock.models.working import Working


def anchor_bolts(analysis: Analysis, limits: Limits) -> RuleCheck:
    by_machine = boltings(analysis)
    places: list[Governs] = [
        {"detail": f"{check}, on {bolting.machine.name}"}
        for bolting in by_machine
        for check in CHECKS
    ]
    return compare(np.hstack([bolting.utilisation for bolting in by_machine]), 1.0, places)


def _work_anchor_bolts(working: Working, check: WorstCheck) -> None:
    bolting = boltings(check.analysis)[check.place // len(CHECKS)]
    work_bolting(working, check.installation, bolting)


RULES = (
    Rule(
        name="anchor-bolts",
        title="Anchor bolts",
        clause=lambda clauses: clauses.anchors,
        stage=Stage.RUN_UP,
        kind="number",
        judge=anchor_bolts,
        working=_work_anchor_bolts,
        applies=lambda installation: any(machine.anchors for machine in installation.machines),
        of_old_concrete=True,
    ),
)
