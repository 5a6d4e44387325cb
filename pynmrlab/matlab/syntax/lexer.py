"""Tokens, one at a time. What white space and `'` mean depends on the brackets around them."""

import re
from typing import NamedTuple

from pynmrlab.matlab.errors import ParseError
from pynmrlab.matlab.syntax.keywords import KEYWORDS

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")

_SPACE = re.compile(r"(?:[ \t\f\v\xa0]|\.\.\.[^\n]*\n?)*")
_NUMBER = re.compile(
    r"0[xX][0-9a-fA-F]+|0[bB][01]+"
    r"|(?:[0-9]+(?:\.(?![*/\\^']|\.\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?[ijIJ]?"
)
_OPERATOR = re.compile(r"\.[*/\\^']|[=~<>]=|&&|\|\||[-+*/\\^<>=&|~:,;@.()\[\]{}'\n]")
_QUOTED = {"'": re.compile(r"'(?:[^'\n]|'')*+'"), '"': re.compile(r'"(?:[^"\n]|"")*+"')}
_STARTS_ELEMENT = re.compile(r"""[\w'"(\[{@]|~(?!=)|\.[0-9]|[-+](?![ \t])""")
_BLOCK_MARK = re.compile(r"^[ \t]*%([{}])[ \t]*$", re.MULTILINE)
_COMMENT_LINE = re.compile(r"[ \t]*%[^\n]*\n")
# After a name and a space: what shows that this is no command.
_NOT_WORDS = re.compile(
    r"[\n,;%(]|\Z|=(?!=)|(?:\.[*/\\^]|[=~<>]=|&&|\|\||[-+*/\\^<>&|:])(?:[ \t]+[^\s;,%]|\.\.\.)"
)
_VALUE_ENDS = frozenset({"name", "number", "char", "string", ")", "]", "}", "'", ".'"})


class Token(NamedTuple):
    """`kind` is name, number, char, string or eof; or else the keyword or operator itself."""

    kind: str
    text: str
    line: int
    start: int


class Lexer:
    def __init__(self, source: str) -> None:
        self.source = source
        self.position = 0
        self.line = 1
        self.after_value = False
        self._after_dot = False
        # For each open bracket, whether it builds an array, where white space separates.
        self._open: list[bool] = []

    def next(self) -> Token:
        spaced = self._skip_space()
        start, line = self.position, self.line
        in_array = bool(self._open) and self._open[-1]
        if in_array and spaced and self.after_value and _STARTS_ELEMENT.match(self.source, start):
            self.after_value = False
            return Token(",", ",", line, start)
        kind, text = self._scan()
        self._move(start + len(text))
        if kind in ("(", "[", "{"):
            self._open.append(kind == "[" or (kind == "{" and not self.after_value))
        elif kind in (")", "]", "}") and self._open:
            self._open.pop()
        elif kind == "\n" and in_array:
            kind = text = ";"
        self.after_value = kind in _VALUE_ENDS or (kind == "end" and bool(self._open))
        self._after_dot = kind == "."
        return Token(kind, text, line, start)

    def _scan(self) -> tuple[str, str]:
        source, start = self.source, self.position
        if start >= len(source):
            return "eof", ""
        if match := NAME.match(source, start):
            word = match[0]
            return word if word in KEYWORDS and not self._after_dot else "name", word
        if match := _NUMBER.match(source, start):
            if NAME.match(source, match.end()):
                raise ParseError(f"The number {match[0]} runs into a name. Add *.", self.line)
            return "number", match[0]
        first = source[start]
        if first == '"' or (first == "'" and not self.after_value):
            if match := _QUOTED[first].match(source, start):
                return "char" if first == "'" else "string", match[0]
            raise ParseError(f"The text has no closing {first}.", self.line)
        if match := _OPERATOR.match(source, start):
            return match[0], match[0]
        hint = {
            "!": " Use ~ for 'not'. Shell commands are not supported.",
            "#": " Comments start with %.",
        }.get(first, "")
        raise ParseError(f"The character {first!r} has no meaning here.{hint}", self.line)

    def _move(self, position: int) -> None:
        self.line += self.source.count("\n", self.position, position)
        self.position = position

    def _space_end(self, position: int) -> int:
        """Where white space and continuations end, with comment lines inside the latter."""
        while True:
            match = _SPACE.match(self.source, position)
            assert match
            position, newline = match.end(), match[0].rfind("\n")
            if position == len(self.source) and "..." in match[0].rstrip().rpartition("\n")[2]:
                raise ParseError("Nothing follows the '...'.", self.line, incomplete=True)
            comment = _COMMENT_LINE.match(self.source, position) if newline >= 0 else None
            if not comment:
                return position
            while comment:
                position = comment.end()
                comment = _COMMENT_LINE.match(self.source, position)

    def _skip_space(self) -> bool:
        start = self.position
        self._move(self._space_end(start))
        if self.source.startswith("%", self.position):
            self._move(self._comment_end())
        return self.position > start

    def _comment_end(self) -> int:
        line_start = self.source.rfind("\n", 0, self.position) + 1
        opening = _BLOCK_MARK.match(self.source, line_start)
        if not opening or opening[1] != "{":
            end = self.source.find("\n", self.position)
            return len(self.source) if end < 0 else end
        depth = 0
        for mark in _BLOCK_MARK.finditer(self.source, line_start):
            depth += 1 if mark[1] == "{" else -1
            if depth == 0:
                return mark.end()
        raise ParseError("The block comment has no closing %}.", self.line, incomplete=True)

    def command_words(self) -> list[str] | None:
        """Just after a statement's first name: its words, if this is command syntax."""
        source, position = self.source, self._space_end(self.position)
        if position == self.position or _NOT_WORDS.match(source, position):
            return None
        words = []
        while position < len(source) and source[position] not in "\n,;%":
            word, position = self._word(position)
            if word is None:
                return None
            words.append(word)
            position = self._space_end(position)
        self._move(position)
        self.after_value = False
        return words

    def _word(self, position: int) -> tuple[str | None, int]:
        """Quotes and brackets hold a word together. None if a quote is left open."""
        source, parts, depth = self.source, [], 0
        while position < len(source) and (character := source[position]) != "\n":
            if depth == 0 and (character in " \t,;%" or source.startswith("...\n", position)):
                break
            if character in _QUOTED and depth == 0:
                quoted = _QUOTED[character].match(source, position)
                if not quoted:
                    return None, position
                parts.append(unquoted(quoted[0]))
                position = quoted.end()
                continue
            depth = max(0, depth + (character in "([{") - (character in ")]}"))
            parts.append(character)
            position += 1
        return "".join(parts), position


def unquoted(literal: str) -> str:
    """The text between the quotes, where a doubled quote stands for one."""
    return literal[1:-1].replace(literal[0] * 2, literal[0])
