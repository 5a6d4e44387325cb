"""Bruker's parameter files, a dialect of JCAMP-DX."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.text import read_text
from pynmrlab.model.plain import seal, shown

MAX_FILE_BYTES = 16 * 2**20
_RECORD_START = re.compile(r"\n[ \t]*##")
_ARRAY = re.compile(r"\(\s*(\d{1,9})\s*\.\.\s*(\d{1,9})\s*\)")
_WORD = re.compile(r"<([^>]*)(>?)|\$\$.*|((?:[^\s<$]|\$(?!\$))+)")


class ParameterFile:
    """The `##$NAME= value` records of one file. Errors name the file and the key."""

    def __init__(self, path: Path, text: str, remedy: str = "") -> None:
        self.path = path
        self._remedy = remedy or "Restore the file from the spectrometer."
        self.values: dict[str, Any] = {}
        self.is_closed = False
        # MetaboLab's exports can be told from the spectrometer's files only by this missing space.
        self.is_from_metabolab = "Parameterfile," in text.lstrip().partition("\n")[0]
        self.last_key = ""
        records = [record.partition("=") for record in _RECORD_START.split("\n" + text)[1:]]
        # Most records repeat another's value.
        read = {body: _value(body) for body in {body for _, _, body in records}}
        is_whole = True
        for name, equals, body in records:
            name = name.strip()
            if name[:1] == "$" and len(name) > 1 and "\n" not in name:
                self.last_key = key = name[1:]
                self.values[key], is_whole = read[body] if equals else ("", False)
            else:
                is_whole = True
                self.is_closed |= name.upper() == "END"
        if not (self.is_closed or is_whole):
            raise self.error(f"is cut off inside {shown(self.last_key).strip(chr(39))}")
        if not self.values:
            raise self.error("holds no Bruker parameters" if text.strip() else "is empty")

    @classmethod
    def read(cls, path: Path, remedy: str = "") -> "ParameterFile":
        if not path.exists():
            raise NmrlabError(f"{path} is missing. Copy the whole experiment folder.")
        return cls(path, read_text(path, MAX_FILE_BYTES), remedy)

    def error(self, cause: str) -> NmrlabError:
        return NmrlabError(f"{self.path} {cause}. {self._remedy}")

    def number(
        self, key: str, default: float | None = None, low: float = -1e15, high: float = 1e15
    ) -> float:
        """A number within limits. With no default, the key must be there."""
        if key not in self.values:
            if default is None:
                raise self.error(f"lacks {key}" + ("" if self.is_closed else ", and seems cut off"))
            return default
        value = self.values[key]
        if isinstance(value, str):
            value = {"yes": 1, "no": 0}.get(value.lower(), value)
        if not isinstance(value, (int, float)):
            raise self.error(f"gives {key} as {shown(value)}, which is no number")
        if not low <= value <= high:
            raise self.error(f"gives {key} as {shown(value)}, outside {low:.10g} to {high:.10g}")
        return float(value)

    def whole(
        self, key: str, default: int | None = None, low: int = -(2**31), high: int = 2**31
    ) -> int:
        value = self.number(key, default, low, high)
        if value != int(value):
            raise self.error(f"gives {key} as {value}, which is no whole number")
        return int(value)

    def text(self, key: str) -> str:
        value = self.values.get(key, "")
        return value if isinstance(value, str) else ""


def _value(body: str) -> tuple[Any, bool]:
    """A record's value, and whether it is all there."""
    body = body.strip()
    if not body.startswith(("<", "(")):
        word = body.partition("\n")[0].partition("$$")[0].strip()
        return _scalar(word), bool(word)
    if body.startswith("<"):
        text, closed, _ = _without_comments(body)[1:].rpartition(">")
        return (text, True) if closed else (body[1:], False)
    header = _ARRAY.match(body)
    if header is None:
        return body, ")" in body
    items = _items(body[header.end() :])
    return items, len(items) > int(header[2]) - int(header[1])


def _without_comments(body: str) -> str:
    end = body.find(">")
    return body[: end + 1] + body[end + 1 :].partition("$$")[0].partition("\n")[0]


def _items(body: str) -> Any:
    try:
        return seal(np.array(body.split(), float))
    except ValueError:  # texts, or comments among the numbers
        items = [
            _scalar(word) if word else text
            for text, closed, word in _WORD.findall(body)
            if word or closed
        ]
    is_numeric = not any(isinstance(item, str) for item in items)
    return seal(np.array(items, float)) if is_numeric else items


def _scalar(word: str) -> int | float | str:
    try:
        number = float(word)
    except ValueError:
        return word
    if not math.isfinite(number):
        return word
    return int(number) if word.lstrip("+-").isdigit() and abs(number) < 2**53 else number
