"""The local page. It holds no engineering: it edits project files and runs the studies."""
