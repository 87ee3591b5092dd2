"""Reading a loop's worksheet in tests."""

from kvreport.formula.blocks import Figure, Paragraph, Part, Step
from kvreport.formula.figures import Device
from kvreport.formula.text import plain


def prose(loop, part=None):
    """The sentences of a loop's section, or of one of its parts."""
    blocks = loop.sheet.parts[part] if part else loop.sheet.blocks()
    texts = (b.text if isinstance(b, Paragraph) else b.sentence for b in blocks if isinstance(b, Paragraph | Step))
    return plain(" ".join(texts))


def figures(loop, part=Part.CHARTS):
    return [block for block in loop.sheet.parts[part] if isinstance(block, Figure)]


def devices(loop, kind):
    """The devices of one kind on the loop's scheme."""
    items = figures(loop, Part.TASK)[0].content.items
    return [item for item in items if isinstance(item, Device) and item.kind == kind]
