"""The two panels of `uiphase`: the traces, and in 2D and 3D the map on which they are picked."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from pynmrlab.model.dataset import Dataset
from pynmrlab.model.disp import Disp
from pynmrlab.views import figures
from pynmrlab.views.colours import SCHEMES
from pynmrlab.views.contours import contour_levels, draw_contours
from pynmrlab.views.phase_preview import PhasePreview
from pynmrlab.views.plot import clear
from pynmrlab.views.slices import Ruler

_TRACE_COLOURS = ("#14509b", "#1d8a3c", "#c96a00", "#9b3fb5", "#0f8f96", "#7a5230")
_SNAP_PIXELS = 6
_MAP_DISP = Disp(nlev=8)


class PhasePanels:
    preview: PhasePreview

    def __init__(self, figure: Figure, *, has_map: bool) -> None:
        left = 0.46 if has_map else 0.03
        self.map = figure.add_axes((0.07, 0.3, 0.37, 0.63)) if has_map else None
        self.traces = figure.add_axes((left, 0.3, 0.98 - left, 0.63), animated=True, yticks=[])
        self.gain = self.map_gain = 1.0
        self.lines: dict[tuple[int, ...], Line2D] = {}
        """From the bottom up."""

    def set_up(self, preview: PhasePreview, dataset: Dataset) -> None:
        self.preview, self._proc = preview, dataset.PROC[preview.dimension - 1]
        self._scheme = SCHEMES[dataset.DISP.ColSch]
        self.gain = 1.0
        figures.label(self.traces, x=preview.ruler.label)
        self.traces.set_xlim(preview.ruler.limits(preview.ruler.span(dataset.DISP)))
        setattr(self.traces, "format_coord", partial(_reading, [preview.ruler]))  # noqa: B010
        if self.map:
            x, y = self._map_rulers
            title = "Projection" if len(preview.rulers) == 3 else dataset.NAME
            figures.label(self.map, title=title, x=x.label, y=y.label)
            self.map.title.set_fontsize("medium")
            self.map.set(xlim=x.limits(x.span(dataset.DISP)), ylim=y.limits(y.span(dataset.DISP)))
            setattr(self.map, "format_coord", partial(_reading, [x, y]))  # noqa: B010
            self.draw_map()
        self.draw_traces()

    @property
    def _map_rulers(self) -> list[Ruler]:
        return [self.preview.rulers[k - 1] for k in self.preview.map_dimensions]

    def show_all(self) -> None:
        self.traces.set_xlim(self.preview.ruler.whole)
        if self.map:
            x, y = self._map_rulers
            self.map.set(xlim=x.whole, ylim=y.whole)

    def draw_map(self) -> None:
        assert self.map is not None
        preview, (x, y) = self.preview, self._map_rulers
        clear(self.map)
        levels = contour_levels(preview.heights, _MAP_DISP) / self.map_gain
        for sign, colour in ((-1, self._scheme.negative), (1, self._scheme.positive)):
            surface = preview.map.surface
            draw_contours(self.map, surface, x.coordinates, y.coordinates, sign * levels, colour)
        mark, ruler = (self.map.axhline, y) if preview.dimension == 1 else (self.map.axvline, x)
        for key, colour in zip(preview.traces, _TRACE_COLOURS, strict=False):
            mark(float(ruler.at(preview.on_map(key))), color=colour, linewidth=0.8)

    def peak_near(self, x: float, y: float) -> tuple[int, int]:
        """The column and row of the tallest point within a few pixels of a click on the map."""
        assert self.map is not None
        pixel = self.map.transData.transform((x, y))
        corners = self.map.transData.inverted().transform(
            [pixel - _SNAP_PIXELS, pixel + _SNAP_PIXELS]
        )
        (left, right), (bottom, top) = (
            sorted(map(ruler.nearest, ends))
            for ruler, ends in zip(self._map_rulers, corners.T, strict=True)
        )
        patch = np.abs(self.preview.map.values[bottom : top + 1, left : right + 1])
        row, column = np.unravel_index(patch.argmax(), patch.shape)
        return left + int(column), bottom + int(row)

    def draw_traces(self) -> None:
        """Each trace has a baseline of its own, and is as tall as the others.

        They lie in the order of their marks on the map.
        """
        axes, preview = self.traces, self.preview
        clear(axes)
        self.lines = {}
        colours = dict(zip(preview.traces, _TRACE_COLOURS, strict=False))
        for number, key in enumerate(sorted(colours, key=preview.on_map) if self.map else colours):
            colour = colours[key]
            axes.axhline(number, color="0.75", linewidth=0.6)
            (self.lines[key],) = axes.plot([], [], color=colour, linewidth=0.8)
            place = axes.get_yaxis_transform()
            name = figures.printable(preview.name(key))
            axes.text(
                0.01, number + 0.1, name, color=colour, size=8, transform=place, **figures.AS_TEXT
            )
        self._pivot = axes.axvline(0, color="#d1342b", linewidth=0.8, linestyle="--")
        axes.set_ylim(-1.05, len(preview.traces) + 0.05)
        self.update()

    def update(self) -> None:
        preview, ruler = self.preview, self.preview.ruler
        for number, (key, line) in enumerate(self.lines.items()):
            scale = self.gain / (np.abs(preview.traces[key][preview.in_view]).max() or 1.0)
            line.set_data(ruler.coordinates, number + scale * preview.phased(key))
        self._pivot.set_xdata([float(ruler.at(preview.pivot))] * 2)
        self.traces.set_title(
            f"Dimension {preview.dimension}:   "
            f"PH0 {self._proc.PH0 + preview.ph0:.1f}°   PH1 {self._proc.PH1 + preview.ph1:.1f}°",
            fontsize="medium",
        )


def _reading(rulers: list[Ruler], *place: float) -> str:
    return "    ".join(ruler.reading(at) for ruler, at in zip(rulers, place, strict=False))
