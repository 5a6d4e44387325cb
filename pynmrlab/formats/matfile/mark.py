"""The field that marks a data set as our own export, which needs no conversion."""

import zlib
from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.version import VERSION
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import same

MARK = "PYNMRLAB"
_MATRICES = ("SER", "MAT")


def mark_of(dataset: Dataset, aliases: Mapping[str, str]) -> dict[str, Any]:
    """It also lists the user's own fields, as a struct array gives every element all fields."""
    return {
        "version": VERSION,
        "checksums": {name: _checksum(dataset[name]) for name in _MATRICES},
        "own": [list(record.extras()) for record in (dataset, *dataset.ACQUS, *dataset.PROC)],
        "names": list(aliases),
        "aliases": list(aliases.values()),
    }


def real_names(mark: Mapping[str, Any]) -> dict[str, str]:
    """The names of fields, by the aliases that stand for them in the file."""
    return dict(zip(map(str, mark["aliases"]), map(str, mark["names"]), strict=True))


def restored(dataset: Dataset, mark: Mapping[str, Any]) -> Dataset:
    """Without the empty fields that came from its neighbours, and with edits in its history."""
    records: list[Any] = [dataset, *dataset.ACQUS, *dataset.PROC]
    for index, own in zip(range(len(records)), mark["own"], strict=True):
        kept = set(map(str, own))
        fields = {
            name: value
            for name, value in records[index].items()
            if name in kept or name in records[index].FIELDS or not same(value, None)
        }
        records[index] = type(records[index])(fields)
    dataset = cast(Dataset, records[0]).replace(ACQUS=records[1:4], PROC=records[4:])
    for name in _MATRICES:
        if not same(mark["checksums"][name], _checksum(dataset[name])):
            dataset = dataset.with_step("browse load", history.EDIT, {"field": name})
    return dataset


def _checksum(matrix: Array) -> float:
    """The CRC-32 of the values as complex numbers, column by column."""
    total = 0
    for index in blocks.slabs(matrix.T, values=blocks.slab_bytes() // 32, c_order=True):
        total = zlib.crc32(np.ascontiguousarray(blocks.take(matrix.T, index), "<c16").data, total)
    return float(total)
