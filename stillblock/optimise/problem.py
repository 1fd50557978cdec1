"""The foundation as a pymoo problem, with a record of every design that was judged in full."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from itertools import count
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from stillblock.constraints.limits import Limits
from stillblock.constraints.proportions.fit import MAT_DEPTH, SQUAT
from stillblock.constraints.resonance import frequency_ratios, highest_that_counts, window
from stillblock.constraints.rule import PASS_MARK, Rule, Stage
from stillblock.constraints.rulebook import binding_rules
from stillblock.constraints.vibration import vibration_limits
from stillblock.models.analysis.interface import Analysis, Shortcuts
from stillblock.models.analysis.search_model import SearchModel
from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Array, Mask, Rows, joined, take
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.space import Space
from stillblock.models.supports.support import AT_REST, Support
from stillblock.optimise.objectives import Objective
from stillblock.optimise.scores import NO_ISLAND, PASSING, UNKNOWN, Scored, fingerprints, score_of

_BATCH, _SMALL_GRID = 8000, 20_000
# After so many misses a table is corrected, by a share between these two each time.
_PATIENCE, _CORRECTIONS = 2, (0.002, 0.02)
# The work that neighbours add, and that transient or random loads add.
_SLOWER = 20.0


# Given some rows of a batch and what is known of them, says which are worth going on with.
Worth = Callable[[Rows, Array, Rows], Mask]


def for_search(installation: Installation, limits: Limits, space: Space) -> Installation:
    """With quicker estimates of its supports."""
    index = np.zeros((1, len(space.variables)), dtype=np.intp)
    if (column := space.column("height")) is not None:
        index = index.repeat(space.counts[column], axis=0)
        index[:, column] = np.arange(len(index))
    every_height = space.designs(index)
    depths = tuple(np.unique(installation.structure.site.depth(every_height).round(9)).tolist())
    highest = highest_that_counts(installation, limits)
    supports = tuple(support.for_search(depths, highest) for support in installation.supports)
    settling: Any = installation.settling and installation.settling.for_search(depths, AT_REST)
    return replace(installation, supports=supports, settling=settling)


@dataclass
class Batch:
    """Designs on their way through the stages.

    `analysis` is by the named methods. Where designs are verified, a `stand_in` on the
    verification's own ground may go beside it, and `expected` holds the corrections to that.
    """

    analysis: SearchModel
    stand_in: SearchModel | None = None
    expected: Array | None = None

    def take(self, rows: Mask) -> "Batch":
        stand_in = self.stand_in and self.stand_in.take(rows)
        return Batch(self.analysis.take(rows), stand_in, take(self.expected, rows))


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
        self.installation = installation
        self.limits = limits
        self.space = space
        self.objectives = objectives
        self.rules = (*binding_rules(installation, limits), MAT_DEPTH)
        if limits["squat"]:
            self.rules += (SQUAT,)
        columns: list[Objective | Rule] = [*objectives, *self.rules]
        self.names = [column.name for column in columns]
        self.stages = np.array([column.stage for column in columns])
        self.top = space.counts - 1
        self.tried = 0
        self._counted = [n for n, v in enumerate(space.variables) if v.kind == "number"]
        points = installation.structure.points_to_search(installation.points)
        self.searched = replace(for_search(installation, limits, space), points=points)
        measures = {limit.measure for limit in vibration_limits(limits)}
        measures.update(*(objective.measures for objective in objectives))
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
        count, columns = len(index), len(self.names)
        return Scored(
            index=index,
            scores=np.full((count, columns), UNKNOWN),
            island=np.full(count, NO_ISLAND),
            complete=np.zeros(count, dtype=bool),
            parts=np.zeros((count, 2, columns if self.verifies else 0)),
        )

    def judge(self, index: Rows, worth: Worth | None = None, until: Stage = Stage.RUN_UP) -> Scored:
        """Stage by stage, leaving off as soon as a design is not `worth` more work."""
        result = self._blank(index)
        prints = fingerprints(index)
        known = np.array([self._rows.get(key, -1) for key in prints.tolist()], dtype=np.intp)
        seen = known >= 0
        result.scores[seen] = self._record.scores[known[seen]]
        result.island[seen] = self._record.island[known[seen]]
        result.complete[seen] = True
        fresh = np.flatnonzero(~seen)
        for first in range(0, len(fresh), _BATCH):
            rows = fresh[first : first + _BATCH]
            batch = self._batch(self.space.designs(index[rows]), exact=False)
            self._judge(batch, result, rows, worth, until)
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
        installation = self.installation
        work = max(support.relative_work for support in self.supports)
        work += installation.structure.search_cost.added_work
        if installation.unsteady:
            work += _SLOWER
        if installation.neighbours:
            work += _SLOWER
        return work

    @property
    def small(self) -> bool:
        """Whether the grid is small enough to try every design."""
        return bool(np.prod(self.space.counts, dtype=float) <= _SMALL_GRID / self.relative_work)

    @property
    def tabulated(self) -> bool:
        """Whether the search goes by a table, or by another estimate that may err either way."""
        installation = self.installation
        return (
            self.searched.supports != installation.supports
            or not {"settlement", "tilt"}.isdisjoint(self.names)
            or installation.unsteady
            or installation.structure.search_cost.estimated
        )

    def _batch(self, designs: Designs, exact: bool) -> Batch:
        if exact:
            return Batch(analysis_of(self.installation, designs))
        return Batch(analysis_of(self.searched, designs, self.shortcuts))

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
            batch = self._batch(self.space.designs(before.index), exact=True)
            self._judge(batch, self._record, np.array(rough), None, Stage.RUN_UP)
            self._exact.update(rough)
            if self.tabulated:
                # The table counts hidden resonances too, so its islands are not the solution's.
                self._record.island[rough] = before.island
            if self.tabulated and attempt > _PATIENCE:
                self._correct(before, self._record.scores[rough])
        return picked

    def _correct(self, estimated: Scored, exact: Array) -> None:
        """Where a table keeps passing designs that fail, its error is added to their island's.

        Each direct solution is slow, and many designs lie just inside the limit that it misjudges.
        """
        record = self.record
        missed = (exact > PASSING) & (estimated.scores <= PASSING)
        missed[:, : self.n_obj] = False
        errors = np.clip(exact - estimated.scores, *_CORRECTIONS) * missed
        rough = ~np.isin(np.arange(len(record)), list(self._exact))
        for island in np.unique(estimated.island[missed.any(axis=1)]):
            correction = score_of(np.exp(errors[estimated.island == island].max(axis=0)))
            rows = rough & (record.island == island)
            record.scores[rows] += correction
            if self.verifies:
                record.parts[rows, 0] += correction

    def _judge(
        self, batch: Batch, result: Scored, rows: Rows, worth: Worth | None, until: Stage
    ) -> None:
        """Writes the batch's scores into these `rows` of the `result`."""
        last = int(max(self.stages.max(), Stage.MODES))
        # Rules that only have a lower bound so far. They are judged in full at the last stage.
        bounded: list[int] = []
        for stage in range(min(until, last) + 1):
            early = stage < last
            columns = np.flatnonzero(self.stages == stage).tolist()
            keep = np.ones(len(rows), dtype=bool)
            for column in columns if early else bounded + columns:
                if column < self.n_obj:
                    value = self.objectives[column].value(batch.analysis)
                else:
                    rule = self.rules[column - self.n_obj]
                    bound = rule.lower_bound(batch.analysis, self.limits) if early else None
                    if bound:
                        bounded.append(column)
                    value = (bound or rule.judge(batch.analysis, self.limits)).worst
                    if rule.essential:
                        keep &= value <= PASS_MARK
                result.scores[rows, column] = score_of(value)
                self._also_judge(batch, result, rows, column, early)
            if stage == Stage.MODES:
                if batch.analysis.shortcuts:
                    self.tried += len(rows)
                # A group of piles is a different foundation with one row more or less.
                counts = result.index[rows][:, self._counted]
                result.island[rows] = fingerprints(np.hstack([self._island_marks(batch), counts]))
            if worth is not None and early:
                keep &= worth(rows, result.scores[rows], result.island[rows])
            if not keep.all():
                rows, batch = rows[keep], batch.take(keep)
                if not len(rows):
                    return
        result.complete[rows] = until >= last

    def _also_judge(
        self, batch: Batch, result: Scored, rows: Rows, column: int, early: bool
    ) -> None:
        """Where a subclass judges a score by a second model."""

    def _island_marks(self, batch: Batch) -> Rows:
        """(n, any): numbers that are the same for all the designs of one island."""
        return self._resonances_below(batch.analysis)

    def _resonances_below(self, analysis: Analysis) -> Rows:
        """(n, any): how many resonances lie below each order, in each scenario."""
        below = frequency_ratios(analysis, self.limits).mode_below.sum(axis=-1)
        return np.asarray(below.reshape(len(analysis.designs), -1))

    def _remember(self, new: Scored) -> None:
        start, end = len(self._rows), len(self._rows) + len(new)
        if end > len(self._record):
            spare = self._blank(np.zeros((end, self.n_var), dtype=np.intp))
            self._record = joined([self._record, spare])
        for field in fields(Scored):
            getattr(self._record, field.name)[start:end] = getattr(new, field.name)
        self._rows.update(zip(fingerprints(new.index).tolist(), range(start, end), strict=True))

    def repaired(self, index: Rows, allowance: Array | None = None) -> Rows:
        """On the grid, with each dimension raised to what the rules of shape ask, if it can be.

        `allowance` (designs or 1, scores) is the log of the utilisation that each rule may reach.
        """
        space = self.space
        index = np.clip(index, 0, self.top)
        designs = space.designs(index)
        if (column := space.column("thickness")) is not None:
            # With no extent, every thickness is the same design.
            index[~self.installation.structure.has_mat(designs), column] = 0
        for number, rule in enumerate(self.rules, start=self.n_obj):
            settable = [(check, space.column(name)) for check, name in enumerate(rule.sets)]
            if any(column is not None for _, column in settable):
                checks = rule.judge(analysis_of(self.installation, designs), self.limits)
                needed = checks.demand / PASS_MARK
                if allowance is not None:
                    needed = needed / np.exp(allowance[:, [number]] - PASSING)
                for check, column in settable:
                    if column is not None:
                        least = np.searchsorted(space.variables[column].choices, needed[:, check])
                        index[:, column] = np.clip(least, index[:, column], self.top[column])
                designs = space.designs(index)
        return index
