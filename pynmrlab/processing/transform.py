"""From SER to the spectrum: the pipeline, once for each dimension."""

from collections.abc import Callable, Collection
from functools import partial

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.blocks import map_blocks
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import layout_of
from pynmrlab.model.proc import Phasing, Quadrature
from pynmrlab.processing import hypercomplex
from pynmrlab.processing.dimension import Pipeline
from pynmrlab.processing.hypercomplex import as_parts, parts_axis, points_axis


def transformed_dimensions(dataset: Dataset) -> list[int]:
    """The dimensions that become spectra, as against arrays."""
    modes = hypercomplex.indirect_modes(dataset)
    return [1, *(k for k, mode in enumerate(modes, 2) if mode != Quadrature.NONE)]


def spectrum_of(dataset: Dataset) -> Array:
    """The spectrum in the layout of `Dataset.spectrum`: complex in 1D, and otherwise real."""
    procs = {k: dataset.PROC[k - 1] for k in transformed_dimensions(dataset)}
    magnitudes = [k for k, proc in procs.items() if proc.is_magnitude]
    data = parts_of(dataset, [1] if dataset.dimensions == 1 else magnitudes)
    if magnitudes:
        exponent = 1 if any(proc.PHASE == Phasing.POWER for proc in procs.values()) else 0.5

        def combined(block: Array) -> Array:
            return np.asarray((block**2).sum(axis=(1, 2, 4), keepdims=True) ** exponent)

        data = map_blocks(combined, data, (1, 3, 4, 5), "Magnitude")
    if dataset.dimensions == 1:
        line = data[0, 0, 0, 0]
        return np.asarray(line[:, 0] + (0j if magnitudes else 1j * line[:, 1]))
    cube = data[:, 0, :, 0, :, 0]
    return cube if dataset.dimensions == 3 else cube[0]


def parts_of(dataset: Dataset, imaginary: Collection[int]) -> Array:
    """The hypercomplex spectrum, with both parts in the dimensions named by `imaginary`.

    A QF dimension shares its parts with dimension 1. REF and GRID must be up to date.
    """
    return _Run(dataset, imaginary).result()


class _Run:
    """One transform. Only one intermediate array outlives each pass."""

    def __init__(self, dataset: Dataset, imaginary: Collection[int]) -> None:
        self.dataset = dataset
        self.modes = dict(enumerate(hypercomplex.indirect_modes(dataset), 2))
        self.pipelines = {k: Pipeline(dataset, k) for k in transformed_dimensions(dataset)}
        self.imaginary = {1 if self._shares_parts(k) else k for k in imaginary}
        self.pending = [k for k in self.pipelines if k > 1]
        # A dimension is best predicted last, when the others are spectra.
        self.pending.sort(key=lambda k: self.pipelines[k].predicts)
        self.data = hypercomplex.recorded(dataset)

    def _shares_parts(self, dimension: int) -> bool:
        return dimension > 1 and self.modes[dimension].is_phase_modulated

    def result(self) -> Array:
        if hypercomplex.is_sparse(self.dataset):
            from pynmrlab.processing.sampling import reconstructed

            self._direct(spread=False)
            self.data = reconstructed(self.data, self.dataset)
            self._drop_unused_rows()
        else:
            self._drop_unused_rows()
            self._direct(spread=self.pipelines[1].predicts and bool(self.pending))
        while self.pending:
            self._indirect(self.pending.pop(0))
        return self.data

    def _drop_unused_rows(self) -> None:
        for dimension in range(2, self.dataset.dimensions + 1):
            layout = layout_of(self.dataset, dimension)
            first, points = (layout.grid.first - 1, layout.grid.points)
            rows = slice(layout.used) if layout.grid.sense else slice(first, first + points)
            self.data = self.data[(slice(None),) * points_axis(dimension) + (rows,)]

    def _keeps_first_parts(self) -> bool:
        return 1 in self.imaginary or any(map(self._shares_parts, self.pending))

    def _direct(self, *, spread: bool) -> None:
        pipeline, modes = self.pipelines[1], list(self.modes.values())
        imaginary = self._keeps_first_parts()
        axes = (parts_axis(3), parts_axis(2), points_axis(1), parts_axis(1))

        def recombined(block: Array) -> Array:
            return hypercomplex.recombine_echoes(block, modes)

        def processed(block: Array) -> Array:
            block = block if spread else recombined(block)
            spectra = pipeline(block.reshape(-1, block.shape[3]))
            return as_parts(spectra.reshape(*block.shape[:3], -1), imaginary=imaginary)

        if spread:
            self.data = map_blocks(recombined, self.data, axes, "Quadrature")
            self._spread(np.asarray)
        self.data = map_blocks(processed, self.data, axes, "Dimension 1")
        if spread:
            self._spread(np.linalg.inv)

    def _indirect(self, dimension: int) -> None:
        pipeline, mode = self.pipelines[dimension], self.modes[dimension]
        is_shared = self._shares_parts(dimension)
        imaginary = self._keeps_first_parts() if is_shared else dimension in self.imaginary
        axes = (points_axis(dimension), parts_axis(1 if is_shared else dimension))

        def processed(block: Array) -> Array:
            spectra = pipeline(hypercomplex.time_signal(block, mode))
            # Shared parts go back in dimension 1's sense, which `time_signal` had conjugated.
            return as_parts(spectra.conj() if is_shared else spectra, imaginary=imaginary)

        if pipeline.predicts:
            self._spread(np.asarray)
        label = f"Dimension {dimension}"
        self.data = map_blocks(processed, self.data, axes, label)
        if pipeline.predicts:
            self._spread(np.linalg.inv)

    def _spread(self, sense: Callable[[Array], Array]) -> None:
        """Make provisional spectra of the dimensions still in time; or, inverted, undo that."""
        for dimension in self.pending:
            axes = (points_axis(dimension), parts_axis(dimension))
            increments = self.data.shape[axes[0]]
            matrix = sense(hypercomplex.spreading_matrix(increments, self.modes[dimension]))
            self.data = map_blocks(partial(_mixed, matrix), self.data, axes, "Reordering")


def _mixed(matrix: Array, block: Array) -> Array:
    return np.asarray(block.reshape(len(block), -1) @ matrix.T).reshape(block.shape)
