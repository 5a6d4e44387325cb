"""The syntax tree."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from pynmrlab.matlab.values import Value


class Constant(NamedTuple):
    value: Value


class Name(NamedTuple):
    name: str


class Marker(NamedTuple):
    """`end` in a subscript, or `~` in place of an output."""

    symbol: str


class Unary(NamedTuple):
    """A prefix operator, or a transpose."""

    operator: str
    operand: Expression


class Binary(NamedTuple):
    operator: str
    left: Expression
    right: Expression


class Range(NamedTuple):
    start: Expression
    step: Expression
    stop: Expression


class Brackets(NamedTuple):
    rows: tuple[tuple[Expression, ...], ...]
    is_cell: bool


class Step(NamedTuple):
    """`(...)`, `{...}`, or `.` with the field's name as its one argument."""

    kind: str
    arguments: tuple[Expression, ...]


class Reference(NamedTuple):
    """A call or an indexing: which of the two is known only when it runs."""

    base: Expression
    steps: tuple[Step, ...]


class Handle(NamedTuple):
    name: str


class Lambda(NamedTuple):
    parameters: tuple[str, ...]
    body: Expression
    text: str


Expression: TypeAlias = (
    Constant | Name | Marker | Unary | Binary | Range | Brackets | Reference | Handle | Lambda
)


def may_be_list(node: Expression) -> bool:
    """Whether it may give a comma-separated list."""
    return isinstance(node, Reference) and any(step.kind != "(" for step in node.steps)


def leaves(node: Expression) -> Iterator[Name | Marker]:
    """Every name, `end` and `~` in an expression."""
    waiting: list[object] = [node]
    while waiting:
        part = waiting.pop()
        if isinstance(part, Name | Marker):
            yield part
        elif isinstance(part, tuple) and not isinstance(part, Constant):
            waiting.extend(part)


def has_end(node: Expression) -> bool:
    return Marker("end") in leaves(node)


def argument_names(step: Step) -> list[str]:
    """For each argument its name, or '' if it is more than a name."""
    return [item.name if isinstance(item, Name) else "" for item in step.arguments]


class Evaluate(NamedTuple):
    line: int
    expression: Expression
    shown: bool


class Command(NamedTuple):
    """`name word word`. If the name proves to be a variable, `text` is an expression instead."""

    line: int
    name: str
    words: tuple[str, ...]
    text: str
    shown: bool


class Assign(NamedTuple):
    line: int
    targets: tuple[Expression, ...]
    bracketed: bool
    value: Expression
    shown: bool


class Branch(NamedTuple):
    line: int
    test: Expression
    body: Block


class If(NamedTuple):
    line: int
    branches: tuple[Branch, ...]
    otherwise: Block


class Switch(NamedTuple):
    line: int
    subject: Expression
    branches: tuple[Branch, ...]
    otherwise: Block


class For(NamedTuple):
    line: int
    name: str
    columns: Expression
    body: Block


class While(NamedTuple):
    line: int
    test: Expression
    body: Block


class Try(NamedTuple):
    line: int
    body: Block
    name: str | None
    handler: Block


class Jump(NamedTuple):
    """`break`, `continue` or `return`."""

    line: int
    keyword: str


class Declare(NamedTuple):
    """`global` or `persistent`."""

    line: int
    keyword: str
    names: tuple[str, ...]


Statement: TypeAlias = (
    Evaluate | Command | Assign | If | Switch | For | While | Try | Jump | Declare
)
Block: TypeAlias = tuple[Statement, ...]


class Function(NamedTuple):
    line: int
    name: str
    parameters: tuple[str, ...]
    outputs: tuple[str, ...]
    body: Block
    closed: bool


class Program(NamedTuple):
    body: Block
    functions: tuple[Function, ...]
