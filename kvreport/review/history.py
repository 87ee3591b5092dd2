"""Files as they were at a git revision. The working tree and the index are only read."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from kvreport.inputs.decoding import os_reason
from kvreport.inputs.problems import InputError, quoted


def _git(folder: Path, *arguments: str) -> subprocess.CompletedProcess[bytes]:
    command = ["git", "--literal-pathspecs", "-C", str(folder), *arguments]
    try:
        return subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, check=False)
    except OSError as error:
        raise InputError.about("", f"для сравнения с ревизией нужна программа git: {os_reason(error)}") from error


def _complaint(run: subprocess.CompletedProcess[bytes]) -> str:
    return f"git сообщает: {quoted(run.stderr.decode(errors='replace'))}"


@dataclass(frozen=True)
class Revision:
    #: As the user typed it.
    name: str
    commit: str
    root: Path

    @classmethod
    def find(cls, name: str, case: Path) -> "Revision":
        """In the repository that holds the case, or the folder of cases."""
        nearest = next(folder for folder in (case.resolve(), *case.resolve().parents) if folder.is_dir())
        top = _git(nearest, "rev-parse", "--show-toplevel")
        if top.returncode:
            raise InputError.about(case, f"для сравнения с ревизией файл должен быть в репозитории; {_complaint(top)}")
        root = Path(os.fsdecode(top.stdout.rstrip(b"\r\n"))).resolve()
        found = _git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{commit}}")
        if found.returncode or not found.stdout.strip().isalnum():
            advice = "укажите ветку, метку или коммит; в неполном клоне сначала выполните git fetch"
            raise InputError.about(case, f"в репозитории нет ревизии {quoted(name)}; {advice}")
        return cls(name, found.stdout.decode().strip(), root)

    def _output(self, *arguments: str) -> bytes:
        if (run := _git(self.root, *arguments)).returncode:
            raise InputError.about("", f"не удалось прочитать ревизию {quoted(self.name)}; {_complaint(run)}")
        return run.stdout

    def _inside(self, path: Path) -> str | None:
        resolved = path.resolve()
        return resolved.relative_to(self.root).as_posix() if resolved.is_relative_to(self.root) else None

    def label(self, path: Path) -> str:
        """«main:output/a.results.toml», as git itself names a file of a revision."""
        return f"{self.name}:{self._inside(path)}"

    def _blobs(self, pattern: str) -> dict[str, str]:
        rows = (row.split(b"\t", 1) for row in self._output("ls-tree", "-z", self.commit, "--", pattern).split(b"\0"))
        return {os.fsdecode(row[1]): row[0].split()[2].decode() for row in rows if b" blob " in row[0]}

    def read(self, path: Path) -> bytes | None:
        """None if the revision has no such file."""
        inside = self._inside(path)
        blob = inside and self._blobs(inside).get(inside)
        return self._output("cat-file", "blob", blob) if blob else None

    def toml_files(self, place: Path) -> list[Path] | None:
        """The TOML files that a folder or file stood for; None if git has never been given it."""
        if (inside := self._inside(place)) is None:
            return None
        names = self._blobs(f"{inside}/" if place.is_dir() else inside)
        if not names and not self._output("ls-files", "--", inside):
            return None
        files = (self.root / name for name in names)
        return [file for file in files if file.suffix.lower() == ".toml" and not file.name.startswith((".", "~$"))]
