"""The small-strain shear modulus, from what a soil report gives instead."""

import numpy as np


def hardin_modulus(void_ratio: float, angular: bool, pressure: float) -> float:
    """Hardin and Black (1968), through ACI 351.3R-04 equations 3-33 and 3-34, in Pa."""
    factor, limit = (102_140, 2.97) if angular else (218_200, 2.17)
    return factor * (limit - void_ratio) ** 2 / (1 + void_ratio) * pressure**0.5


def seed_idriss_modulus(relative_density: float, pressure: float) -> float:
    """Seed and Idriss (1970), through ACI 351.3R-04 equation 3-35 and table 3.3, in Pa."""
    k2 = np.interp(relative_density, [0.3, 0.4, 0.45, 0.6, 0.75, 0.9], [34, 40, 43, 52, 61, 70])
    return float(6920 * k2 * pressure**0.5)
