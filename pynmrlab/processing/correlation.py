"""How alike two spectra are, smooth baselines and scale aside."""

import math

import numpy as np

from pynmrlab.base import blocks
from pynmrlab.base.arrays import Array

# Differences over this share of the width keep the lines, and lose a smooth baseline.
_LAG = 1 / 256


def correlation(first: Array, second: Array, usable: Array | None = None) -> float:
    """That of the real parts; 0 if one is flat. `usable` marks the points of dimension 1 to use."""
    lag = math.ceil(first.shape[-1] * _LAG)
    kept = slice(None) if usable is None else usable[lag:] & usable[:-lag]
    sums = np.zeros(3)
    for index in blocks.slabs(first, whole=[-1], values=blocks.slab_bytes() // 64):
        parts = (blocks.take(array, index).real for array in (first, second))
        a, b = (np.nan_to_num((p[..., lag:] - p[..., :-lag])[..., kept]).ravel() for p in parts)
        # Waking the threads of BLAS would take longer than these sums.
        sums += (a * b).sum(), (a * a).sum(), (b * b).sum()
    return float(sums[0] / math.sqrt(sums[1] * sums[2])) if sums[1] * sums[2] > 0 else 0.0
