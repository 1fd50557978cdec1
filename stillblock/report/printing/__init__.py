"""A report on paper: its figures as pictures, and the PDF."""
