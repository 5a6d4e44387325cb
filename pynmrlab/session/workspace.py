"""The state of one session: NMRDAT, NMRPAR, and the way back."""

import sys
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from pynmrlab.base import blocks
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.base.progress import progress_shown
from pynmrlab.base.storage import MEGABYTE, is_on_disk, memory_budget, release
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import seal
from pynmrlab.session.journal import Change, Journal, Place
from pynmrlab.session.parameters import MAX_INDEX, Parameters

_EMPTY = Dataset()
# Shares of USE_RAM. The rest is left for the command that is running.
_DATA_SHARE = 0.25
_UNDO_SHARE = 0.125
_MOST_UNDO_BYTES = 512 * MEGABYTE


def checked_place(s: int, e: int) -> Place:
    if not (1 <= s <= MAX_INDEX and 1 <= e <= MAX_INDEX):
        raise NmrlabError(
            f"Sets and experiments count from 1 to {MAX_INDEX}, so ({s},{e}) is none."
        )
    return s, e


class Workspace:
    """Commands compute a new `Dataset` and `put` it, inside a `transaction`."""

    def __init__(self) -> None:
        self.parameters = Parameters()
        self.quiet = True
        """Whether `report` is silent: from Python, and after a semicolon."""
        self.at_prompt = False
        """Whether a person is typing at the prompt, which keeps windows alive."""
        self.listeners: list[Callable[[], None]] = []
        """Called after each command or assignment that changed anything."""
        self.attachments: dict[str, Any] = {}
        """What higher layers keep for each session, such as its windows."""
        self.describe_other: Callable[[str], str | None] = lambda name: None
        """Help on a name that is no command."""
        self.is_shadowed: Callable[[str], bool] = lambda name: False
        """Whether a file of the user's takes the place of this command."""
        self._datasets: dict[Place, Dataset] = {}
        self._journal = Journal()
        self._open: Change | None = None
        self._saved: weakref.WeakValueDictionary[int, Dataset] = weakref.WeakValueDictionary()

    def say(self, text: str) -> None:
        """Print what the user asked to see."""
        sys.stdout.write(text + "\n")

    def report(self, text: str) -> None:
        """Print what a command did, unless it runs quietly."""
        if not self.quiet:
            self.say(text)

    @property
    def current(self) -> Place:
        s, e = self.parameters.CURSET
        return s, e

    @property
    def shape(self) -> tuple[int, int]:
        """The size of NMRDAT, which is never less than 1 by 1."""
        places = self._datasets or [(1, 1)]
        return max(s for s, _ in places), max(e for _, e in places)

    def places(self, s: int | None = None) -> list[Place]:
        """The places in use, in order; those of set `s` if it is given."""
        return sorted(place for place in self._datasets if s in (None, place[0]))

    def next_free(self, s: int) -> Place:
        e = 1
        while (s, e) in self._datasets:
            e += 1
        return checked_place(s, e)

    def place(self, s: int | None, e: int | None) -> Place:
        """The place that a command's optional `s, e` name."""
        if s is None and e is None:
            return self.current
        if s is None or e is None:
            raise NmrlabError("Give both the set and the experiment, such as 1 2, or neither.")
        return checked_place(s, e)

    def peek(self, place: Place) -> Dataset:
        """The data set in a place; one with no data and default parameters if it is unused."""
        return self._datasets.get(place, _EMPTY)

    def __contains__(self, place: Place) -> bool:
        return place in self._datasets

    def dataset(self, place: Place | None = None) -> Dataset:
        """The data set in a place, by default the current one, which must be in use."""
        s, e = place = place or self.current
        if place not in self._datasets:
            others = ", or choose another with browse select (snd lists them)" * bool(
                self._datasets
            )
            raise NmrlabError(
                f"NMRDAT({s},{e}) is empty. Read an experiment with: re FOLDER{others}."
            )
        return self._datasets[place]

    def processed(self, place: Place | None = None) -> Dataset:
        """As `dataset`, and it must have a spectrum."""
        s, e = place or self.current
        dataset = self.dataset((s, e))
        if not dataset.MAT.size:
            command = "tf" if dataset.dimensions == 3 else "xfb"
            raise NmrlabError(
                f"NMRDAT({s},{e}) has no spectrum yet. Process it with {command} first."
            )
        return dataset

    def put(self, place: Place, dataset: Dataset | None) -> None:
        """Swap a data set in; or with None, empty the place."""
        with self.transaction("assignment"):
            assert self._open is not None
            self._open.datasets.setdefault(checked_place(*place), self._datasets.get(place))
            self._store(place, dataset)
            self._keep_within_memory()

    def select(self, place: Place) -> None:
        self.parameters = self.parameters.replace(CURSET=checked_place(*place))

    def _store(self, place: Place, dataset: Dataset | None) -> None:
        if dataset is None:
            self._datasets.pop(place, None)
        else:
            self._datasets[place] = dataset

    @contextmanager
    def transaction(self, label: str) -> Iterator[None]:
        """Make the changes inside one step of undo, or take them all back on any failure."""
        if self._open is not None:
            yield
            return
        parameters = self.parameters
        change = Change(label, self.current)
        with (
            memory_budget(parameters.USE_RAM, parameters.NLSWAPPATH),
            progress_shown(bool(parameters.WB_ON)),
        ):
            try:
                self._open = change
                yield
            except BaseException:
                self._restore(change)
                self.parameters = parameters
                raise
            finally:
                self._open = None
        if change.datasets:
            self._journal.record(change)
        if change.datasets or self.parameters is not parameters:
            self._settle()

    @contextmanager
    def outside_transaction(self) -> Iterator[None]:
        """While a form or window waits on the user, each command that it runs stands alone."""
        waiting, self._open = self._open, None
        try:
            yield
        finally:
            self._open = waiting

    def _restore(self, change: Change) -> Change:
        """Put back what a change replaced, and return the change that reverses this."""
        reverse = Change(change.label, self.current)
        for place, dataset in change.datasets.items():
            reverse.datasets[place] = self._datasets.get(place)
            self._store(place, dataset)
        self.select(change.current)
        return reverse

    @property
    def last_change(self) -> Change | None:
        """What `undo` would take back."""
        return self._journal.undoable[-1] if self._journal.undoable else None

    def merge_into(self, earlier: Change) -> None:
        """Make the last change part of `earlier`, if that came just before it."""
        if self._journal.undoable[-2:-1] == [earlier]:
            earlier.datasets = self._journal.undoable.pop().datasets | earlier.datasets

    def undo(self) -> str:
        """Take the last change back, and return the name of its command."""
        return self._step(self._journal.undoable, self._journal.redoable, "undo")

    def redo(self) -> str:
        return self._step(self._journal.redoable, self._journal.undoable, "redo")

    def _step(self, source: list[Change], target: list[Change], verb: str) -> str:
        if not source:
            raise NmrlabError(
                f"There is nothing to {verb}. browse history shows what made this set."
            )
        target.append(self._restore(source.pop()))
        return target[-1].label

    def _settle(self) -> None:
        self._keep_within_memory()
        share = self.parameters.USE_RAM * MEGABYTE * _UNDO_SHARE
        self._journal.trim(self._datasets.values(), min(share, _MOST_UNDO_BYTES))
        for listener in list(self.listeners):
            listener()

    def _keep_within_memory(self) -> None:
        """Move the sets least likely to be needed to disk, until the rest fit their share."""
        replaced = self._open.datasets.values() if self._open else ()
        held: dict[int, int] = {}
        for dataset in filter(None, (*self._datasets.values(), *replaced)):
            held.update(dataset.in_memory)
        excess = sum(held.values()) - self.parameters.USE_RAM * MEGABYTE * _DATA_SHARE
        saves_all = self.parameters.SAVERAM and self._open is None
        if excess <= 0 and not saves_all:
            return
        current = self.current
        resident = [place for place, dataset in self._datasets.items() if dataset.in_memory]
        leaving: list[Place] = []
        for place in sorted(resident, key=lambda place: place == current):
            if excess > 0 or (saves_all and place != current):
                leaving.append(place)
                excess -= self._datasets[place].resident_bytes
        try:
            if leaving:
                self.swap_out(leaving)
        except NmrlabError as error:
            warn(f"{error} The data stays in memory.")

    def swap_out(self, places: Iterable[Place]) -> None:
        """Move the matrices of these places to disk, with those that undo keeps for them."""
        changes = [*self._journal.undoable, *self._journal.redoable, *filter(None, [self._open])]
        tables: list[dict[Place, Any]] = [self._datasets, *(change.datasets for change in changes)]
        with memory_budget(self.parameters.USE_RAM, self.parameters.NLSWAPPATH):
            for place in places:
                # The old arrays are held here so that their identities stay unique.
                moved: dict[int, tuple[Any, Any]] = {}
                for table in tables:
                    if table.get(place) is not None:
                        table[place] = self._on_disk(table[place], moved)

    def _on_disk(self, dataset: Dataset, moved: dict[int, tuple[Any, Any]]) -> Dataset:
        changes = {}
        for name in ("SER", "MAT"):
            array = dataset[name]
            release(array)
            if array.size and not is_on_disk(array):
                if id(array) not in moved:
                    moved[id(array)] = array, seal(blocks.copy(array, to_disk=True))
                changes[name] = moved[id(array)][1]
        if not changes:
            return dataset
        result = dataset.replace(changes)
        if id(dataset) in self._saved:
            self._saved[id(result)] = result
        return result

    def mark_saved(self, places: Iterable[Place]) -> None:
        """Note that an archive holds these data sets as they are now."""
        for place in places:
            self._saved[id(self._datasets[place])] = self._datasets[place]

    def unsaved(self) -> list[Place]:
        return [place for place in self.places() if id(self._datasets[place]) not in self._saved]
