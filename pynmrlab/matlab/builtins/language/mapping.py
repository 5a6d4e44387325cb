"""Calling a function for each element, cell or field."""

from collections.abc import Sequence

import numpy as np

from pynmrlab.matlab.arguments import options, refusal, text
from pynmrlab.matlab.builtins import MANY, builtin
from pynmrlab.matlab.builtins.language.cells import elements
from pynmrlab.matlab.classes import numeric
from pynmrlab.matlab.concatenation import concatenate
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.evaluation.statements import catch
from pynmrlab.matlab.interpreter import Interpreter
from pynmrlab.matlab.operators import expand, is_true
from pynmrlab.matlab.values import (
    Shape,
    Value,
    class_of,
    count_of,
    from_array,
    is_cell,
    is_text,
    make_cell,
    normalize,
    shape_of,
    size_text,
    summary,
    to_array,
)

_OLD_NAMES = {"prodofsize": "numel", "isclass": "isa"}
_PREDICATES = ("isempty", "ischar", "isnumeric", "islogical", "isreal", "iscell", "isstruct")


class _Mapping:
    """One call of cellfun, arrayfun or structfun."""

    def __init__(self, name: str, function: Value, arguments: Sequence[Value]) -> None:
        self.name, self.function = name, function
        first = next((n for n, value in enumerate(arguments) if n and _is_option(value)), None)
        self.inputs = arguments[:first]
        chosen = options(arguments[len(self.inputs) :], UniformOutput=True, ErrorHandler=None)
        self.uniform, self.handler = is_true(chosen["UniformOutput"]), chosen["ErrorHandler"]

    def common_shape(self) -> Shape:
        shapes = list(dict.fromkeys(map(shape_of, self.inputs)))
        if len(shapes) > 1:
            raise MatlabError(
                f"{self.name}: the arrays differ in size: {' and '.join(map(size_text, shapes))}.",
                f"MATLAB:{self.name}:InputSizeMismatch",
            )
        return shapes[0]

    def run(
        self, interpreter: Interpreter, columns: Sequence[Sequence[Value]], shape: Shape, count: int
    ) -> tuple[Value, ...]:
        results = []
        for place, arguments in enumerate(zip(*columns, strict=True), 1):
            try:
                results.append(interpreter.call(self.function, arguments, count))
            except MatlabError as error:
                if self.handler is None:
                    raise
                caught = catch(error, interpreter.frame)
                report = {"identifier": caught.identifier, "message": caught.message}
                given = [report | {"index": float(place)}, *arguments]
                results.append(interpreter.call(self.handler, given, count))
        if not count and results and not any(results):
            return ()
        if any(len(result) < (count or 1) for result in results):
            raise MatlabError(f"{self.name}: the function gave too few results.", "MATLAB:maxlhs")
        gather = self._joined if self.uniform else make_cell
        return tuple(gather([result[n] for result in results], shape) for n in range(count or 1))

    def _joined(self, values: list[Value], shape: Shape) -> Value:
        if not values:
            name = self.function if isinstance(self.function, str) else ""
            return np.zeros(shape, np.bool_ if name in _PREDICATES else np.float64)
        for place, value in enumerate(values, 1):
            if count_of(value) != 1 or is_cell(value) or class_of(value) != class_of(values[0]):
                raise MatlabError(
                    f"{self.name}: the results must be scalars of one class, but number {place} "
                    f"is {summary(value)}. Add 'UniformOutput', false.",
                    f"MATLAB:{self.name}:NotAScalarOutput",
                )
        row = concatenate(1, values)
        return from_array(to_array(row).reshape(shape, order="F"), row)


def _is_option(value: Value) -> bool:
    word = text(value).lower() if is_text(value) else ""
    return len(word) > 1 and ("uniformoutput".startswith(word) or "errorhandler".startswith(word))


@builtin("cellfun", outputs=MANY, raw=True)
def for_each_cell(
    function: Value, first: Value, *more: Value, nargout: int, interpreter: Interpreter
) -> tuple[Value, ...]:
    """y = cellfun(f, c, ..., ['UniformOutput', false], ['ErrorHandler', g]): f of each content."""
    if isinstance(function, str):
        if function in ("size", "isclass") and len(more) == 1 and is_cell(first):
            more = (make_cell([more[0]] * first.size, first.shape),)
        function = _OLD_NAMES.get(function, function)
    mapping = _Mapping("cellfun", function, (first, *more))
    for value in mapping.inputs:
        if not is_cell(value):
            raise refusal("cellfun: each array", "a cell", value)
    columns = [cell.ravel(order="F") for cell in mapping.inputs]
    return mapping.run(interpreter, columns, mapping.common_shape(), nargout)


@builtin("arrayfun", outputs=MANY, raw=True)
def for_each_element(
    function: Value, first: Value, *more: Value, nargout: int, interpreter: Interpreter
) -> tuple[Value, ...]:
    """y = arrayfun(f, x, ..., ['UniformOutput', false], ['ErrorHandler', g]): f of each element."""
    mapping = _Mapping("arrayfun", function, (first, *more))
    columns = [elements(array) for array in mapping.inputs]
    return mapping.run(interpreter, columns, mapping.common_shape(), nargout)


@builtin("structfun", outputs=MANY, raw=True)
def for_each_field(
    function: Value, record: Value, *more: Value, nargout: int, interpreter: Interpreter
) -> tuple[Value, ...]:
    """y = structfun(f, s, ['UniformOutput', false]): f of each field, as a column or a struct."""
    mapping = _Mapping("structfun", function, (record, *more))
    if not isinstance(record, dict) or len(mapping.inputs) > 1:
        raise refusal("structfun: the argument", "one 1x1 struct", mapping.inputs[-1])
    results = mapping.run(interpreter, [list(record.values())], (len(record), 1), nargout)
    if mapping.uniform:
        return results
    return tuple(dict(zip(record, result.flat, strict=True)) for result in results)


@builtin("deal", outputs=MANY, raw=True)
def deal(*values: Value, nargout: int) -> tuple[Value, ...]:
    """[a, b, ...] = deal(x, y, ...), or deal(x): one value for each output, or one for all."""
    if len(values) not in (1, nargout):
        raise MatlabError(
            f"deal: {len(values)} inputs cannot fill {nargout} outputs.",
            "MATLAB:deal:narginNargoutMismatch",
        )
    return values * nargout if len(values) == 1 < nargout else values


@builtin("bsxfun", raw=True)
def expanded_call(function: Value, left: Value, right: Value, *, interpreter: Interpreter) -> Value:
    """y = bsxfun(f, a, b): f(a, b), with dimensions of length 1 repeated to match."""
    for side in (left, right):
        numeric(side, "bsxfun: each array")
    sides = np.broadcast_arrays(*expand(to_array(left), to_array(right)))
    return interpreter.call_one(function, *(normalize(side.copy()) for side in sides))
