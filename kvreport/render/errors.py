"""Failures of rendering that are no fault of the case."""


class RenderError(Exception):
    """The note could not be made whole, so it was not made at all. The message is for the user."""
