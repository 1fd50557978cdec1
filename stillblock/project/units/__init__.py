"""Numbers and units: from what was typed to SI floats, and back for display."""
