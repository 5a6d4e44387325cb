"""Writing a file so that it is either whole or as it was."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.leftovers import delete_leftovers, temporary_name

_PARTIAL = (".pynmrlab-", ".part")
_WAYS_OUT = {
    errno.ENOSPC: "Free some space, or choose another disk.",
    errno.EDQUOT: "Free some space, or choose another disk.",
    errno.EFBIG: "Choose a disk that takes larger files.",
    errno.ENOENT: "Make the folder first, or choose another.",
    errno.ENAMETOOLONG: "Choose a shorter name.",
}


def write_failure(path: Path, error: OSError) -> NmrlabError:
    """The user's line for a failed write."""
    cause = os.strerror(error.errno) if error.errno else str(error).partition("\n")[0]
    way_out = _WAYS_OUT.get(error.errno or 0, "Choose a folder that you may write to.")
    return NmrlabError(f"Cannot write {path}: {cause}. {way_out}")


def _exists(path: Path) -> NmrlabError:
    return NmrlabError(f"{path} exists. Choose another name, or set NMRPAR.OVERWRITE = 1.")


@contextmanager
def atomic_write(path: Path, *, overwrite: bool) -> Iterator[Path]:
    """Yield an empty file beside `path` to fill. It takes the place of `path` on success."""
    target = Path(os.path.realpath(path))
    partial = target.parent / temporary_name(*_PARTIAL)
    try:
        if target.is_dir():
            raise NmrlabError(f"{path} is a folder. Give the name of a file.")
        if target.exists() and not target.is_file():
            raise NmrlabError(f"{path} is not a regular file. Choose another name.")
        if target.exists() and not overwrite:
            raise _exists(path)
        if target.exists() and not os.access(target, os.W_OK):
            raise NmrlabError(f"{path} is read-only. Choose another name, or allow writing to it.")
        delete_leftovers(target.parent, *_PARTIAL)
        partial.touch(exist_ok=False)
        yield partial
        with partial.open("rb+") as file:
            os.fsync(file.fileno())
        if overwrite:
            with suppress(FileNotFoundError):
                partial.chmod(target.stat().st_mode)
            partial.replace(target)
        elif not _claim(partial, target):
            raise _exists(path)
        _sync_folder(target.parent)
    except OSError as error:
        raise write_failure(path, error) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _claim(partial: Path, target: Path) -> bool:
    """Give the file its name, unless another writer took that name in the meantime."""
    try:
        os.link(partial, target)
    except OSError:  # the name is taken, or the file system has no links
        if target.exists():
            return False
        partial.replace(target)
    return True


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # not possible on Windows
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
