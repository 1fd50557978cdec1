"""ACI 351.3R-04, Foundations for Dynamic Equipment."""

from stillblock.constraints.criteria.criterion import Criterion

CRITERIA = {
    # A mode 20 % below the speed is a ratio of 1.25.
    "ACI 351.3R": Criterion(
        "ACI 351.3R-04, 3.4.3: modes 20 % from the speed",
        lambda _: {"frequency_ratio": (0.8, 1.25)},
    )
}
