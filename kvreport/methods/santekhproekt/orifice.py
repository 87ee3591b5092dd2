"""Throttle orifices: from a drop to a bore, a line in the conclusion and an item to order."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Accessory, Check, Paragraph, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import capitalized
from kvreport.formula.units import KPA, MM
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.section import Section
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

#: mm. A narrower bore clogs.
SMALLEST_BORE = 3.0
#: Of the pipe's outside diameter. A wider bore is close to the pipe's own, and the formula no longer holds.
_WIDEST_SHARE = 0.7
#: Of the drop along its path. Leaving out such an orifice moves no flow by more than half as much.
_NEGLIGIBLE = 0.02
_WIDEST = Term(Symbol("d", "наиб"), "наибольший диаметр отверстия", MM)


@dataclass(frozen=True)
class Place:
    """`index` marks the symbols; `where` reads «за клапаном»."""

    index: str
    where: str
    rule: Rule
    #: The keys of the drop, the bore and the number of plates.
    keys: tuple[Value, Value, Value]

    @property
    def drop(self) -> Term:
        return terms.drop(self.index, f"перепад давления на диафрагме {self.where}".strip(), self.keys[0])

    @property
    def bore(self) -> Term:
        return Term(Symbol("d", self.index), "диаметр отверстия диафрагмы", MM, self.keys[1])

    @property
    def count(self) -> Term:
        return Term(Symbol("N", self.index), "число диафрагм", key=self.keys[2])


AFTER_VALVE = Place("ш", "за клапаном", Rule.ORIFICE, (Value.DP_ORIFICE, Value.ORIFICE_BORE, Value.ORIFICE_COUNT))
EQUIPMENT = Place(
    "ш1",
    "на ветви с оборудованием",
    Rule.ORIFICE_EQUIPMENT,
    (Value.DP_ORIFICE_EQUIPMENT, Value.ORIFICE_BORE_EQUIPMENT, Value.ORIFICE_COUNT_EQUIPMENT),
)
LINE = Place(
    "ш2", "на линии", Rule.ORIFICE_LINE, (Value.DP_ORIFICE_LINE, Value.ORIFICE_BORE_LINE, Value.ORIFICE_COUNT_LINE)
)
BYPASS = Place(
    "ш3",
    "на байпасе",
    Rule.ORIFICE_BYPASS,
    (Value.DP_ORIFICE_BYPASS, Value.ORIFICE_BORE_BYPASS, Value.ORIFICE_COUNT_BYPASS),
)


@dataclass(frozen=True)
class Throughput:
    """What passes through an orifice: G² in (t/h)² for water, and γ·Q² for another liquid."""

    squared: Expr
    is_water: bool

    @classmethod
    def of(cls, flow: Var, density: Var, is_water: bool) -> "Throughput":
        """The customary formula takes the density of water for granted. The drop is γ·(Q/Kv)², hence the other form."""
        return cls((density * flow) ** 2 if is_water else density * flow**2, is_water)

    def bore(self, drop: Var, count: int = 1) -> Expr:
        """The customary d = 10·(G²/H)^¼, with H in metres of water, for each of `count` plates in series."""
        return 10 * (self.squared / (10 * drop / count if count > 1 else 10 * drop)) ** 0.25

    def sentence(self, where: str) -> str:
        note = "расход в т/ч," if self.is_water else "с поправкой на плотность;"
        subject = f"Диаметр отверстия диафрагмы {where}".strip()
        return f"{subject} определяют по принятой в теплоснабжении формуле ({note} напор в м вод. ст.)"


class Plates(NamedTuple):
    """Equal plates in series."""

    bore: Var
    number: int

    @property
    def size(self) -> str:
        """The bore as it is drilled."""
        return MM.show_exact(max(round(self.bore.value, 1), 0.1))

    @property
    def product(self) -> str:
        return f"Диафрагма дроссельная, диаметр отверстия {self.size}"


def write_plates(sheet: Worksheet, place: Place, throughput: Throughput, drop: Var) -> Plates:
    """One plate, or two where one would clog."""
    plates = Plates(sheet.step(throughput.sentence(place.where), place.bore, throughput.bore(drop)), 1)
    if narrow := compare(plates.bore, "<", SMALLEST_BORE):
        sentence = f"Так как {narrow}, ставят две диафрагмы последовательно; диаметр отверстия каждой равен"
        plates = Plates(sheet.step(sentence, place.bore, throughput.bore(drop, 2)), 2)
    sheet.record(Var(place.count, plates.number))
    return plates


def widest_bore(pipe_od: Var | None, valve: Valve | None = None) -> Var | None:
    if pipe_od:
        return Var(_WIDEST, _WIDEST_SHARE * pipe_od.value)
    return Var(_WIDEST, float(valve.dn)) if valve and valve.dn else None


def fit(
    section: Section, valve: Valve | None, place: Place, drop: Var | None, flow: Var, path: Expr | None = None
) -> None:
    """Size the orifice that takes `drop` at `flow`. With no drop there is none, and its drop is recorded as 0.

    `path` is the drop along the branch that it stands in; by default, along the whole section.
    """
    sheet = section.sheet
    if drop is None or drop.value <= 0:
        sheet.record(Var(place.drop, 0.0))
        return
    throughput = Throughput.of(flow, section.density, section.loop.medium.is_water)
    formula, widest = throughput.bore(drop), widest_bore(section.pipe_od, valve)
    if widest and evaluate(formula) > widest.value and drop.value < _NEGLIGIBLE * evaluate(path or section.available):
        wide = compare(
            sheet.step(throughput.sentence(place.where), replace(place.bore, key=None), formula), ">", widest
        )
        sheet.say(
            f"Эту диафрагму не ставят: её отверстие почти равно проходу трубы ({wide}), "
            "а без неё расход изменится не более чем на 1\u00a0%."
        )
        return
    plates = write_plates(sheet, place, throughput, drop)
    sheet.check(bore_check(place, plates.bore, widest))
    _order(section, place, drop, plates)


def bore_check(place: Place, bore: Var, widest: Var | None) -> Check:
    title = f"Отверстие диафрагмы {place.where}".strip()
    if widest and not (fits := compare(bore, "≤", widest)):
        advice = "Отверстие близко к проходу трубы, и формула неточна. Перепад лучше погасить балансировочным клапаном."
        return judge(place.rule, fits, advice, "warning", title=title)
    advice = (
        "Даже у двух диафрагм отверстие будет засоряться. Перед ними нужен фильтр; "
        "перепад лучше погасить игольчатым вентилем или регулятором."
    )
    return judge(place.rule, compare(bore, "≥", SMALLEST_BORE), advice, "warning", title=title)


def _order(section: Section, place: Place, drop: Var, plates: Plates) -> None:
    size, count = plates.size, plates.number
    section.orifices[place.drop.symbol] = count
    section.sheet.accessories.append(Accessory(plates.product, count))
    what = "дроссельную диафрагму" if count == 1 else "последовательно две дроссельные диафрагмы"
    kpa = KPA.show(drop.term.unit.to_base(drop.value))
    text = (
        f"{capitalized(place.where)} установить {what} с отверстием диаметром {size} "
        f"на {'' if count == 1 else 'общий '}перепад {drop} ({kpa})."
    )
    section.sheet.parts[Part.CONCLUSION].append(Paragraph(text))
