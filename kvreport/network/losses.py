"""Every loss is stated at the largest flow that its element has in any mode, and follows the square of the flow."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from kvreport.formula.blocks import Column, Table
from kvreport.formula.comparison import order
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.numbers import number
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF, capitalized
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.network.chart import Weather
from kvreport.network.flows import Flows, summed
from kvreport.network.givens import Givens, HotWater
from kvreport.network.mixing import Mixing


@dataclass(frozen=True)
class Loss:
    """kPa on one day. `parts` are by the keys of the case, and a first stage's by the tags of its heaters."""

    #: «в контуре РК-1».
    where: str
    drop: Var
    parts: Mapping[str, float]


@dataclass(frozen=True)
class Losses:
    """Those of one day; None or left out where nothing is lost. Regulators and circuits are kept by their tags."""

    supply: Loss | None
    back: Loss | None
    first_stage: Loss | None
    by_tag: Mapping[str, Loss]


#: As all flow stops.
NO_LOSSES = Losses(None, None, None, {})


def drops(*losses: Loss | None) -> list[Var]:
    return [loss.drop for loss in losses if loss]


def _largest(flows: Iterable[Var | None]) -> Var:
    return max(filter(None, flows), key=lambda flow: flow.value)


class _Resistance:
    """Losses that carry one flow; writes their sum as it is made."""

    def __init__(self, sheet: Worksheet, parts: Mapping[str, Var], index: str, where: str, largest: Var) -> None:
        self._parts, self._index, self.where, self._largest = parts, index, where, largest
        self.stated = None
        if any(part.value for part in parts.values()):
            sentence = f"Потери {where} при наибольшем расходе определяют по формуле"
            term = Term(Symbol("ΔP", index), f"потери {where}", KPA)
            self.stated = summed(sheet, sentence, term, list(parts.values()))

    def formula(self, flow: Var) -> Expr:
        assert self.stated
        return self.stated * (flow / self._largest) ** 2

    def at(self, weather: Weather, flow: Var | None) -> Loss | None:
        if self.stated is None or flow is None:
            return None
        drop = self.stated
        if order(flow.value, self._largest.value):
            meaning = f"потери {self.where} в режиме «{weather.name}»"
            drop = Var(weather.term("ΔP", self._index, meaning, KPA), evaluate(self.formula(flow)))
        scale = drop.value / self.stated.value
        return Loss(self.where, drop, {key: part.value * scale for key, part in self._parts.items()})


class Resistances:
    """All the losses of a plant, with the flows that they are stated at."""

    def __init__(self, sheet: Worksheet, givens: Givens, modes: Sequence[Flows], mixing: Mapping[str, Mixing]) -> None:
        self._mixing = mixing
        sheet.say(
            "Потери давления в каждом элементе заданы при наибольшем из его расходов во всех режимах "
            "и изменяются пропорционально квадрату массового расхода."
        )
        inlet = _largest(flows.inlet for flows in modes)
        self._supply = _Resistance(sheet, givens.losses_supply, "под", "в подающем трубопроводе ввода", inlet)
        self._back = _Resistance(sheet, givens.losses_return, "обр", "в обратном трубопроводе ввода", inlet)
        stages = {
            tag: own.system.first_stage
            for tag, own in givens.circuits.items()
            if isinstance(own.system, HotWater) and own.system.first_stage
        }
        self._first_stage = _Resistance(sheet, stages, "I", "в первой ступени водоподогревателя", inlet)
        self._by_tag = {}
        for tag, regulator in givens.regulators.items():
            largest = _largest(self.flow_of(tag, flows) for flows in modes)
            self._by_tag[tag] = _Resistance(sheet, regulator.losses, regulator.index, f"за регулятором {tag}", largest)
        for tag, own in givens.circuits.items():
            largest = _largest(self.flow_of(tag, flows) for flows in modes)
            self._by_tag[tag] = _Resistance(sheet, own.losses, own.index, f"в контуре {tag}", largest)

    def flow_of(self, tag: str, flows: Flows) -> Var | None:
        """Through a loop's valve and its losses. A pump keeps up the flow behind a three-way valve."""
        if tag not in flows.draws:
            return flows.regulators.get(tag)
        mixing = self._mixing.get(tag)
        return _largest([mixing.common_flow if mixing else None, flows.draws[tag].flow])

    def stated(self, tag: str) -> Var | None:
        """The sum of a loop's losses at its largest flow."""
        return self._by_tag[tag].stated

    def at(self, flows: Flows) -> Losses:
        weather, inlet = flows.weather, (self._supply, self._back, self._first_stage)
        supply, back, first_stage = (resistance.at(weather, flows.inlet) for resistance in inlet)
        found = {tag: own.at(weather, self.flow_of(tag, flows)) for tag, own in self._by_tag.items()}
        return Losses(supply, back, first_stage, {tag: loss for tag, loss in found.items() if loss})

    def write_table(self, sheet: Worksheet, modes: Sequence[Flows]) -> None:
        """The first loss that is scaled is written out, and all stand in a table beside their flows."""
        carried = {own: [flows.inlet for flows in modes] for own in (self._supply, self._back, self._first_stage)}
        carried |= {own: [self.flow_of(tag, flows) for flows in modes] for tag, own in self._by_tag.items()}
        rows, examples = [], []
        for resistance, through in carried.items():
            cells: list[str] = []
            for flows, flow in zip(modes, through, strict=True):
                loss = resistance.at(flows.weather, flow)
                cells += [number(flow.value), number(loss.drop.value)] if flow and loss else ["", ""]
                if flow and loss and loss.drop is not resistance.stated:
                    examples.append((loss.drop.term, resistance.formula(flow)))
            if resistance.stated:
                rows.append((capitalized(resistance.where), *cells))
        for term, formula in examples[:1]:
            sheet.step(f"{capitalized(term.meaning)} определяют по формуле", term, formula)
        if examples:
            columns = [Column("Потери", 55, "left")]
            for flows in modes:
                short = flows.weather.name.split()[0]
                columns += [Column(f"{short},\nкг/ч", 20), Column(f"{short},\nкПа", 20)]
            lead = f"Прочие потери пересчитывают так же; они приведены в таблице {REF}."
            sheet.add(Table(lead, "Расходы и потери давления по режимам", tuple(columns), tuple(rows)))
