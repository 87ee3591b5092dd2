"""The figures of the plant's section, each with the sentence that cites it."""

from collections.abc import Mapping, Sequence
from math import ceil

from kvreport.formula.blocks import Figure
from kvreport.formula.figures import Chart, Scheme
from kvreport.formula.text import REF
from kvreport.network.drawings.pressures import pressure_chart
from kvreport.network.drawings.scheme import plant_schemes
from kvreport.network.drawings.weather import OPENINGS_ACROSS, ValveSize, opening_chart, temperature_chart
from kvreport.network.plant import MixingCircuit, Plant
from kvreport.network.result import PlantResult

__all__ = ["ValveSize", "chart_figures", "scheme_figures"]

#: The most panels in one figure, so that it fits a sheet.
_PRESSURE_PANELS, _OPENING_PANELS = 3, 8


def _continued(lead: str, title: str, contents: Sequence[Scheme | tuple[Chart, ...]]) -> list[Figure]:
    """One figure for each content, as parts of a whole."""
    figures = [Figure(lead, title, content) for content in contents[:1]]
    for number, content in enumerate(contents[1:], 2):
        part = "окончание" if number == len(contents) else "продолжение"
        figures.append(Figure(f"{part.capitalize()} приведено на рисунке {REF}.", f"{title} ({part})", content))
    return figures


def _in_sets(charts: Sequence[Chart], most: int, across: int = 1) -> list[tuple[Chart, ...]]:
    """As few sets as hold them, about equally large, in full rows."""
    if not charts:
        return []
    size = across * ceil(len(charts) / ceil(len(charts) / most) / across)
    return [tuple(charts[start : start + size]) for start in range(0, len(charts), size)]


def scheme_figures(plant: Plant) -> list[Figure]:
    """More than one only if the plant is too large for a sheet."""
    schemes = plant_schemes(plant)
    lead = f"Принципиальная схема приведена на рисунке {REF}; запорная арматура и приборы на ней не показаны."
    if any(circuit.system.kind == "hot-water" for circuit in plant.circuits):
        lead += " В1 — холодная вода, Т3 — горячая, Т4 — циркуляция."
    if len(schemes) > 1:
        lead += " Концы трубопроводов, которые продолжаются на следующем рисунке, отмечены одинаковыми буквами."
    return _continued(lead, "Принципиальная схема", schemes)


def _opening_figures(result: PlantResult, sizes: Mapping[str, ValveSize]) -> list[Figure]:
    plant = result.plant
    members = [*plant.regulators, *plant.circuits, *filter(None, [plant.back_pressure])]
    charts = [opening_chart(result, own.tag, sizes[own.tag]) for own in members if own.tag in sizes]
    lead = f"Какую долю пропускной способности арматура использует в течение года, показано на рисунке {REF}."
    if any(circuit.system.kind == "hot-water" for circuit in plant.circuits):
        lead += " Нагрузка горячего водоснабжения принята расчётной."
    if any(isinstance(circuit, MixingCircuit) for circuit in plant.circuits):
        lead += " Для трёхходового клапана показан проход сетевой воды."
    if plant.make_ups:
        lead += " Подпитка от погоды не зависит и не показана."
    return _continued(lead, "Загрузка арматуры в течение года", _in_sets(charts, _OPENING_PANELS, OPENINGS_ACROSS))


def chart_figures(result: PlantResult, sizes: Mapping[str, ValveSize]) -> list[Figure]:
    """`sizes` are the chosen valves by tag; a loop without one gets no chart of its opening."""
    lead = f"Температуры сетевой воды в отопительный период показаны на рисунке {REF}."
    temperatures = Figure(lead, "Температурный график", (temperature_chart(result),))
    pressures = _continued(
        f"Давление по ходу сетевой воды через каждый контур в режиме «{result.modes[0].name}» показано "
        f"на рисунке {REF}.",
        "Пьезометрический график",
        _in_sets([pressure_chart(result, circuit) for circuit in result.plant.circuits], _PRESSURE_PANELS),
    )
    return [temperatures, *pressures, *_opening_figures(result, sizes)]
