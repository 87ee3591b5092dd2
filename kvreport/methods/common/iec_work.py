"""The steps of IEC 60534-2-1 from a duty to the Kv that one size needs."""

import math
from dataclasses import replace

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var, evaluate
from kvreport.formula.terms import Symbol
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.iec import TURBULENT
from kvreport.methods.common.by_size import SizeWork
from kvreport.methods.common.glossary import KV
from kvreport.methods.common.iec_laws import Fitted, Law
from kvreport.methods.common.nonturbulent import KV_TRIAL, Passage, style_factor
from kvreport.methods.common.reducers import BORE, FP, Reducers
from kvreport.methods.common.sources import IEC_60534
from kvreport.methods.common.valve_requirement import write_required
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_KV_TURBULENT = replace(KV, symbol=Symbol("K", "v.турб"), key=Value.KV_TURBULENT)
_KV_VISCOUS = replace(KV_TRIAL, symbol=Symbol("C", "в"))


def bare_kv(law: Law, factor: float) -> float:
    """The turbulent Kv with no reducers."""
    return law.needed(factor, 0.0, 1.0, 1.0, 0.0)


def iec_work(
    sheet: Worksheet,
    law: Law,
    valve: Valve,
    margin: Var,
    viscous: tuple[Var, Var] | None,
    pipes: tuple[Var | None, Var | None] = (None, None),
) -> SizeWork:
    """The steps to one size's required Kv. `viscous` is the volume flow at the inlet and the kinematic viscosity."""
    bore = Var(BORE, float(valve.dn), given=True) if valve.dn else None
    reducers = Reducers.around(bore, *pipes) if bore else None
    factor = style_factor(valve.traits, law.factor).value
    if reducers:
        dn = reducers.bore.value
        solved = reducers.solve(lambda kv, fp, inlet_losses: law.needed(factor, kv, dn, fp, inlet_losses))
        whole, inlet_losses = reducers.write_losses(sheet)
        lead = (
            "Коэффициенты арматуры с переходами зависят от искомой пропускной способности, поэтому её находят "
            "последовательными приближениями; в последнем из них"
        )
        trial = sheet.introduce(lead, Var(KV_TRIAL, solved))
        fp, fitted = reducers.write_factor(sheet, whole, trial), Fitted(trial, reducers.bore, inlet_losses)
    else:
        solved, fitted = bare_kv(law, factor), None
        fp = sheet.introduce("Переходов к трубопроводу нет, поэтому", Var(FP, 1.0))

    passage = None
    if viscous:
        fl, fd = (style_factor(valve.traits, key) for key in ("fl", "fd"))
        passage = Passage(*viscous, fl, fd, bore, reducers.pipe_in if reducers else bore)
    turbulent = passage is None or passage.reynolds(solved) >= TURBULENT
    bare, limits = law.write(sheet, valve, fp, fitted, KV if turbulent else _KV_TURBULENT)
    kv = _with_viscosity(sheet, passage, bare)
    return SizeWork(kv, write_required(sheet, margin * kv), limits, viscous=kv.value > bare.value)


def _with_viscosity(sheet: Worksheet, passage: Passage | None, turbulent: Var) -> Var:
    if passage is None:
        reason = "Вязкость среды неизвестна, течение принято турбулентным; её задают ключом viscosity в таблице medium."
        sheet.skip(Rule.VISCOSITY, reason)
        return turbulent
    condition = compare(passage.write_reynolds(sheet, turbulent), "≥", TURBULENT)
    if turbulent.term is KV:
        sheet.check(Check.of(Rule.VISCOSITY, "ok", condition, "Течение турбулентное, поправка не нужна."))
        return turbulent
    trial = sheet.introduce(
        f"Так как {condition}, течение не турбулентное. Пропускную способность с учётом вязкости находят "
        "последовательными приближениями; в последнем из них",
        Var(_KV_VISCOUS, passage.solve(turbulent.value)),
    )
    factor = passage.write_factor(sheet, trial)
    formula = turbulent / factor
    # FR has a step at Rev = 10. A solution that falls on it is the step itself.
    if not math.isclose(evaluate(formula), trial.value, rel_tol=1e-6):
        formula = trial
    kv = sheet.step("Пропускную способность с учётом вязкости определяют по формуле", KV, formula, IEC_60534.at())
    if passage.bore:
        sheet.check(Check.of(Rule.VISCOSITY, "ok", condition, f"Вязкость учтена: {factor}."))
    else:
        comment = (
            "Диаметр арматуры неизвестен, поэтому поправка оценена с избытком. Следует задать catalog или valve.dn."
        )
        sheet.check(Check.of(Rule.VISCOSITY, "warning", condition, comment))
    return kv
