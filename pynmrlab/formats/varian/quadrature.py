"""Varian's `f1coef` as a quadrature mode.

With v the real and imaginary parts of an increment's FIDs, and c and d the two halves of the
coefficients, the signal in the indirect dimension is c·v - i·d·v.
"""

import math
from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import warn
from pynmrlab.formats.varian.procpar import Procpar
from pynmrlab.model.plain import shown
from pynmrlab.model.proc import Quadrature

_DEFAULTS = {1: "1 0 0 1", 2: "1 0 0 0 0 0 -1 0"}
# What the transform makes of a pair of FIDs in each mode.
_OUR_MIXINGS = {
    Quadrature.STATES: np.eye(2),
    Quadrature.ECHO_ANTIECHO: np.array([[-1j, -1j], [-1, 1]]),
}


class Recipe(NamedTuple):
    """`turn` is added to PH0 in dimension 1. With `mixing`, each pair is multiplied by it first."""

    mode: Quadrature
    is_mirrored: bool = False
    turn: float = 0.0
    mixing: Array | None = None


def recipe_of(procpar: Procpar, name: str, rows: int) -> Recipe:
    """How to get the signal that the coefficients `name` make of `rows` FIDs per increment."""
    numbers = _coefficients(procpar, name, rows)
    if rows == 1:
        return Recipe(Quadrature.QF, bool(np.linalg.det(numbers.reshape(2, 2)) < 0))
    mixing = numbers.view(complex).conj().reshape(2, 2)
    for mode, ours in _OUR_MIXINGS.items():
        factor = mixing[0, 0] / ours[0, 0]
        for sign in (1, -1):
            if np.allclose(mixing, factor * ours * [[1], [sign]]):
                return Recipe(mode, sign < 0, -float(np.angle(factor, deg=True)))
    return Recipe(Quadrature.STATES, mixing=mixing)


def _coefficients(procpar: Procpar, name: str, rows: int) -> Array:
    text = procpar.text(name).strip()
    try:
        numbers = [float(word) for word in text.replace(",", " ").split()]
    except ValueError:
        numbers = []
    if len(numbers) == 4 * rows and any(numbers) and all(map(math.isfinite, numbers)):
        return np.array(numbers)
    if text:
        warn(
            f"{name} {shown(text)} in {procpar.path} does not fit {rows} FID(s) per increment, so "
            f"'{_DEFAULTS[rows]}' is used. If peaks are mirrored, change INC or REVERT with edp 2."
        )
    return np.array(_DEFAULTS[rows].split(), float)
