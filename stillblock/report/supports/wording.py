"""What a report asks of a kind of support."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from stillblock.models.arrays import Array
from stillblock.models.ground.strata import Strata
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import Support
from stillblock.studies.results.result import Result

Columns = dict[str, tuple[Array, str]]


@dataclass(frozen=True)
class SupportWording:
    """`formula` describes the springs of each method. `spring_columns` gives the working beside
    them at a modulus: six values and their kind, by heading. `dimensions` and `hand_checks` are
    rows of those tables.
    """

    reactions_title: str
    formula: Callable[[Support], str]
    concrete_title: str = "All concrete"
    spring_columns: Callable[[Support, Body, Array], Columns] = lambda support, body, modulus: {}
    dimensions: Callable[[Result], list[tuple[str, str]]] = lambda result: []
    hand_checks: Callable[[Result], Iterable[tuple[str, str, str, str]]] = lambda result: ()
    # The layers that a support solves, under a batch of one and at a modulus.
    strata: Callable[[Support, Body, float], Strata | None] = lambda support, body, modulus: None
    # Whether the base is checked against sliding.
    slides: bool = False
    drawing_notes: Callable[[Result], list[str]] = lambda result: []
