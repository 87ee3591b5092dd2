"""A whole case: reading its file, calculating its loops, and their results."""
