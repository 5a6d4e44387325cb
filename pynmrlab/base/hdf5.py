"""Reading an HDF5 file without following it anywhere else."""

from pathlib import Path
from typing import Any

from pynmrlab.base.isolation import Unreadable
from pynmrlab.base.storage import MEGABYTE

SIGNATURE = b"\x89HDF\r\n\x1a\n"
MOST_CHUNK_BYTES = 256 * MEGABYTE
# No deflate stream unpacks to more than 1032 times its size.
MOST_EXPANSION = 1100
# Deflate, shuffle, Fletcher-32, szip and LZF are built in. Any other filter would load a plug-in.
_FILTERS = {1, 2, 3, 4, 32000}


class Hdf5Reader:
    """The base of readers for `base.isolation`."""

    cache_bytes = MEGABYTE

    def __init__(self, path: Path) -> None:
        import h5py

        # Through a file object, HDF5 neither takes locks nor minds who else has the file open.
        self._stream = path.open("rb")
        try:
            self.file = h5py.File(self._stream, "r", rdcc_nbytes=self.cache_bytes)
        except BaseException:
            self._stream.close()
            raise

    def close(self) -> None:
        self.file.close()
        self._stream.close()


def member(group: Any, path: str) -> Any:
    """The group or dataset at a path below `group`, reached by hard links alone."""
    import h5py

    for name in path.split("/"):
        is_there = isinstance(group, h5py.Group) and group.id.links.exists(name.encode())
        if not is_there:
            raise Unreadable("it is missing")
        if group.id.links.get_info(name.encode()).type != h5py.h5l.TYPE_HARD:
            raise Unreadable("it is a link, and links are not followed")
        group = group[name]
    return self_contained(group)


def self_contained(item: Any) -> Any:
    """`item`, unless it is a dataset whose values lie in other files or need a plug-in."""
    import h5py

    if not isinstance(item, h5py.Dataset):
        return item
    properties = item.id.get_create_plist()
    layout = properties.get_layout()
    if properties.get_external_count() or layout == h5py.h5d.VIRTUAL:
        raise Unreadable("it links to values stored elsewhere, and links are not followed")
    if any(properties.get_filter(i)[0] not in _FILTERS for i in range(properties.get_nfilters())):
        raise Unreadable("it is compressed in a way that needs a plug-in")
    if layout == h5py.h5d.CHUNKED:
        size = item.id.get_type().get_size()
        for length in properties.get_chunk():
            size *= length
        if size > MOST_CHUNK_BYTES:
            raise Unreadable(f"its chunks exceed the limit of {MOST_CHUNK_BYTES // MEGABYTE} MB")
    return item
