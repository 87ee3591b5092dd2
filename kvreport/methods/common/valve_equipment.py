"""A chosen valve as equipment: its verdict, its particulars and its lines in the specification."""

from collections.abc import Iterator

from kvreport.catalog.designation import designation
from kvreport.catalog.terms import KVS
from kvreport.catalog.valve import Valve
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact
from kvreport.formula.text import NBSP, capitalized
from kvreport.formula.units import KPA, M3_H, NEWTON
from kvreport.methods.core.equipment import Equipment, Product


def valve_equipment(title: str, valve: Valve) -> Equipment:
    """`title` is what the valve is called, in lower case."""
    code = designation(valve)
    name = f"{title} {code or valve.label}"
    return Equipment(
        code,
        f"К установке принят {name}.",
        f"{capitalized(name)} не может быть принят: выполняются не все проверки.",
        _particulars(valve),
        tuple((product, 1) for product in _products(title, valve, code)),
        stated=valve.series is None,
        valve=valve,
    )


def _particulars(valve: Valve) -> str:
    traits = valve.traits
    facts = [
        valve.series and valve.series.maker and f"изготовитель — {valve.series.maker}",
        valve.dn and f"DN{NBSP}{valve.dn}",
        str(Var(KVS, valve.kvs, given=True)),
        traits.pn and f"PN{NBSP}{exact(traits.pn)}",
        traits.t_max and f"температура среды до {traits.t_max}",
        valve.curve and f"пропускная характеристика {valve.curve.title}",
    ]
    text = capitalized("; ".join(fact for fact in facts if isinstance(fact, str))) + "."
    if actuator := valve.actuator:
        force = NEWTON.show_exact(actuator.force.value)
        text += f" Привод — {actuator.name} с осевым усилием {force}, заказывается отдельно"
        text += "." if actuator.model else "; модель выбирают по этому усилию."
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
        *(
            f"{option.title} — {choice.text}"
            for option, choice in valve.choices
            if valve.series
            and f"{{{option.key}}}" not in valve.series.designation
            and not (choice.setting or choice.characteristic or choice.pn or choice.t_max)
        ),
    ]
    return ", ".join(fact for fact in facts if isinstance(fact, str))


def _products(title: str, valve: Valve, code: str | None) -> Iterator[Product]:
    maker = valve.series.maker if valve.series else None
    yield Product(0, _valve_name(title, valve), code or "", maker or "")
    if actuator := valve.actuator:
        name = f"Привод клапана, осевое усилие {NEWTON.show_exact(actuator.force.value)}"
        yield Product(1, name, actuator.model or "Модель выбрать по усилию", actuator.maker or "")
