"""The resonances of a rigid body on ground whose stiffness varies with frequency.

The magnification is the largest singular value of R' (K(w) - w^2 M)^-1 R at full radiation, where
R R' = Re K(0). For one spring and mass it is the usual dynamic magnification. It does not change
when the whole support is scaled, so resonances are found on the softest soil and then moved.
"""

from collections.abc import Sequence

import numpy as np

from stillblock.models.arrays import Array, Complex, diagonal, take
from stillblock.models.dynamics.resonance.mode_shapes import Shape
from stillblock.models.dynamics.resonance.modes import undamped_roots, unit_mass_axes
from stillblock.models.dynamics.resonance.resonances import Resonances
from stillblock.models.dynamics.resonance.scan import crest_among, find_crests, scanned_frequencies
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import Support, on_one_modulus
from stillblock.models.supports.terms import SYMMETRIC, matrices
from stillblock.models.ties import first_greatest

# A search keeps this many resonances of each design.
_KEPT = 6
# It looks again at those whose first estimate is over this magnification.
_SUSPECT = 1.75
# A parabola is trusted this many steps from its middle point.
_FURTHEST = 1.7
# Keeps the equations solvable where nothing damps.
_LEAST_LOSS = 1e-6
# The motions that go together on a symmetric foundation, and the term that couples each pair.
_SLIDING, _ROCKING, _COUPLING, _ALONE = [0, 1], [4, 3], [6, 7], [2, 5]
_GROUP = np.array([0, 1, 2, 1, 0, 3])
# A body whose mass couples other motions by less than this counts as symmetric.
_SYMMETRIC = 0.005


def _full(support: Support, body: Body, omegas: Array) -> Complex:
    return support.impedance(body, np.full(len(omegas), support.modulus.low), omegas, 1.0)


def _at_rest(support: Support, body: Body) -> Array:
    return matrices(_full(support, body, np.empty((len(body.origin), 0)))[:, 0]).real


def _system(terms: Complex, mass_matrix: Array, axes: Array, omegas: Array) -> Complex:
    """(n, frequencies, 6, 6): K - w^2 M along `axes`, for which Re K(0) is the identity."""
    system = matrices(terms)
    system -= omegas[..., None, None] ** 2 * (1 - 1j * _LEAST_LOSS) * mass_matrix[:, None]
    # Real products on the interleaved parts of a complex array are much the faster.
    half = np.ascontiguousarray((axes[:, None] @ system.view(float)).view(complex).mT)
    return (axes[:, None] @ half.view(float)).view(complex)


def magnification(support: Support, body: Body, omegas: Array) -> Array:
    """On the softest soil, at `omegas` (n, frequencies)."""
    terms = _full(support, body, omegas)
    axes = unit_mass_axes(matrices(terms[:, 0]).real)
    system = _system(terms[:, 1:], body.mass_matrix, axes, omegas)
    least = np.linalg.eigvalsh(system @ system.conj())[..., 0]
    return np.asarray(np.maximum(least, _LEAST_LOSS**2) ** -0.5)


def lowest_scanned(support: Support, body: Body, lowest_root: Array) -> Array:
    """A light body resonates where the ground itself does, far below its own modes."""
    ground = support.lowest_feature(body, np.full(len(lowest_root), support.modulus.low))
    return np.asarray(np.clip(ground, lowest_root / 8, lowest_root * 0.45))


def rigid_resonances(
    support: Support, body: Body, window: tuple[float, float] | None = None
) -> Resonances:
    """Over the range of the modulus. With a `window` they are only estimated, as for a search, and
    more roughly outside those frequencies.
    """

    def from_softest_soil(ground: Support) -> Resonances:
        return _found(ground, body) if window is None else _estimated(ground, body, window)

    span = support.modulus
    if support.stiffens_as_one or span.fixed:
        return from_softest_soil(support)
    soft, stiff = (from_softest_soil(on_one_modulus(support, end)) for end in span.ends)
    return Resonances.between(soft, stiff, span.high / span.low)


def _of_one_design(support: Support, body: Body) -> tuple[Array, Array]:
    """Each resonance's frequency and magnification."""
    roots = undamped_roots(unit_mass_axes(body.mass_matrix), _at_rest(support, body))
    low = lowest_scanned(support, body, roots[:, 0])[0]
    step = float(np.clip(support.least_damping / 2, 0.002, 0.015))
    omegas = scanned_frequencies(low, 2 * roots[0, -1], step)
    crests = find_crests(omegas, magnification(support, body, omegas[None])[0])
    heights = magnification(support, body, crests.omegas[None])[0]
    return crests.omegas, np.maximum(heights, crests.sampled)


def _found(support: Support, body: Body) -> Resonances:
    """Every resonance of each design, lowest first."""
    rows = range(len(body.origin))
    by_design = [_of_one_design(support, take(body, np.array([row]))) for row in rows]
    most = max([1, *(len(places) for places, _ in by_design)])
    omegas, magnifications = np.zeros((2, len(rows), most))
    for row, (places, heights) in enumerate(by_design):
        omegas[row, : len(places)] = places
        magnifications[row, : len(places)] = heights
    return Resonances.of_crests(support, omegas, magnifications)


def _as_if_symmetric(terms: Complex, mass_matrix: Array, omegas: Array) -> Array:
    """(n, 4, frequencies): the magnification of each group of motions, in closed form."""
    inertia = mass_matrix[:, *np.array(SYMMETRIC).T, None] * (1 - 1j * _LEAST_LOSS)
    terms = terms[..., : len(SYMMETRIC)].mT
    at_rest = terms[..., :1].real
    system = terms[..., 1:] - inertia * omegas[:, None] ** 2
    # Rocking is taken about the centre of stiffness, which makes Re K(0) diagonal.
    lever = at_rest[:, _COUPLING] / at_rest[:, _SLIDING]
    sliding = at_rest[:, _SLIDING]
    rocking = at_rest[:, _ROCKING] - lever * at_rest[:, _COUPLING]
    coupled = system[:, _COUPLING] - lever * system[:, _SLIDING]
    # Each pair's scaled system is [[a, b], [b, d]]; its least singular value has a closed form.
    a = system[:, _SLIDING] / sliding
    b = coupled / np.sqrt(sliding * rocking)
    d = (system[:, _ROCKING] - lever * (system[:, _COUPLING] + coupled)) / rocking
    total = np.abs(a) ** 2 + 2 * np.abs(b) ** 2 + np.abs(d) ** 2
    product = np.abs(a * d - b * b)
    paired = np.sqrt((total + np.sqrt(np.maximum(total**2 - 4 * product**2, 0.0))) / 2) / product
    return np.concatenate([paired, at_rest[:, _ALONE] / np.abs(system[:, _ALONE])], axis=1)


def _in_full(support: Support, body: Body, places: Array, heights: Array) -> tuple[Array, Array]:
    """Each resonance again, with every motion coupled.

    Under the flank of a higher one there is no crest to find. The estimate then stands, so that a
    search does not lean on a resonance that is barely hidden.
    """
    rows = np.arange(len(places))
    for _ in range(2):
        step = np.clip(0.12 / heights[rows], 0.01, 0.05)
        near = places[rows, None] * np.exp(step[:, None] * np.arange(-1, 2))
        moved, height = crest_among(near, magnification(support, take(body, rows), near))
        shift = np.abs(np.log(moved / places[rows])) / step
        trusted = shift < _FURTHEST
        places[rows[trusted]] = moved[trusted]
        heights[rows[trusted]] = height[trusted]
        rows = rows[trusted & (shift > 1)]
        if not len(rows):
            break
    return places, heights


def _estimated(support: Support, body: Body, window: tuple[float, float]) -> Resonances:
    """The strongest resonances of many designs, first as if each were symmetric.

    Where a design is not, those between the frequencies of `window` are found again in full.
    """
    at_rest = _full(support, body, np.empty((len(body.origin), 0)))[:, 0].real
    inertia = diagonal(body.mass_matrix)
    alone = at_rest[:, :6] / inertia
    # Dunkerley's sum bounds the lower root of sliding with rocking.
    lowest = np.minimum(1 / (1 / alone[:, _SLIDING] + 1 / alone[:, _ROCKING]), alone[:, _ALONE])
    low = lowest_scanned(support, body, np.sqrt(lowest.min(axis=1)))
    high = 1.9 * np.sqrt(alone.max(axis=1))
    count = round(7.8 / (support.frequency_step or 0.3))
    omegas = low[:, None] * (high / low)[:, None] ** np.linspace(0, 1, count)
    curves = _as_if_symmetric(_full(support, body, omegas), body.mass_matrix, omegas)
    crests = find_crests(omegas[:, None], curves)
    design, places, heights = crests.curves[0], crests.omegas, crests.heights

    coupling = body.mass_matrix**2 / (inertia[:, :, None] * inertia[:, None, :])
    lopsided = coupling[:, _GROUP[:, None] != _GROUP].max(axis=1)[design] > _SYMMETRIC**2
    lopsided |= at_rest.shape[1] > len(SYMMETRIC)
    stiffest = places * np.sqrt(support.modulus.high / support.modulus.low)
    again = lopsided & (heights > _SUSPECT) & (stiffest > window[0]) & (places < window[1])
    if again.any():
        lopsided_bodies = take(body, design[again])
        places[again], heights[again] = _in_full(
            support, lopsided_bodies, places[again], heights[again]
        )

    order = np.lexsort((-heights.round(9), design))
    rank = np.arange(len(order)) - np.searchsorted(design, design[order])
    kept = order[rank < _KEPT]
    strongest = np.zeros((2, len(low), _KEPT))
    strongest[:, design[kept], rank[rank < _KEPT]] = places[kept], heights[kept]
    return Resonances.of_crests(support, *strongest)


def modes_behind(support: Support, body: Body, shapes: Sequence[Shape], omegas: Array) -> list[int]:
    """For a batch of one: which of the static modes moves most at each frequency."""
    axes = np.array([[shape.vector / shape.omega for shape in shapes]])
    terms = _full(support, body, omegas[None])[:, 1:]
    system = _system(terms, body.mass_matrix, axes, omegas[None])
    moved = np.linalg.norm(np.linalg.inv(system[0]), axis=1)
    return [first_greatest(by_mode, 1e-4 * by_mode.max()) for by_mode in moved]
