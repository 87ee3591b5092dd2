"""The `[project]` table: what fills the title page and the title block."""

import re
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field, StrictBool

from kvreport.formula.units import Basis
from kvreport.inputs.fields import Count, Date, InputModel, Name, Text, about
from kvreport.inputs.problems import quoted

Detail = Literal["full", "brief"]
DETAILS: tuple[Detail, ...] = get_args(Detail)

#: A unit after a figure, as in «котельная 20 т/ч».
_UNIT = re.compile(r"(?<=\d)(\s*(?:[кМ]Вт|кВ|[кМ]Па|Гкал|т|м[23²³]?)(?:/(?:ч|сут))?)(?!\w)")
_APPENDIX_LETTERS = "АБВГДЕЖИКЛМНПРСТУФХЦШЩЭЮЯ"
_LATIN_LOOK_ALIKES = str.maketrans("ABEKMHPCTX", "АВЕКМНРСТХ")


class Signatures(InputModel):
    developer: Text = about("фамилия в строке «Разраб.»", '""', "")
    checker: Text = about("фамилия в строке «Проверил»", '""', "")
    extra_role: Text = about("должность в свободной строке", '"Нач. отд."', "")
    extra: Text = about("фамилия в свободной строке", '""', "")
    norm_control: Text = about("фамилия в строке «Н. контр.»", '""', "")
    approver: Text = about("фамилия в строке «ГИП» («Утв.» по ЕСКД)", '""', "")


def _appendix_letter(typed: str) -> str:
    letter = typed.upper().translate(_LATIN_LOOK_ALIKES)
    if letter not in set(_APPENDIX_LETTERS):
        raise ValueError(
            f"приложение обозначают одной русской буквой, кроме Ё, З, Й, О, Ч, Ъ, Ы, Ь, а не {quoted(typed)}"
        )
    return letter


class Appendix(InputModel):
    """The note as an appendix to another document: no title page, no contents, and the host's code."""

    letter: Annotated[Name, AfterValidator(_appendix_letter)] = about("буква приложения", '"А"')
    code: Text = about("обозначение основного документа", '"2026-14-ТМ.ПЗ"', "", help="по умолчанию project.code")
    first_sheet: Annotated[Count, Field(le=9999)] = about("номер первого листа приложения", "12", 1)
    status: Literal["обязательное", "рекомендуемое", "справочное"] = about(
        "статус приложения", '"справочное"', "обязательное"
    )


class Details(InputModel):
    name: Text = about("наименование объекта", '"ИТП жилого дома"', "")
    code: Text = about("обозначение документа", '"2026-14-ТМ.РР"', "")
    title: Text = about(
        "наименование документа", '"Расчёт регулирующей арматуры"', "Расчёт и подбор регулирующей арматуры"
    )
    organization: Text = about("организация", '"Проектная организация"', "")
    city: Text = about("город на титульном листе", '"Воронеж"', "")
    date: Date | None = about("дата", '"21.12.2026"', None, help="без неё графы дат остаются пустыми")
    stage: Text = about("стадия (литера по ЕСКД)", '"Р"', "")
    stage_caption: Text | None = about("заголовок графы стадии", '"Вид док."', None)
    inventory_number: Text = about("инвентарный номер подлинника", '"1024"', "")
    profile: Literal["spds", "eskd"] = about(
        "основные надписи", '"spds"', "spds", choices={"spds": "СПДС", "eskd": "ЕСКД"}
    )
    signatures: Signatures = Field(
        default_factory=Signatures,
        description="фамилии в основной надписи",
        examples=['{ developer = "", checker = "" }'],
    )
    appendix: Appendix | None = about(
        "оформить записку как приложение", '{ letter = "А", code = "2026-14-ТМ.ПЗ", first_sheet = 12 }', None
    )
    detail: Detail = about("форма записки", '"brief"', "full", choices={"full": "полная", "brief": "краткая"})
    specification: StrictBool = about("добавить листы спецификации по ГОСТ 21.110", "true", False)
    specification_code: Text = about(
        "обозначение спецификации", '"2026-14-ТМ.СО"', "", help="по умолчанию code с шифром СО"
    )
    data_sheets: StrictBool = about("добавить опросные листы", "true", False, help="по одному на клапан, в PDF и XLSX")
    building: Text = about("наименование здания в основной надписи спецификации", '"Жилой дом № 1"', "")
    pressure_basis: Basis | None = about(
        "давления без пометки «изб.» или «абс.»",
        '"gauge"',
        None,
        choices={"gauge": "избыточные", "absolute": "абсолютные"},
    )

    def full_title(self, separator: str = " ") -> str:
        """«ИТП жилого дома. Расчёт и подбор регулирующей арматуры»."""
        if not (self.name and self.title):
            return self.name or self.title
        return f"{self.name.removesuffix('.')}.{separator}{self.title}"

    @property
    def name_in_capitals(self) -> str:
        """For the title page. Units keep their letters, since «МВт» and «мВт» differ."""
        parts = _UNIT.split(self.name)
        parts[::2] = [part.upper() for part in parts[::2]]
        return "".join(parts)

    @property
    def sheet_code(self) -> str:
        """The code in the title block of the note's sheets."""
        return (self.appendix and self.appendix.code) or self.code

    @property
    def specification_sheet_code(self) -> str:
        """«2026-14-ТМ.РР» gives «2026-14-ТМ.СО»."""
        return self.specification_code or (self.code and self.code.removesuffix(".РР") + ".СО")

    def data_sheet_code(self, number: int) -> str:
        """«2026-14-ТМ.РР» gives «2026-14-ТМ.ОЛ1»."""
        return f"{self.code.removesuffix('.РР')}.ОЛ{number}" if self.code else f"ОЛ{number}"
