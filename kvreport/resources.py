"""Where the bundled templates and catalogs are: inside an installed package, or at the top of a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_DATA = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent

TEMPLATES = _DATA / "templates"
CATALOGS = _DATA / "catalogs"
