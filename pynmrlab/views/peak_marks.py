"""The marks and labels of PEAK on a plot."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from pynmrlab.base.arrays import Array
from pynmrlab.views.colours import SCHEMES
from pynmrlab.views.labeller import Labeller
from pynmrlab.views.scene import Scene
from pynmrlab.views.slices import Ruler

_MOST_NUMBERED = 300


def mark_peaks(
    axes: Axes,
    scene: Scene,
    height_on_plot: Callable[[Array, Array], Array] | None = None,
    lowest: float = np.inf,
) -> None:
    """Mark the peaks in view. On lines, `height_on_plot` places each from its row and value.

    On a plane, labels keep off what stands above `lowest`, the first contour.
    """
    peaks = scene.dataset.PEAK
    count = len(peaks.X)
    ppm = {1: peaks.X, 2: peaks.Y, 3: peaks.Z}
    indices = [
        ruler.axis.to_index(_padded(ppm[ruler.axis.dimension], count)) for ruler in scene.rulers
    ]
    x = scene.rulers[0].at(indices[0])
    if height_on_plot is None:
        y, signs = scene.rulers[1].at(indices[1]), np.ones(count)
    else:
        rows, values = _on_lines(scene, indices)
        y, signs = height_on_plot(rows, values), np.where(values < 0, -1, 1)
    seen = _within(x, axes.get_xlim()) & _within(y, axes.get_ylim())
    if len(indices) == 3:
        reach = 1.0 if scene.rulers[2].axis.is_spectrum else 0.5
        depths = (scene.planes.start - reach, scene.planes.stop - 1 + reach)
        seen &= _within(indices[2], depths) | np.isnan(indices[2])
    if not seen.any() or any(ruler.doubt for ruler in scene.rulers):
        return
    colour = SCHEMES[scene.disp.ColSch].marks
    marker = "x" if height_on_plot is None else "."
    axes.plot(x[seen], y[seen], marker, color=colour, markersize=3, markeredgewidth=0.5)
    labeller = Labeller(axes, scene, np.column_stack([x[seen], y[seen]]), lowest)
    tallest_first = np.argsort(-np.abs(np.nan_to_num(_padded(peaks.HEIGHT, count))), kind="stable")
    order = tallest_first[seen[tallest_first]].tolist()
    given = {index: text for index, text in enumerate(peaks.LABEL) if text}
    for index in filter(given.__contains__, order):
        labeller.put(given[index], x[index], y[index], signs[index], always=True)
    for index in [index for index in order if index not in given][:_MOST_NUMBERED]:
        text = str(index + 1) if height_on_plot is None else _shift(scene.rulers[0], x[index])
        labeller.put(text, x[index], y[index], signs[index], always=False)


def _shift(ruler: Ruler, coordinate: float) -> str:
    return f"{coordinate:z.{3 if ruler.unit == 'ppm' else 1}f}"


def _padded(values: Array, count: int) -> Array:
    """A column of a list that was typed by hand may be short."""
    return np.concatenate([values[:count], np.full(max(0, count - len(values)), np.nan)])


def _within(values: Array, limits: tuple[float, float]) -> Array:
    return np.asarray((values >= min(limits)) & (values <= max(limits)))


def _on_lines(scene: Scene, indices: list[Array]) -> tuple[Array, Array]:
    """Each peak's row, and the value there. A peak without a row goes where it is tallest."""
    values = np.atleast_2d(scene.own.sheet.values)
    # A peak lies between two points, and its mark belongs on the taller.
    before = np.floor(np.nan_to_num(indices[0]))
    pairs = np.clip([before, before + 1], 0, values.shape[1] - 1).astype(int)
    columns = np.choose(np.abs(values[:, pairs]).max(axis=0).argmax(axis=0), pairs)
    rows = np.abs(values[:, columns]).argmax(axis=0)
    if len(indices) > 1:
        is_given = _within(indices[1], (0, len(values) - 1))
        rows = np.where(is_given, np.rint(indices[1]), rows).astype(int)
    return rows, values[rows, columns]
