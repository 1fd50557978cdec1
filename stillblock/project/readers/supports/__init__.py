"""Each kind of support, from its tables. `table` lists them."""
