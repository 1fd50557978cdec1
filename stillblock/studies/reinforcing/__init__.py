"""The bars of one design: how much steel each face needs, and where each bar lies."""
