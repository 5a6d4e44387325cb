"""The units of positions on the screen and on paper."""

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.values import Value

PER_INCH = {"pixels": 96.0, "inches": 1.0, "centimeters": 2.54, "points": 72.0}
# A fixed screen, so that a script makes the same picture everywhere.
SCREEN_INCHES = np.array([1920.0, 1080.0]) / PER_INCH["pixels"]


def converted(lengths: Value, old: str, new: str, whole_inches: Array) -> Array:
    """Pairs of lengths across and up, in another unit. `normalized` is a fraction of the whole."""
    before, after = (PER_INCH.get(unit, 1 / whole_inches) for unit in (old, new))
    return np.ravel(np.reshape(lengths, (-1, 2)) / before * after)


def restate(values: dict[str, Value], name: str, old: str, new: str, whole_inches: Array) -> None:
    """Keep a stored position where it is, when its unit changes."""
    if name in values:
        values[name] = converted(values[name], old, new, whole_inches)
