"""Linear prediction of arrays: lpsvd2, lpfit and lpx2."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from pynmrlab.base.arrays import Array, RealArray
from pynmrlab.base.errors import NmrlabError
from pynmrlab.commands.registry import command
from pynmrlab.commands.traces import Traces
from pynmrlab.dsp import pole_zero
from pynmrlab.dsp.prediction import Method, Mode, extend, fit_lines, most_poles, repair
from pynmrlab.model.kinds import Name, Number, Whole
from pynmrlab.model.proc import MAX_POINTS

_Mode = Annotated[
    Mode,
    Name("forward-backward", "forward", "backward", "mirror", aliases={"fb": "forward-backward"}),
]
_Model = Annotated[
    Literal["lpc", "prony", "stmcb"], Name("lpc", "prony", "stmcb", aliases={"stmbc": "stmcb"})
]
_Length = Annotated[int, Whole(1, MAX_POINTS)]


@dataclass(frozen=True)
class Lines:
    """The lines amplitude·exp(i·phase)·exp(2πi·freq·t - t/T2), in Hz, seconds and degrees."""

    freq: RealArray
    T2: RealArray
    amplitude: RealArray
    phase: RealArray


@command("prediction", outputs=["y"])
def lpsvd2(
    x: Traces,
    start: int,
    stop: int,
    poles: int,
    signals: int | None = None,
    n: _Length | None = None,
    *,
    mode: _Mode = "forward-backward",
    t0: float = 0,
) -> Array:
    """Extend each trace by forward-backward linear prediction (Zhu and Bax).

    The coefficients come from points start to stop. The trace keeps its own points, and grows to
    n, by default twice its length. Real traces stay real, and need two poles for each line.

    poles may be up to half of the fitted points; a quarter to a third works best. signals keeps
    only that many singular values, which helps when the number of lines is known. By default, or
    with 0, all are kept.

    'mode' is one of:
        forward-backward  The mean of the forward and the backward coefficients.
        mirror    Fits the trace joined to its mirror image, which allows twice the poles. For
                  lines that hardly decay and have phase 0 at time zero. 't0' is the time of the
                  first point: 0, or 0.5 for half a dwell.
        backward  The backward coefficients alone. It also replaces the points before start by
                  backward prediction; give the trace's own length as n to do only that.
        forward   The forward coefficients alone, for comparison.

    Example:
        fid = makespc([-155 57 231], 500, 64, 0.14, 0.02);
        longer = lpsvd2(fid, 1, 64, 16);
        mended = lpsvd2(fid, 4, 64, 16, 3, 64, 'mode', 'backward');
    """
    points = x.data.shape[-1]
    if not 1 <= start < stop <= points:
        raise NmrlabError(
            f"lpsvd2: start and stop are {start} and {stop}, but the trace has {points} points. "
            f"Give a rising range within 1 to {points}."
        )
    if mode == "mirror" and start != 1:
        raise NmrlabError(
            f"lpsvd2: start is {start}, but a mirror image joins the trace at time zero. Give 1."
        )
    method = _method("lpsvd2", stop - start + 1, poles, signals, mode, t0)
    length = _length("lpsvd2", n, points)
    fitted = slice(start - 1, stop)
    traces = repair(x.data, 0, fitted, method) if mode == "backward" and start > 1 else x.data
    return x.like(extend(traces, length, method, fitted))


@command("prediction", outputs=["r"])
def lpfit(
    fid: Traces,
    sw: Annotated[float, Number(1e-12)],
    poles: int,
    signals: int | None = None,
    *,
    mode: _Mode = "forward-backward",
    t0: float = 0,
) -> Lines:
    """Find the frequency, T2, amplitude and phase of each line by linear prediction.

    sw is the sampling rate in Hz; the other arguments are those of lpsvd2. The fields r.freq (Hz),
    r.T2 (s), r.amplitude and r.phase (degrees, at the first point) list the lines by rising
    frequency, in one column for each trace. There is one line for each pole, so spare poles show
    as weak lines. With signals, only that many are listed: the strongest.

    A frequency f is that of exp(+2πi·f·t). For SER, ppm = the carrier's ppm - f/MHz, so positive
    is to the right. A line of a real trace is listed at f and at -f, with half its amplitude each.

    Example:
        fid = makespc([-155 57 231], 500, 128, 0.14, 0.02);
        r = lpfit(fid, 500, 32, 3)
    """
    method = _method("lpfit", fid.data.shape[-1], poles, signals, mode, t0)
    roots, amplitudes = fit_lines(fid.data, method)
    return Lines(
        freq=fid.like(np.angle(roots) * sw / (2 * np.pi)),
        T2=fid.like(1 / abs(sw * np.log(abs(roots)))),
        amplitude=fid.like(abs(amplitudes)),
        phase=fid.like(np.angle(amplitudes, deg=True)),
    )


@command(
    "prediction",
    outputs=["y"],
    usage="y = lpx2(x, 'lpc', N), lpx2(x, 'prony', NB, NA) or lpx2(x, 'stmcb', NB, NA, [N=5]), "
    "each with ['n', POINTS]",
)
def lpx2(
    x: Traces,
    method: _Model,
    order: int,
    poles: int | None = None,
    iterations: Annotated[int, Whole(0, 1000)] | None = None,
    *,
    n: _Length | None = None,
) -> Array:
    """Extend each trace by LPC, Prony's method or Steiglitz-McBride iteration.

    The trace keeps its own points, and grows to 'n', by default twice its length. The models are
    those of MATLAB's functions, for real and complex traces; growing roots are reflected.

        lpc    N coefficients from the autocorrelation. It takes the trace to be zero beyond its
               end, so the new points die away sooner than the lines do.
        prony  A filter with numerator order NB and NA poles. A complex line needs one pole and a
               real one two; NB = NA - 1 suits a sum of lines.
        stmcb  The same filter, refined N times to fit the whole trace. stmbc means the same.

    Example:
        fid = makespc([-155 57 231], 500, 64, 0.14, 0.02);
        y = lpx2(fid, 'stmcb', 2, 3, 'n', 256);
    """
    points = x.data.shape[-1]
    length = _length("lpx2", n, points)
    if method == "lpc":
        if poles is not None or iterations is not None:
            raise NmrlabError("lpx2: lpc takes one order. Write lpx2(x, 'lpc', N, 'n', POINTS).")
        _check_count("lpx2: N", order, points - 1, points)
        return x.like(pole_zero.extend_lpc(x.data, length, order))
    if poles is None or (method == "prony" and iterations is not None):
        raise NmrlabError(
            f"lpx2: {method} takes two orders. Write lpx2(x, '{method}', NB, NA, 'n', POINTS)."
        )
    _check_count("lpx2: NA", poles, points // 2, points)
    _check_count("lpx2: NB", order, points - poles - 1, points, least=0)
    if method == "prony":
        return x.like(pole_zero.extend_prony(x.data, length, order, poles))
    rounds = pole_zero.ITERATIONS if iterations is None else iterations
    return x.like(pole_zero.extend_stmcb(x.data, length, order, poles, rounds))


def _method(
    name: str, points: int, poles: int, signals: int | None, mode: Mode, t0: float
) -> Method:
    _check_count(f"{name}: poles", poles, most_poles(points, mode), points)
    if signals and not 1 <= signals <= poles:
        raise NmrlabError(
            f"{name}: signals is {signals}, but there are {poles} poles. Give 1 to {poles}."
        )
    if t0 and (mode != "mirror" or abs(t0) != 0.5):
        raise NmrlabError(f"{name}: t0 is {t0:g}. Give 0, or with 'mode' mirror 0.5 or -0.5.")
    return Method(poles, signals or None, mode, t0)


def _check_count(name: str, value: int, most: int, points: int, least: int = 1) -> None:
    if most < least:
        raise NmrlabError(f"{name} is {value}, but one point allows no prediction. Give more.")
    if not least <= value <= most:
        raise NmrlabError(f"{name} is {value}, but {points} points allow {least} to {most}.")


def _length(name: str, n: int | None, points: int) -> int:
    if n is not None and n < points:
        raise NmrlabError(
            f"{name}: n is {n}, but it counts all points of the result. Give {points} or more."
        )
    return n or 2 * points
