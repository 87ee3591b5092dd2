"""Losses in straight pipes and local resistances, by formula 1 of the standard."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from kvreport.formula.expr import PI, Const, Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import NBSP
from kvreport.formula.units import KGF_CM2, M_S, METRE, MM, Dimension, Quantity, Unit
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import InputModel, Number, OneOrMany, about
from kvreport.inputs.quantities import Diameter, Measure

Side = Literal["before", "after"]
SIDE_TITLES: dict[Side, str] = {"before": "до арматуры", "after": "после арматуры"}

_Length = Annotated[Quantity, Measure((Dimension.LENGTH,), "40 м")]
_GRAVITY = Var(Term(Symbol("g"), "ускорение свободного падения", Unit("м/с²", Dimension.NONE)), 9.80665, given=True)


class PipeRun(InputModel):
    length: _Length = about("длина прямых труб участка", '"40 м"')
    diameter: Diameter | None = about("внутренний диаметр", '"50 мм"', None)
    friction: Annotated[Number, Field(gt=0, le=10)] = about("коэффициент сопротивления трения λ", "0.03")
    local: OneOrMany[Annotated[Number, Field(ge=0)]] = about("коэффициенты местных сопротивлений ξ", "[0.5, 4.5]", ())
    side: Side = about(
        "где лежит участок", '"after"', "before", choices={"before": "до арматуры", "after": "после неё"}
    )


PipeRuns = Annotated[tuple[PipeRun, ...], Field(min_length=1, max_length=20)]


@dataclass(frozen=True)
class Loss:
    name: str
    drop: Var
    side: Side


def run_losses(
    sheet: Worksheet, runs: Sequence[PipeRun], stream: Callable[[Side], tuple[Var, Var]], bore: Var | None = None
) -> list[Loss]:
    """`stream` gives the volume flow and γ on a side of the valve; `bore` serves a run that states none."""
    losses = []
    for position, run in enumerate(runs, start=1):
        index, place = str(position), f"участка{NBSP}{position} ({SIDE_TITLES[run.side]})"
        length = sheet.given(Term(Symbol("L", index), f"длина {place}", METRE), run.length)
        term = Term(Symbol("D", index), f"внутренний диаметр участка{NBSP}{position}", MM)
        diameter = sheet.given(term, run.diameter) if run.diameter else bore
        assert diameter
        friction = sheet.given(Term(Symbol("λ", index), f"коэффициент трения участка{NBSP}{position}"), run.friction)
        flow, density = stream(run.side)
        velocity = sheet.step(
            f"Скорость среды на участке{NBSP}{position} определяют по формуле",
            Term(Symbol("w", f"т{index}"), f"скорость среды на участке{NBSP}{position}", M_S),
            4 * flow / (Const(3600) * PI * (diameter / 1000) ** 2),
        )
        # 1000·γ·w²/2 Pa, in kgf/cm².
        head = density * velocity**2 / (20 * _GRAVITY)
        straight = sheet.step(
            f"Потери давления в прямых трубах участка{NBSP}{position} определяют по формуле",
            Term(Symbol("ΔP", f"пр{index}"), f"потери давления в прямых трубах участка{NBSP}{position}", KGF_CM2),
            friction * (1000 * length / diameter) * head,
        )
        losses.append(Loss(f"трубы участка{NBSP}{position}", straight, run.side))
        if any(run.local):
            term = Term(Symbol("Σξ", index), f"сумма коэффициентов местных сопротивлений участка{NBSP}{position}")
            local = sheet.step(
                f"Потери давления в местных сопротивлениях участка{NBSP}{position} определяют по формуле",
                Term(Symbol("ΔP", f"м{index}"), f"местные потери давления на участке{NBSP}{position}", KGF_CM2),
                sheet.given(term, sum(run.local)) * head,
            )
            losses.append(Loss(f"местные на участке{NBSP}{position}", local, run.side))
    return losses
