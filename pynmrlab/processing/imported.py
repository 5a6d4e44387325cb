"""The first processing of a set that NMRLab saved, whose conventions are partly inferred."""

import itertools
import math
from collections.abc import Iterator

from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.model import history
from pynmrlab.model.axis import Grid, Reference
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.kinds import Number
from pynmrlab.model.layout import with_axes
from pynmrlab.model.plain import one_line
from pynmrlab.model.proc import Phasing
from pynmrlab.processing.correlation import correlation
from pynmrlab.processing.transform import spectrum_of, transformed_dimensions

# A phase error of 18 degrees brings the correlation down to this.
AGREEMENT = 0.95

Turns = dict[int, int]
"""Degrees to add to PH0, by dimension."""


def reconciled(dataset: Dataset) -> Dataset:
    """Ready for its first transform: with exact axes, and the PH0 that gives the stored MAT.

    Any other data set comes back as it is.
    """
    reads = [
        step
        for step in dataset.HISTORY
        if step.kind == history.READ and str(step.parameters.get("format")) == history.NMRLAB_SAVE
    ]
    if not reads or history.last_transform(dataset.HISTORY) is not None:
        return dataset
    if dataset.MAT.size:
        dataset = _checked(dataset, _as_saved(dataset, reads[-1]))
    for dimension in range(1, dataset.dimensions + 1):
        dataset = _with_exact_width(dataset, dimension)
    return dataset


def _as_saved(dataset: Dataset, read: history.Step) -> Dataset:
    """With the PROC of the file, and the phases that its MAT was given since."""
    saved = dataset.replace(PROC=read.parameters.get("PROC", dataset.PROC))
    for step in dataset.HISTORY:
        if step.kind == history.MATRIX and step.command == "phasend":
            dim, ph0, ph1 = (
                Number().check(step.parameters.get(name), f"phasend: {name}")
                for name in ("dim", "ph0", "ph1")
            )
            proc = saved.PROC[saved.check_dimension(int(dim)) - 1]
            saved = saved.with_proc(int(dim), proc.replace(PH0=proc.PH0 + ph0, PH1=proc.PH1 + ph1))
    return saved


def _checked(dataset: Dataset, saved: Dataset) -> Dataset:
    subject = f"the MAT that NMRLab stored for {one_line(dataset.NAME) or 'this set'}"
    advice = "Compare the two (undo brings the stored one back), and check edp."
    best: tuple[float, Turns] = (0.0, {})
    try:
        for fit, turns in _trials(saved):
            if fit >= AGREEMENT:
                return _turned(dataset, saved, turns, subject)
            best = max(best, (fit, turns), key=lambda trial: trial[0])
    except NmrlabError as error:
        if saved.PROC == dataset.PROC:
            with_axes(dataset)  # a fault that stops the transform too needs no warning
        warn(f"The result cannot be compared with {subject}. {error}")
        return dataset
    hint = "".join(f", with {degrees}° added to PROC({k}).PH0" for k, degrees in best[1].items())
    warn(
        f"The saved parameters give a spectrum that differs from {subject}: the correlation is at "
        f"best {best[0]:.2f}{hint}. {advice}"
    )
    return dataset


def _trials(saved: Dataset) -> Iterator[tuple[float, Turns]]:
    """The correlation for each multiple of 90°, the likeliest first. 180° only changes the sign."""
    saved = with_axes(saved)
    stored = saved.spectrum()
    phased = [k for k in transformed_dimensions(saved) if saved.PROC[k - 1].PHASE == Phasing.PHASE]
    for quarters in itertools.product((0, 90), repeat=len(phased)):
        turns = dict(zip(phased, reversed(quarters), strict=True))
        trial = saved
        for k, degrees in turns.items():
            trial = trial.with_proc(
                k, saved.PROC[k - 1].replace(PH0=saved.PROC[k - 1].PH0 + degrees)
            )
        spectrum = spectrum_of(trial)
        if spectrum.shape != stored.shape:
            ours, theirs = ("x".join(map(str, array.shape)) for array in (spectrum, stored))
            raise NmrlabError(
                f"The saved parameters give {ours} points, and it has {theirs}. Check ZF, STRIP "
                "and the phases."
            )
        fit = correlation(spectrum, stored)
        if fit < 0 and phased:
            fit, turns[phased[0]] = -fit, turns[phased[0]] - 180
        yield fit, {k: 180 if turn == -180 else turn for k, turn in turns.items() if turn}


def _turned(dataset: Dataset, saved: Dataset, turns: Turns, subject: str) -> Dataset:
    for dimension, degrees in turns.items():
        proc, old = dataset.PROC[dimension - 1], saved.PROC[dimension - 1].PH0
        name, needed = f"PROC({dimension}).PH0", old + degrees
        if math.isclose(proc.PH0, old, abs_tol=1e-9):
            warn(f"{name} is corrected by {degrees}°, to {needed:g}, which reproduces {subject}.")
            dataset = dataset.with_proc(dimension, proc.replace(PH0=needed))
            change = {"field": name, "value": needed}
            dataset = dataset.with_step("browse load", history.SETTING, change)
        elif not math.isclose(proc.PH0, needed, abs_tol=1e-9):
            warn(
                f"{name} stays at your {proc.PH0:g}, but it takes {needed:g}, not the saved "
                f"{old:g}, to reproduce {subject}. If yours builds on the saved one, type: "
                f"phasend({dimension}, {degrees})"
            )
    return dataset


def _with_exact_width(dataset: Dataset, dimension: int) -> Dataset:
    """NMRLab's width is one point too long. Mending it first keeps the reference point's ppm."""
    proc, full_width = dataset.PROC[dimension - 1], dataset.ACQUS[dimension - 1].SW_h
    if not (proc.REF and proc.GRID and full_width):
        return dataset
    reference, grid = Reference(*proc.REF), Grid(*proc.GRID)
    if grid.points != reference.points or not grid.sense:
        return dataset
    width = full_width / grid.size * max(1, grid.points - 1)
    return dataset.with_proc(dimension, proc.replace(REF=reference._replace(width=width)))
