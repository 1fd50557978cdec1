"""What a report asks of a kind of support."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from stillblock.models.arrays import Array
from stillblock.models.ground.soil import Soil
from stillblock.models.ground.strata import Strata
from stillblock.models.structures.rigid_body import Body
from stillblock.models.supports.support import Support
from stillblock.report.document import Section
from stillblock.studies.results.modes import Mode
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
    sections: Callable[[Result], list[Section]] = lambda result: []


def strata_of(support: Support, body: Body, modulus: float) -> Strata | None:
    return support.strata_under(body, modulus)


def vertical_mode(result: Result) -> Mode | None:
    """The mode that is mostly vertical, or else that of a table-top's slab.

    Only the lowest modes are listed, so there may be neither.
    """
    for motion in ("vertical", "vertical, of the slab"):
        for mode in result.mode_list:
            if mode.motion == motion:
                return mode
    return None


def vertical_mode_text(result: Result) -> str:
    """What a hand check of the vertical frequency is compared with."""
    if (mode := vertical_mode(result)) is None:
        return "no listed mode is mostly vertical"
    return f"vertical mode {result.basis.units.span(mode.min_hz, mode.max_hz, 'frequency', 3)}"


def rigorous_damping(soil: Soil) -> str:
    damping = f"Im K(0) + {soil.radiation_share:g} x (Im K(w) - Im K(0))"
    if soil.damping is not None:
        damping = f"2 x {soil.damping:g} x Re K(0), as given"
    elif soil.stated_cap is not None:
        damping += f", scaled down to a ratio of {soil.stated_cap:g} at each motion's own frequency"
    return f"The spring is Re K(w), and w C is {damping}."
