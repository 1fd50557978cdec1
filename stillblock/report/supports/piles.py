"""What the reports say of a cap on piles."""

from stillblock.models.supports.piles.on_piles import Piles
from stillblock.models.supports.support import Support
from stillblock.report.supports.wording import SupportWording
from stillblock.studies.results.result import Result

_FORMULA = (
    "Piles: a bar and a beam on Novak's soil reactions, grouped by Dobry and Gazetas's"
    " factors. The soil under the cap gives no help."
)


def _formula(support: Support) -> str:
    soil = support.soil
    assert soil is not None
    damping = (
        f"Each dashpot is the group's own, but at most {soil.damping_cap:g} of"
        if soil.damping is None
        else f"Each dashpot is {soil.damping:g}, as given, of"
    )
    return (
        f"{_FORMULA} The piles take all the load, so soil pressure, middle third and sliding are"
        f" not checked. {damping} the critical one at rest. The ratios below are to the critical"
        " one at the frequency shown, so they may be a little higher."
    )


def _pile_size(result: Result) -> tuple[str, str]:
    """Diameter and length."""
    piles, size = result.basis.installation.support, result.basis.units.dimension
    assert isinstance(piles, Piles)
    return size(piles.pile.diameter), size(piles.pile.length)


def _dimensions(result: Result) -> list[tuple[str, str]]:
    design = result.design
    layout = (
        f"{design['pile_rows']:.0f} rows of {design['pile_columns']:.0f}, at"
        f" {result.basis.units.dimension(design['pile_spacing'])} centres"
    )
    return [("Piles, {} by {}".format(*_pile_size(result)), layout)]


def _drawing_notes(result: Result) -> list[str]:
    diameter, length = _pile_size(result)
    return [f"Piles are {diameter} in diameter and {length} long. Only their heads are drawn."]


WORDING = SupportWording(
    "Loads on the piles",
    _formula,
    "All concrete, with piles",
    dimensions=_dimensions,
    drawing_notes=_drawing_notes,
)
