"""A circuit behind a differential pressure regulator: what it is given, and what its valve then takes."""

from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import CELSIUS, KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.core.duty import Feed
from kvreport.nomenclature.values import Value

DP_EXCESS = Term(Symbol("ΔP", "изб"), "избыточный перепад давления на контуре", KPA, Value.DP_EXCESS)
_T_NETWORK = Term(Symbol("τ", "1"), "температура сетевой воды", CELSIUS)
DP_ACTUAL = Term(Symbol("ΔP", "д"), "действительный перепад давления на арматуре", KPA, Value.DP_ACTUAL)


class FeedInputs:
    """Lists what the regulator ahead holds among a circuit's inputs."""

    def __init__(self, sheet: Worksheet, feed: Feed) -> None:
        self._sheet, self.p_highest, self.t_supply = sheet, feed.p_highest, feed.t_supply
        self.holder = f"регулятор {feed.tag}" if feed.tag else "тепловая сеть"
        source = f"по расчёту {feed.tag}" if feed.tag else "по давлениям в сети"
        self.drop = sheet.given(
            Term(Symbol("ΔP", "к.д"), f"действительный перепад давления на контуре ({source})", KPA, Value.DP_HELD),
            feed.drop,
        )
        self.setpoint = sheet.given(
            Term(Symbol("ΔP", "к.0"), f"перепад давления на контуре без расхода ({source})", KPA),
            feed.setpoint,
        )
        end = Term(Symbol("P", "к"), f"избыточное давление в конце контура ({source})", KPA)
        self.p_end = None if feed.p_end is None else sheet.given(end, feed.p_end)

    def real_drop(self, need: Var, drop: Var) -> Var:
        """The drop across a valve that also absorbs what its circuit gets beyond its `need`."""
        excess = self._sheet.step(
            f"Перепад давления на контуре поддерживает {self.holder}. "
            "Избыток сверх перепада, который требуется контуру, определяют по формуле",
            DP_EXCESS,
            self.drop - need,
        )
        if excess.value == 0:
            self._sheet.record(Var(DP_ACTUAL, drop.value))
            return drop
        return self._sheet.step(
            "Избыток гасит арматура контура, поэтому её проверяют при действительном перепаде", DP_ACTUAL, drop + excess
        )


def network_temperature(feed: FeedInputs | None) -> Var | None:
    return Var(_T_NETWORK, feed.t_supply.value, given=True) if feed and feed.t_supply else None
