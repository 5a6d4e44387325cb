"""Non-uniform sampling: measured increments go onto their grid, and the gaps are filled."""

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.blocks import map_blocks
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.storage import MEGABYTE
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import layout_of
from pynmrlab.model.proc import Quadrature
from pynmrlab.processing.hypercomplex import indirect_modes


def reconstructed(data: Array, dataset: Dataset) -> Array:
    """The full grid, from hypercomplex data whose dimension 1 is a spectrum already."""
    from pynmrlab.dsp.nus import reconstruct

    modes = indirect_modes(dataset)
    sizes = [1, 1]
    indices = np.zeros((2, data.shape[2]), int)
    for dimension in range(2, dataset.dimensions + 1):
        sizes[3 - dimension] = layout_of(dataset, dimension).recorded
        indices[3 - dimension] = _schedule(dataset, dimension, sizes[3 - dimension], data.shape[2])
    counts = np.zeros(sizes)
    np.add.at(counts, tuple(indices), 1)

    def filled(block: Array) -> Array:
        grid = np.zeros((len(block), block.shape[2], *sizes, block.shape[4]))
        # An increment that was measured twice is averaged.
        np.add.at(grid, (slice(None), slice(None), *indices), block[:, 0])
        grid /= np.maximum(counts, 1)[..., None]
        grid = _without_gaps(grid, counts > 0, modes)
        return grid.transpose(0, 2, 1, 3, 4)

    def _without_gaps(grid: Array, mask: Array, modes: list[Quadrature]) -> Array:
        if mask.all():
            return grid
        signals = grid[..., 0] + 1j * grid[..., 1] if modes[0].rows == 2 else grid[..., 0] + 0j
        if modes[1] == Quadrature.NONE:
            for plane in np.flatnonzero(mask.any(axis=1)):
                signals[:, 0, plane] = reconstruct(signals[:, 0, plane], mask[plane])
        else:
            parts = signals.shape[1]
            padded = signals if parts == 2 else np.concatenate([signals, 0 * signals], axis=1)
            signals = reconstruct(padded, mask)[:, :parts]
        return np.stack([signals.real, signals.imag], -1)[..., : grid.shape[-1]]

    if modes[0] == Quadrature.NONE:
        raise NmrlabError(
            "This set is sampled non-uniformly, so dimension 2 cannot be an array. "
            "Set its quadrature with: edp 2 INC ..."
        )
    return map_blocks(filled, data, (0, 1, 2, 3), "Reconstruction", MEGABYTE // 2)


def _schedule(dataset: Dataset, dimension: int, size: int, measured: int) -> Array:
    schedule = dataset.ACQUS[dimension - 1].nuslist
    is_on_grid = (schedule == np.round(schedule)) & (schedule >= 0) & (schedule < size)
    if len(schedule) != measured or not is_on_grid.all():
        raise NmrlabError(
            f"ACQUS({dimension}).nuslist must give an increment from 0 to {size - 1} for each of "
            f"the {measured} measured, and has {len(schedule)} entries. Check it, NusTD and INC."
        )
    return schedule.astype(int)
