"""Statements as closures. Each gives None, or the keyword of a jump that is under way."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

import numpy as np

from pynmrlab.matlab.arguments import text
from pynmrlab.matlab.assignment import DELETION, store
from pynmrlab.matlab.errors import MatlabError, UnsupportedError, as_matlab_error
from pynmrlab.matlab.evaluation.calls import UndefinedError, call_by_name
from pynmrlab.matlab.evaluation.expressions import ExpressionCompiler
from pynmrlab.matlab.evaluation.frames import Evaluator, Frame, Unit
from pynmrlab.matlab.evaluation.inlining import is_plain_call
from pynmrlab.matlab.evaluation.targets import Target, write
from pynmrlab.matlab.exceptions import ExceptionObject
from pynmrlab.matlab.indexing import folded, index
from pynmrlab.matlab.operators import binary, is_true
from pynmrlab.matlab.syntax import nodes
from pynmrlab.matlab.syntax.parser import parse_expression
from pynmrlab.matlab.values import EMPTY, Value, count_of, is_cell, is_text, shape_of, summary

Runner: TypeAlias = Callable[[Frame], str | None]


class Compiler(ExpressionCompiler):
    def block(self, block: nodes.Block) -> Runner:
        statements = [(statement.line, self._statement(statement)) for statement in block]
        unit = self.unit
        if len(statements) == 1:
            return _located(unit, *statements[0])

        def run(frame: Frame) -> str | None:
            for line, statement in statements:
                try:
                    if jump := statement(frame):
                        return jump
                except Exception as error:
                    raise unit.located(error, frame, line) from None
            return None

        return run

    def _statement(self, node: nodes.Statement) -> Runner:
        match node:
            case nodes.Assign(bracketed=True):
                return self._assign_several(node)
            case nodes.Assign():
                return self._assign(node)
            case nodes.Evaluate():
                return self._evaluate(node)
            case nodes.Command():
                return self._command(node)
            case nodes.If():
                return self._if(node)
            case nodes.Switch():
                return self._switch(node)
            case nodes.For():
                return self._loop(self._for(node))
            case nodes.While():
                return self._loop(self._while(node))
            case nodes.Try():
                return self._try(node)
            case nodes.Declare():
                return self._declare(node)
        return lambda frame: node.keyword

    def _target(self, node: nodes.Expression) -> Target | None:
        if isinstance(node, nodes.Reference) and isinstance(node.base, nodes.Name):
            return Target(node.base.name, self.steps(node))
        return Target(node.name, []) if isinstance(node, nodes.Name) else None

    def _assign(self, node: nodes.Assign) -> Runner:
        left, interpreter = node.targets[0], self.unit.interpreter
        is_deletion = isinstance(left, nodes.Reference) and _is_deletion(left, node.value)
        right = nodes.Constant(DELETION) if is_deletion else node.value
        if not (node.shown or nodes.may_be_list(right)):
            match left:
                case nodes.Name(name) if name not in interpreter.host.variables:
                    return self.inliner().assignment(name, right)
                case nodes.Reference(nodes.Name(name), (step,)) if (
                    name not in interpreter.host.variables and is_plain_call(left)
                ):
                    return self.inliner().element_assignment(name, step.arguments, right, store)
        target, evaluate = self._target(left), self.first(right)
        assert target

        def run(frame: Frame) -> None:
            value = evaluate(frame)
            write(frame, target.name, target.path(frame), value)
            if node.shown:
                interpreter.show_variable(target.name)

        return run

    def _assign_several(self, node: nodes.Assign) -> Runner:
        targets, outputs = [self._target(target) for target in node.targets], self.many(node.value)

        def run(frame: Frame) -> None:
            places = [
                (target, path)
                for target in targets
                for path in (target.paths(frame) if target else [[]])
            ]
            values = outputs(frame, len(places))
            if len(values) < len(places):
                raise MatlabError(
                    f"The left side needs {len(places)} values, but the right gave {len(values)}.",
                    "MATLAB:needMoreRhsOutputs",
                )
            first = targets[0]
            if values and not places and first and [s.kind for s in first.steps] == ["{"]:
                # `[varargout{1:nargout}] = f(...)` passes on a result that nobody asked for.
                places = [(first, [("{", [1.0])])]
            for (target, path), value in zip(places, values, strict=False):
                if target:
                    write(frame, target.name, path, value)
            for target in targets if node.shown else ():
                if target:
                    self.unit.interpreter.show_variable(target.name)

        return run

    def _evaluate(self, node: nodes.Evaluate) -> Runner:
        outputs, interpreter = self.many(node.expression), self.unit.interpreter
        name = node.expression.name if isinstance(node.expression, nodes.Name) else None

        def run(frame: Frame) -> None:
            if name and frame.lookup(name) is not None:
                if node.shown:
                    interpreter.show_variable(name)
            else:
                interpreter.answer(outputs, node.shown)

        return run

    def _command(self, node: nodes.Command) -> Runner:
        def outputs(frame: Frame, nargout: int) -> list[Value]:
            if frame.lookup(node.name) is not None:
                return self.many(parse_expression(node.text))(frame, nargout)
            return call_by_name(self.unit, node.name, list(node.words), nargout)

        return lambda frame: self.unit.interpreter.answer(outputs, node.shown)

    def _branches(
        self, branches: Sequence[tuple[int, Evaluator, Runner]], otherwise: nodes.Block
    ) -> Callable[..., str | None]:
        """The body of the first branch that is true, or that matches the subject if given."""
        unit, rest = self.unit, self.block(otherwise) if otherwise else None

        def run(frame: Frame, subject: Value = None) -> str | None:
            for line, test, body in branches:
                try:
                    taken = test(frame) if subject is None else _matches(subject, test(frame))
                except Exception as error:
                    raise unit.located(error, frame, line) from None
                if taken:
                    return body(frame)
            return rest(frame) if rest else None

        return run

    def _if(self, node: nodes.If) -> Runner:
        branches = [(b.line, self.condition(b.test), self.block(b.body)) for b in node.branches]
        return self._branches(branches, node.otherwise)

    def _switch(self, node: nodes.Switch) -> Runner:
        branches = [(b.line, self.one(b.test), self.block(b.body)) for b in node.branches]
        evaluate, choose = self.one(node.subject), self._branches(branches, node.otherwise)

        def run(frame: Frame) -> str | None:
            subject = evaluate(frame)
            if is_cell(subject) or not (is_text(subject) or count_of(subject) == 1):
                raise MatlabError(
                    f"switch needs a scalar or text, not {summary(subject)}.", "MATLAB:badSwitch"
                )
            return choose(frame, subject)

        return run

    def _loop(self, loop: Runner) -> Runner:
        interpreter = self.unit.interpreter

        def run(frame: Frame) -> str | None:
            outer = interpreter.loop
            interpreter.loop = outer or object()
            try:
                return loop(frame)
            finally:
                interpreter.loop = outer

        return run

    def _for(self, node: nodes.For) -> Runner:
        name, unit = node.name, self.unit
        evaluate = self.range_or_value(node.columns, may_be_endless=True)
        # A lone statement runs without a block around it, which saves a call each time round.
        is_lone = len(node.body) == 1
        line = node.body[0].line if is_lone else node.line
        body = self._statement(node.body[0]) if is_lone else self.block(node.body)

        def run(frame: Frame) -> str | None:
            variables, column = frame.linked.get(name, frame.variables), None
            for column in _columns(evaluate(frame)):
                variables[name] = column
                try:
                    jump = body(frame)
                except Exception as error:
                    raise unit.located(error, frame, line) from None
                if jump and jump != "continue":
                    return None if jump == "break" else jump
            if column is None:
                variables[name] = EMPTY
            return None

        return run

    def _while(self, node: nodes.While) -> Runner:
        test, body = self.condition(node.test), self.block(node.body)

        def run(frame: Frame) -> str | None:
            while test(frame):
                if (jump := body(frame)) and jump != "continue":
                    return None if jump == "break" else jump
            return None

        return run

    def _try(self, node: nodes.Try) -> Runner:
        body, handler = self.block(node.body), self.block(node.handler)
        interpreter = self.unit.interpreter

        def run(frame: Frame) -> str | None:
            try:
                return body(frame)
            except Exception as error:
                caught = catch(error, frame)
            if node.name:
                interpreter.set_variable(node.name, caught)
            return handler(frame)

        return run

    def _declare(self, node: nodes.Declare) -> Runner:
        interpreter = self.unit.interpreter
        names = [name for name in node.names if name not in interpreter.host.variables]

        def run(frame: Frame) -> None:
            is_global = node.keyword == "global"
            if not is_global and not frame.unit.function_name:
                raise MatlabError("persistent can only stand in a function.", "MATLAB:persistent")
            shared = interpreter.globals if is_global else frame.unit.persistent
            for name in names:
                shared.setdefault(name, frame.variables.pop(name, EMPTY))
                frame.linked[name] = shared

        return run


def catch(error: Exception, frame: Frame) -> ExceptionObject:
    """Take an error as `catch` does, unless MATLAB would not have had it."""
    failure, interpreter = as_matlab_error(error), frame.unit.interpreter
    if isinstance(failure, UnsupportedError):
        raise failure
    if isinstance(failure, UndefinedError) and failure.was_called:
        # It may be one of MATLAB's that we lack, and then the script is now on the wrong branch.
        interpreter.warn(f"A try block was left early: {failure}", "pynmrlab:caughtUndefined")
    interpreter.last_error = ExceptionObject(failure.identifier, failure.message, failure.places)
    return interpreter.last_error


def _located(unit: Unit, line: int, statement: Runner) -> Runner:
    def run(frame: Frame) -> str | None:
        try:
            return statement(frame)
        except Exception as error:
            raise unit.located(error, frame, line) from None

    return run


def _is_deletion(left: nodes.Reference, node: nodes.Expression) -> bool:
    if left.steps[-1].kind != "(":
        return False
    if isinstance(node, nodes.Brackets):
        return not node.rows and not node.is_cell
    return isinstance(node, nodes.Constant) and isinstance(node.value, str) and not node.value


def _columns(value: Value) -> Iterable[Value]:
    if type(value) is range:
        return map(float, value)
    rows, count = folded(shape_of(value), 2)
    if rows == 1 and type(value) is np.ndarray and value.dtype.char in "d?":
        return list(value.ravel(order="F").tolist())
    return (index(value, [":", float(column)]) for column in range(1, count + 1))


def _matches(subject: Value, case: Value) -> bool:
    if is_cell(case):
        return any(_matches(subject, item) for item in case.flat)
    if is_text(subject) or is_text(case):
        return is_text(subject) and is_text(case) and text(subject) == text(case)
    return count_of(case) == 1 and is_true(binary("==", subject, case))
