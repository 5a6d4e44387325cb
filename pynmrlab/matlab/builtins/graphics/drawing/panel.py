"""One set of axes, with its marks, title, legend and colour bar."""

from typing import Any

import numpy as np
from matplotlib import ticker

from pynmrlab.matlab.builtins.graphics.drawing import plane, rulers, styles
from pynmrlab.matlab.builtins.graphics.drawing.styles import paint
from pynmrlab.matlab.builtins.graphics.drawing.tex import typeset
from pynmrlab.matlab.builtins.graphics.scene.axes import Axes, ColorBar, Legend
from pynmrlab.matlab.builtins.graphics.scene.marks import Mark
from pynmrlab.matlab.builtins.graphics.scene.properties import flat, lines_of
from pynmrlab.matlab.errors import UnsupportedError

# Matplotlib draws the grid and ticks at 0.5 or 2.5, and the box at 2.5.
_LOWEST_MARK, _HIGHEST_MARK = 1.0, 2.4
_INSIDE = {
    "best": "best",
    "north": "upper center",
    "south": "lower center",
    "east": "center right",
    "west": "center left",
    "northeast": "upper right",
    "northwest": "upper left",
    "southeast": "lower right",
    "southwest": "lower left",
}
_OUTSIDE = {
    "best": ("upper left", (1, 1)),
    "north": ("lower center", (0.5, 1)),
    "south": ("upper center", (0.5, 0)),
    "east": ("center left", (1, 0.5)),
    "west": ("center right", (0, 0.5)),
    "northeast": ("upper left", (1, 1)),
    "northwest": ("upper right", (0, 1)),
    "southeast": ("lower left", (1, 0)),
    "southwest": ("lower right", (0, 0)),
}


def draw_axes(target: Any, axes: Axes) -> None:
    used = [axes.rulers[letter] for letter in ("XYZ" if axes.is_3d else "XY")]
    for ruler in used:
        rulers.set_scale(target, ruler)
    stand_ins = _draw_marks(target, axes)
    for ruler in used:
        rulers.set_scale(target, ruler)  # images and contours set limits of their own
        rulers.draw_ruler(target, ruler)
    target.set_facecolor(paint(axes["Color"]))
    target.set_axisbelow(axes["Layer"] == "bottom")
    (_shape_space if axes.is_3d else _shape_plane)(target, axes)
    if not axes.is_on("Visible"):
        target.set_axis_off()
    looks = styles.lettering(axes.title)
    side = looks.pop("horizontalalignment", "center")
    target.set_title(styles.words(axes.title), loc=side).set(**looks)
    if axes.color_bar and axes.color_bar.is_on("Visible"):
        _draw_color_bar(target, axes.color_bar)
    if axes.legend and axes.legend.is_on("Visible"):
        _draw_legend(target, axes.legend, stand_ins)


def _draw_marks(target: Any, axes: Axes) -> dict[Mark, Any]:
    """Draw them in order, the later on top, and return what stands for each in a legend."""
    painters = plane.PAINTERS
    if axes.is_3d:
        from pynmrlab.matlab.builtins.graphics.drawing import space

        painters, target.computed_zorder = space.PAINTERS, False
    stand_ins = {}
    marks = axes.marks()
    known = set(target.get_children())
    for mark, height in zip(
        marks, np.linspace(_LOWEST_MARK, _HIGHEST_MARK, len(marks)), strict=True
    ):
        if mark.kind not in painters:
            raise UnsupportedError(f"A slanted view of {mark.kind} plots", "Use view(2).")
        stand_ins[mark] = painters[mark.kind](target, mark, axes)
        is_clipped = mark.is_on("Clipping") and not _has_only_markers_outside(mark, axes)
        for artist in set(target.get_children()) - known:
            known.add(artist)
            artist.set(zorder=height + 2 * (mark.kind == "text"), clip_on=is_clipped)
    return stand_ins


def _has_only_markers_outside(mark: Mark, axes: Axes) -> bool:
    """Round limits often pass through the first or last point, whose marker should stay whole."""
    if "Marker" not in mark.PROPERTIES or mark["Marker"] == "none":
        return False
    sides = ((mark.reach(letter), *axes.rulers[letter].limits()) for letter in "XY")
    return not any(((values < low) | (values > high)).any() for values, low, high in sides)


def _shape_plane(target: Any, axes: Axes) -> None:
    if "DataAspectRatio" in axes.values:
        across, up, _ = flat(axes["DataAspectRatio"])
        target.set_aspect(across / up)
    elif "PlotBoxAspectRatio" in axes.values:
        across, up, _ = flat(axes["PlotBoxAspectRatio"])
        target.set_box_aspect(up / across)


def _shape_space(target: Any, axes: Axes) -> None:
    azimuth, elevation = flat(axes["View"])
    target.view_init(elev=elevation, azim=azimuth - 90)
    target.set_proj_type("ortho")
    target.grid(any(axes.is_on(f"{letter}Grid") for letter in "XYZ"))
    lengths = flat(axes.values.get("PlotBoxAspectRatio", [4, 4, 3]))
    if "DataAspectRatio" in axes.values:
        spans = [np.ptp(ruler.limits()) for ruler in axes.rulers.values()]
        lengths = spans / flat(axes["DataAspectRatio"])
    # The layout does not see the labels of slanted axes, so they need room inside.
    target.set_box_aspect(lengths, zoom=0.88)
    for axis in (target.xaxis, target.yaxis, target.zaxis):
        axis.set_pane_color(paint(axes["Color"]))


def _draw_color_bar(target: Any, bar: ColorBar) -> None:
    side = {"e": "right", "w": "left", "n": "top", "s": "bottom"}[bar["Location"][0]]
    scale = styles.color_scale(bar.axes)
    if target.get_subplotspec() is None or target.figure.get_layout_engine() is None:
        # Placed by hand, the axes keep their size.
        beside = {"right": 1.03, "left": -0.2, "top": 1.03, "bottom": -0.2}[side]
        place = (beside, 0, 0.04, 1) if side in ("left", "right") else (0, beside, 1, 0.04)
        drawn = target.figure.colorbar(scale, cax=target.inset_axes(place), location=side)
    else:
        drawn = target.figure.colorbar(scale, ax=target, location=side)
    axis = drawn.ax.yaxis if side in ("left", "right") else drawn.ax.xaxis
    places = flat(bar["Ticks"]).tolist()
    axis.set_major_locator(ticker.FixedLocator(places))
    if "TickLabels" in bar.values:
        axis.set_major_formatter(rulers.tick_labels(places, lines_of(bar["TickLabels"]), "tex"))
    axis.set_inverted(bar["Direction"] == "reverse")
    for text in (*axis.get_ticklabels(), axis.get_offset_text()):
        text.set_fontproperties(styles.font(bar))
    axis.set_label_text(styles.words(bar.label)).set(**styles.lettering(bar.label))
    drawn.ax.set_title(styles.words(bar.title)).set(**styles.lettering(bar.title))
    drawn.outline.set_linewidth(0.5)


def _legend_place(target: Any, legend: Legend) -> dict[str, Any]:
    if "Position" in legend.values:
        frame = {"bbox_to_anchor": flat(legend["Position"]).tolist(), "loc": "center"}
        return frame | {"bbox_transform": target.figure.transFigure}
    location = legend["Location"]
    if location in _INSIDE:
        return {"loc": _INSIDE[location]}
    corner, anchor = _OUTSIDE[location.removesuffix("outside")]
    # Below and to the left, it must clear the ticks and the label.
    gap = 4.5 if anchor[0] == 0 or anchor == (0.5, 0) else 0.5
    return {"loc": corner, "bbox_to_anchor": anchor, "borderaxespad": gap}


def _draw_legend(target: Any, legend: Legend, stand_ins: dict[Mark, Any]) -> None:
    pairs = zip(legend.entries(), flat(legend["String"]), strict=True)
    entries = [(stand_ins[mark], text) for mark, text in pairs if stand_ins.get(mark) is not None]
    if not entries:
        return
    is_row = legend["Orientation"] == "horizontal" and "NumColumns" not in legend.values
    drawn = target.legend(
        [artist for artist, _ in entries],
        ["-"] * len(entries),
        ncols=len(entries) if is_row else int(legend["NumColumns"]),
        prop=styles.font(legend),
        frameon=legend.is_on("Box"),
        fancybox=False,
        framealpha=None,
        **_legend_place(target, legend),
    )
    # Matplotlib would leave out an entry whose label starts with an underscore.
    for label, (_, text) in zip(drawn.get_texts(), entries, strict=True):
        label.set(text=typeset(text, legend["Interpreter"]), color=paint(legend["TextColor"]))
    looks = {"facecolor": paint(legend["Color"]), "edgecolor": paint(legend["EdgeColor"])}
    drawn.get_frame().set(alpha=None, linewidth=0.5, **looks)
    drawn.set_title(styles.words(legend.title), styles.font(legend.title))
