"""A catalog file: one valve series."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool

from kvreport.catalog.actuators import Actuator as Actuator
from kvreport.catalog.curves import STANDARD_TITLES, CurveSpec
from kvreport.catalog.ordering import Article, Length, Mass, Product, SeparatePart
from kvreport.catalog.traits import Traits
from kvreport.formula.blocks import Citation, Source
from kvreport.formula.numbers import exact
from kvreport.inputs.fields import Count, Format, InputModel, Name, Number, OneOrMany, Positive, Text, about
from kvreport.inputs.problems import Flaw, KeyPath, quoted, suggestion
from kvreport.inputs.quantities import Drop

Kind = Literal["two-way", "three-way", "dp-regulator", "pressure-reducer", "back-pressure", "overflow"]

KIND_TITLES: dict[Kind, str] = {
    "two-way": "двухходовой регулирующий клапан",
    "three-way": "трёхходовой регулирующий клапан",
    "dp-regulator": "регулятор перепада давления",
    "pressure-reducer": "регулятор давления «после себя»",
    "back-pressure": "регулятор давления «до себя»",
    "overflow": "перепускной регулятор",
}
Trust = Literal["maker-sheet", "maker-program", "third-party"]
TRUST_TITLES: dict[Trust, str] = {
    "maker-sheet": "данные взяты из технической документации изготовителя",
    "maker-program": "данные взяты из программы подбора, предположительно принадлежащей изготовителю, "
    "а не из печатного каталога",
    "third-party": "данные взяты из стороннего источника, перед заказом их сверяют с документацией изготовителя",
}
#: A field of a type code's pattern.
FIELD = re.compile(r"\{([^{}]*)\}")
_SIZE_FIELDS = ("dn", "kvs", "size")


def _identifier(text: str) -> str:
    if not re.fullmatch("[a-z0-9][a-z0-9_-]*", text):
        raise ValueError(f"в имени {quoted(text)} допустимы строчные латинские буквы, цифры, «-» и «_»")
    return text


Identifier = Annotated[Name, AfterValidator(_identifier)]
_SeriesId = Annotated[Identifier, BeforeValidator(lambda raw: raw.lower() if isinstance(raw, str) else raw)]
_Margin = Annotated[Number, Field(ge=1)]


class Size(Traits):
    dn: Count = about("номинальный диаметр", "25")
    kvs: Positive = about("условная пропускная способность, м³/ч", "6.3")
    code: Name | None = about("поле {size} обозначения", '"1"', None)
    kinds: OneOrMany[Kind] | None = about("только для этих видов арматуры", '"two-way"', None)
    phase: Literal["liquid", "gas"] | None = about(
        "строка действует только для жидкости (liquid) или только для газа и пара (gas)", '"gas"', None
    )
    article: Article | None = about("код для заказа", '"065B3500"', None)
    mass: Mass | None = about("масса", '"6,2 кг"', None)
    length: Length | None = about("строительная длина", '"130 мм"', None)
    remark: Name | None = about("указание для заказа и монтажа", '"поток против стрелки"', None)
    assumed: Name | None = about("что в этом типоразмере не подтверждено изготовителем", '"DN принят…"', None)

    def serves(self, kind: Kind) -> bool:
        return self.kinds is None or kind in self.kinds


class Choice(Traits):
    name: Name = about("имя варианта для ключа select", '"F"')
    text: Name = about("расшифровка", '"фланцевое"')
    code: Text | None = about("знаки в обозначении", '"F"', None, help="если они отличаются от name")
    dn: OneOrMany[Count] | None = about("только для этих DN", "[15, 20, 25]", None)
    kinds: OneOrMany[Kind] | None = about("только для этих видов арматуры", '"two-way"', None)
    on_request: StrictBool = about("выбирается только по ключу select", "true", False)
    assumed: Name | None = about("что в этом варианте не подтверждено изготовителем", '"класс принят…"', None)
    diverting: StrictBool = about("клапан разделяет поток", "true", False, help="приводы выбирают по dp_diverting")
    articles: dict[Count, Article] = about("коды для заказа клапана в этом варианте по DN", '{ 15 = "065B2388" }', {})
    masses: dict[Count, Mass] = about("масса клапана в этом варианте по DN", '{ 15 = "12 кг" }', {})
    part: tuple[SeparatePart, ...] = about("части, которые заказывают отдельно", None, ())

    @property
    def printed(self) -> str:
        return self.name if self.code is None else self.code

    def offered(self, size: Size, kind: Kind) -> bool:
        return (self.dn is None or size.dn in self.dn) and (self.kinds is None or kind in self.kinds)


class Option(InputModel):
    key: Identifier = about("имя для ключа select и для обозначения", '"connection"')
    title: Name = about("название", '"присоединение"')
    choices: tuple[Choice, ...] = Field(min_length=1, description="варианты; основной стоит первым")


class Publication(InputModel):
    entry: Name = about("запись в списке источников", '"Клапаны регулирующие : каталог. — Воронеж, 2026."')
    clause: Text = about("место в источнике", '"таблица 3"', "")


class Series(Traits):
    format: Format = about("версия формата", "1")
    id: _SeriesId = about("имя серии для ключа catalog", '"my-series"')
    name: Name = about("название серии", '"RV 111"')
    maker: Name | None = about("изготовитель", '"LDM"', None)
    kinds: OneOrMany[Kind] = about("виды арматуры", '"two-way"')
    source: Name = about("источник данных", '"Каталог изготовителя"')
    edition: Name = about("редакция данных", '"2026"')
    publications: tuple[Publication, ...] = about(
        "библиографические записи источников", None, (), help="в списке источников заменяют source"
    )
    trust: Trust | None = about(
        "достоверность данных",
        '"maker-sheet"',
        None,
        choices={
            "maker-sheet": "документация изготовителя",
            "maker-program": "его программа подбора",
            "third-party": "сторонний источник",
        },
    )
    assumed: Name | None = about("что в данных всей серии не подтверждено изготовителем", '"DN приняты…"', None)
    notes: tuple[Name, ...] = about("оговорки о данных, печатаются в записке", '["…"]', ())
    designation: Name = about("шаблон обозначения", '"КР-{dn}-{kvs}"')
    legend: dict[Name, Name] = about("расшифровка постоянных частей обозначения", '{ "КР" = "клапан" }', {})
    size_title: Name = about("расшифровка поля {size}", '"номер плунжера"', "исполнение по пропускной способности")
    margin_band: tuple[_Margin, _Margin] | None = about("рекомендуемое отношение Kvs/Kv", "[1.1, 1.3]", None)
    supply_line_above: Drop | None = about("перепад, выше которого регулятор ставят на подаче", '"250 кПа"', None)
    dp_standing: Drop | None = about("рекомендуемый предел постоянного перепада", '"0,4 МПа"', None)
    characteristics: dict[Name, CurveSpec] = about("собственные характеристики серии", None, {})
    sizes: tuple[Size, ...] = Field(min_length=1, description="типоразмеры", examples=["[{ dn = 25, kvs = 6.3 }]"])
    option: tuple[Option, ...] = about("исполнения", None, ())
    actuator: tuple[Actuator, ...] = about("приводы", None, ())
    part: tuple[SeparatePart, ...] = about("части, которые заказывают отдельно", None, ())
    mass_with_actuator: StrictBool = about("масса клапана указана вместе с приводом", "true", False)
    products: dict[Name, Product] = about("данные для заказа по полным обозначениям", None, {})

    @property
    def title(self) -> str:
        return f"{self.name} ({self.maker})" if self.maker else self.name

    @property
    def citations(self) -> tuple[Citation, ...]:
        """Series that share a publication, or a maker's source in one edition, share an entry in the note's list."""
        if self.publications:
            return tuple(Source(f"{each.entry.rstrip('.')}.").at(each.clause) for each in self.publications)
        whose = f"Данные арматуры {self.maker}" if self.maker else f"Данные серии {self.name}"
        return (Source(f"{whose}: {self.source.rstrip('.')}. Редакция: {self.edition.rstrip('.')}.").at(),)

    @property
    def reference(self) -> Source:
        """The main source of the series."""
        return self.citations[0].source

    def spell(self, fields: Mapping[str, str]) -> str:
        """The designation, given the signs of each field of its pattern."""
        return FIELD.sub(lambda match: fields[match[1]], self.designation).strip()

    def flaws(self) -> Iterator[Flaw]:
        yield from self._size_flaws()
        yield from self._option_flaws()
        yield from self._designation_flaws()
        yield from self._reference_flaws()
        for index, actuator in enumerate(self.actuator):
            yield from (flaw.under("actuator", index) for flaw in actuator.flaws())
        if self.margin_band and self.margin_band[0] > self.margin_band[1]:
            yield Flaw(("margin_band",), "margin_band: нижняя граница больше верхней; поменяйте их местами")

    def _size_flaws(self) -> Iterator[Flaw]:
        seen: Counter[tuple[object, ...]] = Counter()
        for index, size in enumerate(self.sizes):
            identity = (size.dn, size.kvs, size.kvs2, size.code, size.characteristic, size.kinds, size.phase)
            seen[identity] += 1
            if seen[identity] > 1:
                yield Flaw(("sizes", index), f"типоразмер DN {size.dn}, Kvs {exact(size.kvs)} повторяется")
            if "{size}" in self.designation and size.code is None:
                yield Flaw(("sizes", index), f"в обозначении есть поле {{size}}: нужен ключ {Size.hint('code')}")

    def _option_flaws(self) -> Iterator[Flaw]:
        taken = set(_SIZE_FIELDS)
        for index, option in enumerate(self.option):
            if option.key in taken:
                yield Flaw(("option", index, "key"), f"имя {quoted(option.key)} уже занято; выберите другое")
            taken.add(option.key)
            bare = {
                size.dn
                for size in self.sizes
                for kind in self.kinds
                if size.serves(kind) and not any(c.offered(size, kind) and not c.on_request for c in option.choices)
            }
            if bare:
                listed = ", ".join(map(str, sorted(bare)))
                yield Flaw(("option", index), f"у исполнения {quoted(option.key)} нет варианта для DN {listed}")

    def _designation_flaws(self) -> Iterator[Flaw]:
        known = [*_SIZE_FIELDS, *(option.key for option in self.option)]
        for field in FIELD.findall(self.designation):
            if field not in known:
                yield Flaw(
                    ("designation",), f"в обозначении неизвестное поле {quoted(field)}; {suggestion(field, known)}"
                )
        fixed = FIELD.sub("\n", self.designation)
        if "{" in fixed or "}" in fixed:
            yield Flaw(("designation",), "в обозначении непарная фигурная скобка")
        for part in self.legend:
            if part not in fixed:
                yield Flaw(("legend", part), f"части {quoted(part)} нет в шаблоне обозначения")

    def _reference_flaws(self) -> Iterator[Flaw]:
        holders: dict[KeyPath, Traits] = {(): self, **{("sizes", i): size for i, size in enumerate(self.sizes)}}
        named_dns: dict[KeyPath, list[int]] = {
            ("actuator", i): sorted(a.named_dns) for i, a in enumerate(self.actuator)
        }
        for i, option in enumerate(self.option):
            for j, choice in enumerate(option.choices):
                holders["option", i, "choices", j] = choice
                named_dns["option", i, "choices", j] = sorted({*(choice.dn or ()), *choice.articles, *choice.masses})
                if choice.articles and len({size.dn for size in self.sizes}) < len(self.sizes):
                    message = "у одного DN несколько Kvs, и код по DN неоднозначен; задайте коды в таблице products"
                    yield Flaw(("option", i, "choices", j, "articles"), message)
        for path, holder in holders.items():
            yield from (flaw.under(*path) for flaw in curve_flaws(holder, self.characteristics))
        dns = {size.dn for size in self.sizes}
        for path, named in named_dns.items():
            yield from (Flaw(path, f"DN {dn} нет среди типоразмеров серии") for dn in named if dn not in dns)


def curve_flaws(holder: Traits, own: dict[str, CurveSpec]) -> Iterator[Flaw]:
    """A flaw if the holder names a characteristic that is neither standard nor among `own`."""
    known = list(dict.fromkeys([*STANDARD_TITLES, *own]))
    if (name := holder.characteristic) and name not in known:
        yield Flaw(("characteristic",), f"неизвестная характеристика {quoted(name)}; {suggestion(name, known)}")
