"""`*.toml` on the command line, where the shell leaves it to the program, as cmd and PowerShell do."""

import glob
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from kvreport.inputs.problems import InputError


def expanded(places: Iterable[Path], wanted: Callable[[Path], bool] = lambda _: True) -> Iterator[Path]:
    """Each pattern gives way to its `wanted` matches. Only * and ? are wildcards: «ИТП [2].toml» is a name."""
    for place in places:
        if not {"*", "?"} & set(str(place)) or place.exists():
            yield place
            continue
        # `Path.glob` takes no absolute pattern, and would match hidden files.
        matches = map(Path, glob.glob(str(place).replace("[", "[[]")))  # noqa: PTH207
        found = sorted(path for path in matches if wanted(path) and not path.name.startswith("~$"))
        if not found:
            raise InputError.about(place, "нет подходящих файлов")
        yield from found
