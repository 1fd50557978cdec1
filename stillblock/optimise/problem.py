"""The foundation as a pymoo problem, with a record of every design that was judged in full."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from stillblock.constraints.limits import Limits
from stillblock.constraints.proportions import MAT_DEPTH, SQUAT
from stillblock.constraints.resonance import frequency_ratios, highest_that_counts, window
from stillblock.constraints.rule import PASS_MARK, Rule, Stage
from stillblock.constraints.rulebook import binding_rules
from stillblock.constraints.vibration import vibration_limits
from stillblock.models.analysis.frame import analysis_of
from stillblock.models.analysis.rigid import Analysis, Shortcuts
from stillblock.models.arrays import Array, Mask, Rows, joined, take
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.outlines import outermost
from stillblock.models.structures.space import Space
from stillblock.models.supports.support import AT_REST, Support
from stillblock.optimise.objectives import Objective
from stillblock.optimise.scores import NO_ISLAND, PASSING, UNKNOWN, Scored, fingerprints, score_of

_BATCH, _SMALL_GRID = 8000, 20_000
# After so many misses a table is corrected, by a share between these two each time.
_PATIENCE, _CORRECTIONS = 2, (0.002, 0.02)
# The work that a frame adds, and so do neighbours, and transient or random loads.
_SLOWER = 20.0


# Given some rows of a batch and what is known of them, says which are worth going on with.
Worth = Callable[[Rows, Array, Rows], Mask]


def for_search(installation: Installation, limits: Limits, space: Space) -> Installation:
    """With quicker estimates of its supports."""
    index = np.zeros((1, len(space.variables)), dtype=np.intp)
    if (column := space.column("height")) is not None:
        index = index.repeat(space.counts[column], axis=0)
        index[:, column] = np.arange(len(index))
    depths = np.unique(installation.structure.site.depth(space.designs(index)).round(9))
    own, highest = tuple(depths.tolist()), highest_that_counts(installation, limits)
    supports = tuple(each.for_search(own, highest) for each in installation.supports)
    settling: Any = installation.settling and installation.settling.for_search(own, AT_REST)
    return replace(installation, supports=supports, settling=settling)


class FoundationProblem(Problem):  # type: ignore[misc]
    """Variables are indices on the grid. `tried` counts the designs whose modes were found.

    Designs are scored with shortcuts, so whatever is handed over must first be `confirmed`.
    """

    verifies = False

    def __init__(
        self,
        installation: Installation,
        limits: Limits,
        space: Space,
        objectives: Sequence[Objective],
    ) -> None:
        self.installation, self.limits, self.space, self.objectives = (
            installation,
            limits,
            space,
            objectives,
        )
        self.rules = (
            *binding_rules(installation, limits),
            MAT_DEPTH,
            *[SQUAT] * bool(limits["squat"]),
        )
        scored: list[Objective | Rule] = [*objectives, *self.rules]
        self.names = [each.name for each in scored]
        self.stages = np.array([each.stage for each in scored])
        self.top = space.counts - 1
        self.tried = 0
        self._counted = [n for n, each in enumerate(space.variables) if each.kind == "number"]
        points = installation.points
        if not installation.structure.frame:
            points = tuple(points[i] for i in outermost(installation.point_places))
        self.searched = replace(for_search(installation, limits, space), points=points)
        measures = {limit.measure for limit in vibration_limits(limits)}.union(
            *(each.measures for each in objectives)
        )
        self.shortcuts = Shortcuts(frozenset(measures), window(installation, limits))
        self._exact: set[int] = set()
        self._record = self._blank(np.zeros((0, len(self.top)), dtype=np.intp))
        self._rows: dict[int, int] = {}
        super().__init__(
            n_var=len(self.top),
            n_obj=len(objectives),
            n_ieq_constr=len(self.rules),
            xl=np.zeros(len(self.top)),
            xu=self.top.astype(float),
        )

    def _evaluate(self, x: Array, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        scores = self.judge(np.rint(x).astype(np.intp)).scores
        out["F"], out["G"] = scores[:, : self.n_obj], scores[:, self.n_obj :] - PASSING

    def column(self, rule: str) -> int:
        return self.names.index(rule, self.n_obj)

    @property
    def record(self) -> Scored:
        """Every design that was judged in full."""
        return take(self._record, slice(len(self._rows)))

    def passing(self, scores: Array) -> Mask:
        return scores[:, self.n_obj :].max(axis=1) <= PASSING

    def _blank(self, index: Rows) -> Scored:
        scores, island = (
            np.full((len(index), len(self.names)), UNKNOWN),
            np.full(len(index), NO_ISLAND),
        )
        return Scored(
            index,
            scores,
            island,
            np.zeros(len(index), dtype=bool),
            np.zeros((len(index), 2, len(self.names) * self.verifies)),
        )

    def judge(self, index: Rows, worth: Worth | None = None, until: Stage = Stage.RUN_UP) -> Scored:
        """Stage by stage, leaving off as soon as a design is not `worth` more work."""
        result, prints = self._blank(index), fingerprints(index)
        known = np.array([self._rows.get(key, -1) for key in prints.tolist()], dtype=np.intp)
        seen = known >= 0
        result.scores[seen] = self._record.scores[known[seen]]
        result.island[seen], result.complete[seen] = self._record.island[known[seen]], True
        fresh = np.flatnonzero(~seen)
        for first in range(0, len(fresh), _BATCH):
            rows = fresh[first : first + _BATCH]
            analysis = self._analysis(self.space.designs(index[rows]), exact=False)
            self._judge(analysis, result, rows, worth, until)
        new = fresh[result.complete[fresh]]
        self._remember(take(result, new[np.sort(np.unique(prints[new], return_index=True)[1])]))
        return result

    def judge_while_passing(self, index: Rows) -> Scored:
        return self.judge(index, lambda rows, scores, island: self.passing(scores))

    @property
    def supports(self) -> tuple[Support, ...]:
        """All that a design is judged on."""
        return self.searched.supports

    @property
    def relative_work(self) -> float:
        """Roughly what a design costs to judge, against one on plain soil springs."""
        own, slow = max(support.relative_work for support in self.supports), self.installation
        return own + _SLOWER * (slow.unsteady + slow.structure.frame + bool(slow.neighbours))

    @property
    def small(self) -> bool:
        """Whether the grid is small enough to try every design."""
        return bool(np.prod(self.space.counts, dtype=float) <= _SMALL_GRID / self.relative_work)

    @property
    def tabulated(self) -> bool:
        """Whether the search goes by a table, or by another estimate that may err either way."""
        own, settles = self.installation, {"settlement", "tilt"} & set(self.names)
        return (
            self.searched.supports != own.supports
            or bool(settles)
            or own.unsteady
            or own.structure.frame
        )

    def _analysis(self, designs: Designs, exact: bool) -> Analysis:
        return (
            analysis_of(self.installation, designs)
            if exact
            else analysis_of(self.searched, designs, self.shortcuts)
        )

    def rows_of(self, scored: Scored) -> list[int]:
        """Where designs stand in the record."""
        return [self._rows[key] for key in fingerprints(scored.index).tolist()]

    def confirmed(self, select: Callable[[Scored], Scored]) -> Scored:
        """What `select` picks from the record, once it has all been judged as `check` would."""
        return self.confirmed_if_rigid(select)

    def confirmed_if_rigid(self, select: Callable[[Scored], Scored]) -> Scored:
        """The same, by the rigid model alone."""
        for attempt in count(1):
            picked = select(self.record)
            if not (rough := sorted(set(self.rows_of(picked)) - self._exact)):
                break
            before = take(self._record, np.array(rough))
            analysis = self._analysis(self.space.designs(before.index), exact=True)
            self._judge(analysis, self._record, np.array(rough), None, Stage.RUN_UP)
            self._exact.update(rough)
            if self.tabulated:
                # The table counts hidden peaks too, so its islands are not those of the solution.
                self._record.island[rough] = before.island
            if self.tabulated and attempt > _PATIENCE:
                self._correct(before, self._record.scores[rough])
        return picked

    def _correct(self, estimated: Scored, exact: Array) -> None:
        """Where a table keeps passing designs that fail, its error is added to their island's.

        Each direct solution is slow, and many designs lie just inside the limit that it misjudges.
        """
        record, missed = self.record, (exact > PASSING) & (estimated.scores <= PASSING)
        missed[:, : self.n_obj] = False
        errors = np.clip(exact - estimated.scores, *_CORRECTIONS) * missed
        rough = ~np.isin(np.arange(len(record)), list(self._exact))
        for island in np.unique(estimated.island[missed.any(axis=1)]):
            own = errors[estimated.island == island].max(axis=0)
            for scores in (record.scores, record.parts[:, 0])[: 1 + self.verifies]:
                scores[rough & (record.island == island)] += score_of(np.exp(own))

    def _judge(
        self, analysis: Analysis, result: Scored, rows: Rows, worth: Worth | None, until: Stage
    ) -> None:
        last = int(max(self.stages.max(), Stage.MODES))
        bounded: list[int] = []
        for stage in range(min(until, last) + 1):
            keep = np.ones(len(rows), dtype=bool)
            for column in bounded * (stage == last) + np.flatnonzero(self.stages == stage).tolist():
                if column < self.n_obj:
                    value = self.objectives[column].value(analysis)
                else:
                    rule = self.rules[column - self.n_obj]
                    bound = rule.lower_bound(analysis, self.limits) if stage < last else None
                    bounded += [column] * bool(bound)
                    value = (bound or rule.judge(analysis, self.limits)).worst
                    if rule.essential:
                        keep &= value <= PASS_MARK
                result.scores[rows, column] = score_of(value)
                self._also_judge(analysis, result, rows, column, stage < last)
            if stage == Stage.MODES:
                self.tried += len(rows) * bool(analysis.shortcuts)
                # A group of piles is a different foundation with one row more or less.
                counts = result.index[rows][:, self._counted]
                result.island[rows] = fingerprints(np.hstack([self._below(analysis), counts]))
            if worth is not None and stage < last:
                keep &= worth(rows, result.scores[rows], result.island[rows])
            if not keep.all():
                rows, analysis = rows[keep], analysis.take(keep)
                if not len(rows):
                    return
        result.complete[rows] = until >= last

    def _also_judge(
        self, analysis: Analysis, result: Scored, rows: Rows, column: int, early: bool
    ) -> None:
        """Where a subclass judges a score by a second model."""

    def _below(self, analysis: Analysis) -> Rows:
        """(n, any): how many resonances lie below each order."""
        below = frequency_ratios(analysis, self.limits).mode_below.sum(axis=-1)
        return np.asarray(below.reshape(len(analysis.designs), -1))

    def _remember(self, new: Scored) -> None:
        start, end = len(self._rows), len(self._rows) + len(new)
        if end > len(self._record):
            spare = self._blank(np.zeros((end, self.n_var), dtype=np.intp))
            self._record = joined([self._record, spare])
        for stored, field in zip(vars(self._record).values(), vars(new).values(), strict=True):
            stored[start:end] = field
        self._rows.update(zip(fingerprints(new.index).tolist(), range(start, end), strict=True))

    def repaired(self, index: Rows, allowance: Array | None = None) -> Rows:
        """On the grid, with each dimension raised to what the rules of shape ask, if it can be.

        `allowance` (designs or 1, scores) is the log of the utilisation that each rule may reach.
        """
        index, space = np.clip(index, 0, self.top), self.space
        designs = space.designs(index)
        if (column := space.column("thickness")) is not None:
            # With no extent, every thickness is the same design.
            index[~self.installation.structure.has_mat(designs), column] = 0
        for number, rule in enumerate(self.rules, start=self.n_obj):
            settable = [(check, space.column(name)) for check, name in enumerate(rule.sets)]
            if any(column is not None for _, column in settable):
                needed = (
                    rule.judge(analysis_of(self.installation, designs), self.limits).demand
                    / PASS_MARK
                )
                if allowance is not None:
                    needed = needed / np.exp(allowance[:, [number]] - PASSING)
                for check, column in settable:
                    if column is not None:
                        least = np.searchsorted(space.variables[column].choices, needed[:, check])
                        index[:, column] = np.clip(least, index[:, column], self.top[column])
                designs = space.designs(index)
        return index
