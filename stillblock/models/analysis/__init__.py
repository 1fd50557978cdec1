"""What a foundation does under its loads: one interface, and its rigid, frame and elastic forms."""
