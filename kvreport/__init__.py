"""Size control valves and regulators, and write the calculation note.

The names in `__all__` are the public API; the subpackages are internal. They are defined in `kvreport.api`, which is
imported on first use, so that a build can start its worker before the imports. The renderer is imported later still,
so calculating needs neither its start-up time nor Pango.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kvreport.api import *  # noqa: F403
    from kvreport.api import __version__ as __version__
else:

    def __getattr__(name: str) -> object:
        api = import_module("kvreport.api")
        if name != "__all__" and name not in api.__all__:
            raise AttributeError(f"module 'kvreport' has no attribute {name!r}")
        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__getattr__("__all__")})
