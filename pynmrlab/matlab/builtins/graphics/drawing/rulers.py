"""The frame of axes: limits, ticks, labels, grid and box."""

from typing import Any

import numpy as np
from matplotlib import ticker

from pynmrlab.matlab.builtins.graphics.drawing import styles
from pynmrlab.matlab.builtins.graphics.drawing.styles import paint
from pynmrlab.matlab.builtins.graphics.drawing.tex import typeset
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes, Ruler
from pynmrlab.matlab.builtins.graphics.scene.properties import flat, lines_of
from pynmrlab.matlab.errors import MatlabError

_SIDES = {"X": ("bottom", "top"), "Y": ("left", "right")}


class _RoundTicks(ticker.Locator):
    """The ticks that `xticks` reports, which follow a zoom."""

    def __init__(self, ruler: Ruler) -> None:
        self._ruler = ruler

    def __call__(self) -> list[float]:
        assert self.axis is not None
        low, high = sorted(self.axis.get_view_interval())
        return list(self._ruler.round_ticks((low, high)))


def tick_labels(places: Any, labels: list[str], interpreter: str) -> ticker.FixedFormatter:
    """Ticks beyond the last label get none."""
    return ticker.FixedFormatter([typeset(label, interpreter) for label in labels[: len(places)]])


def _formatter(ruler: Ruler) -> ticker.Formatter:
    if "TickLabels" in ruler.values:
        labels = lines_of(ruler["TickLabels"])
        return tick_labels(flat(ruler["TickValues"]), labels, ruler.axes["TickLabelInterpreter"])
    layout = ruler["TickLabelFormat"]
    if layout != "%g":
        try:
            layout % 1.0
        except (TypeError, ValueError):
            raise MatlabError(f"The tick format '{layout}' must be like '%.1f'.") from None
        return ticker.FuncFormatter(lambda value, _: typeset(layout % value, "none"))
    low, high = ruler.limits()
    if ruler.is_log:
        is_decades = high >= 10 * low and "TickValues" not in ruler.values
        return ticker.LogFormatterSciNotation() if is_decades else ticker.FormatStrFormatter("%g")
    # An offset would show 4.701 ppm as 0.001, with +4.7 in a corner.
    formatter = ticker.ScalarFormatter(useOffset=False, useMathText=False)
    exponent = int(ruler["Exponent"])
    formatter.set_powerlimits((exponent, exponent) if exponent else (-4, 5))
    formatter.set_scientific(bool(exponent) or "Exponent" not in ruler.values)
    return formatter


def set_scale(target: Any, ruler: Ruler) -> None:
    letter, ends = ruler.letter.lower(), ruler.limits()
    if ruler.is_log:
        getattr(target, f"set_{letter}scale")("log", nonpositive="mask")
    getattr(target, f"set_{letter}lim")(ends[::-1] if ruler["Direction"] == "reverse" else ends)


def draw_ruler(target: Any, ruler: Ruler) -> None:
    axes, letter = ruler.axes, ruler.letter
    axis = getattr(target, f"{letter.lower()}axis")
    is_fixed = "TickValues" in ruler.values or "TickLabels" in ruler.values
    places = ticker.FixedLocator(flat(ruler["TickValues"]).tolist())
    axis.set_major_locator(places if is_fixed else _RoundTicks(ruler))
    axis.set_major_formatter(_formatter(ruler))
    axis.set_minor_formatter(ticker.NullFormatter())
    has_minor_grid = axes.is_on(f"{letter}MinorGrid")
    if "MinorTickValues" in ruler.values:
        axis.set_minor_locator(ticker.FixedLocator(flat(ruler["MinorTickValues"]).tolist()))
    elif (ruler.is_on("MinorTick") or has_minor_grid) and not ruler.is_log:
        axis.set_minor_locator(ticker.AutoMinorLocator())
    font, shade = styles.font(ruler), paint(ruler["Color"])
    axis.set_tick_params(
        which="both",
        color=shade,
        labelcolor=shade,
        labelsize=font.get_size(),
        labelfontfamily=font.get_family(),
        labelrotation=ruler["TickLabelRotation"],
    )
    axis.get_offset_text().set(fontproperties=font, color=shade)
    axis.set_label_text(styles.words(ruler.label)).set(**styles.lettering(ruler.label))
    if not axes.is_3d:
        _draw_sides(target, axis, ruler)
        _draw_grid(axis, axes, letter)
    for label in axis.get_ticklabels():
        label.set_fontproperties(font)
        if letter == "X" and 0 < abs(ruler["TickLabelRotation"]) < 90:
            side = "right" if ruler["TickLabelRotation"] > 0 else "left"
            label.set(horizontalalignment=side, rotation_mode="anchor")


def _draw_sides(target: Any, axis: Any, ruler: Ruler) -> None:
    axes, sides = ruler.axes, _SIDES[ruler.letter]
    location = axes[f"{ruler.letter}AxisLocation"]
    own = sides[location == sides[1]]
    is_boxed = axes.is_on("Box") and location != "origin"
    shown = {side: ruler.is_on("Visible") and (is_boxed or side == own) for side in sides}
    for side in sides:
        looks = {"edgecolor": paint(ruler["Color"]), "linewidth": axes["LineWidth"]}
        target.spines[side].set(visible=shown[side], **looks)
    if location == "origin":
        other = axes.rulers["Y" if ruler.letter == "X" else "X"]
        target.spines[own].set_position(("data", np.clip(0, *other.limits())))
    axis.set_label_position(own)
    longest = (axes.fractions()[2:] * axes.figure.inches()).max() * 72
    length = max(flat(axes["TickLength"])[0] * longest, 0 if "TickLength" in axes.values else 2.5)
    axis.set_tick_params(
        which="both",
        direction={"both": "inout"}.get(axes["TickDir"], axes["TickDir"]),
        width=axes["LineWidth"],
        length=length,
        **shown,
        **{f"label{side}": shown[side] and side == own for side in sides},
    )
    has_minor_ticks = ruler.is_on("MinorTick") or ruler.is_log
    axis.set_tick_params(which="minor", length=length / 2 * has_minor_ticks)
    if not ruler.is_on("Visible"):
        axis.label.set_visible(False)
    if not ruler.is_on("Visible") or styles.is_word(ruler["Color"], "none"):
        axis.get_offset_text().set_visible(False)


def _draw_grid(axis: Any, axes: Axes, letter: str) -> None:
    for which, name, opacity, style in (
        ("major", "Grid", axes["GridAlpha"], axes["GridLineStyle"]),
        ("minor", "MinorGrid", 0.25, ":"),
    ):
        if axes.is_on(letter + name) and not styles.is_word(axes["GridColor"], "none"):
            # Mixed with the background here, because EPS has no transparency.
            behind = 1.0 if styles.is_word(axes["Color"], "none") else flat(axes["Color"])[:3]
            shade = opacity * flat(axes["GridColor"])[:3] + (1 - opacity) * behind
            axis.grid(True, which, color=tuple(shade), linestyle=style, linewidth=axes["LineWidth"])
