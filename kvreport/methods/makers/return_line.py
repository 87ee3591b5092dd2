"""Whether a regulator that cavitates in the supply line would be free of it in the return line."""

from dataclasses import replace

from kvreport.formula.blocks import Check, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics import water
from kvreport.methods.common.glossary import P_ATMOSPHERE
from kvreport.methods.common.liquid import Liquid
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.sources import IF97
from kvreport.methods.makers.inlet import Z
from kvreport.methods.makers.sources import NO_CAVITATION
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_P_IN = Term(
    Symbol("P", "1.обр"), "абсолютное давление перед регулятором на обратном трубопроводе", KPA, Value.P_IN_RETURN
)
_P_VAPOR = Term(Symbol("P", "нас.обр"), "абсолютное давление насыщенного пара в обратном трубопроводе", KPA)
_DP_CAVITATION = Term(
    Symbol("ΔP", "кав.обр"), "перепад начала кавитации на обратном трубопроводе", KPA, Value.DP_CAVITATION_RETURN
)


def _vapor_pressure(sheet: Worksheet, medium: Medium, liquid: Liquid) -> Var | None:
    """A stated one has no temperature to go with it, so it holds for both lines."""
    if medium.vapor_pressure:
        return liquid.vapor_pressure()
    if liquid.t_return is None:
        return None
    return sheet.introduce(
        f"Абсолютное давление насыщенного водяного пара при {liquid.t_return.amount} составляет",
        Var(_P_VAPOR, water.saturation_pressure(max(liquid.t_return.value, water.T_MIN))),
        IF97.at(),
    )


def evaluate_return_line(sheet: Worksheet, medium: Medium, liquid: Liquid, z: float, drop: Var, pressure: Expr) -> None:
    """`pressure` is what the regulator's inlet would have there, gauge."""
    sheet.begin(Part.SELECTION)
    sheet.say("На подающем трубопроводе регулятор кавитирует, поэтому рассматривают его установку на обратном.")
    if (vapor := _vapor_pressure(sheet, medium, liquid)) is None:
        reason = "Не задана температура в обратном трубопроводе (t_return)."
        sheet.say(f"Оценить её нельзя. {reason}")
        sheet.skip(Rule.CAVITATION_RETURN, reason)
        return
    absolute = sheet.step(
        "Абсолютное давление перед регулятором на обратном трубопроводе определяют по формуле",
        _P_IN,
        pressure + P_ATMOSPHERE,
    )
    limit = sheet.step(
        "Перепад давления, при котором там начинается кавитация, определяют по формуле",
        _DP_CAVITATION,
        Var(Z, z, given=True) * (absolute - vapor),
    )
    if not (condition := compare(drop, "<", limit)):
        comment = "Перенос на обратный трубопровод кавитацию не устраняет."
        sheet.check(Check.of(Rule.CAVITATION_RETURN, "failed", condition, comment, NO_CAVITATION))
        return
    outlet = evaluate(pressure - drop)
    comment = (
        'Перенос на обратный трубопровод устраняет кавитацию. Следует задать position = "return" и давление '
        f"в обратном трубопроводе p_return (здесь {KPA.show(outlet)} изб.), а ключ temperature не задавать."
    )
    sheet.check(Check.of(Rule.CAVITATION_RETURN, "ok", condition, citation=NO_CAVITATION))
    # The way out takes the place of the general advice, and so is printed wherever the failure is.
    sheet.checks[:] = [
        replace(check, comment=comment) if check.id == Rule.CAVITATION else check for check in sheet.checks
    ]
