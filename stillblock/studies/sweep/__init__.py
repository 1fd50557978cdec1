"""Repeating a job over varied inputs."""
