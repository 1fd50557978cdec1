"""The rules that belong to each kind of support. `table` finds the right ones."""
