"""Steady vibration under harmonic loads."""
