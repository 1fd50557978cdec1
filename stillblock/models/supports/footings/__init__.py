"""A base that bears on the soil, and the hand methods that give its springs."""
