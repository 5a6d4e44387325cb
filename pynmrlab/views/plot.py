"""Drawing a scene on a pair of axes: the same for a window, a notebook and a file."""

import numpy as np
from matplotlib import rc_context, rcParams
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import (
    AutoMinorLocator,
    FuncFormatter,
    MaxNLocator,
    NullLocator,
    ScalarFormatter,
)

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.views import figures
from pynmrlab.views.colours import SCHEMES
from pynmrlab.views.contours import contour_levels, draw_contours
from pynmrlab.views.peak_marks import mark_peaks
from pynmrlab.views.scene import Scene
from pynmrlab.views.slices import Ruler, delays_of

_MOST_COLUMNS = 4096
_MOST_STACKED_POINTS = 2**20
_MOST_NAMES = 12
_CHARACTER_WIDTH = 0.55
CM_PER_INCH = 2.54


def picture(scene: Scene, inches: tuple[float, float] | None = None) -> Figure:
    """The scene as a figure for print; by default as wide as two columns of a journal."""
    height = 10 if scene.style == "line" else 13
    figure = figures.new_figure(inches or (17 / CM_PER_INCH, height / CM_PER_INCH))
    with rc_context({"font.size": 9 if figure.get_figwidth() > 4.5 else 7.5}):
        axes = figure.add_subplot()
        # Ticks made later would take their size from the settings of that time.
        axes.tick_params(labelsize=rcParams["font.size"])
        draw_scene(axes, scene)
    return figure


def clear(axes: Axes) -> None:
    """Take the data away. `axes.clear` would also drop the callbacks, and is slow."""
    for artist in [*axes.lines, *axes.collections, *axes.texts, axes.get_legend()]:
        if artist is not None:
            artist.remove()


def draw_scene(axes: Axes, scene: Scene) -> None:
    clear(axes)
    disp, horizontal = scene.disp, scene.rulers[0]
    _set_up_ticks(axes, scene)
    axes.set_xlim(horizontal.limits(horizontal.span(disp)))
    draw = {"line": _draw_lines, "stack": _draw_stack, "contours": _draw_planes}[scene.style]
    vertical_label = draw(axes, scene)
    title = title_of(axes, scene)
    figures.label(
        axes, title=title, x=disp.xtext or horizontal.label, y=disp.ytext or vertical_label
    )
    axes.title.set_fontsize("medium")
    if len(scene.layers) > 1:
        _name_layers(axes, scene)


def title_of(axes: Axes, scene: Scene) -> str:
    """The title, on as many lines as the figure's width calls for."""
    return figures.folded(scene.title, _characters(axes, 0.55 if len(scene.layers) > 1 else 0.8))


def names_of(axes: Axes, scene: Scene) -> list[str]:
    """The names of the layers, folded so that the legend leaves room for the plot."""
    return [figures.folded(layer.name, _characters(axes, 0.27)) for layer in scene.layers]


def _characters(axes: Axes, share: float) -> int:
    """How many fit across a share of the figure."""
    points = share * axes.figure.bbox.width * 72 / axes.figure.dpi
    return max(14, int(points / (_CHARACTER_WIDTH * rcParams["font.size"])))


class _Numbers(ScalarFormatter):
    """Writes a common factor as in print: ×10⁸, not 1e8."""

    def get_offset(self) -> str:
        power = super().get_offset().partition("e")[2]
        return power and f"×10{figures.superscript(power)}"


def _set_up_ticks(axes: Axes, scene: Scene) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10]))
        axis.set_minor_locator(AutoMinorLocator())
        formatter = _Numbers(useOffset=False)
        is_intensity = axis is axes.yaxis and scene.style == "line"
        formatter.set_powerlimits((-3, 4) if is_intensity else (-9, 9))
        axis.set_major_formatter(formatter)
    if scene.style != "contours":
        axes.yaxis.set_minor_locator(NullLocator())
    axes.spines[["top", "right"]].set_visible(scene.style == "contours")


def _colours(scene: Scene) -> list[tuple[float, float, float, float]]:
    scheme, count = SCHEMES[scene.disp.ColSch], len(scene.layers)
    return scheme.series(count) if count > 1 else [to_rgba(scheme.positive)]


def _in_view(axes: Axes, ruler: Ruler, margin: int = 0) -> slice:
    first, last = np.sort(ruler.index(axes.get_xlim())).tolist()
    return ruler.points_in((first - margin, last + margin))


def _range(values: Array) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    return float(finite.min(initial=0)), float(finite.max(initial=0))


def _draw_lines(axes: Axes, scene: Scene) -> str:
    low = high = 0.0
    for layer, colour in zip(scene.layers, _colours(scene), strict=True):
        ruler, values = layer.rulers[0], layer.sheet.values
        seen = _in_view(axes, ruler, margin=1)
        axes.plot(ruler.coordinates[seen], values[seen], color=colour, linewidth=scene.disp.LW)
        bottom, top = _range(values[_in_view(axes, ruler)])
        low, high = min(low, bottom), max(high, top)
    height = high - low or 1.0
    has_labels = scene.disp.SHOWPEAKS and scene.dataset.PEAK.X.size
    room = (0.2 if has_labels else 0.05) * height
    limits = np.array([low - (room if -low > 0.1 * height else 0.05 * height), high + room])
    axes.set_ylim(*limits / scene.disp.SCALE)
    if has_labels:
        mark_peaks(axes, scene, lambda rows, values: values)
    return "Intensity"


def _draw_stack(axes: Axes, scene: Scene) -> str:
    horizontal, vertical = scene.rulers[:2]
    shown = vertical.points_in(vertical.span(scene.disp))
    numbers = np.arange(shown.start, shown.stop) + 1.0
    columns = min(_MOST_COLUMNS, max(256, _MOST_STACKED_POINTS // (2 * len(numbers))))
    seen = _in_view(axes, horizontal, margin=1)
    indices, rows = _outline(scene.own.sheet.values[shown, seen], columns)
    low, high = _range(rows)
    gain = max(1.0, len(numbers) / 4) / (max(high, -low) or 1.0)
    bottom, top = _range(rows * gain + (numbers[:, None] - numbers[0]))
    heights = rows * gain * scene.disp.SCALE + numbers[:, None]
    x = np.broadcast_to(horizontal.at(indices + seen.start), heights.shape)
    colours = SCHEMES[scene.disp.ColSch].series(vertical.axis.points)[shown]
    lines = list(np.stack([x, heights], axis=-1))
    axes.add_collection(LineCollection(lines, colors=colours, linewidths=scene.disp.LW), False)
    margin = 0.04 * (top - bottom) or 0.5
    axes.set_ylim(numbers[0] + bottom - margin, numbers[0] + top + margin)
    if scene.disp.SHOWPEAKS:
        mark_peaks(axes, scene, lambda rows, values: rows + 1 + values * gain * scene.disp.SCALE)
    return _number_rows(axes, scene, numbers)


def _outline(rows: Array, columns: int) -> tuple[Array, Array]:
    """Long rows as the extremes of each run of points, which looks the same and draws faster."""
    length = rows.shape[1]
    if length <= 2 * columns:
        return np.arange(length), blocks.take(rows)
    starts = np.linspace(0, length, columns, endpoint=False).astype(int)
    outline = np.empty((len(rows), columns, 2))
    for slab in blocks.slabs(rows, whole=[1]):
        values = blocks.take(rows, slab)
        for side, extreme in enumerate((np.fmin, np.fmax)):
            outline[slab[0], :, side] = extreme.reduceat(values, starts, axis=1)
    centres = (starts + np.append(starts[1:], length) - 1) / 2
    return np.repeat(centres, 2), outline.reshape(len(rows), -1)


def _number_rows(axes: Axes, scene: Scene, numbers: Array) -> str:
    delays = delays_of(scene.dataset, scene.rulers[1])
    ticks = MaxNLocator(16, steps=[1, 2, 5, 10], integer=True).tick_values(*numbers[[0, -1]])
    axes.yaxis.set_ticks(np.intersect1d(np.rint(ticks), numbers))
    if delays is None:
        return "Row"
    name, values = delays
    axes.yaxis.set_major_formatter(FuncFormatter(lambda row, _: f"{values[round(row) - 1]:.4g}"))
    return name


def _draw_planes(axes: Axes, scene: Scene) -> str:
    disp, vertical = scene.disp, scene.rulers[1]
    axes.set_ylim(vertical.limits(vertical.span(disp)))
    levels = contour_levels(scene.heights, disp)
    for layer, colour in zip(scene.layers, _colours(scene), strict=True):
        # In a series the colour tells the spectrum, so its negative contours are a paler shade.
        pale = to_rgba(colour, 0.3)
        negative = SCHEMES[disp.ColSch].negative if len(scene.layers) == 1 else pale
        x, y = (ruler.coordinates for ruler in layer.rulers[:2])
        for sign, shade in ((-1, negative), (1, colour)):
            if disp.posneg in (0, sign):
                draw_contours(axes, layer.sheet.surface, x, y, sign * levels, shade, disp.LW)
    if disp.SHOWPEAKS:
        mark_peaks(axes, scene, lowest=float(levels.min(initial=np.inf)))
    return vertical.label


def _name_layers(axes: Axes, scene: Scene) -> None:
    count, colours, names = len(scene.layers), _colours(scene), names_of(axes, scene)
    named = np.linspace(0, count - 1, min(count, _MOST_NAMES)).round().astype(int)
    figures.legend(
        axes,
        [Line2D([], [], color=colours[index], linewidth=2) for index in named],
        [names[index] for index in named],
        loc="upper left",
        bbox_to_anchor=(1, 1),
        frameon=False,
        handlelength=1,
    )
