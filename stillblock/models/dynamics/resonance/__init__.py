"""Natural modes, and where a foundation resonates."""
