"""Rules on what the base does to the soil."""

from stillblock.constraints.vibration import run_up_rule

RULES = (run_up_rule(),)
