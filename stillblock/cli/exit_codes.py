"""What the command's exit code says. Zero means that the design passes."""

FAILS = 1
# The input is wrong, or the output folder cannot be written.
WRONG_INPUT = 2
# Stillblock itself failed, or ran out of memory.
INTERNAL_FAULT = 3
# What a shell reports for a program that Ctrl-C stopped.
INTERRUPTED = 130
