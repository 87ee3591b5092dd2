"""What importing a table gives."""

from dataclasses import dataclass

from kvreport.inputs.problems import Problem


@dataclass(frozen=True)
class Imported:
    """The text of a case or catalog file, and what the user should know about how the table was read."""

    text: str
    notices: tuple[Problem, ...]
