"""Peaks of magnification, on ground whose stiffness varies with frequency.

The magnification is the largest singular value of R' (K(w) - w^2 M)^-1 R at full radiation, where
R R' = Re K(0). For one spring and mass it is the usual dynamic magnification. It does not change
when the whole support is scaled, so peaks are found on the softest soil and then moved.
"""

from collections.abc import Sequence

import numpy as np

from stillblock.models.arrays import Array, Complex, Rows, diagonal, take
from stillblock.models.dynamics.resonance.mode_shapes import Shape
from stillblock.models.dynamics.resonance.modes import undamped_roots, unit_mass_axes
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.rigorous import SYMMETRIC, Rigorous, matrices
from stillblock.models.ties import first_greatest

# A search keeps this many peaks, and looks again at those that its first estimate puts over this.
_KEPT, _SUSPECT = 6, 1.75
# A parabola is trusted this many steps from its middle point.
_FURTHEST = 1.7
# Keeps the equations solvable where nothing damps.
_LEAST_LOSS = 1e-6
# The motions that go together on a symmetric foundation, and the term that couples each pair.
_SLIDING, _ROCKING, _COUPLING, _ALONE = [0, 1], [4, 3], [6, 7], [2, 5]
_GROUP = np.array([0, 1, 2, 1, 0, 3])
# A body whose mass couples other motions by less than this counts as symmetric.
_SYMMETRIC = 0.005


def _full(support: Rigorous, body: Body, omegas: Array) -> Complex:
    return support.impedance(body, np.full(len(omegas), support.modulus.low), omegas, 1.0)


def _at_rest(support: Rigorous, body: Body) -> Array:
    return matrices(_full(support, body, np.empty((len(body.origin), 0)))[:, 0]).real


def _system(terms: Complex, mass_matrix: Array, axes: Array, omegas: Array) -> Complex:
    """(n, frequencies, 6, 6): K - w^2 M along `axes`, for which Re K(0) is the identity."""
    system = matrices(terms)
    system -= omegas[..., None, None] ** 2 * (1 - 1j * _LEAST_LOSS) * mass_matrix[:, None]
    # Real products on the interleaved parts of a complex array are much the faster.
    half = np.ascontiguousarray((axes[:, None] @ system.view(float)).view(complex).mT)
    return (axes[:, None] @ half.view(float)).view(complex)


def magnification(support: Rigorous, body: Body, omegas: Array) -> Array:
    """On the softest soil, at `omegas` (n, frequencies)."""
    terms = _full(support, body, omegas)
    axes = unit_mass_axes(matrices(terms[:, 0]).real)
    system = _system(terms[:, 1:], body.mass_matrix, axes, omegas)
    least = np.linalg.eigvalsh(system @ system.conj())[..., 0]
    return np.asarray(np.maximum(least, _LEAST_LOSS**2) ** -0.5)


def lowest_scanned(support: Rigorous, body: Body, lowest_root: Array) -> Array:
    """A light body has a peak where the ground itself resonates, far below its own roots."""
    ground = support.lowest_feature(body, np.full(len(lowest_root), support.modulus.low))
    return np.asarray(np.clip(ground, lowest_root / 8, lowest_root * 0.45))


def peak_among(omegas: Array, heights: Array) -> tuple[Array, Array]:
    """From three points along the last axis. For one mass, 1/height^2 is a parabola in w^2."""
    x, y = omegas**2, heights**-2.0
    before, after = np.moveaxis(np.diff(y) / np.diff(x), -1, 0)
    span = x[..., 2] - x[..., 0]
    bend = np.maximum((after - before) / span, 1e-30)
    slope = before + bend * (x[..., 1] - x[..., 0])
    shift = np.clip(-slope / (2 * bend), -span, span)
    lowest = np.maximum(y[..., 1] + slope * shift + bend * shift**2, y.min(axis=-1) / 100)
    return np.sqrt(np.maximum(x[..., 1] + shift, x[..., 0] / 4)), lowest**-0.5


def crests(heights: Array) -> tuple[Rows, ...]:
    """Where each curve along the last axis has a top over 1: the index of the point before it."""
    inner = heights[..., 1:-1]
    return np.nonzero((inner > np.maximum(heights[..., :-2], 1.0)) & (inner >= heights[..., 2:]))


def _peaks_of_one(support: Rigorous, body: Body) -> tuple[Array, Array]:
    roots = undamped_roots(unit_mass_axes(body.mass_matrix), _at_rest(support, body))
    low, high = lowest_scanned(support, body, roots[:, 0])[0], 2 * roots[0, -1]
    step = float(np.clip(support.least_damping / 2, 0.002, 0.015))
    omegas = np.exp(step * np.arange(np.floor(np.log(low) / step), np.log(high) / step))
    curve = magnification(support, body, omegas[None])[0]
    around = crests(curve)[0][:, None] + np.arange(3)
    places = peak_among(omegas[around], curve[around])[0]
    return places, np.maximum(magnification(support, body, places[None])[0], curve[around[:, 1]])


def find_peaks(support: Rigorous, body: Body) -> Resonances:
    """Every peak of each design, lowest first."""
    each = [_peaks_of_one(support, take(body, np.array([row]))) for row in range(len(body.origin))]
    found = np.zeros((2, len(each), max([1, *(len(places) for places, _ in each)])))
    for row, (places, heights) in enumerate(each):
        found[:, row, : len(places)] = places, heights
    return Resonances.of_peaks(support, *found)


def _as_if_symmetric(terms: Complex, mass_matrix: Array, omegas: Array) -> Array:
    """(n, 4, frequencies): the magnification of each group of motions, in closed form."""
    inertia = mass_matrix[:, *np.array(SYMMETRIC).T, None] * (1 - 1j * _LEAST_LOSS)
    terms = terms[..., : len(SYMMETRIC)].mT
    system, at_rest = terms[..., 1:] - inertia * omegas[:, None] ** 2, terms[..., :1].real
    # Rocking is taken about the centre of stiffness, which makes Re K(0) diagonal.
    lever = at_rest[:, _COUPLING] / at_rest[:, _SLIDING]
    sliding, rocking = at_rest[:, _SLIDING], at_rest[:, _ROCKING] - lever * at_rest[:, _COUPLING]
    a, b = system[:, _SLIDING], system[:, _COUPLING]
    coupled = b - lever * a
    a, b, d = (
        a / sliding,
        coupled / np.sqrt(sliding * rocking),
        (system[:, _ROCKING] - lever * (b + coupled)) / rocking,
    )
    total, product = np.abs(a) ** 2 + 2 * np.abs(b) ** 2 + np.abs(d) ** 2, np.abs(a * d - b * b)
    paired = np.sqrt((total + np.sqrt(np.maximum(total**2 - 4 * product**2, 0.0))) / 2) / product
    return np.concatenate([paired, at_rest[:, _ALONE] / np.abs(system[:, _ALONE])], axis=1)


def _in_full(support: Rigorous, body: Body, places: Array, heights: Array) -> tuple[Array, Array]:
    """Each peak again, with every motion coupled. Under the flank of a higher peak there is none to
    find. The estimate then stands, so that a search does not lean on a peak that is barely hidden.
    """
    rows = np.arange(len(places))
    for _ in range(2):
        step = np.clip(0.12 / heights[rows], 0.01, 0.05)
        near = places[rows, None] * np.exp(step[:, None] * np.arange(-1, 2))
        moved, height = peak_among(near, magnification(support, take(body, rows), near))
        shift = np.abs(np.log(moved / places[rows])) / step
        found = shift < _FURTHEST
        places[rows[found]], heights[rows[found]] = moved[found], height[found]
        if not len(rows := rows[found & (shift > 1)]):
            break
    return places, heights


def estimate_peaks(support: Rigorous, body: Body, window: tuple[float, float]) -> Resonances:
    """The strongest peaks of many designs, first as if each were symmetric. Where one is not, a
    peak that may count, between the frequencies of `window`, is found again in full.
    """
    at_rest, inertia = (
        _full(support, body, np.empty((len(body.origin), 0)))[:, 0].real,
        diagonal(body.mass_matrix),
    )
    alone = at_rest[:, :6] / inertia
    # Dunkerley's sum bounds the lower root of sliding with rocking.
    lowest = np.minimum(1 / (1 / alone[:, _SLIDING] + 1 / alone[:, _ROCKING]), alone[:, _ALONE])
    low, high = (
        lowest_scanned(support, body, np.sqrt(lowest.min(axis=1))),
        1.9 * np.sqrt(alone.max(axis=1)),
    )
    count = round(7.8 / (support.frequency_step or 0.3))
    omegas = low[:, None] * (high / low)[:, None] ** np.linspace(0, 1, count)
    curves = _as_if_symmetric(_full(support, body, omegas), body.mass_matrix, omegas)
    design, group, at = crests(curves)
    around = at[:, None] + np.arange(3)
    places, heights = peak_among(
        omegas[design[:, None], around], curves[design[:, None], group[:, None], around]
    )

    coupling = body.mass_matrix**2 / (inertia[:, :, None] * inertia[:, None, :])
    lopsided = coupling[:, _GROUP[:, None] != _GROUP].max(axis=1)[design] > _SYMMETRIC**2
    lopsided |= at_rest.shape[1] > len(SYMMETRIC)
    stiffest = places * np.sqrt(support.modulus.high / support.modulus.low)
    again = lopsided & (heights > _SUSPECT) & (stiffest > window[0]) & (places < window[1])
    if again.any():
        own = take(body, design[again])
        places[again], heights[again] = _in_full(support, own, places[again], heights[again])

    order = np.lexsort((-heights.round(9), design))
    rank = np.arange(len(order)) - np.searchsorted(design, design[order])
    kept, strongest = order[rank < _KEPT], np.zeros((2, len(low), _KEPT))
    strongest[:, design[kept], rank[rank < _KEPT]] = places[kept], heights[kept]
    return Resonances.of_peaks(support, *strongest)


def modes_behind(
    support: Rigorous, body: Body, shapes: Sequence[Shape], omegas: Array
) -> list[int]:
    """For a batch of one: which of the static modes moves most at each frequency."""
    axes = np.array([[shape.vector / shape.omega for shape in shapes]])
    system = _system(
        _full(support, body, omegas[None])[:, 1:], body.mass_matrix, axes, omegas[None]
    )
    moved = np.linalg.norm(np.linalg.inv(system[0]), axis=1)
    return [first_greatest(each, 1e-4 * each.max()) for each in moved]
