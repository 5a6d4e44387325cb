"""NMR processing with NMRLab's commands and scripts.

    import pynmrlab as nl

    nl.re("data/10")
    nl.xfb()
    nl.NMRDAT(1, 1).MAT

`nl.help()` lists the commands, which act on one default session; `nl.Session()` makes another.
The names that `dir(pynmrlab)` gives are the public interface. All submodules are private.
"""

import functools as _functools
import importlib.util as _importlib_util
import typing as _typing

from pynmrlab.base.errors import NmrlabError as NmrlabError
from pynmrlab.base.errors import NmrlabWarning as NmrlabWarning
from pynmrlab.base.version import VERSION as _VERSION

__version__ = _VERSION
_OWN_NAMES = ("NmrlabError", "NmrlabWarning", "Session")
_PYTHONS_NAMES = ("eval", "help", "re")


@_functools.cache
def _default_session() -> object:
    return __getattr__("Session")()


def __getattr__(name: str) -> _typing.Any:
    # Nothing is loaded before it is used, so that the command line starts at once.
    if name == "Session":
        from pynmrlab.api import Session

        return Session
    if name == "__all__":
        return [name for name in __dir__() if name not in _PYTHONS_NAMES]
    if name.startswith("_") or _importlib_util.find_spec(f"{__name__}.{name}"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_default_session(), name)


def __dir__() -> list[str]:
    return sorted([*_OWN_NAMES, *dir(_default_session())])
