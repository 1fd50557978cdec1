"""Judging one design."""
