"""re, xfb and tf, beside the same steps in nmrglue. Both sides must give the same spectrum."""

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from harness import Row, best_times
from nmrglue import bruker, proc_base

import pynmrlab
from pynmrlab.formats.bruker.synthetic import Dimension, Experiment, Peak

_PHASES = (30.0, -20.0)


def _experiment(*sizes: int) -> Experiment:
    """States data with these complex points, each zero filled to twice that."""
    nuclei = (("1H", 12.0, 4.7), ("15N", 30.0, 118.0), ("13C", 12.0, 176.0))
    dimensions = [
        Dimension(nucleus, size, width, carrier, "states", _PHASES)
        for size, (nucleus, width, carrier) in zip(sizes, nuclei, strict=False)
    ]
    return Experiment(dimensions, [Peak((8.1, 111.0, 178.0)[: len(sizes)], 1e4)], noise=10, nc=0)


def _nmrglue_dimension(fids: np.ndarray, size: int) -> np.ndarray:
    points = fids.shape[-1]
    fids = proc_base.sp(fids, off=0.5, end=0.5 + 0.5 * (points - 1) / (points + 0.5), pow=2)
    fids[..., 0] *= 0.5 - _PHASES[1] / 360
    spectra = proc_base.fft_positive(proc_base.zf_size(fids, size))
    return proc_base.di(proc_base.ps(spectra, -_PHASES[0], -_PHASES[1]))


def _nmrglue(fids: np.ndarray, sizes: list[int]) -> np.ndarray:
    data = _nmrglue_dimension(fids, sizes[0])
    for size in sizes[1:]:
        data = np.moveaxis(data, -1, 0)
        data = _nmrglue_dimension(data[..., ::2] + 1j * data[..., 1::2], size)
    return data


def _read_with_nmrglue(folder: Path) -> np.ndarray:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        fids: np.ndarray = bruker.read(str(folder), read_pulseprogram=False)[1]
    return fids


def _transform_ratio(folder: Path, sizes: list[int], repeats: int) -> float:
    session = pynmrlab.Session()
    session.NMRPAR.WB_ON = 0
    session.re(folder)
    for dimension, size in enumerate(sizes, 1):
        session.edp(dimension, ZF=size)
    process = session.tf if len(sizes) == 3 else session.xfb
    fids = _read_with_nmrglue(folder)
    ours, theirs = best_times(process, lambda: _nmrglue(fids, sizes), repeats=repeats)
    expected = _nmrglue(fids, sizes)
    matrix = session.NMRDAT().MAT
    np.testing.assert_allclose(matrix, _as_mat(expected), atol=1e-5 * matrix.max())
    return theirs / ours


def _as_mat(spectrum: np.ndarray) -> np.ndarray:
    """nmrglue ends with the axes (1, 2), or (2, 1, 3)."""
    return spectrum.T if spectrum.ndim == 2 else spectrum


def _read_ratio(folder: Path) -> float:
    jobs = lambda: pynmrlab.Session().re(folder), lambda: _read_with_nmrglue(folder)
    ours, theirs = best_times(*jobs, repeats=30)
    return theirs / ours


def run() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        flat = _experiment(1024, 256).write(Path(name, "2d"))
        ratio = _transform_ratio(flat, [2048, 1024], 15)
        work = "`xfb`, 512 FIDs of 1024 points to 2048×1024"
        yield Row(work, "the same steps in nmrglue", ratio, "times as fast", least=2)

        large = _experiment(2048, 1024).write(Path(name, "large"))
        for size, folder in (("4 MB", flat), ("34 MB", large)):
            work = f"`re` of a 2D of {size}, with its hashes"
            yield Row(
                work, "nmrglue's `bruker.read`", _read_ratio(folder), "times as fast", least=1
            )

        cube = _experiment(1024, 64, 128).write(Path(name, "3d"))
        ratio = _transform_ratio(cube, [2048, 128, 256], 3)
        work = "`tf` in memory, 2048×128×256 values to as many points"
        yield Row(work, "the same steps in nmrglue", ratio, "times as fast", least=2)
