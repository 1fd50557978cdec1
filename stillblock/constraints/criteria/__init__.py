"""Published criteria, with one file for each standard. `catalogue` lists them by name."""
