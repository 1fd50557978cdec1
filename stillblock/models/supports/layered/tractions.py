"""The shapes of traction along one side of a base, and how they act on one another."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre

from stillblock.models.arrays import Array, Rows

# Each shape is constant over each of these cells, which crowd towards the edges.
_CELLS = 64
# Near the load, each panel of a quadrature is about this many times as wide as the one before.
_GROWTH = 4.0


@dataclass(frozen=True)
class Quadrature:
    """A rule for integrating over distance from a load, as a share of the side.

    The side is cut into `panels` of `points` each. The first is cut again into panels that shrink
    towards the load, down to the `nearest`.
    """

    panels: int
    nearest: float
    points: int

    @property
    def ends(self) -> Array:
        near = round(-np.log(self.nearest * self.panels) / np.log(_GROWTH))
        shrinking = np.geomspace(self.nearest, 1 / self.panels, near, endpoint=False)
        return np.concatenate([[0.0], shrinking, np.linspace(0, 1, self.panels + 1)[1:]])


@dataclass(frozen=True, eq=False)
class Tractions:
    """Shapes along a side of unit length, and a quadrature for a kernel g of distance.

    The integral of shape m at x, times g(x - x'), times shape p at x' is `even[m, p] @ g(nodes)`
    if g is even, and `odd[m, p] @ g(nodes)` if it is odd. `segment` says on which part of the side
    each shape lies, and `order` counts it there. `force` and `moment` are about the side's start.
    Each shape `jumps` by so much at each of `places`, and is constant between them.
    """

    nodes: Array
    even: Array
    odd: Array
    force: Array
    moment: Array
    segment: Rows
    order: Rows
    places: Array
    jumps: Array


def _shapes(count: int) -> tuple[Array, Array]:
    """The edges of the cells on [-1, 1], and each shape's mean over each. Even and odd alternate.

    A rigid base on deep soil has 1/sqrt(1 - x^2). Polynomials serve thin layers and short waves.
    """
    turn = np.linspace(-np.pi / 2, np.pi / 2, max(_CELLS, 5 * count) + 1)
    turn = (turn + np.pi / 2 * np.sin(turn)) / 2
    edges = np.sin(turn)
    smooth = legendre.legval(edges, legendre.legint(np.eye(count - 2)))
    totals = np.vstack([turn, -np.cos(turn), smooth])
    return edges, np.diff(totals) / np.diff(edges)


@lru_cache(maxsize=64)
def tractions(
    breaks: tuple[float, ...], counts: tuple[int, ...], quadrature: Quadrature
) -> Tractions:
    """The shapes on a side that is cut at `breaks` from 0 to 1, with `counts` on each part."""
    from scipy.interpolate import PPoly
    from scipy.linalg import block_diag

    parts = [
        (start + (end - start) * (edges + 1) / 2, values)
        for start, end, (edges, values) in zip(
            breaks, breaks[1:], map(_shapes, counts), strict=False
        )
    ]
    places = np.concatenate([edges for edges, _ in parts])
    jumps = block_diag(*(np.diff(values, prepend=0, append=0) for _, values in parts))

    ends = quadrature.ends
    widths = np.diff(ends)
    points = (legendre.leggauss(quadrature.points)[0] + 1) / 2
    # Summing by parts twice turns the integral over two cells into values at their edges.
    twice = PPoly(np.linalg.inv(np.vander(points))[:, None], [0, 1]).antiderivative(2)
    apart = np.maximum(places[:, None] - places, 0.0)
    ahead = []
    for start, width in zip(ends, widths, strict=False):
        t = (apart - start) / width
        inside = (t > 0) & (t < 1)
        kernel = (twice(1.0) + twice(1.0, 1) * (t[..., None] - 1)) * (t[..., None] >= 1)
        kernel[inside] = twice(t[inside])
        ahead.append(-(width**2) * jumps @ kernel.transpose(2, 0, 1) @ jumps.T)
    forwards = np.concatenate(ahead).transpose(1, 2, 0)
    return Tractions(
        nodes=(ends[:-1, None] + widths[:, None] * points).ravel(),
        even=forwards + forwards.transpose(1, 0, 2),
        odd=forwards - forwards.transpose(1, 0, 2),
        force=-jumps @ places,
        moment=-jumps @ places**2 / 2,
        segment=np.repeat(np.arange(len(counts)), counts),
        order=np.concatenate([np.arange(count) for count in counts]),
        places=places,
        jumps=jumps,
    )
