"""Linear or equal-percentage: holding the valve against the choice, and drawing both in the loop's network."""

from collections.abc import Callable, Mapping

from kvreport.catalog.curves import STANDARD_TITLES, named_curve
from kvreport.catalog.requirements import require_rangeability
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Citation
from kvreport.formula.comparison import Comparison, compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import judge
from kvreport.hydraulics.characteristics import Characteristic, EqualPercentage, Linear
from kvreport.methods.common.gain import Installed, Response
from kvreport.methods.common.suitable_curve import require_curve
from kvreport.methods.common.travel import travel_check, working_point
from kvreport.methods.santekhproekt.requirement import kvs_of
from kvreport.methods.santekhproekt.section import Section
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_RATIO = Term(Symbol("r"), "требуемый диапазон регулирования")
_KINDS: dict[str, type[Characteristic]] = {"linear": Linear, "equal-percentage": EqualPercentage}


def wanted_name(linear: Comparison) -> str:
    """`linear` is the method's condition for a linear valve."""
    return "linear" if linear else "equal-percentage"


def is_kind(valve: Valve, name: str) -> bool:
    """A series may have its own name and σ0 for either kind."""
    return valve.curve is not None and isinstance(valve.curve.law, _KINDS[name])


def check_characteristic(
    section: Section, valve: Valve, linear: Comparison, citation: Citation, advice: str = ""
) -> None:
    """Say which characteristic the network wants, and warn, with `advice`, if the valve has another."""
    sheet, name = section.sheet, wanted_name(linear)
    title = STANDARD_TITLES[name]
    sheet.say(f"Так как {linear}, предпочтительна {title} пропускная характеристика.", citation)
    if valve.curve is None:
        sheet.check(require_curve(Rule.CHARACTERISTIC, valve, title))
    elif is_kind(valve, name):
        sheet.check(Check.of(Rule.CHARACTERISTIC, "ok", linear, f"Принята {title}.", citation))
    else:
        comment = (
            f"Предпочтительна {title} характеристика, а у принятого клапана она {valve.curve.title}: "
            f"коэффициент передачи будет сильнее меняться по ходу. {advice}"
        )
        sheet.check(Check.of(Rule.CHARACTERISTIC, "warning", linear, comment.strip(), citation))


def _rangeability_check(valve: Valve, kv_min: Var) -> Check:
    ratio = Var(_RATIO, valve.kvs / kv_min.value)
    if valve.traits.rangeability is None:
        return require_rangeability(valve, ratio)
    advice = "Наименьший расход клапан не отрегулирует. Следует поставить параллельно второй, меньшего размера."
    return judge(Rule.CONTROL_RATIO, compare(ratio, "≤", valve.traits.rangeability), advice, "warning")


def working_travels(section: Section, valve: Valve, kv: Var, kv_min: Var | None) -> dict[str, float]:
    """Write where the valve stands at the largest and the least flow through it; return the points it can reach.

    An unknown characteristic is required by the check `characteristic`; only its range is left to check here.
    """
    sheet, kvs = section.sheet, kvs_of(valve)
    if (curve := valve.curve) is None:
        if kv_min:
            sheet.check(_rangeability_check(valve, kv_min))
        return {}
    points = {"Наибольший расход": working_point(sheet, curve, kv, kvs, "при наибольшем расходе", "", Value.TRAVEL)}
    section.figures.travel = points["Наибольший расход"].travel
    if kv_min:
        when = "при наименьшем расходе"
        points["Наименьший расход"] = working_point(sheet, curve, kv_min, kvs, when, "min", Value.TRAVEL_MIN)
    sheet.check(travel_check(points))
    return {label: point.travel for label, point in points.items() if point.travel is not None}


def candidates(
    valve: Valve, linear: Comparison, installed: Callable[[Characteristic], Response]
) -> tuple[Installed, list[Installed]]:
    """The valve's own curve, or the wanted one if that is unknown, and the standard ones it was preferred to."""
    others: Mapping[str, Installed] = {
        name: Installed(STANDARD_TITLES[name], installed(named_curve(name, {}).law), "нужна") for name in _KINDS
    }
    if valve.curve is None:
        wanted = wanted_name(linear)
        return others[wanted], [other for name, other in others.items() if name != wanted]
    own = Installed(valve.curve.title, installed(valve.curve.law))
    return own, [other for name, other in others.items() if not is_kind(valve, name)]
