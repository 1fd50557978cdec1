"""The rules. Each lies beside its printed working, and `rulebook` finds them all."""
