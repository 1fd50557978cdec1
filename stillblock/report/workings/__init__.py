"""Each rule as a checker would redo it: its formula, the numbers put in, and the result."""
