"""How piles on a grid act on one another, by the factors of Dobry and Gazetas (1988).

Only the paper's abstract could be opened, so the factors are not confirmed.
"""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from stillblock.models.arrays import Array, Complex, Rows

# Rows, columns and spacing in radii, with the designs that have them.
Layout = tuple[int, int, float, Rows]

# The table runs over the phase lag between neighbours, w S/Vs. It is finest near rest, where the
# far corners of a large group go out of phase first.
_LAGS = 40.0 * np.linspace(0, 1, 241) ** 2
_CUBIC = np.linalg.inv(np.vander(np.arange(4.0)))


def grid(rows: int, columns: int) -> tuple[Array, Array]:
    """x and y of each pile in spacings, about the middle. A row runs along x."""
    x, y = np.meshgrid(np.arange(columns) - (columns - 1) / 2, np.arange(rows) - (rows - 1) / 2)
    return x.ravel(), y.ravel()


def _flexibilities(
    x: Array, y: Array, spacing: float, poisson: float, damping: float, lag: Array
) -> tuple[Complex, Complex, Complex]:
    """(lags, piles, piles), along x, y and z: a pile's motion over another's. Spacing in radii.

    Each is sqrt(r/S) exp(-(damping + i) w S/V). V is Vs, or Lysmer's velocity for piles in line
    with a horizontal motion; other directions mix the two by cos^2 and sin^2.
    """
    dx, dy = x[:, None] - x, y[:, None] - y
    distances, which = np.unique(np.hypot(dx, dy), return_inverse=True)
    apart = np.maximum(distances, 1 / spacing)
    spread = np.where(distances > 0, (apart * spacing) ** -0.5, 1.0)
    travel = -(damping + 1j) * lag[:, None] * distances
    shear = (spread * np.exp(travel))[:, which.reshape(dx.shape)]
    lysmer = 3.4 / (np.pi * (1 - poisson))
    ahead = (spread * np.exp(travel / lysmer))[:, which.reshape(dx.shape)] - shear
    along = dx**2 / np.maximum(dx**2 + dy**2, 1e-12)
    return shear + ahead * along, shear + ahead * (1 - along), shear


def _forces(flexibility: Complex, motion: Array, x: Array, y: Array) -> Complex:
    """(lags, piles): the forces that give this motion, solved on a quarter of the grid."""
    _, first, orbit = np.unique(np.abs(x) + 1j * np.abs(y), return_index=True, return_inverse=True)
    moving = np.flatnonzero(motion[first])
    basis = (orbit[:, None] == moving) * motion[:, None]
    reduced = flexibility[:, first[moving]] @ basis
    return np.linalg.solve(reduced, motion[first[moving]][None, :, None] + 0j)[..., 0] @ basis.T


@lru_cache(maxsize=4096)
def _table(rows: int, columns: int, spacing: float, poisson: float, damping: float) -> Complex:
    """(lags, 6): the efficiency of each motion of a rigid cap, by superposition."""
    x, y = grid(rows, columns)
    along_x, along_y, upright = _flexibilities(x, y, spacing, poisson, damping, _LAGS)
    one = np.ones_like(x)

    def work(flexibility: Complex, motion: Array) -> Complex:
        return _forces(flexibility, motion, x, y) @ motion

    return np.column_stack(
        [
            work(along_x, one) / len(x),
            work(along_y, one) / len(x),
            work(upright, one) / len(x),
            work(upright, y) / (y @ y),
            work(upright, x) / (x @ x),
            (work(along_x, y) + work(along_y, x)) / (x @ x + y @ y),
        ]
    )


def efficiency(layouts: Iterable[Layout], poisson: float, damping: float, lag: Array) -> Complex:
    """(n, 6): each group's impedance over that of the same piles far apart."""
    place = np.sqrt(np.minimum(lag / _LAGS[-1], 1.0)) * (len(_LAGS) - 1)
    first = np.clip(place.astype(int) - 1, 0, len(_LAGS) - 4)
    # A cubic through four entries, since a straight line would clip the group's resonances.
    # scipy's splines would need a call for each layout, and a batch holds hundreds of layouts.
    entries, near = first[:, None] + np.arange(4), np.empty((len(lag), 4, 6), dtype=complex)
    for rows, columns, spacing, group in layouts:
        near[group] = _table(rows, columns, spacing, poisson, damping).take(entries[group], axis=0)
    weights = np.vander(place - first, 4) @ _CUBIC
    return (weights[:, None, :] @ near.view(float)).view(complex)[:, 0]


@lru_cache(maxsize=4096)
def corner_shares(rows: int, columns: int, spacing: float) -> tuple[float, float, float]:
    """The most that one pile takes of a unit vertical force, Mx and My at rest.

    Moments are per spacing. Interaction loads the outer piles more than plain statics does, and by
    Stillblock's own choice no share is less than that of statics.
    """
    x, y = grid(rows, columns)
    upright = _flexibilities(x, y, spacing, 0.3, 0.0, np.zeros(1))[2]
    shares = []
    for motion in (np.ones_like(x), y, x):
        forces = _forces(upright, motion, x, y)[0].real
        shares.append(
            float(max(np.abs(forces).max() / (forces @ motion), motion.max() / (motion @ motion)))
        )
    return shares[0], shares[1], shares[2]
