"""A valve for a liquid in a known line, by §3 and §6.1 of the standard."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from kvreport.catalog.model import Series
from kvreport.catalog.traits import Factor
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Paragraph
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import M3_H
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Flow
from kvreport.methods.common.by_size import Sizer, check_velocity, close_inputs, explain, require
from kvreport.methods.common.liquid import Liquid, LiquidLoop
from kvreport.methods.common.pressures import Pressures, check_boiling, missing_state
from kvreport.methods.common.throttling import draw_budget, draw_throttling, liquid_passage
from kvreport.methods.common.viscosity import Psi, ViscosityFactor
from kvreport.methods.common.working_range import KV_NETWORK, Service, describe_range, least_liquid_flow
from kvreport.methods.gost.cavitation import Cavitation, R
from kvreport.methods.gost.characteristic import check_deviation, choose, list_wishes
from kvreport.methods.gost.line import Heights, HeightsLoop
from kvreport.methods.gost.pipeline import Pipeline, PipelineLoop
from kvreport.methods.gost.terms import CONVENTIONS, GOST, KV, LIQUID, MARGIN
from kvreport.methods.method import Method
from kvreport.nomenclature.values import Value

_KV_VISCOUS = Term(Symbol("K", "v.в"), "пропускная способность, нужная вязкой жидкости", M3_H)
_NOT_TURBULENT = "Кривые построены для турбулентного течения без кавитации, поэтому для этого контура они приближённы."


class LiquidLineLoop(HeightsLoop, LiquidLoop):
    flow_min: Flow | None = about("наименьший расход", '"5 м³/ч"', None)
    vapor_pressure_factor: Factor | None = about("коэффициент r при давлении пара", "0.9", None, help="по умолчанию 1")


class GostLiquidLoop(PipelineLoop, LiquidLineLoop):
    psi: Psi | None = about("коэффициент ψ, учитывающий вязкость", "1.3", None, help="если он известен")


def kv_formula(liquid: Liquid, drop: Var) -> tuple[Expr, str]:
    """By volume or by mass, as the flow was given, and the formula's number."""
    if liquid.mass_flow:
        return liquid.mass_flow / (1000 * sqrt(drop * liquid.density)), "формула 5"
    return liquid.flow * sqrt(liquid.density / drop), "формула 4"


def network_capacity(sheet: Worksheet, liquid: Liquid, losses: Var) -> Var:
    sentence = "Пропускную способность трубопровода определяют по формуле"
    return sheet.step(sentence, KV_NETWORK, kv_formula(liquid, losses)[0], GOST.at("п. 6.1.1"))


def cavitation_of(sheet: Worksheet, loop: LiquidLineLoop, liquid: Liquid, pressures: Pressures) -> Cavitation:
    """Check boiling, and gather what the cavitation of any size depends on."""
    vapor = check_boiling(sheet, loop.medium, liquid, pressures)
    r = sheet.given(R, loop.vapor_pressure_factor) if loop.vapor_pressure_factor else Var(R, 1.0, given=True)
    return Cavitation(pressures.drop, pressures.inlet, vapor, r, missing_state(loop.medium, liquid, pressures))


@dataclass(frozen=True)
class _Sizing:
    loop: GostLiquidLoop
    liquid: Liquid
    viscosity: Var | None
    cavitation: Cavitation
    margin: Var

    def work(self, sheet: Worksheet, valve: Valve) -> Var:
        """Cavitation, Kv, viscosity and margin for one size."""
        drop, sentence = self.cavitation.drop, "Наибольшую расчётную пропускную способность определяют по формуле"
        limits = self.cavitation.write(sheet, valve)
        if limits.choked and (choking := compare(drop, ">", limits.choked)):
            drop = limits.choked
            sentence = f"Так как {choking}, поток заперт, и пропускную способность определяют по формуле"
        formula, clause = kv_formula(self.liquid, drop)
        kv = sheet.step(sentence, KV, formula, GOST.at(clause))
        if limits.onset and limits.choked and limits.onset.value < drop.value < limits.choked.value:
            sheet.remark(
                f"По букве п. 3.4 при кавитации расчёт ведут по {limits.choked.term}. Здесь он больше действительного "
                "перепада и занизил бы пропускную способность, поэтому взят действительный перепад."
            )
        factor = ViscosityFactor(sheet, self.liquid.flow, self.viscosity, self.loop.psi)
        psi = factor.write(valve, kv.value, GOST.at("приложение 1"))
        return require(sheet, self.margin * psi * kv, GOST.at("формула 7"))


def calculate(loop: GostLiquidLoop, sheet: Worksheet, catalogs: Sequence[Series]) -> Valve | None:
    sheet.say(
        "Требуется определить пропускную способность и выбрать регулирующую арматуру для потока жидкости "
        "с учётом вязкости и кавитации."
    )
    liquid = Liquid(sheet, loop, loop.inlet_pressure, LIQUID, real_density=True)
    flow_min = least_liquid_flow(sheet, liquid, loop.flow_min)
    viscosity = liquid.viscosity()
    pipeline = Pipeline(sheet, loop, liquid.flow, Heights(sheet, loop, liquid.density))
    list_wishes(sheet, loop)
    margin = close_inputs(sheet, loop, MARGIN)
    pressures = pipeline.solve(lambda side, pressure: (liquid.flow, liquid.density))
    kv_network = pressures.resistance and network_capacity(sheet, liquid, pressures.resistance)
    sizing = _Sizing(loop, liquid, viscosity, cavitation_of(sheet, loop, liquid, pressures), margin)

    service = Service(liquid.flow, flow_min, kv_network, loop.flow_characteristic)
    sizer = Sizer(sheet, loop, pressures.duty(loop.kind, liquid.temperature), sizing.work)
    lead = "Влияние вязкости и кавитации зависит от типоразмера."
    # Choking and viscosity can only raise the requirement.
    least = evaluate(margin * kv_formula(liquid, pressures.drop)[0])
    valve, rejected = choose(sizer, loop, catalogs, service, margin, lead, least)
    onset, choked = (sheet.recorded.get(key) for key in (Value.DP_CAVITATION, Value.DP_CHOKED))
    draw_throttling(sheet, liquid.flow, pressures, liquid_passage(choked), onset, choked)
    if valve:
        check_velocity(sheet, loop, valve, liquid.flow)
        kv, psi = sheet.recorded[Value.KV], sheet.recorded.get(Value.PSI)
        if psi and psi.value > 1:
            sentence = "Пропускную способность, которая нужна вязкой жидкости без запаса, определяют по формуле"
            kv = sheet.step(sentence, _KV_VISCOUS, psi * kv)
        if kv.term is _KV_VISCOUS or (choked and choked.value < pressures.drop.value):
            service = replace(service, caveat=_NOT_TURBULENT)
        check_deviation(sheet, loop, valve, describe_range(sheet, valve, kv, service, rejected))
        explain(sheet, valve)
    draw_budget(sheet, pressures)
    return valve


METHOD = Method(
    "gost-liquid",
    "Регулирующая арматура для жидкости",
    GostLiquidLoop,
    calculate,
    (Paragraph("Арматура для жидкостей рассчитана по ГОСТ 16443-70.", GOST.at("разделы 2, 3 и 6")), CONVENTIONS),
    {
        "tag": '"РК-1"',
        "catalog": '"generic-double-seat"',
        "flow": '"40 м³/ч"',
        "flow_min": '"15 м³/ч"',
        "temperature": '"90 °C"',
        "p_start": '"8 кгс/см² абс."',
        "p_end": '"5 кгс/см² абс."',
        "losses": '{ pipes = "0,4 кгс/см²", heat_exchanger = "0,8 кгс/см²" }',
    },
)
