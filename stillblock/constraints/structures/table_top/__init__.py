"""Rules on a table-top: its deck, its columns and the slab under them."""
