"""A chosen valve as equipment: its verdict, its particulars and its lines in the specification."""

from collections.abc import Iterator

from kvreport.catalog.actuators import Actuator
from kvreport.catalog.designation import designation
from kvreport.catalog.materials import MATERIAL_TITLES
from kvreport.catalog.order import actuator_facts, order_data, separate_parts
from kvreport.catalog.terms import KVS
from kvreport.catalog.valve import Valve
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact
from kvreport.formula.text import NBSP, capitalized, plain
from kvreport.formula.units import KPA, M3_H, MM
from kvreport.methods.core.equipment import Equipment, Product

_BUTTERFLY = "поворотная заслонка"


def valve_equipment(title: str, valve: Valve) -> Equipment:
    """`title` is what the valve is called, in lower case."""
    code = designation(valve)
    accepted = "принят"
    if valve.traits.body == "butterfly":
        title, accepted = _BUTTERFLY, "принята"
    # A typical series is designated in words, which may be the title itself.
    name = code if code and code.startswith(title) else f"{title} {code or valve.label}"
    return Equipment(
        code,
        f"К установке {accepted} {name}.",
        f"{capitalized(name)} не может быть {accepted}: выполняются не все проверки.",
        _particulars(valve, name),
        tuple(_products(title, valve, code)),
        stated=valve.series is None,
        valve=valve,
    )


def _particulars(valve: Valve, name: str) -> str:
    """What the `name` of the verdict has not said in words."""
    traits, said = valve.traits, plain(name)
    facts = [
        valve.series and valve.series.maker and f"изготовитель — {valve.series.maker}",
        order_data(valve).article and f"код для заказа {order_data(valve).article}",
        valve.dn and f"DN {valve.dn}" not in said and f"DN{NBSP}{valve.dn}",
        f"Kvs {exact(valve.kvs)}" not in said and str(Var(KVS, valve.kvs, given=True)),
        traits.pn and f"PN{NBSP}{exact(traits.pn)}",
        traits.t_max and f"температура среды до {traits.t_max}",
        valve.curve and f"пропускная характеристика {valve.curve.title}",
    ]
    listed = "; ".join(fact for fact in facts if fact and isinstance(fact, str))
    sentences = [f"{capitalized(listed)}."] if listed else []
    if valve.size and valve.size.remark:
        sentences.append(f"{capitalized(valve.size.remark.rstrip('.'))}.")
    if valve.actuator:
        sentences.append(_about_actuator(valve, valve.actuator))
    return " ".join(sentences)


def _about_actuator(valve: Valve, actuator: Actuator) -> str:
    facts = actuator_facts(actuator)
    text = f"Привод — {actuator.name}" + (f" ({', '.join(facts)})" if facts else "")
    text += ", входит в комплект" if actuator.included else ", заказывается отдельно"
    text += "." if actuator.model else "; модель выбирают по этому усилию."
    if valve.size and valve.size.kvs != valve.kvs:
        text += f" С ним {KVS} клапана меньше каталожной, равной {M3_H.show_exact(valve.size.kvs)}."
    if actuator.features and not actuator.included and valve.service and valve.service.actuator is None:
        text += " Исполнение привода не задано (actuator), принято основное."
    return text


def _valve_name(title: str, valve: Valve) -> str:
    """All that tells two valves with one type code apart belongs here, or they would be summed."""
    traits = valve.traits
    facts = [
        capitalized(title),
        valve.dn and f"DN{NBSP}{valve.dn}",
        f"Kvs{NBSP}{M3_H.show_exact(valve.kvs)}",
        traits.kvs2 and f"Kvs второго окна {M3_H.show_exact(traits.kvs2)}",
        traits.pn and f"PN{NBSP}{exact(traits.pn)}",
        traits.t_max and f"до{NBSP}{traits.t_max}",
        valve.curve and f"характеристика {valve.curve.title}",
        traits.setting and f"настройка {KPA.show_range(traits.setting[0].value, traits.setting[1].value)}",
        traits.material and f"корпус — {MATERIAL_TITLES[traits.material]}",
        *(
            f"{option.title} — {choice.text}"
            for option, choice in valve.choices
            if valve.series
            and f"{{{option.key}}}" not in valve.series.designation
            and not (choice.setting or choice.characteristic or choice.pn or choice.t_max or choice.material)
        ),
    ]
    return ", ".join(fact for fact in facts if isinstance(fact, str))


def _products(title: str, valve: Valve, code: str | None) -> Iterator[tuple[Product, int]]:
    maker = (valve.series.maker if valve.series else None) or ""
    data, name, actuator = order_data(valve), _valve_name(title, valve), valve.actuator
    if data.length:
        name += f", строительная длина {MM.show_exact(data.length)}"
    if actuator and actuator.included:
        name += ", в комплекте " + ", ".join([f"привод {actuator.name}", *actuator_facts(actuator)])
    yield Product(0, name, code or "", maker, data.article, data.mass, capitalized("; ".join(data.remarks))), 1
    if actuator and not actuator.included:
        name = ", ".join(["Привод клапана", *actuator_facts(actuator)])
        mark, mass = actuator.model or "Модель выбрать по усилию", actuator.mass.value if actuator.mass else None
        yield Product(1, name, mark, actuator.maker or "", actuator.article or "", mass), 1
    for part in separate_parts(valve):
        mass = part.mass.value if part.mass else None
        yield Product(1, part.name, part.mark or "", maker, part.article or "", mass), part.count
