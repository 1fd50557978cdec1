"""The concrete: its dimensions, its shape, and its mass as a rigid body."""
