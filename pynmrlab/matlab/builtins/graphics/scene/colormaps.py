"""Colour maps by name."""

from collections.abc import Callable

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.matlab.builtins.graphics.scene.axes import COLOR_ORDER

LENGTH = 256


def _blend(first: tuple[float, ...], last: tuple[float, ...]) -> Callable[[int], Array]:
    return lambda count: np.clip(np.linspace(first, last, count), 0, 1)


def _sampled(name: str) -> Callable[[int], Array]:
    def table(count: int) -> Array:
        from matplotlib import colormaps

        return np.array(colormaps[name](np.linspace(0, 1, count))[:, :3])

    return table


def _jet(count: int) -> Array:
    """Blue, green and red each rise, stay and fall, a quarter of the map after one another."""
    quarter = max(1, -(-count // 4))
    green = np.arange(1, count + 1) - (-(-quarter // 2) - (count % 4 == 1))
    steps = green[:, None] + np.array([-quarter, 0, quarter])
    return np.array(np.clip(np.minimum(steps, 3 * quarter - steps) / quarter, 0, 1))


def _hot(count: int) -> Array:
    rise = 3 * count // 8
    steps = np.arange(1, count + 1)[:, None] - np.array([0, rise, 2 * rise])
    return np.array(np.clip(steps / np.maximum([rise, rise, count - 2 * rise], 1), 0, 1))


def _hsv(count: int) -> Array:
    sixths = (np.arange(count)[:, None] * 6 / max(count, 1) + np.array([0, 4, 2])) % 6
    return np.array(np.clip(np.abs(sixths - 3) - 1, 0, 1))


_gray = _blend((0, 0, 0), (1, 1, 1))
COLORMAPS: dict[str, Callable[[int], Array]] = {
    # MATLAB's parula is proprietary. Viridis runs from blue to yellow too.
    "parula": _sampled("viridis"),
    "turbo": _sampled("turbo"),
    "jet": _jet,
    "hot": _hot,
    "hsv": _hsv,
    "gray": _gray,
    "bone": lambda count: (7 * _gray(count) + _hot(count)[:, ::-1]) / 8,
    "pink": lambda count: np.sqrt((2 * _gray(count) + _hot(count)) / 3),
    "copper": _blend((0, 0, 0), (1.25, 0.7812, 0.4975)),
    "cool": _blend((0, 1, 1), (1, 0, 1)),
    "spring": _blend((1, 0, 1), (1, 1, 0)),
    "summer": _blend((0, 0.5, 0.4), (1, 1, 0.4)),
    "autumn": _blend((1, 0, 0), (1, 1, 0)),
    "winter": _blend((0, 0, 1), (0, 1, 0.5)),
    "lines": lambda count: COLOR_ORDER[np.arange(count) % len(COLOR_ORDER)],
}
