"""The workbook's sheets of a plant with `[network]`: flows and pressures by mode, and its inputs and findings."""

from collections.abc import Iterator

from kvreport.formula.blocks import CHECK_WORDS
from kvreport.formula.text import capitalized
from kvreport.network.cures import Cure
from kvreport.network.paths import Corner
from kvreport.network.result import PlantResult
from kvreport.project.result import CaseResult
from kvreport.render.xlsx.tables import Calculated, Cell, Column, Row, Table

_MODE = Column("Режим", 34, left=True)


def _figures(*values: float | None) -> Iterator[Cell]:
    return ("" if value is None else Calculated(round(value, 9)) for value in values)


def _flow_rows(result: PlantResult) -> Iterator[Row]:
    titles = {circuit.tag: capitalized(circuit.system.title) for circuit in result.plant.circuits}
    for mode in result.modes:
        weather, flows = mode.weather, mode.flows
        day = weather.t_outdoor, weather.t_supply.value
        for tag, draw in flows.draws.items():
            least = result.hydraulics.least_flows[tag].value
            yield Row((mode.name, tag, titles[tag], *_figures(*day, draw.t_leaving, draw.load, draw.flow.value, least)))
        if flows.inlet:
            load = sum(draw.load for draw in flows.draws.values())
            yield Row((mode.name, "Ввод", "Всего", *_figures(*day, mode.t_return, load, flows.inlet.value, None)), True)


def _flows(result: PlantResult, about: tuple[str, ...]) -> Table:
    columns = (
        _MODE,
        Column("Позиция", 22),
        Column("Система", 70, left=True),
        Column("Наружный воздух, °C", 24),
        Column("Подача, °C", 20),
        Column("Обратная вода, °C", 22),
        Column("Нагрузка, кВт", 22),
        Column("Расход сетевой воды, кг/ч", 26),
        Column("Наименьший расход, кг/ч", 28),
    )
    return Table("Тепловой пункт", ("Нагрузки и расходы по режимам", *about), columns, tuple(_flow_rows(result)))


def _pressures(result: PlantResult, about: tuple[str, ...]) -> Table:
    corner = Corner.LEAST_DROP
    columns = (
        _MODE,
        Column("Контур", 22),
        Column("Элемент", 62, left=True),
        Column("Расход, кг/ч", 22),
        Column("Давление до, кПа изб.", 24),
        Column("Перепад, кПа", 22),
        Column("Давление после, кПа изб.", 24),
    )
    rows = tuple(
        Row((mode.name, tag, capitalized(own.name), *_figures(own.mass_flow, own.p_in, own.drop, own.p_out)))
        for mode in result.modes
        for tag, elements in mode.paths(corner).items()
        for own in elements
    )
    return Table("Давления", (f"Давления по ходу воды {corner.value}", *about), columns, rows)


def _finding_rows(result: PlantResult, cures: tuple[Cure, ...]) -> Iterator[Row]:
    for given in result.sheet.inputs:
        yield Row(("Исходные данные", capitalized(given.meaning), given.shown, ""))
    for found in result.hydraulics.givens.assumptions:
        yield Row(("Допущение", capitalized(found.variable.term.meaning), found.variable.amount, f"Ключ {found.key}"))
    for check in result.sheet.checks:
        said = ". ".join(filter(None, [check.condition, check.comment]))
        yield Row(("Проверка", check.title, CHECK_WORDS[check.status], said), check.status == "failed")
    for cure in cures:
        yield Row(("Решение", cure.text, "", "\n".join(cure.lines)))


def plant_tables(case: CaseResult) -> Iterator[Table]:
    """None for a case without `[network]`."""
    result, about = case.plant, (case.case.details.name, case.case.details.code)
    if result is None:
        return
    yield _flows(result, about)
    yield _pressures(result, about)
    columns = (
        Column("Раздел", 34, left=True),
        Column("Наименование", 110, left=True),
        Column("Значение или результат", 60),
        Column("Пояснение", 130, left=True),
    )
    above = ("Исходные данные, допущения и проверки теплового пункта", *about)
    yield Table("Условия и проверки ИТП", above, columns, tuple(_finding_rows(result, case.cures)))
