"""Extending traces by the models of MATLAB's `lpc`, `prony` and `stmcb`.

Each model is a filter B/A whose impulse response resembles the trace; A is a predictor.
`zeros` and `poles` are the orders of B and A.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pynmrlab.base.arrays import Array
from pynmrlab.dsp.exponentials import least_squares
from pynmrlab.dsp.hankel import Hankel, in_blocks, peak_size, triangular_factor
from pynmrlab.dsp.polynomials import stabilise
from pynmrlab.dsp.prediction import LABEL, continue_bounded, continue_traces

ITERATIONS = 5


def extend_lpc(traces: Array, length: int, poles: int) -> Array:
    """Continue the traces with the predictor of the autocorrelation method."""

    def work(block: Array) -> Array:
        return continue_bounded(block, lpc(block, poles), length)

    return in_blocks(work, traces, 2 * (length + poles**2), LABEL)


def extend_prony(traces: Array, length: int, zeros: int, poles: int) -> Array:
    """Continue the traces with Prony's predictor, its roots reflected."""

    def work(block: Array) -> Array:
        return continue_bounded(block, stabilise(prony(block, zeros, poles)), length)

    return in_blocks(work, traces, length * poles, LABEL)


def extend_stmcb(
    traces: Array, length: int, zeros: int, poles: int, iterations: int = ITERATIONS
) -> Array:
    """Continue the traces with the impulse response of Steiglitz and McBride's model."""

    def work(block: Array) -> Array:
        points = block.shape[1]
        predictors = stabilise(steiglitz_mcbride(block, zeros, poles, iterations))
        responses = _delayed(_impulse_response(predictors, length), zeros)
        # B is fitted anew, because a reflected root would no longer suit the old one.
        numerators = least_squares(responses[:, :points], block)
        tail = np.einsum("bnk,bk->bn", responses[:, points:], numerators)
        return np.concatenate([block, tail], axis=1)

    return in_blocks(work, traces, length * (poles + zeros + 2), LABEL)


def lpc(traces: Array, poles: int) -> Array:
    """The predictors that are best if each trace is zero outside its points. They are stable."""
    padded = np.pad(traces / peak_size(traces), ((0, 0), (poles, poles)))
    gram = Hankel(padded, poles + 1).gram()
    diagonal = np.einsum("bii->bi", gram)
    diagonal += 1e-14 * np.maximum(diagonal.real, 1)  # a silent trace has no inverse
    weights = np.linalg.solve(gram[:, 1:, 1:], -gram[:, 1:, :1])[:, :, 0]
    return stabilise(_monic(weights))


def prony(traces: Array, zeros: int, poles: int) -> Array:
    """The predictors that are best for the points after the first `zeros` + 1."""
    padded = np.pad(traces / peak_size(traces), ((0, 0), (poles, 0)))
    system = triangular_factor(padded[:, zeros + 1 :], poles + 1)[:, :, ::-1]
    return _monic(least_squares(system[:, :, 1:], -system[:, :, 0]))


def steiglitz_mcbride(traces: Array, zeros: int, poles: int, iterations: int) -> Array:
    """Predictors that come closer to the least error of the model itself with each iteration."""
    from scipy import fft

    traces = traces / peak_size(traces)
    points = traces.shape[1]
    size = fft.next_fast_len(2 * points)
    spectra = fft.fft(traces, size)
    predictors = prony(traces, 0, poles)
    for _ in range(iterations):
        # An unstable filter would overflow; its reflection weights the frequencies alike.
        response = _impulse_response(stabilise(predictors), points)
        filtered = fft.ifft(spectra * fft.fft(response, size))[:, :points]
        history = _delayed(filtered.real if np.isrealobj(traces) else filtered, poles)
        system = np.concatenate([-history[:, :, 1:], _delayed(response, zeros)], axis=2)
        predictors = _monic(least_squares(system, history[:, :, 0])[:, :poles])
    return predictors


def _monic(weights: Array) -> Array:
    return np.pad(weights, ((0, 0), (1, 0)), constant_values=1)


def _impulse_response(predictors: Array, length: int) -> Array:
    order = predictors.shape[1] - 1
    impulse = np.zeros((len(predictors), order))
    impulse[:, -1] = 1
    return continue_traces(impulse, predictors, length + order - 1)[:, order - 1 :]


def _delayed(traces: Array, most: int) -> Array:
    """A (batch, points, most + 1) view, whose column k is the trace k points later."""
    return sliding_window_view(np.pad(traces, ((0, 0), (most, 0))), most + 1, axis=1)[:, :, ::-1]
