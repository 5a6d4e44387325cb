"""Expressions as closures that take a frame and give a value."""

from collections.abc import Callable, Sequence
from typing import TypeGuard

from pynmrlab.matlab.concatenation import concatenate
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.evaluation import references
from pynmrlab.matlab.evaluation.calls import AnonymousFunction, named_handle
from pynmrlab.matlab.evaluation.frames import Evaluator, Frame, ListEvaluator, Unit
from pynmrlab.matlab.evaluation.inlining import Inliner
from pynmrlab.matlab.evaluation.references import Subscripts, materialized
from pynmrlab.matlab.limits import check_nesting
from pynmrlab.matlab.operators import binary, is_true, scalar_truth
from pynmrlab.matlab.ranges import colon, endless_range, whole_range
from pynmrlab.matlab.syntax import nodes
from pynmrlab.matlab.syntax.nodes import Expression
from pynmrlab.matlab.values import FunctionHandle, Value, count_of, make_cell


class ExpressionCompiler:
    def __init__(self, unit: Unit) -> None:
        self.unit = unit

    def inliner(self) -> Inliner:
        return Inliner(self.unit, self._not_inlined)

    def one(self, node: Expression) -> Evaluator:
        """Code for exactly one value."""
        if isinstance(node, nodes.Constant):
            return lambda frame: node.value
        if isinstance(node, nodes.Name):
            return references.variable_or_call(self.unit, node.name)
        return self.inliner().value(node)

    def _not_inlined(self, node: Expression) -> Evaluator:
        match node:
            case nodes.Reference():
                outputs = self.many(node)
                return lambda frame: references.only(outputs(frame, 1))
            case nodes.Binary(operator, left, right):
                return _short_circuit(operator == "||", self.one(left), self.one(right))
            case nodes.Range():
                start, step, stop = map(self.one, node)
                return lambda frame: colon(start(frame), step(frame), stop(frame))
            case nodes.Brackets():
                return self._brackets(node)
            case nodes.Handle(name):
                return lambda frame: named_handle(self.unit, name)
            case nodes.Lambda():
                return self._lambda(node)
        return _end if nodes.has_end(node) else _misplaced_tilde

    def first(self, node: Expression) -> Evaluator:
        """Code for the right side of `x = ...`, which takes the first value of a list."""
        if not nodes.may_be_list(node):
            return self.one(node)
        outputs = self.many(node)
        return lambda frame: references.only(outputs(frame, 1), first_will_do=True)

    def many(self, node: Expression) -> ListEvaluator:
        """Code for a call's outputs or a comma-separated list, given nargout."""
        if isinstance(node, nodes.Name):
            return references.chain(self.unit, node.name, [])
        if isinstance(node, nodes.Reference):
            base = node.base.name if isinstance(node.base, nodes.Name) else self.one(node.base)
            return references.chain(self.unit, base, self.steps(node))
        evaluate = self.one(node)
        return lambda frame, nargout: [evaluate(frame)]

    def range_or_value(self, node: Expression, *, may_be_endless: bool = False) -> Evaluator:
        """Like `one`, but a range of whole numbers stays Python's `range`."""
        if not isinstance(node, nodes.Range):
            return self.one(node)
        start, step, stop = map(self.one, node)

        def run(frame: Frame) -> Value:
            limits = start(frame), step(frame), stop(frame)
            numbers = whole_range(*limits)
            if numbers is None and may_be_endless:
                numbers = endless_range(*limits)
            return colon(*limits) if numbers is None else numbers

        return run

    def condition(self, node: Expression) -> Callable[[Frame], bool]:
        """Code for the test of `if` and `while`."""
        if not _is_elementwise_logic(node):
            return self.inliner().condition(node)
        evaluate = self._lazy_logic(node)
        return lambda frame: is_true(evaluate(frame))

    def _lazy_logic(self, node: Expression) -> Evaluator:
        """In a test, MATLAB's | and & stop at a scalar that settles it. Old scripts rely on it."""
        if not _is_elementwise_logic(node):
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
            self.many(argument) if nodes.may_be_list(argument) else self.range_or_value(argument)
            for argument in step.arguments
        ]
        lists = [nodes.may_be_list(argument) for argument in step.arguments]
        ends = [nodes.has_end(argument) for argument in step.arguments]
        has_range = any(isinstance(argument, nodes.Range) for argument in step.arguments)
        return Subscripts(parts, lists, ends, has_range, nodes.argument_names(step))

    def _brackets(self, node: nodes.Brackets) -> Evaluator:
        rows = [
            references.collector(
                [self.many(item) if nodes.may_be_list(item) else self.one(item) for item in row],
                [nodes.may_be_list(item) for item in row],
            )
            for row in node.rows
        ]
        if not node.is_cell:
            return lambda frame: concatenate(0, [concatenate(1, row(frame)) for row in rows])
        if not rows:
            return lambda frame: make_cell([], (0, 0))
        return _cell_of(rows)

    def _lambda(self, node: nodes.Lambda) -> Evaluator:
        body = self.many(node.body)
        used = {leaf.name for leaf in nodes.leaves(node.body) if isinstance(leaf, nodes.Name)}
        free = used - set(node.parameters)

        def run(frame: Frame) -> Value:
            found = ((name, frame.lookup(name)) for name in free)
            captured = {name: materialized(value) for name, value in found if value is not None}
            function = AnonymousFunction(self.unit, node.parameters, body, captured)
            return FunctionHandle(node.text, function.call, function.inputs)

        return run


def _cell_of(rows: Sequence[Callable[[Frame], list[Value]]]) -> Evaluator:
    def run(frame: Frame) -> Value:
        cell = concatenate(0, [make_cell(row(frame)) for row in rows])
        check_nesting(cell)
        return cell

    return run


def _is_elementwise_logic(node: Expression) -> TypeGuard[nodes.Binary]:
    return isinstance(node, nodes.Binary) and node.operator in ("|", "&")


def _end(frame: Frame) -> Value:
    if frame.end is None:
        raise MatlabError("'end' can only stand in the index of a variable.", "MATLAB:badEnd")
    return frame.end


def _misplaced_tilde(frame: Frame) -> Value:
    raise MatlabError("~ can only stand for an output, as in [~, k] = max(x).", "MATLAB:badTilde")


def _short_circuit(settling: bool, left: Evaluator, right: Evaluator) -> Evaluator:
    def run(frame: Frame) -> Value:
        value = left(frame)
        if (value if type(value) is bool else scalar_truth(value)) is settling:
            return settling
        value = right(frame)
        return value if type(value) is bool else scalar_truth(value)

    return run
