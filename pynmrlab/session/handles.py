"""Live views of NMRDAT and NMRPAR for Python. They hold a place, and never the data itself."""

from collections.abc import Iterator
from typing import Any, NoReturn

from pynmrlab.base.errors import NmrlabError, suggestion
from pynmrlab.model.kinds import Whole
from pynmrlab.model.plain import frozen, shown
from pynmrlab.model.record import Record, Records
from pynmrlab.session.assignment import Path, assign, assign_parameter, path_text
from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace, checked_place


class NoSuchField(NmrlabError, AttributeError):
    """An expected failure that `hasattr` understands too."""


class _Handle:
    _workspace: Workspace
    _place: Place | None
    _path: Path

    def __init__(self, workspace: Workspace, place: Place | None, path: Path = ()) -> None:
        vars(self).update(_workspace=workspace, _place=place, _path=path)

    def _target(self) -> Any:
        if self._place is None:
            return self._workspace.parameters
        node: Any = self._workspace.peek(self._place)
        for key in self._path:
            node = node[key]
        return node

    def _name(self) -> str:
        root = "NMRPAR" if self._place is None else "NMRDAT({},{})".format(*self._place)
        return f"{root}.{path_text(self._path)}".rstrip(".")


class Struct(_Handle):
    """A struct whose fields are attributes. Assignments are checked, recorded and can be undone."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        record: Record = self._target()
        if name not in record:
            hint = suggestion(name, record.keys())
            raise NoSuchField(f"{self._name()} has no field {name}.{hint}")
        kind = record.FIELDS[name].kind if name in record.FIELDS else None
        if isinstance(kind, Records):
            is_per_dimension = kind.count is not None
            path = (*self._path, name)
            return (
                Dimensions(self._workspace, self._place, path) if is_per_dimension else record[name]
            )
        if isinstance(record[name], Record):
            return Struct(self._workspace, self._place, (*self._path, name))
        # Lists and dicts go out as copies, so that changing one cannot reach into the past.
        return frozen(record.plain(name), name)

    def __setattr__(self, name: str, value: object) -> None:
        value = _unwrapped(value)
        if self._place is None:
            assign_parameter(self._workspace, name, value)
        else:
            assign(self._workspace, self._place, (*self._path, name), value)

    def __dir__(self) -> list[str]:
        return list(self._target().keys())

    def __repr__(self) -> str:
        record: Record = self._target()
        lines = [f"  {name}: {_summary(value)}" for name, value in record.items()]
        return "\n".join([self._name(), *lines])


def _summary(value: object) -> str:
    if isinstance(value, tuple) and value and isinstance(value[0], Record):
        return f"{len(value)} structs"
    return "a struct" if isinstance(value, Record) else shown(value)


def _unwrapped(value: object) -> object:
    if isinstance(value, (list, tuple)) and any(isinstance(item, _Handle) for item in value):
        return [_unwrapped(item) for item in value]
    return value._target() if isinstance(value, _Handle) else value


class Dimensions(_Handle):
    """`PROC` or `ACQUS`: call it with a dimension, counted from 1."""

    def __call__(self, dimension: int) -> Struct:
        index = Whole(1, 3).check(dimension, f"The dimension of {self._path[-1]}") - 1
        return Struct(self._workspace, self._place, (*self._path, index))

    def __getitem__(self, index: object) -> NoReturn:
        raise NmrlabError(f"Use round brackets, and count from 1: {self._path[-1]}(1).")

    def __len__(self) -> int:
        return len(self._target())

    def __iter__(self) -> Iterator[Struct]:
        return (self(dimension) for dimension in range(1, len(self) + 1))

    def __getattr__(self, name: str) -> Any:
        raise NoSuchField(f"Say which dimension, as in {self._path[-1]}(1).{name}.")

    def __setattr__(self, name: str, value: object) -> None:
        self.__getattr__(name)

    def __repr__(self) -> str:
        return f"{self._name()}(1..3)"


class DataSets:
    """`NMRDAT`: call it with a set and an experiment, counted from 1; or bare, for the current."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def __call__(self, s: int | None = None, e: int | None = None) -> Struct:
        if s is None and e is None:
            return Struct(self._workspace, self._workspace.current)
        place = checked_place(Whole().check(s, "The set"), Whole().check(e, "The experiment"))
        return Struct(self._workspace, place)

    def __getitem__(self, index: object) -> NoReturn:
        raise NmrlabError("Use round brackets, and count from 1: NMRDAT(1, 1).")

    @property
    def shape(self) -> tuple[int, int]:
        """The number of sets, and of experiments in the longest."""
        return self._workspace.shape

    def __repr__(self) -> str:
        return "NMRDAT, {} by {}".format(*self.shape)
