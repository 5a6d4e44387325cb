"""The traces that `uiphase` shows, and the angles that it has been given so far."""

import time

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array, RealArray
from pynmrlab.model.dataset import Dataset
from pynmrlab.processing.phasing import complex_spectrum, rephased
from pynmrlab.processing.sampling import measured_share
from pynmrlab.views.contours import Heights
from pynmrlab.views.slices import Ruler, Sheet, skyline

MOST_TRACES = 6
_FIRST_TRACES = 3
# The window does not answer while it computes.
_MOST_SECONDS = 1.5


class PhasePreview:
    """`ph0` and `ph1` are what `phasend` will be given. The pivot only guides how they change.

    Turning the traces is quick, but leaves out the steps that depend on the phases: prediction or
    reconstruction of a later dimension, baselines and denoising. `settle` includes them.
    """

    def __init__(self, dataset: Dataset, dimension: int) -> None:
        self.dimension, self.ph0, self.ph1 = dimension, 0.0, 0.0
        self._dataset = dataset
        start = time.process_time()
        self._complex = complex_spectrum(dataset, dimension)
        # The real part alone is half the work.
        self.is_quick = (time.process_time() - start) / 2 < _MOST_SECONDS
        """Whether `settle` takes so little time that it can follow each gesture."""
        self._settled: dict[tuple[float, float], Array] = {}
        rank = self._complex.ndim
        self.rulers = [Ruler.of(dataset, k, dataset.DISP.ax_typ) for k in range(1, rank + 1)]
        self.ruler = self.rulers[dimension - 1]
        self.traces: dict[tuple[int, ...], Array] = {}
        """By their indices in the other dimensions, the highest dimension first."""
        indirect = [k for k in range(2, rank + 1) if self.rulers[k - 1].axis.is_spectrum]
        self.map_dimensions = (1, dimension if dimension > 1 else min(indirect, default=2))
        self.in_view = self._in_view(dimension)
        if rank == 1:
            self.traces[()] = self._complex
        else:
            self._make_map(dataset.spectrum())
            self._pick_strongest()
        strengths = np.abs([trace[self.in_view] for trace in self.traces.values()]).max(axis=0)
        self.pivot: int = self.in_view.start + int(strengths.argmax())

    def _in_view(self, dimension: int) -> slice:
        ruler = self.rulers[dimension - 1]
        return ruler.points_in(ruler.span(self._dataset.DISP))

    def _as_map(self, spectrum: Array) -> Array:
        """A view as (depth, y, x) of the map on which traces are picked."""
        cube = spectrum if spectrum.ndim == 3 else spectrum[None]
        return cube.swapaxes(0, 1) if self.map_dimensions[1] == 3 else cube

    def _make_map(self, spectrum: Array) -> None:
        self.map = Sheet(skyline(self._as_map(spectrum)))
        self.heights = Heights.of(self.map.values, measured_share(self._dataset))

    def _pick_strongest(self) -> None:
        """The tallest peak in each of a few stretches, as a first-order phase needs them apart."""
        strength = np.abs(np.nan_to_num(self.map.values))
        strength = strength if self.dimension == 1 else strength.T
        # A ridge such as the solvent's stands out from the median of its own column far less.
        ridges = np.quantile(strength, 0.5, axis=0 if self.dimension == 1 else 1, keepdims=True)
        if self.rulers[self.map_dimensions[1] - 1].axis.is_spectrum:
            strength = np.where(ridges > self.heights.floor, 0, strength)
        other = self._in_view(self.map_dimensions[self.dimension == 1])
        strength = strength[other, self.in_view]
        profile = strength.max(axis=0)
        signal = np.flatnonzero(profile >= 0.1 * profile.max())
        edges = np.linspace(signal[0], signal[-1] + 1, _FIRST_TRACES + 1)
        for stretch in np.split(signal, np.searchsorted(signal, edges[1:-1])):
            if stretch.size:
                along = int(stretch[profile[stretch].argmax()])
                across = other.start + int(strength[:, along].argmax())
                along += self.in_view.start
                self.pick(*((along, across) if self.dimension == 1 else (across, along)))

    def pick(self, column: int, row: int) -> None:
        """Add the trace through a point of the map; in a 3D, at the depth of its tallest point."""
        cube = self._as_map(self._complex)
        needle = blocks.take(cube, (slice(None), slice(row, row + 1), slice(column, column + 1)))
        depth = int(np.abs(needle).argmax())
        point = [row, depth, column] if self.map_dimensions[1] == 3 else [depth, row, column]
        point = point[-self._complex.ndim :]
        del point[-self.dimension]
        self.traces[tuple(point)] = self._trace(self._complex, tuple(point))
        if len(self.traces) > MOST_TRACES:
            del self.traces[next(iter(self.traces))]

    def _trace(self, spectrum: Array, key: tuple[int, ...]) -> Array:
        index = [slice(at, at + 1) for at in key]
        index.insert(spectrum.ndim - self.dimension, slice(None))
        return blocks.take(spectrum, tuple(index)).ravel()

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

    def phased(self, key: tuple[int, ...]) -> RealArray:
        if self.is_settled:
            return np.asarray(self._trace(self._settled[self.ph0, self.ph1], key).real)
        angles = np.deg2rad(self.ph0 + self.ph1 * self.ruler.axis.fractions)
        return np.asarray((self.traces[key] * np.exp(-1j * angles)).real)

    @property
    def is_settled(self) -> bool:
        return (self.ph0, self.ph1) in self._settled

    def settle(self) -> None:
        """Show, in the traces and the map, the very spectrum that `phasend` would make."""
        start, angles = time.process_time(), (self.ph0, self.ph1)
        spectrum = rephased(self._dataset, {self.dimension: angles}).spectrum()
        self._settled = {angles: spectrum}
        if spectrum.ndim > 1:
            self._make_map(spectrum)
        self.is_quick = time.process_time() - start < _MOST_SECONDS

    @property
    def at_pivot(self) -> float:
        """The angle that the pivot is turned by, from -180 to 180."""
        return float(self.ph0 + self.ph1 * self.ruler.axis.fractions[self.pivot] + 180) % 360 - 180

    def turn(self, zero: float = 0.0, first: float = 0.0) -> None:
        """Add angles, the first order about the pivot."""
        ph0 = self.ph0 + zero - first * float(self.ruler.axis.fractions[self.pivot])
        self.ph0, self.ph1 = round((ph0 + 180) % 360 - 180, 6), round(self.ph1 + first, 6)
