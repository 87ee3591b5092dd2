"""What every method is built on, whatever its equipment: a duty, a requirement, and the selector."""
