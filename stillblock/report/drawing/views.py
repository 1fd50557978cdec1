"""The plans and the sections of a design, each about the project's own origin."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from stillblock.concrete.reinforcing.bars import Bars
from stillblock.models.arrays import Array
from stillblock.models.structures.solids import Solid
from stillblock.project.units.display import FOOT, INCH
from stillblock.report.drawing import dimensioning
from stillblock.report.drawing.marks import ROW, TEXT, Circle, Mark, bounds, frame, line, text
from stillblock.report.solids import CONCRETE, dimension_chains, elevation, plan_outlines, solids
from stillblock.studies.results.result import Result

# A cut lies this far off its line, in m, so that it never runs along a face or a bar.
_CUT_OFFSET = 1.3e-4
# Further than any foundation reaches, in m.
_FAR = 1e4
_TITLE = 3.2


def _layer(kind: str) -> str:
    return kind.upper().replace(" ", "_")


def _stations(values: list[float]) -> list[float]:
    """Without those that are under a millimetre apart."""
    return [
        value for before, value in pairwise([-np.inf, *sorted(values)]) if value - before > 6e-4
    ]


def _distinct(paths: list[Array]) -> list[Array]:
    return list({(path.round(4) + 0.0).tobytes(): path for path in paths}.values())


class DrawingViews:
    """Each view as marks on the paper, at a scale of 1 to `scale`."""

    def __init__(self, result: Result, scale: int) -> None:
        self.result = result
        self.installation = result.basis.installation
        self.mm_per_m = 1000 / scale
        self.solids = [solid for solid in solids(result) if solid.kind != "machine"]
        self.low = np.min(
            [np.minimum(solid.low, np.add(solid.low, (*solid.lean, 0))) for solid in self.solids],
            axis=0,
        )
        self.high = np.max(
            [np.maximum(solid.high, np.add(solid.high, (*solid.lean, 0))) for solid in self.solids],
            axis=0,
        )
        self.centres = np.array(
            [machine.baseplate_at[:2] for machine in self.installation.machines]
        )
        anchors = [machine.anchors for machine in self.installation.machines if machine.anchors]
        self.bolts = [
            (at, row)
            for of_machine, row in zip(anchors, result.bolt_schedule, strict=True)
            for at in of_machine.at
        ]
        # The sections go through the first pit, pedestal or column, or else the first baseplate.
        features = [*self.of("pit"), *self.of("pedestal"), *self.of("column")]
        self.cut = (
            np.add(features[0].low, features[0].high)[:2] / 2 if features else self.centres[0]
        )

    def of(self, *kinds: str) -> list[Solid]:
        return [solid for solid in self.solids if solid.kind in kinds]

    def _length(self, on_paper: float) -> str:
        metres = on_paper / self.mm_per_m
        return (
            f"{round(metres / INCH, 2):g}"
            if self.result.basis.units.system == "us"
            else f"{1000 * metres:.0f}"
        )

    def _chains(self, chains: list[list[float]], axis: int, edge: float) -> list[Mark]:
        distinct = dict.fromkeys(
            tuple(np.round(_stations(chain), 9) * self.mm_per_m) for chain in chains
        )
        return dimensioning.chains(
            [stations for stations in distinct if len(stations) > 1],
            axis,
            edge * self.mm_per_m,
            self._length,
        )

    def _setting_out(self, axis: int) -> list[list[float]]:
        """Bolts, boxes, supports and faces, each from the centre lines; then overall."""
        chains = dimension_chains(self.result, axis)
        centres = self.centres[:, axis].tolist()
        boxes = [
            end[axis] for solid in self.of("pit", "pedestal") for end in (solid.low, solid.high)
        ]
        frame = [
            shapely.get_coordinates([solid.footprint for solid in self.of(kind)])[:, axis].tolist()
            for kind in ("deck", "column")
        ]
        partial = [[at[axis] for at, _ in self.bolts], boxes, *frame, *chains[:-1]]
        # A plain block has no chain of faces, so its overall length is split at the centre lines.
        chains_of_a_plain_block = 2 if any(solid.bears for solid in self.solids) else 1
        if len(chains) == chains_of_a_plain_block:
            partial.append(chains[-1])
        return [*(chain + centres for chain in partial if chain), chains[-1]]

    def _centre_lines(self, axis: int, across: int) -> Iterator[Mark]:
        ends = (self.low[across] * self.mm_per_m - 4, self.high[across] * self.mm_per_m + 4)
        for at in _stations(self.centres[:, axis].tolist()):
            points = np.array([(at * self.mm_per_m, end) for end in ends])
            yield line("CENTRE_LINES", points[:, ::-1] if across == 0 else points)

    def _titled(self, marks: list[Mark], title: str, axis: int) -> list[Mark]:
        middle = (self.low[axis] + self.high[axis]) / 2 * self.mm_per_m
        return [*marks, text("TEXT", middle, bounds(marks)[0, 1] - 1.6 * ROW, title, _TITLE, True)]

    def _outlines(self, kinds: tuple[str, ...] = ()) -> list[Mark]:
        outlines = plan_outlines(self.result)
        return [
            line(_layer(solid.kind), np.array(points) * self.mm_per_m)
            for solid, points in outlines
            if solid.kind in kinds or not kinds
        ]

    def plan(self) -> list[Mark]:
        marks = [*self._outlines(), *self._centre_lines(0, 1), *self._centre_lines(1, 0)]
        marks += [
            Circle(
                "BOLTS",
                np.array([at]) * self.mm_per_m,
                max(row["diameter_m"] / 2 * self.mm_per_m, 0.7),
            )
            for at, row in self.bolts
        ]
        x, y = self.cut * self.mm_per_m
        right, top = self.high[:2] * self.mm_per_m + 6
        marks += [
            line(
                "SECTION_MARKS",
                [(right, y), (right + 6, y), (right + 6, y + 4), (right + 5, y + 2)],
            ),
            text("SECTION_MARKS", right + 7.5, y, "A", _TITLE),
            line("SECTION_MARKS", [(x, top), (x, top + 6), (x - 4, top + 6), (x - 2, top + 5)]),
            text("SECTION_MARKS", x + 1.5, top + 3, "B", _TITLE),
        ]
        for axis in (0, 1):
            marks += self._chains(self._setting_out(axis), axis, self.low[1 - axis])
        return self._titled(marks, "PLAN", 0)

    def _bars(self, drawn: dict[str, list[Array]], axis: int, up: int) -> list[Mark]:
        on_paper = {
            name: [path * self.mm_per_m for path in _distinct(paths)]
            for name, paths in drawn.items()
            if paths
        }
        marks: list[Mark] = [
            line("BARS", path) if len(path) > 1 else Circle("BARS", path, 0.25)
            for paths in on_paper.values()
            for path in paths
        ]
        left, right = self.low[axis] * self.mm_per_m, self.high[axis] * self.mm_per_m
        return marks + dimensioning.balloons(
            on_paper, left, right, self.high[up] * self.mm_per_m + 1.5 * ROW
        )

    def bar_plan(self) -> list[Mark]:
        """One typical bar of each mark, and every upright bar and dowel."""
        schedule = self.result.schedule.bars
        drawn = {}
        for number, bars in enumerate(schedule):
            paths = _distinct([_without_repeats(path[:, :2]) for path in bars.paths])
            typical = paths[int((number + 1) / (len(schedule) + 1) * len(paths))]
            drawn[bars.mark] = paths if len(typical) == 1 or bars.shape == "dowel" else [typical]
        marks = self._outlines((*CONCRETE, "pit")) + self._bars(drawn, 0, 1)
        return self._titled(marks, "PLAN OF BARS", 0)

    def _cut_through(self, solid: Solid, axis: int) -> BaseGeometry:
        ends = np.array(
            [(-_FAR, self.cut[1 - axis] + _CUT_OFFSET), (_FAR, self.cut[1 - axis] + _CUT_OFFSET)]
        )
        parts = shapely.get_parts(
            solid.footprint.intersection(shapely.LineString(ends[:, :: 1 - 2 * axis]))
        )
        spans = (part.bounds[axis::2] for part in parts if not part.is_empty)
        return shapely.union_all(
            [shapely.box(start, solid.low[2], end, solid.high[2]) for start, end in spans],
            grid_size=1e-6,
        )

    def _concrete(self, axis: int) -> Iterator[Mark]:
        """What is poured together has one outline. In a retrofit the joint shows."""
        stands = self.installation.structure.stands
        pits = [self._cut_through(solid, axis) for solid in self.of("pit")]
        old = shapely.union_all(
            [
                self._cut_through(solid, axis)
                for solid in self.of(*CONCRETE)
                if stands and solid.kind != "mat"
            ]
        )
        whole = shapely.union_all([self._cut_through(solid, axis) for solid in self.of(*CONCRETE)])
        for layer, shape in (
            ("OLD_MAT", old),
            ("MAT" if stands else "BLOCK", whole.difference(old)),
        ):
            for ring in shapely.get_rings(
                shapely.get_parts(shape.difference(shapely.union_all(pits)).simplify(0))
            ):
                yield line(layer, shapely.get_coordinates(ring) * self.mm_per_m)
        for solid in self.of(*CONCRETE, "pit"):
            if self._cut_through(solid, axis).is_empty:
                yield line("BEYOND", np.array(elevation(solid, axis)) * self.mm_per_m)

    def _in_section(self, bars: Bars, axis: int) -> list[Array]:
        """Bars that lie along the cut within half their spacing, and points where bars cross it."""
        drawn = []
        for path in bars.paths:
            from_cut = path[:, 1 - axis] - self.cut[1 - axis] - _CUT_OFFSET
            projected = path[:, [axis, 2]]
            if np.ptp(from_cut) < 1e-6 and abs(from_cut[0]) <= bars.mesh.spacing / 2:
                drawn.append(projected)
            for at in np.flatnonzero(from_cut[:-1] * from_cut[1:] < 0):
                drawn.append(
                    projected[[at]]
                    + (projected[at + 1] - projected[at])
                    * from_cut[at]
                    / (from_cut[at] - from_cut[at + 1])
                )
        return drawn

    def _fixings(self, axis: int) -> Iterator[Mark]:
        """Bolts, baseplates and supports, wherever they stand."""
        for kind in dict.fromkeys(
            solid.kind
            for solid in self.solids
            if solid.bears or solid.kind in ("baseplate", "isolator")
        ):
            outlines = _distinct([np.array(elevation(solid, axis)) for solid in self.of(kind)])
            yield from (line(_layer(kind), outline * self.mm_per_m) for outline in outlines)
        for at, row in self.bolts:
            under = [
                solid.high[2]
                for solid in self.of("pedestal")
                if solid.footprint.contains(shapely.Point(at))
            ]
            x = at[axis] * self.mm_per_m
            top = max(under, default=0.0) * self.mm_per_m
            foot = top - row["embedment_m"] * self.mm_per_m
            half = row["plate_m"] / 2 * self.mm_per_m
            yield line("BOLTS", [(x, top + 3), (x, foot)])
            yield frame("BOLTS", x - half, foot - 0.3, x + half, foot)

    def _levels(self, axis: int) -> list[Mark]:
        stated_grade = self.installation.structure.grade(self.result.analysis.designs)
        us = self.result.basis.units.system == "us"
        grade = stated_grade or 0.0
        left, right = self.low[axis] * self.mm_per_m, self.high[axis] * self.mm_per_m
        heights = [end[2] for solid in self.of(*CONCRETE, "pit") for end in (solid.low, solid.high)]
        labels = {}
        for z in _stations([*heights, grade]):
            label = f"{round((z - grade) / (FOOT if us else 1), 3) + 0.0:+.3f}"
            is_grade = stated_grade is not None and abs(z - grade) < 1e-3
            labels[z * self.mm_per_m] = f"{label} grade" if is_grade else label
        marks = dimensioning.levels(labels, right + TEXT)
        if stated_grade is not None:
            y = grade * self.mm_per_m
            marks += [
                line("GRADE", [(left, y), (left - 3.5, y)]),
                line("GRADE", [(right, y), (right + 3.5, y)]),
            ]
        return marks

    def section(self, axis: int) -> list[Mark]:
        marks = [
            *self._concrete(axis),
            *self._fixings(axis),
            *self._centre_lines(axis, 2),
            *self._levels(axis),
        ]
        marks += self._bars(
            {bars.mark: self._in_section(bars, axis) for bars in self.result.schedule.bars}, axis, 2
        )
        marks += self._chains(dimension_chains(self.result, axis)[-1:], 0, self.low[2])
        marks += self._chains(dimension_chains(self.result, 2), 1, self.low[axis])
        return self._titled(marks, f"SECTION {'AB'[axis]}-{'AB'[axis]}", axis)


def _without_repeats(path: Array) -> Array:
    """Without the points that fall on the one before."""
    return path[np.append(True, np.abs(np.diff(path, axis=0)).max(axis=1) > 1e-9)]
