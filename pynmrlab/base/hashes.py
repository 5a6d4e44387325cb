"""The SHA-256 of a file."""

import hashlib
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

_READ_BYTES = 2**20


def sha256(path: Path, stop: threading.Event | None = None) -> str:
    """The hash in hexadecimal. It means nothing if `stop` was set meanwhile."""
    digest = hashlib.sha256()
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
            yield pool.submit(sha256, path, stop).result
        finally:
            stop.set()
