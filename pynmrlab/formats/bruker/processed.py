"""The spectrum that Bruker's software stored: `1r` and `1i`, `2rr` or `3rrr`."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from pynmrlab.base.arrays import Array, IntArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.hashes import sha256_of
from pynmrlab.base.storage import allocate, release
from pynmrlab.formats.binary import finite, records
from pynmrlab.formats.bruker.lists import read_lists
from pynmrlab.formats.bruker.parameters import ParameterFile
from pynmrlab.formats.bruker.reader import ACQUS_NAMES, title_of
from pynmrlab.formats.bruker.stored import STORED_NAMES, was_transformed
from pynmrlab.formats.spectra import Scale, spectrum_dataset
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.axis import axes_of
from pynmrlab.model.dataset import Dataset, Source
from pynmrlab.model.proc import MAX_POINTS

SPECTRUM_NAMES = ("1r", "2rr", "3rrr")


def stored_dimensions(pdata: Path) -> int:
    """The dimensions of the spectrum in a folder of processed data; 0 if it has none."""
    found = (k for k, name in enumerate(SPECTRUM_NAMES, 1) if (pdata / name).is_file())
    return max(found, default=0)


class StoredSpectrum:
    """Its `shape` runs from the last dimension to the first. The file is a grid of tiles."""

    def __init__(self, pdata: Path, dimensions: int) -> None:
        self.path = pdata / SPECTRUM_NAMES[dimensions - 1]
        self.files = [ParameterFile.read(pdata / name) for name in STORED_NAMES[:dimensions]]
        direct = self.files[0]
        self.shape = tuple(file.whole("SI", None, 1, MAX_POINTS) for file in self.files[::-1])
        self._tile = tuple(
            _tile_length(file, size) if dimensions > 1 else size
            for file, size in zip(self.files[::-1], self.shape, strict=True)
        )
        self._counts = [size // length for size, length in zip(self.shape, self._tile, strict=True)]
        order = "<>"[direct.whole("BYTORDP", None if not direct.is_closed else 0, 0, 1)]
        self._type = np.dtype(order + ("i4", "f4", "f8")[direct.whole("DTYPP", 0, 0, 2)])
        self._scale = 2.0 ** direct.whole("NC_proc", 0, -200, 200)
        self._check_size(self.path)

    def _check_size(self, path: Path) -> None:
        needed = math.prod(self.shape) * self._type.itemsize
        if path.stat().st_size != needed:
            raise NmrlabError(
                f"{path} has {path.stat().st_size} bytes, but SI in the parameters beside it needs "
                f"{needed}. Copy the folder again from the spectrometer."
            )

    def read(self) -> Array:
        """The whole spectrum; complex if it is a 1D with its imaginary part."""
        real, imaginary = self._whole(self.path), self.path.with_name("1i")
        if len(self.shape) > 1 or not imaginary.is_file():
            return real
        self._check_size(imaginary)
        return real + 1j * self._whole(imaginary)

    def _whole(self, path: Path) -> Array:
        result = allocate(self.shape, float)
        cut = result.reshape(
            [n for pair in zip(self._counts, self._tile, strict=True) for n in pair]
        )
        tiles = cut.transpose([*range(0, cut.ndim, 2), *range(1, cut.ndim, 2)])
        # A piece is one row of one tile, since a tile may be as large as the spectrum.
        piece = np.dtype((self._type, self._tile[-1:]))
        for part, lot in records(path, 0, piece, math.prod(tiles.shape[:-1])):
            places = np.unravel_index(np.arange(part.start, part.stop), tiles.shape[:-1])
            tiles[places] = finite(lot.astype(float) * self._scale, path)
            release(result)
        return result

    def rows(self, numbers: IntArray, shape: tuple[int, ...]) -> Array:
        """Only these traces along dimension 1, counted through a corner of this shape."""
        places, counts = np.unravel_index(numbers * shape[-1], shape), self._counts
        tiles, within = np.divmod(places, np.array(self._tile)[:, None])
        starts = np.ravel_multi_index((*tiles, *within), (*counts, *self._tile))
        offsets = starts[:, None] + np.arange(counts[-1]) * math.prod(self._tile)
        length = self._tile[-1] * self._type.itemsize
        pieces = []
        with self.path.open("rb", buffering=0) as file:
            for offset in offsets.ravel().tolist():
                file.seek(offset * self._type.itemsize)
                pieces.append(file.read(length))
        values = np.frombuffer(b"".join(pieces), self._type).astype(float) * self._scale
        return np.asarray(values).reshape(len(numbers), -1)


def _tile_length(file: ParameterFile, size: int) -> int:
    length = min(size, file.whole("XDIM", None, 0) or size)
    if size % length:
        raise file.error(f"gives XDIM as {length}, which does not divide SI")
    return length


def stored_rows(dataset: Dataset, folder: Path) -> Callable[[IntArray], Array] | None:
    """A reader of the stored traces that match MAT's; None if `folder` has no such spectrum."""
    pdata, acqus = folder / "pdata" / str(dataset.SOURCE.procno), folder / ACQUS_NAMES[0]
    if not (acqus.is_file() and (pdata / SPECTRUM_NAMES[dataset.dimensions - 1]).is_file()):
        return None
    if sha256_of(acqus) != dataset.SOURCE.sha256.get(acqus.name):  # another experiment is there now
        return None
    stored, shape = StoredSpectrum(pdata, dataset.dimensions), dataset.spectrum().shape
    for axis, theirs in zip(axes_of(dataset), reversed(stored.shape), strict=True):
        if not axis.is_spectrum and axis.points > theirs:  # it was processed during the run
            return None
        if axis.is_spectrum and axis.points != theirs:
            raise NmrlabError(
                f"{stored.path} has {theirs} points in dimension {axis.dimension}, and MAT has "
                f"{axis.points}. Check ZF and STRIP with edp."
            )
    return partial(stored.rows, shape=shape)


def read_processed(pdata: Path, folder: Path, procno: int) -> Dataset:
    """The spectrum in `pdata`, with whatever `folder` still tells of its acquisition."""
    stored = StoredSpectrum(pdata, stored_dimensions(pdata))
    described = [
        (_acqus(folder, index, file), _scale(file) if not index or was_transformed(file) else None)
        for index, file in enumerate(stored.files)
    ]
    spectrum = stored.read()
    for dimension, (acqus, scale) in enumerate(described, 1):
        if scale is None and acqus.TD:  # an array is padded with empty rows
            spectrum = spectrum[(..., slice(acqus.TD)) + (slice(None),) * (dimension - 1)]
    hashes = {file.path.name: sha256_of(file.path) for file in stored.files}
    hashes["spectrum"] = sha256_of(stored.path)
    source = Source(format="bruker-processed", procno=procno, sha256=hashes)
    return spectrum_dataset(spectrum, described).replace(COMMENT=title_of(pdata), SOURCE=source)


def _acqus(folder: Path, index: int, stored: ParameterFile) -> Acqus:
    acqus = Acqus(NUC=stored.text("AXNUC").replace("off", ""), PROCS=stored.values)
    if not (folder / ACQUS_NAMES[index]).is_file():
        return acqus
    file = ParameterFile.read(folder / ACQUS_NAMES[index])
    return acqus.replace(
        {name: value for name, value in file.values.items() if name not in Acqus.FIELDS},
        **(read_lists(folder) if index == 0 else {}),
        TD=file.whole("TD", 0, 0),
        TE=file.number("TE", 0),
        SFO1=file.number("SFO1", 0, 0, 1e6),
        NUC=acqus.NUC or file.text("NUC1").replace("off", ""),
    )


def _scale(file: ParameterFile) -> Scale:
    """In a strip, SI, SW_p and OFFSET describe the strip."""
    points = file.whole("SI")
    size = max(points, file.whole("FTSIZE", 0, 0, MAX_POINTS))
    first = file.whole("STSR", 0, 0, size - points) + 1 if points < size else 1
    step = file.number("SW_p", None, 1e-6, 1e9) / points
    return Scale(file.number("OFFSET"), step, file.number("SF", None, 1e-3, 1e6), size, first)
