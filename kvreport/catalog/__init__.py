"""Valve series: their files, their type codes, and choosing a size."""
