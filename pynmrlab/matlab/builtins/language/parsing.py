"""inputParser."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from pynmrlab.matlab.arguments import text
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.host import Function
from pynmrlab.matlab.interpreter import Interpreter
from pynmrlab.matlab.operators import is_true
from pynmrlab.matlab.values import HostObject, Value, is_text, make_cell

_KINDS = {
    "addRequired": "required",
    "addOptional": "optional",
    "addParameter": "parameter",
    "addParamValue": "parameter",
}
_RESULTS = ("Results", "Unmatched", "UsingDefaults")


class _Input(NamedTuple):
    kind: str
    default: Value = None
    check: Value = None


class InputParser(HostObject):
    class_name = "inputParser"

    def __init__(self, interpreter: Interpreter) -> None:
        self._interpreter = interpreter
        self._inputs: dict[str, _Input] = {}
        self._fields: dict[str, Value] = {
            "FunctionName": "",
            "CaseSensitive": False,
            "KeepUnmatched": False,
            "PartialMatching": True,
            "StructExpand": True,
            "Results": {},
            "Unmatched": {},
            "UsingDefaults": make_cell([]),
        }

    def field_names(self) -> list[str]:
        return list(self._fields)

    def get_field(self, name: str) -> Value:
        return self._fields[name] if name in self._fields else super().get_field(name)

    def set_field(self, name: str, value: Value) -> None:
        if name not in self._fields or name in _RESULTS:
            super().set_field(name, value)
        self._fields[name] = text(value, name) if name == "FunctionName" else is_true(value)

    def method(self, name: str) -> Function | None:
        return partial(self._add, name) if name in _KINDS else {"parse": self._parse}.get(name)

    def _add(self, method: str, arguments: list[Value], _nargout: int) -> list[Value]:
        kind = _KINDS[method]
        fields = [None] * (kind == "required") + arguments[1:]
        if not arguments or not 1 <= len(fields) <= 2:
            raise UnsupportedError(f"{method} with {len(arguments)} arguments")
        self._inputs[text(arguments[0], "The name")] = _Input(kind, *fields)
        return []

    def _names(self, kind: str) -> list[str]:
        return [name for name, described in self._inputs.items() if described.kind == kind]

    def _matching(self, word: str) -> str | None:
        """The input that a name stands for."""
        fold = str if self._fields["CaseSensitive"] else str.lower
        named = self._names("optional") + self._names("parameter")
        matches = [name for name in named if fold(name) == fold(word)]
        if not matches and word and self._fields["PartialMatching"]:
            matches = [n for n in self._names("parameter") if fold(n).startswith(fold(word))]
        if len(matches) > 1:
            raise self._refusal(f"'{word}' fits {' and '.join(matches)}.", "AmbiguousParameter")
        return matches[0] if matches else None

    def _parse(self, arguments: list[Value], _nargout: int) -> list[Value]:
        required = self._names("required")
        if len(arguments) < len(required):
            raise self._refusal("Not enough input arguments.", "notEnoughInputs")
        found, rest = dict(zip(required, arguments, strict=False)), arguments[len(required) :]
        for name in self._names("optional"):
            if not rest or self._starts_pairs(rest[0], self._inputs[name]):
                break
            found[name] = rest.pop(0)
        unmatched = {}
        for word, value in self._pairs(rest):
            if match := self._matching(word):
                found[match] = value
            elif self._fields["KeepUnmatched"]:
                unmatched[word] = value
            else:
                raise self._refusal(f"'{word}' is not a parameter.", "UnmatchedParameter")
        for name, value in found.items():
            if check := self._inputs[name].check:
                verdicts = self._interpreter.call(check, [value], 0)
                if verdicts and not is_true(verdicts[0]):
                    cause = f"The value of '{name}' is invalid. It must satisfy {check.text}."
                    raise self._refusal(cause, "ArgumentFailedValidation")
        names = sorted(self._inputs)
        self._fields |= {
            "Results": {name: found.get(name, self._inputs[name].default) for name in names},
            "Unmatched": unmatched,
            "UsingDefaults": make_cell(name for name in names if name not in found),
        }
        return []

    def _starts_pairs(self, value: Value, optional: _Input) -> bool:
        """As in MATLAB, only an optional input with a check can take text."""
        if is_text(value):
            return optional.check is None or self._matching(text(value)) is not None
        return isinstance(value, dict) and bool(self._fields["StructExpand"])

    def _pairs(self, rest: Sequence[Value]) -> list[tuple[str, Value]]:
        pairs: list[tuple[str, Value]] = []
        values = iter(rest)
        for first in values:
            if isinstance(first, dict) and self._fields["StructExpand"]:
                pairs += first.items()
                continue
            word, value = text(first, "A parameter's name"), next(values, None)
            if value is None:
                raise self._refusal(f"No value was given for '{word}'.", "ParamMissingValue")
            pairs.append((word, value))
        return pairs

    def _refusal(self, cause: str, identifier: str) -> MatlabError:
        message = ": ".join(filter(None, [self._fields["FunctionName"], cause]))
        return MatlabError(message, f"MATLAB:InputParser:{identifier}")


@builtin("inputParser")
def input_parser(*, interpreter: Interpreter) -> Value:
    """p = inputParser: sorts out a function's arguments.

    Describe them with addRequired(p, name, [check]), addOptional(p, name, default, [check]) and
    addParameter(p, name, default, [check]). After parse(p, ...), they are in p.Results.
    """
    return InputParser(interpreter)
