"""Phasing a processed set."""

from collections.abc import Iterable, Sequence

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


@command("processing", usage="apk([dim])")
def apk(workspace: Workspace, dim: Sequence[int] = ()) -> None:
    """Find the phases and apply them, by default in every dimension that has a phase.

    Each line's phase is read off its symmetry, and the angles that most lines agree on win, so
    water, broad lines, a rolling baseline and peaks of both signs do not mislead it. The sign makes
    most lines point up. An indirect PH1 is 0, 180 or 360 unless the lines plainly say otherwise,
    and a PH1 that the lines cannot decide is kept. Antiphase multiplets need uiphase.

    Example:
        makeser demo hsqc
        re demo; edp 1 PH0 77; xfb
        apk
    """
    from pynmrlab.processing.autophase import find_phases
    from pynmrlab.processing.phasing import phasable_dimensions, rephased

    dataset = workspace.processed()
    angles = find_phases(dataset, sorted(set(dim)) or phasable_dimensions(dataset) or [1])
    _put(workspace, rephased(dataset, angles, "apk"), angles)
