"""The charts of a plant. Expected values are worked out by hand from the small case."""

import math

import pytest

from kvreport.network.drawings.weather import ValveSize
from kvreport.network.figures import chart_figures
from kvreport.render.drawing.charts import draw_charts
from kvreport.render.drawing.items import TEXT_WIDTH
from tests.support.drawings import overlaps, struck, texts, within
from tests.support.plants import LARGE, SMALL, changed, plant_result, random_plant

KGF = 98.0665
SIZES = {"РПД-1": ValveSize(10), "РК-1": ValveSize(6.3, 50), "РК-2": ValveSize(10, 50)}


def charts(text, title, sizes=SIZES):
    figures = chart_figures(plant_result(text), sizes)
    return [chart for figure in figures if figure.title.startswith(title) for chart in figure.content]


def test_the_temperature_chart_has_the_customary_break_of_150_70():
    [chart] = charts(LARGE, "Температурный график")
    supply, back, _ = (curve.points for curve in chart.curves)
    assert (supply[0], back[0]) == ((-26, pytest.approx(150)), (-26, pytest.approx(70)))
    assert (supply[-1], back[-1]) == ((8, 70), (8, pytest.approx(41.7, abs=0.05)))
    assert chart.marks[0].points == ((pytest.approx(18 - 0.354 * 44, abs=0.03), 70),)


@pytest.mark.parametrize("t_break", ["130 °C", "30 °C"])
def test_a_break_outside_the_season_is_not_marked(t_break):
    heating = changed(SMALL, {', "РК-2"]': "]", "[network]": f'[network]\nt_break = "{t_break}"'}).rpartition(
        "[[loop]]"
    )
    [chart] = charts(heating[0], "Температурный график")
    assert chart.marks == chart.guides == ()


def test_the_pressure_falls_from_the_supply_to_the_return_through_each_element():
    heating, hot_water = charts(SMALL, "Пьезометрический график")
    assert [name for _, name in heating.x.names] == ["ввод, Т1", "регулятор РПД-1", "клапан РК-1", "система"]
    pressures = [y for _, y in heating.curves[0].points[1:-1]]
    # The setpoint is 70 + 25 + 5 kPa, and the system's pipes lose 5 kPa at their largest flow.
    assert [pressures[0], *pressures[2:]] == pytest.approx(
        [7.5 * KGF, 4.5 * KGF + 100, 4.5 * KGF + 5, 4.5 * KGF], abs=0.3
    )
    # Steam tables: 270.3 kPa abs. at 130 °C.
    assert heating.curves[1].points[0][1] == pytest.approx(270.3 - 101.3, abs=0.2)
    assert [guide.value for guide in heating.guides] == [pytest.approx(30 * 9.80665)]
    assert hot_water.guides == ()


def test_the_band_spans_the_ranges_of_the_network():
    band = charts(LARGE, "Пьезометрический график")[0].regions[0].points
    start, end = min(x for x, _ in band), max(x for x, _ in band)
    assert sorted(y for x, y in band if x == start) == pytest.approx([850, 900])
    assert sorted(y for x, y in band if x == end) == pytest.approx([400, 450])


def test_the_opening_of_a_valve_on_the_design_day_and_in_summer():
    _, heating, hot_water = charts(SMALL, "Загрузка арматуры")
    # 0.25 Gcal/h over 60 K is 4167 kg/h, at 934.8 kg/m³ and 100 − 5 kPa.
    kv = 4167 / math.sqrt(10 * 934.8 * 95)
    assert heating.curves[0].points[0] == (-24, pytest.approx(100 * kv / 6.3, rel=0.005))
    assert heating.curves[0].points[-1][0] == 8
    assert heating.marks[0].points == ()
    # 0.2 Gcal/h from 70 to 30 °C is 5000 kg/h, at 977.8 kg/m³ and 70 kPa.
    [(place, share)] = hot_water.marks[0].points
    assert share == pytest.approx(100 * 5000 / math.sqrt(10 * 977.8 * 70) / 10, rel=0.005)
    assert dict(hot_water.x.names)[place] == "лето"
    assert hot_water.guides[0].value == 2


def test_a_loop_without_a_valve_has_no_chart_of_its_opening():
    assert len(charts(SMALL, "Загрузка арматуры", {"РК-1": SIZES["РК-1"]})) == 1
    assert charts(SMALL, "Загрузка арматуры", {}) == []


STARVED = changed(SMALL, {"7,5 кгс/см²": "5 кгс/см²", "-24 °C": "-55 °C"})
MILD = changed(SMALL, {"-24 °C": "3 °C"})


@pytest.mark.parametrize(
    "text",
    [SMALL, LARGE, STARVED, MILD, *(random_plant(seed) for seed in range(6)), random_plant(1, circuits=8)],
    ids=range(11),
)
def test_nothing_overlaps_and_every_figure_fits_a_sheet(text):
    result = plant_result(text)
    for figure in chart_figures(result, dict.fromkeys(result.season[0].valves, ValveSize(16, 30))):
        drawing = draw_charts(figure.content, TEXT_WIDTH)
        assert drawing.height < 225
        assert within(drawing)
        assert overlaps(drawing) == []
        assert struck(drawing) == []
        printed = [text.text for text in texts(drawing)]
        assert not [text for text in printed if "…" in text]
        assert {callout.text for chart in figure.content for callout in chart.callouts} <= set(printed)
