"""The `[project]` table: what fills the title page and the title block."""

from typing import Literal

from pydantic import Field

from kvreport.formula.units import Basis
from kvreport.inputs.fields import Date, InputModel, Text, about


class Signatures(InputModel):
    developer: Text = about("фамилия в строке «Разраб.»", '""', "")
    checker: Text = about("фамилия в строке «Проверил»", '""', "")
    extra_role: Text = about("должность в свободной строке", '"Нач. отд."', "")
    extra: Text = about("фамилия в свободной строке", '""', "")
    norm_control: Text = about("фамилия в строке «Н. контр.»", '""', "")
    approver: Text = about("фамилия в строке «ГИП» («Утв.» по ЕСКД)", '""', "")


class Details(InputModel):
    name: Text = about("наименование объекта", '"ИТП жилого дома"', "")
    code: Text = about("обозначение документа", '"2026-14-ТМ.РР"', "")
    title: Text = about(
        "наименование документа", '"Расчёт регулирующей арматуры"', "Расчёт и подбор регулирующей арматуры"
    )
    organization: Text = about("организация", '"Проектная организация"', "")
    city: Text = about("город на титульном листе", '"Воронеж"', "")
    date: Date | None = about("дата; без неё графы дат остаются пустыми", '"21.12.2026"', None)
    stage: Text = about("стадия (литера по ЕСКД)", '"Р"', "")
    stage_caption: Text | None = about("заголовок графы стадии", '"Вид док."', None)
    inventory_number: Text = about("инвентарный номер подлинника", '"1024"', "")
    profile: Literal["spds", "eskd"] = about("основные надписи по СПДС (spds) или ЕСКД (eskd)", '"spds"', "spds")
    signatures: Signatures = Field(
        default_factory=Signatures,
        description="фамилии в основной надписи",
        examples=['{ developer = "", checker = "" }'],
    )
    pressure_basis: Basis | None = about(
        "давления без пометки «изб.» или «абс.»: избыточные (gauge) или абсолютные (absolute)", '"gauge"', None
    )
