"""NMRDAT and NMRPAR as a .mat file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.errors import NmrlabError
from pynmrlab.formats.matfile.mark import MARK, mark_of
from pynmrlab.formats.matfile.values import Exporter
from pynmrlab.matlab.matfile.builder import MOST_ELEMENTS
from pynmrlab.matlab.matfile.writer import encode, write_variables
from pynmrlab.matlab.values import EMPTY, StructArray, filled_cell
from pynmrlab.model.dataset import Dataset

Place = tuple[int, int]


def write_mat(
    datasets: Mapping[Place, Dataset], current: Place, path: Path, *, overwrite: bool
) -> None:
    """Write NMRDAT as a struct array in which an unused place has only empty fields."""
    exporter = Exporter()
    structs = {place: exporter.value(_struct(dataset)) for place, dataset in datasets.items()}
    for place, dataset in datasets.items():
        if MARK in dataset:
            raise NmrlabError(f"An export needs the field name {MARK}. Give yours another name.")
        structs[place][MARK] = exporter.value(mark_of(dataset, exporter.aliases))
    blank = {name: EMPTY for struct in structs.values() for name in struct}
    rows, columns = np.max(list(datasets), axis=0).tolist()
    if rows * columns * len(blank) > MOST_ELEMENTS // 2:
        raise NmrlabError(
            f"NMRDAT is {rows} by {columns}, and a .mat file must hold every empty place. "
            "Move the sets closer together with browse copy, or use browse save."
        )
    items = filled_cell((rows, columns), blank)
    for (s, e), struct in structs.items():
        items[s - 1, e - 1] = blank | struct
    variables = {
        "NMRDAT": encode("NMRDAT", StructArray(blank, items)),
        "NMRPAR": encode("NMRPAR", {"CURSET": np.array([current], float)}),
    }
    write_variables(path, variables, compressed=False, overwrite=overwrite)


def _struct(dataset: Dataset) -> dict[str, Any]:
    struct = dataset.to_plain()
    for fields, names in ((struct, ("SER", "MAT")), (struct["PEAK"], dataset.PEAK.FIELDS)):
        for name in names:
            value = fields[name]
            if isinstance(value, tuple):
                value = np.array(value, object)
            if isinstance(value, np.ndarray) and value.ndim == 1:
                fields[name] = value[:, None] if value.size else value.reshape(0, 0)
    return struct
