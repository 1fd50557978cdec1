"""What the reports say of each kind of structure. `table` lists them."""
