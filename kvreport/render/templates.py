"""Where templates are looked for: the user's folder first, then the bundled one."""

from dataclasses import dataclass
from pathlib import Path

from kvreport.inputs.decoding import decode, read_bytes
from kvreport.inputs.problems import InputError, suggestion
from kvreport.resources import TEMPLATES

_KINDS = (".html", ".css")


def _names(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.iterdir() if path.suffix in _KINDS)


@dataclass(frozen=True)
class Templates:
    """The files as they were at one moment, so that an edit in mid-build cannot mix two versions."""

    #: By the name relative to their folder.
    files: tuple[tuple[str, bytes], ...]
    folder: Path | None = None
    own: frozenset[str] = frozenset()

    @classmethod
    def read(cls, folder: Path | None) -> "Templates":
        bundled = {name: (TEMPLATES / name).read_bytes() for name in _names(TEMPLATES)}
        if folder is None:
            return cls(tuple(bundled.items()))
        if not folder.is_dir():
            raise InputError.about(folder, "нет такой папки шаблонов")
        if not bundled.keys() & (names := _names(folder)):
            hint = suggestion(names[0] if names else "", bundled)
            raise InputError.about(folder, f"ни один файл этой папки не заменяет шаблон; {hint}")
        own = {path.relative_to(folder).as_posix(): read_bytes(path) for path in template_files(folder)}
        return cls(tuple((bundled | own).items()), folder, frozenset(own))

    def data(self, name: str) -> bytes | None:
        return next((data for known, data in self.files if known == name), None)

    def text(self, name: str) -> str | None:
        data = self.data(name)
        return None if data is None else decode(data, self.place(name))

    def place(self, name: str) -> str:
        """The file as a message names it."""
        return str(self.folder / name) if self.folder and name in self.own else name


def template_files(folder: Path) -> list[Path]:
    """Templates, style sheets and pictures in a folder and its subfolders; a link that leads outside is left out."""
    kinds, root = (*_KINDS, ".svg", ".png", ".jpg", ".jpeg"), folder.resolve()
    found = (path for path in sorted(folder.rglob("*")) if path.suffix.lower() in kinds and path.is_file())
    return [path for path in found if path.resolve().is_relative_to(root)]
