"""Reading the variables of a .mat file of version 5 to 7.3."""

import struct
import zlib
from collections.abc import Callable
from pathlib import Path

import numpy as np

from pynmrlab.base.hdf5 import SIGNATURE
from pynmrlab.base.isolation import Unreadable
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.matfile import codes
from pynmrlab.matlab.matfile.builder import Builder, Skipped
from pynmrlab.matlab.matfile.version5 import read_version5
from pynmrlab.matlab.matfile.version73 import read_version73
from pynmrlab.matlab.values import Value

_HDF5_START = 512
_ORDERS = {b"\x00\x01IM": "<", b"\x01\x00MI": ">"}


def version_of(path: Path) -> str | None:
    """Gives "7.3"; for version 5, its byte order as < or >; and None for any other file."""
    with path.open("rb") as file:
        start = file.read(_HDF5_START + len(SIGNATURE))
    if start.startswith(SIGNATURE) or start[_HDF5_START:] == SIGNATURE:
        return "7.3"
    return _ORDERS.get(start[codes.HEADER_BYTES - 4 : codes.HEADER_BYTES])


def read_variables(path: Path, wanted: Callable[[str], bool], skipped: Skipped) -> dict[str, Value]:
    """The wanted variables. Objects and function handles become [], and `skipped` is told."""
    version = version_of(path)
    if version is None:
        raise MatlabError(
            f"{path} is not a .mat file of version 5 to 7.3, or its start is damaged. "
            "In MATLAB or Octave, save it again with -v7.",
            "MATLAB:load:notBinaryFile",
        )
    builder = Builder(path.stat().st_size, skipped)
    try:
        with np.errstate(all="ignore"):
            if version == "7.3":
                return read_version73(path, wanted, builder)
            with path.open("rb") as file:
                return read_version5(file, version, wanted, builder)
    except Unreadable as error:
        cause = str(error)
    except zlib.error:
        cause = "its compressed data is damaged"
    except (ValueError, TypeError, LookupError, OverflowError, struct.error):
        cause = "a variable is malformed"
    way_out = "Save less in one file." if "limit" in cause else "Use a backup."
    raise MatlabError(f"Cannot read {path}: {cause}. {way_out}", "MATLAB:load:cantReadFile")
