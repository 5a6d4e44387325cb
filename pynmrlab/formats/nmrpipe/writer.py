"""Writing the real part of a spectrum as one NMRPipe file."""

import math
from pathlib import Path

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.progress import progress
from pynmrlab.formats.nmrpipe import header
from pynmrlab.formats.outgoing import fitted, label_of, oriented, single_precision
from pynmrlab.model.axis import Axis
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import quadrature_of
from pynmrlab.model.nuclei import ZERO_CELSIUS
from pynmrlab.model.proc import Quadrature

_NUMBER = "<f4"


def write_nmrpipe(dataset: Dataset, path: Path) -> None:
    """A 3D becomes a stream: one header, then all planes."""
    spectrum, axes = oriented(dataset)
    lowest, highest = math.inf, -math.inf
    indices = list(blocks.slabs(spectrum, values=blocks.slab_bytes() // 32, c_order=True))
    with path.open("wb") as file, progress("Writing", len(indices)) as advance:
        file.seek(header.HEADER_BYTES)
        for index in indices:
            values = single_precision(spectrum, index, _NUMBER)
            lowest, highest = min(lowest, values.min()), max(highest, values.max())
            file.write(values.data)
            advance(1)
        file.seek(0)
        file.write(_header(dataset, axes[::-1], lowest, highest))


def _header(dataset: Dataset, axes: list[Axis], lowest: float, highest: float) -> bytes:
    """`axes` are X, Y and Z."""
    order = [axis.dimension for axis in axes]
    order += [k for k in (1, 2, 3) if k not in order]
    sizes = [*(axis.points for axis in axes), 1, 1]
    kelvin = dataset.ACQUS[0].TE
    general = {
        "FLTFORMAT": header.IEEE_MARK,
        "FLTORDER": header.ORDER_MARK,
        "DIMCOUNT": len(axes),
        **{f"DIMORDER{place}": header.CODES[k] for place, k in enumerate(order, 1)},
        **dict(zip(header.SIZE_NAMES, sizes, strict=False)),
        "DIMORDER4": 4,
        "F4SIZE": 1,
        "F4QUADFLAG": header.REAL,
        "QUADFLAG": header.REAL,
        "PIPEFLAG": len(axes) == 3,
        "FILECOUNT": 1,
        "TRANSPOSED": order[0] == 2,
        "MIN": lowest,
        "DISPMIN": lowest,
        "MAX": highest,
        "DISPMAX": highest,
        "SCALEFLAG": 1,
        "2DVIRGIN": 1,
        "2DPHASE": _plane_type(dataset),
        "REALSIZE": dataset.ACQUS[0].TD // 2,
        "TEMPERATURE": kelvin and kelvin - ZERO_CELSIUS,
    }
    numbers = np.zeros(header.HEADER_BYTES // 4, _NUMBER)
    for name, value in general.items():
        numbers[header.place_of(name)] = value
    numbers[list(header.BY_DIMENSION["QUADFLAG"])] = header.REAL
    for axis in axes:
        for name, value in _axis_values(axis).items():
            numbers[header.place_of(name, axis.dimension)] = value
    texts = {header.LABELS[k]: label for k, label in zip(order, _labels(axes), strict=True)}
    texts |= {header.TITLE: dataset.NAME, header.COMMENT: dataset.COMMENT}
    raw = bytearray(numbers.tobytes())
    for (start, size), text in texts.items():
        raw[start : start + size] = fitted(text, size)
    return bytes(raw)


def _plane_type(dataset: Dataset) -> int:
    mode = quadrature_of(dataset, 2)
    if mode.is_phase_modulated:
        return header.MAGNITUDE
    return header.TPPI if mode == Quadrature.TPPI else header.STATES


def _labels(axes: list[Axis]) -> list[str]:
    """NMRPipe's tools find an axis by its label, so no two may be alike."""
    names = [label_of(axis) for axis in axes]
    labels = [
        name + letter if names.count(name) > 1 else name or letter.upper()
        for name, letter in zip(names, "xyz", strict=False)
    ]
    return [*labels, *"XYZ"[len(labels) :]]


def _axis_values(axis: Axis) -> dict[str, float]:
    points, reference, grid = axis.points, axis.reference, axis.grid
    if not axis.is_spectrum:
        return {"SW": points, "OBS": 1, "ORIG": 1, "CENTER": 1, "TDSIZE": points, "APOD": points}
    centre = round(grid.carrier_point)
    first = grid.first if points < grid.size else 0
    return {
        "FTFLAG": 1,
        "SW": reference.hz_per_point * points,
        "OBS": reference.mhz,
        "ORIG": float(reference.to_ppm(points)) * reference.mhz,
        "CENTER": centre,
        "CAR": float(reference.to_ppm(centre)),
        "FTSIZE": grid.size,
        "X1": first,
        "XN": first and first + points - 1,
    }
