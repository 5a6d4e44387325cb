"""Varian's parameter file."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.text import read_text
from pynmrlab.model.plain import shown

MAX_FILE_BYTES = 16 * 2**20
DELAY, PULSE = 3, 6  # subtypes, whose values are in seconds and microseconds
_WORD = re.compile(r'"(?:[^"\\]|\\.)*+"|[^\s\0\x1a]+', re.DOTALL)
_NAME = re.compile(r"[\w$#]{1,255}")
_ATTRIBUTES = 10
_REAL, _STRING = 1, 2


class Parameter(NamedTuple):
    values: list[Any]
    subtype: int
    is_active: bool


class Procpar:
    """Each entry is a name, ten attributes, a counted list of values and one of choices."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.parameters: dict[str, Parameter] = {}
        words = (match[0] for match in _WORD.finditer(read_text(path, MAX_FILE_BYTES)))
        place = "at its start"
        for name in words:
            if not _NAME.fullmatch(name):
                raise self.error(f"has {shown(name)} {place}, where a parameter's name belongs")
            try:
                self.parameters[name] = _parameter(words)
            except (ValueError, OverflowError):
                raise self.error(f"is damaged or cut off inside {shown(name)}") from None
            place = f"after {name}"
        if not self.parameters:
            raise self.error("is empty")

    def error(self, cause: str) -> NmrlabError:
        return NmrlabError(f"{self.path} {cause}. Restore the file from the spectrometer.")

    def values(self, name: str) -> list[Any]:
        return self.parameters[name].values if name in self.parameters else []

    def number(
        self, name: str, default: float | None = None, low: float = -1e12, high: float = 1e12
    ) -> float:
        """The first value, within limits. With no default, the parameter must be there."""
        if not self.values(name):
            if default is None:
                raise self.error(f"lacks {name}")
            return default
        value = self.values(name)[0]
        if not isinstance(value, float) or not low <= value <= high:
            raise self.error(f"gives {name} as {shown(value)}, outside {low:.10g} to {high:.10g}")
        return value

    def active(self, name: str) -> float:
        """A number that can be switched off, as with lb='n'. It is then 0."""
        is_on = name in self.parameters and self.parameters[name].is_active
        return self.number(name, 0) if is_on else 0.0

    def text(self, name: str) -> str:
        return "\n".join(value for value in self.values(name) if isinstance(value, str))


def _parameter(words: Iterator[str]) -> Parameter:
    attributes = [float(word) for word in _next(words, _ATTRIBUTES)]
    subtype, basic_type, is_active = int(attributes[0]), attributes[1], bool(attributes[8])
    if basic_type not in (_REAL, _STRING):
        raise ValueError(basic_type)
    values = [float(word) if basic_type == _REAL else _text(word) for word in _counted(words)]
    _counted(words)
    return Parameter(values, subtype, is_active)


def _next(words: Iterator[str], count: int) -> list[str]:
    found = list(islice(words, count))
    if len(found) < count:
        raise ValueError(count)
    return found


def _counted(words: Iterator[str]) -> list[str]:
    return _next(words, int(_next(words, 1)[0]))


def _text(word: str) -> str:
    if len(word) < 2 or word[0] != '"' or word[-1] != '"':
        raise ValueError(word)
    return re.sub(r'\\(["\\])', r"\1", word[1:-1])
