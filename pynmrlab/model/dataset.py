"""One experiment: an element of NMRDAT."""

from collections.abc import Mapping
from functools import cached_property
from typing import Self

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.storage import is_on_disk, owner
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.disp import Disp
from pynmrlab.model.history import Step
from pynmrlab.model.kinds import Matrix, Options, Text, Vector, Whole
from pynmrlab.model.peaks import Peaks
from pynmrlab.model.plain import seal
from pynmrlab.model.proc import Proc, default_proc
from pynmrlab.model.record import Field, Nested, Record, Records


class Source(Record):
    """`SOURCE`: where the raw data came from."""

    path = Field(Text(), "", "The folder or file that was read")
    format = Field(Text(), "", "Its format, such as bruker")
    procno = Field(Whole(0), 0, "The stored parameters that filled PROC; 0 if there were none")
    sha256 = Field(Options(), None, "The SHA-256 of each raw file, by its name as a field")


class _Axes(Vector):
    def __init__(self) -> None:
        super().__init__(dict.fromkeys(("rows", "columns", "planes"), Whole(1, 3)))
        self.allowed = "1, 2 and 3 in some order"

    def read(self, value: object, name: str) -> tuple[int, ...]:
        order = super().read(value, name)
        if len(set(order)) != 3:
            raise ValueError(value)
        return order


PERMUTATION = _Axes()


class Dataset(Record):
    """`SER` and `MAT` have the shapes that users see; `fids` and `spectrum` give NumPy's."""

    NAME = Field(Text(), "", "A short name")
    COMMENT = Field(Text(), "", "Any text; at first, the title")
    SER = Field(Matrix(2), None, "Complex FIDs in columns, in recorded order")
    MAT = Field(Matrix(3), None, "The spectrum, with point 1 at the highest ppm")
    ACQUS = Field(Records(Acqus, 3), None, "Acquisition parameters of each dimension")
    PROC = Field(
        Records(Proc, 3),
        [default_proc(dimension) for dimension in (1, 2, 3)],
        "Processing parameters of each dimension",
    )
    DISP = Field(Nested(Disp), None, "Display parameters")
    PEAK = Field(Nested(Peaks), None, "The peak list")
    HISTORY = Field(Records(Step), None, "The steps that made MAT, with their parameters")
    AXES = Field(PERMUTATION, (2, 1, 3), "The acquired dimension along each axis of a 3D MAT")
    SOURCE = Field(Nested(Source), None, "Where the raw data came from")

    @property
    def dimensions(self) -> int:
        """The number of dimensions, an array of spectra counting as one."""
        has_rows = self.SER.ndim == 2 and self.SER.shape[0] > 1
        return max(self.ACQUS[0].DIM, 2 if has_rows else 1)

    @cached_property
    def in_memory(self) -> dict[int, int]:
        """The bytes that SER and MAT keep alive in memory, by the identity of their owners."""
        return self._owners(on_disk=False)

    @cached_property
    def on_disk(self) -> dict[int, int]:
        """The same for swap files."""
        return self._owners(on_disk=True)

    @property
    def resident_bytes(self) -> int:
        return sum(self.in_memory.values())

    def _owners(self, *, on_disk: bool) -> dict[int, int]:
        owners = (owner(matrix) for matrix in (self.SER, self.MAT) if matrix.size)
        return {id(array): array.nbytes for array in owners if is_on_disk(array) == on_disk}

    def fids(self) -> Array:
        """SER as (FIDs, points). A single row counts as one FID."""
        return self.SER.reshape(1, -1) if self.SER.shape[0] in (1, self.SER.size) else self.SER.T

    def with_fids(self, fids: Array) -> Self:
        """A copy whose SER is this new (FIDs, points) array, which becomes read-only."""
        return self.replace(SER=seal(fids).T)

    def spectrum(self) -> Array:
        """MAT as (dimension 3, dimension 2, dimension 1), without the dimensions it lacks."""
        if self.MAT.ndim == 3:
            return self.MAT.transpose([self.AXES.index(dimension) for dimension in (3, 2, 1)])
        if self.dimensions == 1 and self.MAT.shape[:-1] == (1,):
            return self.MAT.reshape(-1)
        return self.MAT

    def with_spectrum(self, spectrum: Array) -> Self:
        """A copy whose MAT is this new array in the layout of `spectrum`; it becomes read-only."""
        seal(spectrum)
        if spectrum.ndim == 3:
            spectrum = np.transpose(spectrum, [3 - dimension for dimension in self.AXES])
        return self.replace(MAT=spectrum)

    def with_proc(self, dimension: int, proc: Proc) -> Self:
        """A copy with another PROC for one dimension, counted from 1."""
        return self.replace(PROC=(*self.PROC[: dimension - 1], proc, *self.PROC[dimension:]))

    def with_step(self, command: str, kind: str, parameters: Mapping[str, object]) -> Self:
        """A copy with one more step in HISTORY."""
        step = Step(command=command, kind=kind, parameters=dict(parameters))
        return self.replace(HISTORY=(*self.HISTORY, step))

    def check_dimension(self, dimension: int) -> int:
        """`dimension`, if the data set has it."""
        count = max(self.dimensions, self.spectrum().ndim)
        if not 1 <= dimension <= count:
            allowed = ("1", "1 or 2", "1, 2 or 3")[count - 1]
            raise NmrlabError(
                f"The dimension must be {allowed} in a {count}D set, not {dimension}."
            )
        return dimension
