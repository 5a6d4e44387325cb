"""What a prompt wants to know about code, without running any."""

import re
import textwrap
from pathlib import Path

from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.text import read_text
from pynmrlab.matlab.errors import MatlabError, ParseError
from pynmrlab.matlab.evaluation.frames import Frame
from pynmrlab.matlab.evaluation.references import access, materialized, only
from pynmrlab.matlab.host import Lazy
from pynmrlab.matlab.indexing import folded
from pynmrlab.matlab.operators import binary
from pynmrlab.matlab.syntax import nodes
from pynmrlab.matlab.syntax.parser import parse, parse_expression
from pynmrlab.matlab.values import HostObject, Value, as_structs, is_struct, shape_of

_LEADING_COMMENT = re.compile(
    r"\s*(?:function\b(?:.*\.\.\..*\n)*.*\n\s*)?"
    r"(?:%\{[ \t]*\n(?P<block>(?s:.*?))\n[ \t]*%\}|(?P<lines>(?:[ \t]*%.*\n)+))"
)


def is_complete(source: str) -> bool:
    """False if more lines are needed. Code that no further line could mend is complete."""
    try:
        return all(function.closed for function in parse(source).functions)
    except ParseError as error:
        return not error.incomplete


def leading_comment(file: Path) -> str:
    """The first comment of a file, before or just after its `function` line."""
    match = _LEADING_COMMENT.match(read_text(file) + "\n")
    if not match:
        return ""
    comment = match["block"] or re.sub(r"(?m)^[ \t]*%+", "", match["lines"] or "")
    printable = "".join(c if c.isprintable() or c in "\n\t" else " " for c in comment)
    return textwrap.dedent(printable).strip()


def field_names(expression: str, frame: Frame) -> list[str]:
    """The fields of an expression made of variables and constants; none for any other."""
    try:
        value = materialized(_peek(parse_expression(expression), frame, None))
    except (NmrlabError, RecursionError):
        return []
    if isinstance(value, HostObject):
        return value.field_names()
    return list(as_structs(value).names) if is_struct(value) else []


def _peek(node: nodes.Expression, frame: Frame, end: float | None) -> Value:
    match node:
        case nodes.Constant(value):
            return value
        case nodes.Marker("end") if end is not None:
            return end
        case nodes.Name(name) if frame.lookup(name) is not None:
            return frame.lookup(name)
        case nodes.Binary("+" | "-" as operator, left, right):
            return binary(operator, *(materialized(_peek(n, frame, end)) for n in (left, right)))
        case nodes.Reference(base, steps):
            value = _peek(base, frame, end)
            for kind, arguments in steps:
                shape = value.shape() if isinstance(value, Lazy) else shape_of(value)
                subscripts = [
                    materialized(_peek(argument, frame, float(length)))
                    for argument, length in zip(
                        arguments, folded(shape, len(arguments)), strict=False
                    )
                ]
                if kind == "." and not isinstance(subscripts[0], str):
                    break
                value = only(access(value, (kind, subscripts[0] if kind == "." else subscripts)))
            else:
                return value
    raise MatlabError("Only running it would tell.")
