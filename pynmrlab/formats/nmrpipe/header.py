"""NMRPipe's header: 512 floats, of which some hold text."""

import math
from pathlib import Path

import numpy as np

from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.text import decode

HEADER_BYTES = 2048
ORDER_MARK = 2.345
IEEE_MARK = float(0xEEEEEEEE)
REAL = 1
MAGNITUDE, TPPI, STATES = 0, 1, 2
CODES = {1: 2, 2: 1, 3: 3}
"""NMRPipe's number for each dimension, which also gives the dimension for each of its numbers."""
SIZE_NAMES = ("SIZE", "SPECNUM", "F3SIZE")
"""The lengths of the X, Y and Z axes, whichever dimensions lie along them."""

GENERAL = {
    "FLTFORMAT": 1,
    "FLTORDER": 2,
    "DIMCOUNT": 9,
    "F3SIZE": 15,
    "DIMORDER1": 24,
    "DIMORDER2": 25,
    "DIMORDER3": 26,
    "DIMORDER4": 27,
    "F4SIZE": 32,
    "DMXVAL": 40,
    "DMXFLAG": 41,
    "NUSDIM": 45,
    "F4QUADFLAG": 54,
    "PIPEFLAG": 57,
    "REALSIZE": 97,
    "SIZE": 99,
    "QUADFLAG": 106,
    "TEMPERATURE": 157,
    "SPECNUM": 219,
    "TRANSPOSED": 221,
    "MAX": 247,
    "MIN": 248,
    "SCALEFLAG": 250,
    "DISPMAX": 251,
    "DISPMIN": 252,
    "2DPHASE": 256,
    "2DVIRGIN": 399,
    "FILECOUNT": 442,
}
# The places for dimensions 1, 2 and 3, which NMRPipe calls F2, F1 and F3.
BY_DIMENSION = {
    "APOD": (95, 428, 50),
    "AQSIGN": (64, 475, 476),
    "CAR": (66, 67, 68),
    "CENTER": (79, 80, 81),
    "FTFLAG": (220, 222, 13),
    "FTSIZE": (96, 98, 200),
    "OBS": (119, 218, 10),
    "ORIG": (101, 249, 12),
    "QUADFLAG": (56, 55, 51),
    "SW": (100, 229, 11),
    "TDSIZE": (386, 387, 388),
    "X1": (257, 259, 261),
    "XN": (258, 260, 262),
}
# The first byte and the length of each text.
LABELS = {1: (64, 8), 2: (72, 8), 3: (80, 8)}
TITLE, COMMENT = (1188, 60), (1248, 160)


def place_of(name: str, dimension: int = 0) -> int:
    return BY_DIMENSION[name][dimension - 1] if dimension else GENERAL[name]


def full_name(name: str, dimension: int = 0) -> str:
    """A parameter as NMRPipe spells it."""
    return f"FDF{CODES[dimension]}{name}" if dimension else f"FD{name}"


def number_type(path: Path) -> str | None:
    """The type of the numbers in an NMRPipe file; None for any other file."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        start = file.read(12)
    for order in ("<f4", ">f4"):
        if start[:4] == bytes(4) and start[8:] == np.array(ORDER_MARK, order).tobytes():
            return order
    return None


class Header:
    """The header of one file. Errors name the file and the parameter."""

    def __init__(self, path: Path) -> None:
        self.path = path
        order = number_type(path)
        if order is None:
            raise self.error("is no NMRPipe file")
        with path.open("rb") as file:
            self._raw = file.read(HEADER_BYTES)
        if len(self._raw) < HEADER_BYTES:
            raise self.error("is cut off inside its header")
        self.number_type = order
        self._numbers = np.frombuffer(self._raw, order)

    def error(self, cause: str) -> NmrlabError:
        return NmrlabError(f"{self.path} {cause}. Copy or convert it again.")

    def number(
        self, name: str, dimension: int = 0, low: float = -1e12, high: float = 1e12
    ) -> float:
        value = float(self._numbers[place_of(name, dimension)])
        if not low <= value <= high:
            name = full_name(name, dimension)
            raise self.error(f"gives {name} as {value:g}, outside {low:.10g} to {high:.10g}")
        return value

    def whole(self, name: str, dimension: int = 0, low: float = -1e12, high: float = 1e12) -> int:
        return round(self.number(name, dimension, low, high))

    def text(self, place: tuple[int, int]) -> str:
        start, length = place
        return decode(self._raw[start : start + length].partition(b"\0")[0]).strip()

    def values(self, dimension: int) -> dict[str, float | str]:
        """A dimension's parameters under NMRPipe's names; with dimension 1, the general ones."""
        keys = [(name, dimension) for name in BY_DIMENSION]
        keys += [(name, 0) for name in GENERAL if dimension == 1]
        numbers = {full_name(*key): float(self._numbers[place_of(*key)]) for key in keys}
        label = {full_name("LABEL", dimension): self.text(LABELS[dimension])}
        return {**{k: value for k, value in numbers.items() if math.isfinite(value)}, **label}
