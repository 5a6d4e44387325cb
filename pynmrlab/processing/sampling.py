"""Non-uniform sampling: measured increments go onto their grid, and the gaps are filled."""

import numpy as np

from pynmrlab.base.arrays import Array, BoolArray
from pynmrlab.base.blocks import map_blocks
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.storage import MEGABYTE
from pynmrlab.dsp.nus import reconstruct
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import layout_of
from pynmrlab.model.proc import Quadrature
from pynmrlab.processing.hypercomplex import indirect_modes, parts_axis, points_axis


def reconstructed(data: Array, dataset: Dataset) -> Array:
    """The full grid, from hypercomplex data whose dimension 1 is a spectrum already."""
    second, third = indirect_modes(dataset)
    if second == Quadrature.NONE:
        raise NmrlabError(
            "This set is sampled non-uniformly, so dimension 2 cannot be an array. "
            "Set its quadrature with: edp 2 INC ..."
        )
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
        np.add.at(grid.transpose(2, 3, 0, 1, 4), tuple(indices), block[:, 0].transpose(2, 0, 1, 3))
        grid /= np.maximum(counts, 1)[..., None]
        return _without_gaps(grid, counts > 0, third).transpose(0, 2, 1, 3, 4)

    # Taken apart, the two parts of a phase-modulated signal would each have twice the lines.
    parts = parts_axis(1 if second.is_phase_modulated else 2)
    axes = (points_axis(3), parts_axis(3), points_axis(2), parts)
    return map_blocks(filled, data, axes, "Reconstruction", MEGABYTE // 2)


def _without_gaps(grid: Array, mask: BoolArray, third: Quadrature) -> Array:
    """Fill a real (batch, parts 3, points 3, points 2, parts 2) where `mask` is false."""
    if mask.all():
        return grid
    signals = grid[..., 0] + 1j * (grid[..., 1] if grid.shape[-1] == 2 else 0)
    if third == Quadrature.NONE:
        for plane in np.flatnonzero(mask.any(axis=1)):
            signals[:, 0, plane] = reconstruct(signals[:, 0, plane], mask[plane])
    else:
        parts = signals.shape[1]
        padded = signals if parts == 2 else np.concatenate([signals, 0 * signals], axis=1)
        signals = reconstruct(padded, mask)[:, :parts]
    return np.stack([signals.real, signals.imag], -1)[..., : grid.shape[-1]]


def _schedule(dataset: Dataset, dimension: int, size: int, measured: int) -> Array:
    schedule = dataset.ACQUS[dimension - 1].nuslist
    is_on_grid = (schedule == np.round(schedule)) & (schedule >= 0) & (schedule < size)
    if len(schedule) != measured or not is_on_grid.all():
        raise NmrlabError(
            f"ACQUS({dimension}).nuslist must give an increment from 0 to {size - 1} for each of "
            f"the {measured} measured, and has {len(schedule)} entries. Check it, NusTD and INC."
        )
    return schedule.astype(int)


def measured_share(dataset: Dataset) -> float:
    """About the share of a line's height that the measured increments carry; 1 if all were."""
    sparse = [k for k in range(2, dataset.dimensions + 1) if dataset.ACQUS[k - 1].nuslist.size]
    if len({dataset.ACQUS[k - 1].nuslist.size for k in sparse}) != 1:
        return 1.0
    sizes = np.array([layout_of(dataset, k).recorded for k in sparse])
    increments = np.unique([dataset.ACQUS[k - 1].nuslist for k in sparse], axis=1).T
    # Decay and the window leave little of the late increments.
    weights = np.maximum(2 * (sizes - increments) / (sizes + 1), 0).prod(axis=1)
    return float(np.clip(weights.sum(), 1, sizes.prod()) / sizes.prod())
