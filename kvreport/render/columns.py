"""The widths of a table's columns."""

from collections.abc import Callable

from kvreport.formula.blocks import Table


def stated_widths(table: Table, width: float) -> list[float]:
    total = sum(column.width for column in table.columns)
    return [width * column.width / total for column in table.columns]


def widened(table: Table, width: float, needed: Callable[[str, bool], float]) -> list[float]:
    """Each column gets what its cells need, at the cost of those with room.

    `needed` gives the least width of a cell from its text and whether that is bold.
    """
    needs = [needed(column.title, False) for column in table.columns]
    for index, row in enumerate(table.rows):
        column = 0
        for cell in table.cells(row):
            if cell.span == 1:
                needs[column] = max(needs[column], needed(cell.text, index in table.strong))
            column += cell.span
    widths = stated_widths(table, width)
    lacks = [need - own for need, own in zip(needs, widths, strict=True)]
    wanted, spare = sum(lack for lack in lacks if lack > 0), -sum(lack for lack in lacks if lack < 0)
    moved = min(wanted, spare)
    if not moved:
        return widths
    return [own + lack * moved / (wanted if lack > 0 else spare) for own, lack in zip(widths, lacks, strict=True)]
