"""The lists beside an experiment: delays, pulses, counts and the sampling schedule."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from pynmrlab.base.arrays import IntArray
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.text import read_text
from pynmrlab.formats.bruker.parameters import MAX_FILE_BYTES
from pynmrlab.model.plain import shown
from pynmrlab.model.proc import MAX_POINTS

_ENTRY = re.compile(
    r"([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?)\s*([muµμn]?s?)", re.IGNORECASE
)
_UNITS = {"s": 1.0, "m": 1e-3, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "n": 1e-9}
# What a number without a unit means in each list.
LIST_UNITS = {"vdlist": 1.0, "vplist": 1e-6, "vclist": 1.0}


def _lines(path: Path) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(read_text(path, MAX_FILE_BYTES).split("\n"), 1):
        content = re.split(r"[;#]|\$\$", line, maxsplit=1)[0].strip(" \t\xa0\x1a\0")
        if content:
            yield number, content


def read_lists(folder: Path) -> dict[str, list[float]]:
    """The lists that the folder has, in seconds or counts. One that is unreadable is left out."""
    lists = {}
    for name, plain_unit in LIST_UNITS.items():
        try:
            if (folder / name).exists():
                lists[name] = [
                    _entry(folder / name, *line, plain_unit) for line in _lines(folder / name)
                ]
        except NmrlabError as error:
            warn(f"{error} ACQUS(1).{name} is left empty.")
    return lists


def _entry(path: Path, number: int, line: str, plain_unit: float) -> float:
    entry = _ENTRY.fullmatch(line) if len(line) < 100 else None
    if entry is None:
        raise NmrlabError(
            f"{path}, line {number}: {shown(line)} is no entry such as 2s, 10m or 500u."
        )
    return float(entry[1]) * _UNITS.get(entry[2][:1].lower(), plain_unit)


def read_schedule(path: Path, dimensions: int) -> IntArray:
    """A `nuslist` as (measured increments, indirect dimensions)."""
    entries = []
    for number, line in _lines(path):
        words = line.replace(",", " ").split()
        is_valid = all(w.isdecimal() and len(w) < 9 and int(w) < MAX_POINTS for w in words)
        if len(words) != dimensions or not is_valid:
            raise NmrlabError(
                f"{path}, line {number}: {shown(line)} should be {dimensions} whole number(s) from "
                "0, one for each indirect dimension. Restore the schedule that was run."
            )
        entries.append([int(word) for word in words])
    if not entries:
        raise NmrlabError(f"{path} is empty. Restore the schedule that was run.")
    return np.array(entries)
