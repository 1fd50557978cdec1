"""A cap on piles: one pile, the group, and the support that they make."""
