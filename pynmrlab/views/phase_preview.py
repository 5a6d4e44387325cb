"""The traces that `uiphase` shows, and the angles that it has been given so far."""

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array, RealArray
from pynmrlab.model.axis import axes_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.processing.phasing import complex_spectrum
from pynmrlab.views.contours import Heights
from pynmrlab.views.slices import Ruler, Sheet, skyline

MOST_TRACES = 6
_FIRST_TRACES = 3


def phasable(dataset: Dataset) -> list[int]:
    """The dimensions that are spectra, and no arrays."""
    return [axis.dimension for axis in axes_of(dataset) if axis.is_spectrum]


class PhasePreview:
    """`ph0` and `ph1` are what `phasend` will be given. The pivot only guides how they change."""

    def __init__(self, dataset: Dataset, dimension: int) -> None:
        self.dimension, self.ph0, self.ph1 = dimension, 0.0, 0.0
        self._complex = complex_spectrum(dataset, dimension)
        rank = self._complex.ndim
        self.rulers = [Ruler.of(dataset, k, dataset.DISP.ax_typ) for k in range(1, rank + 1)]
        self.ruler = self.rulers[dimension - 1]
        self.traces: dict[tuple[int, ...], Array] = {}
        """By their indices in the other dimensions, the highest dimension first."""
        self.map_dimensions = (
            1,
            dimension if dimension > 1 else max(phasable(dataset)[1:2] or [2]),
        )
        if rank == 1:
            self.traces[()] = self._complex
        else:
            self.map = Sheet(self._flat(dataset.spectrum()))
            self.heights = Heights.of(self.map.values)
            self._pick_strongest()
        strongest = max(self.traces.values(), key=lambda trace: np.abs(trace).max())
        self.pivot = int(np.abs(strongest).argmax())

    def _as_map(self, spectrum: Array) -> Array:
        """A view as (depth, y, x) of the map on which traces are picked."""
        cube = spectrum if spectrum.ndim == 3 else spectrum[None]
        return cube.swapaxes(0, 1) if self.map_dimensions[1] == 3 else cube

    def _flat(self, spectrum: Array) -> RealArray:
        return skyline(self._as_map(spectrum))

    def _pick_strongest(self) -> None:
        """The tallest peak in each of a few stretches, as a first-order phase needs them apart."""
        strength = np.abs(np.nan_to_num(self.map.values))
        strength = strength if self.dimension == 1 else strength.T
        # A ridge such as the solvent's stands out from the median of its own column far less.
        ridges = np.quantile(strength, 0.5, axis=0 if self.dimension == 1 else 1, keepdims=True)
        if self.rulers[self.map_dimensions[1] - 1].axis.is_spectrum:
            strength = np.where(ridges > self.heights.floor, 0, strength)
        profile = strength.max(axis=0)
        signal = np.flatnonzero(profile >= 0.1 * profile.max())
        edges = np.linspace(signal[0], signal[-1] + 1, _FIRST_TRACES + 1)
        for stretch in np.split(signal, np.searchsorted(signal, edges[1:-1])):
            if stretch.size:
                along = int(stretch[profile[stretch].argmax()])
                across = int(strength[:, along].argmax())
                self.pick(*((along, across) if self.dimension == 1 else (across, along)))

    def pick(self, column: int, row: int) -> None:
        """Add the trace through a point of the map; in a 3D, at the depth of its tallest point."""
        cube = self._as_map(self._complex)
        needle = blocks.take(cube, (slice(None), slice(row, row + 1), slice(column, column + 1)))
        depth = int(np.abs(needle).argmax())
        point = [row, depth, column] if self.map_dimensions[1] == 3 else [depth, row, column]
        point = point[-self._complex.ndim :]
        index = [slice(at, at + 1) for at in point]
        index[-self.dimension] = slice(None)
        del point[-self.dimension]
        self.traces[tuple(point)] = blocks.take(self._complex, tuple(index)).ravel()
        if len(self.traces) > MOST_TRACES:
            del self.traces[next(iter(self.traces))]

    def drop_nearest(self, column: int, row: int) -> None:
        """Take away the trace nearest to a point of the map, unless it is the last."""
        wanted = row if self.dimension == 1 else column
        if len(self.traces) > 1:
            del self.traces[min(self.traces, key=lambda key: abs(self.on_map(key) - wanted))]

    def _others(self, key: tuple[int, ...]) -> dict[int, int]:
        dimensions = [k for k in range(len(self.rulers), 0, -1) if k != self.dimension]
        return dict(zip(dimensions, key, strict=True))

    def on_map(self, key: tuple[int, ...]) -> int:
        """The row of the map that a trace lies in; for an indirect dimension, the column."""
        return self._others(key)[self.map_dimensions[self.dimension == 1]]

    def name(self, key: tuple[int, ...]) -> str:
        places = [(self.rulers[k - 1], at) for k, at in sorted(self._others(key).items())]
        return ", ".join(ruler.reading(float(ruler.at(at))) for ruler, at in places)

    def phased(self, trace: Array) -> RealArray:
        angles = np.deg2rad(self.ph0 + self.ph1 * self.ruler.axis.fractions)
        return np.asarray((trace * np.exp(-1j * angles)).real)

    @property
    def at_pivot(self) -> float:
        """The angle that the pivot is turned by, from -180 to 180."""
        return float(self.ph0 + self.ph1 * self.ruler.axis.fractions[self.pivot] + 180) % 360 - 180

    def turn(self, zero: float = 0.0, first: float = 0.0) -> None:
        """Add angles, the first order about the pivot."""
        ph0 = self.ph0 + zero - first * float(self.ruler.axis.fractions[self.pivot])
        self.ph0, self.ph1 = round((ph0 + 180) % 360 - 180, 6), round(self.ph1 + first, 6)
