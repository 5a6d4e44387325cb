"""Linear prediction (Zhu and Bax, J. Magn. Reson. 100, 202, 1992).

A predictor is a row [1, a1, ..., aK], which says x[n] = -(a1·x[n-1] + ... + aK·x[n-K]).
Its roots are the poles of the signal.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from pynmrlab.base.arrays import Array, ComplexArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.base.progress import progress
from pynmrlab.dsp.exponentials import fit_amplitudes, least_squares
from pynmrlab.dsp.hankel import Hankel, in_blocks, peak_size, triangular_factor
from pynmrlab.dsp.polynomials import find_roots, reflect, stabilise

Mode: TypeAlias = Literal["forward-backward", "forward", "backward", "mirror"]
LABEL = "Linear prediction"

# Normal equations square the condition number. Up to this one they keep six digits.
_WORST_CONDITION = 1e10
_EXTRA_DAMPING = 0.95


@dataclass(frozen=True)
class Method:
    """How to find a predictor. `signals` singular values are kept; None keeps all.

    `mirror` alone needs the last two: the time of the first point in dwells, which is -0.5, 0 or
    0.5, and the phase in radians that all lines have at time zero.
    """

    poles: int
    signals: int | None = None
    mode: Mode = "forward-backward"
    first_time: float = 0.0
    phase: float = 0.0


def most_poles(points: int, mode: str) -> int:
    """The highest order that leaves as many equations as unknowns."""
    return points - 1 if mode == "mirror" else points // 2


def extend(traces: Array, length: int, method: Method, fitted: slice = slice(None)) -> Array:
    """Continue the traces to `length` points, with a predictor from their `fitted` points."""

    def work(block: Array) -> Array:
        return continue_bounded(block, stable_predictors(block[:, fitted], method), length)

    return in_blocks(work, traces, _values_held(length, method), LABEL)


def repair(traces: Array, first: int, fitted: slice, method: Method) -> Array:
    """Replace the points from `first` up to the `fitted` ones by backward prediction."""

    def work(block: Array) -> Array:
        known = block[:, fitted]
        # Towards its start an FID does grow, so these roots are not reflected.
        predictors = _solve(known, method)[1].conj()
        count = fitted.start - first
        with np.errstate(all="ignore"):
            earlier = continue_traces(
                known[:, method.poles - 1 :: -1], predictors, method.poles + count
            )
        if not np.isfinite(earlier).all():
            raise NmrlabError(
                f"Backward prediction of {count} points grows without bound. "
                "Replace fewer points, or use fewer poles."
            )
        repaired = block.copy()
        repaired[:, first : fitted.start] = earlier[:, : method.poles - 1 : -1]
        return repaired

    return in_blocks(work, traces, _values_held(traces.shape[-1], method), LABEL)


def fit_lines(traces: Array, method: Method) -> tuple[ComplexArray, ComplexArray]:
    """The poles z and amplitudes A of x[n] = Σ A·zⁿ, as (..., signals), by rising frequency."""

    def work(block: Array) -> Array:
        poles = reflect(find_roots(stable_predictors(block, method)))
        amplitudes, shapes = fit_amplitudes(block, poles)
        if method.signals not in (None, method.poles):
            strength = abs(amplitudes) * np.linalg.norm(shapes, axis=2)
            poles = np.take_along_axis(poles, np.argsort(-strength)[:, : method.signals], axis=1)
            amplitudes, shapes = fit_amplitudes(block, poles)
        lines = np.stack([poles, amplitudes * shapes[..., 0]], axis=1)
        return np.take_along_axis(lines, np.argsort(np.angle(poles))[:, None], axis=2)

    lines = in_blocks(work, traces, 2 * traces.shape[-1] * method.poles, LABEL)
    return lines[..., 0, :], lines[..., 1, :]


def _values_held(length: int, method: Method) -> int:
    return 2 * (length + method.poles**2)


def continue_traces(traces: Array, predictors: Array, length: int) -> Array:
    """Run each trace's predictor on from its last points."""
    points, order = traces.shape[1], predictors.shape[1] - 1
    result = np.empty((len(traces), length), np.result_type(traces, predictors))
    result[:, :points] = traces
    weights = -predictors[:, :0:-1].conj()  # vecdot conjugates them back
    with progress(LABEL, length - points) as advance:
        for point in range(points, length):
            np.vecdot(weights, result[:, point - order : point], out=result[:, point])
            advance(1)
    return result


def continue_bounded(traces: Array, predictors: Array, length: int) -> Array:
    """Continue the traces, with more damping for any that would swell.

    Decaying roots that lie close together can still swell a thousandfold before they decay. An
    antiphase doublet may rightly rise, but not faster than a straight line.
    """
    limits = 2 * length / traces.shape[1] * abs(traces).max(axis=1)
    result = continue_traces(traces, predictors, length)
    while (swollen := abs(result).max(axis=1) > limits).any():
        predictors = predictors * _EXTRA_DAMPING ** np.arange(predictors.shape[1])
        result[swollen] = continue_traces(traces[swollen], predictors[swollen], length)
    return result


def stable_predictors(traces: Array, method: Method) -> Array:
    """Predictors of a (batch, points) block whose roots all decay."""
    if method.mode == "mirror":
        traces = _with_mirror_image(traces, method)
    forward, backward = _solve(traces, method)
    if method.mode == "backward":
        return stabilise(backward)
    if method.mode != "forward-backward":
        return stabilise(forward)
    # Two stable polynomials can have an unstable mean, so that is checked too.
    return stabilise((stabilise(forward) + stabilise(backward)) / 2)


def _with_mirror_image(traces: Array, method: Method) -> Array:
    turn = np.exp(2j * method.phase)
    image = traces[:, round(1 - 2 * method.first_time) :][:, ::-1].conj()
    image = image * (np.sign(turn.real) if np.isrealobj(traces) else turn)
    return np.concatenate([image, traces], axis=1)


def _solve(traces: Array, method: Method) -> tuple[Array, Array]:
    """The forward predictors, and the backward ones conjugated to have the same frequencies."""
    traces = traces / peak_size(traces)
    columns = method.poles + 1
    forward = np.ones((len(traces), columns), traces.dtype)
    backward = forward.copy()
    delicate = np.ones(len(traces), bool)
    if method.signals in (None, method.poles):
        # The first and last rows of one inverse solve both sets of normal equations.
        gram = Hankel(traces, columns).gram()
        diagonal = np.einsum("bii->bi", gram)
        size = np.maximum(diagonal.real.sum(axis=1), 1)
        diagonal += 1e-15 * size[:, None]
        inverse = np.linalg.inv(gram)
        condition = size * abs(np.einsum("bii->bi", inverse)).max(axis=1)
        delicate = ~(condition < _WORST_CONDITION)
        forward[~delicate] = inverse[~delicate, -1, ::-1] / inverse[~delicate, -1, -1:]
        backward[~delicate] = inverse[~delicate, 0] / inverse[~delicate, 0, :1]
    if delicate.any():
        factor = triangular_factor(traces[delicate], columns)
        for predictors, system in (forward, factor[:, :, ::-1]), (backward, factor):
            predictors[delicate, 1:] = least_squares(
                system[:, :, 1:], -system[:, :, 0], method.signals
            )
    return forward, backward.conj()
