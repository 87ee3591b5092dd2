"""The plant's tables: assumptions, loads, flows and pressures by mode."""

from collections.abc import Callable, Iterator, Sequence

from kvreport.formula.blocks import Column, Table
from kvreport.formula.expr import evaluate
from kvreport.formula.numbers import number
from kvreport.formula.text import REF, capitalized
from kvreport.network.givens import Assumption
from kvreport.network.hydraulics import Hydraulics, Mode
from kvreport.network.paths import Corner, network_ends
from kvreport.network.systems import KIND_TITLES


def assumptions_table(assumptions: Sequence[Assumption]) -> Table:
    return Table(
        f"Значения, которые не заданы и приняты по умолчанию, приведены в таблице {REF}.",
        "Принятые допущения",
        (Column("Величина", 82, "left"), Column("Обозначение", 26), Column("Значение", 25), Column("Ключ", 42)),
        tuple(
            (capitalized(found.variable.term.meaning), str(found.variable.term), found.variable.amount, found.key)
            for found in assumptions
        ),
    )


def _row(title: str, modes: Sequence[Mode], read: Callable[[Mode], float | None]) -> tuple[str, ...]:
    return (title, *("" if (value := read(mode)) is None else number(value) for mode in modes))


def _mode_columns(hydraulics: Hydraulics) -> Iterator[Column]:
    return (Column(mode.name, 28) for mode in hydraulics.modes)


def _titles(hydraulics: Hydraulics) -> dict[str, str]:
    return {circuit.tag: f"{circuit.tag}, {KIND_TITLES[circuit.system.kind]}" for circuit in hydraulics.plant.circuits}


def loads_table(hydraulics: Hydraulics) -> Table:
    modes = hydraulics.modes
    rows = [
        _row("Температура наружного воздуха, °C", modes, lambda mode: mode.weather.t_outdoor),
        _row("Температура в подающем трубопроводе, °C", modes, lambda mode: mode.weather.t_supply.value),
        _row("Температура воды, возвращаемой в сеть, °C", modes, lambda mode: mode.t_return),
    ]
    for tag, title in _titles(hydraulics).items():
        loads = (number(mode.flows.draws[tag].load) if tag in mode.flows.draws else "" for mode in modes)
        rows.append((f"Нагрузка {title}, кВт", *loads))
    rows.append(_row("Нагрузка всего, кВт", modes, lambda mode: sum(draw.load for draw in mode.flows.draws.values())))
    return Table(
        f"Температуры и тепловые нагрузки по режимам сведены в таблицу {REF}. Температура возвращаемой воды "
        "следует из теплового баланса: суммарная нагрузка охлаждает весь расход на вводе.",
        "Температуры и тепловые нагрузки",
        (Column("Величина", 91, "left"), *_mode_columns(hydraulics)),
        tuple(rows),
        (len(rows) - 1,),
    )


def flows_table(hydraulics: Hydraulics) -> Table:
    modes, rows = hydraulics.modes, []
    for tag, title in _titles(hydraulics).items():
        flows = (number(mode.flows.draws[tag].flow.value) if tag in mode.flows.draws else "" for mode in modes)
        rows.append((title, *flows, number(hydraulics.least_flows[tag].value)))
    rows.append((*_row("Всего на вводе", modes, lambda mode: mode.flows.inlet.value if mode.flows.inlet else 0.0), ""))
    return Table(
        f"Расходы сетевой воды сведены в таблицу {REF}.",
        "Расходы сетевой воды, кг/ч",
        (Column("Контур", 63, "left"), *_mode_columns(hydraulics), Column("Наименьший", 28)),
        tuple(rows),
        (len(rows) - 1,),
    )


def _path_rows(modes: Sequence[Mode], tag: str, corner: Corner) -> Iterator[tuple[str, ...]]:
    """A circuit has the same elements in every mode in which it works."""
    paths = [mode.paths(corner).get(tag) for mode in modes]
    starts: list[str] = []
    for mode, path in zip(modes, paths, strict=True):
        starts += ["", number(evaluate(network_ends(mode.weather.pressures, corner)[0])) if path else ""]
    yield (f"Контур {tag}", *starts)
    for place, element in enumerate(next(filter(None, paths))):
        cells: list[str] = []
        for path in paths:
            cells += [number(round(path[place].drop, 9)), number(round(path[place].p_out, 9))] if path else ["", ""]
        yield (capitalized(element.name), *cells)


def pressures_table(hydraulics: Hydraulics) -> Table:
    corner, rows, strong = Corner.LEAST_DROP, list[tuple[str, ...]](), []
    for circuit in hydraulics.plant.circuits:
        strong.append(len(rows))
        rows += _path_rows(hydraulics.modes, circuit.tag, corner)
    columns = [Column("Элемент", 55, "left")]
    for mode in hydraulics.modes:
        short = mode.name.split()[0]
        columns += [Column(f"{short},\nперепад", 20), Column(f"{short},\nдавление", 20)]
    return Table(
        f"Действительный перепад на каждом элементе и давление за ним {corner.value} приведены в таблице {REF}. "
        "Клапан гасит всё, что контур получает сверх своих потерь.",
        "Перепады и давления по ходу воды, кПа",
        tuple(columns),
        tuple(rows),
        tuple(strong),
    )
