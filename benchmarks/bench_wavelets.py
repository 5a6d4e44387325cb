"""WAVEWAT and denoise beside the same transforms in PyWavelets."""

import tracemalloc
from collections.abc import Iterator

import numpy as np
import pywt
from harness import Row, best_times

import pynmrlab

DENOISE_DEPTH = 5


def wavewat_by_pywavelets(fids: np.ndarray) -> np.ndarray:
    """ZF 2, M 7 and Daubechies 10 on FIDs of 2048 points, one at a time."""
    points = len(fids)
    result = np.empty_like(fids)
    for index, fid in enumerate(fids.T):
        filled = np.concatenate([fid - fid[-1], np.zeros(points)])
        levels = pywt.wavedec(np.concatenate([filled[::-1], filled]), "db5", "periodization", 6)
        levels[0][:] = 0
        result[:, index] = pywt.waverec(levels, "db5", "periodization")[2 * points : 3 * points]
    return result


def run() -> Iterator[Row]:
    random = np.random.default_rng(0)
    nl = pynmrlab.Session()
    fids = random.normal(size=(512, 4096)).view(complex).T
    ours, theirs = best_times(lambda: nl.wavewat(fids), lambda: wavewat_by_pywavelets(fids))
    work = "wavewat, 512 FIDs of 2048 points"
    yield Row(work, "a loop of PyWavelets calls", theirs / ours, "times as fast", least=1)

    spectrum = random.normal(size=(1024, 2048))
    nl.NMRDAT(1, 1).MAT = spectrum

    def denoise() -> None:
        nl.denoise()
        nl.undo()

    def there_and_back() -> None:
        pywt.iswt2(pywt.swt2(spectrum, "haar", DENOISE_DEPTH), "haar")

    ours, theirs = best_times(denoise, there_and_back, repeats=3)
    work = "denoise, 2048 x 1024"
    yield Row(work, "PyWavelets' swt2 and iswt2", theirs / ours, "times as fast", least=1)
    tracemalloc.start()
    denoise()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield Row(work, "", peak / 2**20, "MB at most", most=1024)
