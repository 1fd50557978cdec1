"""A search for designs that pass the elastic model too.

A rigid body on the verification's own ground stands in for that model. Each design that is verified
corrects the stand-in, and the search goes on nearby.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import UNBOUNDED, Stage
from stillblock.constraints.verification import elastic_analysis, too_large, too_thin
from stillblock.models.analysis.interface import Analysis
from stillblock.models.analysis.table import analysis_of
from stillblock.models.arrays import Array, Rows, take
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.space import Space
from stillblock.models.supports.support import Support
from stillblock.optimise.corrections import Corrections, credible, features_of
from stillblock.optimise.goals import best, best_of, goal, ranked
from stillblock.optimise.islands import QUICK, explore, leading_islands, refine
from stillblock.optimise.objectives import Objective
from stillblock.optimise.polish import polish
from stillblock.optimise.problem import Batch, FoundationProblem, for_search
from stillblock.optimise.progress import Progress, quietly
from stillblock.optimise.scores import PASSING, Scored, score_of

# A rule that is used less than this is taken as at it, so that small values teach nothing.
_FLOOR = float(np.log(0.6))
# Until a design passes, a rule that failed is aimed at with a margin, which doubles each time.
_FIRST_MARGIN, _MOST_MARGIN = 0.001, 0.15
# No design is verified for less saving than this share.
_WORTH = 0.004
# A score that proves to be off by this much has the whole grid searched again.
_SURPRISE = 0.05
_MOST_EXPLORATIONS = 2
# A design that is expected to fail by more than this is not worth verifying.
_HOPELESS = 0.25


class VerifiedProblem(FoundationProblem):
    """A rule's score is the greater of the named methods' and the elastic model's. That is an
    estimate until the design is verified. `allowed` is how many more may be.
    """

    verifies = True

    def __init__(
        self,
        installation: Installation,
        limits: Limits,
        space: Space,
        objectives: Sequence[Objective],
    ) -> None:
        super().__init__(installation, limits, space, objectives)
        self.stand_in = replace(
            self.searched, supports=for_search(installation.as_verified, limits, space).supports
        )
        self.corrections = Corrections()
        self.allowed = 4
        # The rows of the record that have been verified.
        self.verified: list[int] = []
        # The columns of the rules that depend on motion, which the verification judges again.
        self._moving = (self.stages >= Stage.MODES) & (np.arange(len(self.names)) >= self.n_obj)
        self._margins = np.zeros(len(self.names))

    @property
    def tabulated(self) -> bool:
        return True

    @property
    def supports(self) -> tuple[Support, ...]:
        return self.searched.supports + self.stand_in.supports

    @property
    def _on_other_ground(self) -> bool:
        """If not, the named methods are their own stand-in during the search."""
        return self.stand_in.supports != self.searched.supports

    def _batch(self, designs: Designs, exact: bool) -> Batch:
        batch = super()._batch(designs, exact)
        if exact or self._on_other_ground:
            batch.stand_in = analysis_of(self.stand_in, designs, self.shortcuts)
        return batch

    def _stand_in_of(self, batch: Batch) -> Analysis | None:
        """It has the same body as the named methods, which is worked out only once."""
        if batch.stand_in is not None:
            batch.stand_in.results.body = batch.analysis.body
        return batch.stand_in

    def _expected(self, designs: Designs) -> Array:
        """(n, scores): how far the elastic model is expected to exceed the stand-in, in the log."""
        learnt = self.corrections.expected(features_of(self.installation.structure, designs))
        return np.asarray((learnt + self._margins) * self._moving)

    def _also_judge(
        self, batch: Batch, result: Scored, rows: Rows, column: int, early: bool
    ) -> None:
        named = stand_in = result.scores[rows, column]
        if self._moving[column]:
            if (analysis := self._stand_in_of(batch)) is not None:
                rule = self.rules[column - self.n_obj]
                bound = rule.lower_bound(analysis, self.limits) if early else None
                stand_in = score_of((bound or rule.judge(analysis, self.limits)).worst)
            if batch.expected is None:
                batch.expected = self._expected(batch.analysis.designs)
            stand_in = np.maximum(stand_in, _FLOOR)
            result.scores[rows, column] = np.maximum(named, stand_in + batch.expected[:, column])
        result.parts[rows, 0, column] = named
        result.parts[rows, 1, column] = stand_in

    def _island_marks(self, batch: Batch) -> Rows:
        marks = super()._island_marks(batch)
        stand_in = self._stand_in_of(batch)
        if stand_in is None or not self._on_other_ground:
            return marks
        return np.hstack([marks, self._resonances_below(stand_in)])

    @property
    def verified_record(self) -> Scored:
        return take(self.record, np.array(sorted(self.verified), dtype=np.intp))

    def verify(self, picked: Scored) -> None:
        """Those that are not verified yet, as far as is allowed. Every estimate is then renewed."""
        record = self.record
        unverified = [row for row in self.rows_of(picked) if row not in self.verified]
        for row in unverified[: self.allowed]:
            design = self.space.designs(record.index[[row]])
            named, stand_in = record.parts[row]
            elastic = self._elastic(design)
            record.scores[row] = np.where(self._moving, np.maximum(named, elastic), named)
            fails = self._moving & (elastic > PASSING)
            features = features_of(self.installation.structure, design)[0]
            ratios = credible(np.maximum(elastic, _FLOOR) - stand_in, features)
            self.corrections.learn(features, ratios * self._moving)
            wider = np.clip(2 * self._margins, _FIRST_MARGIN, _MOST_MARGIN)
            if fails.any():
                self._margins = np.where(fails, wider, self._margins)
            else:
                self._margins = np.zeros_like(self._margins)
            self.verified.append(row)
            self.allowed -= 1
        rest = np.setdiff1d(np.arange(len(record)), self.verified)
        named, stand_in = record.parts[rest].transpose(1, 0, 2)
        record.scores[rest] = np.maximum(
            named, stand_in + self._expected(self.space.designs(record.index[rest]))
        )

    def _elastic(self, design: Designs) -> Array:
        """The log of each utilisation."""
        analysis = elastic_analysis(self.installation, self.limits, design)
        used = np.zeros(len(self.names))
        no_mesh = too_thin(self.installation, design) or too_large(self.installation, design)
        beyond = no_mesh or not analysis.stable[0]
        for column in np.flatnonzero(self._moving):
            rule = self.rules[column - self.n_obj]
            used[column] = UNBOUNDED if beyond else rule.judge(analysis, self.limits).worst[0]
        return score_of(used)

    def confirmed(self, select: Callable[[Scored], Scored]) -> Scored:
        """Once no more may be verified, it picks among those that were."""
        while self.allowed:
            picked = self.confirmed_if_rigid(select)
            if set(self.rows_of(picked)) <= set(self.verified):
                return picked
            self.verify(picked)
        return select(self.verified_record)

    def settle(self, random: np.random.Generator, most: int, progress: Progress = quietly) -> None:
        """Verify the least design, search again nearby, and so on until the least is verified.

        It verifies up to `most` designs, and twice as many while none has passed.
        """
        aim = goal(self)
        spare = self.allowed
        start = len(self.verified)
        explored = 0
        while (count := len(self.verified) - start) < 2 * most:
            progress("Verifying with elastic concrete", min(count / most, 1.0))
            leader = self.confirmed_if_rigid(lambda record: best_of(record, aim) or self._hopeful())
            held = best(self.verified_record, aim)
            if not len(leader):
                break
            if held and (count >= most or held.scores[0, 0] - leader.scores[0, 0] < _WORTH):
                break
            self.allowed = 1
            self.verify(leader)
            verified = np.maximum(self.record.scores[self.rows_of(leader)], _FLOOR)
            surprise = np.abs(verified - np.maximum(leader.scores, _FLOOR)).max()
            if self.small:
                continue
            misled = surprise > _SURPRISE or not best(self.record, aim)
            if misled and explored < _MOST_EXPLORATIONS:
                # Another island may win now.
                explore(self, aim, random, QUICK)
                explored += 1
            else:
                islands = leading_islands(self.record, aim, 30.0).island[:2].tolist()
                refine(self, [aim.within(island) for island in islands], random, 10, 20)
                polish(self, aim, 150, random)
        self.allowed = spare

    def _hopeful(self) -> Scored:
        """Of the designs that only the corrections fail, the nearest miss, if it is near."""
        record = self.record
        unverified = ~np.isin(np.arange(len(record)), self.verified)
        hopeful = self.passing(record.parts.max(axis=1)) & unverified
        nearest = take(ranked(take(record, hopeful), goal(self)), slice(1))
        return take(nearest, nearest.scores[:, self.n_obj :].max(axis=1) < _HOPELESS)
