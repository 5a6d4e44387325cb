"""The operators under their names, for handles such as `@plus`."""

from collections.abc import Callable

from pynmrlab.matlab import operators, ranges
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.values import Value

_BINARY = {
    "plus": "+",
    "minus": "-",
    "times": ".*",
    "rdivide": "./",
    "ldivide": ".\\",
    "power": ".^",
    "mtimes": "*",
    "mrdivide": "/",
    "mldivide": "\\",
    "mpower": "^",
    "eq": "==",
    "ne": "~=",
    "lt": "<",
    "le": "<=",
    "gt": ">",
    "ge": ">=",
    "and": "&",
    "or": "|",
}
_UNARY = {"uminus": "-a", "uplus": "+a", "not": "~a", "transpose": "a.'", "ctranspose": "a'"}


def _binary(symbol: str) -> Callable[[Value, Value], Value]:
    return lambda left, right: operators.binary(symbol, left, right)


def _unary(symbol: str) -> Callable[[Value], Value]:
    return lambda operand: operators.unary(symbol, operand)


BINARY = tuple(
    builtin(name, help=f"{name}(a, b): a {symbol} b.")(_binary(symbol))
    for name, symbol in _BINARY.items()
)
UNARY = tuple(
    builtin(name, help=f"{name}(a): {form}")(_unary(form.replace("a", "")))
    for name, form in _UNARY.items()
)


@builtin("colon")
def colon(start: Value, second: Value, third: Value = None) -> Value:
    """colon(a, b), colon(a, step, b): a:b and a:step:b."""
    return ranges.colon(start, 1.0, second) if third is None else ranges.colon(start, second, third)
