"""Rules on shape and weight.

They keep the search honest: without them it finds thin, light slabs on which the rigid-body model
is false.
"""
