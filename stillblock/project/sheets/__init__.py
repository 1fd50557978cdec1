"""Load sheets and run-up tables, from CSV and xlsx files."""
