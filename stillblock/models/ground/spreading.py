"""How the ground's surface moves away from a base that loads it.

The base's tractions are taken in two ways: as under a rigid base at rest, and as even or varying in
a plane. The greater motion counts. Each has directions in which its waves cancel, and a search
would otherwise aim one of those at a neighbour.
"""

import math
from functools import lru_cache

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.ground.green import Surface
from stillblock.models.ground.strata import Strata

# The ground is solved at frequencies this far apart in their logs, and interpolated between them.
_LOG_STEP = 0.02
_LOWEST_OMEGA = 0.3
# The lattice of distances has a point in each so many radians of a wave, down to the finest step.
_RADIANS_PER_POINT = 0.4
_FINEST_STEP = 0.002
# The number of point loads along a side of the base.
_FEWEST_POINTS, _MOST_POINTS = 5, 24
# To bound the memory, about so many pairs of a load and a place are taken at once.
_PAIRS_AT_ONCE = 200_000


@lru_cache(maxsize=400)
def _surface(strata: Strata, node: int, reach: float) -> Surface:
    omega = math.exp(_LOG_STEP * node)
    step = _RADIANS_PER_POINT * strata.shortest_wave(omega) / (math.tau * reach)
    # Each different step needs filters of its own, so steps are rounded down to powers of two.
    step = 2.0 ** math.floor(math.log2(np.clip(step, _FINEST_STEP, 0.03)))
    return Surface(strata, np.array([omega]), step)


def _points(side: float, wave: float, rigid: bool) -> tuple[Array, Array]:
    """Points along a side of unit length, from its middle, and the share of the load on each."""
    count = min(_FEWEST_POINTS + math.ceil(2.2 * side / wave), _MOST_POINTS)
    rule = np.polynomial.chebyshev.chebgauss if rigid else np.polynomial.legendre.leggauss
    places, weights = rule(count)
    return places / 2, weights / weights.sum()


def _from_points(surface: Surface, sides: Array, places: Array, rigid: bool) -> Array:
    """As `spreading`, at one frequency and for one of the two distributions of traction."""
    wave = surface.strata.shortest_wave(float(surface.omegas[0]))
    length, width = sides.max(axis=0).tolist()
    x, along = _points(length, wave, rigid)
    y, across = _points(width, wave, rigid)
    shares = np.outer(along, across).ravel()
    x, y = sides[:, :1] * x.repeat(len(y)), sides[:, 1:] * np.tile(y, len(x))
    about_y, about_x = (x**2 @ shares)[:, None], (y**2 @ shares)[:, None]
    # The forces along each axis at each point that make up each of the six unit loads.
    loads = np.zeros((len(sides), 3, len(shares), 6))
    loads[:, range(3), :, range(3)] = shares
    loads[:, 2, :, 3] = shares * y / about_x
    loads[:, 2, :, 4] = -shares * x / about_y
    loads[:, 0, :, 5] = shares * -y / (about_x + about_y)
    loads[:, 1, :, 5] = shares * x / (about_x + about_y)
    # A place on the base has no meaning, and must only stay finite.
    apart = places[..., :1] - x[:, None] + 1e-6, places[..., 1:] - y[:, None]
    green = {name: values[..., 0] for name, values in surface.at(*apart).items()}
    rows = (
        (green["xx"], green["xy"], green["xz"]),
        (green["xy"], green["yy"], green["yz"]),
        (-green["xz"], -green["yz"], green["zz"]),
    )
    flat = loads.reshape(len(sides), -1, 6)
    return np.abs(np.stack([np.concatenate(row, axis=2) @ flat for row in rows], axis=2))


def spreading(strata: Strata, sides: Array, places: Array, omegas: Array) -> Array:
    """The ground's amplitude along x, y and z under each of six unit loads on a rectangular base.

    Each of n rows has its own `sides` (n, 2), `places` (n, places, 2) from the middle of the base,
    and frequency in rad/s. The result is (n, places, 3, 6), in m/N and m/(N m).
    """
    reach = 2.0 ** math.ceil(math.log2(np.linalg.norm(places, axis=2).max() + sides.max()))
    position = np.log(np.maximum(omegas, _LOWEST_OMEGA)) / _LOG_STEP
    below = np.floor(position).astype(np.intp)
    amplitudes = np.zeros((*places.shape[:2], 3, 6))
    for node in np.union1d(below, below + 1).tolist():
        surface = _surface(strata, node, reach)
        rows = np.flatnonzero(np.abs(position - node) < 1)
        for part in np.array_split(rows, 1 + 100 * len(rows) * places.shape[1] // _PAIRS_AT_ONCE):
            if len(part):
                under_rigid = _from_points(surface, sides[part], places[part], rigid=True)
                under_even = _from_points(surface, sides[part], places[part], rigid=False)
                weight = 1 - np.abs(position[part] - node)
                amplitudes[part] += weight[:, None, None, None] * np.maximum(
                    under_rigid, under_even
                )
    return amplitudes
