"""Operators, variables and `x(k)` as one Python function, so that scalar loops run fast.

The generated source is made of the fixed templates below and nothing else. A script's names and
numbers reach it only as the values of the parameters c0, c1, ..., so they never become code, and
all statements of one form share one compiled function.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from pynmrlab.matlab.evaluation.frames import Evaluator, Unit
from pynmrlab.matlab.evaluation.references import applied, variable_or_call
from pynmrlab.matlab.indexing import index, index_once
from pynmrlab.matlab.operators import binary, is_true, power, unary
from pynmrlab.matlab.storage import put_number
from pynmrlab.matlab.syntax import nodes
from pynmrlab.matlab.syntax.nodes import Expression

# What two real doubles give, and a further condition for it.
_ON_FLOATS = {
    **{symbol: (f"{{0}} {symbol} {{1}}", "") for symbol in ("+", "-", "<", "<=", ">", ">=", "==")},
    **dict.fromkeys(("*", ".*"), ("{0} * {1}", "")),
    **dict.fromkeys(("/", "./"), ("{0} / {1}", " and {1}")),
    **dict.fromkeys(("^", ".^"), ("power({0}, {1})", "")),
    "~=": ("{0} != {1}", ""),
}
_ON_SCALAR = {"-": ("-{0}", "float"), "~": ("not {0}", "bool")}
_HELPERS = (binary, index, index_once, is_true, power, put_number, unary, np.ndarray)


def is_plain_call(node: Expression) -> bool:
    """Whether this is `name(a, b)`, each argument being one value that needs no `end`."""
    if not (isinstance(node, nodes.Reference) and isinstance(node.base, nodes.Name)):
        return False
    (kind, arguments), *more = node.steps
    return kind == "(" and not more and all(map(_is_plain_argument, arguments))


def _is_plain_argument(node: Expression) -> bool:
    return not (isinstance(node, nodes.Range) or nodes.may_be_list(node) or nodes.has_end(node))


class Inliner:
    """Builds one function. `fallback` compiles the kinds of expression that are not inlined."""

    def __init__(self, unit: Unit, fallback: Callable[[Expression], Evaluator]) -> None:
        self._unit, self._fallback = unit, fallback
        self._lines: list[str] = []
        self._constants: list[object] = []

    def value(self, node: Expression) -> Evaluator:
        return self._finished(f"return {self._emit(node, 0)}")

    def condition(self, node: Expression) -> Evaluator:
        result = self._emit(node, 0)
        return self._finished(f"return {result} if type({result}) is bool else is_true({result})")

    def assignment(self, name: str, node: Expression) -> Evaluator:
        result, key = self._emit(node, 0), self._constant(name)
        return self._finished(f"{self._store(key)}[{key}] = {result}")

    def element_assignment(
        self, name: str, subscripts: tuple[Expression, ...], node: Expression, general: object
    ) -> Evaluator:
        """`general(variables, name, path, value)` does what `put_number` cannot."""
        result, key = self._emit(node, 0), self._constant(name)
        listed = self._list(subscripts, 1)
        return self._finished(
            f"store = {self._store(key)}",
            f"if not put_number(store, {key}, {listed}, {result}):",
            f"    {self._constant(general)}(store, {key}, [('(', {listed})], {result})",
        )

    def _store(self, key: str) -> str:
        return f"(frame.linked[{key}] if {key} in frame.linked else variables)"

    def _constant(self, value: object) -> str:
        self._constants.append(value)
        return f"c{len(self._constants) - 1}"

    def _list(self, items: tuple[Expression, ...], slot: int) -> str:
        return f"[{', '.join([self._emit(item, slot + n) for n, item in enumerate(items)])}]"

    def _emit(self, node: Expression, slot: int) -> str:
        """Add the lines for an expression, using temporaries from `slot` on; name its value."""
        result, add = f"t{slot}", self._lines.append
        match node:
            case nodes.Constant(value):
                return self._constant(value)
            case nodes.Name(name):
                add(f"{result} = variables.get({self._constant(name)})")
                general = self._constant(variable_or_call(self._unit, name))
                add(f"if {result} is None: {result} = {general}(frame)")
            case nodes.Binary(operator, left, right) if operator not in ("&&", "||"):
                operands = self._emit(left, slot), self._emit(right, slot + 1)
                add(f"{result} = {self._operation(operator, operands, (left, right))}")
            case nodes.Unary(operator, operand):
                inner = self._emit(operand, slot)
                code = f"unary({self._constant(operator)}, {inner})"
                if operator in _ON_SCALAR:
                    quick, kind = _ON_SCALAR[operator]
                    code = f"{quick.format(inner)} if type({inner}) is {kind} else {code}"
                add(f"{result} = {code}")
            case nodes.Reference(nodes.Name(name), (step,)) if is_plain_call(node):
                listed = self._list(step.arguments, slot + 1)
                add(f"{result} = variables.get({self._constant(name)})")
                general = self._constant(applied(self._unit, name, nodes.argument_names(step)))
                read = f"index({result}, {listed})"
                if len(step.arguments) == 1:
                    read = f"index_once({result}, {listed[1:-1]})"
                other = f"{general}(frame, {listed})"
                add(f"{result} = {read} if type({result}) is ndarray else {other}")
            case _:
                add(f"{result} = {self._constant(self._fallback(node))}(frame)")
        return result

    def _operation(
        self, operator: str, operands: tuple[str, str], sides: tuple[Expression, Expression]
    ) -> str:
        code = f"binary({self._constant(operator)}, {operands[0]}, {operands[1]})"
        if operator not in _ON_FLOATS:
            return code
        quick, condition = (template.format(*operands) for template in _ON_FLOATS[operator])
        tests = [
            f"type({operand}) is float"
            for operand, side in zip(operands, sides, strict=True)
            if not (isinstance(side, nodes.Constant) and type(side.value) is float)
        ]
        return f"{quick} if {' and '.join(tests) or True}{condition} else {code}"

    def _finished(self, *last_lines: str) -> Evaluator:
        factory = _factory((*self._lines, *last_lines), len(self._constants))
        function: Evaluator = factory(*self._constants)
        return function


@lru_cache(maxsize=4096)
def _factory(lines: tuple[str, ...], count: int) -> Any:
    """Constants are default arguments, which Python reads as fast as local variables."""
    parameters = [f"c{number}" for number in range(count)]
    source = "\n".join(
        [
            f"def make({', '.join(parameters)}):",
            f"    def run(frame, {', '.join(f'{name}={name}' for name in parameters)}):",
            *(f"        {line}" for line in ("variables = frame.variables", *lines)),
            "    return run",
        ]
    )
    namespace: dict[str, Any] = {helper.__name__: helper for helper in _HELPERS}
    exec(source, namespace)
    return namespace["make"]
