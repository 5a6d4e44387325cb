"""Assigning to NMRDAT and NMRPAR, with the same checks and history from Python and the prompt."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.plain import is_empty, same
from pynmrlab.model.proc import Proc
from pynmrlab.model.record import Nested, Record
from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace

Path: TypeAlias = tuple[str | int, ...]
"""Field names and indices from 0, such as ("PROC", 1, "LB") for PROC(2).LB."""

# What these hold went into MAT, so a replay of the history cannot follow a change by hand.
_DATA_FIELDS = ("SER", "MAT", "ACQUS", "AXES")


def path_text(path: Path) -> str:
    return "".join(f"({p + 1})" if isinstance(p, int) else f".{p}" for p in path).lstrip(".")


def assign(workspace: Workspace, place: Place, path: Path, value: object) -> None:
    """Set a field of a data set, one of its structs, or with an empty path the whole set.

    `value` is a plain value or a record. The path ends at a field, and does not index into it.
    """
    old = workspace.peek(place)
    if not path:
        new = _whole(workspace, value)
    else:
        new = _recorded(old, _settled(old, _replaced(old, path, value)), path)
    with workspace.transaction("assignment"):
        workspace.put(place, new)


def assign_parameter(workspace: Workspace, name: str, value: object) -> None:
    """Set a field of NMRPAR."""
    if name == "VERSION" and not same(value, workspace.parameters.VERSION):
        raise NmrlabError("NMRPAR.VERSION is the program's own. Use a field of another name.")
    with workspace.transaction("assignment"):
        workspace.parameters = _replaced(workspace.parameters, (name,), value)


def changed_proc(old: Proc, new: Proc) -> Proc:
    """Phases that the user sets are not to be replaced by automatic ones."""
    phases_changed = (old.PH0, old.PH1) != (new.PH0, new.PH1)
    return new.replace(AUTOPHASE=0) if phases_changed and new.AUTOPHASE == old.AUTOPHASE else new


def _replaced(node: Any, path: Path, value: object) -> Any:
    key, rest = path[0], path[1:]
    if isinstance(node, Record) and isinstance(key, str):
        _warn_of_misspelling(node, key)
        if rest and key not in node.FIELDS:
            raise NmrlabError(f"Assign the field {key} as a whole.")
        return node.replace({key: _replaced(node[key], rest, value) if rest else value})
    if isinstance(node, tuple) and isinstance(key, int):
        if not 0 <= key < len(node):
            raise NmrlabError(f"The index must be from 1 to {len(node)}, not {key + 1}.")
        item = _replaced(node[key], rest, value) if rest else value
        return (*node[:key], item, *node[key + 1 :])
    raise NmrlabError(f"Say which element has the field {key}, as in PROC(1).LB.")


def _warn_of_misspelling(record: Record, name: str) -> None:
    known = {field.lower(): field for field in record.FIELDS}.get(name.lower())
    if known and name not in record:
        warn(f"{name} is now a field of your own, which no command reads. Did you mean {known}?")


def _settled(old: Dataset, new: Dataset) -> Dataset:
    if new.PROC is not old.PROC:
        # A whole PROC from elsewhere brings its own AUTOPHASE, and differs in it or not by chance.
        new = new.replace(PROC=tuple(map(changed_proc, old.PROC, new.PROC)))
    if new.PEAK is not old.PEAK and new.PEAK.X.size != old.PEAK.X.size:
        new = new.replace(PEAK=new.PEAK.replace(NUM=new.PEAK.X.size))
    return new


def _recorded(old: Dataset, new: Dataset, path: Path) -> Dataset:
    field = str(path[0])
    if field in _DATA_FIELDS:
        if field == "ACQUS" and _known_fields_agree(old, new):
            return new
        last = new.HISTORY[-1] if new.HISTORY else None
        if last and last.kind == history.EDIT and last.parameters.get("field") == field:
            return new
        return new.with_step("assignment", history.EDIT, {"field": field})
    if field in ("PROC", "DISP"):
        parameters: dict[str, object] = {"field": path_text(path)}
        if len(path) == (3 if field == "PROC" else 2):
            parent = new.PROC[int(path[1])] if field == "PROC" else new.DISP
            if path[-1] in parent.FIELDS:
                parameters["value"] = parent.plain(str(path[-1]))
        # A loop that sets the same field again and again leaves one step, not thousands.
        kept = len(new.HISTORY)
        while kept and _is_assigned_setting(new.HISTORY[kept - 1]):
            kept -= 1
        recent = [s for s in new.HISTORY[kept:] if s.parameters.get("field") != parameters["field"]]
        new = new.replace(HISTORY=(*new.HISTORY[:kept], *recent))
        return new.with_step("assignment", history.SETTING, parameters)
    return new


def _is_assigned_setting(step: history.Step) -> bool:
    return step.command == "assignment" and step.kind == history.SETTING


def _known_fields_agree(old: Dataset, new: Dataset) -> bool:
    return all(
        before is after or all(same(before[name], after[name]) for name in before.FIELDS)
        for before, after in zip(old.ACQUS, new.ACQUS, strict=True)
    )


def _whole(workspace: Workspace, value: object) -> Dataset | None:
    """A whole data set. If its data is not that of the set it came from, the history says so."""
    if isinstance(value, Dataset):
        return value
    if is_empty(value) or (isinstance(value, Mapping) and all(map(_is_blank, value.values()))):
        return None
    new = Nested(Dataset).check(value, "An element of NMRDAT")
    relatives = [d for d in map(workspace.peek, workspace.places()) if d.HISTORY == new.HISTORY]
    for field in ("SER", "MAT"):
        if new[field].size and not any(same(d[field], new[field]) for d in relatives):
            new = new.with_step("assignment", history.EDIT, {"field": field})
    return new


def _is_blank(value: object) -> bool:
    return is_empty(value) or (isinstance(value, str) and not value)
