"""MATLAB's TeX as text for matplotlib. What cannot be read is shown as it was typed."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from matplotlib.mathtext import MathTextParser

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma "
    "tau upsilon phi chi psi omega"
)
_OTHERS = (
    "vartheta ϑ varsigma ς varpi ϖ varphi φ varepsilon ε pm ± mp ∓ times × cdot · div ÷ circ ° "
    "deg ° infty ∞ leq ≤ geq ≥ neq ≠ approx ≈ sim ∼ cong ≅ equiv ≡ propto ∝ partial ∂ nabla ∇ "
    "int ∫ surd √ bullet • ast ∗ prime ′ ldots … mid | perp ⊥ angle ∠ langle ⟨ rangle ⟩ in ∈ "
    "ni ∋ cap ∩ cup ∪ subset ⊂ supset ⊃ subseteq ⊆ supseteq ⊇ wedge ∧ vee ∨ neg ¬ forall ∀ "
    "exists ∃ oplus ⊕ otimes ⊗ oslash ⊘ Re ℜ Im ℑ aleph ℵ wp ℘ copyright © AA Å o ο 0 ∅ "
    "leftarrow ← rightarrow → uparrow ↑ downarrow ↓ leftrightarrow ↔ Leftarrow ⇐ Rightarrow ⇒ "
    "Leftrightarrow ⇔ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ clubsuit ♣ diamondsuit ♦ heartsuit ♥ "
    "spadesuit ♠"
)
_SYMBOLS = {
    **{
        spelt: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('lambda', 'lamda').upper()}")
        for name in _GREEK.split()
        for case, spelt in (("SMALL", name), ("CAPITAL", name.title()))
    },
    **dict(re.findall(r"(\w+) (\S)", _OTHERS)),
    **{character: character for character in "\\{}_^%"},
    "newline": "\n",
}
_FONTS = {"bf": "mathbf", "it": "mathit", "sl": "mathit", "rm": ""}
# As in MATLAB a name needs nothing after it, so that \muM is a micromolar.
_NAMES = "|".join(map(re.escape, sorted([*_SYMBOLS, *_FONTS], key=len, reverse=True)))
_TOKEN = re.compile(
    rf"\\(?:fontsize|fontname|color(?:\[rgb\])?)\{{[^{{}}]*\}}|\\(?:{_NAMES})|.", re.DOTALL
)
_SMALL = "0123456789+-"
_SMALL_FORMS = {
    "^": str.maketrans(_SMALL, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"),
    "_": str.maketrans(_SMALL, "₀₁₂₃₄₅₆₇₈₉₊₋"),
}
_IN_MATH = {"\\": r"\backslash ", **{character: "\\" + character for character in " {}_%$#"}}


class _Style(NamedTuple):
    font: str = ""
    script: str = ""


def typeset(text: str, interpreter: str) -> str:
    text = "".join(map(_printable, text))
    try:
        if interpreter == "none":
            return _literal(text)
        result = text if interpreter == "latex" else _from_tex(text)
        for line in result.split("\n"):
            if "$" in line.replace(r"\$", ""):
                MathTextParser("path").parse(line)
    except (ValueError, RecursionError):
        return _literal(text)
    return result


def _printable(character: str) -> str:
    is_odd = character != "\n" and unicodedata.category(character) in ("Cc", "Cs")
    return " " if is_odd else character


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _from_tex(text: str) -> str:
    pieces = _styled(iter(_TOKEN.findall(text)), _Style(), is_group=False)
    runs = groupby(list(pieces), key=lambda piece: _Style() if piece[0] == "\n" else piece[1])
    return "".join(_run("".join(piece[0] for piece in run), style) for style, run in runs)


def _styled(
    tokens: Iterator[str], style: _Style, *, is_group: bool
) -> Iterator[tuple[str, _Style]]:
    """Each character with its style, up to the closing brace if this is a group."""
    own = style
    for token in tokens:
        if token in "^_":
            own = style._replace(script=token)
            continue
        if token == "\\" or (token == "}" and not is_group):
            raise ValueError(token)
        if token == "}":
            return
        if token == "{":
            yield from _styled(tokens, own, is_group=True)
        elif token[1:] in _FONTS:
            style = style._replace(font=_FONTS[token[1:]])
        elif len(token) == 1 or token[1:] in _SYMBOLS:
            yield _SYMBOLS.get(token[1:], token), own
        own = style
    if is_group or own != style:
        raise ValueError("unfinished")


def _run(text: str, style: _Style) -> str:
    # Ordinary characters stay searchable and editable in a PDF or SVG, so they come first.
    if not style.font and (not style.script or text == "°"):
        return _literal(text)
    if not style.font and all(character in _SMALL for character in text):
        return text.translate(_SMALL_FORMS[style.script])
    # Braces keep the spaces of a formula from appearing around signs.
    body = "".join(c if c.isalnum() else f"{{{_IN_MATH.get(c, c)}}}" for c in text)
    return f"${style.script}{{\\{style.font or 'mathregular'}{{{body}}}}}$"
