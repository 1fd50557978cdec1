"""Rules for piles. They take the place of soil pressure, middle third and sliding."""

from stillblock.constraints.vibration import run_up_rule

RULES = (run_up_rule(),)
