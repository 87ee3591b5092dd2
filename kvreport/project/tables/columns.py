"""The headings under which a list of loops gives each key."""

import re
from collections.abc import Sequence
from functools import cache

from kvreport.inputs.shapes import keys_of
from kvreport.inputs.tables.cells import shape_at
from kvreport.inputs.tables.headings import Heading, Target, Vocabulary, by_titles, read_heading
from kvreport.methods.registry import METHODS

#: Targets that are no keys. A row's number is its tag for want of a better; so is a total loss its only loss.
ROW_NUMBER: Target = ("#",)
TOTAL_LOSS: Target = ("losses", "контур")
#: The name of a mode. Rows that share a tag are then the modes of one loop.
MODE: Target = ("mode",)
#: «130/70»: two keys in one cell.
TEMPERATURE_GRAPH: Target = ("t_supply/t_return",)

#: Customary headings, and the keys that each may mean: a row takes the first that its method and its unit allow.
#: Besides these, every key is known by its own name and by the start of its description.
HEADINGS: dict[str, str] = {
    "позиция|позиция по схеме|номер позиции|номер по схеме|тег|обозначение по схеме|номер контура": "tag",
    "номер|номер п/п|п/п": "#",
    "наименование|название|назначение|наименование контура|контур|система|описание": "name",
    "метод|методика|метод расчёта|тип|тип арматуры|вид арматуры|тип регулятора": "method",
    "режим|режим работы|расчётный режим|наименование режима|название режима|период|сезон|mode": "mode",
    "каталог|серия|серия арматуры": "catalog",
    "среда|теплоноситель|рабочая среда": "medium",
    "расход|расчётный расход|максимальный расход|объёмный расход|массовый расход|расход через клапан|G|Gmax": "flow",
    "Q|Qmax": "flow heat_load",
    "минимальный расход|Gmin|Qmin": "flow_min",
    "тепловая нагрузка|нагрузка|расчётная тепловая нагрузка|тепловая мощность|мощность": "heat_load",
    "температура|расчётная температура|температура на входе|t": "temperature",
    "температура подачи|температура в подающем трубопроводе|Т1|температура Т1": "t_supply",
    "температура обратки|температура в обратном трубопроводе|Т2|температура Т2": "t_return",
    "температурный график|график|Т1/Т2|температура Т1/Т2|температурный график Т1/Т2": "t_supply/t_return",
    "давление на входе|входное давление|давление до клапана|давление перед клапаном|Р1|давление Р1|Рвх": "p_in",
    "давление на выходе|выходное давление|давление за клапаном|давление после клапана|Р2|давление Р2|Рвых": "p_out",
    "располагаемый перепад|располагаемый напор|располагаемое давление|перепад на вводе": "dp_available",
    "перепад на клапане|перепад на регулирующем клапане|ΔPкл": "dp_valve",
    "потери на клапане|потери на регулирующем клапане": "dp_valve losses.valve",
    "потери в фильтре": "losses.filter",
    "потери в расходомере|потери в счётчике|потери в теплосчётчике|потери в узле учёта": "losses.meter",
    "потери в системе": "losses.system",
    "потери в теплообменнике": "losses.heat_exchanger",
    "потери в трубопроводах": "losses.pipes",
    "прочие потери": "losses.other",
    "потери в оборудовании": "dp_equipment losses.оборудование",
    "потери|потери в контуре|потери в сети|потери в контуре без клапана|"
    "суммарные потери|общие потери|всего потери|итого потери|сумма потерь": ("dp_network losses.контур"),
    "плотность": "medium.density",
    "вязкость|кинематическая вязкость|динамическая вязкость": "medium.viscosity",
    "наружный диаметр|наружный диаметр трубы|диаметр трубы": "pipe_od",
    "запас|коэффициент запаса": "margin",
    "DN|Ду|DN клапана|Ду клапана|диаметр клапана": "select.dn valve.dn",
    "Kvs|Kvs клапана|Kvy": "select.kvs valve.kvs",
    "Cv|Cv клапана": "valve.cv",
    "характеристика|пропускная характеристика": "select.characteristic valve.characteristic",
    "место установки": "position",
}


def _is_key(target: Target) -> bool:
    return any(shape_at(method.model, target) for method in METHODS.values())


def _own_loss(label: str) -> list[Target]:
    """«Потери в грязевике» is a loss with the user's own label."""
    match = re.fullmatch(r"(?is)потери(?:\s+давления|\s+напора)?[\s,:]+((?:в|во|на)\s+[\w\s-]+)", label)
    # A sum of losses, or the drop of the very valve to be sized, would be counted twice.
    if match is None or re.search(r"(?i)сумм|всего|итого|общ|регулятор|открыт|арматур", match[1]):
        return []
    return [("losses", " ".join(match[1].split()))]


@cache
def _vocabulary() -> Vocabulary:
    titles: dict[str, list[str]] = {}
    for method in METHODS.values():
        for key in keys_of(method.model).values():
            if key.shape.form not in ("table", "map"):
                titles.setdefault(key.name, []).append(key.title)
            elif key.shape.model and key.name == "medium":
                for inner in keys_of(key.shape.model).values():
                    titles.setdefault(f"medium.{inner.name}", []).append(inner.title)
    customary = [(phrases, keys.split()) for phrases, keys in HEADINGS.items()]
    return Vocabulary([*customary, *by_titles(titles)], _own_loss)


def loop_heading(levels: Sequence[str]) -> Heading:
    heading = read_heading(levels, _vocabulary(), _is_key)
    if heading.targets == [("losses",)] and heading.unit:
        return Heading(heading.text, [TOTAL_LOSS], heading.unit)
    return heading
