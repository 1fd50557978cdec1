"""The concrete as an elastic solid of 27-node bricks."""
