"""A cap on piles: one pile in the ground, the group, and the support that they make."""
