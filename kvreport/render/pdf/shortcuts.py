"""Work that WeasyPrint repeats, done once. The pages do not change by a byte, which a test checks.

This and `text_memory` lean on WeasyPrint's internals, which is why pyproject.toml caps its version. Only documents
whose fonts have a `Memory` take the shortcuts, so other users of WeasyPrint in the same process are not affected.
"""

from copy import copy
from functools import cache
from typing import Any

import weasyprint
from weasyprint.formatting_structure import boxes
from weasyprint.layout.percent import resolve_percentages

from kvreport.render.pdf import text_memory

_SIDES = ("top", "right", "bottom", "left")
#: What `resolve_percentages` sets on a box, but for its borders.
_LENGTHS = (
    *(f"{name}_{side}" for name in ("margin", "padding") for side in _SIDES),
    *(f"{limit}{axis}" for limit in ("", "min_", "max_") for axis in ("width", "height")),
)
_BORDERS = tuple(f"border_{side}_width" for side in _SIDES)
#: Layout never alters the styles of these, as it does those of flex and grid items.
_SIMPLE_BOXES = (boxes.TextBox, boxes.InlineBox, boxes.LineBox, boxes.TableRowBox, boxes.TableCellBox)
_UNUSED = {"marker", "footnote-call", "footnote-marker", "note-call", "note-marker", "note-callback"}


def _resolve_percentages(box: Any, containing_block: Any) -> None:
    """Boxes that share a style, in containers of one size, get the same lengths."""
    style = box.style
    ours = hasattr(style.font_config, "memory")
    if not ours or type(box) not in _SIMPLE_BOXES or style["box_sizing"] != "content-box":
        resolve_percentages(box, containing_block)
        return
    size = containing_block
    if isinstance(size, boxes.Box):
        size = (size.width, size.height)
    known, attributes = vars(style).setdefault("known_lengths", {}), vars(box)
    if size not in known:
        resolve_percentages(box, containing_block)
        known[size] = {name: attributes[name] for name in _LENGTHS}
        return
    attributes.update(known[size])
    collapsed = style["border_collapse"] == "collapse"
    for name in _BORDERS:
        if not (collapsed and hasattr(box, name)):
            attributes[name] = style[name]


class _Matcher:
    """Matches the default rules, but for the pseudo-elements of lists and notes, which every element would get."""

    def match(self, element: Any) -> list[Any]:
        # A match is a specificity, an order, a pseudo-element and declarations.
        return [found for found in weasyprint.UA_STYLESHEET.matcher.match(element) if found[2] not in _UNUSED]


@cache
def _lean_defaults() -> Any:
    sheet = copy(weasyprint.UA_STYLESHEET)
    sheet.matcher = _Matcher()
    # A rule is its source, its selectors and declarations; a selector is a specificity, a margin box and a page.
    sheet.page_rules = [rule for rule in sheet.page_rules if rule[1][0][1] in (None, "@footnote", "@note-area")]
    return sheet


class BundledHTML(weasyprint.HTML):  # type: ignore[misc]
    """For the bundled templates, which have no list, footnote or margin box.

    WeasyPrint's default styles for those cost six more styles for each element, and sixteen for each page.
    """

    def _ua_stylesheets(self, forms: bool = False) -> list[Any]:
        return [_lean_defaults()]


def replacements() -> list[tuple[Any, str, Any]]:
    """A module, a name in it, and what takes its place."""
    layout = weasyprint.layout
    return [
        (layout.inline, "split_first_line", text_memory.remembered_first_line),
        (layout.inline, "strut", text_memory.remembered_strut),
        (weasyprint.draw, "draw_text", text_memory.draw_remembered_text),
        (layout.inline, "resolve_percentages", _resolve_percentages),
        (layout.table, "resolve_percentages", _resolve_percentages),
    ]


#: What `install` has replaced, in the same form.
ORIGINALS = [(module, name, getattr(module, name)) for module, name, _ in replacements()]


def install() -> None:
    for module, name, replacement in replacements():
        setattr(module, name, replacement)
