"""What a published criterion is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Criterion:
    """`limits` gives values by their key, from the lowest forcing frequency in Hz.

    `caution` is shown to whoever names the criterion.
    """

    source: str
    limits: Callable[[float], dict[str, Any]]
    caution: str = ""
