"""A rigid base on layered ground, solved rigorously."""
