"""The SHA-256 of files."""

import hashlib
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

_READ_BYTES = 8 * 2**20


def _pieces(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        size = path.stat().st_size
        for start in range(0, size, _READ_BYTES):
            yield file.read(min(_READ_BYTES, size - start))


def sha256_of(*paths: Path) -> str:
    """The hash of these files, one after the other."""
    digest = hashlib.sha256()
    for piece in chain.from_iterable(map(_pieces, paths)):
        digest.update(piece)
    return digest.hexdigest()


@contextmanager
def hashing(path: Path) -> Iterator[Callable[[], str]]:
    """Hash on another core during the work inside. The function yielded waits for the result."""
    stop, pieces = threading.Event(), _pieces(path)

    def finish(first: bytes) -> str:
        digest = hashlib.sha256(first)
        while not stop.is_set() and (piece := next(pieces, b"")):
            digest.update(piece)
        return digest.hexdigest()

    with ThreadPoolExecutor(1) as pool:
        try:
            # After a read of its own, the thread would wait long for the interpreter's lock.
            yield pool.submit(finish, next(pieces, b"")).result
        finally:
            stop.set()
