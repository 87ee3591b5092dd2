"""Filling a template in Jinja's sandbox. Drawings are not in the HTML: it only reserves boxes for them."""

import re
import traceback
from functools import lru_cache, partial

from jinja2 import FunctionLoader, StrictUndefined, TemplateNotFound, TemplateSyntaxError, UndefinedError
from jinja2.exceptions import SecurityError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from kvreport.formula.blocks import Table
from kvreport.formula.text import NBSP, Span, spans
from kvreport.inputs.problems import InputError
from kvreport.render.columns import widened
from kvreport.render.drawing.fonts import printable, require
from kvreport.render.drawing.items import TEXT_WIDTH, draw_item
from kvreport.render.drawing.lettering import Pen
from kvreport.render.errors import RenderError
from kvreport.render.outline import Figure, Formula
from kvreport.render.pdf.canvas import no_glyphs, operators
from kvreport.render.pdf.pieces import WORD_JOINER, Job, Manuscript, Painted
from kvreport.render.templates import Templates
from kvreport.render.wrapping import widest_word

_TAGS = {"plain": "{}", "italic": "<i>{}</i>", "sub": "<sub>{}</sub>", "sup": "<sup>{}</sup>"}
#: The space before a dash, and that in «DN 25».
_GLUED = re.compile(r" (?=—)|(?:(?<=\b[DP]N)|(?<=\bKvs)) (?=\d)")
#: The hyphens and slashes inside type codes, tags and units.
_NO_BREAK_AFTER = re.compile(r"(?<=\S)/(?=\S)|(?<=[\dA-ZА-Я])-(?=\w)")
#: Of a table's cell in note.css: the type size, and the padding and rule of both sides, mm.
_CELL_POINTS, _CELL_MARGINS = 10.5, 2.8


def marked(text: object) -> Markup:
    """Marked text as HTML."""
    runs = list(spans(_GLUED.sub(NBSP, printable(str(text)))))
    require("".join(run.text for run in runs))
    joined = (Span(_NO_BREAK_AFTER.sub(rf"\g<0>{WORD_JOINER}", run.text), run.style) for run in runs)
    return Markup("".join(_TAGS[style].format(escape(run)) for run, style in joined).replace("\n", "<br>"))


def _cell_width(text: str, bold: bool) -> float:
    return widest_word(text, Pen(_CELL_POINTS, bold=bold), whole_codes=True) + _CELL_MARGINS


def column_widths(table: Table) -> list[float]:
    """In per cent. A column is widened for its longest word: a type code cut in two would read as another size."""
    return [round(100 * width / TEXT_WIDTH, 3) for width in widened(table, TEXT_WIDTH, _cell_width)]


def _drawing(manuscript: Manuscript, item: Formula | Figure) -> Markup:
    name, drawing = f"drawing-{len(manuscript.drawings)}", draw_item(item)
    manuscript.drawings[name] = Painted(drawing.width, drawing.height, operators(drawing.shapes, manuscript.glyphs))
    return Markup(f'<div class="{item.kind}" id="{name}" style="height: {drawing.height:.3f}mm"></div>')


def _continuation(manuscript: Manuscript, text: str) -> str:
    name = f"continuation-{len(manuscript.continuations)}"
    manuscript.continuations[name] = text
    return name


class _Filler:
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

    def fill(self, job: Job) -> Manuscript:
        manuscript = Manuscript(self._templates.place(job.template), no_glyphs())
        functions = {"drawing": partial(_drawing, manuscript), "continuation": partial(_continuation, manuscript)}
        try:
            manuscript.html = self._jinja.get_template(job.template).render(job.context | functions)
        except (InputError, RenderError):
            raise
        except Exception as error:
            if (located := self._located(error)) is None:
                raise
            raise located from error
        return manuscript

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


_filler = lru_cache(maxsize=2)(_Filler)


def write_manuscript(job: Job, templates: Templates) -> Manuscript:
    return _filler(templates).fill(job)
