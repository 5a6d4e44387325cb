"""Keeping BLAS's own threads out of small products."""

from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import Any

from pynmrlab.base.parallel import worker_count


def one_blas_thread() -> AbstractContextManager[object]:
    """More threads gain nothing on small products, and on a busy machine they wait for each other
    twenty times as long as they work. A worker's caller has stopped them already.
    """
    return _blas().limit(limits=1) if worker_count() > 1 else nullcontext()


@cache
def _blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")
