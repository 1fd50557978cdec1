"""The order of the rules in a result and its report.

A new rule need not be listed. Those that are not follow the rest, in the order of their names.
"""

from stillblock.constraints.rule import Rule

REPORT_ORDER = (
    # Motion
    "frequency-ratio",
    "amplitude",
    "velocity",
    "displacement",
    "acceleration",
    "transient-amplitude",
    "transient-velocity",
    "transient-acceleration",
    "neighbour-amplitude",
    "neighbour-velocity",
    "anvil-amplitude",
    "pad-stress",
    "anvil-rigidity",
    "measured-vibration",
    # The support
    "soil-pressure",
    "middle-third",
    "sliding",
    "overturning",
    "uplift",
    "pressure-ratio",
    "pile-compression",
    "pile-tension",
    "pile-shear",
    "pile-moment",
    "pile-spacing",
    "pile-edge-distance",
    "cap-rigidity",
    "isolator-deflection",
    "isolator-load",
    "isolator-lift",
    "transmissibility",
    "run-up-amplitude",
    "isolator-cover",
    "settlement",
    "tilt",
    # The concrete
    "bending",
    "one-way-shear",
    "punching",
    "dowels",
    "deck-clearance",
    "slab-cover",
    "slab-clearance",
    "column-fit",
    "column-slenderness",
    "deck-rigidity",
    "sway-stability",
    "column-strength",
    "deck-bending",
    "deck-shear",
    "slab-punching",
    "bearing-deflection",
    "deck-isolators",
    "anchor-bolts",
    # Proportions
    "eccentricity",
    "mass-ratio",
    "edge-clearance",
    "block-rigidity",
    "mat-rigidity",
    "old-block-rigidity",
    "pedestal-rigidity",
    "mat-cover",
    "fit",
    "founding-depth",
    "soil-over-rock",
    "centre-of-gravity",
    "width-to-shaft",
)


def place_in_report(rule: Rule) -> tuple[int, str]:
    """A key to sort by."""
    listed = rule.name in REPORT_ORDER
    return REPORT_ORDER.index(rule.name) if listed else len(REPORT_ORDER), rule.name
