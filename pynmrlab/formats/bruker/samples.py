"""The ready-made synthetic experiments that `makeser` writes."""

import os
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from pynmrlab.base.arrays import RealArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.files import write_failure
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak
from pynmrlab.formats.bruker.writer import ORIGIN

# The titration's truth, in µM.
TITRATION_KD = 80.0
TITRATION_PROTEIN = 100.0
TITRATION_LIGAND = (0.0, 25.0, 50.0, 100.0, 200.0, 400.0, 800.0)

_DELAY = 67.9862
_AMIDE_PROTON = Dimension("1H", 512, 6.0, 8.2, phases=(35.0, 0.0))
_AMIDE_NITROGEN = Dimension("15N", 64, 32.0, 118.0, "echo-antiecho", spectrum_size=256)
# Files whose presence changes how an experiment is read.
_DECIDING_FILES = (
    *("fid", "ser", "acqu2s", "acqu3s", "nuslist", "vdlist"),
    *("pdata/1/proc2s", "pdata/1/proc3s"),
)


def _amides(count: int, apart: float = 1.0) -> RealArray:
    """Shifts (1H, 15N) spread like a folded protein's, no two of them overlapping."""
    generator = np.random.default_rng(2)
    shifts = np.empty((0, 2))
    while len(shifts) < count:
        new = generator.normal((8.25, 119.5), (0.7, 6.0)).round(2)
        inside = (np.abs(new - (8.25, 118.0)) < (1.8, 13.5)).all()
        if inside and (np.hypot(*((shifts - new) / (0.11, 1.2)).T) > apart).all():
            shifts = np.vstack([shifts, new])
    return shifts


def _amide_peaks(shifts: RealArray) -> list[Peak]:
    amplitudes = np.random.default_rng(3).uniform(600, 1400, len(shifts))
    widths = (20.0, 12.0, 30.0)[: shifts.shape[1]]
    return [Peak(tuple(ppm), size, widths) for ppm, size in zip(shifts, amplitudes, strict=True)]


def _multiplet(ppm: float, protons: int, neighbours: int) -> list[Peak]:
    weights = np.atleast_1d(np.poly([-1] * neighbours)) / 2**neighbours
    offsets = (np.arange(neighbours + 1) - neighbours / 2) * 7.2 / 600.13
    return [
        Peak((ppm + offset,), 1e4 * protons * weight, 1.5)
        for offset, weight in zip(offsets, weights, strict=True)
    ]


def _one_dimension() -> Experiment:
    groups = [(0.0, 2, 0), (1.18, 3, 2), (1.92, 3, 0), (3.65, 2, 3), (7.19, 2, 1), (8.45, 1, 0)]
    return Experiment(
        [Dimension("1H", 8192, 12.0, 4.7, phases=(35.0, -12.0), window="em")],
        [peak for group in groups for peak in _multiplet(*group)],
        noise=300.0,
        delay=_DELAY,
        title="Synthetic 1H spectrum",
        pulse_program="zg",
    )


def _hsqc() -> Experiment:
    return Experiment(
        [_AMIDE_PROTON, _AMIDE_NITROGEN],
        _amide_peaks(_amides(76)),
        noise=350.0,
        delay=_DELAY,
        title="Synthetic 15N HSQC",
        pulse_program="hsqcetf3gpsi",
    )


def _hsqc_in_water() -> Experiment:
    """The carrier is on the water, whose size and phase change from FID to FID."""
    generator = np.random.default_rng(7)
    water = [
        Peak((4.7, ppm), 4000.0 * complex(*generator.standard_normal(2)), (25.0, 150.0))
        for ppm in np.linspace(102, 134, 24)
    ]
    dry = _hsqc()
    return replace(
        dry,
        dimensions=[replace(_AMIDE_PROTON, size=1024, width=12.0, carrier=4.7), _AMIDE_NITROGEN],
        peaks=[*dry.peaks, *water],
        title="Synthetic 15N HSQC in water",
    )


def _nus() -> Experiment:
    generator = np.random.default_rng(4)
    weights = np.exp(-np.arange(1, 128) / 80)
    later = 1 + generator.choice(127, 39, replace=False, p=weights / weights.sum())
    return replace(
        _hsqc(),
        dimensions=[_AMIDE_PROTON, replace(_AMIDE_NITROGEN, size=128)],
        schedule=[0, *later.tolist()],
        title="Synthetic 15N HSQC, 40 of 128 increments",
    )


def _noesy() -> Experiment:
    generator = np.random.default_rng(5)
    shifts = (np.linspace(0.8, 9.0, 22) + generator.uniform(-0.12, 0.12, 22)).round(2)
    peaks = [Peak((ppm, ppm), 4000.0) for ppm in shifts]
    for _ in range(30):
        first, second = generator.choice(shifts, 2, replace=False)
        amplitude = generator.uniform(200, 900)
        peaks += [Peak((first, second), amplitude), Peak((second, first), amplitude)]
    direct = Dimension("1H", 512, 10.0, 4.7, phases=(35.0, 0.0))
    indirect = Dimension("1H", 128, 10.0, 4.7, phases=(90.0, -180.0), spectrum_size=512)
    return Experiment(
        [direct, indirect],
        peaks,
        noise=300.0,
        delay=_DELAY,
        title="Synthetic NOESY",
        pulse_program="noesygpph",
    )


def _three_dimensions() -> Experiment:
    carbonyls = np.random.default_rng(6).uniform(171.5, 180.0, 30).round(2)
    return Experiment(
        [
            replace(_AMIDE_PROTON, size=256, spectrum_size=256),
            replace(_AMIDE_NITROGEN, size=24, spectrum_size=64),
            Dimension("13C", 16, 12.0, 176.0, "states-tppi"),
        ],
        _amide_peaks(np.column_stack([_amides(30, apart=2.0), carbonyls])),
        noise=500.0,
        delay=_DELAY,
        title="Synthetic HNCO",
        pulse_program="hncogp3d",
    )


def _inversion_recovery() -> Experiment:
    seconds = np.array([0.01, 0.1, 0.25, 0.5, 1, 2, 4, 10])
    delays = [f"{time:g}s" if time >= 1 else f"{time * 1000:g}m" for time in seconds]
    lines = {1.2: 0.5, 3.6: 1.0, 7.3: 2.0}
    return Experiment(
        [
            Dimension("1H", 2048, 10.0, 4.7, phases=(35.0, 0.0), window="em", broadening=2.0),
            Dimension("1H", len(seconds), mode="array", delays=delays),
        ],
        [
            Peak((ppm,), 1e4, 5.0, tuple(1 - 2 * np.exp(-seconds / time)))
            for ppm, time in lines.items()
        ],
        noise=200.0,
        delay=_DELAY,
        title="Synthetic inversion recovery: T1 is 0.5, 1 and 2 s at 1.2, 3.6 and 7.3 ppm",
        pulse_program="t1ir",
    )


def _titration() -> dict[str, Experiment]:
    """Fast exchange: eight peaks move, and the ninth broadens away."""
    free = _amides(50, apart=1.7)
    full_shifts = np.zeros_like(free)
    full_shifts[:8, 0] = (0.16, -0.12, 0.05, -0.09, 0.11, -0.04, 0.07, -0.14)
    full_shifts[:8, 1] = (0.6, 0.9, -1.2, -0.7, -0.4, 1.0, 0.5, -0.3)
    series = {}
    for number, ligand in enumerate(TITRATION_LIGAND, start=1):
        total = TITRATION_PROTEIN + ligand + TITRATION_KD
        complexed = min(np.roots([1, -total, TITRATION_PROTEIN * ligand]))
        bound = complexed / TITRATION_PROTEIN
        peaks = _amide_peaks(free + bound * full_shifts)
        peaks[8] = replace(peaks[8], amplitude=peaks[8].amplitude * max(0, 1 - 3 * bound))
        title = (
            f"Synthetic titration: ligand {ligand:g} uM, protein {TITRATION_PROTEIN:g} uM, "
            f"Kd {TITRATION_KD:g} uM"
        )
        series[str(number)] = replace(_hsqc(), peaks=peaks, seed=number, title=title)
    return series


KINDS: dict[str, Callable[[], Experiment | dict[str, Experiment]]] = {
    "1d": _one_dimension,
    "hsqc": _hsqc,
    "noesy": _noesy,
    "3d": _three_dimensions,
    "titration": _titration,
    "t1": _inversion_recovery,
    "nus": _nus,
    "water": _hsqc_in_water,
}
"""Each kind's experiment, or its experiments by the names of their folders."""


def write_sample(folder: Path, kind: str, *, overwrite: bool = False) -> None:
    """Write a ready-made experiment. Nothing in `folder` changes until all of it is written."""
    made = KINDS[kind]()
    experiments = made if isinstance(made, dict) else {"": made}
    try:
        _check_target(folder, overwrite)
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.is_dir())
        staging = Path(tempfile.mkdtemp(prefix=".makeser-", dir=nearest))
        try:
            for name, experiment in experiments.items():
                experiment.write(staging / name)
            stale = [
                path
                for name in {"", *experiments}
                for path in _stale(folder / name, staging / name)
            ]
            _move_files(staging, folder)
            for path in stale:
                path.unlink()
        finally:
            shutil.rmtree(staging, ignore_errors=True)
    except OSError as error:
        raise write_failure(folder, error) from None


def _check_target(folder: Path, overwrite: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise NmrlabError(f"{folder} is a file. Give the name of a new folder.")
    if not overwrite and folder.exists() and any(folder.iterdir()):
        raise NmrlabError(
            f"{folder} is not empty. Choose another folder, or set NMRPAR.OVERWRITE = 1."
        )


def _stale(old: Path, new: Path) -> list[Path]:
    """Files of an earlier synthetic experiment that would be read as part of the new one."""
    stale = [old / name for name in _DECIDING_FILES if (old / name).exists()]
    stale = [path for path in stale if not (new / path.relative_to(old)).exists()]
    parameters = old / "acqus"
    if stale and not (parameters.is_file() and ORIGIN.encode() in parameters.read_bytes()):
        raise NmrlabError(
            f"{stale[0]} belongs to another experiment, and would be read with the new one. "
            "Choose another folder."
        )
    return stale


def _move_files(source: Path, target: Path) -> None:
    moves = {
        path: target / path.relative_to(source) for path in source.rglob("*") if path.is_file()
    }
    for destination in moves.values():
        destination.parent.mkdir(parents=True, exist_ok=True)
    for path, destination in moves.items():
        os.replace(path, destination)
