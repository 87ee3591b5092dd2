"""Expression trees, units, number formatting, and the worksheet that a method fills in."""
