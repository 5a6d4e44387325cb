"""Phasing a processed set."""

from collections.abc import Iterable

from pynmrlab.commands.registry import command
from pynmrlab.model.dataset import Dataset
from pynmrlab.session.workspace import Workspace


@command("processing")
def phasend(workspace: Workspace, dim: int, ph0: float, ph1: float = 0) -> None:
    """Add angles to a dimension's PH0 and PH1, and rephase the spectrum.

    Point k = 0..N-1 of the full spectrum is multiplied by exp(-i(ph0 + ph1*k/N)), in degrees. MAT
    is rebuilt from SER with the parameters that made it, and later steps such as absc are repeated.
    If it was edited by hand or has no SER, a Hilbert transform supplies the imaginary part.

    Example:
        makeser demo hsqc
        re demo; xfb
        phasend 1 30 -10
    """
    from pynmrlab.processing.phasing import rephased

    _put(workspace, rephased(workspace.processed(), {dim: (ph0, ph1)}), [dim])


def _put(workspace: Workspace, dataset: Dataset, dimensions: Iterable[int]) -> None:
    workspace.put(workspace.current, dataset)
    for dimension in dimensions:
        proc = dataset.PROC[dimension - 1]
        workspace.report(f"Dimension {dimension}: PH0 {proc.PH0:.2f}, PH1 {proc.PH1:.2f}")
