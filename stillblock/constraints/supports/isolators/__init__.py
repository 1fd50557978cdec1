"""Rules for an inertia block on isolators."""

from stillblock.constraints.vibration import run_up_rule

# It passes through its modes at every start, and is made to swing as it does.
RULES = (run_up_rule(lambda installation, limits: 5 * limits["amplitude"]),)
