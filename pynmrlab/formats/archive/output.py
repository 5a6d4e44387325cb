"""A new HDF5 file that can be given up at any moment.

HDF5 cannot close a file after one of its writes has failed, and may crash the process later.
So it never learns of a full disk or of Ctrl-C: both are held back, and raised between its calls.
"""

import io
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


class _PatientFile(io.FileIO):
    failure: OSError | None = None

    def write(self, data: Any) -> int:
        view = memoryview(data).cast("B")
        done = 0
        try:
            while self.failure is None and done < len(view):
                done += super().write(view[done:])
        except OSError as error:
            self.failure = error
        return len(view)

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.failure = self.failure or error
            return size or 0


@contextmanager
def _interrupts_held() -> Iterator[Callable[[], None]]:
    """Yield a function that acts on a Ctrl-C which came since its last call."""
    handler = signal.getsignal(signal.SIGINT)
    if not callable(handler) or threading.current_thread() is not threading.main_thread():
        yield lambda: None
        return
    held: list[tuple[Any, ...]] = []

    def deliver() -> None:
        if held:
            handler(*held.pop())

    signal.signal(signal.SIGINT, lambda *arguments: held.append(arguments))
    try:
        yield deliver
    finally:
        signal.signal(signal.SIGINT, handler)
    deliver()


@contextmanager
def new_hdf5(path: Path) -> Iterator[tuple[Any, Callable[[], None]]]:
    """Yield the open file, and a function to call often, which raises what was held back."""
    import h5py

    with _interrupts_held() as deliver, _PatientFile(path, "r+") as stream:

        def check() -> None:
            deliver()
            if stream.failure:
                raise stream.failure

        # The objects of HDF5 1.8 are the oldest with checksums, and every reader knows them.
        with h5py.File(stream, "w", libver=("v108", "v108")) as file:
            yield file, check
        check()
