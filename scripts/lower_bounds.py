"""Print pip constraints that pin each dependency of the package to the oldest release that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent / "pyproject.toml"


def pinned(requirement: str) -> str:
    """`weasyprint>=70,<71` gives `weasyprint==70`."""
    bound = re.match(r"([\w.-]+)>=([\d.]+)", requirement)
    if bound is None:
        raise SystemExit(f"{PROJECT.name}: {requirement} has no lower bound")
    return f"{bound[1]}=={bound[2]}"


if __name__ == "__main__":
    for requirement in tomllib.loads(PROJECT.read_text("utf-8"))["project"]["dependencies"]:
        print(pinned(requirement))
