"""The rules that belong to each kind of structure. `table` finds the right ones."""
