"""`name(...)`, `name{...}` and `name.field`, where the name is a variable or a function."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from pynmrlab.matlab.arguments import text
from pynmrlab.matlab.assignment import Access
from pynmrlab.matlab.errors import MatlabError
from pynmrlab.matlab.evaluation.calls import call_by_name
from pynmrlab.matlab.evaluation.frames import Evaluator, Frame, ListEvaluator, Unit
from pynmrlab.matlab.host import Lazy
from pynmrlab.matlab.indexing import contents, fields, folded, index
from pynmrlab.matlab.ranges import range_value
from pynmrlab.matlab.values import FunctionHandle, HostObject, Keyed, Shape, Value, shape_of


def collector(parts: Sequence[Any], lists: Sequence[bool]) -> Callable[[Frame], list[Value]]:
    """Code for all the values of several expressions. `lists` marks the `ListEvaluator`s."""
    if any(lists):
        marked = list(zip(parts, lists, strict=True))

        def run(frame: Frame) -> list[Value]:
            values: list[Value] = []
            for part, is_list in marked:
                values += part(frame, 1) if is_list else [part(frame)]
            return values

        return run
    if len(parts) == 1:
        (only_part,) = parts
        return lambda frame: [only_part(frame)]
    if len(parts) == 2:
        first, second = parts
        return lambda frame: [first(frame), second(frame)]
    return lambda frame: [part(frame) for part in parts]


class Subscripts:
    """What stands between brackets: the subscripts of a variable, or a function's arguments."""

    def __init__(
        self,
        parts: Sequence[Any],
        lists: Sequence[bool],
        ends: Sequence[bool],
        has_range: bool,
        names: Sequence[str],
    ) -> None:
        self.names = names
        self.has_end = any(ends)
        self.plain = collector(parts, lists)
        self.arguments = self._without_ranges if has_range else self.plain
        self._each = [collector([part], [flag]) for part, flag in zip(parts, lists, strict=True)]
        self._ends = ends

    def _without_ranges(self, frame: Frame) -> list[Value]:
        return [range_value(item) if type(item) is range else item for item in self.plain(frame)]

    def within(self, frame: Frame, shape: Shape) -> list[Value]:
        """The subscripts of a value of this shape, which gives `end` its meaning."""
        # Lists change the positions, so whatever has no `end` goes first.
        groups = [
            [None] if has_end else part(frame)
            for part, has_end in zip(self._each, self._ends, strict=True)
        ]
        lengths = folded(shape, sum(map(len, groups)))
        outer = frame.end
        subscripts: list[Value] = []
        try:
            for part, has_end, group in zip(self._each, self._ends, groups, strict=True):
                if has_end:
                    frame.end = float(lengths[min(len(subscripts), len(lengths) - 1)])
                subscripts += part(frame) if has_end else group
        finally:
            frame.end = outer
        return subscripts

    def of(self, frame: Frame, value: Value) -> list[Value]:
        if not self.has_end:
            return self.plain(frame)
        return self.within(frame, value.shape() if isinstance(value, Lazy) else shape_of(value))


class Step(NamedTuple):
    """`code` is the `Subscripts` of ( and {, or for a field what gives its name."""

    kind: str
    code: Any


def field_name(evaluate: Evaluator) -> Callable[[Frame], str]:
    def run(frame: Frame) -> str:
        name = evaluate(frame)
        return name if type(name) is str else text(name, "A dynamic field's name")

    return run


def materialized(value: Value) -> Value:
    return value.value() if isinstance(value, Lazy) else value


def only(values: list[Value], first_will_do: bool = False) -> Value:
    """The one value of a list."""
    if len(values) == 1 or (values and first_will_do):
        return values[0]
    raise MatlabError(
        f"Expected one value, but the expression gave {len(values)}."
        + (" Gather them with [ ] or { }." if values else ""),
        "MATLAB:index:expected_one_output" if values else "MATLAB:needMoreRhsOutputs",
    )


def access(value: Value, step: Access) -> list[Value]:
    """One step into a value. What comes out may be `Lazy`."""
    if isinstance(value, Lazy):
        part = value.part(step)
        if part is not None:
            return [part]
        value = value.value()
    kind, argument = step
    if kind == ".":
        return fields(value, argument)
    if kind == "{":
        return contents(value, argument)
    return [value.item(argument) if isinstance(value, Keyed) else index(value, argument)]


def _follow(frame: Frame, values: list[Value], steps: Sequence[Step], nargout: int) -> list[Value]:
    for place, (kind, code) in enumerate(steps, 1):
        value = values[0] if len(values) == 1 else only(values)
        wanted = nargout if place == len(steps) else 1
        if kind == ".":
            name = code(frame)
            if type(value) is dict and name in value:
                values = [value[name]]
            elif isinstance(value, HostObject) and (method := value.method(name)):
                if place < len(steps) and steps[place].kind == "(":
                    values = [FunctionHandle(name, method)]
                else:
                    values = method([], wanted)
            else:
                values = access(value, (kind, name))
        elif kind == "(" and type(value) is FunctionHandle:
            values = value.call(code.arguments(frame), wanted)
        else:
            values = access(value, (kind, code.of(frame, value)))
    return [values[0].value()] if values and isinstance(values[0], Lazy) else values


def chain(unit: Unit, base: str | Evaluator, steps: Sequence[Step]) -> ListEvaluator:
    """Code for any reference, or for a bare name."""
    if not isinstance(base, str):
        return lambda frame, nargout: _follow(frame, [base(frame)], steps, nargout)
    has_arguments = bool(steps) and steps[0].kind == "("
    after_call = steps[1:] if has_arguments else steps
    calling = base, steps[0].code.names if has_arguments else ()

    def run(frame: Frame, nargout: int) -> list[Value]:
        value = frame.lookup(base)
        if value is not None:
            return _follow(frame, [value], steps, nargout)
        if steps and steps[0].kind == "." and not unit.find(base):
            return _qualified(unit, frame, base, steps, nargout)
        arguments = steps[0].code.arguments(frame) if has_arguments else []
        frame.calling = calling
        if not after_call:
            return call_by_name(unit, base, arguments, nargout)
        return _follow(frame, call_by_name(unit, base, arguments, 1), after_call, nargout)

    return run


def _qualified(
    unit: Unit, frame: Frame, base: str, steps: Sequence[Step], nargout: int
) -> list[Value]:
    """A function with a dot in its name, such as `containers.Map`."""
    name = f"{base}.{steps[0].code(frame)}"
    return (
        chain(unit, name, steps[1:])(frame, nargout)
        if unit.find(name)
        else (call_by_name(unit, base, [], nargout))
    )


def variable_or_call(unit: Unit, name: str) -> Evaluator:
    """Code for the one value of a bare name."""

    def run(frame: Frame) -> Value:
        value = frame.variables.get(name)
        if value is not None:
            return value
        value = frame.lookup(name)
        return only(call_by_name(unit, name, [], 1)) if value is None else materialized(value)

    return run


def applied(
    unit: Unit, name: str, argument_names: Sequence[str]
) -> Callable[[Frame, list[Value]], Value]:
    """Code for the one value of `name(...)`, given the values between the brackets."""
    calling, is_hosted = (name, argument_names), name in unit.interpreter.host.variables

    def run(frame: Frame, arguments: list[Value]) -> Value:
        if name in frame.variables or name in frame.linked or is_hosted:
            value = frame.lookup(name)
            if type(value) is FunctionHandle:
                return only(value.call(arguments, 1))
            if value is not None:
                return materialized(access(value, ("(", arguments))[0])
        frame.calling = calling
        values = call_by_name(unit, name, arguments, 1)
        return values[0] if values else only(values)

    return run
