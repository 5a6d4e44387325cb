"""Contour levels, and contour lines that are quick to draw.

    levels = contour_levels(Heights.of(spectrum), dataset.DISP)
    draw_contours(axes, spectrum, x_axis.ppm, y_axis.ppm, levels, "tab:blue")

This module loads matplotlib, so import it inside the function that draws.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple, Self

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PathCollection
from matplotlib.path import Path
from matplotlib.typing import ColorType
from numpy.lib.stride_tricks import sliding_window_view

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array, IntArray, RealArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp.noise import noise_level, thinned
from pynmrlab.model.disp import Disp

_NOISE_MULTIPLE = 6
_SPIKE_MULTIPLE = 1.9
_SPIKE_RUN = 1024
# Ridges and tails can stand far above the noise. Beyond this share of the area they hide peaks.
_MOST_COVERED = 0.02
_CROWDING_MULTIPLE = 2.5
_CROWDED_FRACTION = 0.05
_STRIPE_SHARE = 0.1
_LEAST_FRACTION = 1e-4
# A reconstruction leaves artefacts in proportion to its strongest peaks.
_LEAST_RECONSTRUCTED = 0.005
_TILE = 16
# Agg cannot draw one path of any length.
_TILES_PER_PATH = 512


class Heights(NamedTuple):
    """A spectrum's tallest point of either sign, its noise, and a good lowest contour."""

    tallest: float
    noise: float
    floor: float

    @classmethod
    def of(cls, spectrum: Array, measured: float = 1.0) -> Self:
        """`measured` is the share of the signal that was not reconstructed."""
        tallest = max(
            (_tallest(blocks.take(spectrum, slab).real) for slab in blocks.slabs(spectrum)),
            default=0.0,
        )
        sample, noise = thinned(spectrum), noise_level(spectrum)
        floor = max(
            abs(float(np.median(sample))) + _NOISE_MULTIPLE * noise / measured,
            _SPIKE_MULTIPLE * _spike_height(sample),
            min(_CROWDING_MULTIPLE * _crowding_height(sample), _CROWDED_FRACTION * tallest),
            (_LEAST_FRACTION if measured == 1 else _LEAST_RECONSTRUCTED) * tallest,
        )
        return cls(tallest, noise, min(floor, tallest * 0.7))


def _spike_height(sample: RealArray) -> float:
    """The tallest point of a quiet patch. A reconstruction leaves spikes far above its noise."""
    edge = round(_SPIKE_RUN ** (1 / sample.ndim))
    if min(sample.shape) < 4 * edge:
        return 0.0
    tops = np.abs(sample)
    for axis, length in enumerate(sample.shape):
        tops = np.maximum.reduceat(tops, np.arange(0, length - edge + 1, edge), axis)
    return float(np.quantile(tops, 0.1))


def _crowding_height(sample: RealArray) -> float:
    """The height that few points exceed, apart from a solvent's stripe, which may dwarf peaks."""
    columns = np.abs(sample).reshape(-1, sample.shape[-1])
    places = np.arange(columns.shape[1])
    stripe = np.median(columns, axis=0).argmax()
    beside = columns[:, np.abs(places - stripe) > _STRIPE_SHARE * len(places)]
    return float(np.quantile(beside, 1 - _MOST_COVERED)) if beside.size else 0.0


def _tallest(values: RealArray) -> float:
    extreme = max(values.max(), -values.min())
    if np.isfinite(extreme):
        return float(extreme)
    return float(np.abs(values[np.isfinite(values)]).max(initial=0))


def contour_levels(heights: Heights, disp: Disp) -> RealArray:
    """The rising, positive levels that DISP asks for, each the same multiple of the last."""
    if disp.minlev >= (disp.maxlev or 1) and not (disp.minlev == disp.maxlev and disp.nlev == 1):
        top = f"maxlev, {disp.maxlev:g}" if disp.maxlev else "1"
        raise NmrlabError(
            f"DISP.minlev is {disp.minlev:g}, but as a fraction of the tallest point it must be "
            f"below {top}. For levels from the noise, type: edd minlev 0 maxlev 0"
        )
    high = (disp.maxlev or 1) * heights.tallest
    low = disp.minlev * heights.tallest or min(heights.floor, high * 0.7)
    if not low:
        return np.empty(0)
    # A contour at the very top would be a single point.
    return np.geomspace(low, high, disp.nlev, endpoint=bool(disp.maxlev)) / disp.SCALE


class Surface:
    """A plane cut into tiles, so that a level is traced only through the few that reach it."""

    def __init__(self, values: Array) -> None:
        rows, columns = (max(1, -(-(length - 1) // _TILE)) for length in values.shape)
        padded = np.full((rows * _TILE + 2, columns * _TILE + 1), np.nan)
        padded[: values.shape[0], : values.shape[1]] = values.real
        # Tiles share their edges. Each has a spare row, to part it from the next in a pile.
        self._tiles = sliding_window_view(padded, (_TILE + 2, _TILE + 1))[::_TILE, ::_TILE]
        self._lows, self._highs = (
            extreme.reduce(extreme.reduce(self._tiles[:, :, :-1], axis=2), axis=2)
            for extreme in (np.fmin, np.fmax)
        )

    def lines(self, level: float, rows: Array, columns: Array) -> Iterator[tuple[Array, Array]]:
        """Vertices as (column, row), and path codes, in the region between these indices."""
        crossed = (self._lows <= level) & (self._highs > level)
        down, across = np.nonzero(crossed)
        seen = _overlaps(down, rows) & _overlaps(across, columns)
        corners = np.column_stack([across[seen], down[seen]])
        for start in range(0, len(corners), _TILES_PER_PATH):
            batch = corners[start : start + _TILES_PER_PATH]
            pile = self._tiles[batch[:, 1], batch[:, 0]]
            pile[:, -1] = np.nan
            tracer = contour_generator(
                z=pile.reshape(-1, _TILE + 1), line_type="ChunkCombinedCode", corner_mask=False
            )
            traced: Any = tracer.lines(level)
            (vertices,), (codes,) = traced
            if vertices is not None:
                tile = ((vertices[:, 1] + 0.5) // (_TILE + 2)).astype(int)
                vertices[:, 1] -= tile * (_TILE + 2)
                yield vertices + batch[tile] * _TILE, codes


def _overlaps(tiles: IntArray, span: Array) -> Array:
    return np.asarray(((tiles + 1) * _TILE >= span.min()) & (tiles * _TILE <= span.max()))


class Contours(PathCollection):
    """Contour lines that are traced when drawn, and only as far as the axes show them."""

    def __init__(self, surface: Surface, x: Array, y: Array, levels: Array, **style: Any) -> None:
        super().__init__([], facecolors="none", capstyle="round", joinstyle="round", **style)
        self.levels = levels
        self._surface = surface
        self._origin = np.array([x[0], y[0]], float)
        self._step = np.array([(v[-1] - v[0]) / max(1, len(v) - 1) or 1 for v in (x, y)])
        self._traced_for: list[list[float]] = []
        self.set_snap(False)
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        assert self.axes is not None
        corners = (self.axes.viewLim.get_points() - self._origin) / self._step
        if corners.tolist() != self._traced_for:
            self._traced_for = corners.tolist()
            paths = [
                Path(vertices * self._step + self._origin, codes)
                for level in self.levels
                for vertices, codes in self._surface.lines(level, corners[:, 1], corners[:, 0])
            ]
            self.set_paths(paths)
        super().draw(renderer)


def draw_contours(
    axes: Axes,
    values: Array | Surface,
    x: Array,
    y: Array,
    levels: Array,
    colour: ColorType,
    width: float = 0.6,
) -> Contours:
    """Draw `values[row, column]` over evenly spaced `x` (columns) and `y` (rows).

    The caller sets the limits of the axes. For negative contours, pass negative levels.
    """
    surface = values if isinstance(values, Surface) else Surface(values)
    contours = Contours(surface, x, y, levels, edgecolors=[colour], linewidths=width)
    axes.add_collection(contours, autolim=False)
    return contours
