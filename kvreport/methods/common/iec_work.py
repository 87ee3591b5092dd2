"""The steps of IEC 60534-2-1 from a duty to the Kv that one size needs."""

from kvreport.catalog.valve import Valve
from kvreport.formula.expr import Var
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.iec import TURBULENT
from kvreport.methods.common.by_size import SizeWork
from kvreport.methods.common.glossary import KV
from kvreport.methods.common.iec_laws import Fitted, Law
from kvreport.methods.common.nonturbulent import KV_TRIAL, KV_TURBULENT, Passage, style_factor, write_viscous_kv
from kvreport.methods.common.reducers import BORE, FP, Reducers
from kvreport.methods.common.valve_requirement import write_required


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
        fp = sheet.introduce("Для арматуры без переходов к трубопроводу", Var(FP, 1.0))

    passage = None
    if viscous:
        fl, fd = (style_factor(valve.traits, key) for key in ("fl", "fd"))
        passage = Passage(*viscous, fl, fd, bore, reducers.pipe_in if reducers else bore)
    turbulent = passage is None or passage.reynolds(solved) >= TURBULENT
    bare, limits = law.write(sheet, valve, fp, fitted, KV if turbulent else KV_TURBULENT)
    kv = write_viscous_kv(sheet, passage, bare)
    return SizeWork(kv, write_required(sheet, margin * kv), limits, viscous=kv.value > bare.value)
