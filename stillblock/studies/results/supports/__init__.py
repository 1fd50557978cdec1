"""What the studies say of each kind of support. `table` lists them."""
