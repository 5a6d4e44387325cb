"""Progress bars on stderr for work that turns out to be long."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_PATIENCE_SECONDS = 1.0
_shown: ContextVar[bool] = ContextVar("progress shown", default=False)


@contextmanager
def progress_shown(shown: bool) -> Iterator[None]:
    """Turn bars on or off for the work inside."""
    token = _shown.set(shown)
    try:
        yield
    finally:
        _shown.reset(token)


@contextmanager
def progress(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that counts finished units. Of nested bars only the outermost shows."""
    shown = _shown.get()
    started = time.monotonic()
    done = 0
    bar: Any = None

    def advance(units: int) -> None:
        nonlocal bar, done
        done += units
        if bar is not None:
            bar.update(units)
        elif shown and done < total and time.monotonic() - started > _PATIENCE_SECONDS:
            from tqdm import tqdm

            layout = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left"
            bar = tqdm(
                desc=label,
                total=total,
                initial=done,
                leave=False,
                file=sys.stderr,
                bar_format=layout,
                # A log or a notebook keeps every update.
                mininterval=0.1 if sys.stderr.isatty() else 10,
            )

    try:
        # A single unit cannot show progress, so the work inside it may.
        with progress_shown(shown and total <= 1):
            yield advance
    finally:
        if bar is not None:
            bar.close()
