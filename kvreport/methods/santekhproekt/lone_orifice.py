"""A throttle orifice by itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar, Self

from kvreport.catalog.model import Series
from kvreport.formula.blocks import Check, Figure, Paragraph, Part
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Var
from kvreport.formula.figures import Axis, Curve, Device, Gap, Label, LineChart, Marks, Pipe
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF, plain
from kvreport.formula.units import MM
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Diameter, Drop
from kvreport.methods.common.circuit import Item, scheme_figure
from kvreport.methods.common.glossary import PIPE_OD
from kvreport.methods.common.liquid import Liquid, LiquidLoop, scaled
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.equipment import Equipment, Product
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.requirement import Requirement
from kvreport.methods.core.selection import Assessment, Offer, Selection
from kvreport.methods.method import Family, Method
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.orifice import (
    AFTER_VALVE,
    Plates,
    Throughput,
    bore_check,
    widest_bore,
    write_plates,
)
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_PLACE = replace(AFTER_VALVE, where="")
_TAKEN = terms.drop("ш.ф", "перепад давления, который гасит принятая диафрагма", Value.DP_ACTUAL)
_BORE = Term(Symbol("d"), "диаметр отверстия принятой диафрагмы", MM)
_SHARE = Term(Symbol("k", "ш"), "доля заданного перепада, которую гасит диафрагма")
#: With less of its drop taken, a branch passes a noticeably larger flow.
_LEAST_SHARE = 0.9
#: The chart runs to this multiple of the design flow, in so many steps.
_REACH, _STEPS = 1.3, 26


class OrificeLoop(LiquidLoop):
    needs_density: ClassVar[bool] = False

    dp_orifice: Drop = about("перепад давления, который должна погасить диафрагма", '"10 м вод. ст."')
    pipe_od: Diameter | None = about("наружный диаметр трубопровода", '"57 мм"', None, scope="loop")


def _scheme(tag: str, flow: Term, drop: Term) -> Figure:
    x, y, tap = 85.0, 11.0, 22.0
    items: list[Item] = [
        Pipe(((30, y), (140, y)), ((42, y), (130, y))),
        Device("orifice", (x, y)),
        Label(tag, (x, y - 4), width=44, lines=1, bold=True),
        Label(str(flow), (41, y - 2)),
        *(Pipe(((at, y), (at, y + 11)), impulse=True) for at in (x - tap, x + tap)),
        Gap((x - tap, y + 9.5), (x + tap, y + 9.5)),
        Label(str(drop), (x, y + 10), "below"),
    ]
    return scheme_figure(items, 27)


def _chart(flow: Var, taken: Var) -> Figure:
    """`taken` is the drop of the chosen plates at `flow`; it follows the square of the flow."""
    shares = [_REACH * step / _STEPS for step in range(_STEPS + 1)]
    chart = LineChart(
        Axis(f"Расход, {flow.term.unit.label}"),
        Axis(f"Перепад давления, {taken.term.unit.label}"),
        (Curve("принятая диафрагма", tuple((flow.value * share, taken.value * share**2) for share in shares)),),
        (Marks("расчётный расход", ((flow.value, taken.value),)),),
    )
    lead = f"Перепад, который диафрагма гасит при других расходах, показан на рисунке {REF}."
    return Figure(lead, "Характеристика диафрагмы", (chart,))


class Orifice(Requirement[OrificeLoop, Plates]):
    """The mode that needs the widest bore governs, since a narrower one would starve it."""

    def __init__(self, duty: Duty[OrificeLoop], sheet: Worksheet, figures: Figures) -> None:
        super().__init__(duty, sheet, figures)
        loop = duty.loop
        sheet.say("Требуется определить диаметр отверстия дроссельной диафрагмы, которая гасит избыточный перепад.")
        sheet.add(_scheme(loop.tag, terms.LIQUID.flow, _PLACE.drop))
        liquid = figures.liquid = Liquid(sheet, loop, notation=terms.LIQUID)
        self._flow = liquid.flow
        self._drop = sheet.given(_PLACE.drop, loop.dp_orifice)
        self._pipe = sheet.given(PIPE_OD, loop.pipe_od) if loop.pipe_od else None
        self._throughput = Throughput.of(liquid.flow, liquid.density, loop.medium.is_water)
        self._plates = write_plates(sheet, _PLACE, self._throughput, self._drop)
        figures.demand = self.capacity(self._plates)

    def offers(self, catalogs: Sequence[Series], others: Sequence[Self]) -> list[Offer[Plates]]:
        """A plate is drilled to any bore, so there is one candidate."""
        return [Offer(((self._plates,),))]

    def capacity(self, candidate: Plates) -> float:
        """The bore of one plate with the same resistance."""
        return float(candidate.bore.value / candidate.number**0.25)

    def assess(self, candidate: Plates, offered: Sequence[Plates]) -> Assessment:
        return Assessment(self.figures.demand, holds(self.capacity(candidate), "≥", self.figures.demand * (1 - 1e-8)))

    def shortage(self, candidate: Plates, assessment: Assessment) -> Check:
        return Check.of(Rule.CAPACITY, "failed", comment=f"Отверстие {candidate.size} не пропустит расход.")

    def describe(self, selection: Selection[Plates] | None) -> None:
        if selection is None:
            return
        sheet, plates = self.sheet, selection.nearest
        sheet.check(bore_check(_PLACE, plates.bore, widest_bore(self._pipe)))
        bore = Var(_BORE, max(round(plates.bore.value, 1), 0.1), given=True)
        taken = sheet.step(
            "Перепад давления, который гасит диафрагма с принятым отверстием, определяют по формуле",
            _TAKEN,
            scaled(plates.number, self._throughput.squared) / 10 * (10 / bore) ** 4,
        )
        share = sheet.step("Его долю от заданного перепада определяют по формуле", _SHARE, taken / self._drop)
        advice = (
            "Отверстие принято по другому режиму, и здесь расход будет больше заданного. Чтобы выдержать его "
            "во всех режимах, вместо диафрагмы ставят регулятор."
        )
        sheet.check(judge(Rule.ORIFICE_DROP, compare(share, "≥", _LEAST_SHARE), advice, "warning"))
        sheet.begin(Part.CHARTS)
        sheet.add(_chart(self._flow, taken))
        sheet.begin(Part.CONCLUSION)
        sheet.remark("Кавитацию и шум в отверстии диафрагмы эта формула не учитывает.")

    def equipment(self, candidate: Plates) -> Equipment:
        bore = f"с отверстием диаметром {candidate.size}"
        if candidate.number == 1:
            name, accepted = f"Диафрагма Ø{candidate.size}", f"принята дроссельная диафрагма {bore}"
        else:
            name, accepted = f"Две диафрагмы Ø{candidate.size}", f"приняты две дроссельные диафрагмы {bore}"
        return Equipment(
            plain(name),
            f"К установке {accepted}.",
            "Диафрагма не может быть принята: выполняются не все проверки.",
            "Диафрагмы ставят последовательно." if candidate.number > 1 else "",
            ((Product(2, candidate.product), candidate.number),),
        )


METHOD = Method(
    "orifice",
    "Дроссельная диафрагма",
    OrificeLoop,
    Orifice,
    (Paragraph("Отверстия дроссельных диафрагм рассчитаны по формуле, принятой в теплоснабжении."),),
    {"tag": '"ДШ-1"', "flow": '"5 т/ч"', "dp_orifice": '"10 м вод. ст."'},
    Family("Дроссельные устройства", "Формула диафрагмы"),
    drop=Value.DP_ORIFICE,
    demand=Value.ORIFICE_BORE,
)
