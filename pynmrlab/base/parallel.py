"""Blocks of work on all cores. NumPy and SciPy release the interpreter lock while they compute."""

import os
import threading
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.progress import progress

Item = TypeVar("Item")
_MOST_THREADS = 8
_thread = threading.local()


def worker_count() -> int:
    """The threads that the caller may use: one, if it is a worker itself."""
    if getattr(_thread, "is_worker", False):
        return 1
    affinity = getattr(os, "sched_getaffinity", None)
    return min(_MOST_THREADS, len(affinity(0)) if affinity else os.cpu_count() or 1)


def one_blas_thread() -> AbstractContextManager[object]:
    """Keep BLAS's own threads out of the work inside. A worker's caller has done so already.

    They gain nothing on small products, and on a busy machine they mostly wait for each other.
    """
    return _blas().limit(limits=1) if worker_count() > 1 else nullcontext()


@cache
def _blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def run_all(work: Callable[[Item], None], items: Sequence[Item], label: str) -> None:
    """Call `work` on every item, with progress. An error or Ctrl-C drops the items not begun."""
    workers = min(worker_count(), len(items))
    with progress(label, len(items)) as advance:
        if workers <= 1:
            for item in items:
                work(item)
                advance(1)
            return
        from concurrent.futures import ThreadPoolExecutor

        with one_blas_thread():
            pool = ThreadPoolExecutor(workers, initializer=partial(_start_worker, np.geterr()))
            try:
                for _ in pool.map(work, items):
                    advance(1)
            finally:
                pool.shutdown(cancel_futures=True)


def _start_worker(floating_point_errors: Any) -> None:
    _thread.is_worker = True
    np.seterr(**floating_point_errors)


def map_traces(
    function: Callable[[Array], Array], traces: Array, block_size: int, label: str
) -> Array:
    """Apply a function of (traces, points) arrays to a batch, `block_size` traces at a time."""
    rows = traces.reshape(-1, traces.shape[-1])
    starts = range(0, max(len(rows), 1), block_size)
    results: list[Array] = []
    lock = threading.Lock()

    def work(start: int) -> None:
        block = function(rows[start : start + block_size])
        with lock:
            if not results:
                results.append(np.empty((len(rows), *block.shape[1:]), block.dtype))
        results[0][start : start + block_size] = block

    run_all(work, starts, label)
    return results[0].reshape(traces.shape[:-1] + results[0].shape[1:])
