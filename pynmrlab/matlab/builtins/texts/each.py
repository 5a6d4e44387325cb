"""One rule for a char row, a cell of texts and a string array."""

from collections.abc import Callable, Iterable

import numpy as np

from pynmrlab.matlab import arguments
from pynmrlab.matlab.values import (
    Shape,
    StringArray,
    Value,
    char_matrix,
    is_cell,
    make_cell,
    make_string,
    shape_of,
)


def is_collection(value: Value) -> bool:
    """A cell or a string array, as opposed to characters."""
    return is_cell(value) or isinstance(value, StringArray)


def text_like(model: Value, text: str) -> Value:
    """One text: a string if the model is one, else characters."""
    return make_string(text) if isinstance(model, StringArray) else text


def texts_like(model: Value, texts: Iterable[str], shape: Shape | None = None) -> Value:
    """Several texts: a string array if the model is one, else a cell."""
    cell = make_cell(texts, shape)
    return StringArray(cell) if isinstance(model, StringArray) else cell


def change_each(value: Value, rule: Callable[[str], str]) -> Value:
    """Each text changed, in the class and shape that it came in."""
    if isinstance(value, str):
        return rule(value)
    changed = [rule(text) for text in arguments.texts(value)]
    if is_collection(value):
        return texts_like(value, changed, shape_of(value))
    return char_matrix(changed) if len(changed) > 1 else changed[0]


def measure_each(value: Value, rule: Callable[[str], float], dtype: type) -> Value:
    """One number or truth for each text."""
    if not is_collection(value):
        return dtype(rule(arguments.text(value)))
    results: Value = np.array([rule(text) for text in arguments.texts(value)], dtype)
    return results.reshape(shape_of(value), order="F")
