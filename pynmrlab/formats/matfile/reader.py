"""The data sets in a .mat file."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.formats.matfile import mark
from pynmrlab.formats.matfile.nmrlab import converted
from pynmrlab.formats.matfile.values import to_plain
from pynmrlab.matlab.matfile.reader import read_variables
from pynmrlab.matlab.values import Value, as_structs, count_of, is_struct
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import one_line, seal

Place = tuple[int, int]
_MOST_SETS = 10_000
_MOST_NAMED = 8


def read_mat(path: Path) -> tuple[dict[Place, Dataset], Place]:
    """The data sets by place, and the place that was current."""
    skipped: dict[str, None] = {}
    names: list[str] = []

    def skip(where: str, what: str) -> None:
        skipped[f"{where} ({what})"] = None

    def is_nmrlabs(name: str) -> bool:
        names.append(name)
        return name in ("NMRDAT", "NMRPAR")

    variables = read_variables(path, is_nmrlabs, skip)
    if not _holds_sets(variables.get("NMRDAT")):
        variables = read_variables(path, lambda name: True, skip)
    holders = {name: value for name, value in variables.items() if _holds_sets(value)}
    datasets = datasets_in(path, holders)
    if skipped:
        warn(f"{path}: skipped, as they mean nothing here: {_listed(list(skipped))}.")
    if not datasets:
        raise NmrlabError(
            f"{path} holds no NMRLab data set: no struct with data in SER, MAT, ACQUS or PROC. "
            f"Read its variables ({_listed(names) or 'none'}) with load, or save a set with -v7."
        )
    others = [name for name in names if name not in holders and name != "NMRPAR"]
    if others:
        warn(f"{path}: skipped these other variables, which load can read: {_listed(others)}.")
    return datasets, _current(variables.get("NMRPAR"), list(datasets))


def datasets_in(path: Path, holders: dict[str, Value]) -> dict[Place, Dataset]:
    """The data sets in these struct arrays of a file, with warnings about their conversion."""
    notes: dict[str, list[Place]] = {}
    datasets = {}
    for place, struct in _structs(path, holders):
        datasets[place], remarks = _dataset(path, place, struct)
        for remark in remarks:
            notes.setdefault(remark, []).append(place)
    for remark, places in notes.items():
        warn(f"{path}, {_listed(['set ({},{})'.format(*place) for place in places])}: {remark}")
    return datasets


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(one_line(name[:100]) for name in names[:_MOST_NAMED]) + more


def _holds_sets(value: Value) -> bool:
    names = as_structs(value).names if is_struct(value) else ()
    return not {"SER", "MAT", "ACQUS", "PROC"}.isdisjoint(names)


def _structs(path: Path, holders: dict[str, Value]) -> Iterator[tuple[Place, dict[str, Value]]]:
    """The places in use. Each further variable starts a further set."""
    sets = 0
    for name, value in holders.items():
        items = as_structs(value).items
        if not items.size:
            continue
        items = items.reshape(len(items), -1, order="F")
        used = [
            (index, struct)
            for index, struct in np.ndenumerate(items)
            if any(map(count_of, struct.values()))
        ]
        if len(used) > _MOST_SETS:
            raise NmrlabError(
                f"{path}: {one_line(name)} holds {len(used)} data sets, beyond the limit of "
                f"{_MOST_SETS}. Save fewer in one file."
            )
        for (row, column), struct in used:
            yield (sets + row + 1, column + 1), struct
        sets += len(items)


def _dataset(path: Path, place: Place, struct: dict[str, Value]) -> tuple[Dataset, list[str]]:
    """The data set, and what the user should know of its conversion."""
    try:
        if isinstance(struct.get(mark.MARK), dict):
            return _exported(struct), []
        # A script's own `save` of NMRDAT bears no mark, but NMRLab has none of these fields.
        if {"HISTORY", "SOURCE", "AXES"} <= struct.keys() and count_of(struct["AXES"]):
            with suppress(NmrlabError):
                return Dataset.from_plain(_fields(struct, {})), []
        return converted(_fields(struct, {}), path)
    except NmrlabError as error:
        raise NmrlabError("{}, set ({},{}): {}".format(path, *place, error)) from None


def _fields(struct: dict[str, Value], renamed: dict[str, str]) -> dict[str, Any]:
    fields: dict[str, Any] = to_plain(struct, renamed)
    # Here a 1-D array stands for a column, so a row must stay as it is.
    matrices = (name for name in ("SER", "MAT") if isinstance(fields.get(name), np.ndarray))
    return fields | {n: seal(struct[n]) for n in matrices if fields[n].dtype.kind in "biufc"}


def _exported(struct: dict[str, Value]) -> Dataset:
    try:
        note = to_plain(struct[mark.MARK], {})
        fields = _fields(struct, mark.real_names(note))
        del fields[mark.MARK]
        return mark.restored(Dataset.from_plain(fields), note)
    except (LookupError, TypeError, ValueError):
        raise NmrlabError(f"the field {mark.MARK} is damaged. Export the set again.") from None


def _current(parameters: Value, places: list[Place]) -> Place:
    stored = parameters.get("CURSET") if isinstance(parameters, dict) else None
    if not isinstance(stored, np.ndarray) or stored.dtype.kind not in "iuf":
        return places[0]
    pair = tuple(stored.flat[:3])
    return next((place for place in places if place == pair), places[0])
