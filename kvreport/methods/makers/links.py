"""What a differential pressure regulator and the circuits that it serves tell each other. Pressures are in kPa."""

from dataclasses import dataclass

from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA, Quantity
from kvreport.formula.worksheet import Worksheet
from kvreport.nomenclature.values import Value

DP_EXCESS = Term(Symbol("ΔP", "изб"), "избыточный перепад давления на контуре", KPA, Value.DP_EXCESS)
DP_ACTUAL = Term(Symbol("ΔP", "д"), "действительный перепад давления на арматуре", KPA, Value.DP_ACTUAL)


@dataclass(frozen=True)
class Consumer:
    """A served circuit in one of its modes."""

    tag: str
    #: Its place in `serves`, from 1.
    number: int
    #: None for a loop without modes.
    mode: str | None
    flow: float
    #: None if the circuit is given by its volume flow.
    mass_flow: float | None
    density: float
    #: The drop across the circuit with its valve; 0 for a circuit with a pump of its own.
    need: float
    t_supply: Quantity | None
    t_return: Quantity | None


@dataclass(frozen=True)
class Feed:
    """What the regulator `tag` holds for a circuit; pressures are gauge, and None if it has none."""

    tag: str
    #: Across the circuit at the design flows.
    drop: float
    #: Across the circuit once all flow has stopped.
    setpoint: float
    #: At the regulator's second impulse point, where the circuits end.
    p_end: float | None
    #: The highest pressure that reaches the circuit.
    p_highest: float | None


@dataclass(frozen=True)
class Link:
    """A loop's neighbours in one mode: the regulator ahead of it, and the circuits behind it."""

    feed: Feed | None = None
    consumers: tuple[Consumer, ...] = ()
    #: The mode that needs the highest setpoint, and that setpoint: a regulator is set once for all modes.
    held: tuple[str, float] | None = None


UNLINKED = Link()


class FeedInputs:
    """Lists what the regulator ahead holds among a circuit's inputs."""

    def __init__(self, sheet: Worksheet, feed: Feed) -> None:
        self._sheet, self.tag, self.p_highest = sheet, feed.tag, feed.p_highest
        source = f"по расчёту {feed.tag}"
        self.drop = sheet.given(
            Term(Symbol("ΔP", "к.д"), f"действительный перепад давления на контуре ({source})", KPA, Value.DP_HELD),
            feed.drop,
        )
        self.setpoint = sheet.given(
            Term(Symbol("ΔP", "к.0"), f"перепад давления на контуре без расхода (уставка {feed.tag})", KPA),
            feed.setpoint,
        )
        end = Term(Symbol("P", "к"), f"избыточное давление в конце контура ({source})", KPA)
        self.p_end = None if feed.p_end is None else sheet.given(end, feed.p_end)

    def real_drop(self, need: Var, drop: Var) -> Var:
        """The drop across a valve that also absorbs what its circuit gets beyond its `need`."""
        excess = self._sheet.step(
            f"Перепад давления на контуре поддерживает регулятор {self.tag}. "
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
