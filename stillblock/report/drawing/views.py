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

# In m: a cut lies this far off its line, so that it never runs along a face or a bar.
_ASIDE, _FAR = 1.3e-4, 1e4
_TITLE = 3.2


def _layer(kind: str) -> str:
    return kind.upper().replace(" ", "_")


def _stations(values: list[float]) -> list[float]:
    """Without those that are under a millimetre apart."""
    return [b for a, b in pairwise([-np.inf, *sorted(values)]) if b - a > 6e-4]


def _once(paths: list[Array]) -> list[Array]:
    return list({(path.round(4) + 0.0).tobytes(): path for path in paths}.values())


class Views:
    """`scale` is so many to one."""

    def __init__(self, result: Result, scale: int) -> None:
        self.result, self.k, self.installation = result, 1000 / scale, result.basis.installation
        self.solids = [solid for solid in solids(result) if solid.kind != "machine"]
        self.low = np.min(
            [np.minimum(s.low, np.add(s.low, (*s.lean, 0))) for s in self.solids], axis=0
        )
        self.high = np.max(
            [np.maximum(s.high, np.add(s.high, (*s.lean, 0))) for s in self.solids], axis=0
        )
        self.centres = np.array(
            [machine.baseplate_at[:2] for machine in self.installation.machines]
        )
        anchors = [machine.anchors for machine in self.installation.machines if machine.anchors]
        self.bolts = [
            (at, row)
            for own, row in zip(anchors, result.bolt_schedule, strict=True)
            for at in own.at
        ]
        telling = [*self.of("pit"), *self.of("pedestal"), *self.of("column")]
        self.cut = np.add(telling[0].low, telling[0].high)[:2] / 2 if telling else self.centres[0]

    def of(self, *kinds: str) -> list[Solid]:
        return [solid for solid in self.solids if solid.kind in kinds]

    def _length(self, on_paper: float) -> str:
        metres = on_paper / self.k
        return (
            f"{round(metres / INCH, 2):g}"
            if self.result.basis.units.system == "us"
            else f"{1000 * metres:.0f}"
        )

    def _chains(self, each: list[list[float]], axis: int, edge: float) -> list[Mark]:
        unlike = dict.fromkeys(tuple(np.round(_stations(chain), 9) * self.k) for chain in each)
        return dimensioning.chains(
            [c for c in unlike if len(c) > 1], axis, edge * self.k, self._length
        )

    def _setting_out(self, axis: int) -> list[list[float]]:
        """Bolts, boxes, supports and faces, each from the centre lines; then overall."""
        chains, centres = dimension_chains(self.result, axis), self.centres[:, axis].tolist()
        boxes = [
            end[axis] for solid in self.of("pit", "pedestal") for end in (solid.low, solid.high)
        ]
        frame = [
            shapely.get_coordinates([s.footprint for s in self.of(kind)])[:, axis].tolist()
            for kind in ("deck", "column")
        ]
        each = [[at[axis] for at, _ in self.bolts], boxes, *frame, *chains[:-1]]
        faces = [chains[-1]] * (len(chains) == 1 + any(s.bears for s in self.solids))
        return [*(chain + centres for chain in each + faces if chain), chains[-1]]

    def _centre_lines(self, axis: int, across: int) -> Iterator[Mark]:
        ends = (self.low[across] * self.k - 4, self.high[across] * self.k + 4)
        for at in _stations(self.centres[:, axis].tolist()):
            points = np.array([(at * self.k, end) for end in ends])
            yield line("CENTRE_LINES", points[:, ::-1] if across == 0 else points)

    def _titled(self, marks: list[Mark], title: str, axis: int) -> list[Mark]:
        middle = (self.low[axis] + self.high[axis]) / 2 * self.k
        return [*marks, text("TEXT", middle, bounds(marks)[0, 1] - 1.6 * ROW, title, _TITLE, True)]

    def _outlines(self, kinds: tuple[str, ...] = ()) -> list[Mark]:
        each = plan_outlines(self.result)
        return [
            line(_layer(s.kind), np.array(p) * self.k)
            for s, p in each
            if s.kind in kinds or not kinds
        ]

    def plan(self) -> list[Mark]:
        marks = [*self._outlines(), *self._centre_lines(0, 1), *self._centre_lines(1, 0)]
        marks += [
            Circle("BOLTS", np.array([at]) * self.k, max(row["diameter_m"] / 2 * self.k, 0.7))
            for at, row in self.bolts
        ]
        (x, y), (right, top) = self.cut * self.k, self.high[:2] * self.k + 6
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
            name: [path * self.k for path in _once(each)] for name, each in drawn.items() if each
        }
        marks: list[Mark] = [
            line("BARS", path) if len(path) > 1 else Circle("BARS", path, 0.25)
            for each in on_paper.values()
            for path in each
        ]
        left, right = self.low[axis] * self.k, self.high[axis] * self.k
        return marks + dimensioning.balloons(
            on_paper, left, right, self.high[up] * self.k + 1.5 * ROW
        )

    def bar_plan(self) -> list[Mark]:
        """One typical bar of each mark, and every upright bar and dowel."""
        every, drawn = self.result.schedule.bars, {}
        for number, bars in enumerate(every):
            paths = _once([_once_along(path[:, :2]) for path in bars.paths])
            typical = paths[int((number + 1) / (len(every) + 1) * len(paths))]
            drawn[bars.mark] = paths if len(typical) == 1 or bars.shape == "dowel" else [typical]
        marks = self._outlines((*CONCRETE, "pit")) + self._bars(drawn, 0, 1)
        return self._titled(marks, "PLAN OF BARS", 0)

    def _cut_through(self, solid: Solid, axis: int) -> BaseGeometry:
        ends = np.array([(-_FAR, self.cut[1 - axis] + _ASIDE), (_FAR, self.cut[1 - axis] + _ASIDE)])
        parts = shapely.get_parts(
            solid.footprint.intersection(shapely.LineString(ends[:, :: 1 - 2 * axis]))
        )
        spans = (part.bounds[axis::2] for part in parts if not part.is_empty)
        return shapely.union_all(
            [shapely.box(a, solid.low[2], b, solid.high[2]) for a, b in spans], grid_size=1e-6
        )

    def _concrete(self, axis: int) -> Iterator[Mark]:
        """What is poured together has one outline. In a retrofit the joint shows."""
        stands, pits = (
            self.installation.structure.stands,
            [self._cut_through(s, axis) for s in self.of("pit")],
        )
        old = shapely.union_all(
            [self._cut_through(s, axis) for s in self.of(*CONCRETE) if stands and s.kind != "mat"]
        )
        whole = shapely.union_all([self._cut_through(s, axis) for s in self.of(*CONCRETE)])
        for layer, shape in (
            ("OLD_MAT", old),
            ("MAT" if stands else "BLOCK", whole.difference(old)),
        ):
            for ring in shapely.get_rings(
                shapely.get_parts(shape.difference(shapely.union_all(pits)).simplify(0))
            ):
                yield line(layer, shapely.get_coordinates(ring) * self.k)
        for solid in self.of(*CONCRETE, "pit"):
            if self._cut_through(solid, axis).is_empty:
                yield line("BEYOND", np.array(elevation(solid, axis)) * self.k)

    def _in_section(self, bars: Bars, axis: int) -> list[Array]:
        """Bars that lie along the cut within half their spacing, and points where bars cross it."""
        found = []
        for path in bars.paths:
            off, seen = path[:, 1 - axis] - self.cut[1 - axis] - _ASIDE, path[:, [axis, 2]]
            if np.ptp(off) < 1e-6 and abs(off[0]) <= bars.mesh.spacing / 2:
                found.append(seen)
            for at in np.flatnonzero(off[:-1] * off[1:] < 0):
                found.append(
                    seen[[at]] + (seen[at + 1] - seen[at]) * off[at] / (off[at] - off[at + 1])
                )
        return found

    def _fixings(self, axis: int) -> Iterator[Mark]:
        """Bolts, baseplates and supports, wherever they stand."""
        for kind in dict.fromkeys(
            s.kind for s in self.solids if s.bears or s.kind in ("baseplate", "isolator")
        ):
            outlines = _once([np.array(elevation(solid, axis)) for solid in self.of(kind)])
            yield from (line(_layer(kind), each * self.k) for each in outlines)
        for at, row in self.bolts:
            under = [
                s.high[2] for s in self.of("pedestal") if s.footprint.contains(shapely.Point(at))
            ]
            x, top = at[axis] * self.k, max(under, default=0.0) * self.k
            foot, half = top - row["embedment_m"] * self.k, row["plate_m"] / 2 * self.k
            yield line("BOLTS", [(x, top + 3), (x, foot)])
            yield frame("BOLTS", x - half, foot - 0.3, x + half, foot)

    def _levels(self, axis: int) -> list[Mark]:
        known = self.installation.structure.grade(self.result.analysis.designs)
        us = self.result.basis.units.system == "us"
        grade, (left, right) = known or 0.0, (self.low[axis] * self.k, self.high[axis] * self.k)
        heights = [end[2] for solid in self.of(*CONCRETE, "pit") for end in (solid.low, solid.high)]
        named = {
            z * self.k: f"{round((z - grade) / (FOOT if us else 1), 3) + 0.0:+.3f}"
            + " grade" * (known is not None and abs(z - grade) < 1e-3)
            for z in _stations([*heights, grade])
        }
        ground = [
            line("GRADE", [(x, grade * self.k), (x + 3.5 * way, grade * self.k)])
            for x, way in ((left, -1), (right, 1))
        ]
        return [*dimensioning.levels(named, right + TEXT), *ground * (known is not None)]

    def section(self, axis: int) -> list[Mark]:
        marks = [
            *self._concrete(axis),
            *self._fixings(axis),
            *self._centre_lines(axis, 2),
            *self._levels(axis),
        ]
        marks += self._bars(
            {b.mark: self._in_section(b, axis) for b in self.result.schedule.bars}, axis, 2
        )
        marks += self._chains(dimension_chains(self.result, axis)[-1:], 0, self.low[2])
        marks += self._chains(dimension_chains(self.result, 2), 1, self.low[axis])
        return self._titled(marks, f"SECTION {'AB'[axis]}-{'AB'[axis]}", axis)


def _once_along(path: Array) -> Array:
    """Without the points that fall on the one before."""
    return path[np.append(True, np.abs(np.diff(path, axis=0)).max(axis=1) > 1e-9)]
