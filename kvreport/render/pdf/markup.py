"""Filling a template in Jinja's sandbox. Drawings are not in the HTML: it only reserves boxes for them."""

import re
import traceback
from dataclasses import dataclass, field

from jinja2 import FunctionLoader, StrictUndefined, TemplateNotFound, TemplateSyntaxError, UndefinedError
from jinja2.exceptions import SecurityError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from kvreport.formula.blocks import Table
from kvreport.formula.text import NBSP, Span, spans
from kvreport.inputs.problems import InputError
from kvreport.render.drawing.fonts import printable, require
from kvreport.render.drawing.items import draw_item
from kvreport.render.drawing.shapes import Drawing
from kvreport.render.errors import RenderError
from kvreport.render.outline import Figure, Formula
from kvreport.render.pdf.pieces import Job
from kvreport.render.templates import Templates

_TAGS = {"plain": "{}", "italic": "<i>{}</i>", "sub": "<sub>{}</sub>", "sup": "<sup>{}</sup>"}
#: Takes no glyph, and keeps a line from breaking.
WORD_JOINER = "\u2060"
#: The space before a dash, and that in «DN 25».
_GLUED = re.compile(r" (?=—)|(?:(?<=\b[DP]N)|(?<=\bKvs)) (?=\d)")
#: The hyphens and slashes inside type codes, tags and units.
_NO_BREAK_AFTER = re.compile(r"(?<=\S)/(?=\S)|(?<=[\dA-ZА-Я])-(?=\w)")


def marked(text: object) -> Markup:
    """Marked text as HTML."""
    runs = list(spans(_GLUED.sub(NBSP, printable(str(text)))))
    require("".join(run.text for run in runs))
    joined = (Span(_NO_BREAK_AFTER.sub(rf"\g<0>{WORD_JOINER}", run.text), run.style) for run in runs)
    return Markup("".join(_TAGS[style].format(escape(run)) for run, style in joined).replace("\n", "<br>"))


def column_widths(table: Table) -> list[float]:
    """In per cent."""
    total = sum(column.width for column in table.columns)
    return [round(100 * column.width / total, 3) for column in table.columns]


@dataclass
class Reserved:
    """What is painted over the pages after layout, by the id of its box."""

    drawings: dict[str, Drawing] = field(default_factory=dict)
    #: Painted wherever the box is repeated on a later sheet.
    continuations: dict[str, str] = field(default_factory=dict)

    def drawing(self, item: Formula | Figure) -> Markup:
        name = f"drawing-{len(self.drawings)}"
        self.drawings[name] = drawing = draw_item(item)
        return Markup(f'<div class="{item.kind}" id="{name}" style="height: {drawing.height:.3f}mm"></div>')

    def continuation(self, text: str) -> str:
        name = f"continuation-{len(self.continuations)}"
        self.continuations[name] = text
        return name


class Filler:
    def __init__(self, templates: Templates) -> None:
        self._templates = templates
        self._jinja = ImmutableSandboxedEnvironment(
            loader=FunctionLoader(self._source),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._jinja.filters.update(marked=marked, column_widths=column_widths)

    def _source(self, name: str) -> tuple[str, str, None] | None:
        text = self._templates.text(name)
        return None if text is None else (text, self._templates.place(name), None)

    def fill(self, job: Job) -> tuple[str, Reserved]:
        reserved = Reserved()
        try:
            template = self._jinja.get_template(job.template)
            return template.render(job.context, drawing=reserved.drawing, continuation=reserved.continuation), reserved
        except (InputError, RenderError):
            raise
        except Exception as error:
            if (located := self._located(error)) is None:
                raise
            raise located from error

    def _located(self, error: Exception) -> InputError | None:
        """An error in one of the user's templates, at its line."""
        if isinstance(error, TemplateSyntaxError):
            return InputError.about(error.filename, f"ошибка в записи шаблона: {error.message}", error.lineno)
        own = {self._templates.place(name) for name in self._templates.own}
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in own]
        if not frames:
            return None
        reasons = {
            SecurityError: "шаблону это запрещено",
            UndefinedError: "в шаблоне неизвестное имя",
            TemplateNotFound: "нет такого шаблона",
        }
        reason = reasons.get(type(error), "шаблон не выполняется")
        return InputError.about(frames[-1].filename, f"{reason}: {error}", frames[-1].lineno)
