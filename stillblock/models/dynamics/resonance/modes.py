"""Undamped natural frequencies, as bands over the range of the soil's modulus."""

from dataclasses import dataclass

import numpy as np

from stillblock.models.arrays import Array, Mask, Rows, diagonal, take
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import AT_REST, Support

_LOWEST_ROOT = 1e-3
_REFINEMENTS = 3


@dataclass(frozen=True)
class Modes:
    """Circular frequencies (n, 6), lowest mode first.

    `soft` and `stiff` are the roots at the least and greatest modulus. `low` and `high` bound all
    roots, and are wider only where a stiffness that varies with frequency gives a mode several.
    `damping` is a lower bound on each mode's damping ratio. An unstable body topples on its
    springs, and has no steady response.
    """

    soft: Array
    stiff: Array
    low: Array
    high: Array
    damping: Array
    stable: Mask


def unit_mass_axes(mass_matrix: Array) -> Array:
    """T such that T M T' is the identity, which makes the eigenproblem an ordinary one."""
    lower = np.linalg.cholesky(mass_matrix).transpose(1, 2, 0).copy()
    inverse = np.zeros_like(lower)
    for i in range(len(lower)):
        inverse[i, i] = 1.0
        inverse[i] -= (lower[i, :i, None] * inverse[:i]).sum(axis=0)
        inverse[i] /= lower[i, i]
    return np.ascontiguousarray(inverse.transpose(2, 0, 1))


def undamped_roots(axes: Array, stiffness: Array) -> Array:
    """Of det(K - w^2 M) = 0, in rad/s; for sliding with rocking, Agarwal 1989, equation 2.15."""
    squared = np.linalg.eigvalsh(axes @ stiffness @ axes.mT)
    return np.sqrt(np.maximum(squared, _LOWEST_ROOT**2))


def find_modes(support: Support, body: Body, axes: Array) -> Modes:
    """`axes` are the body's `unit_mass_axes`."""
    ends = [_on_one_soil(support, body, axes, modulus) for modulus in support.modulus.ends]
    soft, stiff = ends[0], ends[-1]
    return Modes(
        soft=soft.low,
        stiff=stiff.low,
        low=np.minimum(soft.low, stiff.low),
        high=np.maximum(soft.high, stiff.high),
        damping=np.minimum(soft.damping, stiff.damping),
        stable=soft.stable & stiff.stable,
    )


def _on_one_soil(support: Support, body: Body, axes: Array, modulus: float) -> Modes:
    moduli = np.full(len(axes), modulus)
    stiffness, dashpot = support.modal_springs(body, moduli, np.full(len(axes), AT_REST))
    first = last = damped_at = undamped_roots(axes, stiffness)
    stable = first[:, 0] > _LOWEST_ROOT
    if support.roots_move:
        first, last = _moving_roots(support, body, axes, moduli, first)
        stiffness, dashpot = support.springs(body, moduli, first[:, 0])
        damped_at = first[:, :1].repeat(6, axis=1)
    # No mode is damped less than if all its strain were in the least damped spring.
    lag = diagonal(dashpot) / (2 * np.maximum(diagonal(stiffness), 1e-9))
    return Modes(first, first, first, last, damped_at * lag.min(axis=1, keepdims=True), stable)


def _moving_roots(
    support: Support, body: Body, axes: Array, modulus: Array, static: Array
) -> tuple[Array, Array]:
    """The first and last frequency at which each mode's root equals the frequency itself.

    A scan brackets them, since plain iteration can miss a root or swing between two.
    """
    step = support.frequency_step or 1.0
    count = len(static)

    def gap(rows: Rows, x: Array) -> Array:
        stiffness, _ = support.springs(take(body, rows), modulus[rows], np.exp(x))
        return np.log(undamped_roots(axes[rows], stiffness)) - x[:, None]

    # The scan stands on fixed rungs, so that a design's result does not depend on its batch.
    x = np.floor(np.log(np.maximum(static[:, 0], AT_REST)) / step) * step
    before = gap(np.arange(count), x)
    for _ in range(60):
        rows = np.flatnonzero((before[:, 0] <= 0) & (x > np.log(AT_REST)))
        if not len(rows):
            break
        x[rows] -= step
        before[rows] = gap(rows, x[rows])

    # For the first crossing: its bracket's lower end, and the gaps at both ends.
    start = np.tile(x[:, None], 6)
    above, below = np.ones_like(start), -np.ones_like(start)
    last = np.zeros((count, 6))
    crossings = np.zeros((count, 6), dtype=int)
    rows = np.arange(count)
    while len(rows):
        after = gap(rows, x[rows] + step)
        at, mode = np.nonzero((before[rows] > 0) & (after <= 0))
        design = rows[at]
        high, low = before[design, mode], after[at, mode]
        last[design, mode] = x[design] + step * high / (high - low)
        new = crossings[design, mode] == 0
        cell = design[new], mode[new]
        start[cell], above[cell], below[cell] = x[design[new]], high[new], low[new]
        crossings[design, mode] += 1
        before[rows] = after
        x[rows] += step
        rows = rows[after[:, -1] > -step]

    # False position, on all six modes at once. It starts from the scan's values, which scipy's
    # elementwise.find_root would compute again, and three steps are enough.
    rows, mode = np.divmod(np.arange(6 * count), 6)
    left, right = start.ravel(), start.ravel() + step
    above, below = above.ravel(), below.ravel()
    for _ in range(_REFINEMENTS):
        middle = left + (right - left) * above / (above - below)
        value = gap(rows, middle)[np.arange(6 * count), mode]
        short = value > 0
        left, above = np.where(short, middle, left), np.where(short, value, above)
        right, below = np.where(short, right, middle), np.where(short, below, value)
    first = (left + (right - left) * above / (above - below)).reshape(count, 6)
    return np.exp(first), np.exp(np.where(crossings > 1, last, first))


def mass_shares(support: Support, body: Body) -> Array:
    """(n, 3, 6): each mode's share of the mass along x, y and z, on the stiffest soil."""
    count = len(body.origin)
    axes = unit_mass_axes(body.mass_matrix)
    stiffness, _ = support.modal_springs(
        body, np.full(count, support.modulus.high), np.full(count, AT_REST)
    )
    shapes = axes.mT @ np.linalg.eigh(axes @ stiffness @ axes.mT)[1]
    return (body.mass_matrix[:, :3] @ shapes) ** 2 / body.mass[:, None, None]
