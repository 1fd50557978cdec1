"""The soil: its properties, its profile with depth, and correlations for its modulus."""
