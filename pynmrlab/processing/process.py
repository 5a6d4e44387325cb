"""What `xfb` and `tf` do to a data set."""

from typing import Any

from pynmrlab.base.errors import NmrlabError
from pynmrlab.model import history
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.layout import with_axes
from pynmrlab.model.plain import same
from pynmrlab.processing import checks
from pynmrlab.processing.imported import reconciled
from pynmrlab.processing.steps import run_step
from pynmrlab.processing.transform import spectrum_of, transformed_dimensions


def process(dataset: Dataset) -> Dataset:
    """The data set with MAT made anew from SER, and the PROC that did it in its history."""
    if not dataset.SER.size:
        raise NmrlabError(
            "This set has no raw data in SER, so it cannot be processed again. "
            "phasend, absc and denoise work on its spectrum."
            if dataset.MAT.size
            else "This set has only parameters. Read an experiment with: re FOLDER"
        )
    checks.check_orientation(dataset)
    dataset = with_axes(reconciled(dataset))
    if any(dataset.PROC[k - 1].AUTOPHASE for k in transformed_dimensions(dataset)):
        from pynmrlab.processing.autophase import with_found_phases

        dataset = with_found_phases(dataset)
    checks.warn_of_misplaced_notch(dataset)
    used = [{name: p.plain(name) for name in p.FIELDS} for p in dataset.PROC[: dataset.dimensions]]
    checks.warn_of_stale_peaks(dataset)
    dataset = with_matrix(dataset).replace(HISTORY=history.surviving(dataset.HISTORY))
    command = "tf" if dataset.dimensions == 3 else "xfb"
    return dataset.with_step(command, history.TRANSFORM, {"PROC": used})


def with_matrix(dataset: Dataset) -> Dataset:
    """Every step of PROC, its baselines and denoising too. REF and GRID must be up to date."""
    dataset = dataset.with_spectrum(spectrum_of(dataset))
    checks.check_finite(dataset, transformed_dimensions(dataset))
    procs = dict(enumerate(dataset.PROC[: dataset.dimensions], 1))
    for dimension, proc in procs.items():
        if proc.AUTOBSL:
            dataset = run_step(dataset, "absc", {**proc.ABS, "dims": [dimension]})
    # Dimensions that ask for the same denoising get it together, as one transform over them all.
    asked: dict[int, dict[str, Any]] = {
        k: {} if proc.DENOISE == 1 else proc.DENOISE
        for k, proc in procs.items()
        if proc.DENOISE != 0
    }
    while asked:
        options = next(iter(asked.values()))
        dimensions = [k for k in asked if same(asked[k], options)]
        dataset = run_step(dataset, "denoise", {"dims": dimensions, **options})
        asked = {k: others for k, others in asked.items() if k not in dimensions}
    return dataset
