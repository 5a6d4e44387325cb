"""What the unfinished text before the cursor is in the middle of."""

import re
from itertools import pairwise
from typing import NamedTuple

from pynmrlab.matlab.syntax.keywords import KEYWORDS

# A quote straight after a value is a transpose.
_PIECE = re.compile(r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*'?|"[^"\n]*"?|%.*|\w+|.|\n""")
_COMMAND = re.compile(r"\s*([A-Za-z]\w*) +(?![ =(]|[-+*/\\^<>&|:~=.]+ )")
_WORD = re.compile(r"""(?:'[^']*'?|"[^"]*"?|\[[^\]]*\]?|\S)+""")
_CHAIN = re.compile(r"([A-Za-z]\w*(?:\.\w+|\([^()]*(?:\([^()]*\)[^()]*)*\)|\{[^{}]*\})*)\.$")
_ASSIGNED = re.compile(r"\.(\w+)\s*=\s*$")


class Context(NamedTuple):
    word: str
    """The text to complete, without quotes."""
    length: int
    """The characters that a completion replaces."""
    callee: str = ""
    """The command or function whose argument this is, if it is text."""
    before: tuple[str, ...] = ()
    """The earlier arguments."""
    is_quoted: bool = False
    """Whether the word follows an opening quote, in code."""
    owner: str = ""
    """The expression whose field this is."""
    field: str = ""
    """The field to which this text is assigned."""


def context_of(text: str, variables: set[str]) -> Context | None:
    """None in a comment, and after a value that is complete."""
    start, last = 0, ""
    calls: list[tuple[str, list[int]]] = []
    for piece in _PIECE.finditer(text):
        if piece[0] in "([{":
            calls.append((last if piece[0] == "(" else "", [piece.end()]))
        elif piece[0] in ")]}":
            del calls[-1:]
        elif piece[0] in ",;\n" and not calls:
            start = piece.end()
        elif piece[0] == ",":
            calls[-1][1].append(piece.end())
        last = piece[0]
    if last.startswith("%"):
        return None
    command = _COMMAND.match(text, start)
    if command and command[1] not in {*KEYWORDS, *variables}:
        return _in_command(command[1], text[command.end() :])
    if last[:1] in ("'", '"') and not _is_transpose(text, last):
        return _in_quotes(text, last, *(calls[-1] if calls else ("", [])))
    word = last if re.fullmatch(r"[A-Za-z]\w*", last) else ""
    chain = _CHAIN.search(text[start : len(text) - len(word)][-500:])
    if chain:
        return Context(word, len(word), owner=chain[1])
    return Context(word, len(word)) if word else None


def _is_transpose(text: str, last: str) -> bool:
    return last == "'" and bool(re.search(r"[\w)\]}.']'$", text[-2:]))


def _unquoted(word: str) -> str:
    return word.strip().strip("'\"").replace("''", "'")


def _in_command(name: str, rest: str) -> Context:
    words = list(_WORD.finditer(rest))
    current = words.pop()[0] if words and words[-1].end() == len(rest) else ""
    earlier = tuple(_unquoted(word[0]) for word in words)
    bare = current.strip("'\"").replace("''", "'")
    return Context(bare, len(current), name, earlier)


def _in_quotes(text: str, last: str, callee: str, starts: list[int]) -> Context | None:
    if last.count(last[0]) % 2 == 0:
        return None
    earlier = tuple(_unquoted(text[a : b - 1]) for a, b in pairwise(starts))
    assigned = _ASSIGNED.search(text[: -len(last)][-200:])
    word = last[1:].replace("''", "'")
    return Context(
        word, len(last) - 1, callee, earlier, True, field=assigned[1] if assigned else ""
    )
