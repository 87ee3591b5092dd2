"""The `serves` key of a case's regulators: who serves whom, and what is wrong with that."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from kvreport.inputs.names import appearance
from kvreport.inputs.problems import Flaw, quoted
from kvreport.methods.common.liquid import LiquidLoop
from kvreport.methods.registry import METHODS
from kvreport.project.entries import CaseLoop
from kvreport.project.reading import method_name


def _named(table: Mapping[str, Any]) -> list[tuple[int, str]]:
    """The tags in `serves` with their places; whatever else is there is the model's to refuse."""
    method = METHODS.get(method_name(table))
    serves = table.get("serves", []) if method and "serves" in method.model.model_fields else []
    tags = serves if isinstance(serves, list) else [serves]
    return [(place, tag) for place, tag in enumerate(tags) if isinstance(tag, str) and tag.strip()]


def _circle(regulators: Mapping[int, int], regulator: int, served: int) -> list[int]:
    """The loops from `served` down to `regulator`, if the one already lies ahead of the other."""
    chain = [regulator]
    while chain[-1] != served and chain[-1] in regulators:
        chain.append(regulators[chain[-1]])
    return chain[::-1] if chain[-1] == served else []


def _refusal(tables: Sequence[Mapping[str, Any]], regulators: Mapping[int, int], index: int, served: int) -> str | None:
    def tag(loop: int) -> str:
        return quoted(tables[loop].get("tag", ""))

    if served == index:
        return "регулятор не может обслуживать сам себя; уберите его позицию из списка"
    if regulators.get(served) == index:
        return f"контур {tag(served)} назван дважды"
    if served in regulators:
        return f"контур {tag(served)} уже обслуживает регулятор {tag(regulators[served])}; оставьте его в одном списке"
    if circle := _circle(regulators, index, served):
        return f"регуляторы обслуживают друг друга по кругу: {' → '.join(map(tag, [*circle, served]))}; разорвите его"
    if (method := method_name(tables[served])) in METHODS and not METHODS[method].servable:
        servable = [other.id for other in METHODS.values() if other.servable]
        return f"контур {tag(served)} рассчитывается методом {method}, а обслуживать можно {', '.join(servable)}"
    return None


def serving_flaws(tables: Sequence[Mapping[str, Any]], entries: Sequence[CaseLoop | None]) -> Iterator[Flaw]:
    """Works on the raw tables, so that a loop with other flaws still counts; it has None among the `entries`."""
    places = {appearance(tag): index for index, table in enumerate(tables) if isinstance(tag := table.get("tag"), str)}
    regulators: dict[int, int] = {}
    for index, table in enumerate(tables):
        for place, tag in _named(table):
            if (found := places.get(appearance(tag))) is None:
                others = [str(tables[other]["tag"]) for other in places.values() if other != index]
                refusal: str | None = f"нет контура {quoted(tag)}; {_nearest(tag, others)}"
            elif (refusal := _refusal(tables, regulators, index, found)) is None:
                regulators[found] = index
                refusal = _other_medium(entries[index], entries[found])
            if refusal:
                yield Flaw(("loop", index, "serves", place), f"serves: {refusal}")


def _nearest(tag: str, others: Sequence[str]) -> str:
    by_case = {other.lower(): other for other in others}
    if near := get_close_matches(tag[:100].lower(), by_case, n=1):
        return f"возможно, имелось в виду {quoted(by_case[near[0]])}"
    return "укажите позицию (tag) другого контура этого файла"


def _other_medium(regulator: CaseLoop | None, circuit: CaseLoop | None) -> str | None:
    """One liquid flows through a regulator and its circuits."""
    own, theirs = (entry and entry.loop for entry in (regulator, circuit))
    if isinstance(own, LiquidLoop) and isinstance(theirs, LiquidLoop) and own.medium.title != theirs.medium.title:
        return (
            f"в контуре {quoted(theirs.tag)} среда {quoted(theirs.medium.title)}, "
            f"а в регуляторе {quoted(own.medium.title)}; задайте им одну среду (medium)"
        )
    return None


def served_loops(entries: Sequence[CaseLoop]) -> dict[int, tuple[int, ...]]:
    """The loops that each regulator of a valid case serves, all by their places among the entries."""
    places = {appearance(entry.loop.tag): index for index, entry in enumerate(entries)}
    return {
        index: tuple(places[appearance(tag)] for tag in entry.loop.served_tags)
        for index, entry in enumerate(entries)
        if entry.loop.served_tags
    }
