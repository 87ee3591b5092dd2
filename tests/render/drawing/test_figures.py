from xml.etree import ElementTree

import matplotlib
import pytest

from kvreport.formula.figures import (
    Axis,
    Bar,
    BarChart,
    Callout,
    Curve,
    Device,
    Guide,
    LineChart,
    Marks,
    Panel,
    Pipe,
    Scheme,
)
from kvreport.methods.registry import METHODS
from kvreport.render.drawing.charts import draw_charts
from kvreport.render.drawing.items import TEXT_WIDTH, draw_item
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.schemes import draw_scheme
from kvreport.render.drawing.svg import as_svg
from kvreport.render.outline import outline
from tests.support.cases import calculated, one_loop
from tests.support.drawings import lines, overlaps, paths, struck, texts, within

DIAGONAL = Curve("прямая", ((0, 0), (1, 2)))


def centre(text):
    return (text.left + text.right) / 2, (text.top + text.bottom) / 2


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


def test_panels_stand_in_rows_and_share_one_legend():
    charts = [LineChart(Axis("x"), Axis("y"), (DIAGONAL,), panel=Panel(title, 2, 30)) for title in "АБВ"]
    placed = texts(draw_charts(charts, TEXT_WIDTH))
    first, second, third = (next(text for text in placed if text.text == title) for title in "АБВ")
    assert (first.top, first.left) == (second.top, third.left)
    assert [text.text for text in placed].count("прямая") == 1


def test_a_callout_steps_aside_from_a_rising_line():
    chart = LineChart(Axis("x", 0, 1), Axis("y", 0, 2), (DIAGONAL,), callouts=(Callout("точка", (0.5, 1)),))
    drawing = draw_charts([chart], TEXT_WIDTH)
    assert "точка" in [text.text for text in texts(drawing)]
    assert [path for path, _ in paths(drawing) if path.fill == 1] == []
    assert struck(drawing) == []


def test_pipes_that_cross_are_parted_unless_a_joint_joins_them():
    cross = (Pipe(((0, 5), (10, 5))), Pipe(((5, 0), (5, 10))))

    def level(*items):
        return [(box[0], box[2]) for _, box in paths(draw_scheme(Scheme(10, 10, items))) if box[1] == box[3]]

    assert level(*cross) == [(0, 4), (6, 10)]
    assert level(*cross, Device("joint", (5, 5))) == [(0, 10)]
