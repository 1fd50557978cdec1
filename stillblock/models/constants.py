"""Physical constants."""

# Standard gravity, in m/s^2.
GRAVITY = 9.80665
# In N/m^3.
WATER_UNIT_WEIGHT = 1000 * GRAVITY
# In kg/m^3.
STEEL_DENSITY = 7850.0
# In m.
INCH = 0.0254
