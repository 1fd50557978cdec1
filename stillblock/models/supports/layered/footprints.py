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
from stillblock.models.supports.layered.galerkin import Contact, Layout
from stillblock.models.supports.layered.tractions import Quadrature
from stillblock.models.supports.terms import COLUMNS, ROWS, SYMMETRIC

# Edges closer than this share of a side count as one.
_SAME_EDGE = 0.004
# Beyond this many unknowns, the parts of an outline get fewer shapes of traction each.
_MOST_UNKNOWNS = 900
_THIN = 0.02
_PANELS = (3, 4, 6, 8, 12, 16, 24, 32)


@dataclass(frozen=True)
class Footprint:
    """A "rectangle" with its two sides as `sizes`, a "disc" with its diameter, or an "outline" of a
    fixed size. A `rough` one is solved on a coarser mesh, for a table. `refined` is for studies of
    convergence: each step adds two shapes of traction each way, and halves the panels.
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
        """(frequencies, terms), about the centroid."""
        if self.kind == "disc":
            terms = 12 + math.ceil(self._waves(surface)[0]) + self.refined
            found = disc.impedance(surface, self.sizes[0] / 2, terms)
        else:
            found = self.contact(surface).rigid(surface)
        return found[:, ROWS[: self.terms], COLUMNS[: self.terms]]

    def contact(self, surface: Surface, fewest: tuple[int, int] = (0, 0)) -> Contact:
        """With at least the `fewest` shapes of traction along x and along y."""
        waves = self._waves(surface)
        x, y = (self._quadrature(each) for each in waves)
        shapes = np.maximum(self._shapes(surface, waves.max()), fewest)
        return Contact(self._layout(shapes), np.array(self.sizes), (x, y))

    def _waves(self, surface: Surface) -> Array:
        return np.array(self.sizes) / surface.strata.shortest_wave(max(surface.omegas[-1], 1e-6))

    def _shapes(self, surface: Surface, waves: float) -> int:
        """Short waves need more shapes of traction each way, and so does a thin top layer."""
        if self.rough:
            return 8
        thin = surface.strata.layers[0].thickness < _THIN * max(self.sizes)
        return 10 + 2 * max(int(waves > 4) + int(waves > 8), 2 * thin) + 2 * self.refined

    def _quadrature(self, waves: float) -> Quadrature:
        panels = min(count for count in _PANELS if count >= min(waves, _PANELS[-1]))
        if self.rough:
            return Quadrature(panels, 1e-3, 5)
        return Quadrature(max(panels, 4) * 2**self.refined, 1e-4, 5 + self.refined)

    def _layout(self, shapes: Rows) -> Layout:
        """A part of a side gets its shapes by the root of its length."""
        for share in np.linspace(1, 0, 20, endpoint=False):
            x, y = (
                tuple(
                    max(round(most * math.sqrt(b - a)), 4 if most > 5 else 3)
                    for a, b in pairwise(cuts)
                )
                for cuts, most in zip(self.breaks, (share * shapes).tolist(), strict=True)
            )
            unknowns = 3 * sum(x[i] * y[j] for i, j in self.filled)
            if len(self.filled) == 1 or unknowns <= _MOST_UNKNOWNS * 2**self.refined:
                break
        return Layout(self.breaks, (x, y), self.filled, self.centroid)


def footprint_of(base: Base) -> tuple[Footprint, Array]:
    """What a batch of bases share, and (n, free sizes) what they do not."""
    if not isinstance(base.shape, str):
        return outline_footprint(base.shape), np.empty((len(base.a), 0))
    shared = Footprint(base.shape, ())
    return shared, np.column_stack([base.a, base.b])[:, : shared.free_sizes]


@lru_cache(maxsize=16)
def outline_footprint(outline: shapely.Polygon) -> Footprint:
    """For an outline whose edges run along x and y."""
    corner, far = np.reshape(outline.bounds, (2, 2))
    unit = shapely.transform(outline, lambda places: (places - corner) / (far - corner))
    x, y = (_cuts(each) for each in shapely.get_coordinates(unit).T)
    filled = tuple(
        (i, j)
        for i, j in np.ndindex(len(x) - 1, len(y) - 1)
        if shapely.contains_xy(unit, (x[i] + x[i + 1]) / 2, (y[j] + y[j + 1]) / 2)
    )
    sizes, centroid = (
        tuple(each.round(9).tolist())
        for each in (far - corner, shapely.get_coordinates(unit.centroid)[0])
    )
    return Footprint("outline", sizes, breaks=(x, y), filled=filled, centroid=centroid)


def _cuts(places: Array) -> tuple[float, ...]:
    kept = [0.0]
    for place in np.unique(places.round(9)).tolist():
        if kept[-1] + _SAME_EDGE < place < 1 - _SAME_EDGE:
            kept.append(place)
    return (*kept, 1.0)
