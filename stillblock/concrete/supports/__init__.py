"""How each kind of support loads the concrete. `table` finds the right one."""
