"""The SHA-256 of a file."""

import hashlib
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

_READ_BYTES = 2**20


def sha256_of(*paths: Path, stop: threading.Event | None = None) -> str:
    """The hash of these files, one after the other. It means nothing once `stop` is set."""
    digest = hashlib.sha256()
    for path in paths:
        with path.open("rb") as file:
            while not (stop and stop.is_set()) and (raw := file.read(_READ_BYTES)):
                digest.update(raw)
    return digest.hexdigest()


@contextmanager
def hashing(path: Path) -> Iterator[Callable[[], str]]:
    """Hash on another core during the work inside. The function yielded waits for the result."""
    stop = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        try:
            yield pool.submit(sha256_of, path, stop=stop).result
        finally:
            stop.set()
