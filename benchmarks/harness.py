"""What every benchmark module uses: a row of the table, and fair timing."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """One line of the table, such as Row("xfb, 2D", "nmrglue", 2.4, "times as fast", least=2)."""

    work: str
    beside: str
    figure: float
    unit: str
    least: float | None = None
    most: float | None = None

    @property
    def met(self) -> bool:
        return (self.least is None or self.figure >= self.least) and (
            self.most is None or self.figure <= self.most
        )


def best_times(*jobs: Callable[[], object], repeats: int = 5) -> list[float]:
    """The least wall time of each job in seconds. The jobs take turns, so drift hits all alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(repeats):
        for index, job in enumerate(jobs):
            started = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - started)
    return best
