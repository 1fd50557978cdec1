"""Modes, steady vibration, blows, and the worst of each over ranges of speed and modulus."""
