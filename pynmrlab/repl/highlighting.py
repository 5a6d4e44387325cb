"""Colours for what is being typed."""

from collections.abc import Callable
from functools import cache

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer, PygmentsLexer

# The terminal's own colours, which suit both light and dark backgrounds.
COLOURS = {
    "pygments.keyword": "ansiblue bold",
    "pygments.comment": "ansigreen",
    "pygments.literal.string": "ansimagenta",
    "pygments.literal.number": "ansicyan",
}


class Highlighter(Lexer):
    """Pygments is loaded at the first key, and not before the first prompt."""

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return _lexer().lex_document(document) if document.text else lambda _line: []


@cache
def _lexer() -> Lexer:
    from pygments.lexer import RegexLexer
    from pygments.token import Comment, Keyword, Number, String, Text

    from pynmrlab.matlab.syntax.keywords import KEYWORDS

    # Pygments' own MATLAB lexer compiles thousands of names, which delays the first key.
    rules = [
        (r"(%|\.\.\.).*", Comment),
        (r"""(?<![\w)\]}.'"])'([^'\n]|'')*'?""", String),
        (r'"([^"\n]|"")*"?', String),
        (rf"(?<![./])\b({'|'.join(KEYWORDS)})\b", Keyword),
        (r"(?<![\w./])(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?[ij]?(?!\w)", Number),
        (r"\w+|\s+|.", Text),
    ]
    return PygmentsLexer(type("Matlab", (RegexLexer,), {"tokens": {"root": rules}}))
