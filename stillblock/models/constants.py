"""Physical constants."""

# Standard gravity, in m/s^2.
GRAVITY = 9.80665
# In N/m^3.
WATER_UNIT_WEIGHT = 1000 * GRAVITY
