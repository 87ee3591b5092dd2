"""Painting pictures, and estimating lines and sheets."""

import io

import pytest
from PIL import Image, ImageOps

from kvreport.render.docx.flow import Strip, paginate
from kvreport.render.docx.raster import as_png
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.shapes import BLACK, Drawing, Group, Text, line, rectangle
from kvreport.render.wrapping import count_lines

MM = 25.4 / 400


def painted(*shapes):
    return Image.open(io.BytesIO(as_png(Drawing(40, 20, shapes))))


def ink(*shapes):
    return [pixels * MM for pixels in ImageOps.invert(painted(*shapes)).getbbox()]


def test_a_group_is_scaled_and_turned_clockwise():
    bar = rectangle(0, 0, 4, 1, 0, BLACK)
    assert ink(Group(10, 5, (bar,), scale=2, angle=90)) == pytest.approx([8, 5, 10, 13], abs=0.1)


def test_a_stroke_has_its_width_and_dashes():
    assert ink(line((5, 10), (35, 10), width=2)) == pytest.approx([5, 9, 35, 11], abs=0.1)
    dashed = painted(line((0, 10), (40, 10), width=1, dash=(4, 2)))
    assert [dashed.getpixel((round(x / MM), round(10 / MM))) for x in (2, 5, 8)] == [0, 255, 0]


def test_letters_stand_on_their_baseline():
    # In Times a capital is 0.655 em high, «H» 0.722 em wide and a space 0.25 em.
    assert ink(Text(5, 15, "H H", "regular", 10)) == pytest.approx([5.2, 15 - 6.55, 5 + 16.94 - 0.2, 15], abs=0.2)


@pytest.mark.parametrize(
    ("text", "lines"),
    [("", 1), ("0000 0000", 1), ("00000 00000", 2), ("00000-00000", 2), ("0" * 25, 3), ("阀" * 6, 2)],
)
def test_lines_in_a_column_of_ten_digits(text, lines):
    assert count_lines(text, Pen(12), 10.01 * 6 * 25.4 / 72) == lines


@pytest.mark.parametrize(
    ("strips", "sheets"),
    [
        ([Strip(40)] * 5, [0, 1, 1, 2, 2]),
        ([Strip(30), Strip(10, keep=True), Strip(30)], [0, 1, 1]),
        ([Strip(10, new_sheet=True), Strip(10, new_sheet=True)], [0, 1]),
        ([Strip(25, after=10), Strip(25, before=10)], [0, 0]),
        ([Strip(60), *[Strip(50, header=10)] * 2], [0, 1, 2]),
        ([Strip(250), Strip(5)], [0, 2]),
    ],
    ids=["first sheet", "kept together", "new sheet", "spaces overlap", "repeated header", "taller than a sheet"],
)
def test_pagination(strips, sheets):
    assert paginate(strips, 60, 100) == sheets
