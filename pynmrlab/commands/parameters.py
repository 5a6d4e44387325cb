"""Editing processing and display parameters."""

from collections.abc import Mapping, Sequence
from functools import partial

from pynmrlab.base.errors import NmrlabError, suggestion
from pynmrlab.base.topspin import parameter_hint
from pynmrlab.commands.describe import table
from pynmrlab.commands.registry import command, run
from pynmrlab.commands.remarks import remarks
from pynmrlab.model import history
from pynmrlab.model.plain import one_line, shown
from pynmrlab.model.record import Record
from pynmrlab.session.assignment import with_own_phases
from pynmrlab.session.workspace import Workspace
from pynmrlab.views.forms import has_terminal
from pynmrlab.views.forms.columns import Column

_HIDDEN = ("GRID",)


@command("parameters", usage="edp([dim, name, value, ...])")
def edp(workspace: Workspace, dim: int | None = None, **pairs: object) -> None:
    """Set or show the processing parameters of the current set.

    Names and choices may be in any letter case; help NAME explains a parameter. The changes take
    effect at the next xfb or tf. With no pairs it opens a form, or prints a table where there is
    no terminal. Dimension 1 is the acquisition dimension, which is F2 of a 2D in TopSpin.

    Example:
        makeser demo hsqc
        re demo
        edp 1 WDWF em LB 5
        edp(2, 'ZF', 256, 'STRIP', [20 200])
    """
    dataset = workspace.dataset()
    every = range(1, max(dataset.dimensions, dataset.spectrum().ndim) + 1)
    dimensions = every if dim is None else [dataset.check_dimension(dim)]
    if not pairs:
        _present(workspace, "edp", [_proc_column(dimension) for dimension in dimensions])
        return
    if len(dimensions) > 1:
        name, value = next(iter(pairs.items()))
        raise NmrlabError(f"edp needs the dimension first, as in: edp 1 {name} {shown(value)}")
    (dim,) = dimensions
    old = dataset.PROC[dim - 1]
    changes = _spelled(old, pairs, "edp")
    new = old.replace(changes)
    if dim == 1 and new.INC != old.INC:
        raise NmrlabError("INC is the quadrature of an indirect dimension. Use: edp 2 INC ...")
    if "STRIP" in changes and new.STRIP[0] >= new.STRIP[1] > 0:
        raise NmrlabError("STRIP must be two rising points, such as [100 900], or [0 0] for all.")
    new = with_own_phases(new, changes)
    parameters = {"dim": dim} | {name: new.plain(name) for name in changes}
    dataset = dataset.with_proc(dim, new).with_step("edp", history.SETTING, parameters)
    workspace.put(workspace.current, dataset)
    for remark in remarks(dataset, dim, changes):
        workspace.report(f"Note: {remark}")


@command("parameters")
def edd(workspace: Workspace, **pairs: object) -> None:
    """Set or show the display parameters of the current set.

    An open plot follows at once. With no pairs it opens a form, or prints a table where there is
    no terminal.

    Example:
        makeser demo hsqc
        re demo
        edd nlev 12 posneg positive ttext 'My protein'
    """
    dataset = workspace.dataset()
    if not pairs:
        _present(workspace, "edd", [Column("value", lambda dataset: dataset.DISP)])
        return
    changes = _spelled(dataset.DISP, pairs, "edd")
    new = dataset.DISP.replace(changes)
    parameters = {name: new.plain(name) for name in changes}
    dataset = dataset.replace(DISP=new).with_step("edd", history.SETTING, parameters)
    workspace.put(workspace.current, dataset)


def _proc_column(dimension: int) -> Column:
    return Column(f"dimension {dimension}", lambda data: data.PROC[dimension - 1], (dimension,))


def _present(workspace: Workspace, name: str, columns: Sequence[Column]) -> None:
    """A form on a terminal, and a table elsewhere."""
    records = [column.record(workspace.dataset()) for column in columns]
    if not has_terminal():
        workspace.say(_table(records, [column.heading for column in columns]))
        return
    from pynmrlab.views.forms.parameters import ParameterForm

    fields = [field for field in records[0].FIELDS.values() if field.name not in _HIDDEN]
    ParameterForm(workspace, partial(run, workspace), name, fields, columns).show()


def _spelled(record: Record, pairs: Mapping[str, object], name: str) -> dict[str, object]:
    """The pairs under the fields' own spellings. Adding a field takes an assignment."""
    spellings = {field.lower(): field for field in [*record.extras(), *record.FIELDS]}
    for given in pairs:
        if given.lower() not in spellings:
            hint = parameter_hint(given) or suggestion(given, record.keys())
            raise NmrlabError(
                f"There is no parameter {one_line(given)}.{hint} {name} alone lists them."
            )
    return {spellings[given.lower()]: value for given, value in pairs.items()}


def _table(records: Sequence[Record], titles: Sequence[str]) -> str:
    rows = [["", *titles, ""]]
    for name in dict.fromkeys(name for record in records for name, _ in record.items()):
        field = records[0].FIELDS.get(name)
        values = [field.kind.text(r[name]) if field else shown(r.get(name)) for r in records]
        if name == "REF":  # too long for a column
            rows.append([name, *(f"{r[name][2]} points" if r[name] else "[]" for r in records), ""])
        elif name not in _HIDDEN:
            rows.append([one_line(name), *map(one_line, values), field.unit if field else ""])
    return table(rows)
