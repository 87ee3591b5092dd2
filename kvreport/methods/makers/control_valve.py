"""What the two-way and the mixing valve share: the drop left for the valve, its travel and its charts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from kvreport.catalog.limits import no_data
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Citation, Figure, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var, sqrt, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF
from kvreport.formula.units import KPA, M3_H
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop
from kvreport.methods.common.budget import budget_figure, named_losses
from kvreport.methods.common.glossary import N
from kvreport.methods.common.losses import Losses, list_losses
from kvreport.methods.common.travel import TRAVEL_TITLE, inherent_chart, installed_chart, travel_check, working_point
from kvreport.methods.makers.sizing import MakerLoop, Sizing, require_drop

DP_VALVE = Term(Symbol("ΔP", "рк"), "перепад давления на регулирующем клапане", KPA, "dp_valve")
DP_LOSSES = Term(Symbol("ΔP", "сети"), "потери давления в контуре без клапана", KPA, "dp_losses")
FLOW_OPEN = Term(Symbol("Q", "100"), "расход при полностью открытом клапане", M3_H, "flow_open")


class ControlValveLoop(MakerLoop):
    dp_available: Drop | None = about("располагаемый перепад давления", '"40 кПа"', None)
    losses: Losses = about("потери в контуре без клапана", '{ pipes = "7 кПа", heat_exchanger = "15 кПа" }', {})
    dp_valve: Drop | None = about("перепад на клапане, вместо dp_available или losses", '"18 кПа"', None)

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if "dp_valve" not in raw:
            yield from cls.needs(raw, "dp_available")
        elif "dp_available" in raw and "losses" in raw:
            yield Flaw(("dp_valve",), "dp_valve следует из dp_available и losses; оставьте два ключа из трёх")


@dataclass(frozen=True)
class Budget:
    """`available` is None if the case gives the valve's drop alone; `network` also if nothing else loses."""

    drop: Var
    available: Var | None
    network: Var | None
    losses: Mapping[str, Var]


class BudgetInputs:
    """Any two of the available drop, the losses and the valve's drop, or only the first or the last."""

    def __init__(self, sheet: Worksheet, loop: ControlValveLoop, available: Term) -> None:
        self._sheet, self._term = sheet, available
        self.available = loop.dp_available and sheet.given(available, loop.dp_available)
        self.drop = loop.dp_valve and sheet.given(DP_VALVE, loop.dp_valve)
        self.losses = list_losses(sheet, loop.losses)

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
        elif network:
            sentence = "Перепад давления на контуре вместе с клапаном определяют по формуле"
            available = sheet.step(sentence, self._term, drop + network, clause)
        elif available:
            if not (within := compare(drop, "≤", available)):
                comment = "Перепад на клапане не может быть больше перепада на всём контуре. Следует проверить оба."
                raise LoopFailedError("dp_valve", "Баланс давлений", comment, within)
            network = sheet.step(network_sentence, DP_LOSSES, available - drop, clause)
        return Budget(drop, available, network, self.losses)


def draw_budget(sheet: Worksheet, budget: Budget) -> None:
    if budget.available:
        rest = named_losses(budget.losses) or ([("контур", budget.network)] if budget.network else [])
        sheet.begin(Part.CHARTS)
        sheet.add(budget_figure(budget.available, [("регулирующий клапан", budget.drop), *rest], budget.drop))


def describe_travel(
    sheet: Worksheet,
    sizing: Sizing,
    valve: Valve,
    budget: Budget,
    kv_min: Var | None = None,
    caveat: str = "",
    kv: Var | None = None,
) -> None:
    """Add the working points and the characteristics; `caveat` follows the sentence on the installed one.

    `kv` is what the valve works with, if that is not what it was sized on.
    """
    if (curve := valve.curve) is None:
        sheet.skip("travel", TRAVEL_TITLE, no_data(valve, "пропускной характеристики"))
        draw_budget(sheet, budget)
        return
    sheet.begin(Part.SELECTION)
    points = {
        "Расчётный расход": working_point(
            sheet, curve, kv or sizing.kv, sizing.kvs, "при расчётном расходе", "", "travel"
        )
    }
    if kv_min:
        points["Наименьший расход"] = working_point(
            sheet, curve, kv_min, sizing.kvs, "при наименьшем расходе", "min", "travel_min"
        )
    sheet.check(travel_check(points))

    if budget.network and budget.available:
        sentence = "Для построения расходной характеристики находят отношение пропускных способностей клапана и сети"
        n = sheet.step(sentence, N, sqrt(budget.network / sizing.dp_open))
        opened = sizing.liquid.flow * sqrt(budget.available / (sizing.dp_open + budget.network))
    else:
        caveat += " Потери в контуре не заданы, поэтому перепад на клапане принят постоянным."
        n = Var(N, 0.0)
        opened = sizing.liquid.flow * sqrt(budget.drop / sizing.dp_open)
    flow_open = sheet.step("Расход при полностью открытом клапане определяют по формуле", FLOW_OPEN, opened)
    sheet.begin(Part.CHARTS)
    sheet.add(
        Figure(
            "Пропускная характеристика клапана и его расходная характеристика в сети "
            f"показаны на рисунке {REF}.{caveat}",
            "Пропускная (слева) и расходная (справа) характеристики",
            (inherent_chart(curve, points), installed_chart(curve, n, flow_open, points)),
        )
    )


def check_standing_drop(sheet: Worksheet, valve: Valve, drop: Var) -> None:
    if valve.series and (limit := valve.series.dp_standing):
        advice = "При таком постоянном перепаде сокращается срок службы седла и затвора."
        condition = compare(drop, "≤", limit.value)
        sheet.check(
            judge(
                "dp_standing", "Постоянный перепад давления", condition, advice, "warning", valve.series.reference.at()
            )
        )
