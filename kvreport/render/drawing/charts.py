"""Charts that read in black and white: axes, lettering and legend around a plotting area."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import get_args

from kvreport.formula.figures import Axis, BarChart, Chart, Guide, LineChart, LineStyle, Point
from kvreport.formula.numbers import number
from kvreport.render.drawing.callouts import draw_callouts
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.plot import Marker, Plot, Stroke
from kvreport.render.drawing.scales import Scale, scale_for
from kvreport.render.drawing.shapes import WHITE, Drawing, Group, Shape, line, rectangle

_LABEL, _SMALL, _TITLE = Pen(10), Pen(9.5), Pen(10, bold=True)
#: The least type size of the names along an axis.
_LEAST_POINTS = 6.5
PLOT_HEIGHT, _SINGLE_WIDTH, _GUTTER, _TOP = 44.0, 130.0, 5.0, 1.5
_ROW, _TALLEST = 5.5, 190.0
_GRID_GREY = 0.8
#: In line widths.
_DASHES: dict[LineStyle, tuple[float, ...]] = {
    "solid": (),
    "dashed": (5, 2.5),
    "dotted": (1.2, 1.8),
    "dashdot": (7, 2, 1.2, 2),
}
_MARKERS = "os^Dv<>"
_REGION_GREYS = (0.88, 0.96, 0.76, 0.66)
_BAR_GREYS = {"white": WHITE, "light": 0.85, "dark": 0.42}
_SAMPLE = ((0.0, 0.0), (8.0, 0.0))

_Key = tuple[tuple[Shape, ...], str]


def _stroke(style: LineStyle, points: float) -> Stroke:
    return Stroke(points, _DASHES[style])


def _marker(index: int) -> Marker:
    return Marker(_MARKERS[index % len(_MARKERS)], filled=(index + index // len(_MARKERS)) % 2 == 0)


def _guides(plot: Plot, guides: Sequence[Guide], x: Scale, y: Scale) -> Iterator[_Key]:
    """Guides of one direction get different dashes while there are any, so the legend tells them apart."""
    styles: dict[tuple[str, str], LineStyle] = {}
    for guide in guides:
        taken = [style for (axis, label), style in styles.items() if axis == guide.axis and label]
        free = (style for style in (guide.style, *get_args(LineStyle)[::-1]) if style not in taken)
        new = (guide.axis, guide.label) not in styles
        style = styles.setdefault((guide.axis, guide.label), next(free, guide.style)) if guide.label else guide.style
        look, at = _stroke(style, 0.65), guide.value
        plot.line([(at, y.low), (at, y.high)] if guide.axis == "x" else [(x.low, at), (x.high, at)], look)
        if new:
            yield plot.sample(((4, 2.2), (4, -2.2)) if guide.axis == "x" else _SAMPLE, look), guide.label


def _legend(keys: Sequence[_Key], left: float, width: float, top: float) -> tuple[list[Shape], float]:
    """Entries flow in rows. Returns the shapes and their bottom."""
    shapes: list[Shape] = []
    x, y, bottom = 0.0, top + 1.5, top
    for sample, label in (key for key in keys if key[1]):
        text = _SMALL.block(label, width - 10, "left", 3)
        if x and x + 10 + text.width > width:
            x, y = 0.0, bottom + 1.2
        shapes += [Group(left + x, y + 1.5, sample), text.at(left + x + 10, y)]
        x, bottom = x + text.width + 15, max(bottom, y + text.height + 0.5)
    return shapes, bottom


def _grid(x: Scale, y: Scale, width: float, height: float) -> Iterator[Shape]:
    for across in (width * x.share(tick) for tick in x.ticks):
        yield line((across, 0), (across, height), width=0.15)._replace(grey=_GRID_GREY)
    for down in (height * (1 - y.share(tick)) for tick in y.ticks):
        yield line((0, down), (width, down), width=0.15)._replace(grey=_GRID_GREY)


def _tick(value: float) -> str:
    return number(value, 6)


def _numbers(x: Scale, width: float, top: float) -> list[Shape]:
    """Every other number is left out while they would touch."""
    widest = max((_SMALL.width(_tick(tick)) for tick in x.ticks), default=0.0)
    ticks = x.ticks[:: 1 + int((widest + 1.5) * (len(x.ticks) - 1) / width)]
    return [_SMALL.write(_tick(tick), width * x.share(tick), top + 2.8, "center") for tick in ticks]


def _names(axis: Axis, x: Scale, width: float, top: float) -> tuple[list[Shape], float]:
    """All in the largest type at which no word is broken. Returns the shapes and their bottom."""
    places = [width * x.share(value) for value, _ in axis.names]
    room = min((right - left for left, right in pairwise(places)), default=width) - 0.8
    longest = max(_SMALL.width(word) for _, name in axis.names for word in name.split())
    pen = Pen(max(_LEAST_POINTS, _SMALL.points * min(1.0, 0.99 * room / longest)))
    blocks = [pen.block(name, room, most_lines=3) for _, name in axis.names]
    shapes: list[Shape] = [block.at(at - block.width / 2, top + 1.5) for at, block in zip(places, blocks, strict=True)]
    return shapes, top + 2.3 + max(block.height for block in blocks)


def _x_axis(axis: Axis, x: Scale, width: float, top: float) -> tuple[list[Shape], float]:
    shapes, bottom = _names(axis, x, width, top) if axis.names else (_numbers(x, width, top), top + 5.5)
    if not axis.label:
        return shapes, bottom
    title = _LABEL.block(axis.label, width, most_lines=2)
    return [*shapes, title.at((width - title.width) / 2, bottom)], bottom + 0.5 + title.height


def _right_margin(x: Scale) -> float:
    return max((_SMALL.width(_tick(tick)) for tick in x.ticks[-1:]), default=0.0) / 2 + 0.5


def _assemble(
    area: Sequence[Shape], keys: Sequence[_Key], named: Axis, x: Scale, box: tuple[float, float, float], width: float
) -> Drawing:
    """`box` is the plotting area's left edge, width and height."""
    left, across, down = box
    axis, bottom = _x_axis(named, x, across, down)
    indent = min(left, 12.0) if len(keys) > 1 else left
    legend, bottom = _legend(keys, indent, width - indent, _TOP + bottom)
    return Drawing(width, bottom, (Group(left, _TOP, (*area, *axis)), *legend))


def _data(plot: Plot, chart: LineChart, x: Scale, y: Scale) -> Iterator[_Key]:
    for curve in chart.curves:
        look = _stroke(curve.style, 0.7 if curve.thin else 1.3)
        plot.line(curve.points, look)
        yield plot.sample(_SAMPLE, look), curve.label
    yield from _guides(plot, chart.guides, x, y)
    for index, marks in enumerate(chart.marks):
        inside = [p for p in marks.points if -1e-6 < x.share(p[0]) < 1 + 1e-6 and -1e-6 < y.share(p[1]) < 1 + 1e-6]
        plot.line(inside, _marker(index))
        yield plot.sample([(4, 0)], _marker(index)), marks.label if inside else ""


def _line_chart(chart: LineChart, width: float, height: float) -> tuple[Drawing, list[_Key]]:
    """With the keys of its legend, which a panel leaves to its set."""
    points: list[Point] = [point for series in chart.curves for point in series.points]
    points += [point for series in chart.marks for point in series.points]
    points += [point for series in chart.regions for point in series.points]
    xs = [*(point[0] for point in points), *(guide.value for guide in chart.guides if guide.axis == "x")]
    ys = [*(point[1] for point in points), *(guide.value for guide in chart.guides if guide.axis == "y")]
    x, y = scale_for(chart.x, xs, int(width / 13)), scale_for(chart.y, ys, max(round(height / 6.5), 5))
    title = _LABEL.block(chart.y.label, height + 2, most_lines=3)
    left = title.height + max((_SMALL.width(_tick(tick)) for tick in y.ticks), default=0.0) + 3
    across, down = width - left - _right_margin(x), height
    plot = Plot(x, y, across, down)
    regions: list[_Key] = []
    for index, region in enumerate(chart.regions):
        grey = _REGION_GREYS[index % len(_REGION_GREYS)]
        plot.area(region.points, grey)
        regions.append(((rectangle(0, -1.5, 8, 1.5, 0.15, grey),), region.label))
    plot.shapes.extend([*_grid(x, y, across, down), rectangle(0, 0, across, down)])
    ground = len(plot.shapes)
    keys = [*_data(plot, chart, x, y), *regions]
    callouts = [(own.text, (across * x.share(own.at[0]), down * (1 - y.share(own.at[1])))) for own in chart.callouts]
    area = [
        *plot.shapes,
        *draw_callouts(callouts, plot.shapes[ground:], across, down),
        *(_SMALL.write(_tick(tick), -1.3, down * (1 - y.share(tick)), "right") for tick in y.ticks),
        Group(-left, (down + title.width) / 2, title.shapes, angle=270),
    ]
    return _assemble(area, [] if chart.panel else keys, chart.x, x, (left, across, down), width), keys


def _bar_chart(chart: BarChart, width: float) -> Drawing:
    count = max(len(chart.bars), 1)
    row = min(_ROW, _TALLEST / count)
    pen = Pen(min(_SMALL.points, 2.6 * row))
    labels = [pen.block(bar.label, 0.33 * width, "right", 2 if row == _ROW else 1) for bar in chart.bars]
    row = max([row, *(label.height + 0.1 * row for label in labels)])
    left, down = max((label.width for label in labels), default=0.0) + 2, row * count
    # Leave room for the text at the end of each bar.
    ends = [
        max(bar.start, bar.end) / max(1 - (pen.width(bar.text) + 3) / (width - left - 6), 0.3) for bar in chart.bars
    ]
    values = [*ends, *(bar.start for bar in chart.bars), *(guide.value for guide in chart.guides)]
    axis = replace(chart.x, low=None) if min(values, default=0.0) < (chart.x.low or 0.0) else chart.x
    x, y = scale_for(axis, values, int((width - left) / 11)), Scale(0, count, ())
    across = width - left - _right_margin(x)
    lettering: list[Shape] = []
    plot = Plot(x, y, across, down)
    plot.shapes.extend([*_grid(x, y, across, down), rectangle(0, 0, across, down)])
    for index, (bar, label) in enumerate(zip(chart.bars, labels, strict=True)):
        low, high, middle = count - index - 0.8, count - index - 0.2, row * (index + 0.5)
        corners = [(bar.start, low), (bar.end, low), (bar.end, high), (bar.start, high)]
        plot.area(corners, _BAR_GREYS[bar.shade], 0.6)
        end, room = across * x.share(max(bar.start, bar.end)) + 1.2, pen.width(bar.text)
        for guide in sorted(across * x.share(guide.value) for guide in chart.guides):
            end = guide + 1.2 if end - 1 < guide < end + room + 1 and guide + room + 2 < across else end
        backing = rectangle(end - 0.8, middle - 0.32 * row, end + room + 0.8, middle + 0.32 * row, 0, WHITE)
        lettering += [
            label.at(-2 - label.width, middle - label.height / 2),
            backing,
            pen.write(bar.text, end, middle),
        ]
    keys = list(_guides(plot, chart.guides, x, y))
    return _assemble([*plot.shapes, *lettering], keys, chart.x, x, (left, across, down), width)


def _panels(charts: Sequence[LineChart], width: float) -> Drawing:
    """In rows, each under its title, and one legend below them all."""
    shapes: list[Shape] = []
    keys: dict[str, _Key] = {}
    top = bottom = 0.0
    for index, chart in enumerate(charts):
        assert chart.panel
        column = index % chart.panel.across
        each = (width + _GUTTER) / chart.panel.across - _GUTTER
        if not column:
            top = bottom
        drawing, own = _line_chart(chart, each, chart.panel.height)
        left, title = column * (each + _GUTTER), _TITLE.block(chart.panel.title, each - 12, "left", 1)
        shapes += [title.at(left + 12, top), drawing.at(left, top + title.height)]
        bottom = max(bottom, top + title.height + drawing.height + 2.5)
        keys |= {key[1]: key for key in own}
    legend, bottom = _legend(list(keys.values()), 12, width - 12, bottom - 2)
    return Drawing(width, bottom, (*shapes, *legend))


def draw_charts(charts: Sequence[Chart], width: float, height: float = PLOT_HEIGHT) -> Drawing:
    """Side by side in `width`, or as a set of panels. `height` is that of a line chart's plotting area."""
    if panels := [chart for chart in charts if isinstance(chart, LineChart) and chart.panel]:
        return _panels(panels, width)
    each = (width - _GUTTER * (len(charts) - 1)) / len(charts)
    shapes, x, tallest = [], 0.0, 0.0
    for chart in charts:
        drawing = (
            _bar_chart(chart, each)
            if isinstance(chart, BarChart)
            else _line_chart(chart, min(each, _SINGLE_WIDTH), height)[0]
        )
        shapes.append(drawing.at(x, 0))
        x, tallest = x + drawing.width + _GUTTER, max(tallest, drawing.height)
    return Drawing(x - _GUTTER, tallest, tuple(shapes))
