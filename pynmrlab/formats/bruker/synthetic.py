"""Synthetic experiments: what is in the sample, how it is measured, and the signal that results.

The signal is built from the physics, in Bruker's own sign convention, and shares no code with the
reader, so that each can check the other. For example:

    experiment = Experiment(
        dimensions=[
            Dimension("1H", size=256, width=6.0, carrier=8.0),
            Dimension("15N", size=32, width=30.0, carrier=118.0, mode="echo-antiecho"),
        ],
        peaks=[Peak((8.7, 124.0), amplitude=2.0, widths=(20.0, 15.0))],
    )
    experiment.write(folder)
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np

from pynmrlab.base.arrays import ComplexArray, IntArray, RealArray
from pynmrlab.model.nuclei import FREQUENCY_RATIOS

Mode = Literal["qf", "tppi", "states", "states-tppi", "echo-antiecho", "array"]

_BLOCK_POINTS = 2**19
_FILTER_HALF_LENGTH = 48


@dataclass(frozen=True)
class Dimension:
    """One dimension. The first of an experiment is always complex, whatever its `mode`."""

    nucleus: str = "1H"
    size: int = 256
    """Complex points; rows for `qf`, `tppi` and `array`. With a schedule, the full grid."""
    width: float = 10.0
    """Spectral width in ppm."""
    carrier: float = 4.7
    mode: Mode = "states-tppi"
    phases: tuple[float, float] = (0.0, 0.0)
    """The PHC0 and PHC1 that the signal needs. (90, -180) is a start at half a dwell."""
    spectrum_size: int = 0
    """The stored SI; 0 is twice the next power of two."""
    window: Literal["none", "em", "qsine"] = "qsine"
    broadening: float = 0.3
    """LB in Hz, for `em`."""
    delays: Sequence[str] = ()
    """The lines of an array's `vdlist`."""

    @property
    def rows_per_increment(self) -> int:
        return 2 if self.mode in ("states", "states-tppi", "echo-antiecho") else 1


@dataclass(frozen=True)
class Peak:
    """A Lorentzian line. `ppm` and `widths` leave out an `array` dimension."""

    ppm: Sequence[float]
    amplitude: complex = 1.0
    widths: float | Sequence[float] = 15.0
    """Full widths at half height, in Hz."""
    profile: Sequence[float] = ()
    """A factor for each row of an `array` dimension; 1 if empty."""


@dataclass(frozen=True)
class Experiment:
    """Everything that decides the files of one experiment folder."""

    dimensions: Sequence[Dimension]
    """In the order of `acqus`, `acqu2s`, `acqu3s`."""
    peaks: Sequence[Peak]
    noise: float = 0.0
    """The standard deviation of each stored value, in the unit of the amplitudes."""
    seed: int = 0
    proton_mhz: float = 600.13
    delay: float = 0.0
    """The digital filter's group delay in points; 0 is an analogue filter."""
    aqseq: Literal[0, 1] = 0
    """0 increments dimension 2 first, and 1 dimension 3."""
    schedule: Sequence[int] | Sequence[Sequence[int]] | None = None
    """Measured increments from 0; in 3D pairs, the dimension incremented first leading."""
    dtype: Literal["int32", "float64"] = "int32"
    big_endian: bool = False
    nc: int | None = None
    """Values are stored divided by 2**nc. None makes good use of the integers' range."""
    padding: float = 0.0
    """The stored value that fills each FID up to a multiple of 1024 bytes."""
    pdata: bool = True
    title: str = "Synthetic experiment"
    pulse_program: str = "synthetic"
    overrides: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    """Parameters to change, such as {"acqu2s": {"FnMODE": 0}}. None leaves one out."""

    def write(self, folder: Path) -> Path:
        """Write the experiment into `folder`, which is made if need be, and return that."""
        from pynmrlab.formats.bruker.writer import write_experiment

        write_experiment(self, folder)
        return folder

    def base_mhz(self, dimension: Dimension) -> float:
        """The frequency of 0 ppm."""
        return round(self.proton_mhz * FREQUENCY_RATIOS[dimension.nucleus], 8)

    @property
    def loop_order(self) -> list[int]:
        """The indirect dimensions' indices, the one incremented first leading."""
        indirect = list(range(1, len(self.dimensions)))
        return indirect[::-1] if self.aqseq else indirect


def fid_blocks(experiment: Experiment) -> Iterator[ComplexArray]:
    """The FIDs in recorded order, as blocks of shape (FIDs, points)."""
    direct = _direct_signals(experiment)
    order = experiment.loop_order
    factors = [_row_factors(experiment, index) for index in order]
    rows = _recorded_rows(experiment)
    amplitudes = np.array([peak.amplitude for peak in experiment.peaks], complex)
    generator = np.random.default_rng(experiment.seed)
    step = max(1, _BLOCK_POINTS // direct.shape[1])
    for start in range(0, len(rows), step):
        chosen = rows[start : start + step]
        weights = np.tile(amplitudes, (len(chosen), 1))
        for column, factor in enumerate(factors):
            weights *= factor[chosen[:, column]]
        block = weights @ direct
        if experiment.noise:
            values = block.view(float)
            values += experiment.noise * generator.standard_normal(values.shape)
        yield block


def _recorded_rows(experiment: Experiment) -> IntArray:
    """For each FID, its row in each indirect dimension of the full grid, in loop order."""
    dimensions = [experiment.dimensions[index] for index in experiment.loop_order]
    per_increment = [dimension.rows_per_increment for dimension in dimensions]
    if experiment.schedule is None:
        return _counter([dimension.size * dimension.rows_per_increment for dimension in dimensions])
    increments = np.array(experiment.schedule).reshape(-1, 1, len(dimensions))
    rows: IntArray = increments * per_increment + _counter(per_increment)
    return rows.reshape(-1, len(dimensions))


def _counter(sizes: Sequence[int]) -> IntArray:
    """Every combination of indices below `sizes`, the first column running fastest."""
    count = int(np.prod(sizes))
    return np.indices(sizes[::-1]).reshape(len(sizes), count)[::-1].T


def _precession(experiment: Experiment, index: int, dwells: RealArray) -> ComplexArray:
    """Each peak's free precession at times given in units of 1/SW, as (times, peaks)."""
    dimension = experiment.dimensions[index]
    place = sum(other.mode != "array" for other in experiment.dimensions[:index])
    sweep_hz = dimension.width * experiment.base_mhz(dimension)
    peaks = experiment.peaks
    cycles = np.array([peak.ppm[place] - dimension.carrier for peak in peaks]) / dimension.width
    widths = np.array([np.broadcast_to(peak.widths, len(peak.ppm))[place] for peak in peaks])
    signal: ComplexArray = np.exp(np.outer(dwells, 2j * np.pi * cycles - np.pi * widths / sweep_hz))
    return signal


def _receiver_phase(dimension: Dimension, lateness: float) -> complex:
    # Bruker pivots a phase ramp on the left edge, while a shift in time pivots on the carrier.
    return complex(np.exp(1j * np.radians(dimension.phases[0] + 180 * lateness)))


def _direct_signals(experiment: Experiment) -> ComplexArray:
    """Each peak's FID, as (peaks, points). A first-order phase is a shift in time."""
    dimension = experiment.dimensions[0]
    lateness = experiment.delay + dimension.phases[1] / 360
    if experiment.delay:
        signals = _filtered(experiment, dimension.size, lateness)
    else:
        signals = _precession(experiment, 0, np.arange(dimension.size) - lateness)
    return np.ascontiguousarray(signals.T) * _receiver_phase(dimension, lateness)


def _filtered(experiment: Experiment, size: int, lateness: float) -> ComplexArray:
    """The signal behind a causal windowed-sinc filter, which rings before the FID starts."""
    half_length = min(lateness, _FILTER_HALF_LENGTH) + 1
    signals = _precession(experiment, 0, np.arange(size, dtype=float))
    signals[0] /= 2  # the middle of the step at time zero
    offsets = np.arange(int(lateness + half_length) + 1) - lateness
    taper = np.cos(np.pi / 2 * np.clip(offsets / half_length, -1, 1)) ** 2
    length = size + len(offsets)
    response = np.fft.fft(np.sinc(offsets) * taper, length)[:, None]
    return np.fft.ifft(np.fft.fft(signals, length, axis=0) * response, axis=0)[:size]


def _row_factors(experiment: Experiment, index: int) -> ComplexArray:
    """What each row of an indirect dimension multiplies each peak by, as (rows, peaks)."""
    dimension = experiment.dimensions[index]
    size, mode = dimension.size, dimension.mode
    if mode == "array":
        profiles = [
            peak.profile if len(peak.profile) else np.ones(size) for peak in experiment.peaks
        ]
        return np.array(profiles, complex).reshape(-1, size).T
    counts = np.arange(size)
    lateness = dimension.phases[1] / 360
    dwells = counts * (0.5 if mode == "tppi" else 1.0) - lateness
    evolved = _precession(experiment, index, dwells) * _receiver_phase(dimension, lateness)
    if mode == "qf":
        return evolved.conj()
    if mode == "tppi":  # the pulse's phase advances by 90 degrees with each row
        return np.asarray((evolved * (-1j) ** (counts % 4)[:, None]).real, complex)
    if mode == "states-tppi":
        evolved = evolved * (-1.0) ** counts[:, None]
    if mode == "echo-antiecho":
        pair = (-0.5j * evolved.conj(), -0.5j * evolved)
    else:
        pair = (evolved.real + 0j, evolved.imag + 0j)
    return np.stack(pair, axis=1).reshape(2 * size, len(experiment.peaks))
