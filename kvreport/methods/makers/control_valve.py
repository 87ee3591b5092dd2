"""What the two-way and the mixing valve share: the drop left for the valve, its travel and its charts."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Citation, Figure, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var, evaluate, sqrt, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF
from kvreport.formula.units import KPA, M3_H
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.hydraulics.installed import relative_flow
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop
from kvreport.methods.common.budget import budget_figure, named_losses
from kvreport.methods.common.glossary import N
from kvreport.methods.common.losses import Losses, list_losses
from kvreport.methods.common.suitable_curve import require_suitable_curve
from kvreport.methods.common.travel import inherent_chart, installed_chart, travel_check, working_point
from kvreport.methods.common.valve_loop import ActuatedLoop
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.makers.requirement import MakerLoop, MakerRequirement, OpenValve, require_drop
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

DP_VALVE = Term(Symbol("ΔP", "рк"), "перепад давления на регулирующем клапане", KPA, Value.DP_VALVE)
DP_LOSSES = Term(Symbol("ΔP", "сети"), "потери давления в контуре без клапана", KPA, Value.DP_LOSSES)
_DP_LEFT = Term(Symbol("ΔP", "ост"), "перепад давления, который остаётся клапану", KPA, Value.DP_ACTUAL)
KV_ACTUAL = Term(Symbol("K", "v.д"), "пропускная способность при действительном перепаде", M3_H, Value.KV_ACTUAL)
FLOW_OPEN = Term(Symbol("Q", "100"), "расход при полностью открытом клапане", M3_H, Value.FLOW_OPEN)
AUTHORITY = Term(Symbol("a"), "авторитет клапана", key=Value.AUTHORITY)
MIN_AUTHORITY = 0.3
NO_BUDGET = "Не заданы располагаемый перепад (dp_available) или потери (losses)"
_N_SENTENCE = "Для построения расходной характеристики находят отношение пропускных способностей клапана и сети"
_CONSTANT_DROP = " Потери в контуре не заданы, поэтому перепад на клапане принят постоянным."


class ControlValveLoop(MakerLoop, ActuatedLoop):
    dp_available: Drop | None = about("располагаемый перепад давления", '"40 кПа"', None)
    losses: Losses = about(
        "потери в контуре без клапана", '{ pipes = "7 кПа", heat_exchanger = "15 кПа" }', {}, follows="flow"
    )
    dp_valve: Drop | None = about(
        "расчётный перепад на клапане", '"18 кПа"', None, help="по умолчанию dp_available − losses"
    )

    def standing(self) -> Exposure:
        return super().standing().raised(shutoff=[self.dp_available.value if self.dp_available else None])

    @classmethod
    def missing_drop(cls, keys: Collection[str]) -> str | None:
        return None if "dp_valve" in keys or "dp_available" in keys else "dp_valve"

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if not raw.keys() & {"dp_valve", "dp_available"}:
            yield Flaw(("dp_available",), f"нужен ключ {cls.hint('dp_available')}, или перепад на клапане dp_valve")

    @classmethod
    def surplus_keys(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        if raw.keys() >= {"dp_valve", "dp_available", "losses"}:
            yield Flaw(("dp_valve",), "dp_valve следует из dp_available и losses")


@dataclass(frozen=True)
class Budget:
    """`available` is None if the case gives the valve's drop alone; `network` also if nothing else loses."""

    drop: Var
    available: Var | None
    network: Var | None
    losses: Mapping[str, Var]
    #: What the losses leave for the valve, if that is more than the `drop` that it is sized on.
    left: Var | None = None

    @property
    def real(self) -> "Budget":
        return replace(self, drop=self.left or self.drop, left=None)


class BudgetInputs:
    """The available drop, the losses and the valve's drop: any of them but the losses alone."""

    def __init__(self, sheet: Worksheet, loop: ControlValveLoop, available: Term) -> None:
        self._sheet, self._term = sheet, available
        self.available = loop.dp_available and sheet.given(available, loop.dp_available)
        self.drop = loop.dp_valve and sheet.given(DP_VALVE, loop.dp_valve)
        self.losses = list_losses(sheet, loop.losses)

    @property
    def need(self) -> float:
        """The drop across the circuit with its valve."""
        if self.available:
            return self.available.value
        assert self.drop
        return evaluate(self.drop + total(self.losses.values())) if self.losses else self.drop.value

    def solve(self, clause: Citation, advice: str) -> Budget:
        sheet, available, drop, network = self._sheet, self.available, self.drop, None
        network_sentence = "Потери давления в контуре без клапана определяют по формуле"
        if self.losses:
            network = sheet.step(network_sentence, DP_LOSSES, total(self.losses.values()))
        if drop is None:
            assert available
            sentence = "Перепад давления на клапане при расчётном расходе определяют по формуле"
            drop = sheet.step(sentence, DP_VALVE, available - network if network else available, clause)
            require_drop(drop, available, advice)
        elif network and available:
            return Budget(drop, available, network, self.losses, _left_over(sheet, drop, available, network, advice))
        elif network:
            sentence = "Перепад давления на контуре вместе с клапаном определяют по формуле"
            available = sheet.step(sentence, self._term, drop + network, clause)
        elif available:
            if not (within := compare(drop, "≤", available)):
                comment = "Перепад на клапане не может быть больше перепада на всём контуре. Следует проверить оба."
                raise LoopFailedError(Rule.DP_VALVE, comment, within)
            network = sheet.step(network_sentence, DP_LOSSES, available - drop, clause)
        return Budget(drop, available, network, self.losses)


def _left_over(sheet: Worksheet, drop: Var, available: Var, network: Var, advice: str) -> Var | None:
    left = sheet.step(
        "Перепад давления, который остаётся клапану, определяют по формуле", _DP_LEFT, available - network
    )
    require_drop(left, available, advice)
    if not (within := compare(drop, "≤", left)):
        comment = "Потери не оставляют клапану заданного перепада. Следует уменьшить или убрать dp_valve."
        raise LoopFailedError(Rule.DP_VALVE, comment, within)
    return left if compare(drop, "<", left) else None


def draw_budget(sheet: Worksheet, budget: Budget) -> None:
    if budget.available:
        rest = named_losses(budget.losses) or ([("контур", budget.network)] if budget.network else [])
        sheet.begin(Part.CHARTS)
        sheet.add(budget_figure(budget.available, [("регулирующий клапан", budget.drop), *rest], budget.drop))


ControlLoopT = TypeVar("ControlLoopT", bound=ControlValveLoop, covariant=True)


class ControlValve(MakerRequirement[ControlLoopT]):
    def write_actual_kv(self, design: Budget, real: Budget) -> Var | None:
        """The Kv that the valve works with, if it gets more than the drop that it was sized on."""
        if real.drop is design.drop:
            return None
        self.sheet.begin(Part.CALCULATION)
        return self.sheet.step(
            f"Типоразмер выбирают по расчётному перепаду {design.drop}. Пропускную способность, с которой клапан "
            "работает при действительном перепаде, определяют по формуле",
            KV_ACTUAL,
            self.kv_formula(self.liquid.flow, real.drop),
        )

    def _describe_unknown_curve(
        self, opened: OpenValve, budget: Budget, kv: Var, kv_min: Var | None, caveat: str
    ) -> None:
        self.sheet.begin(Part.SELECTION)
        n = 0.0
        if budget.network and budget.available:
            n = self.sheet.step(_N_SENTENCE, N, sqrt(budget.network / opened.loss)).value
        else:
            caveat += _CONSTANT_DROP
        least_share = None
        if kv_min:
            least_share = relative_flow(kv_min.value / opened.kvs.value, n) / relative_flow(
                kv.value / opened.kvs.value, n
            )
        require_suitable_curve(self.sheet, opened.valve, n, kv.value, least_share, caveat=caveat)

    def describe_travel(
        self, opened: OpenValve, budget: Budget, kv: Var | None, kv_min: Var | None = None, caveat: str = ""
    ) -> None:
        """Add the working points and the characteristics; `caveat` follows the sentence on the installed one.

        `kv` is what the valve works with, if that is not what it was sized on.
        """
        sheet, curve = self.sheet, opened.valve.curve
        if curve is None:
            self._describe_unknown_curve(opened, budget, kv or self.kv, kv_min, caveat)
            return
        sheet.begin(Part.SELECTION)
        points = {
            "Расчётный расход": working_point(
                sheet, curve, kv or self.kv, opened.kvs, "при расчётном расходе", "", Value.TRAVEL
            )
        }
        self.figures.travel = points["Расчётный расход"].travel
        if kv_min:
            points["Наименьший расход"] = working_point(
                sheet, curve, kv_min, opened.kvs, "при наименьшем расходе", "min", Value.TRAVEL_MIN
            )
        sheet.check(travel_check(points))

        if budget.network and budget.available:
            n = sheet.step(_N_SENTENCE, N, sqrt(budget.network / opened.loss))
            formula = self.liquid.flow * sqrt(budget.available / (opened.loss + budget.network))
        else:
            caveat += _CONSTANT_DROP
            n = Var(N, 0.0)
            formula = self.liquid.flow * sqrt(budget.drop / opened.loss)
        flow_open = sheet.step("Расход при полностью открытом клапане определяют по формуле", FLOW_OPEN, formula)
        sheet.begin(Part.CHARTS)
        sheet.add(
            Figure(
                "Пропускная характеристика клапана и его расходная характеристика в сети "
                f"показаны на рисунке {REF}.{caveat}",
                "Пропускная (слева) и расходная (справа) характеристики",
                (inherent_chart(curve, points), installed_chart(curve, n, flow_open, points)),
                essential=True,
            )
        )


def check_standing_drop(sheet: Worksheet, valve: Valve, drop: Var) -> None:
    if valve.series and (limit := valve.series.dp_standing):
        advice = "При таком постоянном перепаде сокращается срок службы седла и затвора."
        condition = compare(drop, "≤", limit.value)
        sheet.check(judge(Rule.DP_STANDING, condition, advice, "warning", valve.series.reference.at()))


def check_authority(
    sheet: Worksheet, opened: OpenValve, budget: Budget, fed: bool = False, capped: bool = False
) -> None:
    """A valve that is `fed` more than it needs was sized for less than its drop; `capped` by its `dp_available`."""
    if budget.available is None:
        sheet.skip(Rule.AUTHORITY, f"{NO_BUDGET}.")
        return
    authority = sheet.step(
        "Авторитет клапана — долю располагаемого перепада, теряемую в открытом клапане, — определяют по формуле",
        AUTHORITY,
        opened.loss / budget.available,
    )
    remedy = "отдать клапану большую долю перепада"
    if fed:
        instead = " вместо dp_available" if capped else ""
        remedy = f"выбрать клапан по действительному перепаду, задав{instead} dp_valve около {budget.drop.amount},"
    advice = f"Расходная характеристика заметно искажается. Следует {remedy} или взять серию с более близкой Kvs."
    sheet.check(judge(Rule.AUTHORITY, compare(authority, "≥", MIN_AUTHORITY), advice, "warning"))
