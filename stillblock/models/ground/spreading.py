"""How the ground's surface moves away from a base that loads it.

The base's tractions are taken in two ways: as under a rigid base at rest, and as even or varying in
a plane. The greater motion counts. Each has directions in which its waves cancel, and a search
would else aim one of those at a neighbour.
"""

import math
from functools import lru_cache

import numpy as np

from stillblock.models.arrays import Array
from stillblock.models.ground.green import Surface
from stillblock.models.ground.strata import Strata

# The step in log frequency between solutions, and the lowest of them in rad/s.
_STEP, _LOWEST = 0.02, 0.3
# The lattice of distances has a point in each so many radians of a wave, down to the finest step.
_RADIANS, _FINEST = 0.4, 0.002
_FEWEST_POINTS, _MOST_POINTS, _AT_A_TIME = 5, 24, 200_000


@lru_cache(maxsize=400)
def _surface(strata: Strata, node: int, reach: float) -> Surface:
    omega = math.exp(_STEP * node)
    step = _RADIANS * strata.shortest_wave(omega) / (math.tau * reach)
    # Few different steps, since each has filters of its own.
    return Surface(
        strata, np.array([omega]), 2.0 ** math.floor(math.log2(np.clip(step, _FINEST, 0.03)))
    )


def _points(side: float, wave: float, rigid: bool) -> tuple[Array, Array]:
    """Along a side of unit length about its middle, and the share of the load on each."""
    count = min(_FEWEST_POINTS + math.ceil(2.2 * side / wave), _MOST_POINTS)
    rule = np.polynomial.chebyshev.chebgauss if rigid else np.polynomial.legendre.leggauss
    places, weights = rule(count)
    return places / 2, weights / weights.sum()


def _from_points(surface: Surface, sides: Array, places: Array, rigid: bool) -> Array:
    """(n, places, 3, 6), for `places` (n, any, 2) from the middle of bases with these `sides`."""
    wave = surface.strata.shortest_wave(float(surface.omegas[0]))
    (x, along), (y, across) = (_points(float(each), wave, rigid) for each in sides.max(axis=0))
    shares = np.outer(along, across).ravel()
    x, y = sides[:, :1] * x.repeat(len(y)), sides[:, 1:] * np.tile(y, len(x))
    about_y, about_x = (x**2 @ shares)[:, None], (y**2 @ shares)[:, None]
    loads = np.zeros((len(sides), 3, len(shares), 6))
    loads[:, range(3), :, range(3)] = shares
    loads[:, 2, :, 3], loads[:, 2, :, 4] = shares * y / about_x, -shares * x / about_y
    loads[:, 0, :, 5], loads[:, 1, :, 5] = (shares * arm / (about_x + about_y) for arm in (-y, x))
    # A place on the base has no meaning, and must only stay finite.
    apart = places[..., :1] - x[:, None] + 1e-6, places[..., 1:] - y[:, None]
    g = {name: each[..., 0] for name, each in surface.at(*apart).items()}
    rows = ((g["xx"], g["xy"], g["xz"]), (g["xy"], g["yy"], g["yz"]), (-g["xz"], -g["yz"], g["zz"]))
    flat = loads.reshape(len(sides), -1, 6)
    return np.abs(np.stack([np.concatenate(row, axis=2) @ flat for row in rows], axis=2))


def spreading(strata: Strata, sides: Array, places: Array, omegas: Array) -> Array:
    """(n, places, 3, 6): the size of the motion along x, y and z under each of six unit loads on a
    rectangle, in m/N and m/(N m). Each of n rows has its own sides, places and frequency.
    """
    reach = 2.0 ** math.ceil(math.log2(np.linalg.norm(places, axis=2).max() + sides.max()))
    position = np.log(np.maximum(omegas, _LOWEST)) / _STEP
    below, found = np.floor(position).astype(np.intp), np.zeros((*places.shape[:2], 3, 6))
    for node in np.union1d(below, below + 1).tolist():
        rows, surface = np.flatnonzero(np.abs(position - node) < 1), _surface(strata, node, reach)
        for part in np.array_split(rows, 1 + 100 * len(rows) * places.shape[1] // _AT_A_TIME):
            if len(part):
                each = [_from_points(surface, sides[part], places[part], r) for r in (True, False)]
                found[part] += (1 - np.abs(position[part] - node))[
                    :, None, None, None
                ] * np.maximum(*each)
    return found
