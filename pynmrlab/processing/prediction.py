"""The pipeline's linear prediction: LPB, LP, and how they use LP_TYPE, LP_POLES and LP_SIGNALS."""

import math
from functools import partial

import numpy as np

from pynmrlab.base.arrays import Array
from pynmrlab.base.errors import NmrlabError
from pynmrlab.dsp import onset, pole_zero
from pynmrlab.dsp.prediction import Method, extend, most_poles, repair
from pynmrlab.model.proc import Proc
from pynmrlab.processing.signal import Signal

_USUAL_MOST_POLES = 32
_POINTS_PER_POLE_BACKWARD = 16
_ANGLE_TOLERANCE = 10.0


def predict_backward(traces: Array, proc: Proc, signal: Signal) -> Array:
    """Replace the first LPB points after the filter delay.

    Every LP_TYPE does so by least squares: the models of lpc and stmcb can only decay, and a
    mirror image would copy the bad points.
    """
    first = onset.first_point(signal.delay)
    start = first + proc.LPB
    points = traces.shape[-1] - start
    if points < 2:
        raise NmrlabError(
            f"LPB is {proc.LPB} in dimension {signal.dimension}, which leaves nothing to predict "
            f"from: there are {max(traces.shape[-1] - first, 0)} points. Lower it."
        )
    poles = _poles(proc, signal, points, most_poles(points, "backward"))
    method = Method(poles, _signals(proc, signal, poles))
    # The far end of a long FID is noise, which says nothing about its start.
    fitted = slice(start, start + _POINTS_PER_POLE_BACKWARD * max(poles, proc.LPB))
    predict = partial(repair, first=first, fitted=fitted, method=method)
    return (
        onset.replace_start(traces, proc.LPB, signal.delay, predict) if first else predict(traces)
    )


def predict_forward(traces: Array, proc: Proc, signal: Signal) -> Array:
    """Extend the traces to LP points."""
    first = onset.first_point(signal.delay)
    if traces.shape[-1] >= 6 * first:
        first *= 2  # the filter rings for as long again
    length = proc.LP - first
    fitted = traces[:, first:]
    points = fitted.shape[-1]
    poles = _poles(proc, signal, points, most_poles(points, proc.LP_TYPE))
    if proc.LP_TYPE == "lpc":
        extended = pole_zero.extend_lpc(fitted, length, poles)
    elif proc.LP_TYPE == "prony":
        extended = pole_zero.extend_prony(fitted, length, poles - 1, poles)
    elif proc.LP_TYPE == "stmcb":
        extended = pole_zero.extend_stmcb(fitted, length, poles - 1, poles)
    elif proc.LP_TYPE == "mirror":
        first_time, phase = _time_origin(proc, signal)
        method = Method(poles, _signals(proc, signal, poles), "mirror", first_time, phase)
        extended = extend(fitted, length, method)
    else:
        extended = extend(fitted, length, Method(poles, _signals(proc, signal, poles)))
    return np.concatenate([traces[:, :first], extended], axis=1) if first else extended


def _poles(proc: Proc, signal: Signal, points: int, most: int) -> int:
    if most < 1:
        raise NmrlabError(
            f"Dimension {signal.dimension} has too few points for linear prediction "
            f"({points} usable). Set LP to 0."
        )
    if most < proc.LP_POLES:
        raise NmrlabError(
            f"LP_POLES is {proc.LP_POLES} in dimension {signal.dimension}, too many for {points} "
            f"points. Give 1 to {most}, or 0 to choose from the length."
        )
    usual = min(max(most // 2, 1), _USUAL_MOST_POLES)
    return proc.LP_POLES or min(max(usual, proc.LP_SIGNALS), most)


def _signals(proc: Proc, signal: Signal, poles: int) -> int | None:
    if poles < proc.LP_SIGNALS:
        raise NmrlabError(
            f"LP_SIGNALS is {proc.LP_SIGNALS} in dimension {signal.dimension}, more than the "
            f"{poles} poles. Give 1 to {poles}, or 0 to keep all."
        )
    return proc.LP_SIGNALS or None


def _time_origin(proc: Proc, signal: Signal) -> tuple[float, float]:
    """The time of the first point in dwells, and the lines' phase at time zero in radians."""

    def refusal(cause: str) -> NmrlabError:
        return NmrlabError(
            f"LP_TYPE mirror cannot be used in dimension {signal.dimension}: {cause}. "
            "LP_TYPE lpsvd has no such need."
        )

    if signal.delay:
        raise refusal("it needs a trace that starts at time zero, not behind a digital filter")
    if proc.AUTOPHASE:
        raise refusal("it needs PH0 and PH1, which AUTOPHASE has yet to find")
    # A real trace is sampled twice as fast, and its zero frequency is the spectrum's left edge.
    half_dwell = 90 if signal.real else 180
    halves = round(proc.PH1 / half_dwell)
    if abs(halves) > 1 or abs(proc.PH1 - halves * half_dwell) > _ANGLE_TOLERANCE:
        raise refusal(
            f"it needs a first point at 0 or half a dwell, where PH1 is 0 or ±{half_dwell}, "
            f"but PH1 is {proc.PH1:g}"
        )
    phase = proc.PH0 if signal.real else proc.PH0 + proc.PH1 / 2
    if signal.real and abs(math.remainder(phase, 90)) > _ANGLE_TOLERANCE:
        raise refusal(f"a real trace needs a PH0 that is a multiple of 90, but it is {phase:g}")
    return halves / 2, math.radians(phase)
