"""The design of sections, bars and anchors. The rules that judge them are in `constraints`."""
