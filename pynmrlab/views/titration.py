"""The figure of sartitr: the overlay with its tracks, the shifts, and the binding curves."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from pynmrlab.base import blocks
from pynmrlab.base.arrays import BoolArray, RealArray
from pynmrlab.dsp.binding import bound_fraction
from pynmrlab.model.axis import axes_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.processing.titration import Analysis, scaled_positions
from pynmrlab.views.colours import SCHEMES
from pynmrlab.views.contours import Heights, draw_contours
from pynmrlab.views.figures import AS_TEXT, label, legend, new_figure, ppm_axis, printable

_MOST_OVERLAID = 12
_MOST_CURVES = 10
_LOST_COLOUR = "#b0179b"


class Series(NamedTuple):
    """The spectra that were followed, by their column in the result; and any concentrations."""

    datasets: dict[int, Dataset]
    ligand: RealArray | None
    protein: RealArray | None


def titration_figure(analysis: Analysis, series: Series) -> Figure:
    figure = new_figure()
    figure.set_size_inches(13, 7.5)
    panels = figure.subplot_mosaic("AB;AC", width_ratios=[3, 2])
    labels = series.datasets[0].PEAK.LABEL
    names = [
        printable(labels[row]) if row < len(labels) and labels[row] else str(row + 1)
        for row in range(len(analysis.result.csp))
    ]
    _overlay(panels["A"], analysis, series)
    _tracks(panels["A"], analysis, series, names)
    _shifts(panels["B"], analysis, names)
    if analysis.binding is None:
        _scores(panels["C"], analysis.result.score)
    else:
        _curves(panels["C"], analysis, series, names)
    return figure


def _overlay(axes: Axes, analysis: Analysis, series: Series) -> None:
    result, first = analysis.result, series.datasets[0]
    # Of a long series, the first spectrum and those that differ most from it.
    ranked = sorted(series.datasets, key=lambda column: (column > 0, -result.score[column]))
    columns = sorted(ranked[:_MOST_OVERLAID])
    colours = SCHEMES[first.DISP.ColSch].series(len(columns))
    for column, colour in zip(columns, colours, strict=True):
        dataset = series.datasets[column]
        spectrum = blocks.take(dataset.spectrum()).real
        heights = np.abs(result.HEIGHT[:, column])
        levels = _lowest_level(spectrum, heights, result.moving) * 2.0 ** np.arange(4)
        across, down = (axis.ppm for axis in axes_of(dataset))
        draw_contours(axes, spectrum, across, down, np.hstack([-levels, levels]), colour, 0.5)
    for which, axis, ppm in zip("xy", axes_of(first), (result.X, result.Y), strict=True):
        low, high = np.nanmin(ppm), np.nanmax(ppm)
        margin = 0.05 * (high - low) + 0.02 * np.ptp(axis.ppm)
        axes.set(**{f"{which}lim": (low - margin, high + margin)})
    ppm_axis(axes, "x", first.ACQUS[0].NUC)
    ppm_axis(axes, "y", first.ACQUS[1].NUC)
    label(axes, title=first.DISP.ttext or first.NAME.rpartition("/")[0] or first.NAME)
    ligand = series.ligand
    keys = [
        series.datasets[column].NAME or str(column + 1) if ligand is None else f"{ligand[column]:g}"
        for column in columns
    ]
    handles = [Line2D([], [], color=colour) for colour in colours]
    legend(axes, handles, keys, loc="upper left", title=None if ligand is None else "Ligand")


def _lowest_level(spectrum: RealArray, heights: RealArray, moving: BoolArray) -> float:
    """Set by the peaks, not the water, and low enough for those that exchange has broadened."""
    scale, seen = Heights.of(spectrum), np.isfinite(heights)
    if not seen.any():
        return scale.floor
    weakest = heights[seen & moving].min(initial=np.inf)
    return max(4.5 * scale.noise, min(0.3 * float(np.median(heights[seen])), 0.8 * float(weakest)))


def _tracks(axes: Axes, analysis: Analysis, series: Series, names: Sequence[str]) -> None:
    """A line along each moving peak's path, and a cross where a peak was last seen."""
    result = analysis.result
    gone = result.lost[:, max(series.datasets)]
    for row in np.flatnonzero(result.moving | gone).tolist():
        seen = np.isfinite(result.X[row])
        x, y = result.X[row, seen], result.Y[row, seen]
        if result.moving[row]:
            axes.plot(x, y, ".-", color="black", linewidth=0.6, markersize=2)
        if gone[row]:
            axes.plot(x[-1], y[-1], "x", color=_LOST_COLOUR, markersize=6)
        # The name stands behind the start of the track. Both axes run backwards.
        right, above = x[-1] >= x[0], y[-1] >= y[0]
        offset = (3 if right else -3, 3 if above else -3)
        side = {"ha": "left" if right else "right", "va": "bottom" if above else "top"}
        colour = _LOST_COLOUR if gone[row] else "black"
        _name(axes, names[row], (x[0], y[0]), offset, colour, **side)


def _name(
    axes: Axes, text: str, at: tuple[Any, Any], offset: tuple[int, int], colour: Any, **style: Any
) -> None:
    style |= {"fontsize": 7, "color": colour, "in_layout": False, **AS_TEXT}
    axes.annotate(text, at, offset, textcoords="offset points", **style)


def _shifts(axes: Axes, analysis: Analysis, names: Sequence[str]) -> None:
    result = analysis.result
    largest = np.nanmax(result.csp, axis=1)
    numbers = np.arange(1, len(largest) + 1)
    axes.bar(numbers, largest, color=np.where(result.moving, "#14509b", "0.7"), width=0.85)
    axes.axhline(analysis.cutoff, color="0.4", linewidth=0.6, linestyle="--")
    lost = result.lost.any(axis=1)
    if lost.any():
        marks = axes.plot(numbers[lost], largest[lost], "x", color=_LOST_COLOUR, clip_on=False)
        legend(axes, list(marks), ["lost in some spectrum"], loc="best")
    for row in np.argsort(-largest)[: min(_MOST_CURVES, result.moving.sum())]:
        _name(axes, names[row], (numbers[row], largest[row]), (0, 3), "black", ha="center")
    axes.margins(x=0.01, y=0.2)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    label(axes, title="Shift per peak", x="Peak", y="Largest combined shift (ppm)")


def _scores(axes: Axes, scores: RealArray) -> None:
    axes.bar(np.arange(1, len(scores) + 1), scores, color="#14509b")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    label(axes, title="Change per spectrum", x="Spectrum", y="Mean combined shift (ppm)")


def _curves(axes: Axes, analysis: Analysis, series: Series, names: Sequence[str]) -> None:
    binding, ligand, protein = analysis.binding, series.ligand, series.protein
    assert binding is not None and ligand is not None and protein is not None
    rows = np.flatnonzero(analysis.result.moving)
    sizes = np.linalg.norm(binding.full_shift, axis=1)
    shown = [index for index in np.argsort(-sizes) if binding.fitted[index]][:_MOST_CURVES]
    order = np.argsort(ligand)
    smooth = np.linspace(0, ligand.max(), 300)
    bound = bound_fraction(smooth, np.interp(smooth, ligand[order], protein[order]), binding.kd)
    shifts = np.linalg.norm(scaled_positions(analysis)[rows] - binding.free[:, None], axis=-1)
    lines = []
    for index in shown:
        lines += axes.plot(smooth, sizes[index] * bound, linewidth=0.9)
        axes.plot(ligand, shifts[index], "o", color=lines[-1].get_color(), markersize=3.5)
    keys = [names[rows[index]] for index in shown]
    legend(axes, lines, keys, loc="center left", bbox_to_anchor=(1, 0.5), title="Peak")
    title = f"Kd = {binding.kd:.3g} ± {binding.error:.2g}, from {binding.fitted.sum()} peaks"
    label(axes, title=title, x="Ligand", y="Combined shift (ppm)")
