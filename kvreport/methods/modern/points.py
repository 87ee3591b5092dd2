"""The characteristic of a valve that is known by points Kv(u)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise
from typing import Annotated

from pydantic import BeforeValidator, Field

from kvreport.catalog.curves import STANDARD_TITLES, CurveSpec
from kvreport.catalog.terms import KVS
from kvreport.formula.blocks import Column, Figure, Part, Source, Table
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.figures import Axis, Curve, LineChart, LineStyle, Marks
from kvreport.formula.numbers import exact, number
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF, capitalized, sup
from kvreport.formula.units import M3_H, PERCENT
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.hydraulics import fitting
from kvreport.inputs.fields import Number
from kvreport.inputs.quantities import parse_number
from kvreport.methods.common.travel import CAPACITY, TRAVEL, TRAVEL_AXIS, sampled
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

ARTICLE = Source("Гидравлический расчет регулирующей арматуры : [статья]. — [Б. м. : б. и., б. г.].")
#: A share of Kvs.
DEFAULT_TOLERANCE = 0.05
_HIGHEST_DEGREE = 6
_STYLES: tuple[LineStyle, ...] = ("dashed", "dashdot", "dotted")
_ERROR = Term(Symbol("δ"), "наибольшая погрешность аппроксимации", PERCENT, Value.FIT_ERROR)
_KV = Symbol("K", "v")

_Travel = Annotated[float, BeforeValidator(lambda raw: parse_number(raw, percent=True)), Field(ge=0, le=1)]
KvPoints = Annotated[tuple[tuple[_Travel, Annotated[Number, Field(ge=0)]], ...], Field(min_length=3, max_length=50)]


def point_complaints(points: fitting.Points, kvs: float | None) -> Iterator[str]:
    if any(a[0] >= b[0] or a[1] >= b[1] for a, b in pairwise(points)):
        yield "и ход, и Kv должны возрастать от точки к точке"
    elif kvs is None and points[-1][0] != 1:
        yield "нужна точка при полном ходе, например [1, 25], или ключ kvs в таблице valve"
    elif kvs and (points[-1][1] > 1.1 * kvs or (points[-1][0] == 1 and points[-1][1] < 0.9 * kvs)):
        yield f"Kv {exact(points[-1][1])} в последней точке не согласуется с Kvs {exact(kvs)} из таблицы valve"


@dataclass(frozen=True)
class Fit:
    name: str
    spec: CurveSpec
    points: fitting.Points

    @property
    def title(self) -> str:
        return self.spec.title or STANDARD_TITLES[self.name]

    @property
    def error(self) -> float:
        return fitting.largest_error(self.spec.law(), self.points)

    @property
    def equation(self) -> str:
        if self.spec.points:
            return "отрезки между точками"
        if self.spec.coefficients:
            first, *others = self.spec.coefficients
            terms = (
                f" {'−' if factor < 0 else '+'} {exact(abs(factor))}·{TRAVEL}{sup(str(power)) if power > 1 else ''}"
                for power, factor in enumerate(others, start=1)
                if factor
            )
            return exact(first) + "".join(terms)
        initial = self.spec.initial or 0.0
        if self.name == "equal-percentage":
            return f"{exact(initial)}{sup('1 − l')}"
        rise = f"{TRAVEL}{sup('2') if self.name == 'parabolic' else ''}"
        return f"{exact(initial)} + {number(1 - initial, 5)}·{rise}" if initial else rise


def _fits(points: fitting.Points, tolerance: float) -> tuple[list[Fit], Fit]:
    """All the curves that were tried, and the one that is taken."""
    initials = {
        "linear": fitting.fit_linear(points).initial,
        "parabolic": fitting.fit_parabolic(points).initial,
        "equal-percentage": fitting.fit_equal_percentage(points).initial,
    }
    fits = [Fit(kind, CurveSpec.model_construct(kind=kind, initial=s), points) for kind, s in initials.items()]
    best = min(fits, key=lambda fit: fit.error)
    if best.error <= tolerance:
        return fits, best
    for degree in range(2, min(_HIGHEST_DEGREE, len(points) - 1) + 1):
        if law := fitting.fit_polynomial(points, degree):
            spec = CurveSpec.model_construct(kind="polynomial", title="полиномиальная", coefficients=law.coefficients)
            if (fit := Fit("polynomial", spec, points)).error <= tolerance:
                return [*fits, fit], fit
    fit = Fit("table", CurveSpec.model_construct(kind="table", title="кусочно-линейная", points=tuple(points)), points)
    return [*fits, fit], fit


def fit_characteristic(sheet: Worksheet, points: fitting.Points, kvs: float, tolerance: float) -> Fit:
    """Write the points, the curves through them with their errors, and their chart."""
    fits, taken = _fits([(travel, kv / kvs) for travel, kv in points], tolerance)
    sheet.begin(Part.SELECTION)
    sheet.add(
        Table(
            f"Заданные точки пропускной характеристики приведены в таблице {REF}.",
            "Точки пропускной характеристики",
            (Column(f"Ход {TRAVEL}", 1), Column(f"{_KV}, {M3_H.label}", 1), Column(f"{CAPACITY} = {_KV}/{KVS}", 1)),
            tuple((exact(travel), exact(kv), number(kv / kvs)) for travel, kv in points),
        )
    )
    allowed = PERCENT.show_exact(100 * tolerance)
    sheet.say("Точки приближают линейной, параболической и равнопроцентной характеристиками.", ARTICLE.at())
    sheet.say(
        f"Каждая кривая проходит через {KVS} при полном ходе, а её начало находят по методу наименьших квадратов. "
        "Если погрешность каждой из них "
        f"больше {allowed} от {KVS}, берут возрастающий многочлен наименьшей достаточной степени, а если нет и его, "
        "соединяют точки отрезками."
    )
    sheet.add(_fits_table(fits, taken))
    keys = Value.FIT_ERROR_LINEAR, Value.FIT_ERROR_PARABOLIC, Value.FIT_ERROR_EQUAL_PERCENTAGE
    for fit, key in zip(fits, keys, strict=False):
        sheet.record(
            Var(Term(_ERROR.symbol, f"{_ERROR.meaning}, характеристика {fit.title}", PERCENT, key), 100 * fit.error)
        )
    error = sheet.record(Var(_ERROR, 100 * taken.error))
    sheet.check(
        judge(Rule.FIT, compare(error, "≤", 100 * tolerance), "", "warning", title=f"Аппроксимация ({taken.title})")
    )
    sheet.begin(Part.CHARTS)
    sheet.add(_fits_figure(fits, taken))
    sheet.begin(Part.CALCULATION)
    return taken


def _percent(share: float) -> str:
    return number(round(100 * share, 2), 3)


def _fits_table(fits: Sequence[Fit], taken: Fit) -> Table:
    return Table(
        f"Полученные уравнения и их погрешности приведены в таблице {REF}; принята характеристика {taken.title}.",
        "Аппроксимация пропускной характеристики",
        (
            Column("Характеристика", 3.2, "left"),
            Column(f"{CAPACITY}({TRAVEL})", 5.5, "left"),
            Column("Наибольшая погрешность, %", 2.6),
            Column("Средняя квадратичная, %", 2.6),
        ),
        tuple(
            (
                capitalized(fit.title),
                fit.equation,
                _percent(fit.error),
                _percent(fitting.rms_error(fit.spec.law(), fit.points)),
            )
            for fit in fits
        ),
        (fits.index(taken),),
    )


def _fits_figure(fits: Sequence[Fit], taken: Fit) -> Figure:
    others = (
        Curve(capitalized(fit.title), sampled(fit.spec.law().capacity), style, thin=True)
        for fit, style in zip((fit for fit in fits if fit is not taken), cycle(_STYLES))
    )
    chart = LineChart(
        TRAVEL_AXIS,
        Axis(f"{CAPACITY} = {_KV}/{KVS}", 0.0, max(1.0, taken.points[-1][1])),
        (Curve(f"{capitalized(taken.title)} (принята)", sampled(taken.spec.law().capacity)), *others),
        (Marks("Заданные точки", tuple(taken.points)),),
    )
    lead = f"Заданные точки и приближающие их кривые показаны на рисунке {REF}."
    return Figure(lead, "Аппроксимация пропускной характеристики", (chart,))
