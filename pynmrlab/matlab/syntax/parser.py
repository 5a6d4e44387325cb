"""Statements, blocks and function definitions."""

from pynmrlab.matlab.errors import ParseError
from pynmrlab.matlab.syntax import nodes
from pynmrlab.matlab.syntax.expressions import ExpressionParser
from pynmrlab.matlab.syntax.lexer import Token
from pynmrlab.matlab.syntax.nodes import Block, Expression, Statement

_SEPARATORS = (",", ";", "\n")
_BLOCK_ENDS = ("end", "else", "elseif", "case", "otherwise", "catch", "function", "eof")


def parse(source: str) -> nodes.Program:
    """The tree of a script or a function file."""
    return _Parser(_plain(source)).program()


def parse_expression(source: str) -> Expression:
    """The tree of one expression, which `;` or a comment may follow."""
    parser = _Parser(_plain(source))
    expression = parser.expression()
    parser.skip_separators()
    if parser.token.kind != "eof":
        raise parser.unexpected("the end of the expression")
    return expression


def _plain(source: str) -> str:
    # Editors of the DOS era closed a file with Ctrl-Z.
    text = source.removeprefix("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")


class _Parser(ExpressionParser):
    def program(self) -> nodes.Program:
        body = self._block()
        functions: list[nodes.Function] = []
        while self.token.kind == "function":
            functions.append(self._function())
            if functions[-1].closed:
                body += self._block()
        unclosed = [function for function in functions[:-1] if not function.closed]
        if unclosed and functions[-1].closed:
            raise ParseError(
                f"The function {unclosed[0].name} has no 'end' before the next one starts. Nested "
                "functions are not supported: make it a subfunction, and pass its variables.",
                unclosed[0].line,
            )
        if self.token.kind != "eof":
            raise ParseError(f"This '{self.token.text}' belongs to no block.", self.token.line)
        return nodes.Program(body, tuple(functions))

    def skip_separators(self) -> None:
        while self.token.kind in _SEPARATORS:
            self.take()

    def _block(self) -> Block:
        self.descend()
        statements = []
        self.skip_separators()
        while self.token.kind not in _BLOCK_ENDS:
            statements.append(self._statement())
            self.skip_separators()
        self.depth -= 1
        return tuple(statements)

    def _close(self, opening: Token) -> None:
        if not self.accept("end"):
            raise ParseError(
                f"This '{opening.text}' has no 'end'."
                if self.token.kind in ("eof", "function")
                else f"Expected the 'end' of this '{opening.text}', but found "
                f"'{self.token.text}' in line {self.token.line}.",
                opening.line,
                incomplete=self.token.kind == "eof",
            )

    def _statement(self) -> Statement:
        match self.token.kind:
            case "if":
                return self._if()
            case "switch":
                return self._switch()
            case "for" | "parfor":
                return self._for()
            case "while":
                return self._while()
            case "try":
                return self._try()
            case "break" | "continue" | "return":
                return nodes.Jump(self.token.line, self.take().kind)
            case "global" | "persistent":
                return self._declaration()
            case "classdef":
                raise ParseError("classdef is not supported. Use a struct.", self.token.line)
        return self._command() or self._simple()

    def _shown(self) -> bool:
        """At a statement's end: whether its result is to be displayed."""
        if self.token.kind not in _SEPARATORS + _BLOCK_ENDS:
            raise self.unexpected("the end of the statement")
        return self.token.kind != ";"

    def _command(self) -> Statement | None:
        first = self.token
        words = self.lexer.command_words() if first.kind == "name" else None
        if words is None:
            return None
        text = self.lexer.source[first.start : self.lexer.position]
        self.take()
        return nodes.Command(first.line, first.text, tuple(words), text, self._shown())

    def _simple(self) -> Statement:
        line = self.token.line
        left = self.expression()
        if not self.accept("="):
            return nodes.Evaluate(line, left, self._shown())
        bracketed = isinstance(left, nodes.Brackets)
        return nodes.Assign(line, _targets(left, line), bracketed, self.expression(), self._shown())

    def _branch(self) -> nodes.Branch:
        return nodes.Branch(self.take().line, self.expression(), self._block())

    def _if(self) -> Statement:
        opening = self.token
        branches = [self._branch()]
        while self.token.kind == "elseif":
            branches.append(self._branch())
        otherwise = self._block() if self.accept("else") else ()
        self._close(opening)
        return nodes.If(opening.line, tuple(branches), otherwise)

    def _switch(self) -> Statement:
        opening = self.take()
        subject = self.expression()
        self.skip_separators()
        branches = []
        while self.token.kind == "case":
            branches.append(self._branch())
        otherwise = self._block() if self.accept("otherwise") else ()
        self._close(opening)
        return nodes.Switch(opening.line, subject, tuple(branches), otherwise)

    def _for(self) -> Statement:
        opening = self.take()
        enclosed = self.accept("(")
        name = self.expect("name").text
        self.expect("=")
        columns = self.expression()
        if enclosed:
            self.expect(")")
        body = self._block()
        self._close(opening)
        return nodes.For(opening.line, name, columns, body)

    def _while(self) -> Statement:
        opening = self.token
        loop = nodes.While(*self._branch())
        self._close(opening)
        return loop

    def _try(self) -> Statement:
        opening = self.take()
        body = self._block()
        name, handler = None, Block()
        if self.accept("catch"):
            named = self.token.kind == "name"
            handler = self._block()
            # Only a lone name directly after `catch` receives the error.
            first = handler[0] if named else None
            if isinstance(first, nodes.Evaluate) and isinstance(first.expression, nodes.Name):
                name, handler = first.expression.name, handler[1:]
        self._close(opening)
        return nodes.Try(opening.line, body, name, handler)

    def _declaration(self) -> Statement:
        keyword = self.take()
        names = [self.expect("name").text]
        while self.token.kind == "name":
            names.append(self.take().text)
        self._shown()
        return nodes.Declare(keyword.line, keyword.kind, tuple(names))

    def _function(self) -> nodes.Function:
        line = self.take().line
        outputs: list[str] = []
        if self.accept("["):
            while not self.accept("]"):
                outputs.append(self.expect("name").text)
                self.accept(",")
            self.expect("=")
        name = self.expect("name").text
        if not outputs and self.accept("="):
            outputs, name = [name], self.expect("name").text
        parameters = self.parameters() if self.token.kind == "(" else ()
        self.skip_separators()
        rest_of_line = self.lexer.source[self.lexer.position :].partition("\n")[0]
        if self.token.text == "arguments" and "=" not in rest_of_line:
            raise ParseError("An arguments block is not supported. Use nargin.", self.token.line)
        body = self._block()
        return nodes.Function(line, name, parameters, tuple(outputs), body, self.accept("end"))


def _targets(left: Expression, line: int) -> tuple[Expression, ...]:
    listed = isinstance(left, nodes.Brackets) and not left.is_cell and len(left.rows) == 1
    targets: list[Expression] = []
    for target in left.rows[0] if listed and isinstance(left, nodes.Brackets) else (left,):
        # `[~ k] = ...` reads as a negation until the = is seen.
        while listed and isinstance(target, nodes.Unary) and target.operator == "~":
            targets.append(nodes.Marker("~"))
            target = target.operand
        base = target.base if isinstance(target, nodes.Reference) else target
        if not isinstance(base, nodes.Name) and not isinstance(target, nodes.Marker):
            raise ParseError("The left of = must be a variable. To compare, use ==.", line)
        targets.append(target)
    return tuple(targets)
