"""Inherent characteristics as a catalog describes and names them."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from kvreport.hydraulics.characteristics import (
    Characteristic,
    EqualPercentage,
    Linear,
    Parabolic,
    Polynomial,
    Tabulated,
)
from kvreport.hydraulics.smooth import SmoothTable
from kvreport.inputs.fields import InputModel, Name, Number, Share, about

STANDARD_TITLES = {"linear": "линейная", "parabolic": "параболическая", "equal-percentage": "равнопроцентная"}


class CurveSpec(InputModel):
    kind: Literal["linear", "parabolic", "equal-percentage", "polynomial", "table"] = about(
        "вид характеристики",
        '"linear"',
        choices={
            "linear": "линейная",
            "parabolic": "параболическая",
            "equal-percentage": "равнопроцентная",
            "polynomial": "многочлен",
            "table": "таблица",
        },
    )
    title: Name | None = about("название в записке", '"линейная"', None)
    initial: Share | None = about("относительная пропускная способность в начале хода", "0.02", None)
    coefficients: Annotated[tuple[Number, ...], Field(min_length=2, max_length=12)] | None = about(
        "коэффициенты многочлена, начиная со свободного члена", "[0.02, 0.3, 0.68]", None
    )
    points: Annotated[tuple[tuple[Number, Number], ...], Field(min_length=2)] | None = about(
        "пары «ход, Kv/Kvs»", "[[0, 0], [0.5, 0.3], [1, 1]]", None
    )
    smooth: StrictBool = about("точки сняты с плавной кривой", "true", False, help="её наклон сглаживается")

    @model_validator(mode="after")
    def _rises_to_one(self) -> Self:
        own_key = {"polynomial": "coefficients", "table": "points"}.get(self.kind, "initial")
        if extra := sorted(self.model_fields_set - {"kind", "title", own_key, "smooth" if self.points else ""}):
            raise ValueError(f'ключ {extra[0]} не относится к виду "{self.kind}"; удалите его')
        if own_key != "initial" and getattr(self, own_key) is None:
            raise ValueError(f"нужен ключ {self.hint(own_key)}")
        if self.kind == "equal-percentage" and self.initial == 0:
            raise ValueError("у равнопроцентной характеристики initial больше нуля, например 0.04")
        travels = [travel for travel, _ in self.points] if self.points else [i / 100 for i in range(101)]
        if travels[0] != 0 or travels[-1] != 1 or any(a >= b for a, b in pairwise(travels)):
            raise ValueError("ход в points должен возрастать от 0 до 1")
        law = self.law()
        values = [law.capacity(travel) for travel in travels]
        if values[0] < 0 or abs(values[-1] - 1) > 0.05 or any(a >= b for a, b in pairwise(values)):
            raise ValueError("Kv/Kvs должно возрастать с ходом от нуля или более до 1 (± 0,05)")
        return self

    def law(self, rangeability: float | None = None) -> Characteristic:
        if self.points:
            return (SmoothTable if self.smooth else Tabulated)(self.points)
        if self.coefficients:
            return Polynomial(self.coefficients)
        if self.kind == "equal-percentage":
            initial = self.initial or (1 / rangeability if rangeability else None)
            return EqualPercentage(initial) if initial else EqualPercentage()
        return (Linear if self.kind == "linear" else Parabolic)(self.initial or 0.0)


@dataclass(frozen=True)
class NamedCurve:
    """`name` is for data, `title` for the note."""

    name: str
    title: str
    law: Characteristic


def named_curve(name: str, own: Mapping[str, CurveSpec], rangeability: float | None = None) -> NamedCurve:
    """A curve of the series' own, or else the standard one of that name."""
    spec = own.get(name) or CurveSpec.model_construct(kind=name)
    return NamedCurve(name, spec.title or STANDARD_TITLES.get(name, name), spec.law(rangeability))
