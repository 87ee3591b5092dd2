"""Parts of the note as the page takes them. Marked text is a list of [text, style] runs, never parsed as HTML."""

from typing import Any

from kvreport import RenderError
from kvreport.formula.blocks import CHECK_WORDS, Check, Table
from kvreport.formula.text import capitalized, spans
from kvreport.render import outline


def runs(text: str) -> list[tuple[str, str]]:
    return list(spans(text))


def table_json(table: Table) -> dict[str, Any]:
    return {
        "columns": [{"title": runs(column.title), "align": column.align} for column in table.columns],
        "rows": [[runs(cell) for cell in row] for row in table.rows],
        "strong": table.strong,
    }


def _drawing(item: outline.Formula | outline.Figure) -> dict[str, str]:
    from kvreport.render.drawing.items import draw_item
    from kvreport.render.drawing.svg import as_svg

    try:
        return {"svg": as_svg(draw_item(item))}
    except RenderError as error:
        return {"error": capitalized(str(error))}


def _item_json(item: outline.Item) -> dict[str, Any]:
    match item:
        case outline.Heading():
            return {"text": runs(f"{item.number} {item.text}")}
        case outline.Prose():
            return {"text": runs(item.text), "style": item.style}
        case outline.Table():
            return {"caption": runs(item.caption), **table_json(item.table)}
        case outline.Formula():
            return _drawing(item)
    chart = isinstance(item.figure.content, tuple)
    return {"caption": runs(item.caption), "title": runs(item.figure.title), "chart": chart, **_drawing(item)}


def section_json(section: outline.Section) -> dict[str, Any]:
    return {
        "title": runs(section.heading),
        "items": [{"kind": item.kind, **_item_json(item)} for item in section.items],
    }


def check_json(check: Check) -> dict[str, Any]:
    texts = {
        "title": check.title,
        "condition": check.condition,
        "comment": check.comment,
        "requirement": check.requirement,
    }
    return {
        "status": check.status,
        "word": CHECK_WORDS[check.status],
        **{key: runs(text) for key, text in texts.items()},
    }
