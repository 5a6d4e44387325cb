"""WAVEWAT: solvent removal by dropping a FID's coarsest wavelet levels (Günther, 2001)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.parallel import map_traces
from pynmrlab.dsp.wavelets.transform import dyadic_levels

_ZERO_FILLS = (0, 1, 2, 4, 8, 16, 32, 64)
_BLOCK_POINTS = 1 << 17


@dataclass(frozen=True)
class Notch:
    """The filter: NMRLab's ZF and M, a wavelet, and whether to prepend the mirror image."""

    zero_fill: int
    level: int
    wavelet: Any
    mirror: bool = True

    def period(self, points: int) -> int:
        """The length that is transformed, for a FID of this many points."""
        if self.zero_fill not in _ZERO_FILLS:
            raise NmrlabError(
                f"WAVEWAT's ZF is {self.zero_fill}; use one of {', '.join(map(str, _ZERO_FILLS))}."
            )
        period = (1 << dyadic_levels(points)) * max(self.zero_fill, 1) * (2 if self.mirror else 1)
        if not 0 <= self.level < dyadic_levels(period):
            raise NmrlabError(
                f"WAVEWAT's M is {self.level}, but {points} points with ZF {self.zero_fill} have"
                f" only levels 0 to {max(dyadic_levels(period) - 1, 0)}. Lower M, or raise ZF."
            )
        return period


def remove_coarse_levels(fids: Array, notch: Notch, delay: float = 0.0) -> Array:
    """Remove what lies near zero frequency. The points inside the filter delay stay as they are."""
    import pywt

    # Halves round up, as in MATLAB.
    start = int(delay + 0.5)
    if not 0 <= start < fids.shape[-1]:
        raise NmrlabError(
            f"The filter delay is {delay:g} points, but the FID has {fids.shape[-1]}."
            " Give a delay from 0 to less than that."
        )
    points = fids.shape[-1] - start
    period = notch.period(points)
    stride = period >> notch.level
    scaling = pywt.upcoef("a", [1.0], notch.wavelet, level=dyadic_levels(stride))
    pieces = np.pad(scaling, (0, -len(scaling) % stride)).reshape(-1, stride)
    origin = period // 2 if notch.mirror else 0
    padded = 1 << dyadic_levels(points)

    def filter_block(block: Array) -> Array:
        extended = np.zeros((len(block), period), np.result_type(block, np.float64))
        span = extended[:, origin : origin + padded]
        span[:, :points] = block[:, start:]
        if notch.zero_fill:
            span -= span[:, -1:].copy()
        if notch.mirror:
            extended[:, origin - padded : origin] = span[:, ::-1]
        coarse = _project(extended, pieces)[:, origin : origin + points]
        result = block.astype(np.result_type(block, 1.0))
        result[:, start:] = span[:, :points] - coarse
        return result

    return map_traces(filter_block, fids, max(_BLOCK_POINTS // period, 1), "wavewat")


def _project(traces: Array, pieces: Array) -> Array:
    """The part of periodic traces that the shifts of a scaling function span.

    The function comes cut into pieces of one shift each. That turns the whole cascade of filters,
    down and up again, into two matrix products, and the details are never computed.
    """
    if np.iscomplexobj(traces):
        result = np.empty_like(traces)
        result.real, result.imag = _project(traces.real, pieces), _project(traces.imag, pieces)
        return result
    count, stride = pieces.shape
    rows = np.ascontiguousarray(traces).reshape(-1, stride)
    overlaps = (rows @ pieces.T).reshape(len(traces), traces.shape[-1] // stride, count)
    shift, piece = np.ogrid[: overlaps.shape[1], :count]
    coefficients = overlaps[:, (shift + piece) % len(shift), piece].sum(axis=-1)
    spread = coefficients[:, (shift - piece) % len(shift)]
    return np.asarray(spread.reshape(-1, count) @ pieces).reshape(traces.shape)
