"""The plans that a base may have, each with its way of being solved."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from stillblock.models.arrays import Array, Complex, Rows
from stillblock.models.ground.green import Surface
from stillblock.models.structures.plan import Base
from stillblock.models.supports.layered import disc
from stillblock.models.supports.layered.galerkin import Contact, Partition
from stillblock.models.supports.layered.tractions import Quadrature
from stillblock.models.supports.terms import COLUMNS, ROWS, SYMMETRIC

# Edges closer than this share of a side count as one.
_SAME_EDGE = 0.004
# Beyond this many unknowns, the parts of an outline get fewer shapes of traction each.
_MOST_UNKNOWNS = 900
# A top layer is thin if it is under this share of the base's longer side.
_THIN = 0.02
# The numbers of panels that a quadrature may have. Few are offered, so that bases share them.
_PANELS = (3, 4, 6, 8, 12, 16, 24, 32)


@dataclass(frozen=True)
class Footprint:
    """A base's plan, and how finely it is solved.

    It is a "rectangle" with its two sides as `sizes`, a "disc" with its diameter, or an "outline"
    of a fixed size, whose `breaks`, `filled` and `centroid` are as in `Partition`. A `rough` one is
    solved on a coarser mesh, for a table. `refined` is for studies of convergence: each step adds
    two shapes of traction each way, and halves the panels.
    """

    kind: str
    sizes: tuple[float, ...]
    rough: bool = False
    breaks: tuple[tuple[float, ...], tuple[float, ...]] = ((0.0, 1.0), (0.0, 1.0))
    filled: tuple[tuple[int, int], ...] = ((0, 0),)
    centroid: tuple[float, ...] = (0.5, 0.5)
    refined: int = 0

    @property
    def free_sizes(self) -> int:
        """How many of its sizes differ from one design to the next."""
        return {"rectangle": 2, "disc": 1, "outline": 0}[self.kind]

    @property
    def terms(self) -> int:
        return len(ROWS if self.kind == "outline" else SYMMETRIC)

    @property
    def most_waves(self) -> int:
        """The most wavelengths across it that are solved for."""
        return 12 if self.rough else _PANELS[-1]

    def solved(self, surface: Surface) -> Complex:
        """The impedance of the rigid base about its centroid, (frequencies, terms)."""
        if self.kind == "disc":
            terms = 12 + math.ceil(self._waves(surface)[0]) + self.refined
            impedance = disc.impedance(surface, self.sizes[0] / 2, terms)
        else:
            impedance = self.contact(surface).rigid(surface)
        return impedance[:, ROWS[: self.terms], COLUMNS[: self.terms]]

    def contact(self, surface: Surface, fewest: tuple[int, int] = (0, 0)) -> Contact:
        """Its contact with the ground, with at least the `fewest` shapes along x and y."""
        waves = self._waves(surface)
        x, y = (self._quadrature(count) for count in waves)
        shapes = np.maximum(self._shapes(surface, waves.max()), fewest)
        return Contact(self._partition(shapes), np.array(self.sizes), (x, y))

    def _waves(self, surface: Surface) -> Array:
        """How many of the shortest wavelengths lie along each of its sizes."""
        return np.array(self.sizes) / surface.strata.shortest_wave(max(surface.omegas[-1], 1e-6))

    def _shapes(self, surface: Surface, waves: float) -> int:
        """Short waves need more shapes of traction each way, and so does a thin top layer."""
        if self.rough:
            return 8
        thin = surface.strata.layers[0].thickness < _THIN * max(self.sizes)
        if thin or waves > 8:
            shapes = 14
        elif waves > 4:
            shapes = 12
        else:
            shapes = 10
        return shapes + 2 * self.refined

    def _quadrature(self, waves: float) -> Quadrature:
        panels = min(count for count in _PANELS if count >= min(waves, _PANELS[-1]))
        if self.rough:
            return Quadrature(panels, 1e-3, 5)
        return Quadrature(max(panels, 4) * 2**self.refined, 1e-4, 5 + self.refined)

    def _partition(self, shapes: Rows) -> Partition:
        """With this many shapes along x and y, or fewer if there would be too many unknowns."""
        for share in np.linspace(1, 0, 20, endpoint=False):
            x, y = map(_shapes_by_part, self.breaks, (share * shapes).tolist())
            unknowns = 3 * sum(x[i] * y[j] for i, j in self.filled)
            if len(self.filled) == 1 or unknowns <= _MOST_UNKNOWNS * 2**self.refined:
                break
        return Partition(self.breaks, (x, y), self.filled, self.centroid)


def _shapes_by_part(cuts: tuple[float, ...], most: float) -> tuple[int, ...]:
    """How many shapes each part of a side gets: `most` times the root of its share of the side."""
    fewest = 4 if most > 5 else 3
    return tuple(max(round(most * math.sqrt(end - start)), fewest) for start, end in pairwise(cuts))


def footprint_of(base: Base) -> tuple[Footprint, Array]:
    """The footprint that a batch of bases share, and the sizes (n, free sizes) that differ."""
    if not isinstance(base.shape, str):
        return outline_footprint(base.shape), np.empty((len(base.a), 0))
    shared = Footprint(base.shape, ())
    return shared, np.column_stack([base.a, base.b])[:, : shared.free_sizes]


@lru_cache(maxsize=16)
def outline_footprint(outline: shapely.Polygon) -> Footprint:
    """The footprint of an outline whose edges run along x and y."""
    corner, far = np.reshape(outline.bounds, (2, 2))
    unit = shapely.transform(outline, lambda places: (places - corner) / (far - corner))
    x, y = map(_cuts, shapely.get_coordinates(unit).T)
    filled = tuple(
        (i, j)
        for i, j in np.ndindex(len(x) - 1, len(y) - 1)
        if shapely.contains_xy(unit, (x[i] + x[i + 1]) / 2, (y[j] + y[j + 1]) / 2)
    )
    sizes = tuple((far - corner).round(9).tolist())
    centroid = tuple(shapely.get_coordinates(unit.centroid)[0].round(9).tolist())
    return Footprint("outline", sizes, breaks=(x, y), filled=filled, centroid=centroid)


def _cuts(places: Array) -> tuple[float, ...]:
    kept = [0.0]
    for place in np.unique(places.round(9)).tolist():
        if kept[-1] + _SAME_EDGE < place < 1 - _SAME_EDGE:
            kept.append(place)
    return (*kept, 1.0)
