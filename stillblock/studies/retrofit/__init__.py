"""Curing a foundation that shakes."""
