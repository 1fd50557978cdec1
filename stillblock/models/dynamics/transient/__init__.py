"""Blows, transient loads and random loads."""
