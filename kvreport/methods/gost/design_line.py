"""A line that is still to be designed: its keys, its pipe, and the pressure that its source must give."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import PI, Const, Var, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import M_S, MM
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.hydraulics.pipes import NOMINAL_SIZES
from kvreport.inputs.fields import Count, about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Velocity
from kvreport.methods.common.liquid import Liquid
from kvreport.methods.common.pressures import Pressures
from kvreport.methods.common.viscosity import REYNOLDS, TURBULENT, reynolds
from kvreport.methods.gost.admissible import Tolerance
from kvreport.methods.gost.line import Heights, LineLoop, LineLosses
from kvreport.methods.gost.liquid import LiquidLineLoop
from kvreport.methods.gost.terms import GAIN_TOLERANCE, GOST, P_START, PRESSURES
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

#: Those of the standard's example 4.
DEFAULT_VELOCITY, DEFAULT_TOLERANCE = 1.8, 0.5
_VELOCITY = Term(Symbol("W"), "средняя скорость жидкости в трубопроводе", M_S)
_PIPE_BORE = Term(Symbol("D"), "расчётный внутренний диаметр трубопровода", MM, Value.PIPE_BORE)
_PIPE_DN = Term(Symbol("D", "у"), "условный проход трубопровода", MM, Value.PIPE_DN)
_Q_HIGH = Term(Symbol("q", "max.пр"), "предварительный наибольший относительный расход", key=Value.Q_MAX_PRELIMINARY)
_Q_LOW = Term(Symbol("q", "min.пр"), "предварительный наименьший относительный расход", key=Value.Q_MIN_PRELIMINARY)


class GostDesignLoop(LineLoop, LiquidLineLoop):
    design_velocity: Velocity | None = about("скорость в трубопроводе", '"1,8 м/с"', None, help="по умолчанию 1,8 м/с")
    pipe_dn: Count | None = about("условный проход трубопровода", "50", None, help="если он уже выбран", scope="loop")

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        for key in ("flow_min", "p_end", *(() if "pipe_runs" in raw else ("losses",))):
            yield from cls.needs(raw, key)
        if {"design_velocity", "pipe_dn"} <= raw.keys():
            yield Flaw(("pipe_dn",), "проход трубопровода задан дважды: оставьте design_velocity или pipe_dn")
        for key in sorted(raw.keys() & {"pipe_od", "margin_tolerance"}):
            yield Flaw((key,), f"{key} в этом методе не действует: трубу и перепад он выбирает сам; удалите ключ")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if not (self.pipe_runs or any(loss.value for loss in self.losses.values())):
            yield Flaw(("losses",), "без потерь в трубопроводе отношение n не определено; задайте их")


@dataclass(frozen=True)
class SourceLine:
    """The line without its valve, and the steps from a Kvs to the pressure that the source must give."""

    liquid: Liquid
    margin: Var
    end: Var
    losses: Var
    items: LineLosses
    heights: Heights

    def write(self, sheet: Worksheet, kvs: Var) -> tuple[Var, Pressures]:
        """P0, and the pressures at the valve but for its outlet."""
        liquid = self.liquid
        drop = sheet.step(
            "Перепад давления на арматуре при наибольшем расходе определяют по формуле",
            PRESSURES.drop,
            liquid.density * (self.margin * liquid.flow / kvs) ** 2,
            GOST.at("приложение 7"),
        )
        formula, lift = self.end + drop + self.losses, self.heights.to_end()
        sentence = "Давление, которое должен создавать источник, определяют по формуле"
        start = sheet.step(sentence, P_START, formula - lift if lift else formula, GOST.at("формула 16"))
        sentence = "Перепад давления на всём расчётном участке определяют по формуле"
        whole = sheet.step(sentence, PRESSURES.whole, drop + self.losses)
        source = self.heights.at_closed_valve(start)
        return start, Pressures(drop, losses=self.losses, whole=whole, source=source, shares=self.items.shares)


def choose_pipe(sheet: Worksheet, loop: GostDesignLoop, liquid: Liquid, flow_min: Var) -> Var:
    if loop.pipe_dn:
        pipe = sheet.given(_PIPE_DN, float(loop.pipe_dn))
    else:
        usual = Var(_VELOCITY.meaning_as(f"{_VELOCITY.meaning}, как в примере 4 стандарта"), DEFAULT_VELOCITY, True)
        velocity = sheet.given(_VELOCITY, loop.design_velocity) if loop.design_velocity else usual
        formula = 1000 * sqrt(4 * liquid.flow / (Const(3600) * PI * velocity))
        bore = sheet.step(
            "Внутренний диаметр трубопровода определяют по формуле", _PIPE_BORE, formula, GOST.at("п. 6.2.1")
        )
        if not (available := compare(bore, "≤", NOMINAL_SIZES[-1])):
            comment = "Такой трубы в ряду нет. Следует проверить расход и скорость или задать pipe_dn."
            raise LoopFailedError(Rule.PIPE_DN, comment, available)
        size = next(size for size in NOMINAL_SIZES if holds(bore.value, "≤", size))
        pipe = sheet.introduce("Принимают ближайший больший условный проход", Var(_PIPE_DN, float(size), given=True))
    if (viscosity := liquid.viscosity()) is None:
        sheet.skip(Rule.TURBULENT, "Вязкость среды неизвестна: нужен ключ temperature или viscosity в medium.")
        return pipe
    sentence = "Число Рейнольдса в трубопроводе при наименьшем расходе определяют по формуле"
    condition = compare(sheet.step(sentence, REYNOLDS, reynolds(flow_min, viscosity, pipe)), ">", TURBULENT)
    advice = (
        "Раздел 6 стандарта применим только к турбулентному течению. Следует взять трубу меньшего прохода "
        "или задать давления и рассчитать арматуру методом gost-liquid."
    )
    if not condition:
        raise LoopFailedError(Rule.TURBULENT, advice, condition)
    sheet.check(judge(Rule.TURBULENT, condition, advice))
    return pipe


def write_tolerance(sheet: Worksheet, loop: GostDesignLoop, flow: Var, flow_min: Var, margin: Var) -> Tolerance:
    clause = GOST.at("приложение 5")
    high = sheet.step(
        "Предварительный наибольший относительный расход определяют по формуле", _Q_HIGH, 1 / margin, clause
    )
    low = sheet.step(
        "Предварительный наименьший относительный расход определяют по формуле", _Q_LOW, flow_min / (margin * flow)
    )
    if loop.gain_tolerance is None:
        lead = "Допускаемое отклонение коэффициента передачи не задано; как в примере 4 стандарта, принимают"
        sheet.introduce(lead, Var(GAIN_TOLERANCE, DEFAULT_TOLERANCE, given=True))
    return Tolerance(loop.flow_characteristic, loop.gain_tolerance or DEFAULT_TOLERANCE, low.value, high.value)
