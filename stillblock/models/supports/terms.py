"""A symmetric 6 x 6 matrix, kept as a list of its terms."""

import numpy as np

from stillblock.models.arrays import Complex

# A doubly symmetric base has only these first eight: the diagonal, and sliding with rocking.
SYMMETRIC = (*((i, i) for i in range(6)), (0, 4), (1, 3))
_TERMS = (*SYMMETRIC, *(t for t in np.ndindex(6, 6) if t[0] < t[1] and t not in SYMMETRIC))
ROWS, COLUMNS = np.array(_TERMS).T


def matrices(terms: Complex) -> Complex:
    """The full matrices (..., 6, 6) of (..., terms)."""
    rows, columns = ROWS[: terms.shape[-1]], COLUMNS[: terms.shape[-1]]
    full = np.zeros((*terms.shape[:-1], 6, 6), dtype=complex)
    full[..., rows, columns] = full[..., columns, rows] = terms
    return full


def terms_of(matrices: Complex, count: int = len(_TERMS)) -> Complex:
    """The first `count` terms of (..., 6, 6)."""
    return matrices[..., ROWS[:count], COLUMNS[:count]]
