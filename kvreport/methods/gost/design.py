"""A liquid line that is still to be designed, by §6.2 of the standard: its pipe, its valve and its source."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from kvreport.catalog.model import Series
from kvreport.catalog.selection import KV_REQUIRED, KVS
from kvreport.catalog.valve import Duty, Valve
from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import PI, Const, Var, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import M3_H, M_S, MM
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.inputs.fields import Count, about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Velocity
from kvreport.methods.common.by_size import check_velocity, close_inputs, explain, kvs_of
from kvreport.methods.common.liquid import Liquid
from kvreport.methods.common.pressures import Pressures
from kvreport.methods.common.throttling import Line, draw_budget, draw_throttling, line_scheme, liquid_passage
from kvreport.methods.common.viscosity import REYNOLDS, TURBULENT, reynolds
from kvreport.methods.common.working_range import Service, describe_range, least_liquid_flow
from kvreport.methods.gost.admissible import Tolerance
from kvreport.methods.gost.characteristic import list_wishes
from kvreport.methods.gost.design_choice import Design
from kvreport.methods.gost.line import Heights, LineLoop, LineLosses, inlet_from_start
from kvreport.methods.gost.liquid import LiquidLineLoop, cavitation_of, network_capacity
from kvreport.methods.gost.terms import CONVENTIONS, GAIN_TOLERANCE, GOST, KV, LIQUID, MARGIN, P_END, P_START, PRESSURES
from kvreport.methods.method import Method
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

#: Those of the standard's example 4.
DEFAULT_VELOCITY, DEFAULT_TOLERANCE = 1.8, 0.5
_PIPE_SIZES = (10, 15, 20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 500, 600, 800, 1000, 1200)

_VELOCITY = Term(Symbol("W"), "средняя скорость жидкости в трубопроводе", M_S)
_PIPE_BORE = Term(Symbol("D"), "расчётный внутренний диаметр трубопровода", MM, Value.PIPE_BORE)
_PIPE_DN = Term(Symbol("D", "у"), "условный проход трубопровода", MM, Value.PIPE_DN)
_FLOW_OPEN = Term(Symbol("Q", "и.у"), "расход через полностью открытую арматуру", M3_H)
_Q_HIGH = Term(Symbol("q", "max.пр"), "предварительный наибольший относительный расход", key=Value.Q_MAX_PRELIMINARY)
_Q_LOW = Term(Symbol("q", "min.пр"), "предварительный наименьший относительный расход", key=Value.Q_MIN_PRELIMINARY)


class GostDesignLoop(LineLoop, LiquidLineLoop):
    design_velocity: Velocity | None = about("скорость в трубопроводе", '"1,8 м/с"', None, help="по умолчанию 1,8 м/с")
    pipe_dn: Count | None = about("условный проход трубопровода", "50", None, help="если он уже выбран", scope="loop")

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        for key in ("flow_min", "p_end", *(() if "pipe_runs" in raw else ("losses",))):
            yield from cls.needs(raw, key)
        if {"design_velocity", "pipe_dn"} <= raw.keys():
            yield Flaw(("pipe_dn",), "проход трубопровода задан дважды: оставьте design_velocity или pipe_dn")
        for key in sorted(raw.keys() & {"pipe_od", "margin_tolerance"}):
            yield Flaw((key,), f"{key} в этом методе не действует: трубу и перепад он выбирает сам; удалите ключ")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if not (self.pipe_runs or any(loss.value for loss in self.losses.values())):
            yield Flaw(("losses",), "без потерь в трубопроводе отношение n не определено; задайте их")


@dataclass(frozen=True)
class _Source:
    """The line without its valve, and the steps from a Kvs to the pressure that the source must give."""

    liquid: Liquid
    margin: Var
    end: Var
    losses: Var
    items: LineLosses
    heights: Heights

    def write(self, sheet: Worksheet, kvs: Var) -> tuple[Var, Pressures]:
        """P0, and the pressures at the valve but for its outlet."""
        liquid = self.liquid
        drop = sheet.step(
            "Перепад давления на арматуре при наибольшем расходе определяют по формуле",
            PRESSURES.drop,
            liquid.density * (self.margin * liquid.flow / kvs) ** 2,
            GOST.at("приложение 7"),
        )
        formula, lift = self.end + drop + self.losses, self.heights.to_end()
        sentence = "Давление, которое должен создавать источник, определяют по формуле"
        start = sheet.step(sentence, P_START, formula - lift if lift else formula, GOST.at("формула 16"))
        sentence = "Перепад давления на всём расчётном участке определяют по формуле"
        whole = sheet.step(sentence, PRESSURES.whole, drop + self.losses)
        source = self.heights.at_closed_valve(start)
        return start, Pressures(drop, losses=self.losses, whole=whole, source=source, shares=self.items.shares)


def calculate(loop: GostDesignLoop, sheet: Worksheet, catalogs: Sequence[Series]) -> Valve | None:
    assert loop.p_end
    sheet.say(
        "Для вновь проектируемого трубопровода требуется выбрать его проход, регулирующую арматуру с её пропускной "
        "характеристикой и определить давление, которое должен создавать источник."
    )
    sheet.add(line_scheme(loop.tag, LIQUID.flow, PRESSURES, Line(True, (str(P_START), str(P_END)), pump=True)))
    liquid = Liquid(sheet, loop, None, LIQUID, real_density=True)
    flow_min = least_liquid_flow(sheet, liquid, loop.flow_min)
    assert flow_min
    end, heights, items = sheet.given(P_END, loop.p_end), Heights(sheet, loop, liquid.density), LineLosses(sheet, loop)
    pipe = _choose_pipe(sheet, loop, liquid, flow_min)
    list_wishes(sheet, loop)
    margin = close_inputs(sheet, loop, MARGIN)
    losses = items.add_up(lambda side: (liquid.flow, liquid.density), pipe)
    assert losses
    kv_network = network_capacity(sheet, liquid, losses)
    source = _Source(liquid, margin, end, losses, items, heights)

    def duty(kvs: float) -> Duty:
        return source.write(Worksheet(), Var(KVS, kvs))[1].duty(loop.kind, liquid.temperature)

    tolerance = _tolerance(sheet, loop, liquid.flow, flow_min, margin)
    valve, rejected = Design(tolerance, kv_network, int(pipe.value), duty).choose(sheet, loop, catalogs)
    if valve is None:
        sheet.begin(Part.CONCLUSION)
        sheet.say(f"Принят трубопровод с {pipe}. Допустимые значения {KVS} приведены в разделе «Подбор».")
        return None
    sentence = "Наибольшую расчётную пропускную способность принятой арматуры определяют по формуле"
    kv = sheet.step(sentence, KV, kvs_of(valve) / margin, GOST.at("приложение 7"))
    sheet.record(Var(KV_REQUIRED, valve.kvs))
    start, pressures = _at_valve(sheet, loop, source, valve)
    check_velocity(sheet, loop, valve, liquid.flow)
    deviation = describe_range(
        sheet, valve, kv, Service(liquid.flow, flow_min, kv_network, loop.flow_characteristic), rejected
    )
    if deviation:
        advice = (
            "В предварительном диапазоне, по которому выбирают арматуру, допуск выдержан, а в действительном — нет. "
            "Следует учесть это в настройке регулятора или задать меньший допуск."
        )
        condition = compare(deviation, "≤", Var(GAIN_TOLERANCE, tolerance.limit, given=True))
        sheet.check(
            judge(Rule.GAIN_DEVIATION, condition, advice, "warning", title="Коэффициент передачи в рабочем диапазоне")
        )
    explain(sheet, valve)
    draw_budget(sheet, pressures)
    sheet.begin(Part.CONCLUSION)
    sheet.say(f"Принят трубопровод с {pipe}. При наибольшем расходе источник должен создавать давление {start} (абс.).")
    if high := sheet.recorded.get(Value.Q_MAX):
        sheet.remark(
            "Запас относится к пропускной способности арматуры, а не к расходу: при этом давлении полностью открытая "
            f"арматура пропустит {M3_H.show(liquid.flow.value / high.value)}, так как с расходом растут и потери."
        )
    return valve


def _choose_pipe(sheet: Worksheet, loop: GostDesignLoop, liquid: Liquid, flow_min: Var) -> Var:
    if loop.pipe_dn:
        pipe = sheet.given(_PIPE_DN, float(loop.pipe_dn))
    else:
        usual = Var(_VELOCITY.meaning_as(f"{_VELOCITY.meaning}, как в примере 4 стандарта"), DEFAULT_VELOCITY, True)
        velocity = sheet.given(_VELOCITY, loop.design_velocity) if loop.design_velocity else usual
        formula = 1000 * sqrt(4 * liquid.flow / (Const(3600) * PI * velocity))
        bore = sheet.step(
            "Внутренний диаметр трубопровода определяют по формуле", _PIPE_BORE, formula, GOST.at("п. 6.2.1")
        )
        if not (available := compare(bore, "≤", _PIPE_SIZES[-1])):
            comment = "Такой трубы в ряду нет. Следует проверить расход и скорость или задать pipe_dn."
            raise LoopFailedError(Rule.PIPE_DN, comment, available)
        size = next(size for size in _PIPE_SIZES if holds(bore.value, "≤", size))
        pipe = sheet.introduce("Принимают ближайший больший условный проход", Var(_PIPE_DN, float(size), given=True))
    if (viscosity := liquid.viscosity()) is None:
        sheet.skip(Rule.TURBULENT, "Вязкость среды неизвестна: нужен ключ temperature или viscosity в medium.")
        return pipe
    sentence = "Число Рейнольдса в трубопроводе при наименьшем расходе определяют по формуле"
    condition = compare(sheet.step(sentence, REYNOLDS, reynolds(flow_min, viscosity, pipe)), ">", TURBULENT)
    advice = (
        "Раздел 6 стандарта применим только к турбулентному течению. Следует взять трубу меньшего прохода "
        "или задать давления и рассчитать арматуру методом gost-liquid."
    )
    if not condition:
        raise LoopFailedError(Rule.TURBULENT, advice, condition)
    sheet.check(judge(Rule.TURBULENT, condition, advice))
    return pipe


def _tolerance(sheet: Worksheet, loop: GostDesignLoop, flow: Var, flow_min: Var, margin: Var) -> Tolerance:
    clause = GOST.at("приложение 5")
    opened = sheet.step(
        "Расход через полностью открытую арматуру принимают по формуле", _FLOW_OPEN, margin * flow, clause
    )
    high = sheet.step("Предварительный наибольший относительный расход определяют по формуле", _Q_HIGH, flow / opened)
    low = sheet.step("Предварительный наименьший относительный расход определяют по формуле", _Q_LOW, flow_min / opened)
    if loop.gain_tolerance is None:
        lead = "Допускаемое отклонение коэффициента передачи не задано; как в примере 4 стандарта, принимают"
        sheet.introduce(lead, Var(GAIN_TOLERANCE, DEFAULT_TOLERANCE, given=True))
    return Tolerance(loop.flow_characteristic, loop.gain_tolerance or DEFAULT_TOLERANCE, low.value, high.value)


def _at_valve(sheet: Worksheet, loop: GostDesignLoop, source: _Source, valve: Valve) -> tuple[Var, Pressures]:
    """The source's pressure, and cavitation at the pressures that it leaves at the valve."""
    start, pressures = source.write(sheet, kvs_of(valve))
    inlet = inlet_from_start(sheet, start, source.items.on("before"), source.heights, bool(loop.losses))
    outlet = sheet.step("Давление на выходе определяют по формуле", PRESSURES.outlet, inlet - pressures.drop)
    if not (positive := compare(min(start, outlet, key=lambda pressure: pressure.value), ">", 0.0)):
        comment = (
            "Столб жидкости больше, чем нужно для потерь и давления в конце участка, и поток разорвётся. "
            "Следует проверить отметки или задать давление в начале и рассчитать арматуру методом gost-liquid."
        )
        raise LoopFailedError(Rule.P_START, comment, positive)
    pressures = replace(pressures, inlet=inlet, outlet=outlet)
    limits = cavitation_of(sheet, loop, source.liquid, pressures).write(sheet, valve)
    if limits.choked:
        sheet.check(_choking_check(pressures.drop, limits.choked, source.margin))
    draw_throttling(sheet, source.liquid.flow, pressures, liquid_passage(limits.choked), limits.onset, limits.choked)
    sheet.begin(Part.SELECTION)
    return start, pressures


def _choking_check(drop: Var, choked: Var, margin: Var) -> Check:
    """The drop includes the margin, so wide open the valve passes its flow at 1/η² of it."""
    passes = holds(drop.value / margin.value**2, "≤", choked.value)
    advice = (
        f"Поток запирается: арматура {'пропустит расход, но с меньшим запасом' if passes else 'не пропустит расход'}. "
        "Следует повысить давление в конце участка или рассчитать арматуру методом gost-liquid."
    )
    condition = compare(drop, "≤", choked)
    return judge(Rule.CHOKED, condition, advice, "warning" if passes else "failed")


METHOD = Method(
    "gost-design",
    "Арматура и источник давления проектируемого трубопровода",
    GostDesignLoop,
    calculate,
    (Paragraph("Вновь проектируемые трубопроводы рассчитаны по ГОСТ 16443-70.", GOST.at("п. 6.2")), CONVENTIONS),
    {
        "tag": '"РК-1"',
        "catalog": '"generic-double-seat"',
        "flow": '"10 м³/ч"',
        "flow_min": '"5 м³/ч"',
        "temperature": '"30 °C"',
        "p_end": '"1,3 кгс/см² абс."',
        "losses": '{ pipes = "0,05 кгс/см²", other = "0,17 кгс/см²" }',
        "gain_tolerance": "0.5",
        "design_velocity": '"1,8 м/с"',
    },
)
