"""A search for designs that pass the elastic model too.

A rigid body on the verification's own ground stands in for that model. Each design that is verified
corrects the stand-in, and the search goes on nearby.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from stillblock.constraints.limits import Limits
from stillblock.constraints.rule import UNBOUNDED, Stage
from stillblock.constraints.verification import elastic_analysis, too_large
from stillblock.models.analysis.frame import FrameAnalysis, analysis_of
from stillblock.models.analysis.rigid import Analysis
from stillblock.models.arrays import Array, Mask, Rows, take
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import Designs
from stillblock.models.structures.space import Space
from stillblock.models.supports.support import Support
from stillblock.optimise.corrections import Corrections, credible, features_of
from stillblock.optimise.goals import best, best_of, goal, ranked
from stillblock.optimise.islands import QUICK, explore, leading_islands, refine
from stillblock.optimise.objectives import Objective
from stillblock.optimise.polish import polish
from stillblock.optimise.problem import FoundationProblem, for_search
from stillblock.optimise.progress import Progress, quietly
from stillblock.optimise.scores import PASSING, Scored, score_of

# A rule that is used less than this is taken as at it, so that small values teach nothing.
_FLOOR = float(np.log(0.6))
# Until a design passes, a rule that failed is aimed at with a margin, which doubles each time.
_FIRST_MARGIN, _MOST_MARGIN = 0.001, 0.15
# No design is verified for less saving than this share.
_WORTH = 0.004
# A score that proves to be off by this much has the whole grid searched again, so many times.
_SURPRISE, _EXPLORED = 0.05, 2
# A design that is expected to fail by more than this is not worth verifying.
_HOPELESS = 0.25


class _Paired(Analysis):
    """The named methods, with the stand-in beside them. They may be one and the same."""

    stand_in: Analysis | None = None
    expected: Array | None = None

    def take(self, rows: Rows | Mask) -> "_Paired":
        part = _Paired.__new__(type(self))
        vars(part).update(vars(super().take(rows)))
        part.stand_in = self.stand_in and self.stand_in.take(rows)
        part.expected = take(self.expected, rows)
        return part


class _PairedFrames(_Paired, FrameAnalysis):
    pass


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
        self.corrections, self.allowed, self.verified = Corrections(), 4, list[int]()
        self._moving = (self.stages >= Stage.MODES) & (np.arange(len(self.names)) >= self.n_obj)
        self._margins = np.zeros(len(self.names))

    @property
    def tabulated(self) -> bool:
        return True

    @property
    def supports(self) -> tuple[Support, ...]:
        return self.searched.supports + self.stand_in.supports

    def _analysis(self, designs: Designs, exact: bool) -> Analysis:
        kind = _PairedFrames if self.installation.structure.frame else _Paired
        own = (
            kind(self.installation, designs)
            if exact
            else kind(self.searched, designs, self.shortcuts)
        )
        if exact or self.stand_in.supports != self.searched.supports:
            own.stand_in = analysis_of(self.stand_in, designs, self.shortcuts)
        return own

    def _expected(self, designs: Designs) -> Array:
        found = self.corrections.expected(features_of(self.installation.structure, designs))
        return np.asarray((found + self._margins) * self._moving)

    def _also_judge(
        self, analysis: Analysis, result: Scored, rows: Rows, column: int, early: bool
    ) -> None:
        assert isinstance(analysis, _Paired)
        own = stand_in = result.scores[rows, column]
        if self._moving[column]:
            if (other := analysis.stand_in) is not None:
                rule, other.__dict__["body"] = self.rules[column - self.n_obj], analysis.body
                bound = rule.lower_bound(other, self.limits) if early else None
                stand_in = score_of((bound or rule.judge(other, self.limits)).worst)
            if analysis.expected is None:
                analysis.expected = self._expected(analysis.designs)
            stand_in = np.maximum(stand_in, _FLOOR)
            result.scores[rows, column] = np.maximum(own, stand_in + analysis.expected[:, column])
        result.parts[rows, 0, column], result.parts[rows, 1, column] = own, stand_in

    def _below(self, analysis: Analysis) -> Rows:
        assert isinstance(analysis, _Paired)
        own = super()._below(analysis)
        if analysis.stand_in is None or self.stand_in.supports == self.searched.supports:
            return own
        analysis.stand_in.__dict__["body"] = analysis.body
        return np.hstack([own, super()._below(analysis.stand_in)])

    @property
    def verified_record(self) -> Scored:
        return take(self.record, np.array(sorted(self.verified), dtype=np.intp))

    def verify(self, picked: Scored) -> None:
        """Those that are not verified yet, as far as is allowed. Every estimate is then renewed."""
        record = self.record
        for row in [row for row in self.rows_of(picked) if row not in self.verified][
            : self.allowed
        ]:
            design = self.space.designs(record.index[[row]])
            own, stand_in = record.parts[row]
            elastic = self._elastic(design)
            record.scores[row] = np.where(self._moving, np.maximum(own, elastic), own)
            fails = self._moving & (elastic > PASSING)
            features = features_of(self.installation.structure, design)[0]
            ratios = credible(np.maximum(elastic, _FLOOR) - stand_in, features)
            self.corrections.learn(features, ratios * self._moving)
            wider = np.clip(2 * self._margins, _FIRST_MARGIN, _MOST_MARGIN)
            self._margins = np.where(fails, wider, self._margins * fails.any())
            self.verified.append(row)
            self.allowed -= 1
        rest = np.setdiff1d(np.arange(len(record)), self.verified)
        own, stand_in = record.parts[rest].transpose(1, 0, 2)
        record.scores[rest] = np.maximum(
            own, stand_in + self._expected(self.space.designs(record.index[rest]))
        )

    def _elastic(self, design: Designs) -> Array:
        """The log of each utilisation."""
        analysis, used = (
            elastic_analysis(self.installation, self.limits, design),
            np.zeros(len(self.names)),
        )
        beyond = too_large(self.installation, design) or not analysis.stable[0]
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
        one, spare, start, explored = goal(self), self.allowed, len(self.verified), 0
        while (count := len(self.verified) - start) < 2 * most:
            progress("Verifying with elastic concrete", min(count / most, 1.0))
            leader = self.confirmed_if_rigid(lambda record: best_of(record, one) or self._hopeful())
            held = best(self.verified_record, one)
            if not len(leader) or (
                held and (count >= most or held.scores[0, 0] - leader.scores[0, 0] < _WORTH)
            ):
                break
            self.allowed = 1
            self.verify(leader)
            surprise = np.abs(
                np.maximum(self.record.scores[self.rows_of(leader)], _FLOOR)
                - np.maximum(leader.scores, _FLOOR)
            ).max()
            if self.small:
                continue
            if (surprise > _SURPRISE or not best(self.record, one)) and explored < _EXPLORED:
                # Another island may win now.
                explore(self, one, random, QUICK)
                explored += 1
            else:
                islands = leading_islands(self.record, one, 30.0).island[:2].tolist()
                refine(self, [one.within(island) for island in islands], random, 10, 20)
                polish(self, one, 150, random)
        self.allowed = spare

    def _hopeful(self) -> Scored:
        """Of the designs that only the corrections fail, the nearest miss, if it is near."""
        record = self.record
        open_ = self.passing(record.parts.max(axis=1)) & ~np.isin(
            np.arange(len(record)), self.verified
        )
        nearest = take(ranked(take(record, open_), goal(self)), slice(1))
        return take(nearest, nearest.scores[:, self.n_obj :].max(axis=1) < _HOPELESS)
