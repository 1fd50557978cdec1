"""The rules that belong to each kind of support. `rulebook` holds the table of them."""
