"""How a long job reports its progress: the name of a step, and the share that is done."""

from collections.abc import Callable

Progress = Callable[[str, float], None]


def quietly(step: str, share: float) -> None:
    """The progress of a search that nobody watches."""
