"""The figures of a valve that a series, a size, an option or a case may state."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from kvreport.catalog.curves import STANDARD_TITLES
from kvreport.catalog.materials import MATERIAL_TITLES, Material
from kvreport.formula.numbers import exact
from kvreport.formula.units import Quantity
from kvreport.inputs.fields import About, InputModel, Name, Number, OneOrMany, Positive, about
from kvreport.inputs.names import known_name
from kvreport.inputs.quantities import Drop, Loss, Pressure, Temperature


def _ascending(bounds: tuple[Quantity, Quantity]) -> tuple[Quantity, Quantity]:
    if bounds[0].value > bounds[1].value:
        raise ValueError("нижняя граница больше верхней; поменяйте их местами")
    return bounds


BODY_TITLES = {"single-seat": "односедельный", "double-seat": "двухседельный", "butterfly": "заслонка"}
DIRECTION_TITLES = {"over-plug": "на затвор", "under-plug": "под затвор"}
MediumKind = Literal["water", "steam", "glycol", "air", "natural-gas"]
MEDIUM_TITLES: dict[MediumKind, str] = {
    "water": "вода",
    "steam": "водяной пар",
    "glycol": "растворы гликолей",
    "air": "воздух",
    "natural-gas": "природный газ",
}
_VALUE_TITLES: dict[str, Mapping[Any, str]] = {
    "body": BODY_TITLES,
    "flow_direction": DIRECTION_TITLES,
    "characteristic": STANDARD_TITLES,
    "material": MATERIAL_TITLES,
}
#: Every stated one of these binds, whichever layer states it.
_DROP_LIMITS = ("dp_max", "dp_working")
#: Two names of one figure, so a layer that states either replaces both.
_ONSETS = {"z", "kc"}

Factor = Annotated[Number, Field(gt=0, le=1)]
CurveName = Annotated[Name, AfterValidator(lambda name: known_name(name, STANDARD_TITLES))]


class Traits(InputModel):
    """A figure that nobody states stays None, and its check is skipped."""

    pn: Positive | None = about("номинальное давление PN", "16", None)
    t_max: Temperature | None = about("наибольшая температура среды", '"150 °C"', None)
    dp_max: Drop | None = about("наибольший допустимый перепад давления", '"400 кПа"', None)
    dp_working: Drop | None = about("наибольший рабочий перепад давления", '"250 кПа"', None)
    p_max_steam: Pressure | None = about("наибольшее давление пара на входе", '"6 бар изб."', None)
    material: Material | None = about(
        "материал корпуса",
        '"grey-iron"',
        None,
        choices=MATERIAL_TITLES,
    )
    media: OneOrMany[MediumKind] | None = about(
        "рабочие среды",
        '["water", "steam"]',
        None,
        choices=MEDIUM_TITLES,
    )
    setting: Annotated[tuple[Loss, Drop], AfterValidator(_ascending)] | None = about(
        "диапазон настройки регулятора", '["60 кПа", "300 кПа"]', None
    )
    characteristic: CurveName | None = about("пропускная характеристика", '"linear"', None)
    rangeability: Annotated[Number, Field(gt=1)] | None = about("диапазон регулирования", "50", None)
    z: Factor | None = about("коэффициент начала кавитации", "0.55", None)
    kc: Factor | None = about("коэффициент кавитации Kc", "0.51", None)
    kc_max: Factor | None = about("коэффициент развитой кавитации Kc max", "0.65", None)
    body: Literal["single-seat", "double-seat", "butterfly"] | None = about(
        "тип корпуса",
        '"single-seat"',
        None,
        choices=BODY_TITLES,
    )
    flow_direction: Literal["over-plug", "under-plug"] | None = about(
        "подача среды в односедельном клапане", '"under-plug"', None, choices=DIRECTION_TITLES
    )
    rotation: Annotated[Number, Field(gt=0, le=360)] | None = about(
        "угол поворота затвора при полном ходе, градусы", "90", None
    )
    kvs2: Positive | None = about("Kvs второго окна трёхходового клапана, м³/ч", "4", None)
    fl: Factor | None = about("коэффициент восстановления давления FL", "0.9", None)
    fd: Factor | None = about("коэффициент формы прохода Fd", "0.46", None)
    xt: Factor | None = about("критическое отношение перепада xT", "0.7", None)

    @property
    def onset(self) -> float | None:
        """The makers' Z, for which Kc stands in: both are defined by one formula."""
        return self.z or self.kc


_UNSTATED = Traits.model_construct()


def stated(traits: Traits) -> Iterator[tuple[str, str]]:
    """The description and the printed value of each figure that is stated."""
    for key, field in Traits.model_fields.items():
        match getattr(traits, key):
            case None:
                continue
            case tuple(media) if key == "media":
                text = ", ".join(MEDIUM_TITLES[medium] for medium in media)
            case (low, high):
                text = f"от {low} до {high}"
            case float(value):
                text = exact(value)
            case value:
                text = _VALUE_TITLES.get(key, {}).get(value, str(value))
        yield About.of(field).label, text


def merge_traits(layers: Iterable[Traits]) -> Traits:
    """A later layer wins, but every stated limit of the drop binds, so the lowest stays."""
    merged: dict[str, Any] = {}
    for layer in layers:
        if layer.model_fields_set & _ONSETS:
            merged = {key: value for key, value in merged.items() if key not in _ONSETS}
        for key in layer.model_fields_set & Traits.__pydantic_fields__.keys():
            value = getattr(layer, key)
            if key not in _DROP_LIMITS or key not in merged or value.value < merged[key].value:
                merged[key] = value
    return _UNSTATED.model_copy(update=merged)
