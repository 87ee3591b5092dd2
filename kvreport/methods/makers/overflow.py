"""A self-acting overflow regulator (перепуск), sized as the RDT guide sizes a differential pressure regulator."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from kvreport.catalog.model import Kind
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Var, evaluate, less, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop, Flow, Pressure
from kvreport.methods.common.budget import budget_figure, named_losses
from kvreport.methods.common.glossary import DP_AVAILABLE
from kvreport.methods.common.losses import Losses, list_losses
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.makers.pressure_regulator import DP_FULL, design_drop, full_drop
from kvreport.methods.makers.requirement import Clauses, Drops, MakerLoop, MakerRequirement, Supply, require_drop
from kvreport.methods.makers.schemes import overflow_scheme
from kvreport.methods.makers.sources import CONVENTIONS, FAMILY, RDT_GUIDE
from kvreport.methods.makers.springs import describe_regulator
from kvreport.methods.method import Method
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

SETPOINT = Term(Symbol("ΔP", "уст"), "уставка регулятора", KPA, Value.SETPOINT)
DP_VALVE = Term(Symbol("ΔP", "рп"), "перепад давления на регуляторе", KPA, Value.DP_VALVE)
_DP_OPEN = Term(Symbol("ΔP", "полн"), "перепад между трубопроводами при полном перепуске", KPA)
P_OUT = Term(Symbol("P", "2"), "давление в конце перемычки", KPA)
_DP_AVAILABLE = DP_AVAILABLE.meaning_as("располагаемый перепад давления без перепуска")
#: The ways to give the setpoint.
_SETPOINT_KEYS = ("setpoint", "losses", "p_out")


class OverflowLoop(MakerLoop):
    kind: ClassVar[Kind] = "overflow"

    flow: Flow | None = about("наибольший перепускаемый расход", '"6 м³/ч"', None, help="объёмный или массовый")
    setpoint: Drop | None = about("перепад давления, при котором регулятор открывается", '"120 кПа"', None)
    losses: Losses = about("потери в защищаемом контуре", '{ system = "120 кПа" }', {}, help="вместо setpoint")
    p_out: Pressure | None = about("давление в конце перемычки", '"4 бар изб."', None, help="вместо setpoint")
    dp_available: Drop | None = about(
        "перепад между трубопроводами без перепуска",
        '"200 кПа"',
        None,
        help="если уставка не задана иначе, она равна ему",
    )
    dp_design: Drop | None = about(
        "расчётный перепад", '"1 бар"', None, help="на регуляторе при полном расходе; может быть больше уставки"
    )
    losses_outside: Losses = about("потери в перемычке без регулятора", '{ pipes = "5 кПа" }', {}, follows="flow")

    def standing(self) -> Exposure:
        return super().standing().raised(shutoff=[self.dp_available.value if self.dp_available else None])

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        first, *others = [key for key in _SETPOINT_KEYS if key in raw] or ["setpoint"]
        if "dp_available" not in raw:
            yield from cls.needs(raw, first)
        yield from (Flaw((key,), f"уставка задана дважды: оставьте {first} или {key}") for key in others)
        if first == "p_out":
            yield from cls.needs(raw, "p_in", "при заданном p_out")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if not (self.setpoint or self.losses or self.p_out or self.dp_available):
            yield Flaw(("losses",), f"из потерь складывается уставка; заполните ключ {self.hint('losses')}")


class Overflow(MakerRequirement[OverflowLoop]):
    def __init__(self, duty: Duty[OverflowLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        supply = Supply(sheet, figures, loop)
        setpoint = loop.setpoint and sheet.given(SETPOINT, loop.setpoint)
        p_out = loop.p_out and sheet.given(P_OUT, loop.p_out, "gauge")
        available = loop.dp_available and sheet.given(_DP_AVAILABLE, loop.dp_available)
        stated = loop.dp_design and sheet.given(DP_VALVE.meaning_as(f"расчётный {DP_VALVE.meaning}"), loop.dp_design)
        protected = list_losses(sheet, loop.losses)
        bypass = list_losses(sheet, loop.losses_outside, outside=True)

        sheet.begin(Part.TASK)
        sheet.say(
            "Требуется подобрать перепускной регулятор прямого действия. Он стоит на перемычке между подающим и "
            f"обратным трубопроводами и открывается, когда перепад давления между ними достигает уставки {SETPOINT}."
        )
        sheet.add(overflow_scheme(loop.tag, str(SETPOINT), protected))

        sheet.begin(Part.CALCULATION)
        setpoint = setpoint or _setpoint(sheet, protected, supply.p_in, p_out, available)
        if available:
            advice = "Перепад не достигает уставки, и регулятор не откроется. Следует проверить оба значения."
            sheet.check(judge(Rule.OPENS, compare(setpoint, "≤", available), advice, "warning"))
        # Where the setpoint is all that the two lines give, the drop cannot rise above it.
        if stated and (loop.setpoint or protected) and _is_above(stated, setpoint, bypass):
            drops = _rising_drops(sheet, stated, bypass, available)
        else:
            drops = _level_drops(sheet, setpoint, stated, bypass)
        clauses = Clauses(RDT_GUIDE.at("формула 2.1"), RDT_GUIDE.at("раздел 2"))
        super().__init__(duty, sheet, figures, supply, drops, clauses, setpoint)

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        if opened := self.write_choice(selection):
            describe_regulator(self.sheet, opened.valve, self.service, self.loop.select.wanted)


def _is_above(stated: Var, setpoint: Var, bypass: Mapping[str, Var]) -> bool:
    return holds(stated.value, ">", evaluate(less(setpoint, bypass.values())))


def _level_drops(sheet: Worksheet, setpoint: Var, stated: Var | None, bypass: Mapping[str, Var]) -> Drops:
    """For a regulator that passes its whole flow at the setpoint."""
    drop = sheet.step(
        "Перепад давления на регуляторе равен уставке" + (" за вычетом потерь в перемычке" if bypass else ""),
        DP_FULL if stated else DP_VALVE,
        less(setpoint, bypass.values()),
    )
    require_drop(drop, setpoint, "Следует повысить уставку или снизить потери в перемычке.")
    _draw_bypass(sheet, setpoint, drop, bypass)
    # As it starts to open, the bypass loses nothing and the regulator takes the whole setpoint.
    return Drops(design_drop(sheet, stated, drop) if stated else drop, working=setpoint, closing=setpoint)


def _rising_drops(sheet: Worksheet, stated: Var, bypass: Mapping[str, Var], available: Var | None) -> Drops:
    """For a regulator that opens at its setpoint, and passes its whole flow only as the drop rises to `stated`."""
    whole = sheet.step(
        "Регулятор начинает открываться при уставке, а весь расход пропускает при большем перепаде между "
        "трубопроводами, который определяют по формуле",
        _DP_OPEN,
        total([stated, *bypass.values()]),
    )
    if available and not (within := compare(whole, "≤", available)):
        comment = "Такого перепада между трубопроводами не будет. Следует уменьшить dp_design."
        raise LoopFailedError(Rule.DP_VALVE, comment, within, title="Расчётный перепад давления")
    _draw_bypass(sheet, whole, stated, bypass)
    sheet.begin(Part.CONCLUSION)
    sheet.say(f"При полном перепуске перепад между трубопроводами возрастает до {whole.amount}.")
    return Drops(stated, working=whole, closing=whole)


def _draw_bypass(sheet: Worksheet, whole: Var, drop: Var, bypass: Mapping[str, Var]) -> None:
    if bypass:
        sheet.begin(Part.CHARTS)
        sheet.add(budget_figure(whole, [("регулятор", drop), *named_losses(bypass)], drop))
        sheet.begin(Part.CALCULATION)


def _setpoint(
    sheet: Worksheet, protected: Mapping[str, Var], p_in: Var | None, p_out: Var | None, available: Var | None
) -> Var:
    if p_in and p_out:
        return full_drop(sheet, p_in, p_out, SETPOINT)
    if available and not protected:
        return sheet.step("Уставку регулятора принимают равной располагаемому перепаду", SETPOINT, available)
    sentence = "Уставку регулятора, равную сумме потерь давления в защищаемом контуре, определяют по формуле"
    return sheet.step(sentence, SETPOINT, total(protected.values()))


METHOD = Method(
    "overflow",
    "Перепускной регулятор",
    OverflowLoop,
    Overflow,
    (
        Paragraph(
            "Перепускные регуляторы рассчитаны так же, как регуляторы перепада давления, "
            "но перепад на самом регуляторе задаёт его уставка.",
            RDT_GUIDE.at(),
        ),
        CONVENTIONS,
    ),
    {
        "tag": '"РП-1"',
        "catalog": '"teplosila-rdt-b"',
        "flow": '"6 м³/ч"',
        "temperature": '"70 °C"',
        "p_in": '"6 бар изб."',
        "setpoint": '"120 кПа"',
    },
    FAMILY,
    reads=("setting",),
)
