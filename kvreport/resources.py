"""Where the bundled templates, catalogs and examples are: inside an installed package, or at the top of a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_DATA = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent

TEMPLATES = _DATA / "templates"
CATALOGS = _DATA / "catalogs"
#: The example projects are its own TOML files.
CASES = _DATA / "cases"
