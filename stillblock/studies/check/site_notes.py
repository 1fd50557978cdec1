"""What a site engineer would note of one design. None of it changes the verdict."""

from stillblock.constraints.resonance import frequency_ratios
from stillblock.models.analysis.interface import Analysis
from stillblock.models.installation import Installation
from stillblock.models.structures.designs import EXTENTS
from stillblock.models.structures.extended_block import TOPPING
from stillblock.models.ties import exceeds
from stillblock.project.basis import DesignBasis
from stillblock.studies.results.hammers import anvil_notes
from stillblock.studies.results.structures import structure_findings
from stillblock.studies.results.supports.table import findings_for

_NARROWEST_LEDGE = 0.15
# A resonance is close to the forbidden band from this utilisation on.
_CLOSE = 0.85


def site_notes(basis: DesignBasis, analysis: Analysis) -> list[str]:
    installation = basis.installation
    notes = _on_tuning(basis, analysis) + _on_the_mat(basis, analysis) + anvil_notes(installation)
    notes += findings_for(installation).notes(analysis, basis.units)
    if 0 < analysis.designs.row(0).get(TOPPING, 0.0) < 2 * installation.detailing.cover:
        notes.append(
            "The topping is too thin to give its bars their cover. Thicken it, or protect them."
        )
    return notes + _on_what_is_left_out(installation)


def _on_tuning(basis: DesignBasis, analysis: Analysis) -> list[str]:
    soil = basis.installation.soil
    ratios = frequency_ratios(analysis, basis.limits)
    notes = []
    if ratios.mode_below.any():
        notes.append("The machine passes through resonance each time it starts and stops.")
        notes += structure_findings(basis.installation).if_tuned_low(analysis)
    if soil is not None and soil.modulus.fixed and _CLOSE < ratios.utilisation.max(initial=0) <= 1:
        notes.append(
            "A mode is close to the forbidden band, and the shear modulus is a single value. Soil"
            " is seldom known so well: give it as { min, max }."
        )
    return notes


def _on_the_mat(basis: DesignBasis, analysis: Analysis) -> list[str]:
    soil = basis.installation.soil
    design = analysis.designs.row(0)
    notes = []
    if any(design[name] and exceeds(_NARROWEST_LEDGE, design[name]) for name in EXTENTS):
        notes.append(
            f"A ledge of mat is under {basis.units.show(_NARROWEST_LEDGE, 'length', 2)} wide. It"
            " may be simpler to build the block flush with it: check that design too."
        )
    if soil and soil.side_contact and analysis.designs.greatest_extent[0]:
        notes.append(
            "Side contact is counted round the mat's edge, as if the backfill on the mat moved with"
            " it. Compact that backfill, or count only the mat's own depth."
        )
    if design.get(TOPPING):
        notes.append(
            "The topping is taken to act as one with the old mat and the block. Roughen the old"
            " faces, and dowel it to both."
        )
    return notes


def _on_what_is_left_out(installation: Installation) -> list[str]:
    notes = []
    if installation.soil is not None and installation.settling is None:
        notes.append("Settlement was not checked, since the soil has no static_modulus.")
    if not installation.points and (installation.shafts or installation.unsteady):
        notes.append(
            "Vibration is judged on the concrete only. Add a [[point]] at each bearing, which moves"
            " more."
        )
    return notes
