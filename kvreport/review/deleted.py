"""Cases that a baseline has and the working tree no longer does."""

import glob
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from kvreport.files import is_case_name
from kvreport.review.history import Revision
from kvreport.review.record import RECORD_SUFFIX

#: How deep below the project's root a case is looked for before its record counts as left behind.
_DEPTH = 4


def _lives_elsewhere(name: str, folder: Path, output: Path) -> bool:
    """Several folders of cases may share one folder of records, and a record does not say whose it is."""
    try:
        root = Path(os.path.commonpath([folder.resolve(), output.resolve()]))
    except ValueError:  # on different drives
        root = folder
    return any(any(root.glob("*/" * depth + glob.escape(name))) for depth in range(_DEPTH))


def left_behind(places: Sequence[Path], output: Path) -> Iterator[Path]:
    """The cases whose records are still in `output`. Single files among `places` say nothing about the others."""
    folders = [place for place in places if place.is_dir()]
    present = {path.stem for place in places for path in (place.iterdir() if place.is_dir() else [place])}
    for record in sorted(output.glob(f"*{RECORD_SUFFIX}")) if folders else ():
        stem = record.name.removesuffix(RECORD_SUFFIX)
        name = f"{stem}.toml"
        if stem in present or not is_case_name(name):
            continue
        if not any(_lives_elsewhere(name, folder, output) for folder in folders):
            yield folders[0] / name


def gone_since(revision: Revision, place: Path) -> Iterator[Path]:
    """The cases that a folder or a file stood for at the revision."""
    for file in revision.toml_files(place) or ():
        if is_case_name(file.name) and not file.exists():
            yield place / file.name if place.is_dir() else place
