"""Writing an archive."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.files import atomic_write
from pynmrlab.base.isolation import Unreadable
from pynmrlab.base.progress import progress
from pynmrlab.base.storage import MEGABYTE
from pynmrlab.formats.archive import layout
from pynmrlab.formats.archive.chunks import write_array
from pynmrlab.formats.archive.layout import Place
from pynmrlab.formats.archive.output import new_hdf5
from pynmrlab.formats.archive.values import TYPE, Encoder, struct_of
from pynmrlab.model.axis import axis_of
from pynmrlab.model.dataset import Dataset

_MOST_LABEL_CHARACTERS = 1000


def write_archive(
    path: Path,
    datasets: Mapping[Place, Dataset],
    current: Place,
    settings: Mapping[str, object],
    *,
    overwrite: bool,
) -> None:
    """Save data sets, and `settings`, the user's own fields of NMRPAR."""
    total = sum(dataset[name].nbytes for dataset in datasets.values() for name in layout.MATRICES)
    with atomic_write(path, overwrite=overwrite) as partial:
        with new_hdf5(partial) as (file, check), progress("Saving", total) as count:

            def advance(size: int) -> None:
                check()
                count(size)

            _write_all(file, datasets, current, settings, advance)
        with partial.open("rb+") as stream:
            layout.add_seal(stream)


def _write_all(
    file: Any,
    datasets: Mapping[Place, Dataset],
    current: Place,
    settings: Mapping[str, object],
    advance: Callable[[int], None],
) -> None:
    head = {
        "format": layout.FORMAT,
        "format_version": layout.FORMAT_VERSION,
        "program": layout.PROGRAM,
    }
    file.attrs.update(head)
    subject = "NMRPAR"
    try:
        writer = _GroupWriter(file.create_group(layout.SETTINGS), advance)
        digest = writer.document(layout.FIELDS, {"fields": writer.encoder.value(settings)})
        sets = []
        for place, dataset in sorted(datasets.items()):
            subject = "NMRDAT({},{})".format(*place)
            writer = _GroupWriter(file.create_group(layout.group_name(place)), advance)
            sets.append({"place": place} | _write_set(writer, dataset))
        subject = "the list of data sets"
        contents = head | {"CURSET": current, "NMRPAR": {"sha256": digest}, "NMRDAT": sets}
        _GroupWriter(file, advance).document(layout.CONTENTS, contents)
    except Unreadable as cause:
        raise NmrlabError(
            f"Cannot archive {subject}: {cause}. Store that data as numeric arrays."
        ) from None


class _GroupWriter:
    def __init__(self, group: Any, advance: Callable[[int], None]) -> None:
        self.group, self._advance = group, advance
        self._count = 0
        self.encoder = Encoder(self._numbered)

    def array(self, name: str, array: Array, **labels: object) -> dict[str, Any]:
        """Write an array, and return what stands for it in the document."""
        dataset, order, digest = write_array(self.group, name, array, self._advance)
        dataset.attrs.update(labels)
        about = {"dtype": array.dtype.str, "shape": array.shape, "order": order, "sha256": digest}
        return {TYPE: "dataset", "name": name} | about

    def _numbered(self, array: Array) -> dict[str, Any]:
        self._count += 1
        return self.array(f"array{self._count}", array)

    def document(self, name: str, content: object) -> str:
        """Write JSON, and return its SHA-256."""
        text = json.dumps(content, allow_nan=False, separators=(",", ":")).encode()
        if len(text) > layout.MOST_DOCUMENT_BYTES:
            limit = layout.MOST_DOCUMENT_BYTES // MEGABYTE
            raise Unreadable(f"its text, cells and structs exceed the limit of {limit} MB")
        characters = np.frombuffer(text, np.uint8)
        dataset, _, digest = write_array(self.group, name, characters, self._advance)
        dataset.attrs["sha256"] = np.bytes_(digest)
        return str(digest)


def _write_set(writer: _GroupWriter, dataset: Dataset) -> dict[str, Any]:
    """Returns the set's entry in `contents`."""
    labels = {name: _label(dataset[name]) for name in ("NAME", "COMMENT")}
    writer.group.attrs.update(labels)
    fields = writer.encoder.fields(dataset.without("SER").without("MAT"))
    for name in layout.MATRICES:
        if dataset[name].size:
            fields[name] = writer.array(name, dataset[name])
    document = {"fields": struct_of(fields), "axes": _write_axes(writer, dataset)}
    shapes = {name: dataset[name].shape for name in layout.MATRICES}
    return labels | shapes | {"sha256": writer.document(layout.FIELDS, document)}


def _write_axes(writer: _GroupWriter, dataset: Dataset) -> list[dict[str, Any]]:
    count = dataset.spectrum().ndim if dataset.MAT.size else 0
    along = dataset.AXES if count == 3 else (2, 1)[-dataset.MAT.ndim :]
    axes = []
    for dimension in range(1, count + 1):
        # A MAT that REF does not describe has no axis, but is worth keeping.
        with suppress(NmrlabError):
            axis = axis_of(dataset, dimension)
            if axis.is_spectrum:
                labels = {"nucleus": _label(axis.nucleus), "MAT_axis": along.index(dimension)}
                axes.append(writer.array(f"ppm{dimension}", axis.ppm, **labels))
    return axes


def _label(text: str) -> str:
    """Text as an attribute can hold it. The exact text is in the document."""
    return text[:_MOST_LABEL_CHARACTERS].replace("\0", " ").encode(errors="replace").decode()
