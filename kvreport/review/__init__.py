"""The result record, and what has changed since it was written."""
