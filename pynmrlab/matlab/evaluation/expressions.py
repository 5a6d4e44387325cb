"""Expressions as closures that take a frame and give a value."""

from collections.abc import Callable, Iterator, Sequence

from pynmrlab.matlab.concatenation import concatenate
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.evaluation import references
from pynmrlab.matlab.evaluation.calls import AnonymousFunction, named_handle
from pynmrlab.matlab.evaluation.frames import Evaluator, Frame, ListEvaluator, Unit
from pynmrlab.matlab.evaluation.references import Subscripts, materialized
from pynmrlab.matlab.operators import ON_FLOATS, binary, is_true, scalar_truth, unary
from pynmrlab.matlab.ranges import colon, whole_range
from pynmrlab.matlab.syntax import nodes
from pynmrlab.matlab.syntax.nodes import Expression
from pynmrlab.matlab.values import FunctionHandle, Value, count_of, make_cell


class ExpressionCompiler:
    def __init__(self, unit: Unit) -> None:
        self.unit = unit

    def one(self, node: Expression) -> Evaluator:
        """Code for exactly one value."""
        match node:
            case nodes.Constant(value):
                return lambda frame: value
            case nodes.Name(name):
                return references.variable_or_call(self.unit, name)
            case nodes.Reference():
                return self._reference(node, first_only=False)
            case nodes.Binary(operator, left, right) if operator in ("&&", "||"):
                return _short_circuit(operator == "||", self.one(left), self.one(right))
            case nodes.Binary(operator, left, nodes.Constant(float(number))):
                return _with_number(operator, self.one(left), number)
            case nodes.Binary(operator, left, right):
                return _binary(operator, self.one(left), self.one(right))
            case nodes.Unary(operator, operand):
                return _unary(operator, self.one(operand))
            case nodes.Range():
                start, step, stop = map(self.one, node)
                return lambda frame: colon(start(frame), step(frame), stop(frame))
            case nodes.Brackets():
                return self._brackets(node)
            case nodes.Handle(name):
                return lambda frame: named_handle(self.unit, name)
            case nodes.Lambda():
                return self._lambda(node)
        return _end if node.symbol == "end" else _misplaced_tilde

    def first(self, node: Expression) -> Evaluator:
        """Code for the right side of `x = ...`, which takes the first value of a list."""
        if isinstance(node, nodes.Reference):
            return self._reference(node, first_only=True)
        return self.one(node)

    def many(self, node: Expression) -> ListEvaluator:
        """Code for a call's outputs or a comma-separated list, given nargout."""
        if isinstance(node, nodes.Name):
            return references.chain(self.unit, node.name, [])
        if isinstance(node, nodes.Reference):
            base = node.base.name if isinstance(node.base, nodes.Name) else self.one(node.base)
            return references.chain(self.unit, base, self.steps(node))
        evaluate = self.one(node)
        return lambda frame, nargout: [evaluate(frame)]

    def range_or_value(self, node: Expression) -> Evaluator:
        """Like `one`, but a range of whole numbers stays Python's `range`."""
        if not isinstance(node, nodes.Range):
            return self.one(node)
        start, step, stop = map(self.one, node)

        def run(frame: Frame) -> Value:
            limits = start(frame), step(frame), stop(frame)
            numbers = whole_range(*limits)
            return colon(*limits) if numbers is None else numbers

        return run

    def condition(self, node: Expression) -> Callable[[Frame], bool]:
        """Code for the test of `if` and `while`."""
        evaluate = self._lazy_logic(node)

        def run(frame: Frame) -> bool:
            value = evaluate(frame)
            return value if type(value) is bool else is_true(value)

        return run

    def _lazy_logic(self, node: Expression) -> Evaluator:
        """In a test, MATLAB's | and & stop at a scalar that settles it. Old scripts rely on it."""
        if not (isinstance(node, nodes.Binary) and node.operator in ("|", "&")):
            return self.one(node)
        operator, settling = node.operator, node.operator == "|"
        left, right = self._lazy_logic(node.left), self._lazy_logic(node.right)

        def run(frame: Frame) -> Value:
            value = left(frame)
            if count_of(value) == 1 and is_true(value) is settling:
                return settling
            return binary(operator, value, right(frame))

        return run

    def steps(self, node: nodes.Reference) -> list[references.Step]:
        return [
            references.Step(step.kind, self._subscripts(step))
            if step.kind != "."
            else references.Step(".", references.field_name(self.one(step.arguments[0])))
            for step in node.steps
        ]

    def _subscripts(self, step: nodes.Step) -> Subscripts:
        parts = [
            self.many(argument) if _may_be_list(argument) else self.range_or_value(argument)
            for argument in step.arguments
        ]
        lists = [_may_be_list(argument) for argument in step.arguments]
        ends = [nodes.Marker("end") in _leaves(argument) for argument in step.arguments]
        has_range = any(isinstance(argument, nodes.Range) for argument in step.arguments)
        names = [item.name if isinstance(item, nodes.Name) else "" for item in step.arguments]
        return Subscripts(parts, lists, ends, has_range, names)

    def _reference(self, node: nodes.Reference, *, first_only: bool) -> Evaluator:
        if isinstance(node.base, nodes.Name):
            return references.single(self.unit, node.base.name, self.steps(node), first_only)
        outputs = self.many(node)
        return lambda frame: references.only(outputs(frame, 1), first_only)

    def _brackets(self, node: nodes.Brackets) -> Evaluator:
        rows = [
            references.collector(
                [self.many(item) if _may_be_list(item) else self.one(item) for item in row],
                [_may_be_list(item) for item in row],
            )
            for row in node.rows
        ]
        if not node.is_cell:
            return lambda frame: concatenate(0, [concatenate(1, row(frame)) for row in rows])
        if not rows:
            return lambda frame: make_cell([], (0, 0))
        return lambda frame: concatenate(0, [make_cell(row(frame)) for row in rows])

    def _lambda(self, node: nodes.Lambda) -> Evaluator:
        body = self.many(node.body)
        used = {leaf.name for leaf in _leaves(node.body) if isinstance(leaf, nodes.Name)}
        free = used - set(node.parameters)

        def run(frame: Frame) -> Value:
            found = ((name, frame.lookup(name)) for name in free)
            captured = {name: materialized(value) for name, value in found if value is not None}
            function = AnonymousFunction(self.unit, node.parameters, body, captured)
            return FunctionHandle(node.text, function.call, function.inputs)

        return run


def _may_be_list(node: Expression) -> bool:
    return isinstance(node, nodes.Reference) and any(step.kind != "(" for step in node.steps)


def _leaves(node: Expression) -> Iterator[nodes.Name | nodes.Marker]:
    """Every name and `end` in an expression."""
    waiting: list[object] = [node]
    while waiting:
        part = waiting.pop()
        if isinstance(part, nodes.Name | nodes.Marker):
            yield part
        elif isinstance(part, Sequence) and not isinstance(part, str | nodes.Constant):
            waiting.extend(part)


def _end(frame: Frame) -> Value:
    if frame.end is None:
        raise MatlabError("'end' can only stand in the index of a variable.", "MATLAB:badEnd")
    return frame.end


def _misplaced_tilde(frame: Frame) -> Value:
    raise MatlabError("~ can only stand for an output, as in [~, k] = max(x).", "MATLAB:badTilde")


def _binary(operator: str, left: Evaluator, right: Evaluator) -> Evaluator:
    quick = ON_FLOATS.get(operator)
    if quick is None:
        return lambda frame: binary(operator, left(frame), right(frame))

    def run(frame: Frame) -> Value:
        first, second = left(frame), right(frame)
        if type(first) is float and type(second) is float:
            try:
                return quick(first, second)
            except (ArithmeticError, ValueError):
                pass
        return binary(operator, first, second)

    return run


def _with_number(operator: str, left: Evaluator, number: float) -> Evaluator:
    """`left operator 2`, which is common enough in loops to save a call."""
    quick = ON_FLOATS.get(operator)

    def run(frame: Frame) -> Value:
        first = left(frame)
        if type(first) is float and quick:
            try:
                return quick(first, number)
            except (ArithmeticError, ValueError):
                pass
        return binary(operator, first, number)

    return run


def _unary(operator: str, operand: Evaluator) -> Evaluator:
    def run(frame: Frame) -> Value:
        value = operand(frame)
        if type(value) is float and operator == "-":
            return -value
        if type(value) is bool and operator == "~":
            return not value
        return unary(operator, value)

    return run


def _short_circuit(settling: bool, left: Evaluator, right: Evaluator) -> Evaluator:
    def run(frame: Frame) -> Value:
        value = left(frame)
        if (value if type(value) is bool else scalar_truth(value)) is settling:
            return settling
        value = right(frame)
        return value if type(value) is bool else scalar_truth(value)

    return run
