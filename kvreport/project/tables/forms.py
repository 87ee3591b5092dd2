"""Telling a list of loops from a form, such as a maker's questionnaire, which has one parameter a row."""

import re
from collections import defaultdict

from kvreport.inputs.tables.grid import Grid
from kvreport.inputs.tables.table import Table, find_header, is_figure
from kvreport.project.tables.columns import MODE, ROW_NUMBER, loop_heading

FORM = (
    "это бланк или опросный лист, а не список контуров: параметры идут в нём по строкам. "
    "В списке каждый контур занимает одну строку, а параметры стоят в заголовках столбцов; "
    "перенесите данные в пустую таблицу, которую создаст команда kvreport new --xlsx"
)
#: A cell that names a parameter, perhaps after its number and some adjectives. «Регулятор расхода» does not.
_LABEL = re.compile(
    r"[\W\d]*(?:(?:\w+(?:ый|ий|ой|ая|ое|ые|\.)|inlet|outlet|design|max\w*|min\w*|normal|operating|mass|volum\w+)\s+){0,3}"
    r"(расход|давлени|температур|перепад|потер|нагрузк|мощност|плотност|вязкост|сред[аы]|теплоносител|диаметр|напор"
    r"|flow|pressure|temperature|density|viscosity|fluid|medium|specific gravity|size)",
    re.IGNORECASE,
)
_FEWEST_PARAMETERS = 3
_TEXT_KEYS = (ROW_NUMBER, MODE, ("tag",), ("name",), ("method",), ("catalog",), ("medium",))


def _has_column_of_labels(grid: Grid) -> bool:
    parameters = defaultdict(set)
    for row in grid.rows:
        for column, text in enumerate(row):
            if label := _LABEL.match(text[:80]):
                parameters[column].add(label[1].lower())
    return any(len(names) >= _FEWEST_PARAMETERS for names in parameters.values())


def _has_figures_under_header(table: Table) -> bool:
    """Whether the header governs the rows below it. In a form, a row may pass for a header by chance."""
    columns = [
        c for c, heading in enumerate(table.headings) if heading.targets and heading.targets[0] not in _TEXT_KEYS
    ]
    for row in table.grid.rows[table.first :]:
        cells = [row[column] for column in columns if column < len(row)]
        if any(_LABEL.match(text[:80]) for text in cells) and row not in table.grid.rows[table.top : table.first]:
            return False
        if any(map(is_figure, cells)):
            return True
    return False


class ListFinder:
    """Finds the list of loops on each sheet, and gathers in `forms` the sheets that are forms instead."""

    def __init__(self) -> None:
        self.forms: list[Grid] = []

    def find(self, grid: Grid) -> Table | None:
        table = find_header(grid, loop_heading)
        if (table and _has_figures_under_header(table)) or not _has_column_of_labels(grid):
            return table
        self.forms.append(grid)
        return None
