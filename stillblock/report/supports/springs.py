"""What the reports say of a base on given springs."""

from stillblock.report.supports.wording import SupportWording

_FORMULA = (
    "The springs are as given, about the centroid of the base. A damping ratio gives the dashpot"
    " C = 2 x ratio x sqrt(K M), with M's diagonal term."
)

WORDING = SupportWording("Loads on the soil", lambda support: _FORMULA, slides=True)
