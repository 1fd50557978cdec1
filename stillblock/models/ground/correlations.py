"""The small-strain shear modulus, from void ratio, relative density or blow counts."""

import numpy as np


def hardin_modulus(void_ratio: float, angular: bool, pressure: float) -> float:
    """Hardin and Black (1968), through ACI 351.3R-04 equations 3-33 and 3-34, in Pa."""
    factor, limit = (102_140, 2.97) if angular else (218_200, 2.17)
    return factor * (limit - void_ratio) ** 2 / (1 + void_ratio) * pressure**0.5


def seed_idriss_modulus(relative_density: float, pressure: float) -> float:
    """Seed and Idriss (1970), through ACI 351.3R-04 equation 3-35 and table 3.3, in Pa."""
    k2 = np.interp(relative_density, [0.3, 0.4, 0.45, 0.6, 0.75, 0.9], [34, 40, 43, 52, 61, 70])
    return float(6920 * k2 * pressure**0.5)


# Vs = a N60^b s^c, and the factors on it for Holocene and for Pleistocene soil.
BLOW_COUNT_FITS = {
    "all": (30.0, 0.215, 0.275, 0.87, 1.13),
    "clay": (26.0, 0.17, 0.32, 0.88, 1.12),
    "silt": (26.0, 0.17, 0.32, 0.88, 1.12),
    "sand": (30.0, 0.23, 0.23, 0.90, 1.17),
    "gravel": (53.0, 0.19, 0.18, 1.0, 115 / 53),
}


def blow_count_velocity(
    n60: float, stress: float, soil: str = "all", age: str | None = None
) -> float:
    """Shear wave velocity in m/s, under a vertical effective stress in Pa.

    Wair, DeJong and Shantz (2012), second-hand. Gravel of no stated age is taken as Holocene.

    >>> round(blow_count_velocity(15, 60e3), 1)
    165.6
    """
    a, b, c, holocene, pleistocene = BLOW_COUNT_FITS[soil]
    age_factor = {None: 1.0, "holocene": holocene, "pleistocene": pleistocene}[age]
    return float(age_factor * a * n60**b * (stress / 1e3) ** c)
