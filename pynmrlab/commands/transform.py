"""Processing the raw data of a set."""

from collections.abc import Sequence
from typing import Annotated

from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.comparison import compare_with_stored
from pynmrlab.commands.describe import describe
from pynmrlab.commands.registry import command
from pynmrlab.model import history
from pynmrlab.model.dataset import PERMUTATION
from pynmrlab.model.proc import Quadrature
from pynmrlab.session.journal import Place
from pynmrlab.session.workspace import Workspace


@command("processing", usage="xfb([s, e])")
def xfb(workspace: Workspace, s: int | None = None, e: int | None = None) -> None:
    """Process a 1D or 2D set: SER becomes MAT, as PROC says.

    It always starts from SER, so it can be repeated with other parameters. edp shows the steps in
    their order. It also takes an array of 1D spectra or of 2D planes.

    The first time, while PROC is as read, the result is compared with any spectrum that Bruker's
    software left in the folder. A warning says if they plainly differ; no value is taken from it.

    Example:
        makeser demo hsqc
        re demo
        edp 1 WDWF em LB 5
        xfb
    """
    place = workspace.place(s, e)
    dataset = workspace.dataset(place)
    if dataset.dimensions == 3 and all(proc.INC != Quadrature.NONE for proc in dataset.PROC[1:]):
        raise NmrlabError("NMRDAT({},{}) is a 3D set. Process it with tf.".format(*place))
    _process(workspace, place)


@command("processing", usage="tf([s, e])")
def tf(workspace: Workspace, s: int | None = None, e: int | None = None) -> None:
    """Process a 3D set: SER becomes MAT, as PROC says.

    A dimension is predicted only while the others are spectra. Data beyond NMRPAR.USE_RAM goes
    through swap files in NMRPAR.NLSWAPPATH.

    Example:
        makeser demo 3d
        re demo
        tf
    """
    place = workspace.place(s, e)
    count = workspace.dataset(place).dimensions
    if count != 3:
        raise NmrlabError("NMRDAT({},{}) is a {}D set. Process it with xfb.".format(*place, count))
    _process(workspace, place)


def _process(workspace: Workspace, place: Place) -> None:
    from pynmrlab.processing.process import process

    before = workspace.dataset(place)
    dataset = process(before)
    compare_with_stored(before, dataset)
    workspace.put(place, dataset)
    workspace.report(describe(place, dataset))


@command("processing")
def xyztranspose(workspace: Workspace, order: Annotated[Sequence[int], PERMUTATION]) -> None:
    """Permute the axes of a 3D MAT, as permute(MAT, order) would.

    PROC(k) stays with its acquired dimension. AXES lists the dimension along each axis of MAT, at
    first [2 1 3]; tf, plots and exports follow it.

    Example:
        makeser demo 3d
        re demo; tf
        xyztranspose([3 2 1])
    """
    dataset = workspace.processed()
    if dataset.MAT.ndim != 3:
        raise NmrlabError("xyztranspose needs a 3D spectrum. To turn a matrix, use transm.")
    axes = [dataset.AXES[axis - 1] for axis in order]
    dataset = dataset.replace(AXES=axes).with_spectrum(dataset.spectrum())
    dataset = dataset.with_step("xyztranspose", history.SETTING, {"order": list(order)})
    workspace.put(workspace.current, dataset)
    workspace.report("MAT's rows, columns and planes are dimensions {}, {} and {}.".format(*axes))
