"""Newcomb (1951), for reciprocating compressors."""

from math import inf

from stillblock.constraints.criteria.criterion import Criterion

# 0.002 in, zero-to-peak, in m.
AMPLITUDE = 0.002 * 0.0254

CRITERIA = {
    "Newcomb": Criterion(
        "Newcomb 1951", lambda _: {"frequency_ratio": (0.5, inf), "amplitude": AMPLITUDE}
    )
}
