"""Alternative text for figures, for a reader who cannot see them."""

from collections.abc import Iterable

from kvreport.formula.blocks import Figure
from kvreport.formula.figures import BarChart, Chart, Label, Scheme
from kvreport.formula.text import plain


def _listed(title: str, labels: Iterable[str]) -> str:
    text = "; ".join(filter(None, dict.fromkeys(labels)))
    return text and f"{title}: {text}"


def _chart(chart: Chart) -> list[str]:
    guides = [guide.label for guide in chart.guides]
    if isinstance(chart, BarChart):
        bars = (f"{bar.label}: {bar.text}" for bar in chart.bars)
        return [f"Диаграмма: {chart.x.label}", _listed("Показаны", [*bars, *guides])]
    series = [*(c.label for c in chart.curves), *(m.label for m in chart.marks), *(r.label for r in chart.regions)]
    return [_listed("График с осями", [chart.x.label, chart.y.label]), _listed("Показаны", [*series, *guides])]


def description(figure: Figure) -> str:
    if isinstance(figure.content, Scheme):
        sentences = [_listed("Надписи", (item.text for item in figure.content.items if isinstance(item, Label)))]
    else:
        sentences = [sentence for chart in figure.content for sentence in _chart(chart)]
    return plain(" ".join(f"{sentence.removesuffix('.')}." for sentence in (figure.title, *sentences) if sentence))
