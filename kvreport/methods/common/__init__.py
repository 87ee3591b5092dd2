"""Inputs, steps and figures that several methods share."""
