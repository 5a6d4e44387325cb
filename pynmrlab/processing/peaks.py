"""Picking the peaks of a data set."""

import math
from typing import NamedTuple

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.dsp.noise import noise_level, thinned
from pynmrlab.dsp.peaks import PeakList, find_peaks
from pynmrlab.model.axis import axes_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.peaks import Peaks
from pynmrlab.model.proc import Phasing
from pynmrlab.processing.provenance import can_replay
from pynmrlab.processing.replay import before_denoising, is_denoised
from pynmrlab.processing.sampling import measured_share

USUAL_THRESHOLD = 6.0
"""The height, in standard deviations, that noise alone hardly ever reaches."""
_RAYLEIGH_SPREAD = 0.665  # what `noise_level` gives for the magnitude of unit noise


class Noise(NamedTuple):
    """The standard deviation in which thresholds count, and the spectrum it was measured in."""

    level: float
    spectrum: Array


def noise_of(dataset: Dataset) -> Noise:
    if is_denoised(dataset) and not can_replay(dataset):
        warn(
            "The spectrum is denoised and cannot be made again from SER, so the threshold "
            "counts in what is left of the noise. Raise it if too many peaks come out."
        )
    spectrum = before_denoising(dataset).spectrum()
    noise, sample = noise_level(spectrum), thinned(spectrum)
    modes = {proc.PHASE for proc in dataset.PROC[: spectrum.ndim]}
    # The noise of a magnitude is Rayleigh's, and that of a power exponential. Their medians
    # give the unit in which six stands for the same small chance as elsewhere.
    if Phasing.POWER in modes:
        noise = max(noise, float(np.median(sample)) * USUAL_THRESHOLD / math.log(4))
    elif Phasing.MAGNITUDE in modes:
        noise = max(noise / _RAYLEIGH_SPREAD, float(np.median(sample)) / math.sqrt(math.log(4)))
    # A reconstruction scales a peak up to its full height, and the highest spikes of noise too.
    noise /= measured_share(dataset)
    # Rounding errors are no peaks, even in a spectrum that has no other noise.
    return Noise(max(noise, 1e-7 * float(np.abs(sample).max())), spectrum)


def is_off_zero(dataset: Dataset, level: float) -> bool:
    """Whether most of the spectrum lies so far from zero that its noise may reach `level`."""
    return bool(np.quantile(np.abs(thinned(dataset.spectrum())), 0.15) > level / 2)


def pick(dataset: Dataset, threshold: float, noise: Noise) -> PeakList:
    """The peaks from high to low ppm, with positions and widths in ppm, dimension 1 first.

    In an array, each spectrum is picked by itself, and its number from 1 stands for the ppm.
    """
    axes = axes_of(dataset)
    spectrum = dataset.spectrum()
    arrayed = [spectrum.ndim - axis.dimension for axis in axes if not axis.is_spectrum]
    spectral = [place for place in range(spectrum.ndim) if place not in arrayed]
    if not spectral:
        raise NmrlabError("MAT has no frequency dimension. Process the set again.")
    stack, noisy = (each.transpose(arrayed + spectral) for each in (spectrum, noise.spectrum))
    columns = np.argsort(arrayed + spectral)[::-1]
    lists = []
    for index in np.ndindex(stack.shape[: len(arrayed)]):
        found = find_peaks(stack[index], noise.level, threshold, noisy[index])
        rows = np.tile(np.array(index, float), (len(found.heights), 1))
        positions = np.hstack([rows, found.positions])[:, columns]
        widths = np.hstack([0 * rows, found.widths])[:, columns]
        found = found._replace(positions=positions, widths=widths)
        lists.append(found.select(np.argsort(positions[:, 0], kind="stable")))
    peaks = PeakList(*(np.concatenate(parts) for parts in zip(*lists, strict=True)))
    ppm = [axis.to_ppm(points) for axis, points in zip(axes, peaks.positions.T, strict=True)]
    steps = [abs(axis.to_ppm(1) - axis.to_ppm(0)) for axis in axes]
    return peaks._replace(positions=np.column_stack(ppm), widths=peaks.widths * steps)


def as_record(peaks: PeakList) -> Peaks:
    """`PEAK` for a list in ppm, with no labels yet."""
    count = len(peaks.heights)
    return Peaks(
        dict(zip("XYZ", peaks.positions.T, strict=False)),
        NUM=count,
        HEIGHT=peaks.heights,
        VOLUME=peaks.volumes,
        LABEL=[""] * count,
    )
