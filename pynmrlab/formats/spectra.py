"""A data set from a spectrum that comes without its raw data."""

from collections.abc import Sequence
from typing import NamedTuple

from pynmrlab.base.arrays import Array
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.axis import Grid, Reference
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.proc import Quadrature, default_proc


class Scale(NamedTuple):
    """A file's ppm axis. Its points start at `first`, from 1, of a full spectrum of `size`."""

    left_ppm: float
    hz_per_point: float
    mhz: float
    size: int
    first: int

    @property
    def carrier_point(self) -> int:
        return self.size // 2 + 2 - self.first

    @property
    def carrier_ppm(self) -> float:
        return self.left_ppm - (self.carrier_point - 1) * self.hz_per_point / self.mhz


def spectrum_dataset(
    spectrum: Array,
    described: Sequence[tuple[Acqus, Scale | None]],
    axes: Sequence[int] = Dataset.AXES.default,
) -> Dataset:
    """`described` runs from dimension 1 up. A dimension with no scale is an array."""
    dataset = Dataset(AXES=axes)
    acquired = []
    for dimension, (acqus, scale) in enumerate(described, 1):
        points = spectrum.shape[-dimension]
        if scale is None:
            proc = default_proc(dimension, Quadrature.NONE).replace(
                GRID=Grid(points, 1, points, 0, 1)
            )
        else:
            width = scale.hz_per_point * max(1, points - 1)
            reference = Reference(scale.left_ppm, 1, points, width, scale.mhz)
            ppm = scale.carrier_ppm
            carrier = acqus.SFO1 or scale.mhz * (1 + ppm * 1e-6)
            grid = Grid(scale.size, scale.first, points, 1, scale.carrier_point, carrier, ppm)
            proc = default_proc(dimension).replace(REF=reference, GRID=grid)
            acqus = acqus.replace(SW_h=scale.hz_per_point * scale.size, SF=scale.mhz, SFO1=carrier)
        acquired.append(acqus.replace(DIM=len(described)))
        dataset = dataset.with_proc(dimension, proc)
    acquired += [Acqus(DIM=len(described))] * (3 - len(described))
    return dataset.replace(ACQUS=acquired).with_spectrum(spectrum)
