"""Laying out bars: how much steel each face needs, and where each bar lies."""
