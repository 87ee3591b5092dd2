"""Reading a loop's section as its checker does."""

from kvreport.formula.blocks import Figure, Paragraph, Table
from kvreport.formula.text import plain


def prose(loop):
    return "\n".join(plain(block.text) for block in loop.sheet.blocks() if isinstance(block, Paragraph))


def table(loop, title):
    """The header and the rows of the first table with this title."""
    found = next(block for block in loop.sheet.blocks() if isinstance(block, Table) and block.title == title)
    return [[plain(cell) for cell in row] for row in ([column.title for column in found.columns], *found.rows)]


def figure(loop, start):
    return next(block for block in loop.sheet.blocks() if isinstance(block, Figure) and block.title.startswith(start))


def statuses(loop):
    return {check.id: check.status for check in loop.checks}
