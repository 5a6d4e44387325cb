"""Regular expressions."""

import re
import warnings
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.builtins import builtin
from pynmrlab.matlab.builtins.texts.each import change_each, is_collection, text_like, texts_like
from pynmrlab.matlab.builtins.texts.printf import unescape
from pynmrlab.matlab.errors import MatlabError, UnsupportedError
from pynmrlab.matlab.values import (
    EMPTY,
    Value,
    is_cell,
    is_text,
    make_cell,
    make_structs,
    normalize,
    shape_of,
)

_OUTPUTS = ("start", "end", "tokenExtents", "match", "tokens", "names", "split")
_MODES = {
    "ignorecase": ("matchcase", re.IGNORECASE),
    "dotall": ("dotexceptnewline", re.DOTALL),
    "lineanchors": ("stringanchors", re.MULTILINE),
    "freespacing": ("literalspacing", re.VERBOSE),
}
_OPTIONS = ("all", "once", "emptymatch", "noemptymatch", *_MODES, *(o for o, _ in _MODES.values()))
_PIECE = re.compile(
    r"\\[xo]\{\w+\}|\\k<\w+>|\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?<\w+>|\(\?[?@]|\(\??|.", re.DOTALL
)
_ESCAPES = {r"\<": r"\b(?=\w)", r"\>": r"\b(?<=\w)", r"\b": r"\x08"}

Matches = list[re.Match[str]]


def _escape(piece: str) -> str:
    if piece[2:3] == "{":
        return re.escape(chr(int(piece[3:-1], 16 if piece[1] == "x" else 8)))
    if piece[2:3] == "<":
        return f"(?P={piece[3:-1]})"
    plain = piece[1].isalpha() and piece[1] not in "abdDfnrsStvwWx"
    return _ESCAPES.get(piece, piece[1] if plain else piece)


@lru_cache(maxsize=256)
def compile_pattern(pattern: str, flags: int) -> re.Pattern[str]:
    """MATLAB's pattern in Python's spelling. Only the outermost brackets are tokens."""
    pieces: list[str] = []
    captures: list[bool] = []
    for piece in _PIECE.findall(pattern):
        if piece in ("(??", "(?@") or piece.startswith("[[:"):
            raise UnsupportedError(f"{piece} in a regular expression")
        if piece[0] == "(":
            captures.append(piece != "(?")
            if piece == "(" and any(captures[:-1]):
                piece = "(?:"
            piece = piece.replace("(?<", "(?P<")
        elif piece == ")" and captures:
            captures.pop()
        elif piece[0] == "\\" and len(piece) > 1:
            piece = _escape(piece)
        pieces.append(piece)
    try:
        with warnings.catch_warnings(action="ignore"):
            return re.compile("".join(pieces), flags)
    except re.error as error:
        raise UnsupportedError(f"The pattern '{pattern}' ({error.msg})") from None


def _matches(text: str, pattern: str, chosen: Sequence[str]) -> tuple[re.Pattern[str], Matches]:
    flags = 0
    for option in ("dotall", *chosen):
        for name, (opposite, flag) in _MODES.items():
            flags = (
                flags | flag if option == name else flags & ~flag if option == opposite else flags
            )
    compiled, found = compile_pattern(pattern, flags), []
    for match in compiled.finditer(text):
        if match[0] or "emptymatch" in chosen:
            found.append(match)
            if "once" in chosen:
                break
    return compiled, found


def _token_numbers(match: re.Match[str]) -> range:
    """Without brackets, the whole match is the token."""
    return range(1, match.re.groups + 1) if match.re.groups else range(1)


def _extents(match: re.Match[str]) -> Value:
    spans = [
        match.span(k) if match[k] is not None else (match.start(),) * 2
        for k in _token_numbers(match)
    ]
    return np.array(spans) + np.array([1.0, 0.0])


def _output(
    kind: str, model: Value, text: str, pattern: re.Pattern[str], found: Matches, once: bool
) -> Value:
    if kind == "names":
        names = list(pattern.groupindex)
        records = [{name: text_like(model, match[name] or "") for name in names} for match in found]
        return make_structs(names, records, None if found else (0, 0)) if names else {}
    if kind == "split":
        edges = [0, *(edge for match in found for edge in match.span()), len(text)]
        return texts_like(model, map(text.__getitem__, map(slice, edges[::2], edges[1::2])))
    if kind in ("start", "end"):
        places = [match.start() + 1.0 if kind == "start" else match.end() * 1.0 for match in found]
        return normalize(np.array(places)) if found else EMPTY
    nothing = make_cell([], (0, 0))
    if kind == "match":
        if once:
            return text_like(model, found[0][0] if found else "")
        return texts_like(model, (match[0] for match in found), None if found else (0, 0))
    if kind == "tokens":
        items = [
            texts_like(model, (match[k] or "" for k in _token_numbers(match))) for match in found
        ]
    else:
        items = [_extents(match) for match in found]
    if not found:
        return EMPTY if once and kind != "tokens" else nothing
    return items[0] if once else make_cell(items)


def _searching(name: str, what: str, mode: str) -> Callable[..., Value]:
    def search(x: Value, patterns: Value, *rest: Value, nargout: int) -> Value:
        chosen = [mode, *(arguments.choice(option, (*_OUTPUTS, *_OPTIONS)) for option in rest)]
        kinds = [kind for kind in chosen if kind in _OUTPUTS]
        kinds = [*kinds, *(kind for kind in _OUTPUTS if kind not in kinds)][: nargout or 1]

        def one(text: str, pattern: str) -> list[Value]:
            found = _matches(text, pattern, chosen)
            return [_output(kind, x, text, *found, "once" in chosen) for kind in kinds]

        if is_text(x) and is_text(patterns):
            return tuple(one(arguments.text(x), arguments.text(patterns)))
        texts, wanted = arguments.texts(x, "The text"), arguments.texts(patterns, "The pattern")
        if len(texts) != len(wanted) and 1 not in (len(texts), len(wanted)):
            raise MatlabError(f"{len(texts)} texts do not pair with {len(wanted)} patterns.")
        leader = x if len(wanted) == 1 and is_collection(x) else patterns
        if not is_collection(leader):
            raise arguments.refusal("The text", "a row or a cell", x)
        pairs = np.broadcast(make_cell(texts), make_cell(wanted))
        results = [one(*map(str, pair)) for pair in pairs]
        return tuple(
            texts_like(x, (arguments.text(row[k]) for row in results), shape_of(leader))
            if kind == "match" and "once" in chosen and not is_cell(x)
            else make_cell((row[k] for row in results), shape_of(leader))
            for k, kind in enumerate(kinds)
        )

    usage = f"{name}(text, pattern, ['match', 'tokens', 'names', 'split', 'once'...]): {what}."
    return builtin(name, outputs=len(_OUTPUTS), help=usage)(search)


_SEARCHES = (
    _searching("regexp", "matches of a regular expression", "matchcase"),
    _searching("regexpi", "regexp, ignoring letter case", "ignorecase"),
)


def _expanded(template: str, match: re.Match[str]) -> str:
    def part(piece: re.Match[str]) -> str:
        if piece[0] == "${":
            raise UnsupportedError("A command ${...} in the replacement")
        if piece[1] or piece[2]:
            key = piece[2] or int(piece[1])
            known = key in match.re.groupindex or key in range(match.re.groups + 1)
            return (match[key] or "") if known else piece[0]
        resolved = unescape(piece[0])
        return resolved if resolved != piece[0] else piece[0][1:]

    return re.sub(r"\$(\d)|\$<(\w+)>|\$\{|\\.", part, template)


@builtin("regexprep")
def replace_matches(x: Value, patterns: Value, replacements: Value, *rest: Value) -> Value:
    """y = regexprep(text, pattern, new, ['once', 'ignorecase', n...]): $1 in new is token 1."""
    chosen = [arguments.choice(option, _OPTIONS) for option in rest if is_text(option)]
    only = [
        arguments.integer(option, "The occurrence", 1) for option in rest if not is_text(option)
    ]
    wanted, templates = arguments.texts(patterns), arguments.texts(replacements)
    if len(templates) not in (1, len(wanted)):
        raise arguments.refusal("The replacement", f"one text or {len(wanted)}", replacements)

    def change(text: str) -> str:
        for pattern, template in zip(wanted, templates * len(wanted), strict=False):
            found, pieces, end = _matches(text, pattern, chosen)[1], [], 0
            for match in found[only[0] - 1 : only[0]] if only else found:
                pieces += [text[end : match.start()], _expanded(template, match)]
                end = match.end()
            text = "".join(pieces) + text[end:]
        return text

    return change_each(x, change)


@builtin("regexptranslate")
def translate(kind: Value, x: Value) -> Value:
    """pattern = regexptranslate('escape' or 'wildcard', text): a pattern that matches the text."""
    wild = arguments.choice(kind, ["escape", "wildcard"]) == "wildcard"
    table = {ord(char): f"\\{char}" for char in "\\$.?[]^()*+{}|-"}
    table |= {ord("*"): ".*", ord("?"): "."} if wild else {}
    return change_each(x, lambda text: text.translate(table))
