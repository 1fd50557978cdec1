"""The members and bars of each kind of structure. `table` finds the right one."""
