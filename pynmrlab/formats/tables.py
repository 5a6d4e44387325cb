"""Spectra and peak lists as CSV."""

import csv
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.progress import progress
from pynmrlab.formats.outgoing import label_of, oriented
from pynmrlab.formats.peak_table import peak_table
from pynmrlab.model.axis import Axis
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import one_line

_BLOCK_VALUES = 2**16


def write_spectrum_table(dataset: Dataset, path: Path) -> None:
    """A 1D, or an array of them, runs down the rows. Otherwise they are those of MAT's planes."""
    spectrum, axes = oriented(dataset)
    titles: list[Any]
    if len(axes) == 1:
        parts = [spectrum.real, spectrum.imag][: 1 + np.iscomplexobj(spectrum)]
        spectrum, titles = np.stack(parts, -1), ["ppm", "real", "imaginary"][: 1 + len(parts)]
    elif len(axes) == 2 and not axes[0].is_spectrum:
        spectrum, axes = spectrum.T, axes[1:]
        titles = ["ppm", *(f"spectrum {number + 1}" for number in range(spectrum.shape[1]))]
    else:
        *axes, across = axes
        titles = [*map(_title, axes), *across.ppm.tolist()]
        titles[len(axes) - 1] += f" \\ {_title(across)}"
    scales = [axis.ppm for axis in axes]
    indices = list(blocks.slabs(spectrum, [-1], _BLOCK_VALUES, c_order=True))
    with _table(path, titles, []) as table, progress("Writing", len(indices)) as advance:
        for index in indices:
            places = np.meshgrid(
                *(s[i] for s, i in zip(scales, index, strict=False)), indexing="ij"
            )
            block = blocks.take(spectrum, index).real.reshape(-1, spectrum.shape[-1])
            table.writerows(np.column_stack([*(p.ravel() for p in places), block]).tolist())
            advance(1)


def _title(axis: Axis) -> str:
    return f"{one_line(label_of(axis))} ppm".strip() if axis.is_spectrum else "number"


def write_peak_table(dataset: Dataset, path: Path) -> None:
    """One row for each peak, under the names of PEAK's fields."""
    peaks = peak_table(dataset)
    columns = dict(zip("XYZ", peaks.positions, strict=False)) | peaks.sizes
    with _table(path, [*columns, "LABEL"], peaks.labels) as table:
        numbers = (column.tolist() for column in columns.values())
        table.writerows(zip(*numbers, map(_cell, peaks.labels), strict=True))


@contextmanager
def _table(path: Path, titles: Sequence[Any], texts: Sequence[str]) -> Iterator[Any]:
    # Excel reads UTF-8 only after a byte-order mark, which other readers trip over.
    is_ascii = all(str(text).isascii() for text in (*titles, *texts))
    encoding = "utf-8" if is_ascii else "utf-8-sig"
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        csv.writer(file, lineterminator="\n").writerow(map(_cell, titles))
        # Quotes keep a label in one cell where a spreadsheet splits at semicolons.
        yield csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)


def _cell(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value
