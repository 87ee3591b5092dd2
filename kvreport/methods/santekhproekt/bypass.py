"""A two-way valve in a bypass round its equipment, by §3.2 and §6."""

from dataclasses import dataclass
from typing import ClassVar

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Figure, Part
from kvreport.formula.comparison import Comparison, compare
from kvreport.formula.expr import Operand, Var, sqrt
from kvreport.formula.figures import Axis, Curve, LineChart, Marks, Region
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.hydraulics.parallel import InBypass
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Flow, Loss
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.common.gain import response_figure
from kvreport.methods.common.glossary import KV
from kvreport.methods.common.travel import sampled
from kvreport.methods.common.valve_requirement import write_required
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.method import Method
from kvreport.methods.santekhproekt import orifice, terms
from kvreport.methods.santekhproekt.cavitation import check_cavitation
from kvreport.methods.santekhproekt.characteristic import candidates, check_characteristic, wanted_name, working_travels
from kvreport.methods.santekhproekt.requirement import SectionRequirement, check_thin, describe_open, kvs_of
from kvreport.methods.santekhproekt.schemes import bypass_scheme
from kvreport.methods.santekhproekt.section import Section, SectionLoop, require_order
from kvreport.methods.santekhproekt.sources import FAMILY, clause, provisions
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

EQUIPMENT_FLOW_MIN = terms.flow("1мин", "наименьший расход через оборудование", Value.EQUIPMENT_FLOW_MIN)
_TASK = (
    "Требуется подобрать двухходовой регулирующий клапан на байпасе технологического оборудования. "
    "Открываясь, клапан уменьшает расход через оборудование и увеличивает расход через весь участок."
)
_P = Term(Symbol("p"), "кратность изменения расхода через участок")
_Z = Term(Symbol("z"), "кратность изменения расхода через оборудование")
_DP_EQUIPMENT = terms.drop("то", "требуемый перепад давления на ветви с оборудованием", primed=True)
_DP_LINE = terms.drop("л", "требуемые потери давления в линии", primed=True)
_VALVE_FLOW = terms.flow("кл", "наибольший расход через клапан", Value.VALVE_FLOW)
_KV_MIN = terms.capacity("v.мин", "пропускная способность при наименьшем расходе через участок", Value.KV_MIN)
_N_BORDER = Term(Symbol("n", "гр"), "граничное значение отношения пропускных способностей")


class BypassLoop(SectionLoop):
    other_flows: ClassVar[tuple[str, ...]] = ("flow_min", "equipment_flow", "equipment_flow_min")

    flow_min: Flow = about("наименьший расход через участок", '"12 м³/ч"')
    equipment_flow: Flow = about("наибольший расход через оборудование", '"11 м³/ч"')
    equipment_flow_min: Flow = about("наименьший расход через оборудование", '"5,5 м³/ч"')
    dp_line: Loss = about("потери в линии при расходе flow", '"0,12 кгс/см²"', follows="flow")
    dp_equipment: Loss = about(
        "потери в оборудовании при расходе equipment_flow", '"0,18 кгс/см²"', follows="equipment_flow"
    )


@dataclass(frozen=True)
class _Flows:
    """The section carries the most when the equipment carries the least, and the other way round."""

    most: Var
    least: Var
    equipment_most: Var
    equipment_least: Var

    def check(self) -> None:
        comment = (
            "Открываясь, клапан снижает сопротивление участка, поэтому наименьший расход (flow_min) должен быть "
            "меньше наибольшего (flow). Постоянный расход через участок даёт трёхходовой клапан (метод three-way)."
        )
        require_order(Rule.FLOW_MIN, self.least, "<", self.most, comment)
        comment = "Наименьший расход через оборудование (equipment_flow_min) должен быть меньше наибольшего."
        require_order(Rule.EQUIPMENT_FLOW_MIN, self.equipment_least, "<", self.equipment_most, comment)
        comment = (
            "Расход через оборудование наибольший тогда, когда расход через весь участок наименьший, и превысить "
            "его не может. Следует проверить equipment_flow и flow_min."
        )
        require_order(Rule.EQUIPMENT_FLOW, self.equipment_most, "≤", self.least, comment)


def border(m: Operand) -> Operand:
    """Above this n the gain of an equal-percentage valve varies less than that of a linear one (§3.2.6)."""
    return 1.3 * (1 + m**2)


class BypassValve(SectionRequirement[BypassLoop]):
    def __init__(self, duty: Duty[BypassLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        section = self.section = Section(duty, sheet, figures)
        flows = self._flows = _Flows(
            section.flow,
            section.other_flow(terms.FLOW_MIN, loop.flow_min),
            section.other_flow(terms.EQUIPMENT_FLOW, loop.equipment_flow),
            section.other_flow(EQUIPMENT_FLOW_MIN, loop.equipment_flow_min),
        )
        self._line = sheet.given(terms.DP_LINE, loop.dp_line)
        equipment = sheet.given(terms.DP_EQUIPMENT, loop.dp_equipment)
        section.state_task(_TASK, self.scheme(), clause("3.2.2"))

        flows.check()
        kv_equipment, kv_line = self._network = _required_network(section, flows)
        self._kv = sheet.step(
            "Расчётную пропускную способность клапана определяют по формуле",
            KV,
            kv_equipment * (flows.most / flows.equipment_least - 1),
            clause("6.2.4"),
        )
        self._required = write_required(sheet, section.margin(clause("6.2.5")) * self._kv, clause("6.2.6")).value
        sentence = "Перепад давления на клапане при наибольшем расходе через него определяют по формуле"
        drop = sheet.step(sentence, terms.DP_VALVE, section.drop(flows.equipment_least, kv_equipment))
        sentence = "Наибольший расход через клапан равен"
        self._valve_flow = sheet.step(sentence, _VALVE_FLOW, flows.most - flows.equipment_least)
        figures.take_kv(self._kv, drop, self._required)
        figures.valve_flow = self._valve_flow.value

        sentence = "Требуемый перепад давления на ветви с оборудованием определяют по формуле"
        formula = section.drop(flows.equipment_most, kv_equipment)
        self._branch = sheet.step(sentence, _DP_EQUIPMENT, formula, clause("6.3.2"))
        self._in_branch = _orifice_drop(
            section, orifice.EQUIPMENT, self._branch, equipment, "6.3.3", Rule.DP_ORIFICE_EQUIPMENT
        )
        sentence = "Требуемые потери давления в линии определяют по формуле"
        line_loss = sheet.step(sentence, _DP_LINE, section.drop(flows.most, kv_line), clause("6.3.4"))
        self._in_line = _orifice_drop(section, orifice.LINE, line_loss, self._line, "6.3.5", Rule.DP_ORIFICE_LINE)
        super().__init__(duty, section, self._required)

    def scheme(self) -> Figure:
        return bypass_scheme(self.section)

    def kv_required(self, valve: Valve) -> float:
        return self._required

    def wanted_characteristic(self, valve: Valve) -> str:
        return wanted_name(_parameters(Worksheet(), valve, *self._network)[2])

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        section, flows = self.section, self._flows
        valve = self.write_selection(selection)
        check_thin(section, selection.nearest if selection else None, self._valve_flow)
        if valve:
            # The valve's drop is largest when it is nearly shut, and is then that of the whole branch.
            check_cavitation(section, valve, self._branch, [self._line])
        if valve or selection is None:
            orifice.fit(section, valve, orifice.EQUIPMENT, self._in_branch, flows.equipment_most, self._branch)
            orifice.fit(section, valve, orifice.LINE, self._in_line, flows.most)
        if valve:
            describe_open(section, valve, self._valve_flow)
            _describe_response(section, valve, flows, self._kv, self._network)
            explain_code(self.sheet, valve)


def _required_network(section: Section, flows: _Flows) -> tuple[Var, Var]:
    """The Kv of the equipment's branch and of the line with which the section gives both pairs of flows."""
    sheet, density, available = section.sheet, section.density, section.available
    p = sheet.step("Кратность изменения расхода через участок равна", _P, flows.most / flows.least)
    z = sheet.step(
        "Кратность изменения расхода через оборудование равна", _Z, flows.equipment_most / flows.equipment_least
    )
    equipment = sheet.step(
        "Требуемую пропускную способность ветви с оборудованием определяют по формуле",
        terms.KV_EQUIPMENT,
        flows.equipment_least * sqrt(density * (p**2 * z**2 - 1) / (available * (p**2 - 1))),
        clause("6.2.3"),
    )
    line = sheet.step(
        "Требуемую пропускную способность линии определяют по формуле",
        terms.KV_LINE,
        flows.least * sqrt(density * (p**2 * z**2 - 1) / (available * (z**2 - 1))),
        clause("6.3.1"),
    )
    return equipment, line


def _orifice_drop(
    section: Section, place: orifice.Place, required: Var, real: Var, number: str, rule: Rule
) -> Var | None:
    """An orifice can only add resistance, so a real loss above the required one fails the loop."""
    sentence = f"Перепад давления на диафрагме {place.where} определяют по формуле"
    drop = section.sheet.step(sentence, place.drop, required - real, clause(number))
    if not (within := compare(real, "≤", required)):
        # Both required losses are in proportion to the drop on the section.
        enough = Var(terms.DP_AVAILABLE, section.available.value * real.value / required.value)
        comment = (
            "Собственные потери больше требуемых, и заданные расходы недостижимы. Следует снизить потери, "
            f"изменить расходы или поднять перепад на участке выше {enough.amount}."
        )
        raise LoopFailedError(rule, comment, within)
    return drop if compare(real, "<", required) else None


def _parameters(sheet: Worksheet, valve: Valve, kv_equipment: Var, kv_line: Var) -> tuple[Var, Var, Comparison]:
    """n, m, and the condition for a linear valve."""
    sentence = "Отношение пропускных способностей клапана и ветви с оборудованием равно"
    n = sheet.step(sentence, terms.N_EQUIPMENT, kvs_of(valve) / kv_equipment, clause("6.4.1"))
    m = sheet.step("Для линии такое же отношение равно", terms.M, kv_line / kv_equipment, clause("6.4.1"))
    sentence = "Границу между линейной и равнопроцентной характеристиками определяют по формуле"
    return n, m, compare(n, "≤", sheet.step(sentence, _N_BORDER, border(m), clause("6.4.2")))


def _describe_response(section: Section, valve: Valve, flows: _Flows, kv: Var, network: tuple[Var, Var]) -> None:
    sheet = section.sheet
    n, m, linear = _parameters(sheet, valve, *network)
    check_characteristic(section, valve, linear, clause("6.4.2"))
    kv_min = None
    if compare(flows.equipment_most, "<", flows.least):
        sentence = "Пропускную способность клапана при наименьшем расходе через участок определяют по формуле"
        kv_min = sheet.step(sentence, _KV_MIN, network[0] * (flows.least / flows.equipment_most - 1))
    else:
        sheet.say("При наименьшем расходе через участок вся среда идёт через оборудование, и клапан закрыт.")
    travels = working_travels(section, valve, kv, kv_min)
    chosen, rejected = candidates(valve, linear, lambda law: InBypass(law, n.value, m.value))
    caveat = (
        f"Кривые относятся к расходу через оборудование и построены для {n}, {m}; коэффициент передачи взят "
        "по модулю. Точки названы по расходу через весь участок."
    )
    sheet.begin(Part.CHARTS)
    sheet.add(response_figure(chosen, rejected, travels, None, terms.RELATIVE_EQUIPMENT_FLOW, caveat))
    sheet.add(_regions_figure(n, m))


def _regions_figure(n: Var, m: Var) -> Figure:
    right = max(2.0, 1.25 * m.value)
    top = max(border(right), 1.25 * n.value)
    line = sampled(border, 0.0, right)
    chart = LineChart(
        Axis(f"Параметр линии {m.term}", 0.0, right),
        Axis(f"Параметр клапана {n.term}", 0.0, top),
        (Curve(f"Граница {_N_BORDER}; ниже неё — линейная", line),),
        (Marks(f"{n}, {m}", ((m.value, n.value),)),),
        regions=(Region("Равнопроцентная", (*line, (right, top), (0.0, top))),),
    )
    return Figure(
        f"Положение участка относительно границы между характеристиками показано на рисунке {REF}.",
        "Области линейной и равнопроцентной характеристик",
        (chart,),
    )


METHOD = Method(
    "bypass",
    "Клапан параллельного управления потоком",
    BypassLoop,
    BypassValve,
    provisions("Клапаны параллельного управления потоком", 6),
    {
        "tag": '"РК-5"',
        "catalog": '"1979-25ch931"',
        "flow": '"14 м³/ч"',
        "flow_min": '"11 м³/ч"',
        "equipment_flow": '"9 м³/ч"',
        "equipment_flow_min": '"5,5 м³/ч"',
        "temperature": '"20 °C"',
        "p_start": '"4,5 кгс/см² абс."',
        "p_end": '"2,7 кгс/см² абс."',
        "dp_line": '"0,12 кгс/см²"',
        "dp_equipment": '"0,18 кгс/см²"',
        "pipe_od": '"76 мм"',
        "straight_after": '"1500 мм"',
    },
    FAMILY,
    reads=("rangeability",),
)
