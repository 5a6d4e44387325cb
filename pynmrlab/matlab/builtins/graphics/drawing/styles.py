"""Colours, strokes and fonts in matplotlib's terms."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize

from pynmrlab.matlab.builtins.graphics.drawing.tex import typeset
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes
from pynmrlab.matlab.builtins.graphics.scene.graphic import Graphic
from pynmrlab.matlab.builtins.graphics.scene.properties import flat, lines_of
from pynmrlab.matlab.values import Value

MARKERS: dict[str, Any] = {"square": "s", "diamond": "D", "pentagram": "*"} | {
    "hexagram": (6, 1, 0),
    "*": (8, 2, 0),
    ".": "o",
}
# MATLAB's point is a third of the size asked for.
POINT_SCALE = 1 / 3
_STAND_INS = {
    ("times", "serif", "georgia", "cambria"): ("Liberation Serif", "STIXGeneral"),
    ("courier", "mono", "fixed", "consolas"): ("Liberation Mono", "DejaVu Sans Mono"),
    ("",): ("Arial", "Liberation Sans"),
}


def paint(value: Value, opacity: float = 1.0) -> Any:
    """A stored colour, or `none`."""
    if isinstance(value, str):
        return "none"
    red, green, blue, *own = flat(value).tolist()
    return red, green, blue, opacity * (own[0] if own else 1.0)


def is_word(value: Value, *words: str) -> bool:
    return isinstance(value, str) and value in words


def color_scale(axes: Axes) -> ScalarMappable:
    return ScalarMappable(
        Normalize(*axes.color_limits()), ListedColormap(np.array(axes["Colormap"]))
    )


def stroke(mark: Graphic) -> dict[str, Any]:
    is_drawn = mark["LineStyle"] != "none"
    return {
        "linestyle": mark["LineStyle"] if is_drawn and mark["LineWidth"] else "-",
        "linewidth": mark["LineWidth"] * is_drawn,
    }


@cache
def _families(name: str) -> list[str]:
    """The font, or the nearest that is installed; and last the one that has every symbol."""
    installed = {font.name.lower(): font.name for font in font_manager.fontManager.ttflist}
    like = next(v for words, v in _STAND_INS.items() if any(w in name.lower() for w in words))
    found = [installed[each.lower()] for each in (name, *like) if each.lower() in installed]
    return [*found[:1], "DejaVu Sans"]


def font(owner: Graphic) -> font_manager.FontProperties:
    return font_manager.FontProperties(
        family=_families(owner["FontName"]),
        size=owner["FontSize"],
        weight="bold" if owner["FontWeight"] in ("bold", "demi") else "normal",
        style="normal" if owner["FontAngle"] == "normal" else "italic",
    )


def words(owner: Graphic, name: str = "String") -> str:
    return "\n".join(typeset(line, owner["Interpreter"]) for line in lines_of(owner[name]))


def lettering(text: Graphic) -> dict[str, Any]:
    """The looks of a text or label."""
    looks = {
        "fontproperties": font(text),
        "color": paint(text["Color"]),
        "visible": text.is_on("Visible"),
    }
    if "Rotation" in text.values:
        looks["rotation"] = text["Rotation"]
    if "HorizontalAlignment" in text.values:
        looks["horizontalalignment"] = text["HorizontalAlignment"]
    if "VerticalAlignment" in text.values:
        height = text["VerticalAlignment"]
        looks["verticalalignment"] = {"middle": "center", "cap": "top"}.get(height, height)
    if not (is_word(text["BackgroundColor"], "none") and is_word(text["EdgeColor"], "none")):
        looks["bbox"] = {
            "facecolor": paint(text["BackgroundColor"]),
            "edgecolor": paint(text["EdgeColor"]),
            "linewidth": text["LineWidth"],
            "pad": text["Margin"],
        }
    return looks
