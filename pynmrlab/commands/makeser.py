"""Synthetic experiments to try things on."""

from pathlib import Path
from typing import Literal

from pynmrlab.commands.registry import command
from pynmrlab.session.workspace import Workspace


@command("data")
def makeser(
    workspace: Workspace,
    folder: Path,
    kind: Literal["1d", "hsqc", "noesy", "3d", "titration", "t1", "nus", "water"] = "hsqc",
) -> None:
    """Write a synthetic Bruker experiment, with stored parameters that give an upright spectrum.

    The kinds, all at 600 MHz and the same each time:
        1d         a proton spectrum with multiplets, and a reference line at 0 ppm
        hsqc       a protein's 15N HSQC with 76 peaks, echo-antiecho
        noesy      a NOESY, States-TPPI
        3d         an HNCO with 30 peaks; process it with tf
        titration  seven HSQCs in the folders 1 to 7, with 100 uM protein and 0, 25, 50, 100,
                   200, 400 and 800 uM ligand. Kd is 80 uM. Eight peaks move, and one vanishes.
        t1         an inversion recovery with a vdlist. T1 is 0.5, 1 and 2 s at 1.2, 3.6 and
                   7.3 ppm.
        nus        the HSQC from 40 of 128 increments
        water      the HSQC with the carrier on a stripe of water, for the solvent filters

    A folder that is not empty is refused unless NMRPAR.OVERWRITE is 1. Even then, files that
    makeser does not write are kept.

    Example:
        makeser demo hsqc
        re demo
        xfb
    """
    from pynmrlab.formats.bruker.samples import write_sample

    write_sample(folder, kind, overwrite=bool(workspace.parameters.OVERWRITE))
    reader = "relist" if kind == "titration" else "re"
    workspace.report(f"Wrote a synthetic {kind} to {folder}. Read it with {reader}.")
