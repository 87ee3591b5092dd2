"""A sheet's frame and title block, after ГОСТ Р 21.101 (forms 3, 5, 6) and ГОСТ 2.104 (forms 2, 2а)."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Literal

from kvreport.inputs.problems import Flaw, KeyPath
from kvreport.project.details import Details
from kvreport.render.drawing.lettering import Align, Pen
from kvreport.render.drawing.shapes import THICK, THIN, Drawing, Group, Shape, line, rectangle

#: A title page has no block; `first` is form 5 or 2, `following` 6 or 2а, `specification` 3.
Form = Literal["title", "first", "following", "specification"]
#: Width and height, mm.
Size = tuple[float, float]
_Cell = tuple[float, float, float, float]

A4, A3 = (210.0, 297.0), (420.0, 297.0)
FORMATS = {A4: "А4", A3: "А3"}
BINDING, MARGIN, BLOCK_WIDTH = 20.0, 5.0, 185.0
BLOCK_HEIGHTS: dict[Form, float] = {"title": 0, "first": 40, "following": 15, "specification": 55}
SPECIFICATION_TITLE = "Спецификация оборудования, изделий и материалов"

_ROW = 5.0
_FLOOR = 5.0  # pt
_CAPTION, _CODE, _NAME, _VALUE = Pen(8), Pen(14), Pen(11), Pen(10)


@dataclass(frozen=True)
class _Profile:
    columns: tuple[float, ...]
    captions: tuple[str, ...]
    roles: tuple[str, str, str, str]
    stage: str
    #: From the bottom up: caption and height.
    margin_boxes: tuple[tuple[str, float], ...]


_BOXES = (("Инв. № подл.", 25.0), ("Подп. и дата", 35.0), ("Взам. инв. №", 25.0))
_PROFILES = {
    "spds": _Profile(
        (10, 10, 10, 10, 15, 10),
        ("Изм.", "Кол.уч", "Лист", "№ док.", "Подп.", "Дата"),
        ("Разраб.", "Проверил", "Н. контр.", "ГИП"),
        "Стадия",
        _BOXES,
    ),
    "eskd": _Profile(
        (7, 10, 23, 15, 10),
        ("Изм.", "Лист", "№ докум.", "Подп.", "Дата"),
        ("Разраб.", "Пров.", "Н. контр.", "Утв."),
        "Лит.",
        (*_BOXES, ("Инв. № дубл.", 25.0), ("Подп. и дата", 35.0)),
    ),
}


def _lettered(text: str, cell: _Cell, pen: Pen, align: Align = "center") -> Group | None:
    left, top, right, bottom = cell
    block = pen.fitted(text, right - left - 1.4, bottom - top - 0.8, _FLOOR, align)
    if block is None:
        return None
    x = left + 0.8 if align == "left" else (left + right - block.width) / 2
    return block.at(x, (top + bottom - block.height) / 2 + 0.05 * pen.em)


class _Sheet:
    """Cells are measured from the top-left corner of the title block."""

    def __init__(self, details: Details, form: Form) -> None:
        self.details, self.form = details, form
        # ЕСКД has no form of its own for this specification.
        self.profile = _PROFILES["spds" if form == "specification" else details.profile]
        self.height = BLOCK_HEIGHTS[form]
        self.shapes: list[Shape] = []
        self.flaws: list[Flaw] = []

    def lettered(self, text: str, cell: _Cell, pen: Pen, key: KeyPath, align: Align = "center") -> list[Shape]:
        if group := _lettered(text, cell, pen, align):
            return [group]
        message = f"{key[-1]}: текст не помещается в графу основной надписи даже мелким шрифтом; сократите его"
        self.flaws.append(Flaw(("project", *key), message))
        return []

    def cell(self, text: str, cell: _Cell, pen: Pen = _CAPTION, *key: str) -> None:
        self.shapes += [rectangle(*cell, THICK), *self.lettered(text, cell, pen, key)]

    def changes(self, rows: int) -> None:
        """The table of changes, with its captions under it."""
        edges = list(accumulate(self.profile.columns, initial=0.0))
        self.shapes += [line((0, _ROW * row), (edges[-1], _ROW * row), width=THIN) for row in range(1, rows)]
        for (left, right), caption in zip(pairwise(edges), self.profile.captions, strict=True):
            self.shapes.append(rectangle(left, 0, right, _ROW * rows, THICK))
            self.cell(caption, (left, _ROW * rows, right, _ROW * (rows + 1)))

    def signatures(self, top: float) -> None:
        names, (developer, checker, norm_control, approver) = self.details.signatures, self.profile.roles
        rows = [(developer, "developer"), (checker, "checker"), (names.extra_role, "extra")]
        rows += [("", "")] * (int((self.height - top) / _ROW) - 5) + [
            (norm_control, "norm_control"),
            (approver, "approver"),
        ]
        split = sum(self.profile.columns[:2])
        self.shapes += [rectangle(a, top, b, self.height, THICK) for a, b in pairwise((0, split, 40, 55, 65))]
        for index, (role, key) in enumerate(rows):
            upper, lower, name = top + _ROW * index, top + _ROW * (index + 1), getattr(names, key, "")
            self.shapes.append(line((0, lower), (65, lower), width=THIN))
            self.shapes += self.lettered(role, (0, upper, split, lower), _CAPTION, ("signatures", "extra_role"), "left")
            self.shapes += self.lettered(name, (split, upper, 40, lower), _CAPTION, ("signatures", key), "left")
            if self.details.date and (name or key == "developer"):
                self.shapes += self.lettered(f"{self.details.date:%d.%m.%y}", (55, upper, 65, lower), _CAPTION, ())

    def counts(self, top: float, height: float, sheets: int) -> None:
        """«Стадия», «Лист», «Листов» with their values, and the organisation under them."""
        details, middle, bottom = self.details, top + _ROW, top + _ROW + height
        self.cell(details.stage_caption or self.profile.stage, (135, top, 150, middle), _CAPTION, "stage_caption")
        self.cell("Лист", (150, top, 165, middle))
        self.cell("Листов", (165, top, 185, middle))
        self.cell(details.stage, (135, middle, 150, bottom), _VALUE, "stage")
        self.cell("", (150, middle, 165, bottom))
        self.cell(str(sheets), (165, middle, 185, bottom), _VALUE)
        self.cell(details.organization, (135, bottom, 185, self.height), _VALUE, "organization")

    def block(self, code: str, sheets: int) -> None:
        details = self.details
        code_key = ("appendix", "code") if details.appendix and details.appendix.code else ("code",)
        if self.form == "following":
            self.changes(2)
            self.cell(code, (65, 0, 175, 15), _CODE, *code_key)
            self.cell("Лист", (175, 0, 185, 7))
            self.cell("", (175, 7, 185, 15))
        elif self.form == "first":
            self.changes(2)
            self.signatures(15)
            self.cell(code, (65, 0, 185, 15), _CODE, *code_key)
            longer = "name" if len(details.name) > len(details.title) else "title"
            self.cell(details.full_title("\n"), (65, 15, 135, 40), _NAME, longer)
            self.counts(15, 5, sheets)
        elif self.form == "specification":
            self.changes(4)
            self.signatures(25)
            self.cell(code, (65, 0, 185, 10), _CODE, *code_key)
            self.cell(details.name, (65, 10, 185, 25), _NAME, "name")
            self.cell(details.building, (65, 25, 135, 40), _NAME, "building")
            self.cell(SPECIFICATION_TITLE, (65, 40, 135, 55), _NAME)
            self.counts(25, 10, sheets)

    def margin_boxes(self) -> tuple[Shape, ...]:
        """Drawn lying down, from the lowest one on; the caller stands them up."""
        shapes: list[Shape] = []
        start = 0.0
        for caption, length in self.profile.margin_boxes:
            above, below = (start, 0, start + length, 5), (start, 5, start + length, 12)
            value = "" if start else self.details.inventory_number
            shapes += [rectangle(*above, THICK), *self.lettered(caption, above, _CAPTION, ())]
            shapes += [rectangle(*below, THICK), *self.lettered(value, below, _VALUE, ("inventory_number",))]
            start += length
        return tuple(shapes)


def draw_frame(details: Details, form: Form, size: Size, code: str, sheets: int) -> tuple[Drawing, list[Flaw]]:
    """All of a frame but the sheet's own number, and a flaw for each text that does not fit its cell."""
    sheet, right, bottom = _Sheet(details, form), size[0] - MARGIN, size[1] - MARGIN
    sheet.block(code, sheets)
    shapes = (
        rectangle(BINDING, MARGIN, right, bottom, THICK),
        Group(right - BLOCK_WIDTH, bottom - sheet.height, tuple(sheet.shapes)),
        Group(BINDING - 12, bottom, sheet.margin_boxes(), angle=270),
        _CAPTION.write(f"Формат {FORMATS[size]}", right - 10, bottom + 2.2, "right"),
    )
    return Drawing(*size, shapes), sheet.flaws


def sheet_number_at(form: Form, size: Size) -> tuple[float, float] | None:
    """The centre of the cell for the sheet's number; None on a title page."""
    from_corner = {"first": (27.5, 17.5), "following": (5.0, 4.0), "specification": (27.5, 20.0)}.get(form)
    return from_corner and (size[0] - MARGIN - from_corner[0], size[1] - MARGIN - from_corner[1])


def draw_sheet_number(form: Form, size: Size, number: int) -> tuple[Shape, ...]:
    at = sheet_number_at(form, size)
    return (_VALUE.write(str(number), *at, "center"),) if at else ()
