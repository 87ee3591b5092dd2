"""The note as an editable Word file."""
