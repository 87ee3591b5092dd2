"""What a note says of its catalogs. It says it once, however many valves come from one series."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kvreport.catalog.model import TRUST_TITLES, Series, Trust
from kvreport.formula.blocks import Paragraph
from kvreport.project.result import LoopResult


def _named(series: Sequence[Series]) -> str:
    """«RV 113 (LDM), редакция: 2023 г.», for each edition."""
    titles: dict[str, list[str]] = {}
    for each in series:
        titles.setdefault(each.edition, []).append(each.title)
    return "; ".join(f"{', '.join(own)}, редакция: {edition}" for edition, own in titles.items())


def about_catalogs(loops: Sequence[LoopResult]) -> Iterator[Paragraph]:
    """The editions and sources of the series, how far each can be trusted, and the notes that they carry."""
    used = {loop.valve.series.id: loop.valve.series for loop in loops if loop.valve and loop.valve.series}
    by_trust: dict[Trust | None, list[Series]] = {}
    notes: dict[str, list[str]] = {}
    for series in used.values():
        by_trust.setdefault(series.trust, []).append(series)
        for note in series.notes:
            notes.setdefault(note, []).append(series.name)
    for trust, own in by_trust.items():
        first, *others = dict.fromkeys(citation.source.at() for series in own for citation in series.citations)
        origin = TRUST_TITLES[trust] if trust else "данные взяты из каталога"
        text = f"{'Серии' if len(own) > 1 else 'Серия'} {_named(own)} — {origin}."
        yield Paragraph(text, replace(first, also=tuple(others)))
    for note, names in notes.items():
        yield Paragraph(f"{'Серии' if len(names) > 1 else 'Серия'} {', '.join(names)}. {note}", kind="note")
