"""What the reports say of each kind of support. `table` lists them."""
