"""Sparky's files: spectra in the UCSF format, and peak lists."""

import itertools
import math
import struct
from pathlib import Path

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.progress import progress
from pynmrlab.formats.outgoing import file_order, fitted, label_of, oriented, single_precision
from pynmrlab.formats.peak_table import peak_table
from pynmrlab.model.axis import Axis
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import one_line

_FILE_HEADER = struct.Struct(">10s4B35x80s3xi44x")
_AXIS_HEADER = struct.Struct(">6s2x3I3f12xB83x")
_VERSION = 2
_TRANSFORMED = 0x80
_TILE_VALUES = 8192


def write_ucsf(dataset: Dataset, path: Path) -> None:
    """The real part, in tiles. w1 is the slowest axis."""
    spectrum, axes = oriented(dataset)
    if len(axes) < 2 or not all(axis.is_spectrum for axis in axes):
        raise NmrlabError(
            "Sparky takes 2D and 3D spectra, and no 1D or array. Export this one as "
            f".ft{len(axes)} or .csv."
        )
    tile = _tile(spectrum.shape)
    padded = [
        -(-size // length) * length for size, length in zip(spectrum.shape, tile, strict=True)
    ]
    size = _FILE_HEADER.size + len(axes) * _AXIS_HEADER.size + 4 * math.prod(padded)
    stated = size if size < 2**31 else 0
    # A slab is whole rows of tiles, which follow each other in the file.
    tile_rows = max(1, blocks.slab_bytes() // 32 // (math.prod(tile[:-1]) * padded[-1]))
    steps = [*tile[:-2], tile[-2] * tile_rows]
    cuts = [
        [slice(start, start + step) for start in range(0, points, step)]
        for points, step in zip(spectrum.shape, steps, strict=False)
    ]
    with path.open("wb") as file, progress("Writing", math.prod(map(len, cuts))) as advance:
        name = fitted(dataset.NAME, 80)
        file.write(_FILE_HEADER.pack(b"UCSF NMR", len(axes), 1, 0, _VERSION, name, stated))
        file.writelines(map(_axis_header, axes, tile))
        for index in itertools.product(*cuts):
            file.write(_tiled(single_precision(spectrum, index, ">f4"), tile).data)
            advance(1)


def _tile(shape: tuple[int, ...]) -> list[int]:
    tile = list(shape)
    while math.prod(tile) > _TILE_VALUES:
        longest = tile.index(max(tile))
        tile[longest] = -(-tile[longest] // 2)
    return tile


def _tiled(block: Array, tile: list[int]) -> Array:
    block = np.pad(block, [(0, -n % length) for n, length in zip(block.shape, tile, strict=True)])
    pairs = ((n // length, length) for n, length in zip(block.shape, tile, strict=True))
    cut = block.reshape([n for pair in pairs for n in pair])
    return np.ascontiguousarray(cut.transpose([*range(0, cut.ndim, 2), *range(1, cut.ndim, 2)]))


def _axis_header(axis: Axis, tile_length: int) -> bytes:
    """The centre is half the width to the right of the first point, in an odd size too."""
    points, reference = axis.points, axis.reference
    scale = reference.mhz, reference.hz_per_point * points, float(axis.to_ppm(points / 2))
    nucleus = fitted(label_of(axis), 6)
    return _AXIS_HEADER.pack(nucleus, points, points, tile_length, *scale, _TRANSFORMED)


def write_peak_list(dataset: Dataset, path: Path) -> None:
    """Its columns w1, w2 and w3 are the axes of the UCSF file."""
    table = peak_table(dataset)
    count = len(table.positions)
    columns = [table.positions[k - 1] for k in file_order(dataset, count)]
    titles, layouts = [f"w{axis + 1}" for axis in range(count)], ["{:10.4f}"] * count
    for name, title in (("HEIGHT", "Data Height"), ("VOLUME", "Volume")):
        if name in table.sizes:
            columns.append(table.sizes[name])
            titles.append(title)
            layouts.append("{:13.6e}")
    widths = [len(layout.format(0)) for layout in layouts]
    lines = [" ".join([f"{'Assignment':>16}", *map(str.rjust, titles, widths)]), ""]
    for label, *numbers in zip(table.labels, *columns, strict=True):
        word = one_line("_".join(label.split())) or "-".join("?" * count)
        lines.append(f"{word:>16} " + " ".join(layouts).format(*numbers))
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
