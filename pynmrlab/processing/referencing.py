"""Referencing the ppm axes: by hand, on water, or on DSS or TSP."""

from collections.abc import Mapping

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError, warn
from pynmrlab.dsp.noise import noise_level
from pynmrlab.model import history
from pynmrlab.model.axis import Axis, Grid, axes_of, axis_of
from pynmrlab.model.dataset import Dataset
from pynmrlab.model.nuclei import FREQUENCY_RATIOS, standard_name, water_ppm

_LIQUID_KELVIN = (250, 375)
_WATER_RANGE = 0.5
_STANDARD_RANGE = 0.4
_STANDARD_THRESHOLD = 8
_WIDEST_STANDARD_HZ = 20


def shifted(dataset: Dataset, shifts: Mapping[int, float], how: Mapping[str, object]) -> Dataset:
    """Add so many ppm to each of some dimensions' axes, and to the peaks on them."""
    for dimension, shift in shifts.items():
        reference, proc = _spectral_axis(dataset, dimension).reference, dataset.PROC[dimension - 1]
        # The frequency of 0 ppm moves the other way.
        mhz = reference.mhz * (1 + reference.ppm * 1e-6) / (1 + (reference.ppm + shift) * 1e-6)
        changes: dict[str, object] = {"REF": reference._replace(ppm=reference.ppm + shift, mhz=mhz)}
        if proc.GRID:
            grid = Grid(*proc.GRID)
            changes["GRID"] = grid._replace(carrier_ppm=grid.carrier_ppm + shift)
        name = "XYZ"[dimension - 1]
        peaks = dataset.PEAK.replace({name: dataset.PEAK[name] + shift})
        dataset = dataset.with_proc(dimension, proc.replace(changes)).replace(PEAK=peaks)
    added = [shifts.get(dimension, 0.0) for dimension in (1, 2, 3)]
    return dataset.with_step("calib", history.SETTING, {**how, "shifts": np.array(added)})


def _spectral_axis(dataset: Dataset, dimension: int) -> Axis:
    axis = axis_of(dataset, dataset.check_dimension(dimension))
    if not axis.is_spectrum:
        raise NmrlabError(f"Dimension {dimension} is an array, with no ppm axis. Choose another.")
    return axis


def shifts_from_proton(dataset: Dataset, old_ppm: float, new_ppm: float) -> dict[int, float]:
    """The shift of every axis, once a line of dimension 1 at `old_ppm` is known to be `new_ppm`."""
    proton_zero = _mhz(dataset, axis_of(dataset, 1), old_ppm) / (1 + new_ppm * 1e-6)
    shifts = {}
    for axis in axes_of(dataset):
        ratio = FREQUENCY_RATIOS.get(standard_name(axis.nucleus))
        if axis.dimension == 1:
            shifts[1] = new_ppm - old_ppm
        elif axis.is_spectrum and ratio:
            at = axis.reference.ppm
            shifts[axis.dimension] = (
                _mhz(dataset, axis, at) / (proton_zero * ratio) - 1
            ) * 1e6 - at
        elif axis.is_spectrum:
            warn(
                f"Dimension {axis.dimension} is left as it is: no frequency ratio is known for "
                f"{axis.nucleus or 'its nucleus'}. Use: calib OLD_PPM NEW_PPM {axis.dimension}"
            )
    return shifts


def _carrier_ppm(axis: Axis) -> float:
    return float(axis.reference.to_ppm(axis.grid.carrier_point))


def _mhz(dataset: Dataset, axis: Axis, ppm: float) -> float:
    """The true frequency of a place on an axis, however that is referenced."""
    carrier = dataset.ACQUS[axis.dimension - 1].SFO1
    if not carrier:
        return axis.reference.mhz * (1 + ppm * 1e-6)
    return carrier + (ppm - _carrier_ppm(axis)) * axis.reference.mhz * 1e-6


def _proton_axis(dataset: Dataset, standard: str) -> Axis:
    axis = axis_of(dataset, 1)
    if standard_name(axis.nucleus) != "1H":
        raise NmrlabError(
            f"calib {standard} needs 1H in dimension 1, which is {axis.nucleus or 'unnamed'}. "
            "Reference it by hand: calib OLD_PPM NEW_PPM"
        )
    return axis


def water_shifts(dataset: Dataset, kelvin: float | None) -> tuple[float, float]:
    """Where water is on the axis, and where it belongs."""
    axis = _proton_axis(dataset, "water")
    kelvin = dataset.ACQUS[0].TE if kelvin is None else kelvin
    if not _LIQUID_KELVIN[0] <= kelvin <= _LIQUID_KELVIN[1]:
        raise NmrlabError(
            f"calib water: the temperature is {kelvin:g} K, at which water is no liquid. "
            "Give the sample's, in kelvin: calib water 298"
        )
    expected, carrier = water_ppm(kelvin), _carrier_ppm(axis)
    line = _unsuppressed_water(dataset, axis, expected)
    if line is None and abs(carrier - expected) > 1:
        raise NmrlabError(
            f"calib water: the carrier is at {carrier:.2f} ppm, and no water line stands out near "
            f"{expected:.2f}. Reference by hand: calib OLD_PPM NEW_PPM"
        )
    # Suppression bends the line that is left, but it only works with the carrier on the water.
    return carrier if line is None else line, expected


def _unsuppressed_water(dataset: Dataset, axis: Axis, expected: float) -> float | None:
    """The ppm of a 1D's line near `expected` that is upright and dwarfs all else around it."""
    trace = _trace(dataset)
    near = np.flatnonzero(abs(axis.ppm - expected) < _WATER_RANGE)
    if trace is None or len(near) < 5:
        return None
    values = trace[near] - np.median(trace[near])
    top = int(values.argmax())
    is_apart = abs(axis.ppm[near] - axis.ppm[near[top]]) > 0.1
    rivals = max(-values.min(), values[is_apart].max(initial=0), noise_level(trace))
    is_major = values[top] > 0.3 * (trace - np.median(trace)).max()
    return _top_ppm(trace, int(near[top]), axis) if is_major and values[top] > 8 * rivals else None


def standard_ppm(dataset: Dataset) -> float:
    """Where the line of DSS or TSP is: of the sharpest near 0 ppm, the one furthest right."""
    from scipy.ndimage import minimum_filter1d
    from scipy.signal import find_peaks, peak_widths

    axis = _proton_axis(dataset, "dss")
    trace = _trace(dataset, project=True)
    assert trace is not None
    near = np.flatnonzero(abs(axis.ppm) < _STANDARD_RANGE)
    if not near.size:
        raise NmrlabError("calib dss: the spectrum does not reach 0 ppm. Use calib water.")
    least = _STANDARD_THRESHOLD * noise_level(dataset.spectrum())
    tops, found = find_peaks(trace[near], prominence=max(least, 1e-6 * abs(trace).max()))
    step, heights = axis.reference.hz_per_point, found["prominences"]
    widths = peak_widths(trace[near], tops)[0] * step
    # A glitch swings both ways.
    dips = np.median(trace[near]) - minimum_filter1d(trace[near], _points_within(axis, 0.06))
    fits = (widths < max(_WIDEST_STANDARD_HZ, 5 * step)) & (dips[tops] < 0.3 * heights)
    if not fits.any():
        raise NmrlabError(
            f"calib dss: no sharp, upright line stands out within {_STANDARD_RANGE} ppm of 0. "
            "Phase the spectrum; or use calib water, or calib OLD_PPM NEW_PPM."
        )
    places, heights, steepness = near[tops[fits]], heights[fits], (heights / widths)[fits]
    # Grease is as sharp, but lies to the left.
    chosen = places[steepness > 0.5 * steepness.max()][-1]
    rivals = axis.ppm[places[(heights > 0.3 * heights.max()) & (places != chosen)]]
    if rivals.size:
        listed = ", ".join(f"{ppm:.3f}" for ppm in rivals[:6])
        warn(
            f"calib dss took the line at {axis.ppm[chosen]:z.3f} ppm, but there are others at "
            f"{listed}. If one of those is the standard, type undo, and then: calib OLD_PPM 0"
        )
    return _top_ppm(trace, int(chosen), axis)


def _points_within(axis: Axis, ppm: float) -> int:
    return max(3, round(ppm * axis.reference.mhz / axis.reference.hz_per_point))


def _trace(dataset: Dataset, *, project: bool = False) -> Array | None:
    """A 1D spectrum or an array's tallest row; otherwise the skyline, if that is asked for."""
    spectrum = dataset.spectrum().real
    if spectrum.ndim == 1:
        return spectrum
    if spectrum.ndim == 2 and not axis_of(dataset, 2).is_spectrum:
        return np.asarray(spectrum[spectrum.max(axis=1).argmax()])
    return spectrum.max(axis=tuple(range(spectrum.ndim - 1))) if project else None


def _top_ppm(trace: Array, index: int, axis: Axis) -> float:
    """A maximum's position between points, from the parabola through it and its neighbours."""
    offset = 0.0
    if 0 < index < len(trace) - 1:
        left, top, right = trace[index - 1 : index + 2]
        offset = (left - right) / (2 * (left - 2 * top + right)) if left + right < 2 * top else 0.0
    return float(axis.to_ppm(index + offset))
