"""The vendor's parameter files, which NMRLab stores as cell arrays of words."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.errors import NmrlabError
from pynmrlab.formats.bruker.delay import UNKNOWN, group_delay
from pynmrlab.formats.bruker.parameters import ParameterFile

ACQUS_TEXTS = ("ACQUSText", "ACQU2SText", "ACQU3SText")
PROCS_TEXTS = ("PROCSText", "PROC2SText", "PROC3SText")
_is_key = re.compile(r"##|\$\w+=").match


def vendor_values(cell: object) -> dict[str, Any]:
    """The parameters among the words; none, if this is no parameter file."""
    items = cell.ravel(order="F") if isinstance(cell, np.ndarray) else cell
    words = [w for w in items if isinstance(w, str)] if np.iterable(items) else []
    lines = (f"\n##{word.lstrip('#')}" if _is_key(word) else f" {word}" for word in words)
    try:
        return ParameterFile(Path(), "".join(lines) + "\n##END=").values
    except NmrlabError:
        return {}


def filter_delay(acqus: dict[str, Any]) -> float:
    """The digital filter's delay, by the rules for Bruker's own files."""
    keys = [key for key in ("DIGMOD", "GRPDLY", "DSPFVS", "DECIM") if key in acqus]
    text = "".join(f"##${key}= {acqus[key]}\n" for key in keys if np.isscalar(acqus[key]))
    try:
        return group_delay(ParameterFile(Path(), text + "##END=")) if text else 0.0
    except NmrlabError:
        return UNKNOWN
