"""Reading a loop's section as its checker does."""

from kvreport.formula.blocks import Figure, Paragraph, Part, Step, Table
from kvreport.formula.figures import Device
from kvreport.formula.text import plain
from kvreport.render.content.full import full_parts


def prose(loop, part=None):
    """The sentences of a loop's section, or of one of its parts."""
    blocks = loop.sheet.parts[part] if part else loop.sheet.blocks()
    texts = (b.text if isinstance(b, Paragraph) else b.sentence for b in blocks if isinstance(b, Paragraph | Step))
    return plain(" ".join(texts))


def tables(loop, title):
    blocks = (block for _, content in full_parts(loop, lambda citation: "") for block in content)
    return [block for block in blocks if isinstance(block, Table) and block.title == title]


def table(loop, title):
    """The header and the rows of the first table with this title."""
    found = tables(loop, title)[0]
    return [[plain(cell) for cell in row] for row in ([column.title for column in found.columns], *found.rows)]


def figure(loop, start):
    return next(block for block in loop.sheet.blocks() if isinstance(block, Figure) and block.title.startswith(start))


def statuses(loop):
    return {check.id: check.status for check in loop.checks}


def figures(loop, part=Part.CHARTS):
    return [block for block in loop.sheet.parts[part] if isinstance(block, Figure)]


def devices(loop, kind):
    """The devices of one kind on the loop's scheme."""
    items = figures(loop, Part.TASK)[0].content.items
    return [item for item in items if isinstance(item, Device) and item.kind == kind]
