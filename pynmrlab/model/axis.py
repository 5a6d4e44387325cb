"""The ppm axis. `REF` defines it; `GRID` ties `REF` to the carrier, so that it can be resized."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.proc import Quadrature


class Reference(NamedTuple):
    """`REF`. Its points count from 1, and `width` runs from the first to the last."""

    ppm: float
    point: float
    points: int
    width: float
    mhz: float

    @property
    def hz_per_point(self) -> float:
        return self.width / max(1, self.points - 1)

    def to_ppm(self, point: ArrayLike) -> Array:
        return np.asarray(
            self.ppm + (self.point - np.asarray(point)) * self.hz_per_point / self.mhz
        )

    def to_point(self, ppm: ArrayLike) -> Array:
        return np.asarray(self.point + (self.ppm - np.asarray(ppm)) * self.mhz / self.hz_per_point)


class Grid(NamedTuple):
    """`GRID`: `points` points from point `first` of a full spectrum of `size`.

    `sense` is -1 if that was mirrored, and 0 if the dimension is an array and no spectrum.
    """

    size: int
    first: int
    points: int
    sense: int
    carrier_point: float
    carrier_mhz: float = 0.0
    carrier_ppm: float = 0.0


class Axis(NamedTuple):
    """One dimension of MAT. Indices count from 0. In an array, "ppm" is the row number."""

    dimension: int
    nucleus: str
    reference: Reference
    grid: Grid

    @property
    def is_spectrum(self) -> bool:
        return self.grid.sense != 0

    @property
    def points(self) -> int:
        return self.reference.points

    @property
    def ppm(self) -> Array:
        return self.to_ppm(np.arange(self.points))

    @property
    def fractions(self) -> Array:
        """Each point's k/N in the full spectrum: the share of PH1 that it gets."""
        full = np.arange(self.points) + self.grid.first - 1
        return (self.grid.size - 1 - full if self.grid.sense < 0 else full) / self.grid.size

    def to_ppm(self, index: ArrayLike) -> Array:
        return self.reference.to_ppm(np.asarray(index) + 1)

    def to_index(self, ppm: ArrayLike) -> Array:
        """The inverse of `to_ppm`, not rounded."""
        return self.reference.to_point(ppm) - 1


def axis_of(dataset: Dataset, dimension: int) -> Axis:
    """The axis of MAT along an acquired dimension, counted from 1."""
    return _axis(dataset, dimension, dataset.spectrum().shape[-dimension])


def _axis(dataset: Dataset, dimension: int, points: int) -> Axis:
    proc, acqus = dataset.PROC[dimension - 1], dataset.ACQUS[dimension - 1]
    grid = Grid(*proc.GRID) if proc.GRID else None
    if grid.sense == 0 if grid else dimension > 1 and proc.INC == Quadrature.NONE:
        rows = Reference(1, 1, points, -max(1, points - 1), 1)
        return Axis(dimension, "", rows, Grid(points, 1, points, 0, 1))
    reference = Reference(*proc.REF) if proc.REF else None
    if reference is None or reference.points != points or (points > 1 and not reference.width):
        described = f"describes {reference.points} points" if reference else "is empty"
        raise NmrlabError(
            f"MAT has {points} points in dimension {dimension}, but PROC({dimension}).REF "
            f"{described}, so the ppm axis is unknown. Set REF to match, or process the set again."
        )
    if grid is None or grid.points != points:
        grid = _grid_by_hand(reference, grid, acqus.SW_h)
    return Axis(dimension, acqus.NUC, reference, grid)


def _grid_by_hand(reference: Reference, old: Grid | None, width: float) -> Grid:
    """For a MAT that the user resized. A part cut out keeps its place beside the carrier."""
    points = reference.points
    size = round(width / abs(reference.hz_per_point)) if reference.width else points
    if old is None or not old.carrier_mhz or size <= points + 1:
        return Grid(points, 1, points, 1, points // 2 + 1)
    carrier = float(reference.to_point(old.carrier_ppm))
    centre = size // 2 if old.sense > 0 else size - 1 - size // 2
    return Grid(size, round(centre + 2 - carrier), points, old.sense, carrier)


def planned_axis(dataset: Dataset, dimension: int) -> Axis:
    """The axis that `with_axes` has laid out for a spectrum yet to be made."""
    return _axis(dataset, dimension, Grid(*dataset.PROC[dimension - 1].GRID).points)


def axes_of(dataset: Dataset) -> list[Axis]:
    """The axes of MAT, from dimension 1 up."""
    return [axis_of(dataset, dimension) for dimension in range(1, dataset.spectrum().ndim + 1)]


def referenced(grid: Grid, acqus: Acqus, carrier_ppm: float, mhz: float) -> dict[str, object]:
    """`REF` and `GRID` for a spectrum on this grid, with the carrier at `carrier_ppm`."""
    width = acqus.SW_h / grid.size * max(1, grid.points - 1)
    return {
        "REF": Reference(carrier_ppm, grid.carrier_point, grid.points, width, mhz),
        "GRID": grid._replace(carrier_mhz=acqus.SFO1, carrier_ppm=carrier_ppm),
    }
