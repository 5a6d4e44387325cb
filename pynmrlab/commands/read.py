"""Reading experiments."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.describe import describe
from pynmrlab.commands.registry import command
from pynmrlab.model.acqus import Acqus
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.kinds import Several, Whole
from pynmrlab.model.plain import frozen
from pynmrlab.model.record import RecordRow
from pynmrlab.session.workspace import Workspace

_Numbers = Annotated[Any, Several(Whole(0))]
_Procno = Annotated[int, Whole(0)]
_OURS = ("PROCS", "SF")


def _read(path: Path, procno: int | None = None) -> Dataset:
    from pynmrlab.formats.experiment import read_experiment

    return read_experiment(path, procno)


@command("data", usage="re(path, [expno], [s, e], ['procno', PROCNO])")
def re(
    workspace: Workspace,
    path: Path,
    first: _Numbers = (),
    second: _Numbers = (),
    third: _Numbers = (),
    /,
    *,
    expno: int | None = None,
    s: int | None = None,
    e: int | None = None,
    procno: _Procno | None = None,
) -> None:
    """Read an experiment into NMRDAT, and make it current.

    path is the experiment's folder or a file in it; with expno, it is the folder above. A zip
    counts as a folder. The data goes into NMRDAT(s,e), or else the next free place of the current
    set. PROC is filled from the stored parameters, so that xfb gives the spectrum that the
    spectrometer showed. Without any, or with procno 0, it gets defaults that phase themselves.

        Bruker    fid or ser, with pdata/procno, by default the lowest. Without
                  raw data, the spectrum there goes into MAT.
        Varian    fid and procpar: 1D, 2D, and arrays of either
        NMRPipe   a FID, or a spectrum for MAT. Of a 3D in planes, name any one.

    Example:
        makeser demo hsqc
        re demo
        re('demo', 2, 1, 'procno', 1)
    """
    numbers = [*first, *second, *third]
    if len(numbers) > 3 or (numbers and (expno, s, e) != (None, None, None) and len(numbers) != 1):
        raise NmrlabError("re takes an expno, a set and an experiment, each once: re FOLDER 10 1 2")
    if len(numbers) % 2:
        expno = numbers.pop(0)
    s, e = numbers or (s, e)
    is_placed = s is not None or e is not None
    place = workspace.place(s, e) if is_placed else workspace.next_free(workspace.current[0])
    if expno is not None and (path / "acqus").exists() and not (path / str(expno)).exists():
        raise NmrlabError(
            f"{path} is an experiment itself, with no expno {expno}. "
            f"To read it into set {expno}, type: re {path} {expno} 1"
        )
    dataset = _read(path if expno is None else path / str(expno), procno)
    workspace.put(place, dataset)
    workspace.select(place)
    workspace.report(describe(place, dataset))


@command("data", outputs=["ser"])
def readser(path: Path) -> Array:
    """Return an experiment's FIDs in columns, as re would put them in SER.

    Example:
        makeser demo hsqc
        ser = readser('demo');
        size(ser)
    """
    from pynmrlab.base.blocks import copy

    fids = _read(path).SER
    if not fids.size:
        raise NmrlabError(f"{path} holds a spectrum, and no FIDs. Read it into MAT with re.")
    return copy(fids)


@command("data", outputs=["a"])
def readacqus(path: Path) -> RecordRow[Acqus]:
    """Return an experiment's acquisition parameters, as re would put them in ACQUS.

    a(1) is the acquisition dimension, and a(2) and a(3) are the indirect ones.

    Example:
        makeser demo hsqc
        a = readacqus('demo');
        a(2).SW_h
    """
    return RecordRow(_read(path).ACQUS)


@command("data", outputs=["val", "idx"])
def find_var(workspace: Workspace, name: str) -> tuple[Any, Any]:
    """Look up a vendor parameter of the current set.

    The acquisition parameters are searched first, from dimension 1 up, and then the stored
    processing parameters. val is [] if there is none of that name, and idx is its position among
    those searched. Bruker's arrays count from 0, so CNST18 is val(19).

    Example:
        makeser demo 1d
        re demo
        find_var('$SW_h=')
    """
    key = name.strip().lstrip("#").lstrip("$").rstrip("= ")
    dataset = workspace.dataset()
    recorded = dataset.ACQUS[: dataset.dimensions]
    entries = [item for acqus in recorded for item in acqus.items() if item[0] not in _OURS]
    entries += [item for acqus in recorded for item in acqus.PROCS.items()]
    for position, (found, value) in enumerate(entries, 1):
        if found == key:
            return frozen(value, key), position
    return np.empty((0, 0)), np.empty((0, 0))
