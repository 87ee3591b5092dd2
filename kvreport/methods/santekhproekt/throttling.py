"""What §4 and §5 share: a valve in series, with an orifice that takes the drop the valve must not."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from kvreport.catalog.terms import KVS
from kvreport.catalog.valve import Valve, in_base
from kvreport.formula.blocks import Citation, Part
from kvreport.formula.comparison import Comparison, compare
from kvreport.formula.expr import Var, total
from kvreport.formula.units import M3_H
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.installed import InSeries
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Flow
from kvreport.methods.common.budget import budget_figure
from kvreport.methods.common.gain import response_figure
from kvreport.methods.common.glossary import KV, N
from kvreport.methods.common.known_valve import KnownValveLoop
from kvreport.methods.common.part_load import check_part_load
from kvreport.methods.core.duty import FittedOrifice
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.characteristic import candidates, working_travels
from kvreport.methods.santekhproekt.orifice import AFTER_VALVE
from kvreport.methods.santekhproekt.requirement import kvs_of
from kvreport.methods.santekhproekt.section import Section, SectionLoop, require_order
from kvreport.methods.santekhproekt.shared_orifice import imposed_split
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

#: Up to this n a linear valve's gain strays less from 1 than an equal-percentage one's (§3.1.5).
LINEAR_UP_TO = 1.24

DP_WHOLE = terms.drop("пр", "предварительный перепад давления на клапане")
WHOLE_SENTENCE = "Предварительное значение перепада давления на клапане определяют по формуле"
KV_NETWORK = terms.capacity("v.т", "пропускная способность технологической сети", Value.KV_NETWORK)
_DP_AT_MIN = terms.drop("кл.мин", "перепад давления на клапане при наименьшем расходе", Value.DP_VALVE_MIN)
_KV_MIN = terms.capacity("v.мин", "пропускная способность при наименьшем расходе", Value.KV_MIN)


class ThrottlingLoop(SectionLoop, KnownValveLoop):
    other_flows: ClassVar[tuple[str, ...]] = ("flow_min",)

    flow_min: Flow | None = about("наименьший расход", '"0,4 м³/ч"', None, help="для рабочего диапазона хода")

    @classmethod
    def missing_drop(cls, keys: Collection[str]) -> str | None:
        return None if any(key in keys for key in ("dp_available", "p_end", "height_over_end")) else "dp_available"


@dataclass(frozen=True)
class Split:
    """How the drop that the losses leave is shared, and the Kv that the valve's share asks for."""

    drop: Var
    orifice: Var | None
    kv: Var


class Onset(NamedTuple):
    """Where cavitation starts at the largest flow, its Kc, and the losses that lower the inlet pressure then."""

    drop: Var
    kc: Var
    upstream: Sequence[Var]


def least_flow(section: Section, loop: ThrottlingLoop) -> Var | None:
    return loop.flow_min and section.other_flow(terms.FLOW_MIN, loop.flow_min)


def check_least_flow(section: Section, flow_min: Var | None) -> None:
    if flow_min:
        comment = "Наименьший расход больше наибольшего. Следует проверить flow и flow_min."
        require_order(Rule.FLOW_MIN, flow_min, "≤", section.flow, comment)


def split_drop(
    sheet: Worksheet, section: Section, whole: Var, limit: Var | None, clauses: tuple[Citation, Citation]
) -> Split:
    """Give the valve `whole`, or `limit` if that is less. `clauses` are those of the split and of Kv."""
    orifice = None
    if imposed := imposed_split(sheet, section, whole, limit):
        drop, orifice = imposed
    elif limit is None:
        drop = sheet.step("Без проверки на кавитацию весь этот перепад отдают клапану:", terms.DP_VALVE, whole)
    elif within := compare(whole, "≤", limit):
        sentence = f"Так как {within}, диафрагма против кавитации не нужна, и перепад на клапане равен"
        drop = sheet.step(sentence, terms.DP_VALVE, whole, clauses[0])
    else:
        drop = sheet.step(
            f"Так как {within}, перепад на клапане ограничивают значением", terms.DP_VALVE, limit, clauses[0]
        )
        sentence = "Остаток гасят дроссельной диафрагмой за клапаном; перепад на ней определяют по формуле"
        orifice = sheet.step(sentence, AFTER_VALVE.drop, whole - drop, clauses[0])
    sentence = "Расчётную пропускную способность определяют по формуле"
    return Split(drop, orifice, sheet.step(sentence, KV, section.kv(section.flow, drop), clauses[1]))


def hand_over(section: Section, split: Split) -> None:
    """Tell the loop's other modes how this one has split its drop."""
    section.figures.valve_drop = in_base(split.drop)
    if split.orifice and split.orifice.value > 0:
        mode, is_water = section.duty.mode, section.loop.medium.is_water
        section.figures.orifice = FittedOrifice(mode, split.orifice, section.flow, section.density, is_water)


def network_ratio(
    sheet: Worksheet, section: Section, valve: Valve, losses: Sequence[Var | None], clauses: tuple[Citation, Citation]
) -> tuple[Var, Comparison]:
    """n, and the condition for a linear valve. `losses` include the orifice; `clauses` are those of Kvт and n."""
    if not (present := [loss for loss in losses if loss and loss.value]):
        n = sheet.introduce("Потерь вне клапана нет, поэтому", Var(N, 0.0))
        return n, compare(n, "≤", LINEAR_UP_TO)
    # §5.2.6 prints a product of the loss and the orifice's drop; its own examples add them.
    network = sheet.step(
        "Пропускную способность технологической сети определяют по формуле",
        KV_NETWORK,
        section.kv(section.flow, total(present)),
        clauses[0],
    )
    sentence = "Отношение пропускных способностей клапана и сети определяют по формуле"
    n = sheet.step(sentence, N, kvs_of(valve) / network, clauses[1])
    return n, compare(n, "≤", LINEAR_UP_TO)


def smaller_valve_advice(valve: Valve, n: Var) -> str:
    """The second way out of §4.3.3; empty where it is the linear valve that is lacking."""
    if compare(n, "≤", LINEAR_UP_TO):
        return ""
    return (
        f"В этой сети линейная подойдёт при {KVS} не более {M3_H.show(valve.kvs * LINEAR_UP_TO / n.value)}: "
        "для этого повышают давление в начале участка или берут другую серию."
    )


def describe_response(
    section: Section,
    valve: Valve,
    split: Split,
    n: Var,
    flow_min: Var | None,
    onset: Onset | None,
    psi: Var | None = None,
) -> None:
    """The working points and the charts. `psi` is given where viscosity matters."""
    sheet, kv, kv_min = section.sheet, split.kv, None
    if psi:
        term = terms.capacity("v.в", "пропускная способность с учётом вязкости")
        kv = sheet.step("Рабочую пропускную способность с учётом вязкости определяют по формуле", term, psi * kv)
    if flow_min:
        drop = sheet.step(
            "Потери вне клапана убывают пропорционально квадрату расхода, поэтому перепад на клапане "
            "при наименьшем расходе определяют по формуле",
            _DP_AT_MIN,
            section.available - (section.available - split.drop) * (flow_min / section.flow) ** 2,
        )
        if onset:
            rise = onset.kc * total(onset.upstream) * (1 - (flow_min / section.flow) ** 2) if onset.upstream else None
            check_part_load(sheet, drop, onset.drop, rise)
        formula = section.kv(flow_min, drop)
        sentence = "Пропускную способность при наименьшем расходе определяют по формуле"
        kv_min = sheet.step(sentence, _KV_MIN, psi * formula if psi else formula)
    travels = working_travels(section, valve, kv, kv_min)
    chosen, rejected = candidates(valve, compare(n, "≤", LINEAR_UP_TO), lambda law: InSeries(law, n.value))
    caveat = f"Кривые построены для {n}{'; изменение вязкостной поправки с расходом не учтено' if psi else ''}."
    sheet.begin(Part.CHARTS)
    sheet.add(response_figure(chosen, rejected, travels, caveat=caveat))


def draw_budget(section: Section, split: Split, losses: Sequence[tuple[str, Var | None]]) -> None:
    shares = [("регулирующий клапан", split.drop), ("диафрагма", split.orifice), *losses]
    section.sheet.begin(Part.CHARTS)
    section.sheet.add(budget_figure(section.available, [(name, drop) for name, drop in shares if drop], split.drop))


def remark_on_part_load(section: Section, limit: Var | None) -> None:
    """An orifice shields the valve at full flow only."""
    if limit and (exceeds := compare(section.available, ">", limit)):
        section.sheet.begin(Part.CONCLUSION)
        section.sheet.remark(
            "Кавитация проверена при наибольшем расходе. По мере закрытия клапана перепад на нём растёт "
            f"до перепада на участке ({exceeds}), поэтому при малых расходах она не исключена."
        )
