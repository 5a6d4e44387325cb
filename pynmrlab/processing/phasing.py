"""Changing the phases of a spectrum that exists already."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.blocks import map_blocks
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.dsp.fourier import from_real_part, phase_factors
from pynmrlab.model import history
from pynmrlab.model.axis import axes_of, axis_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.kinds import Number, Whole
from pynmrlab.model.proc import Phasing
from pynmrlab.processing.provenance import as_made, as_transformed, can_replay
from pynmrlab.processing.replay import replay
from pynmrlab.processing.steps import apply_step, matrix_step
from pynmrlab.processing.transform import parts_of, transformed_dimensions


def check_phasable(dataset: Dataset, dimension: int) -> None:
    """Refuse a dimension of MAT that has no phase."""
    if not axis_of(dataset, dataset.check_dimension(dimension)).is_spectrum:
        raise NmrlabError(f"Dimension {dimension} is an array, with no phase. Choose another.")
    if as_made(dataset).PROC[dimension - 1].is_magnitude:
        raise NmrlabError(
            f"Dimension {dimension} is a magnitude spectrum, with no phase. "
            f"To phase it, type edp {dimension} PHASE 1 and process again."
        )


def phasable_dimensions(dataset: Dataset) -> list[int]:
    procs = as_made(dataset).PROC
    spectral = [axis.dimension for axis in axes_of(dataset) if axis.is_spectrum]
    return [dimension for dimension in spectral if not procs[dimension - 1].is_magnitude]


def rephased(
    dataset: Dataset, angles: Mapping[int, tuple[float, float]], command: str = "phasend"
) -> Dataset:
    """Add zero- and first-order angles to the PROC of some dimensions, and rephase MAT."""
    can_rebuild = can_replay(dataset)
    for dimension, (ph0, ph1) in angles.items():
        check_phasable(dataset, dimension)
        old = dataset.PROC[dimension - 1]
        totals = {"PH0": old.PH0 + ph0, "PH1": old.PH1 + ph1}
        dataset = dataset.with_proc(
            dimension, old.replace(totals, PHASE=Phasing.PHASE, AUTOPHASE=0)
        )
        added = {"dim": dimension, "ph0": ph0, "ph1": ph1}
        if can_rebuild:
            dataset = dataset.with_step(command, history.PHASE, added | totals)
        else:
            dataset = apply_step(dataset, "phasend", **added)
    if can_rebuild:
        return replay(dataset)
    if not np.iscomplexobj(dataset.MAT):
        warn(
            "MAT cannot be rebuilt from SER, so its imaginary part came from a Hilbert transform. "
            "That can be a few percent off, and more in a strip."
        )
    return dataset


@matrix_step("phasend")
def _rotated(dataset: Dataset, dim: object, ph0: object, ph1: object) -> Dataset:
    """Rephase MAT itself, for want of a way back to SER."""
    dimension = dataset.check_dimension(Whole().check(dim, "phasend: dim"))
    angles = Number().check(ph0, "phasend: ph0"), Number().check(ph1, "phasend: ph1")
    factors = phase_factors(axis_of(dataset, dimension).fractions, *angles)
    is_complex = np.iscomplexobj(dataset.MAT)

    def rotated(block: Array) -> Array:
        turned = _completed(dataset, dimension, block) * factors
        return turned if is_complex else turned.real

    return dataset.with_spectrum(map_blocks(rotated, dataset.spectrum(), [-dimension], "Phase"))


def _completed(dataset: Dataset, dimension: int, traces: Array) -> Array:
    if np.iscomplexobj(traces):
        return traces
    spectra = from_real_part(traces)
    return spectra.conj() if axis_of(dataset, dimension).grid.sense < 0 else spectra


def at_present_phases(dataset: Dataset, dimensions: list[int]) -> Dataset:
    """The set as it was transformed, but for the angles that PROC now has in these dimensions."""
    maker = as_transformed(dataset)
    for dimension in dimensions:
        present = dataset.PROC[dimension - 1]
        proc = maker.PROC[dimension - 1].replace(PH0=present.PH0, PH1=present.PH1, PHASE=1)
        maker = maker.with_proc(dimension, proc)
    return maker


def complex_spectrum(dataset: Dataset, dimension: int) -> Array:
    """The spectrum with one dimension's imaginary part, before baselines and denoising.

    `rephased` gives the real part of this times `phase_factors` of the axis's `fractions`.
    """
    check_phasable(dataset, dimension)
    if not can_replay(dataset):
        complete = partial(_completed, dataset, dimension)
        return map_blocks(complete, dataset.spectrum(), [-dimension], "Hilbert transform")
    maker = at_present_phases(dataset, [dimension])
    for other in transformed_dimensions(maker):
        if maker.PROC[other - 1].is_magnitude:
            raise NmrlabError(
                f"Dimension {other} is a magnitude spectrum, which hides the phase of dimension "
                f"{dimension}. Use phasend or apk; or type edp {other} PHASE 1 and process again."
            )
    sign = -1 if dimension > 1 and maker.PROC[dimension - 1].quadrature.is_phase_modulated else 1

    def joined(block: Array) -> Array:
        parts = np.moveaxis(block, 3, 1).reshape(len(block), -1, 2)
        return np.asarray(parts[..., 0] + sign * 1j * parts[..., 1])[:, None, None, :, None]

    cube = map_blocks(joined, parts_of(maker, [dimension]), (1, 3, 4, 5), "Phase")[:, 0, :, 0, :, 0]
    return cube.reshape(cube.shape[3 - maker.dimensions :])
