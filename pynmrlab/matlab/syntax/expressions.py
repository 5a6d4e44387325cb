"""Expressions, by precedence climbing."""

from collections.abc import Callable

import numpy as np

from pynmrlab.matlab.errors import ParseError
from pynmrlab.matlab.syntax import nodes
from pynmrlab.matlab.syntax.lexer import Lexer, Token, unquoted
from pynmrlab.matlab.syntax.nodes import Expression
from pynmrlab.matlab.values import Value, make_string, normalize

DEEPEST_NESTING = 80

_LEVELS = ("||", "&&", "|", "&", "< <= > >= == ~=", ":", "+ -", "* / \\ .* ./ .\\")
_PRECEDENCE = {symbol: level for level, row in enumerate(_LEVELS) for symbol in row.split()}
_PREFIXES = ("-", "+", "~")
_ONE = nodes.Constant(1.0)


class ExpressionParser:
    def __init__(self, source: str) -> None:
        self.lexer = Lexer(source)
        self.token = self.lexer.next()
        self.depth = 0
        self._subscripts = 0
        self._taken: list[str] = []

    def take(self) -> Token:
        token = self.token
        self._taken.append(token.text)
        self.token = self.lexer.next()
        return token

    def accept(self, kind: str) -> bool:
        found = self.token.kind == kind
        if found:
            self.take()
        return found

    def expect(self, kind: str) -> Token:
        if self.token.kind != kind:
            raise self.unexpected("a name" if kind == "name" else f"'{kind}'")
        return self.take()

    def unexpected(self, wanted: str) -> ParseError:
        ended = self.token.kind in ("eof", "\n")
        found = "the end of the line" if ended else f"'{self.token.text[:40]}'"
        return ParseError(f"Syntax error: expected {wanted}, but found {found}.", self.token.line)

    def descend(self) -> None:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise ParseError(
                f"The code is nested more than {DEEPEST_NESTING} deep. Split it up.",
                self.token.line,
            )

    def expression(self, lowest: int = 0) -> Expression:
        self.descend()
        left = self._prefixed(self._power)
        while (level := _PRECEDENCE.get(self.token.kind, -1)) >= lowest:
            operator = self.take().kind
            right = self.expression(level + 1)
            if operator != ":":
                left = nodes.Binary(operator, left, right)
            elif self.accept(":"):
                left = nodes.Range(left, right, self.expression(level + 1))
            else:
                left = nodes.Range(left, _ONE, right)
        self.depth -= 1
        return left

    def _prefixed(self, operand: Callable[[], Expression]) -> Expression:
        if self.token.kind not in _PREFIXES:
            return operand()
        operator = self.take().kind
        if operator == "~" and self.token.kind in (",", "]"):
            return nodes.Marker("~")
        self.descend()
        inner = self._prefixed(operand)
        self.depth -= 1
        return nodes.Unary(operator, inner)

    def _power(self) -> Expression:
        """Powers and transposes share one level, and go from left to right."""
        left = self._reference()
        while self.token.kind in ("^", ".^", "'", ".'"):
            operator = self.take().kind
            if "^" in operator:
                left = nodes.Binary(operator, left, self._prefixed(self._reference))
            else:
                left = nodes.Unary(operator, left)
        return left

    def _reference(self) -> Expression:
        base = self._primary()
        steps = []
        while self.token.kind in ("(", "{", "."):
            kind = self.take().kind
            if kind != ".":
                steps.append(nodes.Step(kind, self._arguments(")" if kind == "(" else "}")))
            elif self.token.kind == "(":
                steps.append(nodes.Step(".", (self._primary(),)))
            else:
                steps.append(nodes.Step(".", (nodes.Constant(self.expect("name").text),)))
        return nodes.Reference(base, tuple(steps)) if steps else base

    def _arguments(self, closing: str) -> tuple[Expression, ...]:
        arguments: list[Expression] = []
        self._subscripts += 1
        while self.token.kind != closing:
            if arguments and not self.accept(","):
                raise self.unexpected(f"',' or '{closing}'")
            arguments.append(nodes.Constant(":") if self.accept(":") else self.expression())
        self._subscripts -= 1
        self.take()
        return tuple(arguments)

    def _primary(self) -> Expression:
        kind = self.token.kind
        if kind == "name":
            return nodes.Name(self.take().text)
        if kind == "number":
            return nodes.Constant(_number(self.take()))
        if kind in ("char", "string"):
            text = unquoted(self.take().text)
            return nodes.Constant(text if kind == "char" else make_string(text))
        if kind in ("[", "{"):
            return self._brackets()
        if kind == "@":
            return self._handle()
        if kind == "end" and self._subscripts:
            return nodes.Marker(self.take().text)
        if not self.accept("("):
            raise self.unexpected("a value")
        inner = self.expression()
        self.expect(")")
        return inner

    def _brackets(self) -> Expression:
        opening = self.take()
        closing = "]" if opening.kind == "[" else "}"
        rows: list[list[Expression]] = [[]]
        while not self.accept(closing):
            if self.token.kind == "eof":
                raise ParseError(
                    f"The {opening.kind} has no closing {closing}.", opening.line, incomplete=True
                )
            if self.accept(";"):
                rows.append([])
            elif not self.accept(","):
                rows[-1].append(self.expression())
                if self.token.kind not in (",", ";", "eof", closing):
                    raise self.unexpected(f"'{closing}'")
        return nodes.Brackets(tuple(tuple(row) for row in rows if row), closing == "}")

    def _handle(self) -> Expression:
        first = len(self._taken)
        self.take()
        if self.token.kind != "(":
            return nodes.Handle(self.expect("name").text)
        parameters = self.parameters()
        subscripts, self._subscripts = self._subscripts, 0
        body = self.expression()
        self._subscripts = subscripts
        return nodes.Lambda(parameters, body, "".join(self._taken[first:]))

    def parameters(self) -> tuple[str, ...]:
        self.expect("(")
        names: list[str] = []
        while self.token.kind != ")":
            if names and not self.accept(","):
                raise self.unexpected("',' or ')'")
            names.append("~" if self.accept("~") else self.expect("name").text)
        # What follows starts afresh: a quote there opens text.
        self.lexer.after_value = False
        self.take()
        return tuple(names)


def _number(token: Token) -> Value:
    text = token.text.lower()
    if text.startswith(("0x", "0b")):
        whole = int(text, 0)
        if whole >= 2**64:
            raise ParseError(f"{token.text[:40]} does not fit in 64 bits.", token.line)
        return np.array([[whole]], np.min_scalar_type(whole))
    number = float(text.rstrip("ij").replace("d", "e"))
    return normalize(complex(0, number)) if text[-1] in "ij" else number
