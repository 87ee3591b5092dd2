"""A self-acting regulator of the outlet pressure («после себя»), by ВГТУ §1."""

from collections.abc import Sequence
from typing import ClassVar

from kvreport.catalog.model import Kind, Series
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var, minimum
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Drop, Pressure
from kvreport.methods.common.budget import budget_figure
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.common.glossary import FLOW
from kvreport.methods.makers.schemes import reducer_scheme
from kvreport.methods.makers.sizing import MakerLoop, Sizing
from kvreport.methods.makers.sources import CONVENTIONS, RDT_GUIDE, VGTU
from kvreport.methods.makers.springs import describe_springs
from kvreport.methods.method import Method

SETPOINT = Term(Symbol("P", "2"), "давление за регулятором (уставка)", KPA, "setpoint")
DP_FULL = Term(Symbol("ΔP"), "действительный перепад давления на регуляторе", KPA, "dp_actual")
DP_VALVE = Term(Symbol("ΔP", "рд"), "расчётный перепад давления на регуляторе", KPA, "dp_valve")
ONE_BAR = 100.0


class PressureReducerLoop(MakerLoop):
    kind: ClassVar[Kind] = "pressure-reducer"

    p_in: Pressure = about("давление перед регулятором", '"9 бар изб."')
    p_out: Pressure = about("давление, которое нужно поддерживать за регулятором", '"6 бар изб."')
    dp_design: Drop | None = about("расчётный перепад; по умолчанию 1 бар, но не более p_in − p_out", '"1 бар"', None)


def calculate(loop: PressureReducerLoop, sheet: Worksheet, catalogs: Sequence[Series]) -> Valve | None:
    sizing = Sizing(sheet, loop, catalogs)
    p_in = sizing.p_in
    assert p_in
    setpoint = sheet.given(SETPOINT, loop.p_out, "gauge")
    stated = loop.dp_design and sheet.given(DP_VALVE, loop.dp_design)

    sheet.begin(Part.TASK)
    sheet.say(
        "Требуется подобрать регулятор давления прямого действия «после себя», который снижает давление "
        f"с {p_in.term} до {SETPOINT} и поддерживает его при изменении расхода."
    )
    sheet.add(reducer_scheme(loop.tag, str(p_in.term), str(SETPOINT), str(FLOW)))

    sizing.start()
    if not (falls := compare(p_in, ">", setpoint)):
        comment = "Регулятор может только снижать давление. Следует проверить давления p_in и p_out."
        raise LoopFailedError("dp_valve", "Баланс давлений", comment, falls)
    full = sheet.step("Действительный перепад давления на регуляторе определяют по формуле", DP_FULL, p_in - setpoint)
    drop = _design_drop(sheet, stated, full)
    if setpoint.value > 0:
        sheet.begin(Part.CHARTS)
        sheet.add(budget_figure(p_in, [("за регулятором", setpoint), ("регулятор", full)], full, "Избыточное давление"))

    sheet.begin(Part.CALCULATION)
    duty = sizing.duty(full, setpoint)
    valve = sizing.choose(drop, duty, VGTU.at("формула 1.1"), VGTU.at("формула 1.2"), real_drop=full)
    if valve:
        describe_springs(sheet, valve, duty, loop.select.wanted, RDT_GUIDE.at("раздел 3 и пример"))
        explain_code(sheet, valve)
    return valve


def _design_drop(sheet: Worksheet, stated: Var | None, full: Var) -> Var:
    if stated is None:
        return sheet.step(
            "Чтобы регулятор пропускал расход и при колебаниях давления на входе, расчётный перепад "
            "ограничивают значением 100\u00a0кПа",
            DP_VALVE,
            minimum(ONE_BAR, full),
            VGTU.at("раздел 1"),
        )
    if not (within := compare(stated, "≤", full)):
        comment = (
            "Расчётный перепад больше действительного: такой регулятор не пропустит расход. "
            "Следует уменьшить или убрать dp_design."
        )
        raise LoopFailedError("dp_valve", "Расчётный перепад давления", comment, within)
    return stated


METHOD = Method(
    "pressure-reducer",
    "Регулятор давления «после себя»",
    PressureReducerLoop,
    calculate,
    (
        Paragraph("Регуляторы давления «после себя» рассчитаны по методическому указанию.", VGTU.at("раздел 1")),
        CONVENTIONS,
    ),
    {
        "tag": '"РД-1"',
        "catalog": '"ldm-rd103"',
        "flow": '"10 м³/ч"',
        "temperature": '"10 °C"',
        "p_in": '"9 бар изб."',
        "p_out": '"6 бар изб."',
    },
)
