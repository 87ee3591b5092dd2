"""Reading a real PDF back, in millimetres from the top-left corner of a sheet."""

import io
from functools import cache

import pdfplumber
import pikepdf

import kvreport
from tests.support.cases import calculated

MM = 25.4 / 72


@cache
def note(text):
    return kvreport.render_pdf(calculated(text))


class Sheet:
    def __init__(self, page):
        self._page = page
        self.width, self.height = float(page.width) * MM, float(page.height) * MM
        self.characters = [character for character in page.chars if character["text"].strip()]

    def text(self, left=20, top=5, right=None, bottom=277):
        """The words in a box, on one line; by default, those above a small title block."""
        right = right or self.width - 5

        def inside(item):
            x, y = (item["x0"] + item["x1"]) / 2 * MM, (item["top"] + item["bottom"]) / 2 * MM
            return left < x < right and top < y < bottom

        return " ".join(self._page.filter(inside).extract_text(x_tolerance=2, y_tolerance=5).split())

    def has_rule(self, start, end, width=None):
        """Whether stroked edges within 0.2 mm of a horizontal or vertical line cover all of it."""
        upright = start[0] == end[0]
        across, low, high = ("x0", "top", "bottom") if upright else ("top", "x0", "x1")
        position, reached, goal = (start[0], start[1], end[1]) if upright else (start[1], start[0], end[0])
        spans = sorted(
            (edge[low] * MM, edge[high] * MM)
            for shape in (*self._page.lines, *self._page.rects, *self._page.curves)
            if shape["stroke"] and (width is None or abs(shape["linewidth"] * MM - width) < 0.01)
            for edge in pdfplumber.utils.obj_to_edges(shape)
            if edge["orientation"] == ("v" if upright else "h") and abs(edge[across] * MM - position) <= 0.2
        )
        for first, last in spans:
            if first <= reached + 0.2:
                reached = max(reached, last)
        return reached >= goal - 0.2

    def bars(self):
        """The centres of thin filled rectangles: x of the upright ones, and y of the level ones."""
        filled = [rect for rect in self._page.rects if rect["fill"]]
        upright = {round((r["x0"] + r["x1"]) / 2 * MM, 1) for r in filled if r["width"] * MM < 0.6}
        level = {round((r["top"] + r["bottom"]) / 2 * MM, 1) for r in filled if r["height"] * MM < 0.6}
        return sorted(upright), sorted(level)

    def strays(self, block):
        """Characters outside the text area, the title block and the margin boxes. `block` is the block's height."""
        frame_right, block_top = self.width - 5, 292 - block
        areas = [(23, 14, frame_right - 3, block_top - 9), (8, 147, 20, 292), (170, 292, frame_right, 297)]
        areas.append((frame_right - 185, block_top - 0.5, frame_right, 292.5))
        boxes = ((c["text"], c["x0"] * MM, c["top"] * MM, c["x1"] * MM, c["bottom"] * MM) for c in self.characters)
        return "".join(
            text
            for text, left, top, right, bottom in boxes
            if not any(a <= left and b <= top and right <= c and bottom <= d for a, b, c, d in areas)
        )


def sheets(data):
    return [Sheet(page) for page in pdfplumber.open(io.BytesIO(data)).pages]


def opened(data):
    return pikepdf.Pdf.open(io.BytesIO(data))
