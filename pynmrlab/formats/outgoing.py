"""What the writers of spectra share."""

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.model.axis import Axis, axes_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.nuclei import standard_name
from pynmrlab.model.plain import one_line


def file_order(dataset: Dataset, count: int) -> list[int]:
    """The dimensions from a file's slowest axis to its fastest: MAT's planes, rows and columns."""
    rows, columns, planes = dataset.AXES
    return [planes, rows, columns] if count == 3 else [2, 1][-count:]


def oriented(dataset: Dataset) -> tuple[Array, list[Axis]]:
    """A view of MAT in the order of a file, and the axis along each of its own."""
    axes, spectrum = axes_of(dataset), dataset.spectrum()
    order = file_order(dataset, spectrum.ndim)
    return spectrum.transpose([spectrum.ndim - k for k in order]), [axes[k - 1] for k in order]


def single_precision(spectrum: Array, index: blocks.Index, number_type: str) -> Array:
    """The real part of a block, in the order of a file."""
    block = blocks.take(spectrum, index).real
    values = block.astype(number_type, order="C")
    if not np.isfinite(values).all():
        raise NmrlabError(
            "MAT holds NaN, or values beyond 3e38, which this format's 32-bit numbers cannot. "
            "Scale it, or export it as .mat or .csv."
        )
    return values


def label_of(axis: Axis) -> str:
    return standard_name(axis.nucleus) if axis.is_spectrum else "array"


def fitted(text: str, size: int) -> bytes:
    """Text on one line, in a header's field: whole UTF-8 characters, and at least one zero."""
    cut = one_line(text[:size]).encode()[: size - 1]
    return cut.decode(errors="ignore").encode().ljust(size, b"\0")
