"""What `undo` and `redo` remember. Data sets are immutable, so remembering one copies nothing."""

from collections.abc import Iterable
from typing import TypeAlias

from pynmrlab.model.dataset import Dataset

Place: TypeAlias = tuple[int, int]
MOST_STEPS = 100
# Swap files that only undo needs may take this many times its share of memory.
_DISK_ALLOWANCE = 8


class Change:
    """The state that one command replaced."""

    def __init__(self, label: str, current: Place) -> None:
        self.label = label
        self.current = current
        self.datasets: dict[Place, Dataset | None] = {}


class Journal:
    def __init__(self) -> None:
        self.undoable: list[Change] = []
        self.redoable: list[Change] = []

    def record(self, change: Change) -> None:
        self.undoable = [*self.undoable[1 - MOST_STEPS :], change]
        self.redoable = []

    def trim(self, in_use: Iterable[Dataset], limit: float) -> None:
        """Forget the oldest changes, until those left keep at most `limit` bytes alive.

        The matrices of the sets `in_use` live anyway. The last change always stays.
        """
        seen = {key for dataset in in_use for key in (*dataset.in_memory, *dataset.on_disk)}
        held = 0.0
        for age, change in enumerate(reversed(self.undoable)):
            for dataset in filter(None, change.datasets.values()):
                for sizes, share in ((dataset.in_memory, 1), (dataset.on_disk, _DISK_ALLOWANCE)):
                    for key in sizes.keys() - seen:
                        seen.add(key)
                        held += sizes[key] / share
            if held > limit and age:
                self.undoable = self.undoable[-age:]
                return
