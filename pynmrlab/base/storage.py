"""Arrays that live in swap files when memory is short.

Such an array is an ordinary ndarray over a mapped file, so any code can read it. Code that must
stay within the budget goes through `base.blocks`, which gives the pages back as it goes.
"""

import math
import mmap
import os
import sys
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

import numpy as np
from numpy.typing import DTypeLike

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.leftovers import delete_leftovers, temporary_name

MEGABYTE = 2**20
_SWAP_NAME = ("pynmrlab-", ".swap")
_budget: ContextVar[tuple[int, str]] = ContextVar("memory budget", default=(2048 * MEGABYTE, ""))


class _SwapMap(mmap.mmap):
    """The mapping of one of our swap files."""


@contextmanager
def memory_budget(megabytes: float, folder: str) -> Iterator[None]:
    """Set the memory that the work inside may use, and the folder for what does not fit."""
    token = _budget.set((int(megabytes * MEGABYTE), folder))
    try:
        yield
    finally:
        _budget.reset(token)


def budget_bytes() -> int:
    return _budget.get()[0]


def physical_megabytes() -> int:
    """The machine's memory, or a modest guess where the system does not tell."""
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // MEGABYTE
    except (AttributeError, ValueError, OSError):
        return 8192


def allocate(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """Zeros: in memory if they take at most an eighth of the budget, and otherwise on disk."""
    if math.prod(shape) * np.dtype(dtype).itemsize <= budget_bytes() / 8:
        return np.zeros(shape, dtype)
    return allocate_on_disk(shape, dtype)


def allocate_on_disk(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """Zeros in a new swap file, which is deleted with the last array that uses it."""
    import tempfile

    size = math.prod(shape) * np.dtype(dtype).itemsize
    folder = Path(_budget.get()[1] or tempfile.gettempdir()).expanduser().absolute()
    path = folder / temporary_name(*_SWAP_NAME)
    try:
        mapping = _map_new_file(path, max(size, 1))
    except BaseException as error:
        _delete(path, os.getpid())
        if not isinstance(error, OSError):
            raise
        raise NmrlabError(
            f"Cannot put {size / MEGABYTE:.0f} MB of swap space in {folder}: {error.strerror}. "
            "Free some space, set NMRPAR.NLSWAPPATH to another folder, or raise NMRPAR.USE_RAM."
        ) from None
    weakref.finalize(mapping, _delete, path, os.getpid())
    return np.ndarray(shape, dtype, buffer=mapping)


def _map_new_file(path: Path, size: int) -> _SwapMap:
    import errno
    import shutil

    path.parent.mkdir(parents=True, exist_ok=True)
    delete_leftovers(path.parent, *_SWAP_NAME)
    if sys.platform != "win32":
        _allow_many_open_files()
    if shutil.disk_usage(path.parent).free < size:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    # Windows cannot delete a mapped file, but does so itself if asked at the start.
    flags = os.O_RDWR | os.O_CREAT | os.O_EXCL | getattr(os, "O_TEMPORARY", 0)
    with open(os.open(path, flags, 0o600), "rb+") as file:
        # The space is claimed now: a mapped write to a full disk would kill the process.
        if hasattr(os, "posix_fallocate"):
            os.posix_fallocate(file.fileno(), 0, size)
        else:
            for start in range(0, size, MEGABYTE):
                file.write(bytes(min(MEGABYTE, size - start)))
            file.flush()
        return _SwapMap(file.fileno(), size)


def _delete(path: Path, owner: int) -> None:
    if os.getpid() == owner:  # a forked child must leave its parent's files alone
        with suppress(OSError):
            path.unlink()


def _allow_many_open_files() -> None:
    """Each mapping holds a descriptor, and a long series has more than the usual allowance."""
    import resource

    wanted = 10_000
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < wanted:
        with suppress(OSError, ValueError):
            most = wanted if hard < 0 else min(wanted, hard)
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, hard))


def owner(array: Array) -> Array:
    """The array whose memory this one is a view of; itself, if it is no view."""
    while isinstance(array.base, np.ndarray):
        array = array.base
    return array


def is_on_disk(array: Array) -> bool:
    return isinstance(owner(array).base, _SwapMap)


def release(array: Array) -> None:
    """Let go of the memory pages of an array on disk. Its values stay."""
    mapping = owner(array).base
    if isinstance(mapping, _SwapMap) and hasattr(mmap, "MADV_DONTNEED"):
        mapping.madvise(mmap.MADV_DONTNEED)
