"""Filling the gaps of non-uniformly sampled signals by iterative soft thresholding."""

from typing import Any

import numpy as np

from pynmrlab.base.arrays import Array, BoolArray, ComplexArray, RealArray
from pynmrlab.base.parallel import worker_count

_MOST_ROUNDS = 150
_DECAY = 0.93
_MOMENTUM = 0.8
# The threshold stops at this multiple of the level of what is still unexplained, which in the
# end is the noise. Going lower would only fill the gaps with noise.
_FLOOR = 1.5
_ROUNDS_AT_FLOOR = 15
# A point this many times the threshold is shrunk only half as much, so that lines keep their size.
_SPARED = 10.0


def reconstruct(signals: Array, mask: BoolArray) -> Array:
    """The signals with their gaps filled. Measured points stay, and each entry stands alone.

    With one sparse dimension, `mask` is (n,) and `signals` complex (batch, n). With two, `mask`
    is (n3, n2) and `signals` hypercomplex (batch, 2, n3, n2): the complex unit is dimension 2's,
    and the axis of length 2 holds dimension 3's real and imaginary parts. No phasing is needed.
    """
    if mask.all() or not signals.size:
        return signals.copy()
    parts = signals[:, None] if mask.ndim == 1 else _circular_parts(signals)
    measured = parts[..., mask]
    scales = np.abs(measured).max(axis=(1, 2), keepdims=True)
    scales[scales == 0] = 1
    filled = _iterate((measured / scales).astype(np.complex64), mask)
    filled = filled * _per_entry(scales, filled)
    filled = filled[:, 0] if mask.ndim == 1 else _cartesian_parts(filled)
    return np.where(mask, signals, filled if np.iscomplexobj(signals) else filled.real)


def _circular_parts(signals: ComplexArray) -> ComplexArray:
    """The two signals in which a line turns with and against dimension 2 in dimension 3."""
    return np.stack([signals[:, 0] + sign * signals[:, 1] for sign in (1j, -1j)], axis=1)


def _cartesian_parts(parts: ComplexArray) -> ComplexArray:
    return np.stack([(parts[:, 0] + parts[:, 1]) / 2, (parts[:, 0] - parts[:, 1]) / 2j], axis=1)


def _per_entry(values: Array, like: Array) -> Array:
    return values.reshape(-1, *[1] * (like.ndim - 1))


def _iterate(measured: ComplexArray, mask: BoolArray) -> ComplexArray:
    """From (batch, parts, measured points) to (batch, parts, *grid)."""
    from scipy.fft import fftn, ifftn

    axes = tuple(range(2, 2 + mask.ndim))
    sampled: Any = (..., *np.nonzero(mask))
    inside: Any = (..., *(slice(size) for size in mask.shape))
    result = np.empty((*measured.shape[:2], *mask.shape), measured.dtype)
    # On a doubled grid the end of the signal need not join its start.
    doubled = (*measured.shape[:2], *(2 * size for size in mask.shape))
    current = previous = np.zeros(doubled, measured.dtype)
    waiting = np.arange(len(measured))
    thresholds = np.full(len(measured), np.inf, np.float32)
    rounds_left = np.full(len(measured), _ROUNDS_AT_FLOOR)
    for _ in range(_MOST_ROUNDS):
        floors = _FLOOR * np.linalg.norm(measured - current[sampled], axis=(1, 2))
        trial = current + _MOMENTUM * (current - previous)
        trial[sampled] = measured
        spectra = fftn(trial, axes=axes, overwrite_x=True, workers=worker_count())
        power = _local_power(spectra)
        thresholds = np.minimum(thresholds, np.sqrt(power.reshape(len(power), -1).max(axis=1)))
        rounds_left -= _DECAY * thresholds <= floors
        thresholds = np.clip(floors, _DECAY * thresholds, thresholds)
        _shrink(spectra, power, thresholds)
        previous = current
        current = ifftn(spectra, axes=axes, overwrite_x=True, workers=worker_count())
        going = rounds_left > 0
        if not going.all():
            result[waiting[~going]] = current[inside][~going]
            state: list[Any] = [waiting, measured, current, previous, thresholds, rounds_left]
            waiting, measured, current, previous, thresholds, rounds_left = (
                array[going] for array in state
            )
        if not waiting.size:
            break
    result[waiting] = current[inside]
    return result


def _mirrored(values: RealArray) -> RealArray:
    """(batch, f3, f2) with the sign of f3 changed."""
    return np.roll(values[:, ::-1], 1, axis=1)


def _local_power(spectra: ComplexArray) -> RealArray:
    """The power around each frequency. A decaying line is wider than a point, and artefacts not."""
    parts = spectra.real**2 + spectra.imag**2
    power = parts[:, 0] if parts.shape[1] == 1 else parts[:, 0] + _mirrored(parts[:, 1])
    for axis in range(1, power.ndim):
        power = 0.5 * power + 0.25 * (np.roll(power, 1, axis) + np.roll(power, -1, axis))
    return np.asarray(power)


def _shrink(spectra: ComplexArray, power: RealArray, thresholds: RealArray) -> None:
    ratios = np.maximum(power / _per_entry(thresholds**2 + 1e-20, power), 1e-6)
    gains = np.maximum(1 - 1 / (np.sqrt(ratios) * (1 + ratios / _SPARED**2)), 0)
    spectra[:, 0] *= gains
    if spectra.shape[1] == 2:
        spectra[:, 1] *= _mirrored(gains)
