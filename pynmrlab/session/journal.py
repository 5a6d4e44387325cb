"""What `undo` and `redo` remember. Data sets are immutable, so remembering one copies nothing."""

from collections.abc import Iterator
from typing import TypeAlias

from pynmrlab.base.arrays import Array
from pynmrlab.base.storage import is_on_disk, owner
from pynmrlab.model.dataset import Dataset

Place: TypeAlias = tuple[int, int]
MOST_STEPS = 100
# Swap files that only undo needs may take this many times its share of memory.
_DISK_ALLOWANCE = 8


def matrices(dataset: Dataset | None) -> list[Array]:
    """The arrays that make a data set large."""
    return [] if dataset is None else [m for m in (dataset.SER, dataset.MAT) if m.size]


class Change:
    """The state that one command replaced."""

    def __init__(self, label: str, current: Place) -> None:
        self.label = label
        self.current = current
        self.datasets: dict[Place, Dataset | None] = {}

    def owners(self) -> Iterator[Array]:
        return (owner(matrix) for dataset in self.datasets.values() for matrix in matrices(dataset))


class Journal:
    def __init__(self) -> None:
        self.undoable: list[Change] = []
        self.redoable: list[Change] = []

    def record(self, change: Change) -> None:
        self.undoable = [*self.undoable[1 - MOST_STEPS :], change]
        self.redoable = []

    def trim(self, in_use: set[int], limit: float) -> None:
        """Forget the oldest changes, until those left keep at most `limit` bytes alive.

        `in_use` has the identities of the arrays that live anyway. The last change always stays.
        """
        seen, held = set(in_use), 0.0
        for age, change in enumerate(reversed(self.undoable)):
            for array in change.owners():
                if id(array) not in seen:
                    seen.add(id(array))
                    held += array.nbytes / (_DISK_ALLOWANCE if is_on_disk(array) else 1)
            if held > limit and age:
                self.undoable = self.undoable[-age:]
                return
