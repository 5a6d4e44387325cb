"""The kinds of value that fields and arguments take. Each kind reads, checks and describes."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.plain import frozen, is_empty, seal, shown

Value = TypeVar("Value")
Value_co = TypeVar("Value_co", covariant=True)
_NUMPY = (np.ndarray, np.generic)


def scalar(value: object) -> object:
    """The Python value inside a NumPy scalar or an array of one element; anything else as it is."""
    if isinstance(value, _NUMPY) and value.size == 1 and not value.dtype.names:
        return value.item()
    return value


class Kind(Generic[Value_co]):
    """`allowed` completes "must be ...", and `choices` feeds completion and forms."""

    allowed: str = "a value"
    choices: tuple[str, ...] = ()

    def read(self, value: object, name: str) -> Value_co:
        """The stored form of `value`. Raises ValueError if there is none."""
        raise NotImplementedError

    def check(self, value: object, name: str) -> Value_co:
        """The stored form of `value`, or the user's line on why `name` cannot take it."""
        try:
            return self.read(value, name)
        except (ValueError, OverflowError):
            raise NmrlabError(f"{name} must be {self.allowed}, not {shown(value)}.") from None

    def text(self, value: Any) -> str:
        """A stored value as a table or form shows it, and as `read` takes it back."""
        return value if isinstance(value, str) else shown(value, 200)


def _real(value: object) -> float:
    if type(value) is int and abs(value) < 2**53:
        return float(value)
    value = scalar(value)
    if isinstance(value, complex) and value.imag == 0:
        value = value.real
    if not isinstance(value, (int, float, str)) or not math.isfinite(float(value)):
        raise ValueError(value)
    return float(value)


def _span(low: float, high: float) -> str:
    if high < math.inf:
        return f" from {low:.10g} to {high:.10g}"
    return f" of at least {low:.10g}" if low > -math.inf else ""


class Number(Kind[float]):
    def __init__(self, low: float = -math.inf, high: float = math.inf) -> None:
        self.low, self.high = low, high
        self.allowed = "a number" + _span(low, high)

    def read(self, value: object, name: str) -> float:
        number = _real(value)
        if not self.low <= number <= self.high:
            raise ValueError(value)
        return number


class Whole(Kind[int]):
    def __init__(self, low: float = -math.inf, high: float = math.inf) -> None:
        self.low, self.high = low, high
        self.allowed = "a whole number" + _span(low, high)

    def read(self, value: object, name: str) -> int:
        number = _real(value)
        if number != int(number) or not self.low <= number <= self.high:
            raise ValueError(value)
        return int(number)


class Text(Kind[str]):
    allowed = "text"

    def read(self, value: object, name: str) -> str:
        value = "" if is_empty(value) else scalar(value)
        if not isinstance(value, str):
            raise ValueError(value)
        return str(value)


class Code(Kind[int]):
    """A choice that is stored as a number, and may be given by name."""

    def __init__(self, names: Mapping[int, str], aliases: Mapping[str, int] | None = None) -> None:
        self.names = dict(names)
        self.choices = tuple(names.values())
        self._codes = {name.lower(): code for code, name in names.items()} | dict(aliases or {})
        self.allowed = "one of " + ", ".join(f"{name} ({code})" for code, name in names.items())

    def read(self, value: object, name: str) -> int:
        value = scalar(value)
        if isinstance(value, str) and value.strip().lower() in self._codes:
            return self._codes[value.strip().lower()]
        code = Whole().read(value, name)
        if code not in self.names:
            raise ValueError(value)
        return code

    def text(self, value: Any) -> str:
        return self.names[value]


class Switch(Code):
    def __init__(self) -> None:
        super().__init__({0: "off", 1: "on"}, {"no": 0, "yes": 1, "false": 0, "true": 1})
        self.allowed = "0 (off) or 1 (on)"


class Name(Kind[str]):
    """A choice that is stored as its name. With `first_code`, it may be given by position."""

    def __init__(
        self, *names: str, first_code: int | None = None, aliases: Mapping[str, str] | None = None
    ) -> None:
        self.choices = names
        self._names = {name.lower(): name for name in names} | dict(aliases or {})
        if first_code is not None:
            self._names |= {str(code): name for code, name in enumerate(names, first_code)}
        self.allowed = "one of " + ", ".join(names) if len(names) > 1 else names[0]

    def read(self, value: object, name: str) -> str:
        value = scalar(value)
        key = value.strip().lower() if isinstance(value, str) else str(Whole().read(value, name))
        if key not in self._names:
            raise ValueError(value)
        return self._names[key]


def elements(value: object) -> list[Any]:
    """The entries of a vector, which may also be typed as text: `[1 2]`, `1,2` or `1:2:9`."""
    if is_empty(value):
        return []
    if isinstance(value, str):
        words = value.strip().strip("[]").replace(",", " ").replace(";", " ").split()
        return [item for word in words for item in _range(word)]
    if isinstance(value, np.ndarray):
        if value.size != max(value.shape, default=1):
            raise ValueError(value)
        return list(value.ravel().tolist())
    return list(value) if isinstance(value, (list, tuple, range)) else [value]


def _range(word: str) -> Sequence[object]:
    if ":" not in word:
        return [word]
    first, *steps, last = map(int, word.split(":"))
    (step,) = steps or [1]
    numbers = range(first, last + (1 if step > 0 else -1), step)
    if len(numbers) > 10**6:
        raise ValueError(word)
    return numbers


class Vector(Kind[tuple[Any, ...]]):
    """A few numbers, each with its own meaning. `rest` fills in those left off the end."""

    def __init__(
        self,
        parts: Mapping[str, Kind[Any]],
        *,
        rest: tuple[float, ...] = (),
        may_be_empty: bool = False,
    ) -> None:
        self.parts, self.rest, self.may_be_empty = dict(parts), rest, may_be_empty
        self.allowed = "[" + ", ".join(parts) + "]"

    def read(self, value: object, name: str) -> tuple[Any, ...]:
        given = elements(value)
        if not given and self.may_be_empty:
            return ()
        missing = len(self.parts) - len(given)
        if not 0 <= missing <= len(self.rest):
            raise ValueError(value)
        given += self.rest[len(self.rest) - missing :]
        return tuple(
            kind.check(item, f"{name}'s {part}")
            for (part, kind), item in zip(self.parts.items(), given, strict=True)
        )


class Several(Kind[tuple[Value, ...]]):
    """Any number of values of one kind."""

    def __init__(self, each: Kind[Value]) -> None:
        self.each = each
        self.allowed = f"a list, each entry {each.allowed}"

    def read(self, value: object, name: str) -> tuple[Value, ...]:
        return tuple(self.each.read(item, name) for item in elements(value))


class Labels(Kind[tuple[str, ...]]):
    allowed = "a cell array of texts"

    def read(self, value: object, name: str) -> tuple[str, ...]:
        items = [value] if isinstance(value, str) else elements(value)
        return tuple(Text().read(item, name) for item in items)


def numeric_array(value: object) -> Array:
    """`value` as an array of doubles, copied only if it is not one. Raises ValueError."""
    if isinstance(value, str):
        value = [
            complex(word) if "j" in word else float(word) for word in map(str, elements(value))
        ]
    array = np.empty(0) if value is None else np.asarray(value)
    if array.dtype.kind not in "biufc":
        raise ValueError(value)
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


class Column(Kind[Array]):
    """Real numbers, stored as a read-only 1-D array."""

    allowed = "a vector of real numbers"

    def read(self, value: object, name: str) -> Array:
        array = numeric_array(value)
        if array.dtype.kind == "c" or array.size not in (0, max(array.shape, default=1)):
            raise ValueError(value)
        return seal(array.flatten())


class Matrix(Kind[Array]):
    """A read-only array of doubles. A single column is stored 1-D."""

    def __init__(self, most_axes: int) -> None:
        self.most_axes = most_axes
        self.allowed = f"a numeric array of at most {most_axes} dimensions"

    def read(self, value: object, name: str) -> Array:
        if isinstance(value, str):
            raise ValueError(value)
        array = np.atleast_1d(numeric_array(value))
        if array.ndim > self.most_axes:
            raise ValueError(value)
        if array.size == 0:
            return seal(np.empty(0))
        result: Array = frozen(array[:, 0] if array.shape[1:] == (1,) else array, name)
        return result


class Options(Kind[dict[str, Any]]):
    """A struct. As text it is name-value pairs: `method poly order 3`."""

    allowed = "a struct of options"

    def read(self, value: object, name: str) -> dict[str, Any]:
        if is_empty(value):
            return {}
        if isinstance(value, str):
            import re

            words = re.findall(r"\[[^][]*\]|[^\s,=]+", value)
            if "(" in value:
                raise ValueError(value)
            return {k: _word(v) for k, v in zip(words[::2], words[1::2], strict=True)}
        if not isinstance(value, Mapping):
            raise ValueError(value)
        return {key: scalar(item) for key, item in frozen(value, name).items()}

    def text(self, value: Any) -> str:
        return " ".join(f"{key} {Kind().text(item)}" for key, item in value.items())


def _word(text: str) -> object:
    try:
        return scalar(seal(numeric_array(text)))
    except ValueError:
        return text


class Either(Kind[Any]):
    """The first of several kinds that takes the value."""

    def __init__(self, *kinds: Kind[Any]) -> None:
        self.kinds = kinds
        self.choices = tuple(choice for kind in kinds for choice in kind.choices)
        self.allowed = ", or ".join(kind.allowed for kind in kinds)

    def read(self, value: object, name: str) -> Any:
        for kind in self.kinds[:-1]:
            try:
                return kind.read(value, name)
            except ValueError:
                continue
        return self.kinds[-1].read(value, name)

    def text(self, value: Any) -> str:
        return Options().text(value) if isinstance(value, dict) else super().text(value)
