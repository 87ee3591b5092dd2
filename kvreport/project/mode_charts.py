"""Every mode on a loop's charts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from kvreport.formula.blocks import Block, Figure, Part
from kvreport.formula.figures import Chart, Curve, LineChart, LineStyle, Marks, Point
from kvreport.methods.calculation import Calculation
from kvreport.project.modes import SizedModes

_STYLES: tuple[LineStyle, ...] = ("solid", "dashed", "dashdot", "dotted")
#: A longer name would push a chart's plot out of its frame; the tables give it whole.
_LABEL_LENGTH = 28


def _short(name: str) -> str:
    return name if len(name) <= _LABEL_LENGTH else f"{name[: _LABEL_LENGTH - 1]}…"


def _shape(points: Sequence[Point]) -> tuple[str, ...]:
    return tuple(f"{x:.6g} {y:.6g}" for x, y in points)


def _leads(chart: LineChart, own: LineChart) -> bool:
    """Whether a mode's chart has the point of the design flow, which comes first; it may be off the curve."""
    return bool(chart.marks and own.marks) and chart.marks[0].label == own.marks[0].label


def _overlaid(own: LineChart, by_mode: Mapping[str, LineChart]) -> LineChart | None:
    """The working points of all modes, each on its own curve; None if the curves could not be told apart."""
    curves = own.curves
    variants: dict[tuple[tuple[str, ...], ...], list[str]] = {}
    for name, chart in by_mode.items():
        variants.setdefault(tuple(_shape(curve.points) for curve in chart.curves), []).append(name)
    if len(variants) > 1:
        if len(variants) > len(_STYLES):
            return None
        curves = tuple(
            Curve(", ".join(map(_short, names)), by_mode[names[0]].curves[0].points, style)
            for names, style in zip(variants.values(), _STYLES, strict=False)
        )
    marks = [Marks(_short(name), chart.marks[0].points) for name, chart in by_mode.items() if _leads(chart, own)]
    lesser: dict[str, tuple[Point, ...]] = {}
    for chart in by_mode.values():
        for more in chart.marks[1 if _leads(chart, own) else 0 :]:
            lesser[more.label] = (*lesser.get(more.label, ()), *more.points)
    marks += (Marks(label, points) for label, points in lesser.items())
    return replace(own, curves=curves, marks=tuple(marks))


def _charts(each: Calculation, like: Figure) -> tuple[Chart, ...]:
    for block in each.sheet.parts[Part.CHARTS]:
        if isinstance(block, Figure) and block.title == like.title and isinstance(block.content, tuple):
            return block.content
    return ()


def _for_all_modes(figure: Figure, sized: SizedModes) -> Figure:
    """A chart of working points gets those of every mode; any other is marked as the governing mode's."""
    own = _charts(sized.governing, figure)
    by_mode = {each.mode: charts for each in sized.modes if (charts := _charts(each, figure))}
    if len(by_mode) == len(sized.modes) and all(charts == own for charts in by_mode.values()):
        return figure
    joint: list[Chart] = []
    for index, chart in enumerate(own):
        lines = {
            name: other
            for name, charts in by_mode.items()
            if index < len(charts) and isinstance(other := charts[index], LineChart)
        }
        # Rival curves and shaded ranges belong to one mode, and would mislead beside the points of another.
        plain = isinstance(chart, LineChart) and len(chart.curves) == 1 and not chart.regions and not chart.guides
        if isinstance(chart, LineChart) and plain and len(lines) > 1 and (overlaid := _overlaid(chart, lines)):
            joint.append(overlaid)
    if own and len(joint) == len(own):
        return replace(figure, content=tuple(joint))
    return replace(figure, title=f"{figure.title}, режим «{sized.governing.mode}»")


def joint_charts(sized: SizedModes) -> list[Block]:
    own = sized.governing.sheet.parts[Part.CHARTS]
    return [_for_all_modes(block, sized) if isinstance(block, Figure) else block for block in own]
