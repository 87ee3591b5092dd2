"""Failures of rendering."""


class RenderError(Exception):
    """The note cannot be made. The message is for the user, in Russian."""


class MissingGlyphsError(RenderError):
    """Some text holds characters that the note's font lacks."""

    def __init__(self, characters: str) -> None:
        super().__init__(characters)
        self.characters = characters

    def __str__(self) -> str:
        listed = ", ".join(f"«{character}» (U+{ord(character):04X})" for character in self.characters[:5])
        return f"в шрифте записки нет {'знаков' if len(self.characters) > 1 else 'знака'} {listed}"
