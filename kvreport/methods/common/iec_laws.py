"""The turbulent Kv of a liquid and of a gas by IEC 60534-2-1, as a number for the solver and as steps."""

from dataclasses import dataclass
from typing import Protocol

from kvreport.catalog.valve import Valve
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics import iec
from kvreport.methods.common.by_size import Limits
from kvreport.methods.common.choking import GasChoking, LiquidChoking
from kvreport.methods.common.nonturbulent import style_factor
from kvreport.methods.common.sources import IEC_60534
from kvreport.nomenclature.values import Value

_FLP = Term(Symbol("F", "LP"), "коэффициент восстановления давления с переходами", key=Value.FLP)
_XTP = Term(Symbol("x", "TP"), "критическое отношение перепада с переходами", key=Value.XTP)
_CHOKED = "Поток заперт: при большем перепаде расход не растёт. В расчёте это учтено."


@dataclass(frozen=True)
class Fitted:
    """What the factors of a valve between reducers depend on."""

    kv: Var
    bore: Var
    inlet_losses: Var


class Law(Protocol):
    #: The key of the valve's own factor among its traits.
    factor: str

    def needed(self, factor: float, kv: float, bore: float, fp: float, inlet_losses: float) -> float:
        """The Kv that the duty needs in a valve of capacity `kv`; with no reducers FP is 1 and the losses 0."""

    def write(self, sheet: Worksheet, valve: Valve, fp: Var, fitted: Fitted | None, term: Term) -> tuple[Var, Limits]:
        """The same as steps."""


@dataclass
class LiquidLaw:
    flow: Var
    density: Var
    drop: Var
    choking: LiquidChoking
    factor: str = "fl"

    def needed(self, factor: float, kv: float, bore: float, fp: float, inlet_losses: float) -> float:
        drop = self.choking.drop(iec.recovery_with_fittings(factor, inlet_losses, kv, bore) / fp)
        return iec.liquid_kv(self.flow.value, fp, self.density.value, drop)

    def write(self, sheet: Worksheet, valve: Valve, fp: Var, fitted: Fitted | None, term: Term) -> tuple[Var, Limits]:
        recovery: Expr = style_factor(valve.traits, self.factor)
        if fitted and self.choking.known:
            formula = iec.recovery_with_fittings(recovery, fitted.inlet_losses, fitted.kv, fitted.bore)
            recovery = (
                sheet.step("Коэффициент восстановления давления с переходами определяют по формуле", _FLP, formula) / fp
            )
        drop, lead = self.drop, "Пропускную способность"
        limits = self.choking.write(sheet, valve, recovery, _CHOKED)
        if choked := limits.choked:
            free = compare(drop, "<", choked)
            drop = drop if free else choked
            lead = f"Так как {free}, поток {'не заперт' if free else 'заперт'}; пропускную способность"
        formula = iec.liquid_kv(self.flow, fp, self.density, drop)
        return sheet.step(f"{lead} определяют по формуле", term, formula, IEC_60534.at()), limits


@dataclass
class GasLaw:
    mass_flow: Var
    density: Var
    choking: GasChoking
    factor: str = "xt"

    def needed(self, factor: float, kv: float, bore: float, fp: float, inlet_losses: float) -> float:
        ratio, y = self.choking.expansion(iec.choking_ratio_with_fittings(factor, fp, inlet_losses, kv, bore))
        return iec.gas_kv(self.mass_flow.value, fp, y, ratio, self.choking.inlet.value, self.density.value)

    def write(self, sheet: Worksheet, valve: Valve, fp: Var, fitted: Fitted | None, term: Term) -> tuple[Var, Limits]:
        xt = style_factor(valve.traits, self.factor)
        if fitted:
            formula = iec.choking_ratio_with_fittings(xt, fp, fitted.inlet_losses, fitted.kv, fitted.bore)
            xt = sheet.step("Критическое отношение перепада с переходами определяют по формуле", _XTP, formula)
        ratio, y, choked = self.choking.write(sheet, valve, xt)
        formula = iec.gas_kv(self.mass_flow, fp, y, ratio, self.choking.inlet, self.density)
        kv = sheet.step("Пропускную способность определяют по формуле", term, formula, IEC_60534.at())
        return kv, Limits(choked=choked)
