"""The drawing sheet: what is on it, and how it is written as DXF and as SVG."""
