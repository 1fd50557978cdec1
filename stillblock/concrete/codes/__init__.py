"""Design codes for concrete: one file for each, behind `interface` and `registry`."""
