from xml.etree import ElementTree

import matplotlib
import pytest

from kvreport.formula.figures import Axis, Bar, BarChart, Curve, Guide, LineChart, Marks
from kvreport.methods.registry import METHODS
from kvreport.render.drawing.charts import draw_charts
from kvreport.render.drawing.items import TEXT_WIDTH, draw_item
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.svg import as_svg
from kvreport.render.outline import outline
from tests.support.cases import calculated, one_loop
from tests.support.drawings import extent, lines, overlaps, paths, texts

DIAGONAL = Curve("прямая", ((0, 0), (1, 2)))


def centre(text):
    return (text.left + text.right) / 2, (text.top + text.bottom) / 2


def within(drawing):
    left, top, right, bottom = extent(drawing)
    return min(left, top) >= -0.6 and right <= drawing.width + 0.6 and bottom <= drawing.height + 0.6


@pytest.mark.parametrize("method", METHODS)
def test_the_figures_of_a_method_keep_to_their_box_and_no_label_covers_another(method):
    [section] = outline(calculated(one_loop(method))).loops
    drawings = [draw_item(item) for item in section.items if item.kind == "figure"]
    assert len(drawings) >= 2
    for drawing in drawings:
        assert drawing.width <= TEXT_WIDTH
        assert within(drawing)
        assert overlaps(drawing) == []


@pytest.mark.parametrize(
    ("axis", "x", "tick"), [(Axis("x", 0, 1), 0.4, "0,4"), (Axis("x", 1, 1000, log=True), 100, "100")]
)
def test_a_working_point_stands_at_the_ticks_of_its_values(axis, x, tick):
    drawing = draw_charts([LineChart(axis, Axis("y", 0, 2), (), (Marks("", ((x, 1.5),)),))], TEXT_WIDTH)
    [(left, top, right, bottom)] = [box for path, box in paths(drawing) if path.fill == 0]
    ticks = {text.text: centre(text) for text in texts(drawing)}
    assert (left + right) / 2 == pytest.approx(ticks[tick][0], abs=0.1)
    assert (top + bottom) / 2 == pytest.approx(ticks["1,5"][1], abs=0.5)


def test_a_curve_is_cut_at_the_edge_of_its_axes():
    runaway = Curve("", ((0, 0), (0.5, 1), (1, 500)))
    assert within(draw_charts([LineChart(Axis("x", 0, 1), Axis("y", 0, 2), (runaway,))], TEXT_WIDTH))


def test_two_limits_can_be_told_apart():
    guides = (Guide("кавитация", "x", 0.3), Guide("запирание", "x", 0.6))
    drawing = draw_charts([LineChart(Axis("x"), Axis("y"), (DIAGONAL,), guides=guides)], TEXT_WIDTH)
    assert len({path.dash for path, _ in paths(drawing) if path.dash}) == 2


def test_eighty_bars_with_long_names_fit_a_sheet():
    bars = tuple(Bar("очень длинное название " * 12, n, n + 1, "1") for n in range(80))
    drawing = draw_charts([BarChart(Axis("x"), bars)], TEXT_WIDTH)
    assert drawing.height < 230
    assert within(drawing)


def test_a_users_matplotlib_settings_change_nothing():
    chart = LineChart(Axis("x"), Axis("y"), (DIAGONAL,), (Marks("точка", ((0.5, 1),)),))
    plain = draw_charts([chart], TEXT_WIDTH)
    with matplotlib.rc_context(
        {"lines.marker": "x", "lines.scale_dashes": False, "axes.autolimit_mode": "round_numbers"}
    ):
        assert draw_charts([chart], TEXT_WIDTH) == plain


def test_text_stays_text_in_svg():
    label = "<b>$x$</b> & {{ 1 }}"
    svg = as_svg(draw_charts([BarChart(Axis("x"), (Bar(label, 0, 1, "1"),))], TEXT_WIDTH))
    assert label in [element.text for element in ElementTree.fromstring(svg).iter()]


def test_a_label_wraps_at_spaces_and_then_is_cut_short():
    pen = Pen(10)
    assert lines(pen.block("один два три", pen.width("один два") + 0.5, "left")) == ["один два", "три"]
    cut = pen.block("ш" * 100, 20, "left", 2)
    assert cut.width <= 20
    assert [line[-1] for line in lines(cut)] == ["ш", "…"]
