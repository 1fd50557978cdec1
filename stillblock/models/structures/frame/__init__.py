"""A table-top as a frame: beams for its columns, and a few dozen shapes for its deck."""
