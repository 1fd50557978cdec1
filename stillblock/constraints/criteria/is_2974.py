"""IS 2974 part 1 (1969), for reciprocating machines, second-hand from Choudhury's lecture."""

from stillblock.constraints.criteria.criterion import Criterion

# Zero-to-peak, in m.
AMPLITUDE = 0.2e-3


def _criterion(band: tuple[float, float]) -> Criterion:
    limits = {
        "frequency_ratio": band,
        "amplitude": AMPLITUDE,
        "eccentricity": 0.05,
        "eccentricity_of_least_side": True,
        "edge_clearance": 0.15,
        "centre_below_top": True,
    }
    source = "IS 2974 part 1 (1969), through Choudhury's NPTEL lecture 26"
    return Criterion(source, lambda _: limits)


CRITERIA = {"IS 2974": _criterion((0.5, 2.0)), "IS 2974 less important": _criterion((0.6, 1.5))}
