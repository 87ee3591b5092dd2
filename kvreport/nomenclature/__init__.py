"""The name of every value and every check of a result, each declared once. docs/results.md is written from them."""
