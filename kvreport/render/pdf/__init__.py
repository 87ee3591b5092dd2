"""The PDF: each section is set by WeasyPrint on its own, then all are bound into framed sheets."""
