"""From a series of 2D spectra to the shifts of their peaks, and to a Kd."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pynmrlab.base.arrays import Array, BoolArray, RealArray
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.dsp.binding import FEWEST_POINTS, Binding, fit_binding
from pynmrlab.dsp.peaks import PeakList
from pynmrlab.dsp.tracking import Limits, Spots, distances, follow, gather
from pynmrlab.model.axis import Axis, axes_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.processing.peaks import USUAL_THRESHOLD, noise_of, pick

_WEIGHTS = {"1H": 1.0, "15N": 0.14, "13C": 0.3}
# Peaks are followed further down than they are first picked, so that none comes and goes by chance.
_FOLLOWED, _PICKED = 0.8, 1.6
_LEAST_OFFSET = 0.01


@dataclass(frozen=True)
class Titration:
    """What sartitr returns. Matrices are peaks by spectra, and NaN where a peak is lost."""

    X: Array
    Y: Array
    HEIGHT: Array
    csp: Array
    lost: Array
    moving: Array
    score: Array
    Kd: float = np.nan
    Kd_error: float = np.nan


@dataclass(frozen=True)
class Analysis:
    """The result, and what its figure needs besides."""

    result: Titration
    weights: RealArray
    cutoff: float
    binding: Binding | None = None
    """Its rows are the peaks in `result.moving`."""


def plane_axes(dataset: Dataset) -> list[Axis]:
    """The two axes of a processed 2D spectrum."""
    if not dataset.MAT.size:
        raise NmrlabError("It has no spectrum yet. Process the set with xfall.")
    axes = axes_of(dataset)
    if len(axes) != 2 or not all(axis.is_spectrum for axis in axes):
        raise NmrlabError("It is not a 2D spectrum, and sartitr takes only those.")
    return axes


def shift_weights(axes: Sequence[Axis], alpha: float | None) -> RealArray:
    """What a ppm in each dimension counts for; by its frequency, if a nucleus has no custom."""
    highest = max(axis.reference.mhz for axis in axes)
    weights = [_WEIGHTS.get(axis.nucleus, axis.reference.mhz / highest) for axis in axes]
    return np.array(weights if alpha is None else [1.0, alpha])


def starting_peaks(dataset: Dataset) -> PeakList:
    """The peaks to report on where the user has picked none."""
    return pick(dataset, _PICKED * USUAL_THRESHOLD, noise_of(dataset))


def candidate_peaks(dataset: Dataset) -> PeakList:
    return pick(dataset, _FOLLOWED * USUAL_THRESHOLD, noise_of(dataset))


def track(
    wanted: RealArray,
    lists: Sequence[PeakList | None],
    order: Sequence[int],
    weights: RealArray,
    reach: float,
    cutoff: float,
) -> Analysis:
    """Follow the `wanted` (peaks, 2) ppm of the first spectrum through the others in `order`.

    A spectrum whose list is None is skipped, and has NaN throughout.
    """
    used = {index: found for index in order if (found := lists[index]) is not None}
    width = float(np.median(used[0].widths[:, 0]) * weights[0])
    series = [Spots(found.positions * weights, found.heights) for found in used.values()]
    series[0], rows = _with_wanted(series[0], wanted * weights, used[0].widths * weights)
    tracks = follow(series, Limits(width / 2, reach))[rows]
    positions = np.full((len(wanted), len(lists), 2), np.nan)
    heights = np.full(positions.shape[:2], np.nan)
    positions[:, list(used)] = gather([spots.positions for spots in series], tracks)
    heights[:, list(used)] = gather([spots.heights for spots in series], tracks)
    heights[rows >= len(used[0].heights), 0] = np.nan
    csp = np.linalg.norm(positions - positions[:, :1], axis=-1)
    lost = np.isnan(csp) & np.isin(range(len(lists)), list(used))
    # A lost peak has changed by at least its width, and by no less than it had before.
    changes = csp.copy()
    so_far = np.fmax.accumulate(csp[:, order], axis=1)
    changes[:, order] = np.where(lost[:, order], np.maximum(so_far, width), csp[:, order])
    moving = np.nanmax(csp, axis=1) > cutoff
    ppm = positions / weights
    result = Titration(ppm[..., 0], ppm[..., 1], heights, csp, lost, moving, changes.mean(axis=0))
    return Analysis(result, weights, cutoff)


def _with_wanted(first: Spots, wanted: RealArray, widths: RealArray) -> tuple[Spots, Array]:
    """The row of each wanted peak in the first spectrum. One that is not there is added."""
    rows = distances(wanted, first.positions).argmin(axis=1)
    missing = (np.abs(wanted - first.positions[rows]) > widths[rows]).any(axis=1)
    rows[missing] = len(first.heights) + np.arange(missing.sum())
    weakest = first.heights[np.abs(first.heights).argmin()]
    heights = np.full(missing.sum(), abs(weakest) * np.sign(first.heights.sum()))
    return Spots(
        np.vstack([first.positions, wanted[missing]]), np.append(first.heights, heights)
    ), rows


def scaled_positions(analysis: Analysis) -> RealArray:
    """(peaks, spectra, 2), in ppm times each dimension's weight."""
    return np.asarray(np.stack([analysis.result.X, analysis.result.Y], -1) * analysis.weights)


def common_offsets(analysis: Analysis) -> dict[int, RealArray]:
    """The spectra in which most peaks moved the same way, and by how many ppm in X and Y."""
    positions = scaled_positions(analysis)
    offsets: dict[int, RealArray] = {}
    for index in range(1, positions.shape[1]):
        steps = (positions[:, index] - positions[:, 0])[np.isfinite(positions[:, index, 0])]
        if len(steps) >= 8:
            common = np.median(steps, axis=0)
            scatter = np.median(np.linalg.norm(steps - common, axis=1))
            if np.linalg.norm(common) > max(_LEAST_OFFSET, scatter):
                offsets[index] = common / analysis.weights
    return offsets


def with_kd(analysis: Analysis, ligand: RealArray, protein: RealArray) -> Analysis:
    """Fit the moving peaks. Of those that are seen too rarely, or stray, none counts."""
    result = analysis.result
    seen = np.isfinite(result.csp)
    levels = np.array([len(set(ligand[row])) for row in seen])
    usable: BoolArray = (levels >= FEWEST_POINTS)[result.moving]
    if not usable.any():
        warn(
            f"There is no Kd: no peak moves by more than {analysis.cutoff:g} ppm and is seen at "
            f"{FEWEST_POINTS} concentrations. Check the overlay, or lower 'cutoff'."
        )
        return analysis
    fit = fit_binding(scaled_positions(analysis)[result.moving][usable], ligand, protein)
    if not fit.error < fit.kd / 2:
        cause = "stronger" if fit.kd < ligand.max() / 10 else "weaker"
        warn(
            f"The data hardly determine Kd ({fit.kd:.3g} ± {fit.error:.2g}). The binding may be "
            f"{cause} than these concentrations can measure."
        )
    fitted = usable.copy()
    fitted[usable] = fit.fitted
    lines = np.full((2, len(usable), 2), np.nan)
    lines[:, usable] = fit.free, fit.full_shift
    return replace(
        analysis,
        result=replace(result, Kd=fit.kd, Kd_error=fit.error),
        binding=fit._replace(fitted=fitted, free=lines[0], full_shift=lines[1]),
    )
