"""Media properties and valve characteristics: pure functions, no input or output."""
