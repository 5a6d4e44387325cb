"""The names, checksums and limits that the writer and the reader of archives share."""

import hashlib
import os
from typing import BinaryIO, NamedTuple, TypeAlias

from pynmrlab.base.storage import MEGABYTE
from pynmrlab.base.version import VERSION

Place: TypeAlias = tuple[int, int]

FORMAT = "pynmrlab archive"
FORMAT_VERSION = 1
PROGRAM = f"pynmrlab {VERSION}"
CONTENTS = "contents"
FIELDS = "fields"
SETS = "NMRDAT"
SETTINGS = "NMRPAR"
MATRICES = ("SER", "MAT")

CHUNK_BYTES = MEGABYTE
MOST_DOCUMENT_BYTES = 64 * MEGABYTE
MOST_TEXT_ARRAY_BYTES = 512 * MEGABYTE

_SEAL = b"\npynmrlab archive sha256 "
_SEAL_BYTES = len(_SEAL) + 65


class Summary(NamedTuple):
    """What `contents` says of one data set. `sha256` is that of its `fields`."""

    place: Place
    name: str
    ser_shape: tuple[int, ...]
    mat_shape: tuple[int, ...]
    comment: str
    sha256: str


def group_name(place: Place) -> str:
    return f"{SETS}/{place[0]}/{place[1]}"


def _seal_for(stream: BinaryIO, size: int) -> bytes:
    digest = hashlib.sha256()
    stream.seek(0)
    for start in range(0, size, MEGABYTE):
        digest.update(stream.read(min(MEGABYTE, size - start)))
    return _SEAL + digest.hexdigest().encode() + b"\n"


def add_seal(stream: BinaryIO) -> None:
    """Append the digest of the whole file. HDF5 ignores what lies beyond its own end."""
    stream.write(_seal_for(stream, stream.seek(0, os.SEEK_END)))


def is_sealed(stream: BinaryIO) -> bool:
    """Whether every byte is as it was saved."""
    size = stream.seek(0, os.SEEK_END) - _SEAL_BYTES
    stream.seek(max(0, size))
    seal = stream.read()
    return seal.startswith(_SEAL) and seal == _seal_for(stream, size)
