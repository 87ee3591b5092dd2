"""A library in which some series are replaced."""

from collections.abc import Iterator, Mapping

from kvreport.catalog.library import Library
from kvreport.catalog.model import Series


class Overlay(Library):
    """`series` laid over `base`, without reading any file."""

    def __init__(self, base: Library, series: Mapping[str, Series]) -> None:
        self._base, self._series = base, series

    def __getitem__(self, series_id: str) -> Series:
        return self._series.get(series_id) or self._base[series_id]

    def __iter__(self) -> Iterator[str]:
        return iter(sorted({*self._base, *self._series}))

    def __len__(self) -> int:
        return len({*self._base, *self._series})

    def is_bundled(self, series_id: str) -> bool:
        return series_id not in self._series and self._base.is_bundled(series_id)
