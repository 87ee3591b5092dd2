"""Sizing methods: one module a method, with its input model and its calculation."""
