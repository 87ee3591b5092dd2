"""For a valve whose characteristic is unknown: which of the two standard ones suits the loop."""

from collections.abc import Mapping

from kvreport.catalog.curves import named_curve
from kvreport.catalog.requirements import no_data, require
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Part
from kvreport.formula.numbers import number
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.installed import InSeries, relative_flow
from kvreport.methods.common.gain import UNIT_GAIN, Installed, Wanted, response_figure
from kvreport.methods.common.sources import GOST_16443
from kvreport.nomenclature.checks import Rule

#: The least flow as a share of the design one, for a loop that does not give it.
_USUAL_LEAST_SHARE = 0.2


def require_curve(rule: Rule, valve: Valve, title: str) -> Check:
    return require(rule, no_data(valve, "пропускной характеристики"), f"{title} пропускная характеристика")


def require_suitable_curve(
    sheet: Worksheet,
    valve: Valve,
    n: float,
    kv: float,
    least_share: float | None,
    wanted: Wanted = UNIT_GAIN,
    caveat: str = "",
) -> None:
    """Draw both in the loop's network, and require the one whose gain strays less over the working flows.

    `n` is Kvs over the network's Kv, and `kv` what the valve works with at the design flow.
    """
    high = min(relative_flow(kv / valve.kvs, n), 1.0)
    low = high * (least_share or _USUAL_LEAST_SHARE)
    curves = (named_curve(name, {}, valve.traits.rangeability) for name in ("linear", "equal-percentage"))
    responses = {curve.title: InSeries(curve.law, n) for curve in curves}
    deviations = {title: response.gain_deviation(low, high, wanted.gain) for title, response in responses.items()}
    best, other = sorted(deviations, key=deviations.__getitem__)

    span = "от наименьшего" if least_share else f"от {number(100 * _USUAL_LEAST_SHARE)}\u00a0% расчётного"
    sheet.begin(Part.SELECTION)
    sheet.say(
        f"Пропускная характеристика клапана неизвестна. При расходах {span} до расчётного коэффициент передачи "
        f"отклоняется от желаемого на {number(deviations[best], 2)}, если она {best}, и на "
        f"{number(deviations[other], 2)}, если {other}; контуру подходит {best}.",
        GOST_16443.at("приложение 4"),
    )
    sheet.check(require_curve(Rule.TRAVEL, valve, best))
    flows: Mapping[str, float] = {"Расчётный расход": high, **({"Наименьший расход": low} if least_share else {})}
    travels = {label: responses[best].travel(flow) for label, flow in flows.items()}
    chosen, rejected = Installed(best, responses[best], "нужна"), Installed(other, responses[other])
    sheet.begin(Part.CHARTS)
    sheet.add(response_figure(chosen, [rejected], travels, wanted, caveat=caveat.strip()))
