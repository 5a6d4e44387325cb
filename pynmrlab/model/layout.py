"""The sizes that `PROC` gives a dimension, and its referencing at those sizes."""

from typing import NamedTuple

from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.model.axis import Grid, Reference, referenced
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.proc import MAX_POINTS, Proc, Quadrature

LARGEST_FACTOR = 8
# Carriers further apart than this fraction belong to different nuclei or magnets.
SAME_NUCLEUS = 0.01
# On one magnet, the frequencies of 0 ppm differ only by referencing.
_SAME_MAGNET = 5e-6


class Layout(NamedTuple):
    """Time points as recorded, as used and after prediction; and the spectrum's grid."""

    recorded: int
    used: int
    predicted: int
    grid: Grid


def recorded_rows(dataset: Dataset) -> list[int]:
    """The rows of each indirect dimension, from dimension 2 up; of the full grid, if sparse."""
    count = len(dataset.fids())
    indirect = dataset.ACQUS[1 : dataset.dimensions]
    rows = [acqus.NusTD if acqus.nuslist.size else acqus.TD for acqus in indirect]
    if any(acqus.nuslist.size for acqus in indirect):
        return rows
    if len(rows) == 2 and rows[0] * rows[1] != count:
        raise NmrlabError(
            f"SER has {count} FIDs, but ACQUS(2).TD x ACQUS(3).TD is {rows[0]} x {rows[1]}. "
            "Set them to match."
        )
    return [count] if len(rows) == 1 else rows


def quadrature_of(dataset: Dataset, dimension: int) -> Quadrature:
    """The mode of an indirect dimension. Further columns in the SER of a 1D are an array."""
    if dimension > dataset.ACQUS[0].DIM:
        return Quadrature.NONE
    return dataset.PROC[dimension - 1].quadrature


def layout_of(dataset: Dataset, dimension: int) -> Layout:
    proc = dataset.PROC[dimension - 1]
    mode = quadrature_of(dataset, dimension) if dimension > 1 else None
    if mode is None:
        recorded = dataset.fids().shape[1]
    else:
        recorded = recorded_rows(dataset)[dimension - 2] // mode.rows
    if recorded < 1:
        raise NmrlabError(
            f"Dimension {dimension} has no complete increment. "
            f"For an array of spectra, type: edp {dimension} INC none"
        )
    used = min(recorded, proc.TDEFF or recorded)
    if mode == Quadrature.NONE:
        first, points = _strip(proc, used, dimension)
        return Layout(recorded, used, used, Grid(used, first, points, 0, 1))
    per_point = 2 if mode == Quadrature.TPPI else 1
    size = proc.ZF
    if size <= LARGEST_FACTOR:
        size *= 1 << (-(-max(used, proc.LP) // per_point) - 1).bit_length()
    if size > MAX_POINTS:
        raise NmrlabError(f"PROC({dimension}).ZF gives {size} points; the limit is {MAX_POINTS}.")
    grid = grid_of(proc, size, dimension)
    # As on the spectrometer, a spectrum smaller than the FID takes only the first points.
    used = min(used, size * per_point)
    return Layout(recorded, used, min(max(used, proc.LP), size * per_point), grid)


def grid_of(proc: Proc, size: int, dimension: int) -> Grid:
    """The part that PROC keeps of a spectrum of `size` points, and its carrier."""
    first, points = _strip(proc, size, dimension)
    carrier = size / 2 if dimension > 1 and proc.INC == Quadrature.TPPI else size // 2
    if proc.REVERT:
        carrier = size - 1 - carrier
    return Grid(size, first, points, -1 if proc.REVERT else 1, carrier + 2 - first)


def _strip(proc: Proc, size: int, dimension: int) -> tuple[int, int]:
    first, last = proc.STRIP[0] or 1, proc.STRIP[1] or size
    if (first, last) != (1, size) and not first < last <= size:
        raise NmrlabError(
            f"PROC({dimension}).STRIP is [{first} {last}], but must be two rising points from 1 to "
            f"{size}, the size of that dimension. For all points, type: edp {dimension} STRIP [0 0]"
        )
    return first, last - first + 1


def with_axis(dataset: Dataset, dimension: int) -> Proc:
    """The dimension's PROC, with REF and GRID describing the spectrum that its settings give."""
    proc, acqus = dataset.PROC[dimension - 1], dataset.ACQUS[dimension - 1]
    grid = layout_of(dataset, dimension).grid
    if not (acqus.SW_h and acqus.SFO1):
        if grid.sense == 0:
            return proc.replace(REF=(), GRID=grid)
        raise NmrlabError(
            f"ACQUS({dimension}).SW_h and SFO1 must be above 0 to give a ppm axis. Set them, in "
            "Hz and MHz." + (f" For an array, type: edp {dimension} INC none" * (dimension > 1))
        )
    return on_grid(dataset, dimension, grid)


def on_grid(dataset: Dataset, dimension: int, grid: Grid) -> Proc:
    """The dimension's PROC with its referencing carried over to this grid, if that can be done."""
    proc, acqus = dataset.PROC[dimension - 1], dataset.ACQUS[dimension - 1]
    if not (acqus.SW_h and acqus.SFO1):
        return proc
    return proc.replace(referenced(grid, acqus, *_carrier(dataset, dimension, grid)))


def with_axes(dataset: Dataset) -> Dataset:
    """The data set with `with_axis` applied in every dimension."""
    for dimension in range(1, dataset.dimensions + 1):
        dataset = dataset.with_proc(dimension, with_axis(dataset, dimension))
    return dataset


def _carrier(dataset: Dataset, dimension: int, new: Grid) -> tuple[float, float]:
    """The carrier's ppm and the MHz of 0 ppm, by REF as the user left it."""
    proc, acqus = dataset.PROC[dimension - 1], dataset.ACQUS[dimension - 1]
    zero = acqus.SF or acqus.SFO1
    as_read = ((acqus.SFO1 - zero) * 1e6 / zero, zero)
    if not proc.REF:
        return as_read
    reference = Reference(*proc.REF)
    old = Grid(*proc.GRID) if proc.GRID else None
    is_copied = acqus.SF and old and old.carrier_mhz not in (0, acqus.SFO1)
    if abs(reference.mhz / zero - 1) > (_SAME_MAGNET if is_copied else SAME_NUCLEUS):
        warn(
            f"PROC({dimension}).REF is for {reference.mhz:.8g} MHz at 0 ppm, but this data has "
            f"{zero:.8g} MHz. Its own referencing is used instead."
        )
        return as_read
    is_of_mat = dataset.spectrum().shape[-dimension:][:1] == (reference.points,)
    point = _carrier_point(reference, old, None if old and is_of_mat else new, acqus.SW_h)
    if point is None:
        warn(
            f"PROC({dimension}).REF describes a part of the spectrum that PROC does not make. "
            "The earlier referencing is used; check it, and correct it with calib."
        )
    ppm = float(reference.to_ppm(point)) if point is not None else old.carrier_ppm if old else None
    if ppm is None:
        return as_read
    # A PROC copied from another experiment brings that one's carrier along.
    moved = (acqus.SFO1 - old.carrier_mhz) * 1e6 / reference.mhz if old and old.carrier_mhz else 0.0
    return ppm + moved, reference.mhz


def _carrier_point(
    reference: Reference, old: Grid | None, new: Grid | None, width: float
) -> float | None:
    """`new` is the grid that REF may have been set for ahead of the transform."""
    if old and old.points == reference.points:
        return old.carrier_point
    if new and new.points == reference.points:
        return new.carrier_point
    is_full_width = abs(reference.width - width) <= 1.5 * width / reference.points + 1e-3 * width
    return reference.points // 2 + 1 if is_full_width else None
