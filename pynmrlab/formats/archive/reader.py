"""Reading an archive. Nothing is returned that does not match its checksum, unless salvaging."""

import hashlib
import json
import math
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.hdf5 import MOST_EXPANSION
from pynmrlab.base.isolation import Direct, Isolated, Unreadable
from pynmrlab.base.progress import progress
from pynmrlab.base.storage import MEGABYTE, allocate
from pynmrlab.formats.archive import layout
from pynmrlab.formats.archive.layout import Place, Summary
from pynmrlab.formats.archive.store import RepackedStore, Store
from pynmrlab.formats.archive.values import MALFORMED, Decoder, checked_type
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import frozen, one_line, seal, shown

_ALTERED = "it differs from its checksum"


class Damage(Exception):
    """A part of the archive is damaged. The message names the part and the cause."""


class Contents(NamedTuple):
    """`settings` is the SHA-256 of the fields of NMRPAR."""

    current: Place
    settings: str
    sets: list[Summary]


@contextmanager
def _part(name: str) -> Iterator[None]:
    """Put down whatever goes wrong inside to this part of the file."""
    try:
        yield
    except Unreadable as cause:
        raise Damage(f"/{name} cannot be used ({cause})") from None
    except RecursionError:
        raise Damage(f"/{name} cannot be used (it is nested beyond the limit)") from None
    except MALFORMED:
        raise Damage(f"/{name} cannot be used (it is malformed)") from None


@contextmanager
def open_archive(path: Path, *, glance: bool = False) -> Iterator["Archive"]:
    """With `glance`, a large file is not read through to check its seal."""
    size = path.stat().st_size
    with path.open("rb") as stream:
        is_sealed = not (glance and size > 256 * MEGABYTE) and layout.is_sealed(stream)
    with closing(Direct(Store, path) if is_sealed else Isolated(RepackedStore, path)) as store:
        yield Archive(path, store, size, is_sealed)


class Archive:
    """Methods raise `Damage`. With `losses` set to a list, they note it there and go on."""

    def __init__(self, path: Path, store: Direct, size: int, is_sealed: bool) -> None:
        self.path, self.is_sealed = path, is_sealed
        self.losses: list[str] | None = None
        self.program = layout.PROGRAM
        """What saved the file, once `contents` has told."""
        self._store = store
        self._allowance = size * MOST_EXPANSION
        try:
            version, is_ours = store.call("head")
        except Unreadable as cause:
            raise NmrlabError(
                f"{path} is cut off or damaged, and cannot be opened ({cause}). Use a backup, or "
                "copy it again from where it came."
            ) from None
        if version is not None:
            self._check_version(version)
        if not is_ours:
            raise NmrlabError(
                f"{path} is an HDF5 file, but not a pynmrlab archive. Give a file that browse save "
                "wrote, or a .mat file that was saved with -v7 or -v7.3."
            )

    def _check_version(self, version: object) -> None:
        if str(version).removesuffix(".0") != str(layout.FORMAT_VERSION):
            raise NmrlabError(
                f"{self.path} has archive format version {shown(str(version))[1:-1]}, but "
                f"{layout.PROGRAM} reads up to version {layout.FORMAT_VERSION}. "
                "Install a newer pynmrlab to open it."
            )

    @property
    def is_from_another_version(self) -> bool:
        return self.program != layout.PROGRAM

    def way_out(self) -> str:
        """What the user can do about `Damage`."""
        if self.is_sealed and self.is_from_another_version:
            return f"It is as {self.program} saved it, so install that version or a newer one."
        salvage = f", or get what is left with: browse load {self.path} salvage"
        return "Use a backup" + (salvage if self.losses is None else ".")

    @contextmanager
    def salvaging(self, outcome: str) -> Iterator[None]:
        """When salvaging, note damage inside as a loss, with what comes of it, and go on."""
        try:
            yield
        except Damage as damage:
            if self.losses is None:
                raise
            self.losses.append(f"{damage}; {outcome}")

    def contents(self) -> Contents:
        with self.salvaging("whole data sets may be missing unnoticed"), _part(layout.CONTENTS):
            table = json.loads(self._text(layout.CONTENTS, ""))
            self._check_version(table["format_version"])
            self.program = one_line(str(table["program"])[:60])
            sets = list(map(_summary, table["NMRDAT"]))
            return Contents(_place(table["CURSET"]), str(table["NMRPAR"]["sha256"]), sets)
        with _part(layout.SETS):
            sets = [Summary(_place(p), "", (), (), "", "") for p in self._store.call("places")]
        return Contents((1, 1), "", sets)

    def settings(self, digest: str) -> dict[str, Any]:
        """The user's own fields of NMRPAR."""
        with self.salvaging("your own fields of NMRPAR are lost"):
            fields = self._fields(layout.SETTINGS, digest, with_axes=False)
            with _valid(layout.SETTINGS):
                return {name: frozen(value, name) for name, value in fields.items()}
        return {}

    def dataset(self, summary: Summary, *, with_axes: bool = False) -> Dataset:
        """`with_axes` also checks the ppm axes, which are stored only for other programs."""
        group = layout.group_name(summary.place)
        before = len(self.losses or ())
        fields = self._fields(group, summary.sha256, with_axes)
        with _valid(group):
            dataset = Dataset(fields)
        lost = " ".join((self.losses or [])[before:])
        for name in layout.MATRICES:
            if f"/{group}/{name} " in lost:
                dataset = dataset.with_step("browse load", history.EDIT, {"field": name})
        return dataset

    def _fields(self, group: str, digest: str, with_axes: bool) -> dict[str, Any]:
        def fetch(about: dict[str, Any]) -> Array | None:
            name = f"{group}/{about['name']}"
            is_axis = about["name"].startswith("ppm")
            return self._stored(name, about) if with_axes or not is_axis else None

        name = f"{group}/{layout.FIELDS}"
        with _part(name):
            fields = json.loads(self._text(name, digest), object_hook=Decoder(fetch))["fields"]
            if not all(isinstance(key, str) for key in fields):
                raise ValueError(name)
            return dict(fields)

    def _text(self, name: str, digest: str) -> bytes:
        """A document. Without `digest`, the one in its own attribute counts."""
        (size,), code = self._store.call("describe", name)
        if code != "|u1":
            raise Unreadable(_ALTERED)
        if size > layout.MOST_DOCUMENT_BYTES:
            raise Unreadable(f"it exceeds the limit of {layout.MOST_DOCUMENT_BYTES // MEGABYTE} MB")
        self._spend(size)
        text: bytes = self._store.call("read", name, [[0, size]], [0])
        if hashlib.sha256(text).hexdigest() != (digest or self._store.call("checksum", name)):
            raise Unreadable(_ALTERED)
        return text

    def _spend(self, size: int) -> None:
        if size > self._allowance:
            raise Unreadable(
                f"it is beyond the limit on unpacking, {MOST_EXPANSION} times the size of the file"
            )
        self._allowance -= size

    def _stored(self, name: str, about: dict[str, Any]) -> Array | None:
        with self.salvaging("it is left empty"), _part(name):
            return self._array(name, about)
        return None

    def _array(self, name: str, about: dict[str, Any]) -> Array:
        dtype, order = checked_type(about["dtype"]), about["order"]
        little = dtype.newbyteorder("<")
        shape, code = self._store.call("describe", name)
        if shape != about["shape"] or code != little.str:
            raise Unreadable("its size or type has been changed")
        if sorted(order) != list(range(len(shape))):
            raise ValueError(order)
        self._spend(math.prod(shape) * dtype.itemsize)
        # In the saved order of axes, so that every later sum adds in the same order.
        stored = allocate(tuple(shape[axis] for axis in order), dtype)
        back = np.argsort(order).tolist()

        def read(index: blocks.Index) -> Array:
            bounds = [[index[axis].start, index[axis].stop] for axis in back]
            data = self._store.call("read", name, bounds, order)
            return np.frombuffer(data, little).reshape(stored[index].shape)

        digest, unread = _fill(stored, read, skip_damage=self.losses is not None)
        if unread or digest != about["sha256"]:
            if self.losses is None:
                raise Unreadable(_ALTERED)
            filler = "NaN" if dtype.kind in "fc" else "0"
            self.losses.append(
                f"/{name} has lost {unread} of its {stored.size} values, which are now {filler}"
                if unread
                else f"/{name} differs from its checksum, and is loaded as it stands"
            )
        return seal(stored).transpose(back)


def _fill(
    array: Array, read: Callable[[blocks.Index], Array], *, skip_damage: bool
) -> tuple[str, int]:
    """Fill an array chunk by chunk. Returns its SHA-256, and the number of values not read."""
    digest, unread = hashlib.sha256(), 0
    indices = list(blocks.slabs(array, values=layout.CHUNK_BYTES // array.itemsize))
    with progress("Loading", len(indices)) as advance:
        for index in indices:
            try:
                piece = read(index)
            except Unreadable:
                if not skip_damage:
                    raise
                piece = np.full_like(array[index], np.nan if array.dtype.kind in "fc" else 0)
                unread += piece.size
            digest.update(piece.data)
            blocks.put(array, index, piece)
            advance(1)
    return digest.hexdigest(), unread


@contextmanager
def _valid(group: str) -> Iterator[None]:
    """Fields that the model refuses are damage too."""
    with _part(f"{group}/{layout.FIELDS}"):
        try:
            yield
        except NmrlabError as error:
            raise Unreadable(str(error).rstrip(".")) from None


def _summary(entry: dict[str, Any]) -> Summary:
    ser, mat = (tuple(map(int, entry[name])) for name in layout.MATRICES)
    name, comment, digest = (str(entry[key]) for key in ("NAME", "COMMENT", "sha256"))
    return Summary(_place(entry["place"]), name, ser, mat, comment, digest)


def _place(pair: Any) -> Place:
    s, e = map(int, pair)
    if min(s, e) < 1:
        raise ValueError(pair)
    return s, e
