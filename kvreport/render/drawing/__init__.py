"""Formulas, schemes, charts and frames as vector drawings that any output format can place."""
