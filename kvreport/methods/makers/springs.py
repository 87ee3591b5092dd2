"""A regulator's setting range: why this one, and where the setpoint lies in it."""

from kvreport.catalog.model import Choice
from kvreport.catalog.traits import Traits
from kvreport.catalog.valve import Service, Valve, off_middle, offered, shortfall
from kvreport.formula.blocks import Column, Figure, Part, Table
from kvreport.formula.comparison import between, holds
from kvreport.formula.figures import Axis, Bar, BarChart, Guide
from kvreport.formula.numbers import exact
from kvreport.formula.text import REF, capitalized
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.makers.sources import RDT_GUIDE


def _bounds(traits: Traits) -> tuple[float, float]:
    assert traits.setting
    return traits.setting[0].value, traits.setting[1].value


def _caption(choice: Choice) -> str:
    return f"{choice.text} (код {choice.printed})" if choice.printed else choice.text


def _holds_setpoint(spring: Traits, service: Service) -> bool:
    low, high = _bounds(spring)
    return all(between(low, mode.setpoint, high) for mode in service.modes if mode.setpoint)


def _verdict(spring: Traits, taken: Traits, service: Service) -> str:
    if spring is taken:
        return "Принят"
    if shortfall(spring, service):
        return f"Допустимый перепад {spring.dp_max} мал" if spring.dp_max else "Не проходит по параметрам среды"
    if holds(off_middle(spring, service), "≤", off_middle(taken, service)):
        return "Середина не ближе к уставке"
    return "Середина дальше от уставки"


def _contenders(springs: list[tuple[str, Traits]], taken: Traits, service: Service) -> list[tuple[str, Traits]]:
    """Of the ranges that hold the setpoint: the chosen one, those centred nearer to it, and the next after them."""
    ranked = sorted((spring for _, spring in springs), key=lambda spring: off_middle(spring, service))
    place = next((index for index, spring in enumerate(ranked) if spring is taken), len(ranked))
    holding = [spring for spring in ranked[:place] if _holds_setpoint(spring, service)]
    rivals = [spring for spring in ranked[place + 1 :] if _holds_setpoint(spring, service)]
    shown = [*holding, taken, *rivals[:1]]
    return [(text, spring) for text, spring in springs if any(spring is kept for kept in shown)]


def describe_regulator(sheet: Worksheet, valve: Valve, service: Service, wanted: dict[str, str]) -> None:
    """The chosen regulator's setting range, and then its type code."""
    _describe_springs(sheet, valve, service, wanted)
    explain_code(sheet, valve)


def _describe_springs(sheet: Worksheet, valve: Valve, service: Service, wanted: dict[str, str]) -> None:
    """Add the table of ranges, the chart of those that hold the setpoint, and the setting to the conclusion."""
    setpoint = service.setpoint
    assert setpoint
    service = valve.service or service
    sheet.begin(Part.CONCLUSION)
    if valve.traits.setting is None:
        sheet.say(f"Уставка регулятора {setpoint}.")
        return
    sheet.say(f"Уставка регулятора {setpoint}; диапазон настройки {KPA.show_range(*_bounds(valve.traits))}.")

    taken = next(layer for layer in reversed(valve.layers) if layer.setting)
    springs: list[tuple[str, Traits]] = [("", taken)]
    for option, choice in valve.choices:
        if choice is taken and valve.size:
            springs = [(_caption(c), c) for c in offered(option, valve.size, service.kind, wanted) if c.setting]
    springs = _contenders(springs, taken, service)
    if len(springs) > 1:
        sheet.begin(Part.SELECTION)
        sheet.say(
            "Из диапазонов настройки, в которые попадает уставка, принимают тот, середина которого ближе к ней.",
            RDT_GUIDE.at("раздел 3 и пример"),
        )
        sheet.add(_table(springs, taken, service))

    bars = tuple(
        Bar(
            "Принятый диапазон" if spring is taken else "Другой диапазон",
            *_bounds(spring),
            KPA.show_range(*_bounds(spring)),
            "dark" if spring is taken else "white",
        )
        for _, spring in springs
        if not shortfall(spring, service)
    )
    sheet.begin(Part.CHARTS)
    sheet.add(
        Figure(
            f"Положение уставки в диапазоне настройки показано на рисунке {REF}.",
            "Уставка и диапазон настройки",
            (BarChart(Axis(f"Настройка, {KPA.label}"), bars, (Guide(f"Уставка {setpoint}", "x", setpoint.value),)),),
        )
    )


def _table(springs: list[tuple[str, Traits]], taken: Traits, service: Service) -> Table:
    return Table(
        f"Ближайшие к уставке диапазоны сопоставлены в таблице {REF}.",
        "Выбор диапазона настройки",
        (
            Column("Исполнение и диапазон", 9.5, "left"),
            Column(f"Середина, {KPA.label}", 2),
            Column("Решение", 5, "left"),
        ),
        tuple(
            (capitalized(text), exact(sum(_bounds(spring)) / 2), _verdict(spring, taken, service))
            for text, spring in springs
        ),
        tuple(row for row, (_, spring) in enumerate(springs) if spring is taken),
    )
