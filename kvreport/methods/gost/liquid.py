"""A valve for a liquid in a known line, by §3 and §6.1 of the standard."""

from dataclasses import replace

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
from kvreport.methods.common.by_size import SizeWork, check_velocity, close_inputs, explain
from kvreport.methods.common.least_flow import least_liquid_flow
from kvreport.methods.common.liquid import Liquid, LiquidLoop
from kvreport.methods.common.part_load import check_line_at_part_load
from kvreport.methods.common.pressures import Pressures, check_boiling, missing_state
from kvreport.methods.common.throttling import draw_budget, draw_throttling, liquid_passage
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.common.valve_requirement import write_required
from kvreport.methods.common.viscosity import Psi, ViscosityFactor
from kvreport.methods.common.working_range import KV_NETWORK, WorkingRange, describe_range
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.gost.cavitation import Cavitation, R
from kvreport.methods.gost.characteristic import KnownLine, check_deviation, list_wishes
from kvreport.methods.gost.line import Heights, HeightsLoop
from kvreport.methods.gost.pipeline import Pipeline, PipelineLoop
from kvreport.methods.gost.terms import CONVENTIONS, FAMILY, GOST, KV, LIQUID, MARGIN
from kvreport.methods.method import Method, Rival
from kvreport.nomenclature.values import Value

_KV_VISCOUS = Term(Symbol("K", "v.в"), "пропускная способность, нужная вязкой жидкости", M3_H)
_NOT_TURBULENT = "Кривые построены для турбулентного течения без кавитации, поэтому для этого контура они приближённы."


class LiquidLineLoop(HeightsLoop, LiquidLoop, ValveLoop):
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


class GostLiquid(KnownLine[GostLiquidLoop]):
    def __init__(self, duty: Duty[GostLiquidLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        sheet.say(
            "Требуется определить пропускную способность и выбрать регулирующую арматуру для потока жидкости "
            "с учётом вязкости и кавитации."
        )
        liquid = self._liquid = figures.liquid = Liquid(sheet, loop, loop.inlet_pressure, LIQUID, real_density=True)
        flow_min = least_liquid_flow(sheet, liquid, loop.flow_min)
        self._viscosity = liquid.viscosity()
        pipeline = Pipeline(sheet, loop, liquid.flow, Heights(sheet, loop, liquid.density))
        list_wishes(sheet, loop)
        margin = close_inputs(sheet, loop, MARGIN)
        pressures = pipeline.solve(lambda side, pressure: (liquid.flow, liquid.density))
        kv_network = pressures.resistance and network_capacity(sheet, liquid, pressures.resistance)
        self._cavitation = cavitation_of(sheet, loop, liquid, pressures)
        working = WorkingRange(liquid.flow, flow_min, kv_network, loop.flow_characteristic)
        # Choking and viscosity can only raise the requirement.
        least = evaluate(margin * kv_formula(liquid, pressures.drop)[0])
        super().__init__(duty, sheet, figures, pressures, liquid.temperature, working, margin, least)

    def work(self, sheet: Worksheet, valve: Valve) -> SizeWork:
        """Cavitation, Kv, viscosity and margin for one size."""
        drop, sentence = self._cavitation.drop, "Наибольшую расчётную пропускную способность определяют по формуле"
        limits = self._cavitation.write(sheet, valve)
        if limits.choked and (choking := compare(drop, ">", limits.choked)):
            drop = limits.choked
            sentence = f"Так как {choking}, поток заперт, и пропускную способность определяют по формуле"
        formula, clause = kv_formula(self._liquid, drop)
        kv = sheet.step(sentence, KV, formula, GOST.at(clause))
        if limits.onset and limits.choked and limits.onset.value < drop.value < limits.choked.value:
            sheet.remark(
                f"По букве п. 3.4 при кавитации расчёт ведут по {limits.choked.term}. Здесь он больше действительного "
                "перепада и занизил бы пропускную способность, поэтому взят действительный перепад."
            )
        factor = ViscosityFactor(sheet, self._liquid.flow, self._viscosity, self.loop.psi)
        psi = factor.write(valve, kv.value, GOST.at("приложение 1"))
        required = write_required(sheet, self.margin * psi * kv, GOST.at("формула 7"))
        return SizeWork(kv, required, limits, psi, viscous=psi.value > 1)

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, flow, pressures = self.sheet, self._liquid.flow, self.pressures
        work = self.write_work(selection, pressures.drop, "Влияние вязкости и кавитации зависит от типоразмера.")
        assert work
        valve, choked = self.described(selection), work.limits.choked
        rejected = self.write_rivals(selection, valve) if selection and valve else []
        draw_throttling(sheet, flow, pressures, liquid_passage(choked), work.limits, work.viscous)
        if valve:
            check_velocity(sheet, self.loop, valve, flow)
            kv, working = work.kv, self.working
            if work.psi and work.viscous:
                sentence = "Пропускную способность, которая нужна вязкой жидкости без запаса, определяют по формуле"
                kv = sheet.step(sentence, _KV_VISCOUS, work.psi * kv)
            if work.viscous or (choked and choked.value < pressures.drop.value):
                working = replace(working, caveat=_NOT_TURBULENT)
            check_deviation(sheet, self.loop, valve, describe_range(sheet, self.figures, valve, kv, working, rejected))
            check_line_at_part_load(sheet, pressures, working, work.limits)
            explain(sheet, valve)
        draw_budget(sheet, pressures)


METHOD = Method(
    "gost-liquid",
    "Регулирующая арматура для жидкости",
    GostLiquidLoop,
    GostLiquid,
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
    FAMILY,
    rivals=(Rival(Value.KV_BY_GOST, ("liquid",)),),
    reads=("rangeability", "kc_max", "flow_direction", "rotation"),
)
