"""Finding the least design that passes."""
