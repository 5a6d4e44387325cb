"""Assigning to NMRDAT and NMRPAR, with the same checks and history from Python and the prompt."""

from collections.abc import Collection, Mapping
from typing import Any, TypeAlias

from pynmrlab.base.errors import NmrlabError, nearest, warn
from pynmrlab.base.topspin import parameter_hint
from pynmrlab.model import history
from pynmrlab.model.axis import Grid
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.disp import Disp
from pynmrlab.model.layout import on_grid
from pynmrlab.model.plain import is_empty, same
from pynmrlab.model.proc import Phasing, Proc
from pynmrlab.model.record import Nested, Record
from pynmrlab.session.journal import Place
from pynmrlab.session.parameters import Parameters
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
        new = _recorded(old, _settled(old, _replaced(old, path, value), path), path)
    with workspace.transaction("assignment"):
        workspace.put(place, new)


def assign_parameter(workspace: Workspace, name: str, value: object) -> None:
    """Set a field of NMRPAR."""
    if name == "VERSION" and not same(value, workspace.parameters.VERSION):
        raise NmrlabError("NMRPAR.VERSION is the program's own. Use a field of another name.")
    with workspace.transaction("assignment"):
        workspace.parameters = _replaced(workspace.parameters, (name,), value)


def with_own_phases(proc: Proc, changed: Collection[str]) -> Proc:
    """Phases that the user sets, or turns off, are not to be replaced by automatic ones."""
    is_unphased = "PHASE" in changed and proc.PHASE != Phasing.PHASE
    is_chosen = is_unphased or "PH0" in changed or "PH1" in changed
    return proc.replace(AUTOPHASE=0) if is_chosen and "AUTOPHASE" not in changed else proc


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
    if name in record:
        return
    known = {field.lower(): field for field in record.FIELDS}.get(name.lower())
    # Beside data, a name such as MAT2 is meant. Among settings, a near miss hardly is.
    if not known and isinstance(record, (Proc, Disp, Parameters)):
        known = nearest(name, record.FIELDS, cutoff=0.8)
    hint = parameter_hint(name) if isinstance(record, Proc) else ""
    if hint or known:
        hint = hint or f" Did you mean {known}?"
        warn(f"{name} is now a field of your own, which no command reads.{hint}")


def _settled_proc(old: Dataset, new: Dataset, dimension: int, path: Path) -> Proc:
    before, after = old.PROC[dimension - 1], new.PROC[dimension - 1]
    if after is before:
        return after
    # A whole PROC from elsewhere brings the axis of another MAT.
    if before.GRID and after.GRID != before.GRID and path[2:] != ("GRID",):
        is_as_made = old.MAT.size and not history.is_edited(old.HISTORY)
        after = on_grid(new, dimension, Grid(*before.GRID)) if is_as_made else after
    changed = [name for name in ("PHASE", "PH0", "PH1", "AUTOPHASE") if after[name] != before[name]]
    return with_own_phases(after, {*changed, *map(str, path[2:3])})


def _settled(old: Dataset, new: Dataset, path: Path) -> Dataset:
    if new.PROC is not old.PROC:
        new = new.replace(PROC=[_settled_proc(old, new, k, path) for k in (1, 2, 3)])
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
