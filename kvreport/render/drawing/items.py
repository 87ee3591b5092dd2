"""The drawing of an outline's formula or figure."""

from kvreport.formula.figures import Scheme
from kvreport.formula.notation import Atom
from kvreport.render.drawing.formulas import BODY, draw_formula, draw_labelled
from kvreport.render.drawing.schemes import draw_scheme
from kvreport.render.drawing.shapes import Drawing
from kvreport.render.outline import Figure, Formula

#: Of the text on a sheet, mm.
TEXT_WIDTH = 175.0


def draw_item(item: Formula | Figure, width: float = TEXT_WIDTH) -> Drawing:
    if isinstance(item, Formula):
        row = item.step.equation.row
        if item.fit:
            return draw_labelled(item.step.sentence, row, item.number, width, item.fit.points)
        # A unit such as «м вод. ст.» brings its own full stop.
        doubled = item.ending == "." and item.step.equation.unit.endswith(".")
        return draw_formula(row if doubled else (*row, Atom(item.ending)), item.number, width)
    if isinstance(item.figure.content, Scheme):
        return draw_scheme(item.figure.content)
    # matplotlib takes longer to import than a note without charts takes to set.
    from kvreport.render.drawing.charts import draw_charts

    if item.fit is None:
        return draw_charts(item.figure.content, width)
    # The lettering shrinks with the text, so the legend takes fewer lines.
    scale = item.fit.points / BODY.points
    charts = draw_charts(item.figure.content, width / scale, item.fit.plot / scale)
    return Drawing(charts.width * scale, charts.height * scale, (charts.at(0, 0, scale),))
